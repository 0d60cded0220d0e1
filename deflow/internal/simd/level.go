// Package simd holds the vector kernels of Differential Evolution, and chooses among them at run time.
package simd

import (
	"fmt"
	"os"
	"slices"

	"golang.org/x/sys/cpu"
)

// A Level is an instruction set. Every level computes the same results.
type Level string

// The levels, as DEFLOW_SIMD spells them.
const (
	Off    Level = "off"
	AVX2   Level = "avx2"
	AVX512 Level = "avx512"
	NEON   Level = "neon"
)

// Available lists the levels that this CPU runs, the fastest last.
func Available() []Level {
	levels := []Level{Off}
	if cpu.X86.HasAVX2 && cpu.X86.HasBMI2 {
		levels = append(levels, AVX2)
		if cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL {
			levels = append(levels, AVX512)
		}
	}
	if cpu.ARM64.HasASIMD {
		levels = append(levels, NEON)
	}
	return levels
}

// Chosen returns the level that DEFLOW_SIMD names, or else the fastest.
func Chosen() (Level, error) {
	levels := Available()
	wanted := Level(os.Getenv("DEFLOW_SIMD"))
	if wanted == "" {
		return levels[len(levels)-1], nil
	}
	if !slices.Contains(levels, wanted) {
		return Off, fmt.Errorf("DEFLOW_SIMD is %q, which this CPU does not offer: unset it, or choose from %v",
			wanted, levels)
	}
	return wanted, nil
}

package de

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
)

// A Decoding turns keys into a sequence.
type Decoding string

// The decodings. The zero Decoding means Sort.
const (
	// Sort lists the jobs by rising key: the smallest position value rule.
	Sort Decoding = "sort"
	// Rank puts at position j the job whose number is the rank of key j: the relative position index.
	Rank Decoding = "rank"
)

// Order returns the sequence that keys stand for. Of equal keys, the earlier counts as the smaller.
// A run compares keys less finely: as float32, without their lowest ⌈log₂ jobs⌉ bits.
func (d Decoding) Order(keys []float64) flowshop.Sequence {
	sorted := make(flowshop.Sequence, len(keys))
	for job := range sorted {
		sorted[job] = job
	}
	slices.SortStableFunc(sorted, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	if d != Rank {
		return sorted
	}
	ranks := make(flowshop.Sequence, len(keys))
	for rank, position := range sorted {
		ranks[position] = rank
	}
	return ranks
}

func (d Decoding) check() error {
	if d != Sort && d != Rank {
		return fmt.Errorf("decode is %q: it must be %s or %s", string(d), Sort, Rank)
	}
	return nil
}

// UnmarshalText reads "sort" or "rank".
func (d *Decoding) UnmarshalText(text []byte) error {
	read := Decoding(fold(text))
	if read.check() != nil {
		return Decoding(text).check()
	}
	*d = read
	return nil
}

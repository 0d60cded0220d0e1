package de

import (
	"math/bits"
	"slices"

	"github.com/deflow/deflow/deflow/internal/simd"
)

// A crossover fills in, for each trial of a batch, the mask of the keys that it takes from its donor.
// Bits past the last job may be in any state. It has its own random stream, so that a trial is the same
// however many more its batch holds.
type crossover interface {
	draw(masks []uint32, odds []uint16)
}

// odds rounds a crossover rate to the resolution of the coins.
func odds(cr float32) uint16 { return uint16(float32(cr*simd.Certain) + 0.5) }

// binomial takes each key at its trial's odds, and one random key in any case.
type binomial struct {
	jobs, words int
	coins       *simd.Coins
	random      random
}

func (b *binomial) draw(masks []uint32, odds []uint16) {
	b.coins.Flip(masks, odds, b.words)
	random := b.random // a local copy stays in a register
	for first := 0; first < len(masks); first += b.words {
		job := uint(random.below(b.jobs))
		masks[first+int(job/32)] |= 1 << (job % 32)
	}
	b.random = random
}

// circular takes one run of keys, from a random start and around the end.
type circular struct {
	jobs, words int
	random      random
	further     aliasTable // the run's length, less one
	// ramps[s] is a long mask whose bits are set from s bits after its middle, so a window on it starts anywhere.
	ramps [32][]uint32
}

func newCircular(jobs, words int, lengths []float64, r random) *circular {
	c := &circular{jobs: jobs, words: words, further: newAliasTable(lengths), random: r}
	ramp := append(make([]uint32, words), slices.Repeat([]uint32{^uint32(0)}, words)...)
	for shift := range c.ramps {
		c.ramps[shift] = slices.Clone(ramp)
		c.ramps[shift][words] <<= shift
	}
	return c
}

func (c *circular) draw(masks []uint32, _ []uint16) {
	random := c.random
	for first := 0; first < len(masks); first += c.words {
		start, word := split(random.next(), c.jobs)
		c.setRun(masks[first:][:c.words], start, 1+c.further.pick(word))
	}
	c.random = random
}

func (c *circular) setRun(mask []uint32, start, length int) {
	end := start + length
	wraps := (c.jobs - 1 - end) >> (bits.UintSize - 1) // all ones if the run reaches the last job
	fromStart, fromEnd := c.from(start)[:len(mask)], c.from(end - c.jobs&wraps)[:len(mask)]
	for w := range mask {
		mask[w] = fromStart[w] ^ fromEnd[w] ^ uint32(wraps)
	}
}

// from returns the mask of a job and all later ones.
func (c *circular) from(job int) []uint32 { return c.ramps[job&31][c.words-job>>5:] }

// lengths returns weights in proportion to the chances that a run takes 1, 2, … jobs keys.
// No product here feeds a sum, which some CPUs would fuse.
func (e Exponential) lengths(jobs int, cr float64) []float64 {
	weights := make([]float64, jobs+1) // by length, from 0
	if e == Geometric {
		reach := 1.0
		for length := 1; length < jobs; length++ {
			weights[length], reach = reach*(1-cr), reach*cr
		}
		weights[jobs] = reach
		return weights[1:]
	}
	// Outwards from the most likely count, since the binomial's ends underflow.
	mode := min(int(float64(jobs+1)*cr), jobs)
	weights[mode] = 1
	for k := mode; k < jobs; k++ {
		weights[k+1] = weights[k] * float64(jobs-k) * cr / (float64(k+1) * (1 - cr))
	}
	for k := mode; k > 0; k-- {
		weights[k-1] = weights[k] * float64(k) * (1 - cr) / (float64(jobs-k+1) * cr)
	}
	weights[1] += weights[0]
	return weights[1:]
}

package de

import (
	"math/bits"

	"github.com/deflow/deflow/deflow/internal/simd"
)

// A crossover turns each trial's coins, one for each job and heads with probability Cr, into the mask of the
// keys that it takes from its donor.
type crossover func(masks []uint32, jobs int, r *random)

// odds rounds a crossover rate to the coins' resolution.
func odds(cr float32) uint16 { return uint16(float32(cr*simd.Certain) + 0.5) }

func maskWords(jobs int) int { return (jobs + 31) / 32 }

// binomial takes the keys whose coins show heads, and one at random in any case.
func binomial(masks []uint32, jobs int, r *random) {
	local := *r
	for first := 0; first < len(masks); first += maskWords(jobs) {
		job := uint(local.below(jobs))
		masks[first+int(job/32)] |= 1 << (job % 32)
	}
	*r = local
}

// geometric takes a run of one key, and one more for each head before the first tail.
func geometric(masks []uint32, jobs int, r *random) {
	for words := maskWords(jobs); len(masks) > 0; masks = masks[words:] {
		length := 1
		for _, coins := range masks[:words] {
			length += bits.TrailingZeros32(^coins)
			if ^coins != 0 {
				break
			}
		}
		setRun(masks[:words], jobs, r.below(jobs), min(length, jobs))
	}
}

// block takes a run of as many keys as there are heads, or one if there are none.
func block(masks []uint32, jobs int, r *random) {
	for words := maskWords(jobs); len(masks) > 0; masks = masks[words:] {
		length := bits.OnesCount32(masks[words-1] << (-uint(jobs) % 32))
		for _, coins := range masks[:words-1] {
			length += bits.OnesCount32(coins)
		}
		setRun(masks[:words], jobs, r.below(jobs), max(length, 1))
	}
}

// setRun makes the mask of a circular run. Bits past the last job are left in any state.
func setRun(mask []uint32, jobs, start, length int) {
	end := start + length
	wraps := (jobs - 1 - end) >> (bits.UintSize - 1) // all ones if the run passes the last job
	end -= jobs & wraps
	// Mark where the mask changes, and then carry each change on to the words that follow.
	clear(mask)
	mask[start>>5] = ^uint32(0) << (start & 31)
	mask[end>>5] ^= ^uint32(0) << (end & 31)
	inside := uint32(wraps)
	for w, changes := range mask {
		mask[w] = changes ^ inside
		inside ^= uint32(int32(changes) >> 31)
	}
}

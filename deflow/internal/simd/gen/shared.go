package main

import (
	"fmt"
	"iter"
	"slices"

	"github.com/deflow/deflow/deflow/internal/simd/network"
)

// The kernels' parameters, the same for every instruction set.
const (
	flipParams       = "(state *[16]uint64, masks *uint32, odds *uint16, trials, words int)"
	breedParams      = "(keys *float32, recipes *[8]uint32, masks *uint32, trials, stride, words int)"
	gatherParams     = "(keys *float32, rows *uint32, tags, slots *int32, quads int, keep uint32)"
	sortParams       = "(slots *int32, steps *[5]uint32)"
	collectParams    = "(slots *int32, order *uint16, pairs int, tagMask uint32)"
	narrowParams     = "(first, second *uint16, times, in, out *byte, inStep, jobs, pairs int)"
	narrowCostParams = "(first, second *uint16, times, in, out *byte, inStep, jobs, pairs int, tally *uint32)"
	wideParams       = "(order *uint16, times, in, out *byte, inStep, jobs int)"
	ruleParams       = "(order *uint16, rows, states, scratch *int32, setups, out *byte, jobs, machines, blocks int)"
	foldParams       = "(order *uint16, ends *byte, terms *uint32, values *[8]int64, step, jobs int, most uint32)"
)

// Offsets in a simd.Recipe and in a network.Step.
const (
	recipeTrial, recipeTarget, recipeTerms, recipeWeight, recipeBytes = 0, 4, 8, 28, 32
	stepKind, stepP, stepQ, stepStride, stepCount, stepBytes          = 0, 4, 8, 12, 16, 20
)

// leastKey is simd's constant of that name.
const leastKey = 0x1p-60

func breedName(terms int, repaired bool) string {
	if repaired {
		return fmt.Sprint("breedRepaired", terms)
	}
	return fmt.Sprint("breed", terms)
}

// A sorter emits the instructions of a sorting network, on numbered registers.
type sorter struct {
	registers   int
	load, store func(register, slot int)
	// compare leaves the smaller of low and high in spare, and the larger in high.
	compare func(low, high, spare int)
}

// emit runs a network over slots in memory. When registers run out, the slot that is needed last goes back.
func (s sorter) emit(net []network.Comparator) {
	held := slices.Repeat([]int{-1}, s.registers) // each register's slot
	for now, c := range net {
		nextUse := func(slot, from int) int {
			usesSlot := func(c network.Comparator) bool { return int(c.Low) == slot || int(c.High) == slot }
			return slices.IndexFunc(net[from:], usesSlot)
		}
		release := func(register int) {
			s.store(register, held[register])
			held[register] = -1
		}
		free := func() int {
			if !slices.Contains(held, -1) {
				neededLast := slices.MaxFunc(held, func(a, b int) int { return nextUse(a, now) - nextUse(b, now) })
				release(slices.Index(held, neededLast))
			}
			return slices.Index(held, -1)
		}
		fetch := func(slot int) int {
			if !slices.Contains(held, slot) {
				register := free()
				s.load(register, slot)
				held[register] = slot
			}
			return slices.Index(held, slot)
		}
		low, high := fetch(int(c.Low)), fetch(int(c.High))
		spare := free()
		s.compare(low, high, spare)
		held[spare], held[low] = held[low], -1
		for _, register := range []int{spare, high} {
			if nextUse(held[register], now+1) < 0 {
				release(register)
			}
		}
	}
}

// A transposer turns rows into columns within each 128 bits of its registers.
type transposer[R any] struct {
	row func(i int) R
	// zip interleaves elements of a size in bytes: the low halves of a and b and, if both, the high halves.
	zip func(a, b R, size int, both bool) []R
}

// columns yields the first count columns of as many rows as 128 bits hold elements of this size.
// It emits the last shuffles as their columns are asked for, so that they overlap with the columns' use.
func (t transposer[R]) columns(size, count int) iter.Seq2[int, R] {
	return t.zipRows(0, 16/size, size, count)
}

// zipRows yields registers that hold, column after column, the elements of these rows.
func (t transposer[R]) zipRows(first, rows, size, count int) iter.Seq2[int, R] {
	return func(yield func(int, R) bool) {
		if rows == 1 {
			yield(0, t.row(first))
			return
		}
		var upper []R
		for _, a := range t.zipRows(first, rows/2, size, count) {
			upper = append(upper, a)
		}
		needed := (count*rows*size + 15) / 16
		for i, b := range t.zipRows(first+rows/2, rows/2, size, count) {
			for half, zipped := range t.zip(upper[i], b, size*rows/2, 2*i+1 < needed) {
				if !yield(2*i+half, zipped) {
					return
				}
			}
		}
	}
}

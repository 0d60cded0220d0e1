package network

import "math/bits"

// A Kind is a small network that a sorting kernel runs in registers.
type Kind uint32

// The kinds of step. The first two take four slots from P and four from Q, Stride apart, and then move on by
// one slot. The others take adjacent slots from P, and then move past them.
const (
	End    Kind = iota
	Clean8      // P and Q both rise
	Merge8      // P rises and Q falls: the first three levels of a bitonic merge
	Tidy8       // Clean8 on adjacent slots
	Tidy16      // and on sixteen
	Sort8
	Sort16
	Sort24
	Sort32
	NumKinds = iota
)

// Comparators returns the kind's network and its number of slots.
func (k Kind) Comparators() (net []Comparator, size int) {
	switch k {
	case Merge8:
		return Merge(8), 8
	case Clean8, Tidy8:
		return Clean(8), 8
	case Tidy16:
		return Clean(16), 16
	default:
		size = 8 * int(k-Sort8+1)
		return Sort(size), size
	}
}

// Direction returns by how many slots Q moves on.
func (k Kind) Direction() int {
	if k == Merge8 {
		return -1
	}
	return 1
}

// A Step runs one kind of network Count times. P, Q and Stride are in bytes. The kernels read this layout.
type Step struct {
	Kind                Kind
	P, Q, Stride, Count uint32
}

const leaf = 32

// Slots returns how many slots a plan for n keys touches. Those past n must hold the largest key.
func Slots(n int) int { return max(leaf, 1<<bits.Len(uint(n-1))) }

// Plan returns the steps that sort n slots of slotBytes each: leaves of 32, then bitonic merges three levels at
// a time, since a level at a time would be bound by stores. Steps that could only move padding are left out.
func Plan(n, slotBytes int) []Step {
	p := planner{n: n, slotBytes: slotBytes}
	p.sort(0, Slots(n))
	return append(p.steps, Step{Kind: End})
}

type planner struct {
	n, slotBytes int
	steps        []Step
}

func (p *planner) add(kind Kind, first, second, stride, count int) {
	if count > 0 {
		inBytes := func(slots int) uint32 { return uint32(slots * p.slotBytes) }
		p.steps = append(p.steps, Step{kind, inBytes(first), inBytes(second), inBytes(stride), uint32(count)})
	}
}

func (p *planner) sort(from, size int) {
	keys, half, stride := min(size, p.n-from), size/2, size/8
	switch {
	case size == leaf:
		p.add(Sort8+Kind((keys-1)/8), from, 0, 0, 1)
	case keys <= half:
		p.sort(from, half)
	default:
		p.sort(from, half)
		p.sort(from+half, half)
		count := min(stride, keys-half)
		p.add(Merge8, from+stride-count, from+half+count-1, stride, count)
		p.clean(from, size, stride)
	}
}

// clean sorts each bitonic run of a given length within size slots.
func (p *planner) clean(from, size, run int) {
	keys := min(size, p.n-from)
	switch {
	case run <= 8:
		p.add(Tidy8, from, 0, 0, (keys+6)/8)
	case run == 16:
		p.add(Tidy16, from, 0, 0, (keys+7)/16)
		if rest := keys % 16; rest > 1 && rest <= 8 {
			p.add(Tidy8, from+keys-rest, 0, 0, 1)
		}
	default:
		for start := from; start < from+keys; start += run {
			p.add(Clean8, start, start+run/2, run/8, min(run/8, p.n-start-run/8))
			p.clean(start, run, run/8)
		}
	}
}

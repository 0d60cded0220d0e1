package beam

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deflow/deflow/deflow/internal/simd"
)

func TestAHandWorkedExpansion(t *testing.T) {
	for _, level := range simd.Available() {
		// Jobs (2,1), (4,3) and (1,5) load the machines 7 and 9. The target is 12, and job 0 is at the front,
		// which idles machine 2 for 2: slacks 5 and 1. Job 1 would idle it for 3 more, and job 2 not at all.
		// A job that takes 8 on machine 1 would then idle it for 5 and for 3, of which half counts: 5.5 and 1.5 in all.
		// Its pressure is 1, so the barrier is 1 with a slope of 2 and a curve of 1.75; machine 1 is out of reach.
		l := NewLevel(2, 2, level)
		l.SetColumn(0, []float32{4, 3})
		l.SetColumn(1, []float32{1, 5})
		copy(l.Overload, []float32{-5, -3})
		l.Idle[Front][1], l.BoundWeight, l.Prices[1] = 10, 100, 7
		l.Paces[0], l.HiddenShare, l.HiddenCost = 8, 0.5, 2
		l.SetBarrier(2, 1, 4)
		node := make([]float32, l.NodeSize())
		l.Append(node, []float32{2, 1})
		l.Expand(node, []uint16{0b11}, 1000, math.MaxFloat32, 0)
		const parent = 1000 + 2*10 + 1
		want := []float32{parent + 5.5*(10+2+5.5*1.75) + 5*2 + 2*100, parent + 1.5*(10+2+1.5*1.75) + 3*2 - 1*100 - 7}
		if !slices.Equal(l.Bounds[:2], []float32{2, -1}) || !slices.Equal(l.Scores[:2], want) || l.Kept[0] != 0b10 {
			t.Errorf("%s: bounds %v, scores %v, kept %b", level, l.Bounds[:2], l.Scores[:2], l.Kept[0])
		}
	}
}

// randomLevel returns a level and a node that depend on the seed alone, with numbers that need rounding.
func randomLevel(seed uint64, columns, machines int, level simd.Level) (*Level, []float32) {
	random := rand.New(rand.NewPCG(seed, 1))
	scale := float32(uint64(1) << (seed % 40))
	fill := func(numbers []float32, scale float32) []float32 {
		for i := range numbers {
			numbers[i] = scale * random.Float32()
		}
		return numbers
	}
	l := NewLevel(columns, machines, level)
	for column := range columns {
		l.SetColumn(column, fill(make([]float32, machines), scale))
	}
	fill(l.Overload, -scale*float32(2*machines))
	fill(l.Idle[Front], 3)
	fill(l.Idle[Back], -2)
	fill(l.Prices, scale)
	fill(l.Paces, 2*scale)
	l.SetBarrier(7, scale*float32(machines), scale*float32(machines)*1.3)
	l.BoundWeight, l.HiddenShare, l.HiddenCost = 1.7, 0.3, 1.1
	node := make([]float32, l.NodeSize())
	for range 6 {
		l.End = End(random.IntN(2))
		l.Append(node, fill(make([]float32, machines), scale))
	}
	return l, node
}

func TestEveryLevelRoundsAsThePortableCodeDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for seed := range uint64(500) {
		columns, machines := Group*(1+random.IntN(4)), 1+random.IntN(35)
		open := make([]uint16, Groups(columns))
		for group := range open {
			open[group] = uint16(random.Uint32()) * uint16(min(random.IntN(4), 1))
		}
		want, wantNode := randomLevel(seed, columns, machines, simd.Off)
		want.Expand(wantNode, open, 0.1, 0, 0)
		limit, cut := want.Scores[1], want.Bounds[2]
		want.Expand(wantNode, open, 0.1, limit, cut)
		for _, level := range simd.Available()[1:] {
			got, node := randomLevel(seed, columns, machines, level)
			got.Expand(node, open, 0.1, limit, cut)
			if !slices.Equal(node, wantNode) || !slices.Equal(got.Kept, want.Kept) {
				t.Fatalf("seed %d, %s: node %v keeps %v, want %v and %v", seed, level, node, got.Kept, wantNode, want.Kept)
			}
			for c := range columns {
				if open[c/Group]>>(c%Group)&1 != 0 && (got.Scores[c] != want.Scores[c] || got.Bounds[c] != want.Bounds[c]) {
					t.Fatalf("seed %d, %s, column %d: %v and %v, want %v and %v", seed, level, c, got.Scores[c], got.Bounds[c], want.Scores[c], want.Bounds[c])
				}
			}
		}
	}
}

// BenchmarkExpand times a node with 96 children on 20 machines.
func BenchmarkExpand(b *testing.B) {
	open := slices.Repeat([]uint16{math.MaxUint16}, 6)
	for _, level := range simd.Available() {
		b.Run(string(level), func(b *testing.B) {
			for l, node := randomLevel(6, 96, 20, level); b.Loop(); {
				l.Expand(node, open, 0, 0, 0)
			}
		})
	}
}

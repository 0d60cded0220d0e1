package beam

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/deflow/deflow/deflow/internal/simd"
)

// expansionOf returns all that a Level computes from numbers drawn among these, as text, which tells -0 from 0.
func expansionOf(t *testing.T, numbers []float32, seed uint64, level simd.Level) string {
	random := rand.New(rand.NewPCG(seed, 2))
	columns, machines := 1+random.IntN(40), []int{1, 2, 3, 7, 8, 9, 17}[seed%7]
	draw := func() float32 { return numbers[random.IntN(len(numbers))] }
	drawn := func(count int) (row []float32) {
		for range count {
			row = append(row, draw())
		}
		return row
	}
	l, open := NewLevel(columns, machines, level), make([]uint16, Groups(columns))
	if l.vector != (level != simd.Off) {
		t.Fatalf("%s takes the wrong path", level)
	}
	for column := range columns {
		l.SetColumn(column, drawn(machines))
		open[column/Group] |= 1 << (column % Group)
	}
	for k := range machines {
		l.Overload[k], l.Idle[Front][k], l.Idle[Back][k], l.Paces[k] = -draw(), draw(), -draw(), draw()
	}
	copy(l.Prices, drawn(columns))
	l.SetBarrier(draw(), draw(), 1+draw())
	l.BoundWeight = draw()
	l.HiddenShare, l.HiddenCost = draw(), draw()
	node := make([]float32, l.NodeSize())
	for range random.IntN(3) {
		l.End = End(random.IntN(2))
		l.Append(node, drawn(machines))
	}
	l.Expand(node, open, draw(), draw(), draw())
	return fmt.Sprint(node, l.Scores[:columns], l.Bounds[:columns], l.Kept)
}

func checkExpansions(t *testing.T, numbers []float32, level simd.Level) {
	t.Helper()
	for seed := range uint64(350) {
		if got, want := expansionOf(t, numbers, seed, level), expansionOf(t, numbers, seed, simd.Off); got != want {
			t.Fatalf("seed %d, %s:\n got %s\nwant %s", seed, level, got, want)
		}
	}
}

func TestZerosTiesAndTinyNumbersRoundAsInThePortableCode(t *testing.T) {
	negativeZero := float32(math.Copysign(0, -1))
	for _, level := range simd.Available()[1:] {
		checkExpansions(t, []float32{0, negativeZero}, level)
		checkExpansions(t, []float32{0, negativeZero, 1, 2}, level)
		checkExpansions(t, []float32{0, math.SmallestNonzeroFloat32, 0x1p-130, 0x1p-70, 1}, level)
		checkExpansions(t, []float32{1, 3, 1 << 24, 1<<24 + 2, 1 << 53, 1 + 0x1p-23}, level)
	}
}

// No search meets a NaN. The maximum of AVX2 would drop some, but that of NEON is Go's.
func TestNEONPassesNaNOnAsThePortableCodeDoes(t *testing.T) {
	if levels := simd.Available(); levels[len(levels)-1] != simd.NEON {
		t.Skip("needs NEON")
	}
	numbers := []float32{float32(math.NaN()), float32(math.Inf(1)), math.MaxFloat32}
	for i := range 40 {
		numbers = append(numbers, float32(i))
	}
	checkExpansions(t, numbers, simd.NEON)
}

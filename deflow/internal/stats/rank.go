// Package stats holds the rank tests, intervals and corrections behind deflow's comparisons.
// Every test allows for ties, and every p-value is two-sided. Samples must be non-empty and free of NaN.
package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// A Test is the outcome of a hypothesis test.
type Test struct {
	Statistic float64
	P         float64
	Exact     bool // P counts permutations; otherwise it is the large-sample approximation
}

// A tie is a group of equal values.
type tie struct {
	size    int
	doubled int // twice their shared rank, which is a whole number
}

// Ranks returns the rank of each value, from 1; equal values share the mean of their ranks.
func Ranks(values []float64) []float64 {
	ranks, _ := rank(values)
	return ranks
}

func rank(values []float64) (ranks []float64, ties []tie) {
	order := ascending(values)
	ranks = make([]float64, len(values))
	for start, end := 0, 0; start < len(order); start = end {
		for end++; end < len(order) && values[order[end]] == values[order[start]]; {
			end++
		}
		for _, i := range order[start:end] {
			ranks[i] = float64(start+end+1) / 2
		}
		ties = append(ties, tie{end - start, start + end + 1})
	}
	return ranks, ties
}

// ascending returns the positions of the values from least to greatest.
func ascending(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	return order
}

// tieTerm is Σ(t³ − t), by which ties shrink the variance of ranks.
func tieTerm(ties []tie) float64 {
	sum := 0.0
	for _, group := range ties {
		t := float64(group.size)
		sum += t*t*t - t
	}
	return sum
}

// normalP is the chance that a standard normal value lies beyond ±z; 1 for a negative z.
func normalP(z float64) float64 { return min(1, math.Erfc(z/math.Sqrt2)) }

func chiSquareP(statistic float64, df int) float64 {
	return mathext.GammaIncRegComp(float64(df)/2, statistic/2)
}

// tails adds up the weights of the outcomes at or below, and at or above, an observed statistic.
type tails struct {
	observed            int
	below, above, total float64
}

func (t *tails) add(statistic int, weight float64) {
	t.total += weight
	if statistic <= t.observed {
		t.below += weight
	}
	if statistic >= t.observed {
		t.above += weight
	}
}

// p doubles the smaller tail.
func (t *tails) p() float64 { return min(1, 2*min(t.below, t.above)/t.total) }

// Holm returns the p-values adjusted by Holm's step-down method, which bounds the chance of any false rejection
// in a family of tests. Those of the family that are not given count as 1, which errs on the safe side.
func Holm(p []float64, family int) []float64 {
	adjusted, running := make([]float64, len(p)), 0.0
	for step, i := range ascending(p) {
		running = max(running, min(1, float64(family-step)*p[i]))
		adjusted[i] = running
	}
	return adjusted
}

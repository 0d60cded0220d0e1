package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	exactValues = 40     // of both samples together, up to which Mann-Whitney is always exact
	exactSplits = 20_000 // ways to share the ties between the samples, up to which it is exact for larger ones
)

// MannWhitney tests whether one of two independent samples tends to be smaller. The statistic is U:
// the pairs in which x is larger, with ties as halves.
//
// P is exact for small samples and for those with few distinct values, where the normal curve is a poor guide.
// Otherwise it is normal, with corrections for ties and continuity.
func MannWhitney(x, y []float64) Test {
	ranks, ties := rank(slices.Concat(x, y))
	n, m, sum := float64(len(x)), float64(len(y)), floats.Sum(ranks[:len(x)])
	test := Test{Statistic: sum - n*(n+1)/2, Exact: true}
	outcomes := tails{observed: int(2 * sum)}

	// The largest group goes last, where it has no choice left.
	slices.SortStableFunc(ties, func(a, b tie) int { return a.size - b.size })
	splits := 1
	for _, group := range ties[:len(ties)-1] {
		splits = min(splits*(group.size+1), exactSplits+1)
	}
	switch {
	case splits <= exactSplits:
		shareTies(ties, len(x), len(ranks), &outcomes)
	case len(ranks) <= exactValues:
		countRankSums(ranks, len(x), &outcomes)
	default:
		variance := n * m / 12 * (n + m + 1 - tieTerm(ties)/((n+m)*(n+m-1)))
		return Test{Statistic: test.Statistic, P: normalP((math.Abs(test.Statistic-n*m/2) - 0.5) / math.Sqrt(variance))}
	}
	test.P = outcomes.p()
	return test
}

// shareTies visits every way to draw a sample from the groups, with its hypergeometric chance.
func shareTies(ties []tie, sample, all int, outcomes *tails) {
	logFactorial := make([]float64, all+1)
	for i := range logFactorial {
		logFactorial[i], _ = math.Lgamma(float64(i + 1))
	}
	logChoose := func(n, k int) float64 { return logFactorial[n] - logFactorial[k] - logFactorial[n-k] }
	var visit func(group, wanted, left, sum int, logChance float64)
	visit = func(group, wanted, left, sum int, logChance float64) {
		if group == len(ties) {
			outcomes.add(sum, math.Exp(logChance))
			return
		}
		t := ties[group]
		for taken := max(0, wanted-(left-t.size)); taken <= min(wanted, t.size); taken++ {
			visit(group+1, wanted-taken, left-t.size, sum+taken*t.doubled, logChance+logChoose(t.size, taken))
		}
	}
	visit(0, sample, all, 0, -logChoose(all, sample))
}

// countRankSums counts the samples that give each doubled sum of ranks.
func countRankSums(ranks []float64, sample int, outcomes *tails) {
	ways := make([][]float64, sample+1)
	for size := range ways {
		ways[size] = make([]float64, size*2*len(ranks)+1)
	}
	ways[0][0] = 1
	for _, r := range ranks {
		for size := sample; size > 0; size-- {
			floats.Add(ways[size][int(2*r):][:len(ways[size-1])], ways[size-1])
		}
	}
	for sum, count := range ways[sample] {
		outcomes.add(sum, count)
	}
}

// A12 is the effect size of Vargha and Delaney: the chance that a value of x exceeds one of y, with ties as halves.
func A12(x, y []float64) float64 {
	n := float64(len(x))
	return (floats.Sum(Ranks(slices.Concat(x, y))[:len(x)]) - n*(n+1)/2) / (n * float64(len(y)))
}

// KruskalWallis tests whether two or more independent samples differ, by the χ² approximation.
// It also returns each sample's mean rank. If all values are equal, H is 0 and P is 1.
func KruskalWallis(samples [][]float64) (Test, []float64) {
	ranks, ties := rank(slices.Concat(samples...))
	n, between := float64(len(ranks)), 0.0
	meanRanks := make([]float64, len(samples))
	for i, sample := range samples {
		size := float64(len(sample))
		meanRanks[i], ranks = floats.Sum(ranks[:len(sample)])/size, ranks[len(sample):]
		offset := meanRanks[i] - (n+1)/2
		between += size * offset * offset
	}
	if len(ties) == 1 {
		return Test{P: 1}, meanRanks
	}
	h := 12 * (n - 1) * between / (n*n*n - n - tieTerm(ties))
	return Test{Statistic: h, P: chiSquareP(h, len(samples)-1)}, meanRanks
}

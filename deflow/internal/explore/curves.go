package explore

import (
	"cmp"
	"slices"

	"github.com/deflow/deflow/deflow/internal/stats"
)

// A Trend is the mean of y along x, in a band.
type Trend struct{ X, Mean, Low, High []float64 }

// Add appends the mean of a sample, in a band from the quantile tail to the quantile 1 − tail. It sorts the sample.
func (t *Trend) Add(x float64, sample []float64, tail float64) {
	slices.Sort(sample)
	t.X, t.Mean = append(t.X, x), append(t.Mean, Mean(sample))
	t.Low, t.High = append(t.Low, quantile(sample, tail)), append(t.High, quantile(sample, 1-tail))
}

// TrendOf has a point for each distinct x or, given edges, for each of their bins that holds an x, at their mean.
func TrendOf(x, y []float64, edges Edges, tail float64) (trend Trend) {
	type pair struct{ x, y float64 }
	pairs := make([]pair, len(x))
	for i := range pairs {
		pairs[i] = pair{x[i], y[i]}
	}
	slices.SortFunc(pairs, func(a, b pair) int { return cmp.Compare(a.x, b.x) })
	var xs, ys []float64
	for i, p := range pairs {
		xs, ys = append(xs, p.x), append(ys, p.y)
		if i+1 < len(pairs) {
			if next := pairs[i+1].x; next == p.x || edges != nil && edges.Bin(next) == edges.Bin(p.x) {
				continue
			}
		}
		trend.Add(Mean(xs), ys, tail)
		xs, ys = xs[:0], ys[:0]
	}
	return trend
}

// ECDF returns distinct values in rising order, and the percentage of the sample at or below each.
// Of more than most values it keeps the first, and each at which the share passes a multiple of 1/most.
func ECDF(sample []float64, most int) (values, percents []float64, thinned bool) {
	sorted := slices.Clone(sample)
	slices.Sort(sorted)
	thinned = len(slices.Compact(slices.Clone(sorted))) > most
	reached := -1
	for i, value := range sorted {
		if i+1 < len(sorted) && sorted[i+1] == value {
			continue
		}
		if step := (i + 1) * most / len(sorted); !thinned || step > reached {
			values, percents = append(values, value), append(percents, 100*float64(i+1)/float64(len(sorted)))
			reached = step
		}
	}
	return values, percents, thinned
}

// Mean is NaN for an empty sample, and exact for one whose values are all the same.
func Mean(sample []float64) float64 {
	if len(sample) > 0 && constant(sample) {
		return sample[0]
	}
	return stats.Mean(sample)
}

func constant(sample []float64) bool {
	return !slices.ContainsFunc(sample, func(value float64) bool { return value != sample[0] })
}

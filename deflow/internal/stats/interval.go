package stats

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	tail      = 0.025 // on each side of a 95% interval
	resamples = 4000
	// maxResampled is the count of values past which the bootstrap's normal limit stands in for it.
	maxResampled = 1000
)

// Quantile interpolates linearly between the sorted values, as R and NumPy do by default.
func Quantile(sorted []float64, p float64) float64 {
	whole, fraction := math.Modf(p * float64(len(sorted)-1))
	value := sorted[int(whole)]
	if fraction > 0 && sorted[int(whole)+1] != value {
		value += fraction * (sorted[int(whole)+1] - value)
	}
	return value
}

// Bootstrap returns the 95% percentile interval of the mean of the strata's means, resampling within each stratum.
// The same values give the same interval, in any order. If no stratum has two values, the ends are NaN.
func Bootstrap(strata ...[]float64) (low, high float64) {
	count, weight := 0, 1/float64(len(strata))
	for _, values := range strata {
		count += len(values)
	}
	if count == len(strata) {
		return math.NaN(), math.NaN()
	}
	if count > maxResampled {
		mean, variance := 0.0, 0.0
		for _, values := range strata {
			m, v := stat.PopMeanVariance(values, nil)
			mean, variance = mean+weight*m, variance+weight*weight*v/float64(len(values))
		}
		half := distuv.UnitNormal.Quantile(1-tail) * math.Sqrt(variance)
		return mean - half, mean + half
	}
	source, means := rand.NewPCG(1, 2), make([]float64, resamples)
	for _, values := range strata {
		sorted := slices.Sorted(slices.Values(values))
		for i := range means {
			sum := 0.0
			for range sorted {
				sum += sorted[(source.Uint64()>>32)*uint64(len(sorted))>>32]
			}
			means[i] += weight * sum / float64(len(sorted))
		}
	}
	slices.Sort(means)
	return Quantile(means, tail), Quantile(means, 1-tail)
}

// Proportion returns the exact 95% interval of Clopper and Pearson for a rate of success.
func Proportion(successes, trials int) (low, high float64) {
	hits, misses := float64(successes), float64(trials-successes)
	low, high = 0, 1
	if hits > 0 {
		low = mathext.InvRegIncBeta(hits, misses+1, tail)
	}
	if misses > 0 {
		high = mathext.InvRegIncBeta(hits+1, misses, 1-tail)
	}
	return low, high
}

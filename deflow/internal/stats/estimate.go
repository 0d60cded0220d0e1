package stats

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Mean adds the values in order, so that it gives the same digits on every processor.
func Mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// An Estimate is the mean of a sample, with its standard deviation and size.
type Estimate struct{ Mean, SD, Size float64 }

// NewEstimate summarises a sample.
func NewEstimate(sample []float64) Estimate {
	mean, sd := stat.MeanStdDev(sample, nil)
	return Estimate{mean, sd, float64(len(sample))}
}

func (e Estimate) varianceOfMean() float64 { return e.SD * e.SD / e.Size }

// Margin returns half the width of the mean's 95% interval.
func (e Estimate) Margin() float64 { return margin95(e.varianceOfMean(), e.Size-1) }

// margin95 returns half the width of a 95% t interval, or NaN without the degrees of freedom for one.
func margin95(variance, degrees float64) float64 {
	switch {
	case variance == 0:
		return 0
	case !(degrees > 0):
		return math.NaN()
	}
	return distuv.StudentsT{Sigma: math.Sqrt(variance), Nu: degrees}.Quantile(0.975)
}

// A Difference between two means has the margin of Welch's 95% interval.
type Difference struct{ Size, Margin float64 }

// Minus returns this mean less the other.
func (e Estimate) Minus(other Estimate) Difference {
	a, b := e.varianceOfMean(), other.varianceOfMean()
	degrees := (a + b) * (a + b) / (a*a/(e.Size-1) + b*b/(other.Size-1))
	return Difference{e.Mean - other.Mean, margin95(a+b, degrees)}
}

// Significant reports whether the difference is more than sampling error explains.
func (d Difference) Significant() bool { return math.Abs(d.Size) > d.Margin }

// String writes the size without its sign, and the margin.
func (d Difference) String() string { return fmt.Sprintf("%.2f ± %.2f", math.Abs(d.Size), d.Margin) }

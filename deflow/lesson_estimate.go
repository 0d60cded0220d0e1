package deflow

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/store"
)

// A meanEstimate is all that the paper prints of a sample, and so all that a comparison with it can use.
type meanEstimate struct{ mean, sd, runs float64 }

func (g *group) makespans() []float64 {
	return frame.Map(g.runs, func(run store.Run) float64 { return g.shop.Unit().Value(run.Makespan) })
}

func (g *group) meanEstimate() meanEstimate {
	mean, sd := stat.MeanStdDev(g.makespans(), nil)
	return meanEstimate{mean, sd, float64(len(g.runs))}
}

// fastest returns the least makespan of the runs, and the earliest generation at which any reached it.
func (g *group) fastest() (least int64, generation int) {
	least = math.MaxInt64
	for _, run := range g.runs {
		if run.Makespan < least || run.Makespan == least && run.FoundAt < generation {
			least, generation = run.Makespan, run.FoundAt
		}
	}
	return least, generation
}

// settingName writes a setting of classic DE as the paper does, and any other by its label.
func (g *group) settingName() string {
	var strategy Strategy
	if strategy.UnmarshalText([]byte(g.param("strategy"))) != nil {
		return g.label
	}
	name := fmt.Sprintf("%d %v, F %s, Cr %s", int(strategy), strategy, g.param("f"), g.param("cr"))
	if np := g.param("np"); np != "50" {
		name += ", Np " + np
	}
	return name
}

func (e meanEstimate) variance() float64 { return e.sd * e.sd / e.runs }

// margin95 returns half the width of a 95% interval, or NaN without the degrees of freedom for one.
func margin95(variance, degrees float64) float64 {
	switch {
	case variance == 0:
		return 0
	case !(degrees > 0):
		return math.NaN()
	}
	return distuv.StudentsT{Sigma: math.Sqrt(variance), Nu: degrees}.Quantile(0.975)
}

func (e meanEstimate) dot(name, series string) chart.Dot {
	margin := margin95(e.variance(), e.runs-1)
	return chart.Dot{Name: name, Series: series, Value: e.mean, Low: e.mean - margin, High: e.mean + margin}
}

// A meanDifference has the margin of Welch's 95% interval.
type meanDifference struct{ size, margin float64 }

func (e meanEstimate) minus(other meanEstimate) meanDifference {
	a, b := e.variance(), other.variance()
	return meanDifference{e.mean - other.mean, margin95(a+b, (a+b)*(a+b)/(a*a/(e.runs-1)+b*b/(other.runs-1)))}
}

// clear reports whether the difference is more than sampling error explains.
func (d meanDifference) clear() bool { return math.Abs(d.size) > d.margin }

func (d meanDifference) String() string {
	return fmt.Sprintf("%.2f ± %.2f", math.Abs(d.size), d.margin)
}

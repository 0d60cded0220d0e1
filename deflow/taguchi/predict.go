package taguchi

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/deflow/deflow/deflow/internal/frame"
)

type prediction struct {
	measure          Measure
	value, low, high float64
	note             string
}

// Predict returns what the main effects predict at these levels, such as those of [Analysis.Best], with a 95% confidence
// interval: measure (mean and sn), predicted, low, high and note. Pooled factors need no level.
// The best levels were chosen for looking good, so their prediction errs on the bright side: confirm it.
func (a *Analysis) Predict(levels map[string]string) dataframe.DataFrame {
	predictions, err := a.predict(levels, 0)
	if err != nil {
		return frame.Failed(err)
	}
	return predictionFrame(predictions).Mutate(frame.Strings("note", frame.Map(predictions, func(p prediction) string { return p.note })))
}

// Confirm sets new replicates at these levels against the prediction: measure, predicted, low, high, observed and verdict.
// The 95% interval allows for the noise of the new replicates too. A value outside it points to interactions.
func (a *Analysis) Confirm(levels map[string]string, replicates ...float64) dataframe.DataFrame {
	if err := a.check(); err != nil {
		return frame.Failed(err)
	}
	sn, err := a.options.Goal.SN(replicates...)
	if err != nil {
		return frame.Failed(fmt.Errorf("in the confirmation run: %w", err))
	}
	// The error variance is that of a design row, which had its own number of replicates.
	usual := stat.HarmonicMean(frame.Map(a.replicates, func(values []float64) float64 { return float64(len(values)) }), nil)
	predictions, err := a.predict(levels, usual/float64(len(replicates)))
	if err != nil {
		return frame.Failed(err)
	}
	observed := []float64{stat.Mean(replicates, nil), sn}
	verdicts := make([]string, len(predictions))
	for i, p := range predictions {
		switch {
		case math.IsNaN(p.low):
			verdicts[i] = p.note
		case observed[i] < p.low || observed[i] > p.high:
			verdicts[i] = "outside the interval"
		default:
			verdicts[i] = "within the interval"
		}
	}
	return predictionFrame(predictions).Mutate(frame.Floats("observed", observed)).Mutate(frame.Strings("verdict", verdicts))
}

// predict widens the interval by extra times the error variance.
func (a *Analysis) predict(levels map[string]string, extra float64) ([]prediction, error) {
	row, err := a.rowOf(levels)
	if err != nil {
		return nil, err
	}
	if a.kept.confounded() {
		return nil, confounding(a.kept)
	}
	one := func(measure Measure, y []float64) prediction {
		f := a.kept.fit(y)
		value, half := f.predict(row), math.NaN()
		if df := float64(f.residualDF()); df > 0 && f.residual > 0 {
			half = distuv.StudentsT{Sigma: 1, Nu: df}.Quantile(0.975) * math.Sqrt(f.residual/df*(f.leverage(row)+extra))
		}
		return prediction{measure, value, value - half, value + half, a.errorNote(f)}
	}
	return []prediction{one(Mean, a.means), one(SN, a.sns)}, nil
}

func (a *Analysis) rowOf(levels map[string]string) ([]int, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(levels)) {
		if _, err := a.find(name); err != nil {
			return nil, err
		}
	}
	row := make([]int, len(a.factors))
	for _, i := range a.kept.terms {
		factor := a.factors[i]
		if row[i] = slices.Index(factor.Levels, levels[factor.Name]); row[i] < 0 {
			return nil, fmt.Errorf("%s has no level %q: choose from %s", factor.Name, levels[factor.Name], strings.Join(factor.Levels, ", "))
		}
	}
	return row, nil
}

func predictionFrame(predictions []prediction) dataframe.DataFrame {
	return dataframe.New(
		frame.Strings("measure", frame.Map(predictions, func(p prediction) string { return string(p.measure) })),
		frame.Floats("predicted", frame.Map(predictions, func(p prediction) float64 { return p.value })),
		frame.Floats("low", frame.Map(predictions, func(p prediction) float64 { return p.low })),
		frame.Floats("high", frame.Map(predictions, func(p prediction) float64 { return p.high })),
	)
}

package deflow

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/taguchi"
)

func measureAxis(analysis *taguchi.Analysis, measure taguchi.Measure) chart.Axis {
	return chart.Axis{Label: map[taguchi.Measure]string{
		taguchi.Mean:             "mean " + analysis.Response(),
		taguchi.SN:               "S/N (dB)",
		taguchi.LeastSquaresMean: "least-squares mean " + analysis.Response(),
		taguchi.LeastSquaresSN:   "least-squares S/N (dB)",
	}[measure]}
}

// MainEffectsPlot draws a measure, such as taguchi.SN, at each level of each factor, and rings the best levels.
// The panels share one scale, so the steepest belongs to the factor that matters most.
func MainEffectsPlot(analysis *taguchi.Analysis, measure taguchi.Measure) Plot {
	responses := analysis.ResponseTable(measure)
	if responses.Err != nil {
		return failedPlot(responses.Err)
	}
	best, _ := analysis.Best(measure) // a nominal goal has no best mean, and so no rings
	all := Explore(analysis.Levels())
	var panels []chart.Panel
	for _, factor := range frame.Texts(responses.Col("factor")) {
		rows := all.Where("factor", factor).Frame()
		levels, scores := frame.Texts(rows.Col("level")), rows.Col(string(measure)).Float()
		panel := chart.Levels(chart.Axis{Label: factor}, measureAxis(analysis, measure), levels, []chart.Line{{Y: scores}}).
			RuleY(average(scores), "average of the levels")
		if at := slices.Index(levels, best[factor]); at >= 0 {
			panel = panel.Ring(float64(at), scores[at], "best level")
		}
		panels = append(panels, panel)
	}
	caption := ""
	if measure == taguchi.SN || measure == taguchi.LeastSquaresSN {
		caption = "A higher signal-to-noise ratio is better."
	}
	return plotOf(chart.New("Main effects on "+analysis.Response(), caption, panels...).ShareY())
}

// InteractionPlot draws taguchi.Mean or taguchi.SN against one factor, with a line for each level of another.
// Lines that are not parallel show that the best level of one depends on the other.
func InteractionPlot(analysis *taguchi.Analysis, factor, other string, measure taguchi.Measure) Plot {
	cells := analysis.Interaction(factor, other)
	if cells.Err != nil || measure != taguchi.Mean && measure != taguchi.SN {
		return failedPlot(cmp.Or(cells.Err, fmt.Errorf("cannot plot an interaction of %q: choose mean or sn", string(measure))))
	}
	levelsOf := func(name string) []string {
		return frame.Texts(Explore(analysis.Levels()).Where("factor", name).Frame().Col("level"))
	}
	levels, others := levelsOf(factor), levelsOf(other)
	lines := frame.Map(others, func(level string) chart.Line {
		return chart.Line{Name: other + "=" + level, Y: slices.Repeat([]float64{math.NaN()}, len(levels))}
	})
	for row, score := range cells.Col(string(measure)).Float() {
		line := lines[slices.Index(others, frame.Text(cells.Elem(row, 1)))]
		line.Y[slices.Index(levels, frame.Text(cells.Elem(row, 0)))] = score
	}
	return plotOf(chart.New("Interaction of "+factor+" and "+other, "Without an interaction the lines would be parallel.",
		chart.Levels(chart.Axis{Label: factor}, measureAxis(analysis, measure), levels, lines)))
}

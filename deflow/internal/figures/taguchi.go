package figures

import (
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/explore"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
	"github.com/deflow/deflow/deflow/taguchi"
)

func measureAxis(a *taguchi.Analysis, measure taguchi.Measure) chart.Axis {
	return chart.Axis{Label: map[taguchi.Measure]string{
		taguchi.Mean:             "mean " + a.Response(),
		taguchi.SN:               "S/N (dB)",
		taguchi.LeastSquaresMean: "least-squares mean " + a.Response(),
		taguchi.LeastSquaresSN:   "least-squares S/N (dB)",
	}[measure]}
}

// levelRows returns the rows of one factor in the analysis's table of levels.
func levelRows(a *taguchi.Analysis, factor string) dataframe.DataFrame {
	return explore.Where(a.Levels(), "factor", factor)
}

// MainEffects draws a measure at each level of each factor, and rings the best levels.
func MainEffects(a *taguchi.Analysis, measure taguchi.Measure) chart.Figure {
	responses := a.ResponseTable(measure)
	if responses.Err != nil {
		return failed(responses.Err)
	}
	best, _ := a.Best(measure) // a nominal goal has no best mean, and so no rings
	var panels []chart.Panel
	for _, factor := range frame.Texts(responses.Col("factor")) {
		rows := levelRows(a, factor)
		levels, scores := frame.Texts(rows.Col("level")), rows.Col(string(measure)).Float()
		panel := chart.Levels(chart.Axis{Label: factor}, measureAxis(a, measure), levels, []chart.Line{{Y: scores}}).
			RuleY(stats.Mean(scores), "average of the levels")
		if at := slices.Index(levels, best[factor]); at >= 0 {
			panel = panel.Ring(float64(at), scores[at], "best level")
		}
		panels = append(panels, panel)
	}
	caption := ""
	if measure == taguchi.SN || measure == taguchi.LeastSquaresSN {
		caption = "A higher signal-to-noise ratio is better."
	}
	return chart.New("Main effects on "+a.Response(), caption, panels...).ShareY()
}

// Interaction draws a measure against one factor, with a line for each level of another.
func Interaction(a *taguchi.Analysis, factor, other string, measure taguchi.Measure) chart.Figure {
	cells := a.Interaction(factor, other)
	if cells.Err != nil {
		return failed(cells.Err)
	}
	if measure != taguchi.Mean && measure != taguchi.SN {
		return failed(fmt.Errorf("cannot plot an interaction of %q: choose mean or sn", string(measure)))
	}
	levels, others := frame.Texts(levelRows(a, factor).Col("level")), frame.Texts(levelRows(a, other).Col("level"))
	lines := frame.Map(others, func(level string) chart.Line {
		return chart.Line{Name: other + "=" + level, Y: slices.Repeat([]float64{math.NaN()}, len(levels))}
	})
	for row, score := range cells.Col(string(measure)).Float() {
		line := lines[slices.Index(others, frame.Text(cells.Elem(row, 1)))]
		line.Y[slices.Index(levels, frame.Text(cells.Elem(row, 0)))] = score
	}
	panel := chart.Levels(chart.Axis{Label: factor}, measureAxis(a, measure), levels, lines)
	caption := "Without an interaction the lines would be parallel."
	return chart.New("Interaction of "+factor+" and "+other, caption, panel)
}

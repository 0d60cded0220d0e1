package deflow

import (
	"fmt"
	"math"
	"slices"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
)

// plottedSettings is the most settings that the picture of a comparison holds.
const plottedSettings = 30

// Plot draws the mean gap of each setting, up to the best 30, with its interval and in the colour of its verdict.
func (c Comparison) Plot() Plot {
	if err := c.Err(); err != nil {
		return failedPlot(err)
	}
	var dots []chart.Dot
	for i, set := range c.settings[:min(len(c.settings), plottedSettings)] {
		ends := set.interval(c.overInstances)
		dot := chart.Dot{Name: set.label(), Series: "best, or not told apart from it", Value: set.gap(), Low: ends[0], High: ends[1]}
		if verdict := c.verdict(i); verdict == verdictWorse || verdict == verdictBetter {
			dot.Series = verdict
		}
		dots = append(dots, dot)
	}
	caption := "Means with 95% bootstrap intervals, over " + c.scope() + "."
	if len(dots) < len(c.settings) {
		caption += fmt.Sprintf(" The best %d of %d settings.", len(dots), len(c.settings))
	}
	return plotOf(chart.New("Which settings are best", caption, chart.Dots(chart.Axis{Label: "gap (%)"}, dots)))
}

// CriticalDifferencePlot draws Demšar's diagram of up to 30 settings: their mean ranks, with a bar over those that
// Nemenyi's test cannot tell apart at 5%. That test is not the one behind the verdicts, and usually separates fewer.
func (c Comparison) CriticalDifferencePlot() Plot {
	if err := c.Err(); err != nil {
		return failedPlot(err)
	}
	if len(c.settings) > plottedSettings {
		return failedPlot(fmt.Errorf("%d settings are too many for the diagram: narrow the results to %d with Where", len(c.settings), plottedSettings))
	}
	blocks := c.units
	if !c.blocked() {
		blocks = runBlocks(c.settings)
	}
	friedman := stats.NewFriedman(blocks)
	caption := fmt.Sprintf("Over %s; Friedman %s. A bar joins settings that Nemenyi's test cannot tell apart at 5%%.", c.scope(), pText(friedman.P))
	return plotOf(chart.New("Mean ranks", caption,
		chart.CriticalDifference(frame.Map(c.settings, sampleSet.label), friedman.MeanRanks, friedman.CriticalDifference(significance))))
}

// RunLengthPlot draws [Results.RunLengths], a line for each setting, with the effort on a logarithmic axis.
func (r Results) RunLengthPlot(target Target, effort string) Plot {
	curves, err := r.runLengthCurves(target, effort)
	if err != nil {
		return failedPlot(err)
	}
	// A logarithmic axis has no zero: a success at once is drawn at the least effort that is recorded.
	least := 1.0
	if effort == "seconds" {
		least = 1e-6
	}
	start := math.Inf(1)
	for _, c := range curves {
		c.efforts = frame.Map(append(c.efforts, c.longest), func(spent float64) float64 { return max(spent, least) })
		start = min(start, c.efforts[0]/2)
	}
	lines := frame.Map(curves, func(c *runLengthCurve) chart.Line {
		percents := frame.Map(slices.Concat([]float64{0}, c.shares), func(share float64) float64 { return 100 * share })
		return chart.Line{Name: c.label, Step: true, X: slices.Concat([]float64{start}, c.efforts), Y: append(percents, percents[len(percents)-1])}
	})
	goal := "the best known makespan"
	if slices.ContainsFunc(r.groups, func(g group) bool { return math.IsNaN(g.bestKnown()) }) {
		goal = "the best makespan known or found"
	}
	switch {
	case target.Makespan > 0:
		goal = "a makespan of " + r.groups[0].shop.Unit().Format(target.Makespan) + " or less"
	case target.Gap > 0:
		goal = "within " + frame.Number(target.Gap) + "% of " + goal
	}
	return plotOf(chart.New("How soon runs reach the target", "The target is "+goal+". Each line ends with its setting's longest run.",
		chart.Lines(chart.Axis{Label: effort, Log: true}, chart.Axis{Label: "runs that have reached it (%)"}, lines)))
}

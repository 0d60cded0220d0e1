package figures

import (
	"math"
	"slices"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/explore"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
)

// categories groups the rows along an axis of names, so that the figure has a bounded number of boxes or bars.
func (v *view) categories(name string) explore.Levels {
	const budget, least, mostNumbers, ranges = 600, 10, 40, 12
	limit := func(series int) explore.Limit {
		most := min(max(budget/series, least), chart.MaxRows-1)
		return explore.Limit{Texts: most, Numbers: min(most, mostNumbers), Ranges: min(most, ranges)}
	}
	if name == "" || len(v.colours.Names) == 1 {
		return v.levels(name, limit(len(v.panels)))
	}
	// Colours take no room if each category has just one, as when settings are coloured by their strategy.
	levels := explore.LevelsOf(v.frame.Col(name), v.rows, limit(len(v.panels)))
	mixed := slices.ContainsFunc(levels.Split(frame.Indexes(len(v.rows))), func(rows []int) bool {
		return slices.ContainsFunc(rows, func(row int) bool { return v.colours.Of[row] != v.colours.Of[rows[0]] })
	})
	if mixed {
		return v.levels(name, limit(v.curves()))
	}
	v.note("%s", levels.Note)
	return levels
}

// by joins two parts of a title, of which the second may be empty.
func by(what, column string) string {
	if column == "" {
		return what
	}
	return what + " by " + column
}

// BoxPlot draws a box of one column for each value of another, or a single box if across is empty.
func BoxPlot(source Source, across, name string, o Options) chart.Figure {
	y := chart.Axis{Label: name, Log: o.LogY}
	v, err := viewOf(source, kind{name: "BoxPlot", colour: true, logY: true}, o, []chart.Axis{y}, across)
	if err != nil {
		return failed(err)
	}
	v.note("A box holds the middle half of its %ss; dots are outliers.", v.noun)
	levels := v.categories(across)
	v.sharedY = v.shares(y, v.numbers[0])
	sample := func(rows []int) []float64 { return explore.At(v.numbers[0], rows) }
	return v.figure(by(name, across), func(rows []int) chart.Panel {
		var all []chart.Samples
		for colour, rows := range v.colours.Split(rows) {
			samples := frame.Map(levels.Split(rows), sample)
			all = append(all, chart.Samples{Name: v.colours.Names[colour], Values: samples})
		}
		return chart.ColouredBoxes(chart.Axis{Label: across}, y, levels.Names, all, len(v.panels))
	})
}

// measuresOf returns the measure of a plot that counts rows if it is given none.
func measuresOf(name string) []chart.Axis {
	if name == "" {
		return nil
	}
	return []chart.Axis{{Label: name}}
}

// BarPlot draws the mean of one column for each value of another. If name is empty, it counts the rows.
func BarPlot(source Source, across, name string, o Options) chart.Figure {
	v, err := viewOf(source, kind{name: "BarPlot", colour: true}, o, measuresOf(name), across)
	if err != nil {
		return failed(err)
	}
	levels, y := v.categories(across), chart.Axis{Label: name}
	if name == "" {
		y.Label = v.noun + "s"
	}
	v.sharedY = true
	return v.figure(by(y.Label, across), func(rows []int) chart.Panel {
		lines := v.lines(rows, func(rows []int) (line chart.Line) {
			for _, rows := range levels.Split(rows) {
				height, margin := v.bar(rows)
				line.Y = append(line.Y, height)
				line.Low, line.High = append(line.Low, height-margin), append(line.High, height+margin)
			}
			return line
		})
		return chart.Bars(chart.Axis{Label: across}, y, levels.Names, lines)
	})
}

// bar returns the height of the bar of some rows, and half the length of its error bar.
func (v *view) bar(rows []int) (height, margin float64) {
	switch {
	case len(rows) == 0:
		return math.NaN(), 0
	case len(v.numbers) == 0:
		return float64(len(rows)), 0
	case len(rows) == 1:
		return v.numbers[0][rows[0]], 0
	}
	v.note("A bar is the mean of its %ss, with its 95%% t interval.", v.noun)
	sample := explore.At(v.numbers[0], rows)
	return explore.Mean(sample), stats.NewEstimate(sample).Margin()
}

package figures

import (
	"fmt"
	"math"
	"slices"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/explore"
)

// Scatter draws a point for each row.
func Scatter(source Source, across, up string, o Options) chart.Figure {
	x, y := chart.Axis{Label: across, Log: o.LogX}, chart.Axis{Label: up, Log: o.LogY}
	v, err := viewOf(source, kind{name: "Scatter", colour: true, logX: true, logY: true}, o, []chart.Axis{x, y})
	if err != nil {
		return failed(err)
	}
	v.sharedX, v.sharedY = v.shares(x, v.numbers[0]), v.shares(y, v.numbers[1])
	return v.figure(up+" against "+across, func(rows []int) chart.Panel {
		lines := v.lines(rows, func(rows []int) chart.Line {
			return chart.Line{X: explore.At(v.numbers[0], rows), Y: explore.At(v.numbers[1], rows)}
		})
		panel, crowd := chart.Points(x, y, lines, len(v.panels))
		switch {
		case crowd == chart.Shaded && o.ColorBy != "":
			v.note("Points are counted in cells: a stronger one holds more, and has the colour of the commonest.")
		case crowd == chart.Shaded:
			v.note("Points are counted in cells, and a stronger one holds more.")
		case crowd == chart.Stacked:
			v.note("A stronger mark stands for more %ss.", v.noun)
		}
		return panel
	})
}

// bandTail is the share of the rows that lie below a line's band, and above it.
const bandTail = 0.1

// LinePlot joins the mean of one column at each value of another.
func LinePlot(source Source, across, up string, o Options) chart.Figure {
	if holdsText(source.With(across), across) {
		return lineOverNames(source, across, up, o)
	}
	x, y := chart.Axis{Label: across, Log: o.LogX}, chart.Axis{Label: up, Log: o.LogY}
	v, err := viewOf(source, kind{name: "LinePlot", colour: true, logX: true, logY: true}, o, []chart.Axis{x, y})
	if err != nil {
		return failed(err)
	}
	v.sharedX, v.sharedY = v.shares(x, v.numbers[0]), v.shares(y, v.numbers[1])
	// One long line has all lines sliced, so that every band means the same.
	sliced := slices.ContainsFunc(v.panels, func(rows []int) bool {
		return slices.ContainsFunc(v.colours.Split(rows), func(rows []int) bool {
			return len(explore.Distinct(explore.At(v.numbers[0], rows))) > v.pointsEach()
		})
	})
	return v.figure(up+" against "+across, func(rows []int) chart.Panel {
		return chart.Curves(x, y, v.lines(rows, func(rows []int) chart.Line { return v.trend(x, rows, sliced) }))
	})
}

func (v *view) trend(x chart.Axis, rows []int, sliced bool) chart.Line {
	if len(rows) == 0 {
		return chart.Line{}
	}
	xs, ys := explore.At(v.numbers[0], rows), explore.At(v.numbers[1], rows)
	if sliced {
		v.note("A line is the mean in each of %d slices of %s, in a band from the least value to the greatest.",
			v.pointsEach(), x.Label)
		return lineOf(explore.TrendOf(xs, ys, binsOf(x, xs, v.pointsEach()), 0))
	}
	trend := explore.TrendOf(xs, ys, nil, bandTail)
	if len(trend.X) == len(rows) {
		return chart.Line{X: trend.X, Y: trend.Mean}
	}
	v.note("Where %s repeats, a line is the mean, in a band from the 10th to the 90th percentile.", x.Label)
	return lineOf(trend)
}

func lineOf(t explore.Trend) chart.Line {
	return chart.Line{X: t.X, Y: t.Mean, Low: t.Low, High: t.High}
}

func lineOverNames(source Source, across, up string, o Options) chart.Figure {
	y := chart.Axis{Label: up, Log: o.LogY}
	v, err := viewOf(source, kind{name: "LinePlot along text", colour: true, logY: true}, o, []chart.Axis{y}, across)
	if err != nil {
		return failed(err)
	}
	// A line through pooled names would mean nothing.
	levels := v.levels(across, explore.Limit{Texts: math.MaxInt})
	if len(levels.Names) > chart.MaxRows {
		return failed(fmt.Errorf("the column %q holds %d different texts, and a line joins at most %d: "+
			"plot against a column of numbers, or filter the rows", across, len(levels.Names), chart.MaxRows))
	}
	v.sharedY = v.shares(y, v.numbers[0])
	return v.figure(up+" against "+across, func(rows []int) chart.Panel {
		lines := v.lines(rows, func(rows []int) chart.Line {
			var trend explore.Trend
			for _, rows := range levels.Split(rows) {
				trend.Add(0, explore.At(v.numbers[0], rows), bandTail)
				if len(rows) > 1 {
					v.note("Where %s repeats, a point is the mean, on a bar from the 10th to the 90th percentile.",
						across)
				}
			}
			return lineOf(trend)
		})
		return chart.Levels(chart.Axis{Label: across}, y, levels.Names, lines)
	})
}

package figures

import (
	"slices"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/explore"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// Histogram draws how many rows fall in each bin of a column.
func Histogram(source Source, name string, o Options) chart.Figure {
	x := chart.Axis{Label: name, Log: o.LogX}
	v, err := viewOf(source, kind{name: "Histogram", colour: true, bins: true, logX: true}, o, []chart.Axis{x})
	if err != nil {
		return failed(err)
	}
	values := v.numbers[0]
	v.sharedX = v.shares(x, values)
	v.sharedY = v.sharedX // counts compare only in the same bins
	var shared explore.Edges
	if v.sharedX {
		shared = binsOf(x, values, o.Bins)
	}
	return v.figure("Histogram of "+name, func(rows []int) chart.Panel {
		edges := shared
		if edges == nil {
			edges = binsOf(x, explore.At(values, rows), o.Bins)
		}
		lines := v.lines(rows, func(rows []int) chart.Line {
			return chart.Line{Y: edges.Count(explore.At(values, rows))}
		})
		return chart.Histogram(x, chart.Axis{Label: v.noun + "s"}, edges, lines)
	})
}

// binsOf cuts the values' range into bins that are equally wide on the axis: so many, or for 0 as many as suit.
func binsOf(axis chart.Axis, values []float64, bins int) explore.Edges {
	distances := frame.Map(values, func(value float64) float64 { return along(axis, value) })
	var edges explore.Edges
	if bins > 0 {
		edges = explore.EqualEdges(slices.Min(distances), slices.Max(distances), bins)
	} else {
		edges = explore.HistogramEdges(distances)
	}
	return frame.Map(edges, func(distance float64) float64 { return back(axis, distance) })
}

// pointsEach is the most points that a line of a view keeps. They are few enough that the chart thins none of them.
func (v *view) pointsEach() int {
	const budget, least, most = 2800, 20, 500
	return min(max(budget/v.curves(), least), most)
}

// ECDF draws the share of rows at or below each value of a column.
func ECDF(source Source, name string, o Options) chart.Figure {
	x := chart.Axis{Label: name, Log: o.LogX}
	v, err := viewOf(source, kind{name: "ECDF", colour: true, logX: true}, o, []chart.Axis{x})
	if err != nil {
		return failed(err)
	}
	v.sharedX, v.sharedY = v.shares(x, v.numbers[0]), true
	return v.figure("Cumulative distribution of "+name, func(rows []int) chart.Panel {
		end := slices.Max(explore.At(v.numbers[0], rows))
		lines := v.lines(rows, func(rows []int) chart.Line {
			if len(rows) == 0 {
				return chart.Line{}
			}
			values, percents, thinned := explore.ECDF(explore.At(v.numbers[0], rows), v.pointsEach())
			if thinned {
				v.note("A long line is drawn in %d steps.", v.pointsEach())
			}
			return chart.Line{
				X:    slices.Concat(values[:1], values, []float64{end}),
				Y:    slices.Concat([]float64{0}, percents, []float64{100}),
				Step: true,
			}
		})
		return chart.Curves(x, chart.Axis{Label: v.noun + "s at or below (%)"}, lines)
	})
}

package deflow

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// BoxPlot draws the makespans as a box for each setting or, given columns such as "strategy", for each
// combination of their values. A box spans the quartiles, and its whiskers reach the last runs within
// 1.5 box lengths.
//
// In this and the other plots of Results, up to six instances get a panel each. More, or any number when
// "instance" is one of the columns, share one panel, in percent above their best known makespans.
func (r Results) BoxPlot(by ...string) Plot {
	facets, columns, err := r.facets(by)
	if err != nil {
		return failedPlot(err)
	}
	var names chart.Axis
	if len(columns) == 1 && columns[0].kind != textColumn {
		names.Label = columns.heading()
	}
	panels := frame.Map(facets, func(f *facet) chart.Panel {
		boxes := frame.Map(f.strands, func(s *strand) chart.Group {
			return chart.Group{Name: columns.name(s.key, len(columns) > 1), Values: f.makespans(s)}
		})
		return chart.Boxes(names, f.axis, boxes).Titled(f.title).RuleY(f.bestKnown, "best known")
	})
	caption := fmt.Sprintf("%s a box. A box holds the middle half of its runs; dots are outliers.", runsEach(facets))
	return plotOf(chart.New("Makespan by "+columns.heading(), caption, panels...))
}

// HeatMap draws the mean makespan in a grid: a row for each value of the first column, against the
// combinations of the others. With no columns it is strategy against F and Cr.
func (r Results) HeatMap(by ...string) Plot {
	switch len(by) {
	case 0:
		by = []string{"strategy", "f", "cr"}
	case 1:
		return failedPlot(errors.New(`a heat map needs two columns or more, as in HeatMap("f", "cr")`))
	}
	facets, columns, err := r.facets(by)
	if err != nil {
		return failedPlot(err)
	}
	down, across := columns[:1], columns[1:]
	panels := frame.Map(facets, func(f *facet) chart.Panel {
		rows, cols := f.distinctKeys(0, 1), f.distinctKeys(1, len(columns))
		grid := chart.Grid{
			Y: chart.Axis{Label: down.heading()}, Rows: frame.Map(rows, func(key []string) string { return down.name(key, false) }),
			X: chart.Axis{Label: across.heading()}, Columns: frame.Map(cols, func(key []string) string { return across.name(key, false) }),
			Label: "mean " + f.axis.Label, Clock: f.axis.Clock,
		}
		for range rows {
			grid.Values = append(grid.Values, slices.Repeat([]float64{math.NaN()}, len(cols)))
		}
		for _, s := range f.strands {
			grid.Values[indexOfKey(rows, s.key[:1])][indexOfKey(cols, s.key[1:])] = stat.Mean(f.makespans(s), nil)
		}
		return chart.Heat(grid).Titled(f.title)
	})
	caption := fmt.Sprintf("%s a cell. Lighter is better, and the best cell is framed.", runsEach(facets))
	return plotOf(chart.New("Mean makespan by "+columns.heading(), caption, panels...))
}

// distinctKeys returns the values that a range of the plot's columns takes, in order.
func (f *facet) distinctKeys(first, end int) (keys [][]string) {
	for _, s := range f.strands {
		if key := s.key[first:end]; indexOfKey(keys, key) < 0 {
			keys = append(keys, key)
		}
	}
	sortByKey(keys, func(key []string) []string { return key })
	return keys
}

func indexOfKey(keys [][]string, key []string) int {
	return slices.IndexFunc(keys, func(other []string) bool { return slices.Equal(other, key) })
}

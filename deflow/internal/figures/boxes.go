package figures

import (
	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
)

// Boxes draws the makespans as a box for each combination of the columns' values.
func Boxes(set runs.Set, by []string) chart.Figure {
	facets, columns, err := facetsOf(set, by)
	if err != nil {
		return failed(err)
	}
	var names chart.Axis
	if len(columns) == 1 && !columns[0].AlwaysText() {
		names.Label = heading(columns)
	}
	panels := frame.Map(facets, func(f *facet) chart.Panel {
		boxes := frame.Map(f.strands, func(s *strand) chart.Group {
			return chart.Group{Name: keyName(columns, s.key, len(columns) > 1), Values: f.makespans(s)}
		})
		return f.finish(chart.Boxes(names, f.axis, boxes))
	})
	caption := runsEach(facets) + " a box. A box holds the middle half of its runs; dots are outliers."
	return chart.New("Makespan by "+heading(columns), caption, panels...)
}

// BoxPanel draws groups of one shop side by side, under their labels.
func BoxPanel(groups ...*runs.Group) chart.Panel {
	f := shopFacet(groups)
	boxes := frame.Map(groups, func(g *runs.Group) chart.Group {
		return chart.Group{Name: g.Label, Values: g.Makespans()}
	})
	return f.finish(chart.Boxes(chart.Axis{}, f.axis, boxes))
}

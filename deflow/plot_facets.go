package deflow

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/store"
)

// mostFacets is the most instances that get a panel each. More are pooled in one, on a scale that they share.
const mostFacets = 6

// A facet is the runs of one panel.
type facet struct {
	title     string
	axis      chart.Axis
	value     func(g *group, makespan int64) float64 // a makespan on the axis
	bestKnown float64                                // on the axis, or NaN
	groups    []*group
	strands   []*strand
}

// A strand is the runs of one box, line or cell: those that agree on the plot's columns.
type strand struct {
	key    []string
	pieces []strandPiece
	runs   int
}

type strandPiece struct {
	group *group
	runs  []store.Run
}

// plotColumns are the columns that split runs into strands.
type plotColumns []runColumn

// facets splits the runs by instance, and then by the named columns.
func (r Results) facets(by []string) ([]*facet, plotColumns, error) {
	if r.err != nil || len(r.groups) == 0 {
		return nil, nil, cmp.Or(r.err, errNoRuns)
	}
	if len(by) == 0 {
		by = []string{"setting"}
	}
	var columns plotColumns
	for _, name := range by {
		column, err := r.column(name)
		if err != nil {
			return nil, nil, err
		}
		columns = append(columns, column)
	}
	var facets []*facet
	byName := map[string]*facet{}
	for i := range r.groups {
		g := &r.groups[i]
		if byName[g.shop.Name()] == nil {
			byName[g.shop.Name()] = shopFacet(g)
			facets = append(facets, byName[g.shop.Name()])
		}
		byName[g.shop.Name()].groups = append(byName[g.shop.Name()].groups, g)
	}
	if len(facets) > mostFacets || len(facets) > 1 && slices.Contains(by, "instance") {
		facets = []*facet{pooledFacet(facets)}
	}
	for _, f := range facets {
		if err := f.split(columns); err != nil {
			return nil, nil, err
		}
	}
	return facets, columns, nil
}

func shopFacet(g *group) *facet {
	unit := g.shop.Unit()
	return &facet{
		title:     fmt.Sprintf("%s (%d×%d)", g.shop.Name(), g.shop.Jobs(), g.shop.Machines()),
		axis:      chart.Axis{Label: "makespan", Clock: unit.Clock},
		value:     func(_ *group, makespan int64) float64 { return unit.Value(makespan) },
		bestKnown: g.bestKnown() / math.Pow10(unit.Decimals),
	}
}

// pooledFacet measures each run against its instance's best known makespan or, lacking one, the best of these runs.
func pooledFacet(facets []*facet) *facet {
	bases := map[*group]float64{}
	pooled := &facet{
		title: countOf(len(facets), "instance"), axis: chart.Axis{Label: "% above the best known makespan"}, bestKnown: math.NaN(),
		value: func(g *group, makespan int64) float64 { return runSample{reference: bases[g]}.gapOf(float64(makespan)) },
	}
	for _, f := range facets {
		base := f.groups[0].bestKnown()
		if math.IsNaN(base) {
			base, pooled.axis.Label = math.Inf(1), "% above the best known or found"
			for _, g := range f.groups {
				for i := range g.runs {
					base = min(base, float64(g.runs[i].Makespan))
				}
			}
		}
		for _, g := range f.groups {
			bases[g], pooled.groups = base, append(pooled.groups, g)
		}
	}
	return pooled
}

func (f *facet) split(columns plotColumns) error {
	perGroup := !slices.ContainsFunc(columns, func(c runColumn) bool { return !c.perGroup })
	byKey := map[string]*strand{}
	for _, g := range f.groups {
		size := 1
		if perGroup {
			size = max(len(g.runs), 1)
		}
		for runs := range slices.Chunk(g.runs, size) {
			key := frame.Map(columns, func(c runColumn) string { return c.text(g, &runs[0]) })
			id := strings.Join(key, "\x00")
			if byKey[id] == nil {
				if len(f.strands) == chart.MaxCells {
					return fmt.Errorf("the runs fall into over %d groups by %s: filter them with Where, or plot by a coarser column",
						chart.MaxCells, columns.heading())
				}
				byKey[id] = &strand{key: key}
				f.strands = append(f.strands, byKey[id])
			}
			s := byKey[id]
			s.pieces, s.runs = append(s.pieces, strandPiece{g, runs}), s.runs+len(runs)
		}
	}
	sortByKey(f.strands, func(s *strand) []string { return s.key })
	return nil
}

// sortByKey orders by each column in turn: numbers by size, and words as they first appear.
func sortByKey[Item any](items []Item, key func(Item) []string) {
	orders := make([]map[string]float64, len(key(items[0])))
	for column := range orders {
		sizes, places := map[string]float64{}, map[string]float64{}
		for _, item := range items {
			text := key(item)[column]
			if _, seen := places[text]; !seen {
				places[text] = float64(len(places))
			}
			if size, err := strconv.ParseFloat(cmp.Or(text, "Inf"), 64); err == nil {
				sizes[text] = size
			}
		}
		if orders[column] = places; len(sizes) == len(places) {
			orders[column] = sizes
		}
	}
	slices.SortStableFunc(items, func(a, b Item) (order int) {
		for column, places := range orders {
			order = cmp.Or(order, cmp.Compare(places[key(a)[column]], places[key(b)[column]]))
		}
		return order
	})
}

// makespans returns a strand's makespans on the facet's axis.
func (f *facet) makespans(s *strand) []float64 {
	values := make([]float64, 0, s.runs)
	for _, piece := range s.pieces {
		for i := range piece.runs {
			values = append(values, f.value(piece.group, piece.runs[i].Makespan))
		}
	}
	return values
}

// spelling writes a column's name as the literature does.
func (c runColumn) spelling() string {
	return cmp.Or(map[string]string{"f": "F", "cr": "Cr", "np": "Np"}[c.name], c.name)
}

func (columns plotColumns) heading() string {
	return strings.Join(frame.Map(columns, runColumn.spelling), ", ")
}

// name writes a key. With spelt, each number follows its column's name, as in "7 rand/1/bin, F 0.2".
func (columns plotColumns) name(key []string, spelt bool) string {
	var words []string
	for i, value := range key {
		var strategy Strategy
		switch _, notNumber := strconv.ParseFloat(value, 64); {
		case value == "":
			continue
		case columns[i].name == "strategy" && strategy.UnmarshalText([]byte(value)) == nil:
			value = fmt.Sprintf("%d %v", int(strategy), strategy)
		case spelt && columns[i].kind != textColumn && (notNumber == nil || value == "true" || value == "false"):
			value = columns[i].spelling() + " " + value
		}
		words = append(words, value)
	}
	return cmp.Or(strings.Join(words, ", "), "no "+columns.heading())
}

// runsEach says how many runs stand behind each strand, as in "50 runs".
func runsEach(facets []*facet) string {
	least, most := math.MaxInt, 0
	for _, f := range facets {
		for _, s := range f.strands {
			least, most = min(least, s.runs), max(most, s.runs)
		}
	}
	if least == most {
		return countOf(most, "run")
	}
	return fmt.Sprintf("%d to %d runs", least, most)
}

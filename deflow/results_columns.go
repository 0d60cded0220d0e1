package deflow

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/solver"
)

// A runColumn is one column of the table of runs. Either words or number is set.
type runColumn struct {
	name     string
	kind     columnKind
	perGroup bool // the same for all runs of a group, so the run may be nil
	words    func(*group, *store.Run) string
	number   func(*group, *store.Run) float64
}

type columnKind int

const (
	textColumn  columnKind = iota
	paramColumn            // numbers if all its values are, else text
	countColumn            // whole numbers
	timeColumn             // whole numbers if all its values are, else real
	realColumn
)

func (c runColumn) text(g *group, run *store.Run) string {
	if c.words != nil {
		return c.words(g, run)
	}
	return frame.Number(c.number(g, run))
}

// normal spells a value one way, so that "0.20" finds 0.2 and "rand/1/bin" finds 7.
func (c runColumn) normal(value string) string {
	var strategy Strategy
	if c.name == "strategy" && strategy.UnmarshalText([]byte(value)) == nil {
		return strconv.Itoa(int(strategy))
	}
	if number, err := strconv.ParseFloat(value, 64); err == nil && c.kind != textColumn {
		return frame.Number(number)
	}
	return value
}

func groupText(name string, of func(*group) string) runColumn {
	return runColumn{name: name, perGroup: true, words: func(g *group, _ *store.Run) string { return of(g) }}
}

func groupNumber(name string, kind columnKind, of func(*group) float64) runColumn {
	return runColumn{name: name, kind: kind, perGroup: true, number: func(g *group, _ *store.Run) float64 { return of(g) }}
}

func runText(name string, of func(*store.Run) string) runColumn {
	return runColumn{name: name, words: func(_ *group, run *store.Run) string { return of(run) }}
}

func runNumber(name string, kind columnKind, of func(*group, *store.Run) float64) runColumn {
	return runColumn{name: name, kind: kind, number: of}
}

// fixedColumns are those that every table of runs has. Parameters go in after "setting".
func fixedColumns() []runColumn {
	return []runColumn{
		groupText("instance", func(g *group) string { return g.shop.Name() }),
		groupText("algorithm", func(g *group) string { return g.setting.Description.Name }),
		groupText("setting", func(g *group) string { return g.label }),
		runNumber("run", countColumn, func(_ *group, r *store.Run) float64 { return float64(r.Number) }),
		runNumber("seed", countColumn, func(_ *group, r *store.Run) float64 { return float64(r.Seed) }),
		runNumber("makespan", timeColumn, func(g *group, r *store.Run) float64 { return g.shop.Unit().Value(r.Makespan) }),
		groupNumber("best_known", timeColumn, func(g *group) float64 { return g.bestKnown() / math.Pow10(g.shop.Unit().Decimals) }),
		runNumber("gap", realColumn, func(g *group, r *store.Run) float64 { return percentAbove(float64(r.Makespan), g.bestKnown()) }),
		runNumber("lower_bound", timeColumn, func(g *group, r *store.Run) float64 { return g.shop.Unit().Value(r.LowerBound) }),
		runNumber("bound_gap", realColumn, func(_ *group, r *store.Run) float64 {
			return solver.Result{Makespan: r.Makespan, LowerBound: r.LowerBound}.Gap()
		}),
		runNumber("found_at", countColumn, func(_ *group, r *store.Run) float64 { return float64(r.FoundAt) }),
		runNumber("generations", countColumn, func(_ *group, r *store.Run) float64 { return float64(r.Generations) }),
		runNumber("evaluations", countColumn, func(_ *group, r *store.Run) float64 { return float64(r.Evaluations) }),
		runNumber("seconds", realColumn, func(_ *group, r *store.Run) float64 { return r.Seconds }),
		runText("status", func(r *store.Run) string { return string(r.Status) }),
		runText("sequence", func(r *store.Run) string { return r.Sequence().String() }),
		groupNumber("jobs", countColumn, func(g *group) float64 { return float64(g.shop.Jobs()) }),
		groupNumber("machines", countColumn, func(g *group) float64 { return float64(g.shop.Machines()) }),
		groupText("stop", func(g *group) string { return stopText(g.setting) }),
		groupNumber("revision", countColumn, func(g *group) float64 { return float64(g.setting.Description.Revision) }),
		groupText("instance_hash", func(g *group) string { return g.shop.Hash() }),
		runText("deflow_version", func(r *store.Run) string { return r.Origin.Deflow }),
		runText("go_version", func(r *store.Run) string { return r.Origin.Go }),
		runText("cpu", func(r *store.Run) string { return r.Origin.CPU }),
	}
}

// clockColumn appears beside the makespan, which is in seconds, when a shop's times are h:mm:ss.
func clockColumn() runColumn {
	return runColumn{name: "makespan_text", words: func(g *group, r *store.Run) string { return g.shop.Unit().Format(r.Makespan) }}
}

// bestKnown returns the shop's best known makespan in ticks, or NaN.
func (g *group) bestKnown() float64 {
	if best, known := g.shop.BestKnown(); known {
		return float64(best)
	}
	return math.NaN()
}

func percentAbove(value, base float64) float64 { return 100 * (value - base) / base }

func columnIndex(columns []runColumn, name string) int {
	return slices.IndexFunc(columns, func(c runColumn) bool { return c.name == name })
}

func (r Results) columns() []runColumn {
	columns := fixedColumns()
	if slices.ContainsFunc(r.groups, func(g group) bool { return g.shop.Unit().Clock }) {
		columns = slices.Insert(columns, columnIndex(columns, "makespan")+1, clockColumn())
	}
	seen := map[string]bool{}
	for _, g := range r.groups {
		for _, p := range g.setting.Description.Params {
			if seen[p.Name] {
				continue
			}
			seen[p.Name] = true
			column := groupText(p.Name, func(g *group) string { return g.param(p.Name) })
			column.kind = paramColumn
			for columnIndex(columns, column.name) >= 0 || slices.Contains(summaryNames(), column.name) {
				column.name = "param_" + column.name
			}
			columns = slices.Insert(columns, columnIndex(columns, "run"), column)
		}
	}
	return columns
}

func (r Results) column(name string) (runColumn, error) {
	if r.err != nil {
		return runColumn{}, r.err
	}
	columns := r.columns()
	if at := columnIndex(columns, name); at >= 0 {
		return columns[at], nil
	}
	names := frame.Map(columns, func(c runColumn) string { return c.name })
	return runColumn{}, fmt.Errorf("the results have no column %q: choose from %s", name, strings.Join(names, ", "))
}

// Frame returns a row for each run, with every column: the setting and its parameters, the outcome, and
// the provenance. Makespans are in the shop's unit; gap is the percentage above the best known makespan
// (NaN where there is none), and bound_gap the percentage above the lower bound.
func (r Results) Frame() dataframe.DataFrame {
	return r.Select(frame.Map(r.columns(), func(c runColumn) string { return c.name })...)
}

// Select returns the named columns of Frame, without building the others.
func (r Results) Select(columns ...string) dataframe.DataFrame {
	if len(columns) == 0 {
		return frame.Failed(cmp.Or(r.err, fmt.Errorf("no columns to select: name some, as in Select(%q, %q)", "setting", "makespan")))
	}
	built := make([]series.Series, len(columns))
	for i, name := range columns {
		column, err := r.column(name)
		if err != nil {
			return frame.Failed(err)
		}
		if slices.Contains(columns[:i], name) {
			return frame.Failed(fmt.Errorf("the column %q is selected twice: name it once", name))
		}
		if column.words != nil {
			built[i] = column.ofTexts(gather(r, column.perGroup, column.words))
		} else {
			built[i] = column.ofNumbers(gather(r, column.perGroup, column.number))
		}
	}
	return dataframe.New(built...)
}

func gather[Value string | float64](r Results, perGroup bool, of func(*group, *store.Run) Value) []Value {
	values := make([]Value, 0, r.Len())
	for _, g := range r.groups {
		var value Value
		for i := range g.runs {
			if i == 0 || !perGroup {
				value = of(&g, &g.runs[i])
			}
			values = append(values, value)
		}
	}
	return values
}

func (c runColumn) ofTexts(values []string) series.Series {
	if c.kind == paramColumn {
		return frame.Inferred(c.name, values)
	}
	return frame.Strings(c.name, values)
}

func (c runColumn) ofNumbers(values []float64) series.Series {
	if c.kind == realColumn || slices.ContainsFunc(values, func(value float64) bool { return value != math.Trunc(value) }) {
		return frame.Floats(c.name, values)
	}
	return frame.Ints(c.name, frame.Map(values, func(value float64) int { return int(value) }))
}

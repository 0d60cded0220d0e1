package deflow

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/solver"
)

// Results are runs, ordered by instance, setting and run number. They never change: each method returns a new value.
//
// A method that cannot fail by itself carries its error on, as gota does; [Show] displays it.
type Results struct {
	groups []group
	err    error
}

// A group is the runs of one setting on one shop.
type group struct {
	shop      *Shop
	algorithm Algorithm // nil for runs read from a store
	setting   store.Setting
	label     string
	runs      []store.Run
}

// param returns the value of a parameter, or "" if the algorithm has none of that name.
func (g *group) param(name string) string { return paramOf(g.setting.Description, name) }

func paramOf(setting solver.Description, name string) string {
	for _, p := range setting.Params {
		if p.Name == name {
			return p.Value
		}
	}
	return ""
}

func (g *group) unpack(run *store.Run) Run {
	return Run{Result: run.Result(), Shop: g.shop, Setting: g.setting.Description, Label: g.label, Number: run.Number}
}

func resultsOf(cells []*cell) Results {
	groups := frame.Map(cells, func(c *cell) group {
		slices.SortFunc(c.runs, func(a, b store.Run) int { return cmp.Compare(a.Number, b.Number) })
		return c.group
	})
	label(groups)
	return Results{groups: slices.DeleteFunc(groups, func(g group) bool { return len(g.runs) == 0 })}
}

// Err returns the error of an earlier step, such as Where on a column that is not there.
func (r Results) Err() error { return r.err }

// Len returns the number of runs.
func (r Results) Len() (runs int) {
	for _, g := range r.groups {
		runs += len(g.runs)
	}
	return runs
}

// String counts the runs, settings and instances.
func (r Results) String() string {
	if r.err != nil {
		return r.err.Error()
	}
	shops, settings := map[string]bool{}, map[string]bool{}
	for _, g := range r.groups {
		shops[g.shop.Name()], settings[g.label] = true, true
	}
	return fmt.Sprintf("%s of %s on %s", countOf(r.Len(), "run"), countOf(len(settings), "setting"), countOf(len(shops), "instance"))
}

// All yields each run with its sequence and trace.
func (r Results) All() iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for _, g := range r.groups {
			for i := range g.runs {
				if !yield(g.unpack(&g.runs[i])) {
					return
				}
			}
		}
	}
}

var errNoRuns = errors.New("there are no runs: run a study first")

// Best returns the first run with the least makespan. The results must be of one instance.
func (r Results) Best() (Run, error) {
	if r.err != nil || len(r.groups) == 0 {
		return Run{}, cmp.Or(r.err, errNoRuns)
	}
	owner, best := &r.groups[0], &r.groups[0].runs[0]
	for i, g := range r.groups {
		if g.shop.Name() != owner.shop.Name() {
			return Run{}, fmt.Errorf(`the results hold several instances: choose one first, as in Where("instance", %q)`, owner.shop.Name())
		}
		for k := range g.runs {
			if g.runs[k].Makespan < best.Makespan {
				owner, best = &r.groups[i], &g.runs[k]
			}
		}
	}
	return owner.unpack(best), nil
}

// Where keeps the runs whose column has one of the values, spelt as in a table: Where("strategy", "6", "7").
// It is an error if no run has. For ranges, use Filter.
func (r Results) Where(column string, values ...string) Results {
	col, err := r.column(column)
	switch {
	case r.err == nil && len(r.groups) == 0:
		return Results{err: errNoRuns}
	case err != nil:
		return Results{err: err}
	case len(values) == 0:
		return Results{err: fmt.Errorf("no value is given for %s: name at least one to keep", column)}
	}
	wanted := map[string]bool{}
	for _, value := range values {
		wanted[col.normal(value)] = true
	}
	var present []string // a few, to help with a slip
	matches := func(g *group, run *store.Run) bool {
		text := col.text(g, run)
		if len(present) < 12 && !slices.Contains(present, text) {
			present = append(present, text)
		}
		return wanted[col.normal(text)]
	}
	var kept Results
	if col.perGroup {
		kept.groups = slices.DeleteFunc(slices.Clone(r.groups), func(g group) bool { return !matches(&g, nil) })
	} else {
		kept = r.keep(matches)
	}
	if len(kept.groups) == 0 {
		kept.err = fmt.Errorf("no run has %s %s: its values include %s", column, strings.Join(values, " or "), strings.Join(present, ", "))
	}
	return kept
}

// Filter keeps the runs for which keep returns true.
func (r Results) Filter(keep func(Run) bool) Results {
	if keep == nil {
		return Results{err: errors.New("the filter is nil: pass a function that says which runs to keep")}
	}
	return r.keep(func(g *group, run *store.Run) bool { return keep(g.unpack(run)) })
}

func (r Results) keep(wanted func(*group, *store.Run) bool) Results {
	kept := Results{err: r.err}
	for _, g := range r.groups {
		var runs []store.Run
		for i := range g.runs {
			if wanted(&g, &g.runs[i]) {
				runs = append(runs, g.runs[i])
			}
		}
		if g.runs = runs; len(runs) > 0 {
			kept.groups = append(kept.groups, g)
		}
	}
	return kept
}

// Join returns these runs together with the others. A run that several hold appears once.
func (r Results) Join(others ...Results) Results {
	var groups []group
	var shops []*Shop
	places, shopOrder := map[string]int{}, map[string]int{}
	for _, results := range append([]Results{r}, others...) {
		if results.err != nil {
			return results
		}
		for _, g := range results.groups {
			key := fmt.Sprintln(g.shop.Name(), g.setting.Description.Revision, g.setting)
			if _, seen := shopOrder[g.shop.Name()]; !seen {
				shopOrder[g.shop.Name()] = len(shopOrder)
			}
			shops = append(shops, g.shop)
			if at, seen := places[key]; seen {
				groups[at].runs = unite(groups[at].runs, g.runs)
			} else {
				places[key], groups = len(groups), append(groups, g)
			}
		}
	}
	if _, err := distinctShops(shops); err != nil && len(shops) > 0 {
		return Results{err: err}
	}
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(shopOrder[a.shop.Name()], shopOrder[b.shop.Name()]) })
	label(groups)
	return Results{groups: groups}
}

func unite(runs, more []store.Run) []store.Run {
	seen := map[uint64]bool{}
	united := slices.DeleteFunc(slices.Concat(runs, more), func(run store.Run) bool {
		again := seen[run.Seed]
		seen[run.Seed] = true
		return again
	})
	slices.SortStableFunc(united, func(a, b store.Run) int { return cmp.Compare(a.Number, b.Number) })
	return united
}

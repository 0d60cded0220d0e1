package runs

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/shops"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/solver"
)

// A Group is the runs of one setting on one shop.
type Group struct {
	Shop      *shops.Shop
	Algorithm solver.Algorithm // nil for runs read from a store
	Setting   store.Setting
	Label     string // the setting's short name among the other groups; see [Label]
	Name      string // the user's own name for these runs, if any; see [Set.Named]
	Runs      []store.Run
}

// Param returns the value of a parameter, or "" if the algorithm has none of that name.
func (g *Group) Param(name string) string { return algorithms.Param(g.Setting.Description, name) }

// Runnable returns the group's algorithm, which for stored runs is made anew from its description.
func (g *Group) Runnable() (solver.Algorithm, error) {
	if g.Algorithm != nil {
		return g.Algorithm, nil
	}
	return algorithms.Rebuild(g.Setting.Description)
}

// BestKnown returns the shop's best known makespan in ticks, or NaN.
func (g *Group) BestKnown() float64 {
	if best, known := g.Shop.BestKnown(); known {
		return float64(best)
	}
	return math.NaN()
}

// InUnit turns ticks, which need not be whole, into the shop's unit.
func (g *Group) InUnit(ticks float64) float64 { return ticks / math.Pow10(g.Shop.Unit().Decimals) }

// Makespans returns the makespan of each run, in the shop's unit.
func (g *Group) Makespans() []float64 {
	return frame.Map(g.Runs, func(run store.Run) float64 { return g.Shop.Unit().Value(run.Makespan) })
}

// SortRuns puts the runs in the order of their numbers.
func (g *Group) SortRuns() {
	slices.SortStableFunc(g.Runs, func(a, b store.Run) int { return cmp.Compare(a.Number, b.Number) })
}

// A Run is one run with its sequence and trace unpacked. deflow.Run documents the fields.
type Run struct {
	solver.Result
	Shop    *shops.Shop
	Setting solver.Description
	Label   string
	Number  int
}

func (g *Group) unpack(run *store.Run) Run {
	return Run{Result: run.Result(), Shop: g.Shop, Setting: g.Setting.Description, Label: g.Label, Number: run.Number}
}

// Alone returns a set that holds just this run.
func (r Run) Alone() Set {
	if r.Shop.Empty() {
		return Set{Err: errors.New("the run is empty: get one from Solve")}
	}
	return Set{Groups: []Group{{
		Shop:    r.Shop,
		Setting: store.Setting{Description: r.Setting},
		Label:   cmp.Or(r.Label, r.Setting.Name),
		Runs:    []store.Run{store.Pack(r.Result, r.Number, &store.Origin{})},
	}}}
}

// PercentAbove returns how far a value lies above a base, in percent of the base.
func PercentAbove(value, base float64) float64 {
	if value == base {
		return 0 // also where both are zero
	}
	return 100 * (value - base) / base
}

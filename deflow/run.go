package deflow

import (
	"context"
	"fmt"

	"github.com/deflow/deflow/deflow/internal/live"
	"github.com/deflow/deflow/deflow/internal/runner"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/schedules"
	"github.com/deflow/deflow/deflow/solver"
)

// A Run is one search on one shop: its Sequence, Makespan, Status, Trace and more.
// Its makespans are in ticks, which Shop.Unit() turns into the shop's own unit.
type Run struct {
	solver.Result
	Shop    *Shop
	Setting solver.Description
	Label   string // the setting's short name among those of its study
	Number  int    // from 1
}

func runOf(r runs.Run) Run { return Run{r.Result, shopOf(r.Shop), r.Setting, r.Label, r.Number} }

func (r Run) alone() Results {
	run := runs.Run{Result: r.Result, Shop: r.Shop.inner(), Setting: r.Setting, Label: r.Label, Number: r.Number}
	return Results{run.Alone()}
}

// Options say how to solve. The zero Options give [Hybrid] a few seconds.
type Options struct {
	Algorithm Algorithm // nil means Hybrid{}
	Stop      Stop      // zero means the algorithm's default budget
	Seed      uint64    // as a study's Seed: the run is that study's first
}

// Solve makes one run, and stores nothing. If ctx is cancelled, or the notebook is interrupted,
// it returns the best order so far. In a notebook, a run of over a second draws its best makespan as it goes.
func Solve(ctx context.Context, shop *Shop, options Options) (Run, error) {
	run, err := live.Watch(shop.inner(), func(improved func(solver.Improvement)) (runs.Run, error) {
		return runner.Solve(ctx, shop.inner(), options.Algorithm, options.Stop, options.Seed, improved)
	})
	return runOf(run), err
}

// Schedule returns the start and end of every operation in the run's best order.
func (r Run) Schedule() Schedule { return Schedule{r.Shop, schedules.New(r.Shop.inner(), r.Sequence)} }

// ConvergencePlot draws the run's best makespan so far against the generation.
func (r Run) ConvergencePlot() Plot { return r.alone().ConvergencePlot() }

// AnytimePlot draws the run's best makespan so far against seconds.
func (r Run) AnytimePlot() Plot { return r.alone().AnytimePlot() }

// AdaptationPlot draws what a run of adaptive DE did with F and Cr.
func (r Run) AdaptationPlot() Plot { return r.alone().AdaptationPlot() }

// String gives the makespan, how far it can be from the optimum, and what ended the run.
func (r Run) String() string {
	if r.Shop.inner().Empty() {
		return "no run"
	}
	unit := r.Shop.Unit()
	quality := fmt.Sprintf("%.2f%% above the lower bound %s", r.Gap(), unit.Format(r.LowerBound))
	if r.Makespan == r.LowerBound {
		quality = "proven optimal"
	}
	return fmt.Sprintf("%s on %s: makespan %s, %s (%.3g s, stop: %s)",
		r.Setting.Name, r.Shop.Name(), unit.Format(r.Makespan), quality, r.Seconds, r.Status)
}

func (r Run) show() {
	Say("%v", r)
	if schedule := r.Schedule(); schedule.inner().Err() == nil {
		schedule.showOrder("Order")
	}
}

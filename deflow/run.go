package deflow

import (
	"context"
	"fmt"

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

// String gives the makespan, how far it can be from the optimum, and what ended the run.
func (r Run) String() string {
	if r.Shop.empty() {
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

// Options say how to solve. The zero Options give [Hybrid] a few seconds.
type Options struct {
	Algorithm Algorithm // nil means Hybrid{}
	Stop      Stop      // zero means the algorithm's default budget
	Seed      uint64    // as a study's Seed: the run is that study's first
}

// Solve makes one run, and stores nothing. If ctx is cancelled, or the notebook is interrupted,
// it returns the best order so far.
func Solve(ctx context.Context, shop *Shop, options Options) (Run, error) {
	if shop.empty() {
		return Run{}, errEmptyShop
	}
	algorithm := options.Algorithm
	if algorithm == nil {
		algorithm = Hybrid{}
	}
	setting, err := describe(algorithm)
	if err != nil {
		return Run{}, err
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	result, err := solver.Solve(ctx, algorithm, shop.Instance, options.Stop, runSeed(options.Seed, setting.String(), 1))
	if err != nil {
		return Run{}, err
	}
	return Run{Result: result, Shop: shop, Setting: setting, Label: setting.Name, Number: 1}, nil
}

// describe guards against a nil pointer among the settings, and a user's Describe that panics.
func describe(algorithm Algorithm) (description solver.Description, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a setting is nil or cannot describe itself (%v): pass one such as DE{F: 0.2, Cr: 0.1}", cause)
		}
	}()
	return algorithm.Describe(), nil
}

// Schedule returns the start and end of every operation in the run's best order.
func (r Run) Schedule() Schedule { return newSchedule(r.Shop, r.Sequence) }

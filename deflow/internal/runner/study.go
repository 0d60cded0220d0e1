// Package runner computes a study's runs: it plans the cells, derives the seeds, and spreads the work over
// goroutines, shards or the tasks of a Slurm cluster.
package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/shops"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/solver"
)

// maxRuns is about what fits in a few gigabytes.
const maxRuns = 10_000_000

// A Study is instances × settings × runs. deflow.Study documents the fields.
type Study struct {
	Instances []*shops.Shop
	Settings  algorithms.Settings
	Runs      int
	Seed      uint64
	Stop      solver.Stop
	Workers   int
	Store     string
	Shard     *Shard // nil for the whole study

	SeedPerInstance bool
}

// Run computes the runs that the store lacks, and returns all that it has, also beside an error.
func (s Study) Run(ctx context.Context) (runs.Set, error) {
	cells, err := s.Plan()
	if err != nil {
		return runs.Set{}, err
	}
	noteSharedFirstSeed(cells)
	ctx, stop := display.Interruptible(ctx)
	defer stop()
	workers := pool{size: s.Workers, watch: showProgress}
	err = store.With(store.Path(s.Store), func(db *store.Store) error { return workers.complete(ctx, cells, db) })
	set := Collect(cells)
	noteReuse(cells)
	noteUnfinishedNEH(set)
	return set, err
}

// Check returns the study's distinct shops and settings, or the error that Run would give before it starts.
func (s Study) Check() ([]*shops.Shop, algorithms.List, error) {
	if len(s.Instances) == 0 {
		return nil, nil, errors.New("the study has no instances: give it at least one shop from Load")
	}
	instances, err := distinctShops(s.Instances)
	if err != nil {
		return nil, nil, err
	}
	settings, err := algorithms.Distinct(s.Settings)
	if err != nil {
		return nil, nil, err
	}
	if err := s.checkCounts(len(instances), len(settings)); err != nil {
		return nil, nil, err
	}
	for _, shop := range instances {
		for _, algorithm := range settings {
			if err := solver.Check(algorithm, shop.Instance, s.Stop); err != nil {
				return nil, nil, err
			}
		}
	}
	return instances, settings, s.Shard.check()
}

// distinctShops returns each shop once, under its given name. Namesakes pass if [runs.Apart] can tell them apart.
func distinctShops(given []*shops.Shop) ([]*shops.Shop, error) {
	named := runs.Apart(given)
	distinct, err := shops.Distinct(named)
	return frame.Map(distinct, func(shop *shops.Shop) *shops.Shop { return given[slices.Index(named, shop)] }), err
}

// RunsEach returns the number of runs of each setting on each instance.
func (s Study) RunsEach() int { return cmp.Or(s.Runs, 1) }

func (s Study) checkCounts(instances, settings int) error {
	switch total := float64(instances) * float64(settings) * float64(s.RunsEach()); {
	case s.Runs < 0:
		return fmt.Errorf("runs is %d: it must be 1 or more", s.Runs)
	case s.Workers < 0:
		return fmt.Errorf("workers is %d: it must be 1 or more, or 0 for one on each core", s.Workers)
	case total > maxRuns:
		return fmt.Errorf("the study has %.0f runs and the limit is %d: "+
			"split it by instance or setting", total, maxRuns)
	}
	return nil
}

// Plan checks the study, and lists its cells shop by shop.
func (s Study) Plan() ([]*Cell, error) {
	instances, settings, err := s.Check()
	if err != nil {
		return nil, err
	}
	instances = runs.Apart(instances)
	numbers := frame.Indexes(s.RunsEach() + 1)[1:]
	cells := make([]*Cell, len(instances)*len(settings))
	for k, algorithm := range settings {
		source, own := algorithms.Source(algorithm)
		for i, shop := range instances {
			setting := store.Setting{
				Description: algorithm.Describe(), Stop: s.Stop.Resolve(algorithm, shop.Instance), Source: source.Text,
			}
			// Only under a time limit do more cores change a run.
			if threads := solver.Threads(algorithm); setting.Stop.Time > 0 && threads > 1 {
				setting.Threads = threads
			}
			cells[i*len(settings)+k] = &Cell{
				Group:   runs.Group{Shop: shop, Algorithm: algorithm, Setting: setting},
				seeding: seeding{s.Seed, s.SeedPerInstance}, missing: numbers, own: own, source: source,
			}
		}
	}
	if s.Shard != nil {
		s.Shard.keep(cells)
	}
	return cells, nil
}

// Solve makes the first run of a study with this seed, and stores nothing. A nil algorithm means the default.
// improved is as in [solver.SolveWatched].
func Solve(
	ctx context.Context, shop *shops.Shop, algorithm solver.Algorithm, stop solver.Stop, seed uint64,
	improved func(solver.Improvement),
) (runs.Run, error) {
	if shop.Empty() {
		return runs.Run{}, shops.ErrEmpty
	}
	if algorithm == nil {
		algorithm = algorithms.Default()
	}
	setting, err := algorithms.Describe(algorithm)
	if err != nil {
		return runs.Run{}, err
	}
	ctx, cancel := display.Interruptible(ctx)
	defer cancel()
	runSeed := RunSeed(seed, setting.String(), 1)
	result, err := solver.SolveWatched(ctx, algorithm, shop.Instance, stop, runSeed, improved)
	if err != nil {
		return runs.Run{}, err
	}
	if result.Status == solver.TimeLimit && unfinishedNEH(result) {
		warnOfUnfinishedNEH("")
	}
	if listed, err := shop.Value(frame.Indexes(shop.Jobs())); err == nil {
		WarnIfBehind(setting.Name, result.Value, "the order as listed", listed, shop.Instance)
	}
	return runs.Run{Result: result, Shop: shop, Setting: setting, Label: setting.Name, Number: 1}, nil
}

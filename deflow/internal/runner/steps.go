package runner

import (
	"context"
	"maps"
	"slices"

	"github.com/deflow/deflow/deflow/internal/store"
)

// Steps make a study's runs a few at a time, for a caller that decides from one step's runs what to run next.
type Steps struct {
	workers int
	db      *store.Store
	stored  map[*Cell]map[uint64]storedRun // so that a cell's runs are read once, and not at every step
}

// InSteps calls use while the study's store is open.
func (s Study) InSteps(use func(*Steps) error) error {
	return store.With(store.Path(s.Store), func(db *store.Store) error {
		steps := &Steps{s.Workers, db, map[*Cell]map[uint64]storedRun{}}
		err := use(steps)
		noteReuse(slices.Collect(maps.Keys(steps.stored)))
		return err
	})
}

// Run adds the tasks' runs to their cells, which come from [Study.Plan], and keeps those in order.
// The watcher hears nothing if the store has them all.
func (s *Steps) Run(ctx context.Context, tasks []Task, watch Watcher) error {
	var cells []*Cell
	wanted := map[*Cell][]int{}
	for _, task := range tasks {
		if wanted[task.Cell] == nil {
			cells = append(cells, task.Cell)
		}
		wanted[task.Cell] = append(wanted[task.Cell], task.Number)
	}
	for _, c := range cells {
		if s.db != nil && s.stored[c] == nil {
			stored, err := c.storedRuns(s.db)
			if err != nil {
				return err
			}
			s.stored[c] = stored
		}
		c.missing = wanted[c]
		c.take(s.stored[c])
	}
	workers := pool{size: s.workers, watch: watch}
	err := workers.complete(ctx, cells, s.db)
	for _, c := range cells {
		c.SortRuns()
	}
	return err
}

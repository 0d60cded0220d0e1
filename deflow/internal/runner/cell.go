package runner

import (
	"slices"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/store"
)

// A Cell is one setting on one shop, with the runs wanted of it.
type Cell struct {
	runs.Group
	studySeed uint64
	missing   []int // the numbers of the wanted runs that are not in Runs
}

func (c *Cell) seedOf(number int) uint64 {
	return RunSeed(c.studySeed, c.Setting.Description.String(), number)
}

func (c *Cell) storeCase() store.Case {
	return store.Case{Instance: c.Shop.Instance, Setting: c.Setting}
}

// storedRuns returns the cell's runs in db, by seed.
func (c *Cell) storedRuns(db *store.Store) (map[uint64]*store.Run, error) {
	stored, err := db.Runs(c.storeCase())
	bySeed := make(map[uint64]*store.Run, len(stored))
	for i := range stored {
		bySeed[stored[i].Seed] = &stored[i]
	}
	return bySeed, err
}

// take adds to the cell those of its missing runs that are among the stored ones.
func (c *Cell) take(stored map[uint64]*store.Run) {
	if len(stored) == 0 {
		return
	}
	var missing []int
	for _, number := range c.missing {
		run := stored[c.seedOf(number)]
		if run == nil {
			missing = append(missing, number)
			continue
		}
		run.Number = number // a run that is replayed by its seed was stored under another number
		c.Runs = append(c.Runs, *run)
	}
	c.missing = missing
}

// takeStored moves the missing runs that db holds into their cells. db may be nil.
func takeStored(cells []*Cell, db *store.Store) error {
	for _, c := range cells {
		if db == nil || len(c.missing) == 0 {
			continue
		}
		stored, err := c.storedRuns(db)
		if err != nil {
			return err
		}
		c.take(stored)
	}
	return nil
}

// Collect returns the runs that the cells have. Cells without runs still count for the labels.
func Collect(cells []*Cell) runs.Set {
	groups := frame.Map(cells, func(c *Cell) runs.Group {
		c.SortRuns()
		return c.Group
	})
	runs.Label(groups)
	return runs.Set{Groups: slices.DeleteFunc(groups, func(g runs.Group) bool { return len(g.Runs) == 0 })}
}

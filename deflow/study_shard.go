package deflow

import (
	"cmp"
	"container/heap"
	"fmt"
	"slices"
	"strconv"
	"time"
)

const maxShards = 1_000_000

type shard struct{ index, count int }

// Shard returns part index (from 1) of count parts of the study, for a scheduler to run anywhere.
// The parts share no run and have about the same expected cost. Give each its own Store, and [Merge] them.
func (s Study) Shard(index, count int) Study {
	s.shard = &shard{index, count}
	return s
}

// keep leaves in the cells only the runs of this shard.
func (s shard) keep(cells []*cell) error {
	if s.index < 1 || s.index > s.count || s.count > maxShards {
		return fmt.Errorf("there is no shard %d/%d: shards run from 1/n to n/n, with n up to %d", s.index, s.count, maxShards)
	}
	kept := make([][]int, len(cells))
	deal(cells, s.count, func(part, cell, number int) {
		if part == s.index-1 {
			kept[cell] = append(kept[cell], number)
		}
	})
	for i, c := range cells {
		c.missing = kept[i]
	}
	return nil
}

// deal gives each missing run, the dearest first, to the part with the least work so far.
// Costs are whole numbers and ties go by position, so every machine deals alike.
func deal(cells []*cell, parts int, give func(part, cell, number int)) {
	order, costs := make([]int, len(cells)), make([]int64, len(cells))
	for i, c := range cells {
		order[i], costs[i] = i, c.cost()
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(costs[b], costs[a]) })
	loads := make(loadHeap, parts)
	for part := range loads {
		loads[part].part = part
	}
	for _, i := range order {
		for _, number := range cells[i].missing {
			give(loads[0].part, i, number)
			loads[0].cost += costs[i]
			heap.Fix(&loads, 0)
		}
	}
}

type load struct {
	part int
	cost int64
}

// A loadHeap has a fixed size, so it never pushes or pops.
type loadHeap []load

func (h loadHeap) Len() int      { return len(h) }
func (h loadHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h loadHeap) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(h[i].cost, h[j].cost), cmp.Compare(h[i].part, h[j].part)) < 0
}
func (*loadHeap) Push(any) {}
func (*loadHeap) Pop() any { return nil }

// cost guesses the microseconds that one run takes. Only the ratios matter: they balance shards and
// give the time left. A change here moves runs between shards, so all shards need the same deflow.
func (g *group) cost() int64 {
	const (
		ceiling = int64(24 * time.Hour / time.Microsecond)
		// A sequence costs about as much to build and sort as to pass through this many machines.
		overhead = 20
		// Steps of the makespan recurrence in a microsecond, on the vector path.
		steps = 10_000
	)
	jobs, machines, stop := int64(g.shop.Jobs()), int64(g.shop.Machines()), g.setting.Stop
	// A generation of the insertion methods scans each job's positions a few times.
	generation := 10 * jobs
	if np, err := strconv.ParseInt(g.param("np"), 10, 32); err == nil && np > 0 {
		generation = np
	}
	perThousand := jobs * (machines + overhead) * 1000 / steps
	costOf := func(evaluations int64) int64 { return min(evaluations, ceiling*1000/perThousand) * perThousand / 1000 }
	cost := ceiling
	if stop.Time > 0 {
		cost = min(cost, stop.Time.Microseconds())
	}
	if stop.Evaluations > 0 {
		cost = min(cost, costOf(stop.Evaluations))
	}
	if generations := cmp.Or(int64(stop.Generations), 3*min(int64(stop.Stagnation), 1<<30)); generations > 0 {
		cost = min(cost, costOf(min(generations, 1<<30)*generation))
	}
	if name := g.setting.Description.Name; name == "neh" || name == "johnson" {
		cost = min(cost, costOf(generation))
	}
	return max(cost, 1)
}

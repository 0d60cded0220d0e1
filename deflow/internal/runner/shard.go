package runner

import (
	"cmp"
	"container/heap"
	"fmt"
	"slices"

	"github.com/deflow/deflow/deflow/internal/frame"
)

const maxShards = 1_000_000

// A Shard is part Index, from 1, of Count parts of a study.
type Shard struct{ Index, Count int }

func (s *Shard) check() error {
	if s != nil && (s.Index < 1 || s.Index > s.Count || s.Count > maxShards) {
		return fmt.Errorf("there is no shard %d/%d: shards run from 1/n to n/n, with n up to %d",
			s.Index, s.Count, maxShards)
	}
	return nil
}

// keep leaves in the cells only the runs of this shard.
func (s *Shard) keep(cells []*Cell) {
	kept := make([][]int, len(cells))
	deal(cells, s.Count, func(part, cell, number int) {
		if part == s.Index-1 {
			kept[cell] = append(kept[cell], number)
		}
	})
	for i, c := range cells {
		c.missing = kept[i]
	}
}

// deal gives each missing run, the costliest first, to the part with the least work so far.
// Costs are whole numbers and ties go by position, so every machine deals alike.
func deal(cells []*Cell, parts int, give func(part, cell, number int)) {
	order, costs := frame.Indexes(len(cells)), frame.Map(cells, (*Cell).cost)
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

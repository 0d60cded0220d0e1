package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/solver"
)

// A largeShop is a size of random shop, with its terms and time limit.
type largeShop struct {
	jobs, machines int
	terms          flowshop.Terms
	limit          time.Duration // or 0 for the default budget
}

func largeShops(random *rand.Rand) []largeShop {
	const jobs, machines, families = 30_000, 20, 30
	due, setups := make([]int64, jobs), flowshop.Setups{Families: make([]int, jobs)}
	for job := range due {
		// Due dates lie between three and nine tenths of a machine's load.
		due[job], setups.Families[job] = 15*jobs+random.Int64N(30*jobs), random.IntN(families)
	}
	table := make([][]int64, families)
	for from := range table {
		for range families {
			table[from] = append(table[from], 10+random.Int64N(40))
		}
		table[from][from] = 0
	}
	setups.Times = [][][]int64{table}
	shops := []largeShop{
		{jobs: jobs, machines: machines, limit: 2 * time.Second},
		{jobs: 100_000, machines: 5}, {jobs: 100_000, machines: 20}, {jobs: 100_000, machines: 200},
		{jobs: 10_000, machines: 2000}, {jobs: 2000, machines: 10_000},
	}
	for _, terms := range []flowshop.Terms{
		{Objective: flowshop.FlowTime}, {Objective: flowshop.Tardiness, Due: due}, {Rule: flowshop.Blocking},
		{Rule: flowshop.NoWait}, {Setups: setups}, {Parallel: slices.Repeat([]int{3}, machines)},
	} {
		shops = append(shops, largeShop{jobs: jobs, machines: machines, terms: terms})
	}
	return shops
}

// large makes one run at a time, as the largest shops take most of a gigabyte each.
func (b *bench) large(ctx context.Context) error {
	var rows []string
	for _, shop := range thinned(largeShops(rand.New(rand.NewPCG(b.seed, 1))), b.every) {
		instance, err := randomInstance("random", shop.jobs, shop.machines, rand.New(rand.NewPCG(b.seed, 0)))
		if err != nil {
			return err
		}
		instance, err = instance.With(shop.terms)
		if err != nil {
			return err
		}
		asListed, err := instance.Value(frame.Indexes(shop.jobs))
		if err != nil {
			return err
		}
		stop := solver.Stop{Time: shop.limit}.Resolve(b.algorithm, instance)
		if stop.Time > 0 {
			stop.Time = b.scaled(stop.Time)
		}
		t, err := b.solveOne(ctx, b.algorithm, instance, stop)
		if err != nil {
			return err
		}
		name := class(instance)
		if !instance.Plain() {
			name += ", " + instance.Variant()
		}
		rows = append(rows, fmt.Sprintf("%s | %.2f | %.3f | %.1f",
			name, -percentAbove(t.Value, asListed), percentAbove(t.Value, t.LowerBound), t.wall.Seconds()))
	}
	b.table("shop | % below the listed order | % above the bound | seconds", rows)
	return nil
}

// Package runstest makes up runs whose statistics a test can work out by hand.
package runstest

import (
	"fmt"
	"testing"

	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/shops"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/solver"
)

// Shop returns a shop on 5 machines that has no published makespan, named "shop1", "shop2", ….
func Shop(t testing.TB, number, jobs int) *shops.Shop {
	t.Helper()
	instance := testenv.Instance(t, testenv.RandomTimes(uint64(number), jobs, 5, 99))
	return shops.Of(instance.WithName(fmt.Sprint("shop", number)))
}

// Scripted makes up runs of 10 generations, 1000 evaluations and 10 seconds. Each starts at 200, and reaches
// its makespan in the generation of its own number.
func Scripted(shop *shops.Shop, name string, makespans ...int64) runs.Group {
	setting := store.Setting{Description: solver.Description{Name: name}, Stop: solver.Stop{Generations: 10}}
	g := runs.Group{Shop: shop, Label: name, Setting: setting}
	for i, makespan := range makespans {
		number := i + 1
		g.Runs = append(g.Runs, store.Pack(solver.Result{
			Makespan: makespan, Generations: 10, Evaluations: 1000, Seconds: 10, Status: solver.GenerationLimit,
			Trace: []solver.Improvement{
				{Evaluations: 10, Makespan: 200},
				{Generation: number, Evaluations: 100 * int64(number), Seconds: float64(number), Makespan: makespan},
			},
		}, number, &store.Origin{}))
	}
	return g
}

// Outcomes makes up a run of one second for each {makespan, generation at which it was found}.
func Outcomes(shop *shops.Shop, algorithm solver.Algorithm, outcomes ...[2]int64) runs.Group {
	g := runs.Group{Shop: shop, Setting: store.Setting{Description: algorithm.Describe()}}
	for i, outcome := range outcomes {
		result := solver.Result{Makespan: outcome[0], FoundAt: int(outcome[1]), Seconds: 1, Seed: uint64(i)}
		g.Runs = append(g.Runs, store.Pack(result, i+1, &store.Origin{}))
	}
	return g
}

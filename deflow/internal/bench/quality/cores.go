package main

import (
	"context"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/bench/harness"
	"github.com/deflow/deflow/deflow/search"
	"github.com/deflow/deflow/deflow/solver"
)

// coreRounds is how often each number of workers takes its turn. It is odd, so that the median is one of the rounds.
const coreRounds = 5

func (b *bench) cores(ctx context.Context) error {
	instances, err := load(thinned([]string{"ta101", "vrf600_40_1", "vrf800_60_1"}, b.every)...)
	if err != nil {
		return err
	}
	workers := []int{1, 2}
	for more := 4; more <= runtime.GOMAXPROCS(0); more *= 2 {
		workers = append(workers, more)
	}
	var rows []string
	for _, instance := range instances {
		usual := search.Hybrid{}.DefaultStop(instance).Evaluations
		evaluations := max(1, int64(float64(usual)*b.scale))
		seconds, err := b.takeTurns(ctx, instance, solver.Stop{Evaluations: evaluations}, workers)
		if err != nil {
			return err
		}
		alone := harness.Median(seconds[0])
		row := fmt.Sprintf("%s | %s | %d | %.2f", instance.Name(), class(instance), evaluations, alone)
		for _, shared := range seconds[1:] {
			row += " | " + speedups(seconds[0], shared)
		}
		rows = append(rows, row)
	}
	var header strings.Builder
	for _, count := range workers[1:] {
		fmt.Fprintf(&header, " | speed of %d", count)
	}
	b.say("`%s`: the median of %d rounds, and their range. The results are the same.",
		b.algorithm.Describe(), coreRounds)
	b.table("instance | size | evaluations | seconds of 1 worker"+header.String(), rows)
	return nil
}

// takeTurns returns the seconds that each number of workers takes in each round. All must give the same result.
func (b *bench) takeTurns(
	ctx context.Context, instance *flowshop.Instance, stop solver.Stop, workers []int,
) ([][]float64, error) {
	algorithm, ok := b.algorithm.(solver.Parallel)
	if !ok {
		return nil, fmt.Errorf("%s runs on one core: choose hybrid or beam", b.algorithm.Describe().Name)
	}
	seconds := make([][]float64, len(workers))
	var first solver.Result
	for turn := range coreRounds * len(workers) {
		i := turn % len(workers)
		t, err := b.solveOne(ctx, algorithm.WithThreads(workers[i]), instance, stop)
		if err != nil {
			return nil, err
		}
		result := timeless(t.Result)
		if turn == 0 {
			first = result
		}
		if !reflect.DeepEqual(result, first) {
			return nil, fmt.Errorf("%s: the run of %d workers differs from the first", instance.Name(), workers[i])
		}
		seconds[i] = append(seconds[i], t.wall.Seconds())
	}
	return seconds, nil
}

func timeless(r solver.Result) solver.Result {
	r.Seconds = 0
	for i := range r.Trace {
		r.Trace[i].Seconds = 0
	}
	return r
}

// speedups returns the median and the range of the ratios, round by round.
func speedups(alone, shared []float64) string {
	ratios := make([]float64, len(alone))
	for round := range ratios {
		ratios[round] = alone[round] / shared[round]
	}
	return fmt.Sprintf("%.2f× (%.2f to %.2f)", harness.Median(ratios), slices.Min(ratios), slices.Max(ratios))
}

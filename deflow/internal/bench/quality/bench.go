package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/catalog"
	"github.com/deflow/deflow/deflow/solver"
)

// A bench holds the options that all suites share.
type bench struct {
	out, log         io.Writer
	algorithm        solver.Algorithm
	scale            float64
	every, parallel  int
	match            *regexp.Regexp
	seed, freshSeed  uint64
	perClass         int
	python, variants string
}

// A trial is a run to make, and then its result.
type trial struct {
	algorithm solver.Algorithm
	instance  *flowshop.Instance
	stop      solver.Stop
	seed      uint64

	solver.Result
	wall time.Duration // as the caller of Solve sees it
}

func (b *bench) scaled(budget time.Duration) time.Duration {
	return max(time.Duration(float64(budget)*b.scale), 1)
}

func thinned[T any](all []T, every int) []T {
	var kept []T
	for chunk := range slices.Chunk(all, every) {
		kept = append(kept, chunk[0])
	}
	return kept
}

func load(names ...string) ([]*flowshop.Instance, error) {
	instances := make([]*flowshop.Instance, len(names))
	for i, name := range names {
		var err error
		if instances[i], _, err = catalog.Load(name); err != nil {
			return nil, err
		}
	}
	return instances, nil
}

func (b *bench) solveOne(
	ctx context.Context, algorithm solver.Algorithm, instance *flowshop.Instance, stop solver.Stop,
) (trial, error) {
	trials, err := b.solveEach(ctx, algorithm, []*flowshop.Instance{instance}, stop)
	return trials[0], err
}

// solveEach makes one run on each instance.
func (b *bench) solveEach(
	ctx context.Context, algorithm solver.Algorithm, instances []*flowshop.Instance, stop solver.Stop,
) ([]trial, error) {
	trials := make([]trial, len(instances))
	for i, instance := range instances {
		trials[i] = trial{algorithm: algorithm, instance: instance, stop: stop, seed: b.seed}
	}
	return trials, b.solve(ctx, trials)
}

func (b *bench) solve(ctx context.Context, trials []trial) error {
	var (
		running sync.WaitGroup
		logging sync.Mutex
	)
	failures, cores := make([]error, len(trials)), make(chan struct{}, b.parallel)
	for i := 0; i < len(trials) && ctx.Err() == nil; i++ {
		cores <- struct{}{}
		running.Go(func() {
			defer func() { <-cores }()
			t, began := &trials[i], time.Now()
			t.Result, failures[i] = solver.Solve(ctx, t.algorithm, t.instance, t.stop, t.seed)
			t.wall = time.Since(began)
			logging.Lock()
			defer logging.Unlock()
			fmt.Fprintf(b.log, "%s %s: %d, bound %d, %.2f s\n",
				t.algorithm.Describe().Name, t.instance.Name(), t.Value, t.LowerBound, t.Seconds)
		})
	}
	running.Wait()
	return errors.Join(errors.Join(failures...), ctx.Err())
}

func (b *bench) say(format string, values ...any) { fmt.Fprintf(b.out, format+"\n\n", values...) }

// table prints a header and rows whose cells are separated by " | ".
func (b *bench) table(header string, rows []string) {
	fmt.Fprintf(b.out, "| %s |\n| --- |%s\n", header, strings.Repeat(" ---: |", strings.Count(header, "|")))
	for _, row := range rows {
		fmt.Fprintf(b.out, "| %s |\n", row)
	}
	fmt.Fprintln(b.out)
}

func percentAbove(value, reference int64) float64 {
	return 100 * float64(value-reference) / float64(reference)
}

func class(instance *flowshop.Instance) string {
	return fmt.Sprintf("%d×%d", instance.Jobs(), instance.Machines())
}

// listed returns the best known value of a benchmark.
func listed(instance *flowshop.Instance) (int64, error) {
	benchmark, _ := catalog.Identify(instance)
	if !benchmark.Listed {
		return 0, fmt.Errorf("%s has no listed value", instance.Name())
	}
	return benchmark.BestKnown, nil
}

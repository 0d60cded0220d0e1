// Package tradeoff finds the plans of a shop that no other beats on two objectives. docs/shops.md gives the method.
package tradeoff

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/shops"
	"github.com/deflow/deflow/deflow/solver"
)

const (
	// mostEnumerated is the most jobs of which every order is tried: 40,320 orders.
	mostEnumerated = 8
	// localWork is the number of operations that the local search times, in a second or two.
	localWork = 200_000_000
	// mostScans is the most plans whose every move it tries, which ends it sooner on a small shop.
	mostScans = 3000
	// kicks is the number of random moves from a plan, once no single move finds a new one.
	kicks = 3
	// blendScale is the value of a blend at a plan that is at the worse end of both objectives' ranges.
	blendScale = 1 << 30
)

// blends are the weights of the first objective in the runs between the two ends. The outer two improve an end on the
// objective that its own run ignored.
var blends = []float64{0.98, 0.7, 0.3, 0.02}

// Options say how each run is made.
type Options struct {
	Algorithm solver.Algorithm
	Stop      solver.Stop
	Seed      uint64
}

type search struct {
	Options
	instances [2]*flowshop.Instance
	timer     *flowshop.Timer
	archive   archive
	left      int // operations that the local search may still time
	err       error
}

// Find takes one shop under two objectives. If it is interrupted, it returns the plans so far.
func Find(ctx context.Context, first, second *shops.Shop, options Options) (Front, error) {
	if err := checkPair(first.Instance, second.Instance); err != nil {
		return Front{}, err
	}
	if options.Stop.Target != 0 {
		return Front{}, errors.New("a target is a value of one objective, and a trade-off has two: leave it out")
	}
	if options.Algorithm == nil {
		options.Algorithm = algorithms.Default()
	}
	ctx, stop := display.Interruptible(ctx)
	defer stop()
	s := &search{
		Options: options, instances: [2]*flowshop.Instance{first.Instance, second.Instance},
		timer: flowshop.NewTimer(first.Instance), left: localWork,
	}
	s.try(frame.Indexes(first.Jobs()))
	complete := first.Jobs() <= mostEnumerated && !first.HasParallel()
	if complete {
		s.tryAll(ctx, frame.Indexes(first.Jobs()), 0)
	} else {
		s.solveEach(ctx, s.instances[:])
		s.solveEach(ctx, s.blended())
		s.explore(ctx)
	}
	if s.err != nil {
		return Front{}, s.err
	}
	interrupted := ctx.Err() != nil
	return Front{[2]*shops.Shop{first, second}, s.archive, complete && !interrupted, interrupted}, nil
}

func checkPair(first, second *flowshop.Instance) error {
	if first.ObjectiveName() == second.ObjectiveName() {
		return fmt.Errorf("both objectives are %s: give two that differ", first.ObjectiveName())
	}
	listed := frame.Indexes(first.Jobs())
	ends := inTicksOf(first, second, flowshop.NewTimer(second).Ends(listed))
	if first.Rule() != second.Rule() || !slices.Equal(ends, flowshop.NewTimer(first).Ends(listed)) {
		return errors.New("a trade-off is between two objectives of one shop: give the shop any other option first")
	}
	return nil
}

// inTicksOf converts ends between the two instances. Their ticks differ if only one uses due dates with more decimals.
func inTicksOf(to, from *flowshop.Instance, ends []int64) []int64 {
	finer := to.Unit().Decimals - from.Unit().Decimals
	switch {
	case finer > 0:
		return frame.Map(ends, func(end int64) int64 { return end * int64(math.Pow10(finer)) })
	case finer < 0:
		return frame.Map(ends, func(end int64) int64 { return end / int64(math.Pow10(-finer)) })
	}
	return ends
}

// valuesOf takes ends in the ticks of the first instance.
func (s *search) valuesOf(jobs flowshop.Sequence, ends []int64) (values [2]int64, err error) {
	for i, instance := range s.instances {
		values[i], err = instance.ValueOf(jobs, inTicksOf(instance, s.instances[0], ends))
		if err != nil {
			break
		}
	}
	return values, err
}

func (s *search) add(sequence flowshop.Sequence, queues flowshop.Queues, ends []int64) {
	values, err := s.valuesOf(sequence, ends)
	if err != nil {
		s.err = err
		return
	}
	s.archive.add(values, sequence, queues)
}

func (s *search) try(sequence flowshop.Sequence) {
	s.left -= len(sequence) * s.instances[0].Machines()
	s.add(sequence, nil, s.timer.Ends(sequence))
}

func (s *search) tryAll(ctx context.Context, sequence flowshop.Sequence, fixed int) {
	if fixed == len(sequence) {
		s.try(sequence)
	}
	for i := fixed; i < len(sequence) && s.goesOn(ctx); i++ {
		sequence[fixed], sequence[i] = sequence[i], sequence[fixed]
		s.tryAll(ctx, sequence, fixed+1)
		sequence[fixed], sequence[i] = sequence[i], sequence[fixed]
	}
}

func (s *search) goesOn(ctx context.Context) bool { return s.err == nil && ctx.Err() == nil }

// solveEach makes a run on each instance, side by side, from the plan that is best for it so far.
func (s *search) solveEach(ctx context.Context, instances []*flowshop.Instance) {
	if !s.goesOn(ctx) {
		return
	}
	schedules, errs := make([]flowshop.Schedule, len(instances)), make([]error, len(instances))
	cores := make(chan struct{}, max(1, runtime.GOMAXPROCS(0)/solver.Threads(s.Algorithm)))
	var running sync.WaitGroup
	for i, instance := range instances {
		cores <- struct{}{}
		running.Go(func() {
			defer func() { <-cores }()
			result, err := solver.Solve(ctx, s.startedFor(instance), instance, s.Stop, s.Seed+uint64(i))
			if err == nil {
				schedules[i], err = result.Schedule(instance)
			}
			errs[i] = err
		})
	}
	running.Wait()
	s.err = cmp.Or(errs...)
	for _, schedule := range schedules {
		if s.err == nil {
			ends := frame.Map(frame.Indexes(schedule.Instance().Jobs()), schedule.End)
			s.add(schedule.Sequence(), schedule.Queues(), inTicksOf(s.instances[0], schedule.Instance(), ends))
		}
	}
}

func (s *search) startedFor(instance *flowshop.Instance) solver.Algorithm {
	if _, builds := s.Algorithm.(solver.Constructive); builds {
		return s.Algorithm
	}
	timer := flowshop.NewTimer(instance)
	values := frame.Map(s.archive, func(p *Plan) int64 { return timer.Value(p.Sequence) })
	return solver.StartFrom(s.Algorithm, s.archive[slices.Index(values, slices.Min(values))].Sequence)
}

// blended returns the shop under weighted sums of the two objectives, each scaled by its range in the archive.
func (s *search) blended() []*flowshop.Instance {
	if s.err != nil {
		return nil
	}
	top, bottom, jobs := s.archive[0].Values, s.archive[len(s.archive)-1].Values, s.archive[0].Sequence
	share := func(value, best, worst int64) float64 { return float64(value-best) / float64(max(worst-best, 1)) }
	return frame.Map(blends, func(weight float64) *flowshop.Instance {
		terms := s.instances[0].Terms()
		terms.Objective = flowshop.Own
		terms.Own = flowshop.OwnObjective{Name: "blend", Value: func(ends []int64) int64 {
			values, err := s.valuesOf(jobs, ends)
			if err != nil {
				panic(err) // an own objective has no other way to fail; the timer turns it back into an error
			}
			blend := weight*share(values[0], top[0], bottom[0]) + (1-weight)*share(values[1], bottom[1], top[1])
			return int64(math.Round(min(max(blendScale*blend, -flowshop.MaxTotalTime), flowshop.MaxTotalTime)))
		}}
		instance, err := s.instances[0].With(terms)
		s.err = cmp.Or(s.err, err)
		return instance
	})
}

// explore is Pareto local search (Paquete, Chiarandini and Stützle 2004): it tries every move of one job in every plan
// that is not beaten. When none is left it does the same to a plan that it has shaken up.
func (s *search) explore(ctx context.Context) {
	random, jobs := rand.New(rand.NewPCG(s.Seed, 0)), s.instances[0].Jobs()
	for scans := 0; scans < mostScans && s.left > 0 && s.goesOn(ctx); scans++ {
		var sequence flowshop.Sequence
		if open := frame.Keep(s.archive, func(p *Plan) bool { return !p.explored }); len(open) > 0 {
			plan := open[random.IntN(len(open))]
			plan.explored, sequence = true, plan.Sequence
		} else {
			sequence = s.archive[random.IntN(len(s.archive))].Sequence
			for range kicks {
				sequence = moved(nil, sequence, random.IntN(jobs), random.IntN(jobs))
			}
		}
		var neighbour flowshop.Sequence
		for _, from := range random.Perm(jobs) {
			for to := 0; to < jobs && s.left > 0 && s.goesOn(ctx); to++ {
				neighbour = moved(neighbour, sequence, from, to)
				s.try(neighbour)
			}
		}
	}
}

// moved writes into room a sequence with the job at one position moved to another.
func moved(room, sequence flowshop.Sequence, from, to int) flowshop.Sequence {
	room = append(append(room[:0], sequence[:from]...), sequence[from+1:]...)
	return slices.Insert(room, to, sequence[from])
}

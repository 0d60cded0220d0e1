package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
)

const (
	maxSamples = 128
	// traceRoom holds a typical run's improvements, so that its generations allocate nothing.
	traceRoom = 256
)

// A Tracker keeps one run's best sequence, counts its work and says when to stop.
// An algorithm evaluates its first sequences, which are generation 0, and then loops:
//
//	for t.Next() {
//		t.Evaluate(candidate)
//	}
//
// A value is that of the instance's objective: for a plain shop, the makespan.
//
// Only Instance, Seed, Stop, Elapsed and Interrupted may be called from other goroutines.
type Tracker struct {
	instance *flowshop.Instance
	stop     Stop
	start    flowshop.Sequence
	done     <-chan struct{}
	started  time.Time
	random   *rand.Rand
	proven   int64 // flowshop.NoBound until there is a proof
	timer    *flowshop.Timer
	err      error
	result   Result
	improved func(Improvement) // may be nil
	strides  []int             // generations between the samples of each series
}

func newTracker(ctx context.Context, instance *flowshop.Instance, stop Stop, seed uint64) *Tracker {
	t := &Tracker{
		instance: instance, stop: stop, done: ctx.Done(), started: time.Now(), proven: flowshop.NoBound,
		timer:  flowshop.NewTimer(instance),
		random: rand.New(rand.NewPCG(seed, 0x6465666c6f77)),
		result: Result{
			Sequence: make(flowshop.Sequence, 0, instance.Jobs()), Makespan: math.MaxInt64,
			Seed: seed, Trace: make([]Improvement, 0, traceRoom), Objective: instance.Objective(), Value: math.MaxInt64,
		},
	}
	// On a plain shop the algorithm decides whether to stop at the bound, as stored runs of DE did not.
	if !instance.Plain() {
		t.proven = instance.ValueBound()
	}
	return t
}

// Instance returns the instance to solve.
func (t *Tracker) Instance() *flowshop.Instance { return t.instance }

// Seed returns the run's seed.
func (t *Tracker) Seed() uint64 { return t.result.Seed }

// Rand returns a random source seeded by the run's seed.
func (t *Tracker) Rand() *rand.Rand { return t.random }

// Stop returns the run's criteria, for an algorithm that plans by its budget.
func (t *Tracker) Stop() Stop { return t.stop }

// Start returns a copy of the order that was given to [StartFrom], or nil. It counts as the best so far.
func (t *Tracker) Start() flowshop.Sequence { return slices.Clone(t.start) }

// Generation returns the number of the current generation.
func (t *Tracker) Generation() int { return t.result.Generations }

// Evaluations returns the evaluations counted so far.
func (t *Tracker) Evaluations() int64 { return t.result.Evaluations }

// Elapsed returns the time since the run began.
func (t *Tracker) Elapsed() time.Duration { return time.Since(t.started) }

// Best returns the best value so far, or math.MaxInt64 before the first.
func (t *Tracker) Best() int64 { return t.result.Value }

// Evaluate returns a sequence's value, counts it, and keeps a copy if it is the best so far.
// A sequence that does not hold each job once ends the run with an error.
func (t *Tracker) Evaluate(sequence flowshop.Sequence) int64 {
	if err := t.instance.Check(sequence); err != nil {
		t.Fail(err)
		return math.MaxInt64
	}
	value := t.timer.Value(sequence)
	t.Fail(t.timer.Err())
	t.Count(1)
	t.Offer(sequence, value)
	return value
}

// Fail ends the run with an error, such as that of a [flowshop.Timer]. A nil error does nothing.
func (t *Tracker) Fail(err error) { t.err = cmp.Or(t.err, err) }

// Count adds evaluations that the algorithm made by itself.
func (t *Tracker) Count(evaluations int64) { t.result.Evaluations += evaluations }

// Offer keeps a copy of a sequence that the algorithm evaluated by itself, if its value is the best so far.
func (t *Tracker) Offer(sequence flowshop.Sequence, value int64) {
	if value >= t.result.Value {
		return
	}
	makespan := value
	if t.result.Objective != flowshop.Makespan {
		if err := t.instance.Check(sequence); err != nil {
			t.Fail(err)
			return
		}
		makespan = slices.Max(t.timer.Ends(sequence))
	}
	t.keep(sequence, nil, makespan, value)
}

// OfferQueues is [Tracker.Offer] for any schedule of a shop with parallel machines. It returns the schedule's value.
func (t *Tracker) OfferQueues(queues flowshop.Queues) int64 {
	schedule, err := flowshop.NewScheduleOfQueues(t.instance, queues)
	var value int64
	if err == nil {
		value, err = schedule.Value()
	}
	if err != nil {
		t.Fail(err)
		return math.MaxInt64
	}
	if value < t.result.Value {
		t.keep(schedule.Sequence(), schedule.Queues(), schedule.Makespan(), value)
	}
	return value
}

func (t *Tracker) keep(sequence flowshop.Sequence, queues flowshop.Queues, makespan, value int64) {
	r := &t.result
	r.Sequence, r.Queues = append(r.Sequence[:0], sequence...), queues
	r.Makespan, r.Value, r.FoundAt = makespan, value, r.Generations
	r.Trace = append(r.Trace, Improvement{r.Generations, r.Evaluations, t.Elapsed().Seconds(), makespan, value})
	if t.improved != nil {
		t.improved(r.Trace[len(r.Trace)-1])
	}
}

// Prove states that no sequence of a plain shop has a makespan below bound. The run ends as [Optimal] once its best
// meets it. On any other shop it does nothing, since such a proof may rest on the plain recurrence.
func (t *Tracker) Prove(bound int64) {
	if t.instance.Plain() {
		t.ProveValue(bound)
	}
}

// ProveValue is [Tracker.Prove] for any shop: no schedule has a value below bound. With parallel machines that covers
// all [flowshop.Queues], which are more than the sequences stand for.
func (t *Tracker) ProveValue(bound int64) { t.proven = max(t.proven, bound) }

// Note records a quantity for the current generation. Long runs are thinned evenly.
func (t *Tracker) Note(name string, value float64) {
	r := &t.result
	i := slices.IndexFunc(r.Series, func(s Series) bool { return s.Name == name })
	if i < 0 {
		i = len(r.Series)
		r.Series, t.strides = append(r.Series, Series{name, make([]Sample, 0, maxSamples)}), append(t.strides, 1)
	}
	samples := r.Series[i].Samples
	if len(samples) > 0 && r.Generations-samples[len(samples)-1].Generation < t.strides[i] {
		return
	}
	if len(samples) == maxSamples {
		for kept := range maxSamples / 2 {
			samples[kept] = samples[2*kept]
		}
		samples = samples[:maxSamples/2]
		t.strides[i] *= 2
	}
	r.Series[i].Samples = append(samples, Sample{r.Generations, value})
}

// Next starts another generation, or returns false when a criterion is met.
func (t *Tracker) Next() bool {
	r := &t.result
	if r.Status == "" {
		r.Status = t.status(true)
	}
	if r.Status != "" || t.err != nil {
		return false
	}
	r.Generations++
	return true
}

// Stopped reports whether the run should end within the current generation. It is for algorithms whose
// generations are long, and checks all but the criteria that count generations.
func (t *Tracker) Stopped() bool {
	if t.result.Status == "" {
		t.result.Status = t.status(false)
	}
	return t.result.Status != "" || t.err != nil
}

// Interrupted reports whether the run is cancelled or out of time.
func (t *Tracker) Interrupted() bool { return t.interruption() != "" }

// status returns the criterion that is met, if any.
func (t *Tracker) status(betweenGenerations bool) Status {
	r, stop := &t.result, &t.stop
	switch {
	case r.Value <= t.proven:
		return Optimal
	case stop.Target > 0 && r.Value <= stop.Target:
		return TargetReached
	case stop.Evaluations > 0 && r.Evaluations >= stop.Evaluations:
		return EvaluationLimit
	}
	// A generation that was cut short must not pass for a whole one.
	if interruption := t.interruption(); interruption != "" || !betweenGenerations {
		return interruption
	}
	switch {
	case stop.Generations > 0 && r.Generations >= stop.Generations:
		return GenerationLimit
	case stop.Stagnation > 0 && r.Generations-r.FoundAt >= stop.Stagnation:
		return Stagnated
	}
	return ""
}

func (t *Tracker) interruption() Status {
	select {
	case <-t.done:
		return Cancelled
	default:
	}
	if t.stop.Time > 0 && t.Elapsed() >= t.stop.Time {
		return TimeLimit
	}
	return ""
}

func (t *Tracker) verify() error {
	if t.err != nil {
		return t.err
	}
	if len(t.result.Trace) == 0 {
		return errors.New("the algorithm returned without a sequence: call Evaluate at least once")
	}
	value, err := t.trueValue()
	switch name := t.instance.ObjectiveName(); {
	case err != nil:
		return err
	case value != t.result.Value:
		return fmt.Errorf("the algorithm offered %s %d for a sequence whose %[1]s is %[3]d",
			name, t.result.Value, value)
	case value < t.proven:
		return fmt.Errorf("the algorithm claimed a lower bound of %d but found %s %d", t.proven, name, value)
	}
	return nil
}

func (t *Tracker) trueValue() (int64, error) {
	if t.result.Queues != nil {
		return t.result.Value, nil // OfferQueues computed it
	}
	return t.instance.Value(t.result.Sequence)
}

func (t *Tracker) finish() Result {
	t.Stopped()
	r := t.result
	switch {
	case r.Value <= t.proven:
		r.Status = Optimal
	case r.Status == "":
		r.Status = Completed
	}
	r.LowerBound = max(t.proven, t.instance.ValueBound())
	r.Seconds = t.Elapsed().Seconds()
	r.Trace = slices.Clone(r.Trace)
	return r
}

// Package search holds the algorithms that work on sequences directly: [NEH], [Johnson], [IG], [Beam],
// [Hybrid] and [Exact]. Each is a [solver.Algorithm] whose zero value is ready to use.
//
// They seldom compute a whole makespan, so they count work in its terms: passing n jobs through the
// machines, in whatever partial sequences, is one evaluation.
package search

import (
	"math"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/simd"
	"github.com/deflow/deflow/deflow/solver"
)

// A shop is an instance laid out for the inner loops. It never changes, so goroutines share it.
type shop struct {
	jobs, machines int
	times          []int64 // a row per job
	loads          []int64 // by machine
	total          int64
	level          simd.Level
}

func newShop(instance *flowshop.Instance, level simd.Level) *shop {
	n, m := instance.Jobs(), instance.Machines()
	s := &shop{jobs: n, machines: m, times: make([]int64, 0, n*m), loads: make([]int64, m), level: level}
	for job := range n {
		for machine := range m {
			time := instance.Time(job, machine)
			s.times = append(s.times, time)
			s.loads[machine] += time
			s.total += time
		}
	}
	return s
}

func (s *shop) row(job int) []int64 { return s.times[job*s.machines:][:s.machines] }

// extendHead sets the times at which the machines fall free after one more job. The two rows may be one.
func extendHead(after, before, times []int64) {
	after, before = after[:len(times)], before[:len(times)]
	var done int64
	for k, time := range times {
		done = max(done, before[k]) + time
		after[k] = done
	}
}

func (s *shop) evaluate(sequence []int) solution {
	free := make([]int64, s.machines)
	for _, job := range sequence {
		extendHead(free, free, s.row(job))
	}
	return solution{sequence, free[s.machines-1]}
}

// A solution is a sequence and its makespan. Once handed on, its sequence is never written again.
type solution struct {
	sequence []int
	makespan int64
}

// none is what a search returns when it finds nothing: any solution beats it.
func none() solution { return solution{makespan: math.MaxInt64} }

// A run is what the algorithms share: the tracker, the best solution, and the work done.
type run struct {
	*shop
	tracker *solver.Tracker
	best    solution
	rows    int64
}

// start begins a run from the best of NEH's sequence, the user's starting order and any other orders.
func start(t *solver.Tracker, orders ...[]int) (*run, error) {
	level, err := simd.Chosen()
	if err != nil {
		return nil, err
	}
	r := &run{shop: newShop(t.Instance(), level), tracker: t, best: none()}
	t.Prove(t.Instance().LowerBound())
	sequence, rows, finished := r.neh(patiently(t))
	if !finished {
		t.Note(UnfinishedNEH, 1)
	}
	// NEH may pass an evaluation budget, and then counts as having used it up.
	r.count(min(rows, r.allowance()))
	for _, order := range append([][]int{sequence, t.Start()}, orders...) {
		if order != nil {
			r.offer(r.evaluate(order))
		}
	}
	return r, nil
}

func (r *run) offer(found solution) {
	if found.makespan < r.best.makespan {
		r.best = found
		r.tracker.Offer(found.sequence, found.makespan)
	}
}

func (r *run) count(rows int64) {
	r.rows += rows
	r.tracker.Count((r.rows+int64(r.jobs)-1)/int64(r.jobs) - r.tracker.Evaluations())
}

// allowance returns the rows that the evaluation budget has left.
func (r *run) allowance() int64 {
	budget := r.tracker.Stop().Evaluations
	if budget == 0 || budget > math.MaxInt64/int64(r.jobs) {
		return math.MaxInt64
	}
	return budget*int64(r.jobs) - r.rows
}

func (r *run) meter(allowance int64) *meter {
	return &meter{allowance: allowance, pollRows: 1 + pollOperations/int64(r.machines), interrupted: r.tracker.Interrupted}
}

// do runs one piece of work within the budget, and records what it finds.
func (r *run) do(work func(*meter) solution) {
	m := r.meter(r.allowance())
	found := work(m)
	r.count(m.rows)
	r.offer(found)
}

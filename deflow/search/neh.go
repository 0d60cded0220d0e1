package search

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/simd"
	"github.com/deflow/deflow/deflow/internal/simd/insertion"
	"github.com/deflow/deflow/deflow/solver"
)

// NEH is the heuristic of Nawaz, Enscore and Ham (1983): take the jobs by falling total time, and insert each
// where the makespan is least. It uses Taillard's acceleration (1990), and among equal places takes the one
// that adds the least idle time, as estimated by Fernandez-Viagas and Framinan (2014).
//
// It uses no random numbers. Only a time limit or a cancellation cuts it short, and then the jobs that
// are left go to the end.
type NEH struct{}

// Describe implements [solver.Algorithm].
func (NEH) Describe() solver.Description { return solver.Description{Name: "neh", Revision: 1} }

// Search implements [solver.Algorithm].
func (NEH) Search(t *solver.Tracker) error {
	_, err := start(t)
	return err
}

// NEHSequence returns the sequence that [NEH] builds. Once interrupted, which may be nil, returns true,
// the jobs that are left go to the end.
func NEHSequence(instance *flowshop.Instance, interrupted func() bool) flowshop.Sequence {
	if instance == nil || instance.Jobs() == 0 {
		return nil
	}
	if interrupted == nil {
		interrupted = func() bool { return false }
	}
	level, _ := simd.Chosen() // a bad DEFLOW_SIMD gives the portable code, and the same sequence
	sequence, _ := newShop(instance, level).neh(interrupted)
	return sequence
}

// nehGrace is how far NEH may run past a time limit, so that a short one seldom gives less than NEH would.
const nehGrace = 35 * time.Millisecond

func patiently(t *solver.Tracker) func() bool {
	return func() bool {
		if !t.Interrupted() {
			return false
		}
		late := t.Elapsed() - t.Stop().Time
		return late < 0 || late > nehGrace
	}
}

func (s *shop) neh(interrupted func() bool) (sequence []int, rows int64) {
	order, totals := make([]int, s.jobs), make([]int64, s.jobs)
	for job := range order {
		order[job] = job
		for _, time := range s.row(job) {
			totals[job] += time
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })

	scanner, ties := insertion.NewScanner(s.times, s.machines, s.level), newTieBreaker(s)
	sequence = make([]int, 0, s.jobs)
	for placed, job := range order {
		if interrupted() {
			return append(sequence, order[placed:]...), rows
		}
		position := ties.leastIdle(sequence, job, scanner.Best(sequence, job).Positions)
		sequence = slices.Insert(sequence, position, job)
		ties.changedAt(position)
		rows += int64(scanRows(sequence))
	}
	return sequence, rows
}

// scanRows is the work of trying one job everywhere: heads, tails, and the job between them.
func scanRows(sequence []int) int { return 3 * len(sequence) }

// A tieBreaker chooses among places of equal makespan.
type tieBreaker struct {
	*shop
	heads []int64 // row i: when the machines fall free after i jobs, as far as is known
	free  []int64
}

func newTieBreaker(s *shop) *tieBreaker {
	return &tieBreaker{shop: s, heads: make([]int64, s.machines), free: make([]int64, s.machines)}
}

// changedAt forgets what depends on the jobs from this position on.
func (b *tieBreaker) changedAt(position int) {
	b.heads = b.heads[:min(len(b.heads), (position+1)*b.machines)]
}

func (b *tieBreaker) head(sequence []int, position int) []int64 {
	m := b.machines
	for known := len(b.heads) / m; known <= position; known++ {
		b.heads = append(b.heads, b.heads[(known-1)*m:]...)
		pass(b.heads[known*m:], b.row(sequence[known-1]))
	}
	return b.heads[position*m:][:m]
}

// leastIdle returns the first position at which the job least delays its successor, over all machines.
func (b *tieBreaker) leastIdle(sequence []int, job int, positions []int) int {
	best, least := positions[0], math.Inf(1)
	if len(positions) == 1 {
		return best
	}
	for _, position := range positions {
		copy(b.free, b.head(sequence, position))
		pass(b.free, b.row(job))
		if position < len(sequence) {
			pass(b.free, b.row(sequence[position]))
		}
		var delay float64 // the sum could overflow an integer
		for k, before := range b.head(sequence, min(position+1, len(sequence))) {
			delay += float64(b.free[k] - before)
		}
		if delay < least {
			best, least = position, delay
		}
	}
	return best
}

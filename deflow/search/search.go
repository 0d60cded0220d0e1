// Package search holds the algorithms that work on sequences directly: [NEH], [Johnson], [IG], [Beam],
// [Hybrid] and [Exact]. Each is a [solver.Algorithm] whose zero value is ready to use.
package search

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/solver"
)

// NEH is the insertion heuristic of Nawaz, Enscore and Ham (1983).
type NEH struct{}

// Describe implements [solver.Algorithm].
func (NEH) Describe() solver.Description { return solver.Description{Name: "neh", Revision: 1} }

// Search implements [solver.Algorithm].
func (NEH) Search(t *solver.Tracker) error {
	t.Evaluate(NEHSequence(t.Instance(), t.Interrupted))
	return nil
}

// NEHSequence returns the sequence that [NEH] builds. Once interrupted, which may be nil, returns true,
// the jobs that are left go to the end.
func NEHSequence(instance *flowshop.Instance, interrupted func() bool) flowshop.Sequence {
	order, totals := make([]int, instance.Jobs()), make([]int64, instance.Jobs())
	for job := range order {
		order[job] = job
		for machine := range instance.Machines() {
			totals[job] += instance.Time(job, machine)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return int(totals[b] - totals[a]) })
	var sequence flowshop.Sequence
	for i, job := range order {
		if interrupted != nil && interrupted() {
			return append(sequence, order[i:]...)
		}
		sequence, _ = insert(instance, sequence, job)
	}
	return sequence
}

func insert(in *flowshop.Instance, sequence []int, job int) ([]int, int64) {
	m := in.Machines()
	tails, heads := make([]int64, (len(sequence)+1)*m), make([]int64, m)
	for i, other := range slices.Backward(sequence) {
		var t int64
		for k := m - 1; k >= 0; k-- {
			t = max(t, tails[(i+1)*m+k]) + in.Time(other, k)
			tails[i*m+k] = t
		}
	}
	at, best := 0, int64(math.MaxInt64)
	for i := range len(sequence) + 1 {
		var t, u, makespan int64
		for k := range m {
			t = max(t, heads[k]) + in.Time(job, k)
			makespan = max(makespan, t+tails[i*m+k])
			if i < len(sequence) {
				u = max(u, heads[k]) + in.Time(sequence[i], k)
				heads[k] = u
			}
		}
		if makespan < best {
			at, best = i, makespan
		}
	}
	return slices.Insert(sequence, at, job), best
}

// IG is iterated greedy (Ruiz and Stützle 2007).
type IG struct {
	Destroy     int     // jobs taken out in each generation; zero means 2
	Temperature float64 // scales the chance of accepting a worse sequence; zero means 0.7
}

// Describe implements [solver.Algorithm].
func (g IG) Describe() solver.Description {
	g = g.filled()
	return solver.Description{Name: "ig", Revision: 1, Params: []solver.Param{
		{Name: "destroy", Value: strconv.Itoa(g.Destroy)},
		{Name: "temperature", Value: strconv.FormatFloat(g.Temperature, 'g', -1, 64)},
	}}
}

func (g IG) filled() IG {
	if g.Destroy == 0 {
		g.Destroy = 2
	}
	if g.Temperature == 0 {
		g.Temperature = 0.7
	}
	return g
}

// Search implements [solver.Algorithm].
func (g IG) Search(t *solver.Tracker) error {
	in := t.Instance()
	t.Prove(in.LowerBound())
	current := NEHSequence(in, t.Interrupted)
	makespan := t.Evaluate(current)
	for t.Next() {
		trial := slices.Clone(current)
		var out []int
		for range min(g.filled().Destroy+2, len(trial)) {
			i := t.Rand().IntN(len(trial))
			out, trial = append(out, trial[i]), slices.Delete(trial, i, i+1)
		}
		for _, job := range out {
			trial, _ = insert(in, trial, job)
		}
		if value := t.Evaluate(trial); value <= makespan {
			current, makespan = trial, value
		}
	}
	return nil
}

// Hybrid is the default algorithm.
type Hybrid struct {
	Np      int // the size of the population; zero means 8
	Workers int // goroutines that share one run; zero means one. No result depends on it.
}

// Describe implements [solver.Algorithm].
func (h Hybrid) Describe() solver.Description {
	if h.Np == 0 {
		h.Np = 8
	}
	return solver.Description{Name: "hybrid", Revision: 1, Params: []solver.Param{{Name: "np", Value: strconv.Itoa(h.Np)}}}
}

// DefaultStop is the budget of a run that is given none.
func (Hybrid) DefaultStop(*flowshop.Instance) solver.Stop {
	return solver.Stop{Generations: 2000, Time: 5 * time.Second}
}

// Search implements [solver.Algorithm].
func (Hybrid) Search(t *solver.Tracker) error { return IG{}.Search(t) }

// Beam is to be bidirectional iterative beam search; for now it searches as [IG] does.
type Beam struct{}

// Describe implements [solver.Algorithm].
func (Beam) Describe() solver.Description { return solver.Description{Name: "beam", Revision: 1} }

// Search implements [solver.Algorithm].
func (Beam) Search(t *solver.Tracker) error { return IG{}.Search(t) }

// Exact is to be branch and bound; for now it searches as [IG] does, and proves the instance's bound alone.
type Exact struct{}

// Describe implements [solver.Algorithm].
func (Exact) Describe() solver.Description { return solver.Description{Name: "exact", Revision: 1} }

// Search implements [solver.Algorithm].
func (Exact) Search(t *solver.Tracker) error { return IG{}.Search(t) }

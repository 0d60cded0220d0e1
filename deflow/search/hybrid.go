package search

import (
	"cmp"
	"fmt"
	"strconv"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/param"
	"github.com/deflow/deflow/deflow/internal/simd"
	"github.com/deflow/deflow/deflow/solver"
)

const (
	defaultNp = 8
	maxNp     = 1024
	// The rows that branch and bound gets for every 100 of the population's. Its rows take several times as long.
	hybridProofPercent = 1
	exactProofPercent  = 150
	// triesPerSequence limits the default budget on a tiny shop with parallel machines, where no proof ends the run.
	triesPerSequence = 2000
)

// Hybrid is the algorithm for someone who wants the best schedule: a discrete Differential Evolution with
// insertion local search, after Pan, Tasgetiren and Liang (2008), seeded by [NEH] and beam search.
// Where the jobs are listed in a better order than NEH's, it starts from that. Where n²m passes 2²⁶, quicker drafts
// come before NEH or take its place.
//
// It departs from them in how a trial is made. The trial takes its first and last jobs from its target and
// another member, a pass of [Beam] with a randomly varied guide orders the jobs between, and some steps of [IG]
// follow. A slightly worse trial may replace its target, and the best sequence often replaces the worst member.
//
// Part of each generation goes to ever wider passes of [Beam], the more so the more jobs there are, and a little to
// the branch and bound of [Exact]. The run ends as soon as its best meets the proven bound.
// Two machines are solved by [Johnson].
//
// That describes the plain makespan shop. Under other objectives and rules the population is the same, and the trials
// and the work beside them suit the problem; docs/algorithms.md lists them. Up to nine jobs it also tries every
// sequence, which is a proof unless there are parallel machines.
type Hybrid struct {
	Np int // the size of the population, from 2 to 1024; zero means 8
	// Workers is the number of goroutines that share one run; zero means one.
	// It is no part of the setting: without a time limit, the result does not depend on it.
	Workers int
}

// Describe implements [solver.Algorithm].
func (h Hybrid) Describe() solver.Description {
	np := solver.Param{Name: "np", Value: strconv.Itoa(cmp.Or(h.Np, defaultNp))}
	return solver.Description{Name: "hybrid", Revision: 4, Params: []solver.Param{np}}
}

func (h *Hybrid) fields() param.Fields {
	return param.Fields{param.Int("np", &h.Np), param.Int("workers", &h.Workers)}
}

// ParamNames implements [solver.Configurable].
func (h Hybrid) ParamNames() []string { return h.fields().Names() }

// WithParam implements [solver.Configurable].
func (h Hybrid) WithParam(name, value string) (solver.Algorithm, error) {
	err := h.fields().Set(name, value)
	return h, err
}

// Threads implements [solver.Parallel].
func (h Hybrid) Threads() int { return max(h.Workers, 1) }

// WithThreads implements [solver.Parallel].
func (h Hybrid) WithThreads(threads int) solver.Algorithm {
	h.Workers = threads
	return h
}

// Supports implements [solver.Supporter].
func (Hybrid) Supports(*flowshop.Instance) bool { return true }

// Check refuses parameters that are out of range.
func (h Hybrid) Check(*flowshop.Instance) error {
	if h.Np < 0 || h.Np == 1 || h.Np > maxNp {
		return fmt.Errorf("np is %d: give hybrid 2 to %d members, or 0 for the default", h.Np, maxNp)
	}
	return checkWorkers(h.Workers)
}

// DefaultStop is a number of evaluations that takes a few seconds with AVX2, or 10 s if that comes first.
func (Hybrid) DefaultStop(instance *flowshop.Instance) solver.Stop {
	n, m := int64(instance.Jobs()), int64(instance.Machines())
	evaluations := 1e10 / ((n + 60) * (m + 10))
	if !instance.Plain() {
		evaluations = int64(float64(evaluations) / newShop(instance, simd.Off).effort)
	}
	switch {
	case enumerable(instance):
		evaluations = max(evaluations, 2*factorial(n))
	case instance.HasParallel() && n <= maxEnumeratedJobs:
		evaluations = min(evaluations, triesPerSequence*factorial(n))
	}
	evaluations = max(evaluations, 10*n)
	if large(instance) {
		evaluations += draftEvaluations * n
	}
	return solver.Stop{Evaluations: evaluations, Time: 10 * time.Second}
}

// Search implements [solver.Algorithm].
func (h Hybrid) Search(t *solver.Tracker) error {
	return evolve(t, cmp.Or(h.Np, defaultNp), h.Threads(), hybridProofPercent, listedOrder(t.Instance().Jobs()))
}

package search

import (
	"math/rand/v2"
	"slices"

	"github.com/deflow/deflow/deflow/solver"
)

const (
	// A trial's beam is up to widthStep wider in each generation, so that early answers come early.
	widthStep = 6
	maxWidth  = 512
	// Every so many generations the best sequence replaces the worst member.
	cullEvery = 3
	// memberTemperature is that of the rule by which a slightly worse trial may replace its target.
	memberTemperature = 0.5
)

// An evolution is a run of the discrete DE, with branch and bound beside it.
type evolution struct {
	*run
	members      []solution
	workers      []worker
	widest       int
	prover       *prover
	proofPercent int64
	lastRows     int64 // the population's work in the last generation
}

func evolve(t *solver.Tracker, np, workers int, proofPercent int64) error {
	if t.Instance().Machines() <= 2 {
		return Johnson{}.Search(t)
	}
	r, err := start(t)
	if err != nil || t.Stopped() {
		return err
	}
	e := &evolution{run: r, workers: make([]worker, min(workers, np+1)), proofPercent: proofPercent}
	beams := newBeamShop(r.shop)
	for i := range e.workers {
		e.workers[i] = worker{newBuilder(beams), newInserter(r.shop)}
	}
	// Dividing by the most workers there can be keeps the width, and so the result, apart from their number.
	e.widest = min(maxWidth, e.workers[0].widest(beamBytes/(np+1)))
	for _, width := range []int{1, 2, 8} {
		if r.beamPass(e.workers[0].builder, min(width, e.widest)); t.Stopped() {
			return nil
		}
	}
	e.members, e.prover = slices.Repeat([]solution{r.best}, np), newProver(r.shop, t.Instance().LowerBound())
	for e.generation(); t.Next(); {
		e.generation()
	}
	return nil
}

// generation gives the prover its turn and each member a trial. They share what is left of the budget.
func (e *evolution) generation() {
	number, best, left, before := e.tracker.Generation(), e.best.makespan, e.allowance(), e.rows
	var tasks []task
	if rows := min(e.lastRows*e.proofPercent/100+8*int64(e.jobs), left/(100+e.proofPercent)*e.proofPercent); rows > 0 {
		left -= rows
		tasks = append(tasks, task{
			allowance: rows,
			work:      func(_ *worker, m *meter) solution { return e.prover.climb(best, m) },
			commit: func(solution) {
				e.tracker.Prove(e.prover.bound)
				before = e.rows
			},
		})
	}
	np, seeds := len(e.members), e.tracker.Rand()
	for i, target := range e.members {
		t := trial{
			target: target, donor: e.members[(i+1+seeds.IntN(np-1))%np], best: best, afresh: number == 0,
			widest: min(e.widest, widthStep*(min(number, maxWidth)+1)), random: rand.New(rand.NewPCG(seeds.Uint64(), seeds.Uint64())),
		}
		share := left / int64(np-i)
		left -= share
		tasks = append(tasks, task{allowance: share, work: t.make, commit: func(found solution) {
			// Generation 0 spreads the population out, so its trials stay however they compare.
			if found.sequence != nil && (t.afresh && i > 0 || e.accepts(found, target, memberTemperature, t.random)) {
				e.members[i] = found
			}
		}})
	}
	e.perform(tasks, e.workers)
	e.lastRows = e.rows - before
	if (number+1)%cullEvery == 0 {
		e.replaceWorst()
	}
}

func (e *evolution) replaceWorst() {
	worst := 0
	for i, member := range e.members {
		if member.makespan >= e.members[worst].makespan {
			worst = i
		}
	}
	e.members[worst] = e.best
}

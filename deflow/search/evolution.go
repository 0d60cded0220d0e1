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

// An evolution is a run of the discrete DE, with beam search and branch and bound beside it.
type evolution struct {
	*run
	members      []solution
	workers      []worker
	widest       int
	scout        *builder // makes ever wider passes over all the jobs, a few layers in each generation
	scoutWidth   int
	prover       *prover
	proofPercent int64
	lastRows     int64 // the population's work in the last generation
}

func evolve(t *solver.Tracker, np, workers int, proofPercent int64, orders ...[]int) error {
	if t.Instance().Machines() <= 2 {
		return Johnson{}.Search(t)
	}
	r, err := start(t, orders...)
	if err != nil || t.Stopped() {
		return err
	}
	e := &evolution{run: r, workers: make([]worker, min(workers, np+2)), proofPercent: proofPercent}
	beams := newBeamShop(r.shop)
	for i := range e.workers {
		e.workers[i] = worker{newBuilder(beams), newInserter(r.shop)}
	}
	e.scout = newBuilder(beams)
	// Dividing by the most workers there can be keeps the width, and so the result, apart from their number.
	e.widest = min(maxWidth, e.scout.widest(beamBytes/(np+2)))
	for _, width := range []int{1, 2, 8} {
		e.scoutWidth = min(width, e.widest)
		if r.beamPass(e.scout, e.scoutWidth); t.Stopped() {
			return nil
		}
	}
	e.members, e.prover = slices.Repeat([]solution{r.best}, np), newProver(r.shop, t.Instance().LowerBound())
	for e.generation(); t.Next(); {
		e.generation()
	}
	return nil
}

// generation gives the scout and the prover their turns, and each member a trial. They share what is left of the budget.
func (e *evolution) generation() {
	number, best, left := e.tracker.Generation(), e.best.makespan, e.allowance()
	// One wide pass beats many narrow ones on hundreds of jobs, and not on dozens.
	scoutPercent := min(int64(e.jobs)*int64(e.jobs)/625, 400)
	onePercent := left / (100 + scoutPercent + e.proofPercent)
	scouting := e.scouting(e.lastRows*scoutPercent/100, onePercent*scoutPercent)
	proofRows, before := min(e.lastRows*e.proofPercent/100+8*int64(e.jobs), onePercent*e.proofPercent), e.rows
	left -= scouting.allowance + proofRows
	tasks := []task{scouting, {
		allowance: proofRows,
		work:      func(_ *worker, m *meter) solution { return e.prover.climb(best, m) },
		commit: func(solution) {
			e.tracker.Prove(e.prover.bound)
			before = e.rows
		},
	}}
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

// scouting goes on with the scout's pass for about so many rows, or begins one three times as wide.
func (e *evolution) scouting(rows, allowance int64) task {
	var next *plan
	if e.scout.plan == nil && rows > 0 {
		widest := e.scout.widest(beamBytes)
		next = wholePlan(e.best, min(3*e.scoutWidth, widest))
		if e.scoutWidth == widest {
			next.guide = fitted.varied(guideSpread, e.tracker.Rand())
		}
		e.scoutWidth = next.width
	}
	return task{
		allowance: allowance,
		work: func(_ *worker, m *meter) solution {
			if next != nil {
				e.scout.begin(next, m)
			}
			return e.scout.resume(rows, m)
		},
		commit: func(solution) { e.proveBy(e.scout) },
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

package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/deflow/deflow/deflow/solver"
)

var T = map[string]float64{"wg": 4, "wmax": 256, "l0": .2, "l1": 1, "jit": .5, "oj": .008, "cross": .3, "fromdonor": .0, "slack": 0, "ig": 0, "ls": 1, "temp": 0, "cull": 10, "tb": 1, "off": 0, "igp": 0}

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
	e := &evolution{run: r, members: make([]solution, np), workers: make([]worker, min(workers, np+1)), proofPercent: proofPercent}
	beams := newBeamShop(r.shop)
	for i := range e.workers {
		e.workers[i] = worker{newBuilder(beams), newInserter(r.shop)}
	}
	e.widest = min(int(T["wmax"]), e.workers[0].widest(beamBytes/np))
	e.prover = newProver(r.shop, t.Instance().LowerBound())
	for _, width := range []int{1, 2, 8} {
		if r.beamPass(e.workers[0].builder, min(width, e.widest)); t.Stopped() {
			return nil
		}
	}
	for i := range e.members {
		e.members[i] = r.best
	}
	for e.generation(); t.Next(); {
		e.generation()
	}
	return nil
}

func (e *evolution) generation() {
	parents, best, number := slices.Clone(e.members), e.best, e.tracker.Generation()
	left, before := e.allowance(), e.rows
	proofRows := min(e.lastRows*e.proofPercent/100, left/(100+e.proofPercent)*e.proofPercent)
	left -= proofRows
	tasks := make([]task, 0, len(parents)+1)
	if proofRows > 0 {
		tasks = append(tasks, task{
			allowance: proofRows,
			work:      func(_ *worker, m *meter) solution { return e.prover.climb(best.makespan, m) },
			commit: func(solution) {
				e.tracker.Prove(e.prover.bound)
				before = e.rows
			},
		})
	}
	for i := range parents {
		random := rand.New(rand.NewPCG(e.tracker.Rand().Uint64(), e.tracker.Rand().Uint64()))
		share := left / int64(len(parents)-i)
		left -= share
		tasks = append(tasks, task{
			allowance: share,
			work: func(w *worker, m *meter) solution {
				return e.trial(w, parents, i, best, number, random, m)
			},
			commit: func(trial solution) {
				if trial.sequence != nil && (number == 0 && i > 0 || e.accepts(trial, parents[i], T["temp"]+1e-9, random)) {
					e.members[i] = trial
				}
			},
		})
	}
	e.perform(tasks, e.workers)
	e.lastRows = e.rows - before
	if c := int(T["cull"]); c > 0 && number%c == c-1 {
		worst := 0
		for i, x := range e.members {
			if x.makespan >= e.members[worst].makespan {
				worst = i
			}
		}
		e.members[worst] = e.best
	}
}

func (e *evolution) trial(w *worker, parents []solution, i int, best solution, number int, random *rand.Rand, m *meter) solution {
	target, n := parents[i], e.jobs
	donor := parents[(i+1+random.IntN(len(parents)-1))%len(parents)]
	length := min(n, max(2, int(float64(n)*(T["l0"]+(T["l1"]-T["l0"])*random.Float64()))))
	if number == 0 {
		length = n
	}
	from := random.IntN(n - length + 1)
	width := 1 + random.IntN(min(e.widest, int(T["wg"]*float64(number+2))))
	p := plan{sequence: target.sequence, from: from, to: from + length, width: width, guide: fitted.varied(float32(T["jit"]), random)}
	p.target = target.makespan
	if T["tb"] == 1 {
		p.target = best.makespan
	}
	p.target += int64(float64(p.target) * (T["off"] + T["oj"]*float64(signed(random))))
	p.below = target.makespan + 1 + int64(T["slack"]*float64(target.makespan))
	if number == 0 {
		p.below = math.MaxInt64 / 2
	}
	if u := random.Float64(); u < T["cross"] {
		front, back := target, donor
		if random.IntN(2) == 0 {
			front, back = back, front
		}
		p.sequence, p.to = crossover(front.sequence, back.sequence, p.from, p.to)
	} else if u < T["cross"]+T["fromdonor"] {
		p.sequence = best.sequence
	}
	before := m.rows
	trial, _ := w.build(&p, m)
	cost := m.rows - before
	if trial.sequence != nil && T["ls"] == 1 {
		trial = w.descend(trial, random, m)
	}
	current := trial
	if trial.sequence == nil || T["igp"] == 1 && trial.makespan > target.makespan {
		current = target
	}
	for until := m.rows + int64(T["ig"]*float64(cost)); m.rows < until && !m.halted; {
		next := w.rebuild(current, 2, random, m)
		if e.accepts(next, current, .7, random) {
			current = next
		}
		if next.makespan <= trial.makespan {
			trial = next
		}
	}
	return trial
}

// crossover returns a sequence that begins with front[:from] and ends with those jobs of back[to:] that are
// still free, and the position at which they start. The other jobs lie between.
func crossover(front, back []int, from, to int) (sequence []int, end int) {
	taken := make([]bool, len(front))
	sequence = append(make([]int, 0, len(front)), front[:from]...)
	for _, job := range sequence {
		taken[job] = true
	}
	for position, job := range back {
		if !taken[job] {
			sequence = append(sequence, job)
		}
		if position < to {
			end = len(sequence)
		}
	}
	return sequence, end
}

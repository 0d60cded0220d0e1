package search

import (
	"math/rand/v2"
)

const (
	crossoverRate = 0.5
	guideSpread   = 0.5   // how far each trial's guide differs from the fitted one
	targetSpread  = 0.008 // and its target from the best makespan
	// A trial's beam may end one part in so many above its target, which local search often makes up.
	tolerance = 500
	// Iterated greedy gets greedyShare·m/n rows for each of the beam's: it is the better of the two when n is near m.
	greedyShare = 8
)

// A trial is one member's challenger in the making.
type trial struct {
	target, donor solution
	best          int64
	afresh        bool // whether to order all the jobs anew
	widest        int
	random        *rand.Rand
}

// make takes the two ends from the parents, fills the middle by beam search, and improves the whole by insertion.
func (t trial) make(w *worker, m *meter) solution {
	s, before := w.shop, m.rows
	found := w.build(t.plan(s), m)
	greedyRows := (m.rows - before) * greedyShare * int64(min(s.machines, s.jobs)) / int64(s.jobs)
	current := t.target
	if found.sequence != nil {
		if found = w.descend(found, t.random, m); t.afresh || found.makespan <= current.makespan {
			current = found
		}
	}
	greedy := IG{}.withDefaults()
	for until := m.rows + greedyRows; m.rows < until && !m.halted; {
		next := w.rebuild(current, greedy.Destroy, t.random, m)
		if s.accepts(next, current, greedy.Temperature, t.random) {
			current = next
		}
		if next.makespan <= found.makespan {
			found = next
		}
	}
	return found
}

func (t trial) plan(s *shop) *plan {
	// Long sequences come closer to their bounds, and bear less variation.
	spread := min(1, max(0.3, 150/float32(s.jobs)))
	p := &plan{
		sequence: t.target.sequence, to: s.jobs, below: s.total + 1,
		width:  1 + t.random.IntN(t.widest),
		guide:  fitted.varied(spread*guideSpread, t.random),
		target: t.best + int64(float32(t.best)*spread*targetSpread*signed(t.random)),
	}
	if t.afresh {
		return p
	}
	length := s.jobs - t.random.IntN(s.jobs-s.jobs/5)
	p.from = t.random.IntN(s.jobs - length + 1)
	p.to, p.below = p.from+length, t.target.makespan+t.target.makespan/tolerance+1
	if t.random.Float64() < crossoverRate {
		front, back := t.target.sequence, t.donor.sequence
		if t.random.IntN(2) == 0 {
			front, back = back, front
		}
		p.sequence, p.to = crossover(front, back, p.from, p.to)
	}
	return p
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

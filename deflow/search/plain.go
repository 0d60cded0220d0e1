package search

import "sync"

// These were chosen on random shops of 50 and 100 jobs.
const (
	openingWidth = 8 // of the widest pass before the first generation
	// The limit on a trial's width rises by leastWidthStep in each generation, and by one more for each job below
	// narrowJobs, but by at most maxWidthStep.
	maxWidthStep, narrowJobs = 50, 100
	// targetSpread is how far the target of a trial's guide may lie from the best makespan, as a share of it.
	targetSpread = 0.002
	// A trial's beam may end 1/tolerance above its member's makespan, which local search often makes up.
	tolerance = 400
	// Half the trials keep at most n/shortEnds jobs at each end. The others order at least leastStretch·n jobs.
	shortEnds, leastStretch = 12, 0.25
	// Iterated greedy gets greedyShare·m/n rows for each of the beam's: it is the better of the two when n is near m.
	greedyShare = 4
)

// On more than longJobs jobs, a best makespan within nearTimes mean times of the bound gains mostly at the sequence's
// two ends. The scout's work is then divided by scoutDivisor, and a trial doubles its guide's weight of the bound up to
// mostBoundDoublings times, at the first two knots.
const (
	longJobs, nearTimes              = 200, 6
	scoutDivisor, mostBoundDoublings = 8, 4
)

// decidedByEnds reports whether the first and last jobs are what keeps the best makespan above the bound.
func (s *beamShop) decidedByEnds(best int64) bool {
	return s.jobs > longJobs && float32(best-s.instance.LowerBound()) < nearTimes*s.meanTime
}

// adaptToPlain chooses the parts for the plain makespan shop: beams that grow at both ends, and branch and bound.
func (s *shop) adaptToPlain() {
	s.greedy, s.effort = IG{}.withDefaults(), 1
	s.useScanners()
	beams := sync.OnceValue(func() *beamShop { return newBeamShop(s) })
	var widest int
	s.open = func(e *evolution) []sideline {
		b := newBuilder(beams())
		widest = min(plainBeam.maxTrialWidth, b.widest(e.trialBytes()))
		for _, width := range []int{1, 2, openingWidth} {
			if e.beamPass(b, min(width, widest)); e.tracker.Stopped() {
				return nil
			}
		}
		return []sideline{e.scouting(b, min(openingWidth, widest)), e.proving()}
	}
	s.newChallenger = func(in *inserter) challenger {
		b := newBuilder(beams())
		return func(t trial, m *meter) solution { return in.beamTrial(t, b, t.plan(b.beamShop, widest), m) }
	}
}

// beamTrial takes the two ends from the parents, fills the middle by beam search, and improves the whole by insertion.
func (in *inserter) beamTrial(t trial, b *builder, p *plan, m *meter) solution {
	before := m.rows
	found := b.build(p, m)
	return in.refine(t, found, (m.rows-before)*greedyShare*int64(min(in.machines, in.jobs))/int64(in.jobs), m)
}

// plan returns the trial's pass. Until few jobs are left, that keeps only the partial sequences that may still beat the
// run's best. The first and last few jobs often fix a bottleneck's idle time, and with it the makespan, so ends that
// cannot win are dropped at once.
func (t trial) plan(s *beamShop, widest int) *plan {
	n, random := s.jobs, t.random
	p := &plan{
		sequence: t.target.sequence, to: n, below: t.best, lastBelow: s.total + 1,
		width:  t.drawWidth(min(leastWidthStep+max(narrowJobs-n, 0), maxWidthStep), widest),
		guide:  s.fitted.varied(plainBeam.trialSpread, random),
		target: t.best + int64(float32(t.best)*targetSpread*signed(random)),
	}
	if s.decidedByEnds(t.best) {
		factor := float32(int(1) << random.IntN(mostBoundDoublings+1))
		p.guide[boundWeight][0] *= factor
		p.guide[boundWeight][1] *= factor
	}
	if t.afresh {
		return p
	}
	if random.IntN(2) == 0 {
		p.from, p.to = random.IntN(1+n/shortEnds), n-random.IntN(1+n/shortEnds)
	} else {
		length := n - random.IntN(n-int(float64(n)*leastStretch))
		p.from = random.IntN(n - length + 1)
		p.to = p.from + length
	}
	p.sequence, p.to = t.ends(p.from, p.to)
	p.lastBelow = t.target.value + t.target.value/tolerance + 1
	return p
}

// scouting returns the sideline of ever wider passes, which follow one of this width.
func (e *evolution) scouting(b *builder, width int) sideline {
	s := scout{busy: func() bool { return b.plan != nil }, resume: b.resume, commit: func(solution) { e.proveBy(b) }}
	s.widen = func() func(*meter) {
		widest := b.widest(beamBytes)
		next := b.wholePlan(e.best, min(scoutGrowth*width, widest))
		if width == widest {
			next.guide = b.fitted.varied(plainBeam.passSpread, e.tracker.Rand())
		}
		width = next.width
		return func(m *meter) { b.begin(next, m) }
	}
	turn := func(rows, allowance int64) task {
		if b.decidedByEnds(e.best.value) {
			rows /= scoutDivisor
		}
		return s.turn(rows, allowance)
	}
	return sideline{plainBeam.scoutPercent(e.jobs), turn}
}

// proving returns the sideline that raises the lower bound by branch and bound.
func (e *evolution) proving() sideline {
	p := newProver(e.shop, e.instance.LowerBound())
	return sideline{e.proofPercent, func(rows, allowance int64) task {
		best := e.best.value
		return task{
			allowance: min(rows+8*int64(e.jobs), allowance),
			work:      func(_ worker, m *meter) solution { return p.climb(best, m) },
			commit:    func(solution) { e.tracker.Prove(p.bound) },
		}
	}}
}

package search

import (
	"math"
	"slices"
	"sync"

	"github.com/deflow/deflow/deflow/flowshop"
)

// The settings of the hybrid with a forward beam, chosen on shops of 50 to 200 jobs.
const (
	forwardTemperature = 2 // of the members
	shortestStretch    = 10
	// For the makespan, iterated greedy gets so many rows for each of a trial's beam.
	blockingGreedyRows = 2
	// For a sum, the annealer's sideline gets this share of the scout's time, and its quick rows lower the effort.
	annealerShare = 0.3
	mixedEffort   = 0.6
)

// A forwardSearch plans the passes of the forward beam for one run.
type forwardSearch struct {
	*shop
	guide *forwardGuide
	// directions has the shop and then, if reversed sequences have the same value there, its mirror image.
	directions func() []*forwardShop
	widest     int // of a trial's beam
}

// newForwardSearch returns nil if the forward beam has no guide for the problem.
func newForwardSearch(s *shop) *forwardSearch {
	guide := forwardGuideFor(s.instance)
	if guide == nil {
		return nil
	}
	return &forwardSearch{shop: s, guide: guide, directions: sync.OnceValue(func() []*forwardShop {
		directions := []*forwardShop{newForwardShop(s, false)}
		if s.instance.Objective() == flowshop.Makespan {
			directions = append(directions, newForwardShop(s, true))
		}
		return directions
	})}
}

// adaptToForwardBeam chooses the parts for problems whose sequences a beam builds well from the front.
func (s *shop) adaptToForwardBeam() {
	f := newForwardSearch(s)
	if f == nil {
		return
	}
	s.memberTemperature = forwardTemperature
	if s.instance.Objective() == flowshop.Makespan {
		s.open, s.effort = func(e *evolution) []sideline { return []sideline{f.scouting(e)} }, 1
		s.newChallenger = f.newRefiningChallenger
		return
	}
	// The annealer of sums keeps a share: it is the better one where machines differ or jobs come in families.
	openAnnealer, newAnnealer, annealerEffort := s.open, s.newChallenger, s.effort
	s.effort = max(annealerEffort, mixedEffort)
	s.open = func(e *evolution) []sideline {
		wide, others := f.scouting(e), openAnnealer(e)
		for i := range others {
			others[i].percent = int64(float64(wide.percent) * annealerShare / annealerEffort)
		}
		return append([]sideline{wide}, others...)
	}
	s.newChallenger = func(in *inserter) challenger {
		b, anneal := newForwardBuilder(s), newAnnealer(in)
		return func(t trial, m *meter) solution {
			if t.random.IntN(2) == 0 {
				return anneal(t, m)
			}
			return b.build(f.trialPlan(t), m) // insertion under a sum would take far longer than the beam
		}
	}
}

// newRefiningChallenger returns the maker of trials in which iterated greedy follows the beam.
func (f *forwardSearch) newRefiningChallenger(in *inserter) challenger {
	b := newForwardBuilder(f.shop)
	return func(t trial, m *meter) solution {
		before := m.rows
		found := b.build(f.trialPlan(t), m)
		return in.refine(t, found, blockingGreedyRows*(m.rows-before), m)
	}
}

// scouting makes the first passes, and leaves ever wider ones to a scout.
func (f *forwardSearch) scouting(e *evolution) sideline {
	f.widest = min(forwardBeam.maxTrialWidth, f.widestForward(e.trialBytes()))
	b := newForwardBuilder(f.shop)
	f.survey(e.run, b)
	pass, width, widest := 0, surveyWidth, f.widestForward(beamBytes)
	s := scout{busy: func() bool { return b.plan != nil }, resume: b.resume}
	s.widen = func() func(*meter) {
		next := f.wholePlan(pass, min(scoutGrowth*width, widest))
		if width == widest {
			next.guide = f.guide.varied(forwardBeam.passSpread, e.tracker.Rand())
		}
		pass, width = pass+1, next.width
		return func(m *meter) { b.begin(next, m) }
	}
	// The members start from a pass about as wide as their own beams will be.
	for width < min(f.jobs, f.widest/scoutGrowth) && !e.tracker.Stopped() {
		begin := s.widen()
		e.doTogether(func(m *meter) solution {
			begin(m)
			return b.resume(math.MaxInt64, m)
		})
	}
	return sideline{forwardBeam.scoutPercent(f.jobs), s.turn}
}

// widen is the run of [Beam]: after the survey, generation g is a pass of width 2^g.
func (f *forwardSearch) widen(r *run) {
	b, widest := newForwardBuilder(f.shop), f.widestForward(beamBytes)
	f.survey(r, b)
	for pass, width := 0, 1; !r.tracker.Stopped(); pass, width = pass+1, min(2*width, widest) {
		r.doTogether(func(m *meter) solution { return b.build(f.wholePlan(pass, width), m) })
		if width == widest || !r.tracker.Next() {
			return
		}
	}
}

// wholePlan orders all the jobs afresh. Passes take the directions in turn.
func (f *forwardSearch) wholePlan(pass, width int) *forwardPlan {
	directions := f.directions()
	return &forwardPlan{
		shop: directions[pass%len(directions)], sequence: listedOrder(f.jobs), to: f.jobs,
		width: width, guide: *f.guide,
	}
}

// trialPlan takes the two ends from the parents, and leaves a stretch between them to the beam.
func (f *forwardSearch) trialPlan(t trial) *forwardPlan {
	n, random := f.jobs, t.random
	p := f.wholePlan(random.IntN(2), t.drawWidth(leastWidthStep, f.widest))
	p.guide = f.guide.varied(forwardBeam.trialSpread, random)
	if t.afresh {
		return p
	}
	length := n - random.IntN(max(1, n-shortestStretch))
	// A stretch that would stick out is pushed back in, so that the first and last jobs get their share of changes.
	overhang := length / 3
	p.from = min(max(random.IntN(n-length+1+2*overhang)-overhang, 0), n-length)
	p.sequence, p.to = t.ends(p.from, p.from+length)
	if p.shop.mirrored {
		p.sequence, p.from, p.to = reversed(p.sequence), n-p.to, n-p.from
	}
	return p
}

func reversed(sequence []int) []int {
	sequence = slices.Clone(sequence)
	slices.Reverse(sequence)
	return sequence
}

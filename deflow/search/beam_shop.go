package search

import (
	"math"

	"github.com/deflow/deflow/deflow/internal/simd/beam"
)

// A beamShop adds what the guide needs to a shop.
type beamShop struct {
	*shop
	fitted   guide
	rounded  []float32    // the times
	means    []float32    // by machine
	meanTime float32      // of all operations, and never 0
	shapes   [2][]profile // by end and machine
	credits  [2][]credit  // by end and job
}

func newBeamShop(s *shop) *beamShop {
	b := &beamShop{
		shop: s, fitted: fitted.forSize(s.jobs, s.machines), rounded: make([]float32, len(s.times)),
		meanTime: float32(s.total+1) / float32(len(s.times)),
	}
	for i, time := range s.times {
		b.rounded[i] = float32(time)
	}
	for _, load := range s.loads {
		b.means = append(b.means, float32(load)/float32(s.jobs))
	}
	for end := range 2 {
		b.shapes[end], b.credits[end] = make([]profile, s.machines), make([]credit, s.jobs)
		for k := range s.machines {
			early := float32(k) / float32(max(s.machines-1, 1))
			if beam.End(end) == beam.Front {
				early = 1 - early
			}
			square := float32(early * early)
			b.shapes[end][k] = profile{1, early - 0.5, square * square}
		}
	}
	for job := range s.jobs {
		b.credits[beam.Front][job], b.credits[beam.Back][job] = b.creditsOf(job)
	}
	return b
}

// creditsOf goes by how far a job's times lie above the machines' means.
// Its unevenness is the standard deviation of those surpluses, times the number of machines.
func (b *beamShop) creditsOf(job int) (front, back credit) {
	var squares float32
	for k, time := range b.roundedRow(job) {
		surplus := time - b.means[k]
		squares += float32(surplus * surplus)
		for i := range profiles {
			front.work[i] += float32(b.shapes[beam.Front][k][i] * surplus)
			back.work[i] += float32(b.shapes[beam.Back][k][i] * surplus)
		}
	}
	spread := float32(squares*float32(b.machines)) - float32(front.work[0]*front.work[0])
	front.uneven = float32(math.Sqrt(float64(max(spread, 0))))
	back.uneven = front.uneven
	return front, back
}

func (b *beamShop) roundedRow(job int) []float32 { return b.rounded[job*b.machines:][:b.machines] }

// setWeights gives a level the guide's weights, for a layer whose leading node has so much slack on all the machines.
func (b *beamShop) setWeights(l *beam.Level, weights *[terms]float32, slack float32) {
	for k, mean := range b.means {
		l.Paces[k] = weights[pace] * mean
		for end, shapes := range b.shapes {
			l.Idle[end][k] = shapes[k].dot(weights[idleFlat:])
		}
	}
	spare := max(slack/float32(b.machines), b.meanTime/2)
	reach := float32(weights[slackReach]*spare) + float32(weights[timeReach]*b.meanTime)
	l.SetBarrier(weights[barrier], spare, max(reach, spare/2, b.meanTime))
	l.HiddenCost, l.HiddenShare = weights[hiddenCost], weights[hiddenShare]
	l.BoundWeight = weights[boundWeight] * float32(b.machines)
}

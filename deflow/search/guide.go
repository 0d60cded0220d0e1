package search

import (
	"math/rand/v2"

	"github.com/deflow/deflow/deflow/internal/simd/beam"
)

// The terms of the guide, which ranks partial sequences. A machine is early for the front when it is near the
// first, and for the back when it is near the last.
const (
	idleFlat   = iota // cost of idle time on any machine
	idleSloped        // and more, the earlier the machine
	idleSteep         // and more, on the very first ones
	workFlat          // credit for the work that is placed, by the same three profiles
	workSloped
	workSteep
	barrier     // cost of using up a machine's slack, which soars as the slack runs out
	softness    // slack added to every machine's, as a share of their mean
	boundWeight // cost of the lower bound, for each machine
	terms
)

// profiles is the number of ways in which a term may vary over the machines.
const profiles = 3

// A guide gives each term's weight when none, 70% and all of the jobs are placed.
type guide [terms][3]float32

// fitted was found by an evolution strategy on random instances of 50 to 200 jobs and 20 to 50 machines,
// with times uniform on 1..99, drawn afresh for each of its steps. Scaling the times scales every term alike.
var fitted = guide{
	idleFlat:    {-1.1, -1.6, -0.7},
	idleSloped:  {7.2, 1.4, 0.9},
	idleSteep:   {23, 6.5, -2.1},
	workFlat:    {1.6, 1.5, 0.7},
	workSloped:  {-3.4, -4.4, -2.2},
	workSteep:   {-3.2, -0.2, 0.5},
	barrier:     {1.7, 5.1, 9.3},
	softness:    {0.09, 0.09, 0.3},
	boundWeight: {0.2, 0, 1.3},
}

// at returns the weights when this share of the jobs is placed.
// Here and below, converting a product keeps the compiler from fusing it with a sum on some CPUs only.
func (g *guide) at(placed float32) (weights [terms]float32) {
	const knee = 0.7
	from, share := 0, placed/knee
	if placed > knee {
		from, share = 1, (placed-knee)/(1-knee)
	}
	for term, w := range g {
		weights[term] = w[from] + float32(share*(w[from+1]-w[from]))
	}
	return weights
}

// varied returns the guide with each term scaled at random, by up to spread either way.
func (g *guide) varied(spread float32, random *rand.Rand) guide {
	varied := *g
	for term := range varied {
		factor := 1 + float32(spread*signed(random))
		for knot := range varied[term] {
			varied[term][knot] *= factor
		}
	}
	return varied
}

// signed returns a number from -1 to 1.
func signed(random *rand.Rand) float32 { return float32(float32(random.IntN(2049)-1024) / 1024) }

// A profile is a quantity weighted over the machines in each of the three ways.
type profile [profiles]float32

func (p profile) dot(weights []float32) float32 {
	return float32(p[0]*weights[0]) + float32(p[1]*weights[1]) + float32(p[2]*weights[2])
}

// A beamShop adds what the guide needs to a shop.
type beamShop struct {
	*shop
	rounded []float32    // the times
	shapes  [2][]profile // by end and machine
	work    [2][]profile // by end and job, less the mean of all jobs
}

func newBeamShop(s *shop) *beamShop {
	b := &beamShop{shop: s, rounded: make([]float32, len(s.times))}
	for i, time := range s.times {
		b.rounded[i] = float32(time)
	}
	for end := range 2 {
		b.shapes[end], b.work[end] = make([]profile, s.machines), make([]profile, s.jobs)
		for k := range s.machines {
			early := float32(k) / float32(max(s.machines-1, 1))
			if beam.End(end) == beam.Front {
				early = 1 - early
			}
			square := float32(early * early)
			b.shapes[end][k] = profile{1, early - 0.5, square * square}
		}
		for job := range s.jobs {
			for k, time := range b.roundedRow(job) {
				surplus := time - float32(s.loads[k])/float32(s.jobs)
				for i, weight := range b.shapes[end][k] {
					b.work[end][job][i] += float32(weight * surplus)
				}
			}
		}
	}
	return b
}

func (b *beamShop) roundedRow(job int) []float32 { return b.rounded[job*b.machines:][:b.machines] }

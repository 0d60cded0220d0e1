package search

import (
	"math"
	"math/rand/v2"

	"github.com/deflow/deflow/deflow/internal/repeatable"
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
	workUneven  // and for a job whose times differ much from machine to machine
	hiddenCost  // cost of hidden idle time: what a job of usual times would add if it came next
	hiddenShare // the share of it that also counts as idle time
	pace        // that job's times, as a multiple of each machine's mean
	barrier     // cost of idling on a machine with the mean slack, which soars as the slack runs out
	slackReach  // the barrier begins at the mean slack, plus so many times that slack,
	timeReach   // plus so many mean times
	boundWeight // cost of the lower bound, divided by the number of machines
	terms
)

// profiles is the number of ways in which a term may vary over the machines.
const profiles = 3

// knots are the shares of the jobs that are placed when a guide's weights hold. Between them the weights are blended.
var knots = [...]float32{0, 0.25, 0.7, 1}

// A guide gives each term's weight at each knot.
type guide [terms][len(knots)]float32

// A sizedGuide is the guide for 100 jobs on 32 machines, and what each doubling of the jobs and of the machines adds.
type sizedGuide [3]guide

// The sizes that the guide was fitted on. A shop beyond them gets the guide of the nearest.
const (
	fewestFittedJobs, mostFittedJobs         = 40, 600
	fewestFittedMachines, mostFittedMachines = 10, 60
)

// sizeFactors returns what each part of a sizedGuide is multiplied by.
func sizeFactors(jobs, machines int) [len(sizedGuide{})]float32 {
	doublings := func(count, least, usual, most int) float32 {
		return float32(repeatable.Log(float64(min(max(count, least), most))/float64(usual)) / math.Ln2)
	}
	return [...]float32{
		1, doublings(jobs, fewestFittedJobs, 100, mostFittedJobs),
		doublings(machines, fewestFittedMachines, 32, mostFittedMachines),
	}
}

func (s *sizedGuide) forSize(jobs, machines int) (g guide) {
	for part, factor := range sizeFactors(jobs, machines) {
		g.add(&s[part], factor)
	}
	return g
}

// add adds a multiple of another guide.
// Here and below, converting a product keeps the compiler from fusing it with a sum on some CPUs only.
func (g *guide) add(other *guide, factor float32) {
	for term := range g {
		for knot := range g[term] {
			g[term][knot] += float32(factor * other[term][knot])
		}
	}
}

// at returns the weights when this share of the jobs is placed.
func (g *guide) at(placed float32) (weights [terms]float32) {
	from := 0
	for placed > knots[from+1] {
		from++
	}
	share := (placed - knots[from]) / (knots[from+1] - knots[from])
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

// A credit holds what the guide credits a job for: its work by each profile, and how uneven its times are.
type credit struct {
	work   profile
	uneven float32
}

func (c *credit) plus(other *credit) credit {
	a, b := &c.work, &other.work
	return credit{profile{a[0] + b[0], a[1] + b[1], a[2] + b[2]}, c.uneven + other.uneven}
}

func (c *credit) price(weights *[terms]float32) float32 {
	return c.work.dot(weights[workFlat:]) + float32(c.uneven*weights[workUneven])
}

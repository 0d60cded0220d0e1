package solver

import "github.com/deflow/deflow/deflow/flowshop"

// A Result is the record of one run. Makespans are in ticks.
type Result struct {
	Sequence    flowshop.Sequence
	Makespan    int64
	LowerBound  int64 // the instance's own, or a better one that the algorithm proved
	FoundAt     int   // the generation that first reached Makespan; 0 is the initial one
	Generations int
	Evaluations int64
	Seconds     float64
	Seed        uint64
	Status      Status
	Trace       []Improvement // each new best, in order
	Series      []Series      // what the algorithm noted along the way, such as F and Cr
}

// An Improvement is a moment at which a run found a new best makespan.
type Improvement struct {
	Generation  int
	Evaluations int64
	Seconds     float64
	Makespan    int64
}

// A Series holds a quantity at evenly spaced generations, at most 128 of them.
type Series struct {
	Name    string
	Samples []Sample
}

// A Sample is one point of a Series.
type Sample struct {
	Generation int
	Value      float64
}

// Gap returns how far the makespan lies above the lower bound, in percent of the bound.
// Zero proves the sequence optimal.
func (r Result) Gap() float64 {
	if r.LowerBound == 0 {
		return 0
	}
	return 100 * float64(r.Makespan-r.LowerBound) / float64(r.LowerBound)
}

package search

import (
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/solver"
)

// beamBytes bounds the memory of a run's beams.
const beamBytes = 128 << 20

// Beam is the bidirectional iterative beam search of Libralesso, Focke, Secardin and Jost (2022). A pass builds
// sequences from both ends, and keeps the most promising of each length that may still beat the best.
// Generation g is a pass of width 2^g. The run is complete at the widest pass that fits in 128 MB,
// and optimal once a pass has room for every partial sequence. It uses no random numbers.
//
// It departs from the paper in three ways. It starts from [NEH]. All partial sequences of one length grow at the
// same end, which the most promising one chooses. And its guide, though made of idle times and the bound as
// theirs are, weighs each machine by its position and its slack, and credits the work that is placed.
type Beam struct{}

// Describe implements [solver.Algorithm].
func (Beam) Describe() solver.Description { return solver.Description{Name: "beam", Revision: 1} }

// DefaultStop is the passes up to width 1024, or 10 s if that comes first.
func (Beam) DefaultStop(*flowshop.Instance) solver.Stop {
	return solver.Stop{Generations: 10, Time: 10 * time.Second}
}

// Search implements [solver.Algorithm].
func (Beam) Search(t *solver.Tracker) error {
	r, err := start(t)
	if err != nil || t.Stopped() {
		return err
	}
	b := newBuilder(newBeamShop(r.shop))
	widest := b.widest(beamBytes)
	r.beamPass(b, 1)
	for width := 1; width < widest && t.Next(); {
		width = min(2*width, widest)
		r.beamPass(b, width)
	}
	return nil
}

// beamPass orders all the jobs afresh, in search of a sequence that beats the best.
func (r *run) beamPass(b *builder, width int) {
	p := plan{sequence: r.best.sequence, to: r.jobs, width: width, guide: fitted, target: r.best.makespan, below: r.best.makespan}
	r.do(func(m *meter) solution {
		found, exhaustive := b.build(&p, m)
		if exhaustive {
			r.tracker.Prove(min(found.makespan, p.below))
		}
		return found
	})
}

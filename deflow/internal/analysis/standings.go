package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runner"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/stats"
	"github.com/deflow/deflow/deflow/internal/words"
	"github.com/deflow/deflow/deflow/solver"
)

// Standings are the outcome of a [Race].
type Standings struct {
	Runs     runs.Set
	places   []place // the winner first; none before the first test
	possible int     // the runs of the whole study
}

type place struct {
	label       string
	algorithm   solver.Algorithm
	steps       int
	rank, score float64
	survived    bool
}

func (r *race) standings() Standings {
	s := Standings{Runs: runner.Collect(r.cells), possible: len(r.all) * r.steps}
	if r.step == 0 {
		return s
	}
	groups := frame.Map(r.all, func(one *racer) runs.Group { return one.cells[0].Group })
	runs.Label(groups)
	alive := map[*racer]bool{}
	for _, one := range r.alive {
		alive[one] = true
	}
	var survivors, dropped []place
	for i, one := range r.all {
		p := place{groups[i].Label, groups[i].Algorithm, len(one.scores), one.rank, stats.Mean(one.scores), alive[one]}
		if p.survived {
			survivors = append(survivors, p)
		} else {
			dropped = append(dropped, p)
		}
	}
	for _, places := range [][]place{survivors, dropped} {
		slices.SortStableFunc(places, func(a, b place) int {
			return cmp.Or(b.steps-a.steps, cmp.Compare(a.rank, b.rank), cmp.Compare(a.score, b.score))
		})
		s.places = append(s.places, places...)
	}
	return s
}

// Err returns an error if the race has not reached its first test.
func (s Standings) Err() error {
	if len(s.places) == 0 {
		return errors.New("there are no standings: run a Race to its first test")
	}
	return nil
}

// Survivors returns the settings that were never dropped, the winner first.
func (s Standings) Survivors() (settings algorithms.List) {
	for _, p := range s.places {
		if p.survived {
			settings = append(settings, p.algorithm)
		}
	}
	return settings
}

// StillIn returns how many settings were in the race at its start, and after each step.
func (s Standings) StillIn() (counts []int) {
	in := len(s.places)
	for step := 0; step <= s.places[0].steps; step++ {
		for !s.places[in-1].survived && s.places[in-1].steps <= step {
			in--
		}
		counts = append(counts, in)
	}
	return counts
}

// Frame returns a row for each setting.
func (s Standings) Frame() dataframe.DataFrame {
	if err := s.Err(); err != nil {
		return frame.Failed(err)
	}
	return dataframe.New(
		frame.Strings("setting", frame.Map(s.places, func(p place) string { return p.label })),
		frame.Ints("runs", frame.Map(s.places, func(p place) int { return p.steps })),
		frame.Floats("mean_rank", frame.Map(s.places, func(p place) float64 { return p.rank })),
		frame.Bools("survived", frame.Map(s.places, func(p place) bool { return p.survived })),
	)
}

// String names the winner, and what the race cost.
func (s Standings) String() string {
	if err := s.Err(); err != nil {
		return err.Error()
	}
	winner := s.places[0]
	return fmt.Sprintf("%s leads after %s, with %d of %d settings still in. The race used %d of the study's %d runs.",
		winner.label, words.Count(winner.steps, "step"), len(s.Survivors()), len(s.places), s.Runs.Len(), s.possible)
}

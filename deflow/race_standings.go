package deflow

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// Standings are the outcome of a [Race].
type Standings struct {
	Best      Algorithm // the survivor with the least mean rank; nil if the race was stopped before its first test
	Survivors List      // the settings that were never dropped, Best first
	Results   Results   // every run that the race used

	places   []racePlace
	possible int // the runs of the whole study
}

type racePlace struct {
	label       string
	steps       int
	rank, score float64
	survived    bool
	algorithm   Algorithm
}

func (r *race) standings() Standings {
	s := Standings{Results: resultsOf(r.cells), possible: len(r.all) * r.steps}
	if r.step == 0 {
		return s
	}
	groups := frame.Map(r.all, func(one *racer) group { return one.cells[0].group })
	label(groups)
	alive := map[*racer]bool{}
	for _, one := range r.alive {
		alive[one] = true
	}
	var dropped []racePlace
	for i, one := range r.all {
		place := racePlace{groups[i].label, len(one.scores), one.rank, average(one.scores), alive[one], groups[i].algorithm}
		if place.survived {
			s.places = append(s.places, place)
		} else {
			dropped = append(dropped, place)
		}
	}
	for _, places := range [][]racePlace{s.places, dropped} {
		slices.SortStableFunc(places, func(a, b racePlace) int {
			return cmp.Or(b.steps-a.steps, cmp.Compare(a.rank, b.rank), cmp.Compare(a.score, b.score))
		})
	}
	s.Survivors = frame.Map(s.places, func(place racePlace) Algorithm { return place.algorithm })
	s.Best, s.places = s.Survivors[0], append(s.places, dropped...)
	return s
}

var errNoStandings = errors.New("there are no standings: run a Race to its first test")

// Frame returns a row for each setting, the winner first and the earliest dropped last: setting, runs (the steps that it took
// part in), mean_rank (among the settings still in at the last of them) and survived.
func (s Standings) Frame() dataframe.DataFrame {
	if len(s.places) == 0 {
		return frame.Failed(errNoStandings)
	}
	return dataframe.New(
		frame.Strings("setting", frame.Map(s.places, func(place racePlace) string { return place.label })),
		frame.Ints("runs", frame.Map(s.places, func(place racePlace) int { return place.steps })),
		frame.Floats("mean_rank", frame.Map(s.places, func(place racePlace) float64 { return place.rank })),
		frame.Bools("survived", frame.Map(s.places, func(place racePlace) bool { return place.survived })),
	)
}

// Plot draws how many settings were still in after each step.
func (s Standings) Plot() Plot {
	if len(s.places) == 0 {
		return failedPlot(errNoStandings)
	}
	line, in := chart.Line{Step: true}, len(s.places)
	for step := 0; step <= s.places[0].steps; step++ {
		for !s.places[in-1].survived && s.places[in-1].steps <= step {
			in--
		}
		line.X, line.Y = append(line.X, float64(step)), append(line.Y, float64(in))
	}
	return plotOf(chart.New("The race", "At each step, every setting still in makes one run.",
		chart.Lines(chart.Axis{Label: "step"}, chart.Axis{Label: "settings still in", Log: len(s.places) > 20*in}, []chart.Line{line})))
}

// String names the winner, and what the race cost.
func (s Standings) String() string {
	if len(s.places) == 0 {
		return errNoStandings.Error()
	}
	return fmt.Sprintf("%s leads after %s, with %d of %d settings still in. The race used %d of the study's %d runs.",
		s.places[0].label, countOf(s.places[0].steps, "step"), len(s.Survivors), len(s.places), s.Results.Len(), s.possible)
}

func (s Standings) show() {
	const rows = 10
	if len(s.places) > 0 {
		Say("%v", s)
	}
	Show(Explore(s.Frame()).Head(rows))
}

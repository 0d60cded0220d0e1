package deflow

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// freshSeeds turns a study's seed into one that neither the study nor the confirmation of [Tune] uses.
const freshSeeds = 0x9e3779b97f4a7c15

// A Pick is a setting that some method chose.
type Pick struct {
	Name    string // of the method
	Setting Algorithm
	Cost    Results // the runs that the method needed; optional
}

// ComparePicks runs the picks in place of a study's settings, on seeds that the study does not use, and compares them
// under their names. A setting looks better in the runs that chose it than it is; on fresh seeds that luck is gone.
//
// The comparison's Frame gains the columns pick (the setting), cost_runs and cost_evaluations.
func ComparePicks(ctx context.Context, study Study, picks ...Pick) (Comparison, error) {
	if study.shard != nil {
		return Comparison{}, errShard
	}
	if len(picks) < 2 {
		return Comparison{}, errors.New("a comparison needs two picks or more")
	}
	for i, pick := range picks {
		if pick.Name == "" || slices.ContainsFunc(picks[:i], func(p Pick) bool { return p.Name == pick.Name }) {
			return Comparison{}, fmt.Errorf("pick %d is named %q: give each a name of its own", i+1, pick.Name)
		}
		if pick.Setting == nil {
			return Comparison{}, fmt.Errorf("the pick %q has no Setting: give it the algorithm that was chosen", pick.Name)
		}
		if pick.Cost.err != nil {
			return Comparison{}, pick.Cost.err
		}
	}
	settings := List(frame.Map(picks, func(p Pick) Algorithm { return p.Setting }))
	study.Settings, study.Seed = settings, study.Seed^freshSeeds
	results, err := study.Run(ctx)
	if err != nil {
		return Comparison{}, err
	}
	var named Results
	notes := map[string]pickNote{}
	for i, groups := range results.groupsOf(settings) {
		note := pickNote{setting: groups[0].label, runs: picks[i].Cost.Len()}
		for _, g := range picks[i].Cost.groups {
			for _, run := range g.runs {
				note.evaluations += int(run.Evaluations)
			}
		}
		notes[picks[i].Name] = note
		for _, g := range groups {
			g.label = picks[i].Name
			named.groups = append(named.groups, g)
		}
	}
	c := Compare(named)
	c.picks = frame.Map(c.settings, func(set sampleSet) pickNote { return notes[set.label()] })
	return c, c.Err()
}

type pickNote struct {
	setting           string
	runs, evaluations int
}

func (c Comparison) pickColumns() []series.Series {
	if len(c.picks) == 0 {
		return nil
	}
	return []series.Series{
		frame.Strings("pick", frame.Map(c.picks, func(p pickNote) string { return p.setting })),
		frame.Ints("cost_runs", frame.Map(c.picks, func(p pickNote) int { return p.runs })),
		frame.Ints("cost_evaluations", frame.Map(c.picks, func(p pickNote) int { return p.evaluations })),
	}
}

// groupsOf returns the runs of each of a study's settings on each instance. Equal settings share theirs.
func (r Results) groupsOf(settings List) [][]group {
	key := func(a Algorithm) string { return fmt.Sprintln(a.Describe(), a.Describe().Revision, threads(a)) }
	groups := map[string][]group{}
	for _, g := range r.groups {
		groups[key(g.algorithm)] = append(groups[key(g.algorithm)], g)
	}
	return frame.Map(settings, func(a Algorithm) []group { return groups[key(a)] })
}

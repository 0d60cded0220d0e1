package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runner"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/solver"
)

// freshSeeds turns a study's seed into one that neither the study nor the confirmation of [Tune] uses.
// Any constant but 0 and all ones would do; this is 2⁶⁴ divided by the golden ratio.
const freshSeeds = 0x9e3779b97f4a7c15

var errShard = errors.New("a shard holds only some of the runs that a choice rests on: pass the whole study")

// A Pick is a setting that some method chose, with the runs that it took to choose.
type Pick struct {
	Name    string
	Setting solver.Algorithm
	Cost    runs.Set
}

// ComparePicks runs the picks in place of a study's settings, on fresh seeds, and compares them under their names.
func ComparePicks(ctx context.Context, study runner.Study, picks []Pick) (Comparison, error) {
	if study.Shard != nil {
		return Comparison{}, errShard
	}
	if err := checkPicks(picks); err != nil {
		return Comparison{}, err
	}
	settings := algorithms.List(frame.Map(picks, func(p Pick) solver.Algorithm { return p.Setting }))
	study.Settings, study.Seed = settings, study.Seed^freshSeeds
	set, err := study.Run(ctx)
	if err != nil {
		return Comparison{}, err
	}
	var named runs.Set
	notes := map[string]pickNote{}
	for i, groups := range groupsOf(set, settings) {
		pick := picks[i]
		notes[pick.Name] = pickNote{groups[0].Label, pick.Cost.Len(), evaluationsOf(pick.Cost)}
		for _, g := range groups {
			g.Label = pick.Name
			named.Groups = append(named.Groups, g)
		}
	}
	c := Compare(named, solver.Stop{})
	c.picks = frame.Map(c.Labels(), func(name string) pickNote { return notes[name] })
	return c, c.Err()
}

func checkPicks(picks []Pick) error {
	if len(picks) < 2 {
		return errors.New("a comparison needs two picks or more")
	}
	for i, pick := range picks {
		switch {
		case pick.Name == "" || slices.ContainsFunc(picks[:i], func(p Pick) bool { return p.Name == pick.Name }):
			return fmt.Errorf("pick %d is named %q: give each a name of its own", i+1, pick.Name)
		case pick.Setting == nil:
			return fmt.Errorf("the pick %q has no Setting: give it the algorithm that was chosen", pick.Name)
		case pick.Cost.Err != nil:
			return pick.Cost.Err
		}
	}
	return nil
}

func evaluationsOf(set runs.Set) (total int) {
	for _, g := range set.Groups {
		for i := range g.Runs {
			total += int(g.Runs[i].Evaluations)
		}
	}
	return total
}

type pickNote struct {
	setting           string
	runs, evaluations int
}

func (c Comparison) pickColumns() []series.Series {
	if len(c.picks) == 0 {
		return nil
	}
	chosen := frame.Map(c.picks, func(p pickNote) string { return p.setting })
	return []series.Series{
		frame.Strings("pick", chosen),
		frame.Ints("cost_runs", frame.Map(c.picks, func(p pickNote) int { return p.runs })),
		frame.Ints("cost_evaluations", frame.Map(c.picks, func(p pickNote) int { return p.evaluations })),
		frame.Strings("method", c.Labels()),
		frame.Strings("chose", chosen),
	}
}

// Shown returns the Frame as a reader should see it. After [ComparePicks] the columns setting and pick read as if
// they were swapped, so method and chose, which hold the same, take their place.
func (c Comparison) Shown() dataframe.DataFrame {
	df := c.Frame()
	if len(c.picks) == 0 || df.Err != nil {
		return df
	}
	rest := slices.DeleteFunc(df.Names(), func(name string) bool {
		return slices.Contains([]string{"setting", "pick", "method", "chose"}, name)
	})
	return df.Select(append([]string{"method", "chose"}, rest...))
}

// groupsOf returns the runs of each of a study's settings on each instance. Equal settings share theirs.
func groupsOf(set runs.Set, settings algorithms.List) [][]runs.Group {
	groups := map[string][]runs.Group{}
	for _, g := range set.Groups {
		key := algorithms.Key(g.Algorithm)
		groups[key] = append(groups[key], g)
	}
	return frame.Map(settings, func(a solver.Algorithm) []runs.Group { return groups[algorithms.Key(a)] })
}

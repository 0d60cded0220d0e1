package deflow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/taguchi"
)

// A Tuning is the outcome of [Tune].
type Tuning struct {
	Best   Algorithm         // each factor at its level of highest signal-to-noise ratio
	Levels map[string]string // those levels

	Design   taguchi.Design
	Analysis *taguchi.Analysis
	Results  Results // the runs of the design's rows

	Confirmation Results             // runs of Best on fresh seeds
	Verdict      dataframe.DataFrame // the confirmation set against the prediction, as by taguchi.Analysis.Confirm
}

var errShard = errors.New("a shard holds only some of the runs that a choice rests on: pass the whole study")

// Tune looks for the best of a study's settings, a [Grid] or a [Space], by running only the rows of the smallest orthogonal
// array that fits its factors. It picks each factor's level by the smaller-is-better S/N, and runs that pick on fresh seeds.
// The method assumes that the factors' effects add up; where they may not, use [Race].
//
// On one instance the response is the makespan. On several, replicate k is the mean over the instances of run k's makespan,
// in percent of the best known or else of a lower bound, so that differences between instances do not count as noise.
func Tune(ctx context.Context, study Study) (Tuning, error) {
	if study.shard != nil {
		return Tuning{}, errShard
	}
	space, err := spaceOf(study.Settings)
	if err != nil {
		return Tuning{}, err
	}
	var t Tuning
	if t.Design, err = taguchi.Plan(slices.DeleteFunc(slices.Clone(space.Factors), func(f taguchi.Factor) bool { return len(f.Levels) == 1 })...); err != nil {
		return Tuning{}, fmt.Errorf("cannot plan an array for the parameters with several levels: %w", err)
	}
	settings, err := space.Rows(t.Design.Rows)
	if err != nil {
		return Tuning{}, err
	}
	study.Settings = settings
	if t.Results, err = study.Run(ctx); err != nil {
		return t, err
	}
	if t.Analysis, err = analyzeRuns(t.Design.Rows, t.Results.groupsOf(settings)); err != nil {
		return t, err
	}
	if t.Levels, err = t.Analysis.Best(taguchi.SN); err != nil {
		return t, err
	}
	if t.Best, err = space.At(t.Levels); err != nil {
		return t, err
	}
	// Other seeds, since the pick may be a row whose lucky runs chose it.
	study.Settings, study.Seed = List{t.Best}, ^study.Seed
	if t.Confirmation, err = study.Run(ctx); err != nil {
		return t, err
	}
	_, replicates := tuningResponse(t.Confirmation.groups)
	t.Verdict = t.Analysis.Confirm(t.Levels, replicates...)
	return t, t.Verdict.Err
}

func analyzeRuns(design dataframe.DataFrame, runsByRow [][]group) (*taguchi.Analysis, error) {
	var response string
	var rows []int
	var values []float64
	for row, groups := range runsByRow {
		var replicates []float64
		response, replicates = tuningResponse(groups)
		rows, values = append(rows, slices.Repeat([]int{row}, len(replicates))...), append(values, replicates...)
	}
	columns := frame.Map(design.Names(), func(name string) series.Series { return design.Col(name).Subset(rows) })
	return taguchi.Analyze(dataframe.New(append(columns, frame.Floats(response, values))...),
		taguchi.Options{Factors: design.Names(), Response: response, Goal: taguchi.Smaller})
}

// tuningResponse returns the replicates of one setting, from its runs on each instance.
func tuningResponse(groups []group) (name string, replicates []float64) {
	if g := groups[0]; len(groups) == 1 {
		return "makespan", frame.Map(g.runs, func(run store.Run) float64 { return g.shop.Unit().Value(run.Makespan) })
	}
	replicates = make([]float64, len(groups[0].runs))
	for _, g := range groups {
		scale := yardstick(g.shop) * float64(len(groups))
		for k, run := range g.runs {
			replicates[k] += 100 * float64(run.Makespan) / scale
		}
	}
	return "relative_makespan", replicates
}

// yardstick is a makespan by which to scale a shop's others, and which no run can change.
func yardstick(shop *Shop) float64 {
	known, _ := shop.BestKnown()
	return float64(cmp.Or(known, shop.LowerBound(), 1))
}

// String names the chosen levels, and what it took to choose them.
func (t Tuning) String() string {
	if t.Best == nil {
		return "no tuning"
	}
	levels := frame.Map(t.Design.Rows.Names(), func(name string) string { return name + "=" + t.Levels[name] })
	return fmt.Sprintf("The %d rows of the design (%s, %s) pick %s.", t.Design.Rows.Nrow(), t.Design.Array, countOf(t.Results.Len(), "run"), strings.Join(levels, " "))
}

func (t Tuning) show() {
	if t.Best == nil {
		Show(errors.New("the tuning is empty: make one with Tune"))
		return
	}
	Say("%v", t)
	Notice(strings.Join(slices.Concat(t.Design.Notes, t.Analysis.Notes()), " "))
	Show(MainEffectsPlot(t.Analysis, taguchi.SN), t.Verdict)
}

package deflow

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/solver"
)

// manyInstances is the count from which instances, not runs, are the unit of a test or an interval (Demšar 2006).
const manyInstances = 10

// A runSample is the makespans of one setting on one shop, in ticks, beside the makespan from which gaps are measured.
type runSample struct {
	*group
	makespans []float64
	reference float64 // the best known makespan or, where there is none, the best in the results
}

func (s runSample) gapOf(makespan float64) float64 {
	if makespan == s.reference {
		return 0 // also where every time is zero
	}
	return percentAbove(makespan, s.reference)
}

func (s runSample) gaps() []float64 { return frame.Map(s.makespans, s.gapOf) }

// meanGap averages whole ticks, so that equal means tie exactly.
func (s runSample) meanGap() float64 { return s.gapOf(average(s.makespans)) }

// samples returns the makespans that the runs had reached within a budget, or at their end if it is zero.
func (r Results) samples(budget Stop) ([]runSample, error) {
	switch {
	case r.err != nil || len(r.groups) == 0:
		return nil, cmp.Or(r.err, errNoRuns)
	case budget.Target != 0 || budget.Stagnation != 0 || min(int64(budget.Generations), budget.Evaluations, int64(budget.Time), int64(budget.TimePerOperation)) < 0:
		return nil, errors.New("a budget is a positive number of Generations, Evaluations or Time: leave Target and Stagnation at zero")
	}
	samples, least := make([]runSample, len(r.groups)), map[string]int64{}
	for i := range r.groups {
		g := &r.groups[i]
		samples[i].group = g
		for k := range g.runs {
			makespan, err := g.makespanWithin(&g.runs[k], budget)
			if err != nil {
				return nil, fmt.Errorf("run %d of %s on %s %w", g.runs[k].Number, g.label, g.shop.Name(), err)
			}
			samples[i].makespans = append(samples[i].makespans, float64(makespan))
			if best, seen := least[g.shop.Name()]; !seen || g.runs[k].Makespan < best {
				least[g.shop.Name()] = g.runs[k].Makespan
			}
		}
	}
	for i, s := range samples {
		known, _ := s.shop.BestKnown()
		samples[i].reference = float64(cmp.Or(known, least[s.shop.Name()]))
	}
	return samples, nil
}

func (g *group) makespanWithin(run *store.Run, budget Stop) (int64, error) {
	if run.Status == solver.Cancelled {
		return 0, errors.New("was interrupted, which would bias the statistics: run the study to its end")
	}
	if budget == (Stop{}) {
		return run.Makespan, nil
	}
	budget = budget.Resolve(g.algorithm, g.shop.Instance)
	past := func(generations int, evaluations int64, seconds float64, beyond int) bool {
		return budget.Generations > 0 && cmp.Compare(generations, budget.Generations) >= beyond ||
			budget.Evaluations > 0 && cmp.Compare(evaluations, budget.Evaluations) >= beyond ||
			budget.Time > 0 && cmp.Compare(seconds, budget.Time.Seconds()) >= beyond
	}
	limit := g.setting.Stop
	cutOff := slices.Contains([]solver.Status{solver.GenerationLimit, solver.EvaluationLimit, solver.TimeLimit}, run.Status)
	if cutOff && !past(run.Generations, run.Evaluations, run.Seconds, 0) && !past(limit.Generations, limit.Evaluations, limit.Time.Seconds(), 0) {
		return 0, fmt.Errorf("was stopped short of the budget, after %d generations, %d evaluations and %.3g s: give a smaller budget, or run for longer", run.Generations, run.Evaluations, run.Seconds)
	}
	trace := run.Result().Trace
	within := slices.IndexFunc(trace, func(step solver.Improvement) bool { return past(step.Generation, step.Evaluations, step.Seconds, 1) })
	switch {
	case within < 0:
		return run.Makespan, nil
	case within == 0:
		return 0, fmt.Errorf("had no schedule within the budget, as its first took %d evaluations and %.3g s: give a larger budget", trace[0].Evaluations, trace[0].Seconds)
	}
	return trace[within-1].Makespan, nil
}

// A sampleSet is one setting's samples on several instances.
type sampleSet []runSample

// splitSamples gathers the samples that share a key, in order of appearance.
func splitSamples(samples []runSample, key func(runSample) string) []sampleSet {
	var sets []sampleSet
	places := map[string]int{}
	for _, s := range samples {
		if _, seen := places[key(s)]; !seen {
			places[key(s)], sets = len(sets), append(sets, nil)
		}
		sets[places[key(s)]] = append(sets[places[key(s)]], s)
	}
	return sets
}

func bySetting(samples []runSample) []sampleSet {
	return splitSamples(samples, func(s runSample) string { return s.label })
}

func (set sampleSet) label() string { return set[0].label }

func (set sampleSet) runs() (count int) {
	for _, s := range set {
		count += len(s.makespans)
	}
	return count
}

func (set sampleSet) meanGaps() []float64 { return frame.Map(set, runSample.meanGap) }

// gap weighs every instance the same.
func (set sampleSet) gap() float64 { return average(set.meanGaps()) }

// overInstances says whether the instances are the sample, standing for others like them, or the runs on them.
func (set sampleSet) overInstances() bool {
	return len(set) >= manyInstances || len(set) > 1 && set.runs() == len(set)
}

func (set sampleSet) interval(overInstances bool) (ends [2]float64) {
	strata := [][]float64{set.meanGaps()}
	if !overInstances {
		strata = frame.Map(set, runSample.gaps)
	}
	ends[0], ends[1] = stats.Bootstrap(strata...)
	return ends
}

package deflow

import (
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
)

// Frame returns a row for each setting, the best first:
//
//	runs       over all instances
//	gap        the mean percentage above the best known makespan or, where there is none, the best in the results
//	low, high  its 95% bootstrap interval
//	behind     the gap less that of the best
//	mean_rank  in the Kruskal-Wallis or Friedman test
//	a12        the chance that a run is worse than one of the best setting, with ties as halves (Vargha and Delaney)
//	p, p_holm  of the test against the best, before and after Holm's correction
//	verdict    "best", "not told apart", "worse", or "better by rank" if rare bad runs alone spoil its mean
func (c Comparison) Frame() dataframe.DataFrame {
	if err := c.Err(); err != nil {
		return frame.Failed(err)
	}
	least := c.settings[0].gap()
	withBest := func(name string, of func(settingPair) float64) series.Series {
		return frame.Floats(name, append([]float64{math.NaN()}, frame.Map(c.pairs[:len(c.settings)-1], of)...))
	}
	return dataframe.New(slices.Concat(
		[]series.Series{
			frame.Strings("setting", frame.Map(c.settings, sampleSet.label)),
			frame.Ints("runs", frame.Map(c.settings, sampleSet.runs)),
		},
		gapColumns(c.settings, func(sampleSet) bool { return c.overInstances }),
		[]series.Series{
			frame.Floats("behind", frame.Map(c.settings, func(set sampleSet) float64 { return set.gap() - least })),
			frame.Floats("mean_rank", c.meanRanks),
			withBest("a12", c.a12),
			withBest("p", func(pair settingPair) float64 { return pair.P }),
			withBest("p_holm", func(pair settingPair) float64 { return pair.holm }),
			frame.Strings("verdict", frame.Map(firstRows(len(c.settings)), c.verdict)),
		},
		c.pickColumns(),
	)...)
}

func gapColumns(sets []sampleSet, overInstances func(sampleSet) bool) []series.Series {
	intervals := frame.Map(sets, func(set sampleSet) [2]float64 { return set.interval(overInstances(set)) })
	return append([]series.Series{frame.Floats("gap", frame.Map(sets, sampleSet.gap))}, intervalColumns(intervals)...)
}

func intervalColumns(intervals [][2]float64) []series.Series {
	return []series.Series{
		frame.Floats("low", frame.Map(intervals, func(ends [2]float64) float64 { return ends[0] })),
		frame.Floats("high", frame.Map(intervals, func(ends [2]float64) float64 { return ends[1] })),
	}
}

// a12 is the chance that a run of the second setting is worse than one of the first, averaged over instances.
func (c Comparison) a12(pair settingPair) float64 {
	first, second := c.settings[pair.first], c.settings[pair.second]
	return average(frame.Map(firstRows(len(first)), func(shop int) float64 { return stats.A12(second[shop].makespans, first[shop].makespans) }))
}

// Pairs returns a row for each two settings, the one with the lesser mean gap first: setting, other, difference (of their gaps),
// a12 (the chance that a run of other is the worse), test, exact (or the normal approximation), p and p_holm.
// On several instances it adds p_nemenyi. It takes up to 100 settings.
func (c Comparison) Pairs() dataframe.DataFrame {
	if err := c.Err(); err != nil {
		return frame.Failed(err)
	}
	if len(c.settings) > maxPairwise {
		return frame.Failed(fmt.Errorf("%d settings make too many pairs to list: narrow the results to %d with Where", len(c.settings), maxPairwise))
	}
	_, test := c.testNames()
	gaps := frame.Map(c.settings, sampleSet.gap)
	columns := []series.Series{
		frame.Strings("setting", frame.Map(c.pairs, func(pair settingPair) string { return c.settings[pair.first].label() })),
		frame.Strings("other", frame.Map(c.pairs, func(pair settingPair) string { return c.settings[pair.second].label() })),
		frame.Floats("difference", frame.Map(c.pairs, func(pair settingPair) float64 { return gaps[pair.second] - gaps[pair.first] })),
		frame.Floats("a12", frame.Map(c.pairs, c.a12)),
		frame.Strings("test", slices.Repeat([]string{test}, len(c.pairs))),
		frame.Bools("exact", frame.Map(c.pairs, func(pair settingPair) bool { return pair.Exact })),
		frame.Floats("p", frame.Map(c.pairs, func(pair settingPair) float64 { return pair.P })),
		frame.Floats("p_holm", frame.Map(c.pairs, func(pair settingPair) float64 { return pair.holm })),
	}
	if c.blocked() {
		friedman := stats.NewFriedman(c.units)
		columns = append(columns, frame.Floats("p_nemenyi", frame.Map(c.pairs, func(pair settingPair) float64 { return friedman.Nemenyi(pair.first, pair.second) })))
	}
	return dataframe.New(columns...)
}

// Overall returns the test of whether the settings differ at all, in one row: test, statistic (χ²), df and p.
func (c Comparison) Overall() dataframe.DataFrame {
	if err := c.Err(); err != nil {
		return frame.Failed(err)
	}
	test, _ := c.testNames()
	return dataframe.New(
		frame.Strings("test", []string{test}), frame.Floats("statistic", []float64{c.omnibus.Statistic}),
		frame.Ints("df", []int{len(c.settings) - 1}), frame.Floats("p", []float64{c.omnibus.P}),
	)
}

// Deviation returns each setting's relative percentage deviation by "instance", by "class" (jobs × machines, as in 20x5)
// or over "all": that column, setting, instances, runs, gap, low and high. The gap is the mean percentage above the best known
// makespan or, where there is none, the best in the results, with every instance weighing the same. Low and high are its
// 95% bootstrap interval, over instances if there are ten or more or one run of each, and otherwise over runs.
//
// For a column a setting: Explore(results.Deviation("class")).Pivot("class", "setting", "gap").
func (r Results) Deviation(by string) dataframe.DataFrame {
	key, known := map[string]func(runSample) string{
		"instance": func(s runSample) string { return s.shop.Name() },
		"class":    func(s runSample) string { return fmt.Sprintf("%dx%d", s.shop.Jobs(), s.shop.Machines()) },
		"all":      func(runSample) string { return "all" },
	}[by]
	samples, err := r.samples(Stop{})
	if err != nil {
		return frame.Failed(err)
	}
	if !known {
		return frame.Failed(fmt.Errorf("cannot give the deviation by %q: choose from instance, class, all", by))
	}
	var sets []sampleSet
	for _, part := range splitSamples(samples, key) {
		sets = append(sets, bySetting(part)...)
	}
	columns := []series.Series{
		frame.Strings(by, frame.Map(sets, func(set sampleSet) string { return key(set[0]) })),
		frame.Strings("setting", frame.Map(sets, sampleSet.label)),
		frame.Ints("instances", frame.Map(sets, func(set sampleSet) int { return len(set) })),
		frame.Ints("runs", frame.Map(sets, sampleSet.runs)),
	}
	if by == "all" {
		columns = columns[1:]
	}
	return dataframe.New(append(columns, gapColumns(sets, sampleSet.overInstances)...)...)
}

// QualityAt returns what the runs had reached within a budget of generations, evaluations or time, in a row for each
// instance and setting: runs, the min and mean of the makespan, and gap, low and high as in [Results.Deviation].
// A run that was stopped short of the budget is an error; one that had nothing left to do counts with its last makespan.
func (r Results) QualityAt(budget Stop) dataframe.DataFrame {
	samples, err := r.samples(budget)
	if err != nil {
		return frame.Failed(err)
	}
	return dataframe.New(slices.Concat(
		sampleColumns(samples),
		[]series.Series{
			frame.Floats("min", frame.Map(samples, func(s runSample) float64 { return s.inUnit(slices.Min(s.makespans)) })),
			frame.Floats("mean", frame.Map(samples, func(s runSample) float64 { return s.inUnit(average(s.makespans)) })),
		},
		gapColumns(frame.Map(samples, func(s runSample) sampleSet { return sampleSet{s} }), sampleSet.overInstances),
	)...)
}

func (s runSample) inUnit(ticks float64) float64 { return ticks / math.Pow10(s.shop.Unit().Decimals) }

func sampleColumns(samples []runSample) []series.Series {
	return []series.Series{
		frame.Strings("instance", frame.Map(samples, func(s runSample) string { return s.shop.Name() })),
		frame.Strings("setting", frame.Map(samples, func(s runSample) string { return s.label })),
		frame.Ints("runs", frame.Map(samples, func(s runSample) int { return len(s.makespans) })),
	}
}

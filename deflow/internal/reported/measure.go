package reported

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/words"
)

// largestDeviation is the most, in percent, that unlabelled values are guessed to be deviations.
const largestDeviation = 50

// isPlausible judges a value by its ratio to a benchmark's best known one. A random order is within 1.5.
func isPlausible(ratio float64) bool { return 0.9 <= ratio && ratio <= 1.5 }

func median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

// settleMeasure decides what the values are and which way is better, and adds what is known of benchmarks.
func (t *table) settleMeasure(samples []runs.Sample, entries []entry) error {
	entries = results(entries)
	var traits trait
	for _, e := range entries {
		traits |= e.traits
	}
	goal, measure := cmp.Or(t.options.Goal, t.stated(goalRole)), t.statedMeasure()
	if err := (Options{Goal: goal, Measure: measure}).Check(); err != nil {
		return t.errorf("%v, or give --ignore with the column that says it", err)
	}
	if err := t.checkOneKind(entries); err != nil && measure == "" {
		return err
	}
	if err := t.checkObjective(runs.Measure(measure), traits); err != nil {
		return err
	}
	saysLarger := traits&isLarger != 0 && (measure == "" || measure == string(runs.OtherValues))
	isLarger := goal == larger || goal == "" && saysLarger
	kind := runs.Measure(measure)
	switch {
	case isLarger:
		kind = runs.OtherValues
	case kind == "":
		kind = t.guessMeasure(samples, traits)
	}
	for i := range samples {
		samples[i].Measure, samples[i].Larger, samples[i].Problem = kind, isLarger, kind.Problem()
		if kind == runs.Percentages {
			samples[i].BestKnown, samples[i].LowerBound = math.NaN(), math.NaN()
		}
	}
	ofBenchmarks := fitBenchmarks(samples, kind)
	t.addBenchmarks(samples, ofBenchmarks)
	if !ofBenchmarks && !math.IsNaN(benchmarkRatio(samples, kind, least)) {
		t.notes = append(t.notes, "the benchmarks' known "+kind.Plural()+" do not fit the values, and were not used")
	}
	if goal == "" && !kind.IsObjective() && measure != string(runs.Percentages) {
		t.doubtGoal(samples, entries, traits)
	}
	t.doubtStatistic()
	traits |= headingOf(string(kind)).traits
	t.doubtFailures(entries, traits)
	t.doubtStatus(entries)
	t.doubtAlgorithms(entries, traits)
	return nil
}

func (t *table) statedMeasure() string { return cmp.Or(t.options.Measure, t.stated(measureRole)) }

// stated returns what a column says of all the values, as in a frame of results that was saved.
func (t *table) stated(r role) string {
	said := frame.Distinct(t.joinedNames(t.with(r)))
	text := strings.ToLower(strings.Join(said, " and "))
	if r == goalRole && len(said) == 1 {
		text = cmp.Or(map[string]string{"min": smaller, "max": larger}[text[:min(len(text), len("min"))]], text)
	}
	if r == measureRole && runs.Measure(text).IsObjective() {
		text = string(runs.MeasureOf(text))
	}
	return text
}

// checkObjective refuses headings that name several objectives, or another than the table's own column. The user may
// overrule them.
func (t *table) checkObjective(stated runs.Measure, traits trait) error {
	named := objectivesIn(traits)
	switch {
	case len(named) == 0 || t.options.Measure != "":
	case len(named) > 1:
		return t.errorf("it has both %s and %s, which cannot be compared: choose columns with --value or --ignore",
			named[0].Plural(), named[1].Plural())
	case stated.IsObjective() && stated != named[0]:
		return t.errorf("its runs minimise %s, but the heading says that it holds their %s: "+
			"give --value with another column, or --measure %s", stated, named[0].Plural(), named[0])
	}
	return nil
}

// objectivesIn returns the objectives that some headings name.
func objectivesIn(traits trait) (named []runs.Measure) {
	weighted := ""
	if traits&isWeighted != 0 {
		weighted = "weighted-"
	}
	for _, objective := range []struct {
		trait trait
		name  string
	}{
		{isMakespan, "makespan"}, {isFlowTime, weighted + "flow-time"},
		{isTardiness, weighted + "tardiness"}, {isLateJobs, "late-jobs"},
	} {
		if traits&objective.trait != 0 {
			named = append(named, runs.Measure(objective.name))
		}
	}
	return named
}

// checkOneKind refuses percentages beside other values. An algorithm needs the sign on only one of its values.
func (t *table) checkOneKind(entries []entry) error {
	var percent, plain string
	for _, own := range frame.Split(entries, func(e entry) string { return e.algorithm }) {
		if slices.ContainsFunc(own, func(e entry) bool { return e.traits&isPercent != 0 }) {
			percent = own[0].algorithm
		} else {
			plain = own[0].algorithm
		}
	}
	if percent == "" || plain == "" {
		return nil
	}
	return t.errorf("%s has percentages and %s has plain values, which cannot be compared: "+
		"choose columns with --value or --ignore, or give --measure percent if all are percentages", percent, plain)
}

// benchmarkRatio returns the usual ratio of some number of each sample to its benchmark's best known value, or NaN.
func benchmarkRatio(samples []runs.Sample, measure runs.Measure, of func(runs.Sample) float64) float64 {
	var ratios []float64
	for _, s := range samples {
		if best := published(measure, s.Instance).BestKnown; best > 0 && !math.IsNaN(of(s)) {
			ratios = append(ratios, of(s)/float64(best))
		}
	}
	return median(ratios)
}

func least(s runs.Sample) float64 { return slices.Min(s.Values()) }

// fitBenchmarks tells the benchmarks' values of a measure from other results on them, such as those of another
// objective, or those under another rule, which a table's own best known values give away.
func fitBenchmarks(samples []runs.Sample, measure runs.Measure) bool {
	const olderBy = 1.05 // the most that an old paper's best known values are above today's
	own := benchmarkRatio(samples, measure, func(s runs.Sample) float64 { return s.BestKnown })
	return isPlausible(benchmarkRatio(samples, measure, least)) && (math.IsNaN(own) || own < olderBy)
}

func (t *table) guessMeasure(samples []runs.Sample, traits trait) runs.Measure {
	hasBenchmarks := !math.IsNaN(benchmarkRatio(samples, runs.Makespans, least))
	hasSizes := sizeName().MatchString(samples[0].Instance)
	switch {
	case traits&isPercent != 0:
		return runs.Percentages
	case traits&isOtherObjective != 0:
		return objectivesIn(traits)[0]
	case fitBenchmarks(samples, runs.Makespans), traits&isMakespan != 0 && !hasBenchmarks:
		return runs.Makespans
	case fitBenchmarks(samples, runs.FlowTimes) && traits&(isMakespan|isTime) == 0:
		t.doubt("the values fit the known flow times of these benchmarks, and were taken for flow times: " +
			"give --measure flow-time, or --measure other")
		return runs.FlowTimes
	case (hasBenchmarks || hasSizes) && traits&isTime == 0 && median(frame.Map(samples, least)) < largestDeviation:
		t.doubt("the values are too small for makespans, and were taken for percentage deviations: " +
			"give --measure percent, or --measure other")
		return runs.Percentages
	case hasBenchmarks:
		t.doubt("the values do not fit the known makespans of these benchmarks, which were therefore not used: " +
			"give --measure other, or --measure makespan if the shops only share their names")
		return runs.OtherValues
	}
	return ""
}

// addBenchmarks gives the samples the sizes of their benchmarks and, if they fit, the bounds that the table lacks.
func (t *table) addBenchmarks(samples []runs.Sample, fit bool) {
	var impossible, unlikely []string
	outdated := false
	for i := range samples {
		s, b := &samples[i], benchmarkNamed(samples[i].Instance)
		s.Jobs, s.Machines = cmp.Or(s.Jobs, b.Jobs), cmp.Or(s.Machines, b.Machines)
		b = published(s.Measure, s.Instance)
		if best := float64(b.BestKnown); fit && best > 0 {
			if math.IsNaN(s.BestKnown) {
				s.BestKnown, s.Published = best, true
			}
			outdated = outdated || s.BestKnown != best
			s.LowerBound = float64(b.LowerBound)
			if most := slices.Max(s.Values()); most > best && !isPlausible(most/best) {
				unlikely = append(unlikely, fmt.Sprintf("%s on %s (%v against %v)", s.Label, s.Instance, most, best))
			}
		}
		if !s.Larger && least(*s) < s.LowerBound {
			impossible = append(impossible, s.BelowBound(s.LowerBound))
		}
	}
	if outdated {
		t.notes = append(t.notes, "its own best known values count, not deflow's, unless it is joined with runs")
	}
	if len(impossible) > 0 {
		t.doubt("%s", runs.Impossible(impossible))
	}
	if len(unlikely) > 0 {
		t.doubt("values are far above the best known %s, for %s: correct them, or give --ignore with a column "+
			"that holds no %s", samples[0].Measure, words.Some(unlikely), samples[0].Measure.Plural())
	}
}

// doubtStatistic warns of the best of several runs, which is not what one run gives.
func (t *table) doubtStatistic() {
	bests := frame.Keep(t.values, func(c *column) bool { return c.has(isBest) })
	if len(bests) > 0 && len(t.options.Value) == 0 && t.layout == rowPerInstance && len(bests) < len(t.values) {
		t.doubt("%s may be the best of several runs, which flatters it beside means: "+
			"give --value with the columns to compare", t.labels(bests))
	} else if len(bests) > 0 {
		t.notes = append(t.notes, "if a value is the best of several runs, it flatters its algorithm beside means")
	}
}

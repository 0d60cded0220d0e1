package deflow

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
)

const (
	significance = 0.05
	// maxPairwise is the count of settings past which only the pairs with the best are tested.
	maxPairwise = 100
)

// A Comparison says which settings are best, and which cannot be told apart from them.
// It carries its error, which [Show] displays.
type Comparison struct {
	settings      []sampleSet // from the least mean gap
	units         [][]float64 // what the tests compare: each setting's gap in each run, or on each instance
	overInstances bool
	omnibus       stats.Test
	meanRanks     []float64
	pairs         []settingPair // those with the best come first
	picks         []pickNote    // of each setting, after ComparePicks
	err           error
}

type settingPair struct {
	first, second int
	stats.Test
	holm        float64
	firstIsLess bool // by ranks
}

// Compare orders the settings by their mean gap to the best known makespan, and tests every pair, with Holm's correction,
// at the 5% level. Every setting must have run on every instance.
//
//   - On one instance the tests are Kruskal-Wallis and Mann-Whitney, over runs.
//   - On ten or more, or with one run each, they are Friedman and Wilcoxon signed-rank, over the instances' means.
//   - In between they are Friedman and Wilcoxon over the runs of each instance, and speak for those instances alone.
//
// The correction covers all pairs, since which setting looks best was itself left to chance.
func Compare(results Results) Comparison { return CompareAt(results, Stop{}) }

// CompareAt is [Compare] on what the runs had reached within a budget of generations, evaluations or time.
func CompareAt(results Results, budget Stop) Comparison {
	samples, err := results.samples(budget)
	if err != nil {
		return Comparison{err: err}
	}
	c := Comparison{settings: bySetting(samples)}
	if err := alignInstances(c.settings, samples); err != nil {
		return Comparison{err: err}
	}
	slices.SortStableFunc(c.settings, func(a, b sampleSet) int { return cmp.Compare(a.gap(), b.gap()) })
	c.overInstances = slices.ContainsFunc(c.settings, sampleSet.overInstances)
	switch {
	case c.overInstances:
		c.units = frame.Map(c.settings, sampleSet.meanGaps)
	case c.blocked():
		c.units = runBlocks(c.settings)
	default:
		c.units = frame.Map(c.settings, func(set sampleSet) []float64 { return set[0].gaps() })
	}
	if c.blocked() {
		friedman := stats.NewFriedman(c.units)
		c.omnibus, c.meanRanks = friedman.Test, friedman.MeanRanks
	} else {
		c.omnibus, c.meanRanks = stats.KruskalWallis(c.units)
	}
	c.pairs = c.testPairs()
	return c
}

// alignInstances puts every setting's samples in one order of instances.
func alignInstances(settings []sampleSet, samples []runSample) error {
	if len(settings) < 2 {
		return fmt.Errorf("there is only the setting %s: a comparison needs two or more", settings[0].label())
	}
	shops := splitSamples(samples, func(s runSample) string { return s.shop.Name() })
	for i, set := range settings {
		byShop := map[string]runSample{}
		for _, s := range set {
			earlier := byShop[s.shop.Name()]
			s.makespans = slices.Concat(earlier.makespans, s.makespans)
			byShop[s.shop.Name()] = s
		}
		settings[i] = nil
		for _, shop := range shops {
			s, ran := byShop[shop[0].shop.Name()]
			if !ran {
				return fmt.Errorf("%s has no runs on %s: run it there, or narrow the results with Where", set.label(), shop[0].shop.Name())
			}
			settings[i] = append(settings[i], s)
		}
	}
	return nil
}

// runBlocks lines up the k-th runs of all settings on each instance, as far as every setting has one.
func runBlocks(settings []sampleSet) [][]float64 {
	units := make([][]float64, len(settings))
	for shop := range settings[0] {
		runs := slices.Min(frame.Map(settings, func(set sampleSet) int { return len(set[shop].makespans) }))
		for i, set := range settings {
			units[i] = append(units[i], set[shop].gaps()[:runs]...)
		}
	}
	return units
}

func (c Comparison) blocked() bool { return len(c.settings[0]) > 1 }

func (c Comparison) family() int { return len(c.settings) * (len(c.settings) - 1) / 2 }

func (c Comparison) testPairs() []settingPair {
	var pairs []settingPair
	for i, x := range c.units {
		for j := i + 1; j < len(c.units) && (i == 0 || len(c.units) <= maxPairwise); j++ {
			pair, y := settingPair{first: i, second: j}, c.units[j]
			if c.blocked() {
				pair.Test = stats.Wilcoxon(x, y)
				pair.firstIsLess = pair.Statistic < 0
			} else {
				pair.Test = stats.MannWhitney(x, y)
				pair.firstIsLess = 2*pair.Statistic < float64(len(x)*len(y))
			}
			pairs = append(pairs, pair)
		}
	}
	for i, p := range stats.Holm(frame.Map(pairs, func(pair settingPair) float64 { return pair.P }), c.family()) {
		pairs[i].holm = p
	}
	return pairs
}

// Err returns the reason why the settings could not be compared, if any.
func (c Comparison) Err() error {
	if c.err == nil && len(c.settings) == 0 {
		return errors.New("the comparison is empty: make one with Compare")
	}
	return c.err
}

const (
	verdictWorse  = "worse"
	verdictBetter = "better by rank" // usually ahead, with rare bad runs that spoil its mean
)

func (c Comparison) verdict(setting int) string {
	if setting == 0 {
		return "best"
	}
	switch pair := c.pairs[setting-1]; {
	case pair.holm > significance:
		return "not told apart"
	case pair.firstIsLess:
		return verdictWorse
	}
	return verdictBetter
}

// Best returns the labels of the setting with the least mean gap and of those not shown to be worse, in order.
func (c Comparison) Best() []string {
	var labels []string
	for i, set := range c.settings {
		if c.verdict(i) != verdictWorse {
			labels = append(labels, set.label())
		}
	}
	return labels
}

// Settings returns all the settings, from the least mean gap, to run again in a study or as a [Pick].
func (c Comparison) Settings() (List, error) {
	list := make(List, len(c.settings))
	for i, set := range c.settings {
		if list[i] = set[0].algorithm; list[i] == nil {
			var err error
			if list[i], err = rebuild(set[0].setting.Description); err != nil {
				return nil, err
			}
		}
	}
	return list, c.Err()
}

func (c Comparison) testNames() (omnibus, pairwise string) {
	if c.blocked() {
		return "Friedman", "Wilcoxon signed-rank"
	}
	return "Kruskal-Wallis", "Mann-Whitney"
}

// scope says what the tests ran over.
func (c Comparison) scope() string {
	shops := c.settings[0]
	switch {
	case c.overInstances:
		return countOf(len(shops), "instance")
	case c.blocked():
		return fmt.Sprintf("%d runs a setting on these %d instances", len(c.units[0]), len(shops))
	}
	return "the runs on " + shops[0].shop.Name()
}

// powerless reports whether even a clean sweep by the best could not be significant.
func (c Comparison) powerless() bool {
	n := len(c.units[0])
	least := math.Ldexp(2, -n)
	if !c.blocked() {
		least = 1
		for i := range slices.Max(frame.Map(c.units[1:], func(runs []float64) int { return len(runs) })) {
			least *= float64(i+1) / float64(n+i+1)
		}
		least *= 2
	}
	return least*float64(c.family()) > significance && len(c.Best()) == len(c.settings)
}

// String gives the conclusion in words, with the tests that it rests on.
func (c Comparison) String() string {
	if err := c.Err(); err != nil {
		return err.Error()
	}
	rivals, others := c.Best()[1:], len(c.settings)-1
	finding := fmt.Sprintf("%d of the other %d cannot be told apart from it", len(rivals), others)
	switch {
	case c.powerless():
		finding = "But the sample is too small for any pair to differ significantly: add runs or instances, or compare fewer settings"
	case len(rivals) == 0:
		finding = "Every other setting is worse"
	case slices.ContainsFunc(firstRows(len(c.settings)), func(i int) bool { return c.verdict(i) == verdictBetter }):
		finding = fmt.Sprintf("%d of the other %d cannot be shown to be worse, and by rank it is itself behind at least one", len(rivals), others)
	case len(rivals) <= 3:
		finding = "Not told apart from it: " + strings.Join(rivals, "; ")
	}
	omnibus, pairwise := c.testNames()
	return fmt.Sprintf("%s has the least mean gap, %.3g%%. %s. (%s %s, and %s tests with Holm's correction at 5%%, over %s.)",
		c.settings[0].label(), c.settings[0].gap(), finding, omnibus, pText(c.omnibus.P), pairwise, c.scope())
}

// pText does not write a p-value that has underflowed as zero.
func pText(p float64) string {
	if p < 1e-300 {
		return "p < 1e-300"
	}
	return fmt.Sprintf("p = %.2g", p)
}

func (c Comparison) show() {
	if c.Err() == nil {
		Say("%v", c)
	}
	Show(c.Frame())
}

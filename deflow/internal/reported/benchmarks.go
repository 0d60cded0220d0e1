package reported

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/deflow/deflow/deflow/internal/catalog"
	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
)

var (
	benchmarks = sync.OnceValue(func() map[string]catalog.Benchmark {
		byName := map[string]catalog.Benchmark{}
		for _, b := range catalog.All() {
			byName[b.Name] = b
		}
		return byName
	})
	flowTimes = sync.OnceValue(func() map[string]catalog.Benchmark {
		byName := map[string]catalog.Benchmark{}
		for _, b := range catalog.Variants() {
			if b.Problem == string(runs.FlowTimes) {
				byName[b.Name] = b
			}
		}
		return byName
	})
	fileName     = whole(`(?:.*[/\\])?(.+?)(?:\.(?:txt|fsp|dat|csv))?`)
	partedName   = pattern(`^(tai?|taillard|hel|car|rec|vrf|vfr)[ _-]*(\d)`)
	taillardFile = whole(`tai?(\d+)[_x-](\d+)[_-](\d+)`)
)

// benchmarkNamed returns the benchmark of a name in the catalog's spelling, or the zero Benchmark.
func benchmarkNamed(name string) catalog.Benchmark { return benchmarks()[name] }

// published is [benchmarkNamed] with the known values of a measure.
func published(measure runs.Measure, name string) catalog.Benchmark {
	switch measure {
	case runs.Makespans:
		return benchmarkNamed(name)
	case runs.FlowTimes:
		return flowTimes()[name]
	default:
		return catalog.Benchmark{}
	}
}

// bareName returns a name without its folder, its ending, or a gap after a benchmark's family, as in "Ta 01".
func bareName(name string) string {
	bare := fileName().ReplaceAllString(formats.Fold(name), "$1")
	return strings.Replace(partedName().ReplaceAllString(bare, "$1$2"), "taillard", "ta", 1)
}

// areInstances reports whether most names are those of benchmarks, or of sizes such as 20x5.
func areInstances(names []string) bool {
	names = frame.Distinct(names)
	return 2*len(frame.Keep(names, func(name string) bool {
		_, known := catalog.Canonical(bareName(name))
		return known || taillardFile().MatchString(bareName(name)) || sizeName().MatchString(name)
	})) > len(names)
}

// taillard returns the name of one of Taillard's instances by its size and its place among them from 0, or "".
func taillard(part []string, first int) string {
	const perSize, count = 10, 120
	place, _ := strconv.Atoi(part[3])
	for start := 1; start <= count && first <= place && place < first+perSize; start += perSize {
		b := benchmarkNamed(fmt.Sprintf("ta%03d", start+place-first))
		if strings.TrimLeft(part[1], "0") == strconv.Itoa(b.Jobs) &&
			strings.TrimLeft(part[2], "0") == strconv.Itoa(b.Machines) {
			return b.Name
		}
	}
	return ""
}

// respellBenchmarks gives benchmarks the catalog's names.
func (t *table) respellBenchmarks(entries []entry) {
	spellings, files := map[string]string{}, map[string][]string{}
	for _, name := range frame.Distinct(frame.Map(entries, func(e entry) string { return e.instance })) {
		if canonical, known := catalog.Canonical(bareName(name)); known {
			spellings[name] = canonical
		} else if part := taillardFile().FindStringSubmatch(bareName(name)); part != nil {
			files[name] = part
		}
	}
	first := t.firstPlace(entries, files)
	for name, part := range files {
		spellings[name] = taillard(part, first)
	}
	noted := false
	for i, e := range entries {
		if spelling := spellings[e.instance]; spelling != "" && spelling != e.instance {
			entries[i].instance = spelling
			if !noted {
				t.notes, noted = append(t.notes, fmt.Sprintf("%s is %s", e.instance, spelling)), true
			}
		}
	}
}

// farAboveMakespan is a ratio to the makespan that no order reaches, and that the flow times of 20 jobs all pass.
const farAboveMakespan = 5

// firstPlace returns whether names such as tai20_5_1 count from 0 or from 1, since both are in use. A name that ends
// in 0 or 10 settles that, and otherwise the count under which the values lie nearest to the best known ones.
func (t *table) firstPlace(entries []entry, files map[string][]string) int {
	var lost [2]int
	var misfit [2]float64
	for first := range 2 {
		for _, part := range files {
			if taillard(part, first) == "" {
				lost[first]++
			}
		}
	}
	if lost[0] != lost[1] || lost[0] == len(files) {
		return slices.Index(lost[:], slices.Min(lost[:]))
	}
	for _, own := range byInstance(entries) {
		for first := 0; first < 2 && files[own[0].instance] != nil; first++ {
			name := taillard(files[own[0].instance], first)
			value, _ := strconv.ParseFloat(printedIn(own[0].cell.Text).number, 64)
			best := benchmarkNamed(name).BestKnown
			if value > farAboveMakespan*float64(best) {
				best = cmp.Or(published(runs.FlowTimes, name).BestKnown, best)
			}
			misfit[first] += math.Abs(value - float64(best))
		}
	}
	first := slices.Index(misfit[:], slices.Min(misfit[:]))
	t.doubt("names such as tai20_5_1 may count from 0 or from 1, and were counted from %d, which fits the values "+
		"best: write ta001 to ta120 to be sure", first)
	return first
}

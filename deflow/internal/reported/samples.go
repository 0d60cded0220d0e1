package reported

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/words"
)

func (e entry) sampleKey() string { return e.instance + "\x00" + e.algorithm }

func results(entries []entry) []entry {
	return frame.Keep(entries, func(e entry) bool { return e.role == noRole })
}

// samplesOf gathers the entries of each instance and algorithm.
func (t *table) samplesOf(entries []entry) ([]runs.Sample, error) {
	groups, err := t.withoutRepeats(frame.Split(results(entries), entry.sampleKey))
	if err != nil {
		return nil, err
	}
	if len(groups) == 0 {
		return nil, t.errorf("no value is left in it: give --keep with the rows that are results")
	}
	t.doubtPooling(groups)
	t.doubtLog(groups)
	t.doubtAverages(groups)
	t.doubtSpellings("algorithms", frame.Map(groups, func(own []entry) string { return own[0].algorithm }))
	t.doubtSpellings("instances", frame.Map(groups, func(own []entry) string { return own[0].instance }))
	facts := map[string]map[role]float64{}
	for _, e := range entries {
		if facts[e.instance] == nil {
			facts[e.instance] = map[role]float64{bestKnownRole: math.NaN(), lowerBoundRole: math.NaN()}
		}
		facts[e.instance][e.role] = e.value
	}
	outcomeOf := t.outcomes()
	return frame.Map(groups, func(own []entry) runs.Sample {
		fact := facts[own[0].instance]
		s := runs.Sample{
			Instance: own[0].instance, Algorithm: own[0].algorithm, Label: own[0].algorithm, Source: t.Source,
			BestKnown: fact[bestKnownRole], LowerBound: fact[lowerBoundRole],
			Jobs: int(fact[jobsRole]), Machines: int(fact[machinesRole]),
			Numbered: own[0].run != "" && len(t.values) == 1 || t.has(runRole),
		}
		if size := sizeName().FindStringSubmatch(s.Instance); size != nil {
			s.Jobs, _ = strconv.Atoi(size[1])
			s.Machines, _ = strconv.Atoi(size[2])
		}
		for i, e := range own {
			s.Outcomes = append(s.Outcomes, outcomeOf(e, i+1))
		}
		s.SortOutcomes()
		return s
	}), nil
}

// doubtSpellings warns of names that differ only in letter case, accents, spacing or a full stop at the end.
func (t *table) doubtSpellings(kind string, names []string) {
	plain := func(name string) string { return strings.TrimSuffix(formats.Fold(name), ".") }
	for _, alike := range frame.Split(frame.Distinct(names), plain) {
		if len(alike) > 1 {
			t.doubt("%q and %q were taken for different %s: spell them alike if they are one", alike[0], alike[1], kind)
			return
		}
	}
}

// outcomes returns a function that adds to an entry's value what else its row says of the run.
func (t *table) outcomes() func(e entry, place int) runs.Outcome {
	read := func(r role) func(entry) float64 {
		byRow := map[int]float64{}
		if columns := t.with(r); len(columns) == 1 && (len(t.values) == 1 || r == runRole && t.layout != rowPerRun) {
			cells := frame.Keep(t.filled(columns[0]), func(c formats.Cell) bool { return formats.LooksNumeric(c.Text) })
			numbers, _ := t.Numbers(cells) // the results stand without them
			for i, number := range numbers {
				byRow[cells[i].Row] = number
			}
		}
		return func(e entry) float64 {
			if number, given := byRow[e.cell.Row]; given {
				return number
			}
			return math.NaN()
		}
	}
	run, seed := read(runRole), read(seedRole)
	generations, evaluations, seconds := read(generationsRole), read(evaluationsRole), read(secondsRole)
	isCount := func(number float64) bool { return number >= 0 && number <= 1<<53 && number == math.Trunc(number) }
	return func(e entry, place int) runs.Outcome {
		o := runs.Outcome{
			Number: place, Value: e.value,
			Generations: generations(e), Evaluations: evaluations(e), Seconds: seconds(e),
		}
		if isCount(run(e)) {
			o.Number = int(run(e))
		}
		if isCount(seed(e)) {
			o.Seed, o.HasSeed = uint64(seed(e)), true
		}
		return o
	}
}

// withoutRepeats drops a run that is given twice, and refuses one that is given two values.
func (t *table) withoutRepeats(groups [][]entry) ([][]entry, error) {
	counts := frame.Map(groups, func(own []entry) int { return len(own) })
	wide := t.layout != rowPerRun && len(t.runColumns()) == 0
	if wide && len(groups) > 0 && slices.Min(counts) > 1 && !slices.ContainsFunc(groups, areCopies) {
		t.doubt(`%s has several values on %s, as all do, which were taken for runs: add a column "run" if they are, `+
			"and otherwise give each instance a name of its own", groups[0][0].algorithm, groups[0][0].instance)
		return groups, nil
	}
	var repeated []string
	for i, own := range groups {
		if own[0].run == "" && !wide {
			continue // nothing tells two runs that reached the same from a row that is given twice
		}
		groups[i] = nil
		for _, same := range frame.Split(own, func(e entry) string { return e.run }) {
			first := same[0]
			for _, e := range same[1:] {
				if e.value != first.value {
					return nil, t.errorAt(e.cell, "%s on %s has the value %v here and %v on %s, for the same run: "+
						"remove one, or name the columns that tell them apart with --algorithm, --instance or --run",
						e.algorithm, e.instance, e.value, first.value, t.line(first.row))
				}
				repeated = append(repeated, t.line(e.row))
			}
			groups[i] = append(groups[i], first)
		}
	}
	if repeated = frame.Distinct(repeated); len(repeated) > 0 {
		t.doubt("left out %s that repeat an earlier one (%s): remove them, or number the runs",
			words.Count(len(repeated), "row"), words.Some(repeated))
	}
	return groups, nil
}

func areCopies(entries []entry) bool {
	return !slices.ContainsFunc(entries, func(e entry) bool { return e.value != entries[0].value })
}

var budgetWords = pattern(`(?i)limit|budget|^max.?(time|iter|gen|eval)`)

// doubtPooling warns of a column that may part what was taken for the runs of one setting, as a parameter would.
func (t *table) doubtPooling(groups [][]entry) {
	for _, c := range t.with(noRole, indexRole, jobsRole, machinesRole) {
		isOutcome := c.traits != 0 && !budgetWords().MatchString(c.label)
		if slices.Contains(t.values, c) || isOutcome || c.role == indexRole && !t.repeats(c) {
			continue
		}
		for _, own := range groups {
			levels := distinct(frame.Map(own, func(e entry) string { return e.row.cell(c.at).Text }))
			if levels > 1 && (own[0].run == "" || levels <= len(own)/2) {
				t.doubt("%v differs between rows that were taken for runs of %s on %s: "+
					"add it to --algorithm or --instance, or give --run or --ignore with it",
					c, own[0].algorithm, own[0].instance)
				break
			}
		}
	}
}

// doubtLog warns of unnumbered runs that look like the steps of one: the iterations or the time only rise.
func (t *table) doubtLog(groups [][]entry) {
	const many = 5 // steps, which seldom all go one way by chance
	for _, c := range t.with(generationsRole, evaluationsRole, secondsRole, noRole) {
		isCounter := c.role == generationsRole || c.role == evaluationsRole
		if !isCounter && !c.has(isTime) || slices.Contains(t.values, c) || groups[0][0].run != "" {
			continue
		}
		changes := stepsAlong(c, groups)
		if len(changes) == 0 {
			continue
		}
		least, most := slices.Min(changes), slices.Max(changes)
		mayRise := t.options.Goal == larger || groups[0][0].traits&(isLarger|mayBeLarger) != 0
		improves, isLong := least < 0 && most <= 0 || mayRise && least >= 0 && most > 0, len(changes) >= many
		if improves && isLong || isCounter && (improves || isLong) {
			t.doubt("%v rises from row to row, as in the log of one run, but each row counts as a run: "+
				`keep only each run's last row, or add a column "run" if they are runs`, c)
			return
		}
	}
}

// stepsAlong returns how the value changes wherever a column rises. It returns nothing if the column ever fails to
// rise, other than by starting again.
func stepsAlong(c *column, groups [][]entry) (changes []float64) {
	for _, own := range groups {
		reached := frame.Map(own, func(e entry) float64 { return roughNumber(e.row.cell(c.at)) })
		for i := 1; i < len(own); i++ {
			if reached[i] > reached[i-1] {
				changes = append(changes, own[i].value-own[i-1].value)
			} else if reached[i] != reached[0] || reached[i] == reached[i-1] {
				return nil
			}
		}
	}
	return changes
}

// doubtAverages warns of a last instance whose values are the means of the others, whatever it is called.
func (t *table) doubtAverages(groups [][]entry) {
	const fewest, tolerance = 4, 0.01 // instances; and of the values' range, for the rounding in a printed table
	last := groups[len(groups)-1][0].instance
	byAlgorithm := frame.Split(slices.Concat(groups...), func(e entry) string { return e.algorithm })
	for _, own := range byAlgorithm {
		values := frame.Map(own, func(e entry) float64 { return e.value })
		n := len(own) - 1
		if n+1 < fewest || own[n].instance != last || own[n-1].instance == last || benchmarkNamed(last).Jobs > 0 {
			return
		}
		sum := 0.0
		for _, value := range values[:n] {
			sum += value
		}
		if math.Abs(sum/float64(n)-values[n]) >= tolerance*(slices.Max(values)-slices.Min(values)) {
			return
		}
	}
	if len(byAlgorithm) > 1 {
		t.doubt("%s has the averages of the other instances: give --ignore %[1]q if it is no instance", last)
	}
}

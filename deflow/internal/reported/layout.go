package reported

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/words"
)

// findLayout gives each column its role, and finds what a row stands for and which columns hold the values.
func (t *table) findLayout() error {
	if err := t.applyOptions(); err != nil {
		return err
	}
	guessedRows := t.findNames()
	candidates := frame.Keep(t.with(noRole), t.holdsNumbers)
	if len(candidates) == 0 {
		return t.errorf("no column holds results: give --value with one of %s", t.labels(t.columns))
	}
	t.layout = cmp.Or(t.options.Layout, t.guessLayout(candidates))
	if guessedRows && t.layout == rowPerInstance && t.options.Layout == "" {
		t.doubt("nothing says what the rows are, so they were taken for instances and the columns for algorithms: " +
			"give --layout instances or --layout algorithms")
	}
	choose := map[string]func([]*column) ([]*column, error){
		rowPerRun: t.valuesOfRuns, rowPerInstance: t.valuesOfAlgorithms, rowPerAlgorithm: t.valuesOfInstances,
	}[t.layout]
	var err error
	if t.values, err = choose(candidates); err != nil {
		return err
	}
	for _, c := range t.columns {
		if c.role == asideRole || c.role == noRole && !slices.Contains(t.values, c) {
			t.leaveOut(c.String())
		}
	}
	return nil
}

// with returns the columns that have one of the roles.
func (t *table) with(roles ...role) []*column {
	return frame.Keep(t.columns, func(c *column) bool { return slices.Contains(roles, c.role) })
}

func (t *table) has(r role) bool { return len(t.with(r)) > 0 }

func (t *table) labels(columns []*column) string {
	return words.Some(frame.Map(columns, func(c *column) string { return strings.TrimPrefix(c.String(), "column ") }))
}

func (t *table) holdsNumbers(c *column) bool { return row(t.filled(c)).hasNumber() }

func (c *column) isNamed(name string) bool {
	return sameName(name, c.label) || sameName(name, c.position())
}

// quartile heads a column of pandas's describe or Minitab's statistics, if a mean stands beside it.
var quartile = whole(`(25|50|75)%|Q[13]`)

func (t *table) applyOptions() error {
	isPlainMean := func(c *column) bool { return sameName(c.label, "mean") }
	for _, c := range t.columns {
		switch {
		case t.ignores(c.label, c.position()):
			c.role = asideRole
		case t.keeps(c.label, c.position()):
			c.role, c.heading = noRole, heading{name: c.label}
		case slices.ContainsFunc(t.options.Value, c.isNamed):
			c.role = noRole
		case sameName(c.label, "instances") && t.holdsNumbers(c) && len(t.with(instanceRole, groupRole)) > 1:
			c.role = asideRole // how many a class has
		case c.role == algorithmRole && t.holdsNumbers(c) && t.varies(c):
			c.role = noRole // the results of an algorithm that is called "Heuristic" or "Solver"
		case sameName(c.label, "objective") && !t.holdsNumbers(c) && t.namesObjective(c):
			c.role = measureRole
		case c.role == noRole && failureMark(c.label) != nil:
			c.role = asideRole
		case quartile().MatchString(c.label) && slices.ContainsFunc(t.columns, isPlainMean):
			c.role = asideRole
		case (c.role == noRole || c.role == measureRole) && t.namesStatistics(c):
			c.role = statisticRole
		}
	}
	return cmp.Or(t.assign(algorithmRole, t.options.Algorithm), t.assign(instanceRole, t.options.Instance),
		t.assign(runRole, slices.DeleteFunc([]string{t.options.Run}, func(name string) bool { return name == "" })))
}

// varies tells results from the numbers that name a few configurations.
func (t *table) varies(c *column) bool {
	cells := t.filled(c)
	return 2*distinct(frame.Map(cells, t.name)) > len(cells) && !countsUp(cells)
}

func (t *table) namesObjective(c *column) bool {
	isObjective := func(cell formats.Cell) bool { return runs.Measure(cell.Text).IsObjective() }
	return slices.ContainsFunc(t.filled(c), isObjective)
}

// namesStatistics holds for a column that says "Mean" on one row and "Std" on the next.
func (t *table) namesStatistics(c *column) bool {
	isName := func(cell formats.Cell) bool { return !isSummary(cell.Text) }
	cells := t.filled(c)
	return len(cells) == len(t.rows) && !slices.ContainsFunc(cells, isName) && distinct(frame.Map(cells, t.name)) > 1
}

// assign gives a role to the named columns alone.
func (t *table) assign(r role, names []string) error {
	if len(names) == 0 {
		return nil
	}
	for _, c := range t.with(r) {
		c.role = asideRole
	}
	for _, name := range names {
		at := slices.IndexFunc(t.columns, func(c *column) bool { return c.isNamed(name) })
		if at < 0 {
			return t.errorf("there is no column %q for --%s: choose from %s", name, r, t.labels(t.columns))
		}
		t.columns[at].role = r
	}
	return nil
}

// findNames looks for the names of instances and algorithms where no heading announces them.
// It reports whether the rows were taken for instances on no evidence.
func (t *table) findNames() (guessed bool) {
	if c := t.columns[0]; c.role == noRole && t.isIndex(c) && !t.keeps(c.label, c.position()) {
		c.role = indexRole
	}
	texts := frame.Keep(t.with(noRole), func(c *column) bool {
		isText := func(cell formats.Cell) bool { return !isMissing(cell.Text) }
		return !t.holdsNumbers(c) && slices.ContainsFunc(t.filled(c), isText)
	})
	if !t.has(instanceRole) {
		at := slices.IndexFunc(texts, func(c *column) bool { return areInstances(frame.Map(t.filled(c), t.name)) })
		if at >= 0 {
			texts[at].role = instanceRole
			texts = slices.Delete(texts, at, at+1)
		}
	}
	headsInstances := areInstances(frame.Map(frame.Keep(t.with(noRole), t.holdsNumbers), (*column).labelText))
	byAlgorithm := t.options.Layout == rowPerAlgorithm || t.options.Layout == "" && headsInstances
	if byAlgorithm && !t.has(algorithmRole) {
		if names := slices.Concat(texts, t.with(instanceRole, groupRole, indexRole)); len(names) > 0 {
			names[0].role = algorithmRole // also under a corner such as "Instance", which heads the columns
		}
		return false
	}
	switch {
	case len(texts) == 0:
	case !t.namesInstances() && t.has(algorithmRole):
		texts[0].role = instanceRole
		t.doubt("%v was taken for the instances: give --instance or --ignore with it", texts[0])
	case !t.has(algorithmRole) && len(frame.Keep(t.with(noRole), t.holdsNumbers)) == 1 && t.repeats(texts[0]):
		texts[0].role = algorithmRole
		t.doubt("%v was taken for the algorithms: give --algorithm or --ignore with it", texts[0])
		return t.findNames()
	case !t.has(instanceRole) && !t.has(algorithmRole):
		texts[0].role = instanceRole
		return true
	}
	return false
}

// isIndex holds for a count of the rows, and for the index of pandas or R, which sorting puts out of order.
func (t *table) isIndex(c *column) bool {
	cells := t.filled(c)
	if c.label == "" && t.has(instanceRole) {
		return !slices.ContainsFunc(cells, func(n formats.Cell) bool { return !numberedHeading().MatchString(n.Text) })
	}
	return len(cells) > 0 && (c.label == "" || len(cells) > 2) && countsUp(cells)
}

func (c *column) labelText() string { return c.label }

func (t *table) repeats(c *column) bool {
	cells := t.filled(c)
	return len(frame.Split(cells, t.name)) < len(cells)
}

// instanceColumns returns the columns that name the instances, the most telling first.
func (t *table) instanceColumns() []*column {
	columns := t.with(instanceRole)
	slices.Reverse(columns)
	if len(columns) == 0 && !t.has(algorithmRole) && len(t.runColumns()) == 0 && !t.has(groupRole) {
		return t.with(indexRole)
	}
	// A column that differs on every row of a long table, as a log's file does, names runs.
	return append(columns, frame.Keep(t.with(groupRole), func(c *column) bool {
		isAlone := len(columns) == 0 && (!t.has(algorithmRole) || areInstances(frame.Map(t.filled(c), t.name)))
		return isAlone || t.repeats(c) || len(t.filled(c)) < len(t.rows)
	})...)
}

func (t *table) namesInstances() bool {
	return len(t.instanceColumns()) > 0 || t.has(jobsRole) && t.has(machinesRole)
}

var (
	runHeading      = whole(`(?i)(?:run|rep|replicate|trial|seed|r|y)[ _#.-]*(\d+)`)
	numberedHeading = whole(`\d+`)
)

// areRuns holds for columns such as "run 1" and "run 2", beside any of their statistics.
func (t *table) areRuns(columns []*column) bool {
	named := frame.Keep(columns, func(c *column) bool { return c.name != "" })
	return len(named) > 1 && !slices.ContainsFunc(named, func(c *column) bool {
		isNumber := numberedHeading().MatchString(c.label) && t.has(algorithmRole) && t.namesInstances()
		return !isNumber && !runHeading().MatchString(c.label)
	})
}

func (t *table) guessLayout(candidates []*column) string {
	named := frame.Keep(candidates, func(c *column) bool { return c.name != "" })
	holdsValue := func(c *column) bool { return c.name == "" && c.has(isValue) }
	switch {
	case t.areRuns(candidates), len(named) == 0:
		return rowPerRun
	case !t.has(algorithmRole) && len(named) > 1:
		return rowPerInstance
	case slices.ContainsFunc(candidates, holdsValue):
		return rowPerRun
	case !t.has(algorithmRole):
		return rowPerInstance
	case !t.namesInstances() && (len(named) > 1 && len(t.options.Value) != 1 || areInstances([]string{named[0].label})):
		return rowPerAlgorithm
	}
	return rowPerRun
}

// chosen returns the columns that --value names, by their heading or by a word of it such as "best".
func (t *table) chosen(candidates []*column) ([]*column, error) {
	var chosen []*column
	for _, name := range t.options.Value {
		found := frame.Keep(candidates, func(c *column) bool { return c.isNamed(name) })
		if len(found) == 0 {
			word := formats.Fold(name)
			found = frame.Keep(candidates, func(c *column) bool { return slices.Contains(wordsOf(c.label), word) })
		}
		if len(found) == 0 {
			return nil, t.errorf("there is no column of numbers %q for --value: choose from %s",
				name, t.labels(candidates))
		}
		chosen = append(chosen, found...)
	}
	return frame.Keep(candidates, func(c *column) bool { return slices.Contains(chosen, c) }), nil
}

// The ranks of an algorithm's statistics, of which the mean has 0. One in percent adds 1,
// and a difference or ratio adds derivedRank.
const medianRank, bestRank, derivedRank, unfit = 2, 4, 6, 12

// preference orders those statistics: lower is better, and unfit is no result at all.
func (h heading) preference() int {
	rank := 0
	switch {
	case h.has(isTime | isStatistic):
		return unfit
	case h.has(isBest):
		rank = bestRank
	case h.has(isMedian):
		rank = medianRank
	}
	if h.has(isPercent) {
		rank++
	}
	if h.has(isDerived) {
		rank += derivedRank
	}
	return rank
}

// preferred returns the one of an algorithm's columns that holds its results, or nil if none is fit.
func (t *table) preferred(columns []*column) (*column, error) {
	least := slices.Min(frame.Map(columns, (*column).preference))
	best := frame.Keep(columns, func(c *column) bool { return c.preference() == least })
	switch {
	case least == unfit:
		return nil, nil
	case len(best) > 1:
		return nil, t.errorf("columns %d and %d (%s) may each hold the results: give --value or --ignore, "+
			"or put tables that stand side by side one under the other", best[0].at+1, best[1].at+1, t.labels(best[:2]))
	}
	return best[0], nil
}

func (t *table) valuesOfRuns(candidates []*column) ([]*column, error) {
	if len(t.options.Value) > 0 {
		return t.chosen(candidates)
	}
	fit := frame.Keep(candidates, func(c *column) bool { return c.preference() < unfit })
	if t.areRuns(candidates) {
		return frame.Keep(fit, func(c *column) bool { return c.name != "" }), nil
	}
	if plain := frame.Keep(fit, func(c *column) bool { return c.name == "" && !c.has(isDerived) }); len(plain) > 0 {
		fit = plain
	}
	if len(fit) == 0 {
		return nil, t.errorf("%s hold no results, by their headings: give --value if one does", t.labels(candidates))
	}
	best, err := t.preferred(fit)
	return []*column{best}, err
}

// valuesOfAlgorithms returns a column for each algorithm, under whose name it is then known.
func (t *table) valuesOfAlgorithms(candidates []*column) (values []*column, err error) {
	if len(t.options.Value) > 0 {
		candidates, err = t.chosen(candidates)
		if err != nil {
			return nil, err
		}
	}
	var doubtful []*column
	for _, own := range frame.Split(candidates, func(c *column) string { return c.name }) {
		if c := own[0]; len(own) == 1 && c.name != "" && c.has(isBest|isMedian) && len(t.options.Value) == 0 {
			c.name = c.label // the word may be part of the name, as in "Best Fit"
		}
		derived := frame.Keep(own, func(c *column) bool { return c.has(isDerived) })
		switch {
		case len(t.options.Value) > 0 && distinct(frame.Map(own, (*column).labelText)) == len(own):
			for _, c := range own {
				if c.name == "" || len(own) > 1 {
					c.name = c.label
				}
			}
			values = append(values, own...)
		case own[0].label == "":
			return nil, t.errorf("%v has numbers and no heading: name its algorithm, or give --ignore %q",
				own[0], own[0].position())
		case own[0].name != "":
			best, err := t.preferred(own)
			if err != nil {
				return nil, err
			}
			switch {
			case best == nil:
				doubtful = append(doubtful, frame.Keep(own, func(c *column) bool { return !isSummary(c.label) })...)
			case best.has(isDerived):
				best.name = best.label // as in "Diff Evo"
				values = append(values, best)
			default:
				values, doubtful = append(values, best), append(doubtful, derived...)
			}
		default:
			doubtful = append(doubtful, derived...)
		}
	}
	if len(values) == 0 {
		return nil, t.errorf("%s hold no results, by their headings: give --value if they do", t.labels(candidates))
	}
	t.doubtLeftOut(doubtful, values[0])
	return values, nil
}

// doubtLeftOut warns of columns that were left out for a word of their heading, as "Rank-based GA" or "Saving" is,
// though their numbers are like the results.
func (t *table) doubtLeftOut(columns []*column, results *column) {
	cells := func(c *column) []formats.Cell {
		return frame.Map(t.rows, func(r row) formats.Cell { return r.cell(c.at) })
	}
	alike := frame.Keep(columns, func(c *column) bool { return areAlike(cells(c), cells(results)) })
	if len(alike) > 0 {
		t.doubt(leftOutByName, t.labels(alike))
	}
}

func (t *table) valuesOfInstances(candidates []*column) ([]*column, error) {
	if len(t.options.Value) > 0 {
		return t.chosen(candidates)
	}
	return frame.Keep(candidates, func(c *column) bool {
		return c.name != "" && !isSummary(c.label) && !tally().MatchString(c.label) || t.keeps(c.label, c.position())
	}), nil
}

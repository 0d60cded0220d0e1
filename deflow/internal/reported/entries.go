package reported

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// unnamedInstance is the instance of a table that names none.
const unnamedInstance = "the instance"

// An entry is one cell of results, with what it is a result of. With a role it is a fact about its instance instead.
type entry struct {
	instance, algorithm, run string
	role                     role
	row                      row
	cell                     formats.Cell
	traits                   trait // of its column
	value                    float64
	bold                     bool
}

// entries returns an entry for each cell of the value columns, less the summaries and what the user ignores.
func (t *table) entries() ([]entry, error) {
	t.dropSummaryRows()
	instances, algorithms := t.instanceNames(), t.joinedNames(t.with(algorithmRole))
	runNames := t.joinedNames(t.runColumns())
	facts := t.with(bestKnownRole, lowerBoundRole, jobsRole, machinesRole)
	statistics, wanted := t.statistics()
	traits := headingOf(wanted).traits
	var entries []entry
	for i, r := range t.rows {
		if statistics[i] != wanted {
			t.leaveOut(fmt.Sprintf("rows %q", statistics[i]))
			continue
		}
		own := entry{instance: instances[i], algorithm: algorithms[i], run: runNames[i], row: r}
		own.traits = traits
		if t.layout == rowPerAlgorithm && !t.keeps(own.algorithm) {
			own.role = factIn(own.algorithm)
		}
		if own.algorithm == "" && t.has(algorithmRole) {
			return nil, t.errorAt(r[0], "the row names no algorithm: give it one, or give --ignore %q", t.line(r))
		}
		if own.instance == "" && t.layout != rowPerAlgorithm {
			t.doubt("%s names no instance, and was left out as a row of averages: name it if it is none", t.line(r))
			continue
		}
		for _, c := range t.values {
			entries = append(entries, t.entryAt(own, c))
		}
		for _, c := range facts {
			if t.layout != rowPerAlgorithm {
				entries = append(entries, entry{instance: own.instance, role: c.role, row: r, cell: r.cell(c.at)})
			}
		}
	}
	t.respellBenchmarks(entries)
	if t.layout == rowPerRun && t.has(algorithmRole) {
		t.markBounds(entries)
	}
	for _, name := range slices.Concat(t.options.Ignore, t.options.Keep) {
		if !t.used[name] {
			t.doubt("it has no column, row or algorithm %q to ignore or keep", name)
		}
	}
	return entries, nil
}

func (t *table) entryAt(e entry, c *column) entry {
	e.cell = e.row.cell(c.at)
	if t.layout != rowPerAlgorithm {
		e.traits |= c.traits
	}
	switch {
	case t.layout == rowPerInstance:
		e.algorithm = c.name
	case t.layout == rowPerAlgorithm:
		e.instance = c.label
	case len(t.values) > 1:
		e.run = strings.TrimSpace(e.run + " " + c.label)
	}
	if e.algorithm == "" {
		e.algorithm = t.stem()
	}
	return e
}

// statistics returns what each row gives, where a column says so, and the one that counts. They are "" otherwise.
func (t *table) statistics() (all []string, wanted string) {
	all = t.joinedNames(t.with(statisticRole))
	if len(all) == 0 {
		return nil, ""
	}
	return all, slices.MinFunc(frame.Distinct(all), func(a, b string) int {
		return headingOf(a).preference() - headingOf(b).preference()
	})
}

// stem names the algorithm of a table that names none, by its sheet or file.
func (t *table) stem() string {
	if strings.HasSuffix(t.Source, strconv.Quote(t.Sheet)) {
		return t.Sheet
	}
	base := filepath.Base(t.Source)
	return cmp.Or(strings.TrimSuffix(base, filepath.Ext(base)), base)
}

// factIn returns the role of a row that gives facts about the instances, among the rows of algorithms.
func factIn(label string) role {
	if r := roleOf(label); slices.Contains([]role{bestKnownRole, lowerBoundRole, jobsRole, machinesRole}, r) {
		return r
	}
	return noRole
}

// markBounds gives their role to the rows of a long table that have "BKS" or "LB" for an algorithm.
// One whose values differ on an instance has runs, and is an algorithm after all.
func (t *table) markBounds(entries []entry) {
	varies := func(own []entry) bool {
		return distinct(frame.Map(own, func(e entry) string { return e.cell.Text })) > 1
	}
	roles := map[string]role{}
	for _, own := range frame.Split(results(entries), func(e entry) string { return e.algorithm }) {
		name, r := own[0].algorithm, roleOf(own[0].algorithm)
		isBound := (r == bestKnownRole || r == lowerBoundRole) && !t.has(r)
		if isBound && !t.keeps(name) && !slices.ContainsFunc(byInstance(own), varies) {
			roles[name] = r
			t.notes = append(t.notes, fmt.Sprintf("rows %q are the %s (or give --keep)", name, r))
		}
	}
	for i, e := range entries {
		entries[i].role = cmp.Or(e.role, roles[e.algorithm])
	}
}

// runColumns returns the columns that tell the runs of one algorithm on one instance apart.
func (t *table) runColumns() []*column { return t.with(runRole, seedRole) }

// dropSummaryRows leaves out the rows of averages, times and the like, and those that the user ignores.
func (t *table) dropSummaryRows() {
	columns := t.with(instanceRole, groupRole, indexRole, jobsRole, machinesRole,
		runRole, seedRole, algorithmRole, statisticRole)
	type label struct {
		text string
		role role
	}
	dropped := map[label]bool{} // spares a long table from judging a name on each of its rows
	drops := func(l label) bool {
		h := headingOf(l.text)
		switch {
		case t.ignores(l.text):
			return true
		case t.keeps(l.text), l.role == statisticRole:
			return false
		case l.role != algorithmRole:
			return isSummary(l.text)
		}
		// An algorithm may well be called "Best".
		return h.name == "" && h.has(isMean|isStatistic) ||
			t.layout == rowPerAlgorithm && (isSummary(l.text) || h.preference() == unfit)
	}
	// A spreadsheet writes a subtotal as "ta001 Average", on a row that names nothing else.
	isSubtotal := func(r row, l label) bool {
		h := headingOf(l.text)
		_, follows := dropped[label{h.name, l.role}]
		named := frame.Keep(columns, func(c *column) bool { return r.cell(c.at).Text != "" })
		isAlone := len(named) == 1 && (l.role != algorithmRole || len(t.runColumns()) > 0)
		return follows && isAlone && h.has(isMean|isStatistic|isValue) && !t.keeps(l.text)
	}
	t.rows = slices.DeleteFunc(slices.Clone(t.rows), func(r row) bool {
		return slices.ContainsFunc(columns, func(c *column) bool {
			l := label{t.name(r.cell(c.at)), c.role}
			if _, judged := dropped[l]; !judged && l.text != "" {
				dropped[l] = drops(l) || isSubtotal(r, l) || t.isTally(c, l.text)
				if dropped[l] {
					t.leaveOut(fmt.Sprintf("row %q", l.text))
					t.doubtLeftOutRow(r, c)
				}
			}
			return dropped[l]
		})
	})
}

// isTally holds for a count, such as "N" or "Ties", in the place of a row's name.
func (t *table) isTally(c *column, name string) bool {
	namesRows := c.role == instanceRole || c.role == indexRole ||
		(c.role == groupRole || c.role == jobsRole) && !t.has(instanceRole) ||
		c.role == algorithmRole && t.layout == rowPerAlgorithm && factIn(name) == noRole
	has := func(other string) bool {
		return slices.ContainsFunc(t.rows, func(r row) bool { return sameName(r.cell(c.at).Text, other) })
	}
	switch {
	case !namesRows || t.keeps(name):
		return false
	case name == "N" || name == "n":
		return !has("M") // or else the instances are lettered
	case name == "-" || name == "−":
		return has("+")
	}
	return tally().MatchString(name)
}

// doubtLeftOutRow warns of a row that was left out for a name such as "N" or "Saving", if it is like another row.
func (t *table) doubtLeftOutRow(r row, c *column) {
	name := t.name(r.cell(c.at))
	cells := func(r row) []formats.Cell {
		return frame.Map(t.values, func(value *column) formats.Cell { return r.cell(value.at) })
	}
	isAlike := func(other row) bool {
		otherName := t.name(other.cell(c.at))
		return otherName != name && areAlike(cells(r), cells(other)) && !isSummary(otherName)
	}
	mayBeName := sameName(name, "N") || sameName(name, "equal") || headingOf(name).has(isDerived)
	if mayBeName && !t.ignores(name) && slices.ContainsFunc(t.rows, isAlike) {
		t.doubt(leftOutByName, fmt.Sprintf("row %q", name))
	}
}

// names returns a column's name in each row. An empty cell continues the one above, as under a merged cell, unless
// nothing else in the row tells it from that one.
func (t *table) names(c *column) []string {
	others := frame.Keep(t.with(instanceRole, groupRole, machinesRole, algorithmRole, runRole, seedRole, statisticRole),
		func(other *column) bool { return other != c })
	names := make([]string, len(t.rows))
	for i, r := range t.rows {
		names[i] = t.name(r.cell(c.at))
		isFilled := func(other *column) bool { return r.cell(other.at).Text != "" }
		if names[i] == "" && i > 0 && c.role != runRole && c.role != seedRole && slices.ContainsFunc(others, isFilled) {
			names[i] = names[i-1]
		}
	}
	return names
}

// joinedNames returns each row's names in some columns as one. "ga" and "ga fast" give "ga fast".
func (t *table) joinedNames(columns []*column) []string {
	joined := make([]string, len(t.rows))
	for _, c := range columns {
		for i, name := range t.names(c) {
			if len(columns) > 1 && isNumber(name) && c.role == algorithmRole {
				name = c.label + "=" + name
			}
			if c.role == algorithmRole && strings.HasPrefix(name+" ", joined[i]+" ") {
				joined[i] = ""
			}
			joined[i] = strings.TrimSpace(joined[i] + " " + name)
		}
	}
	return joined
}

// instanceNames returns each row's instance. Where instances of different sizes or groups share a name, as when each
// size counts them from 1, the size or group becomes part of it.
func (t *table) instanceNames() []string {
	if !t.namesInstances() {
		if t.layout == rowPerInstance && len(t.runColumns()) == 0 {
			return t.numberedRows()
		}
		return slices.Repeat([]string{unnamedInstance}, len(t.rows))
	}
	if len(t.options.Instance) > 0 {
		return t.joinedNames(t.with(instanceRole))
	}
	parts := frame.Map(t.instanceColumns(), t.names)
	if t.has(jobsRole) && t.has(machinesRole) {
		sizes, machines := t.names(t.with(jobsRole)[0]), t.names(t.with(machinesRole)[0])
		for i := range sizes {
			sizes[i] = strings.Trim(sizes[i]+"x"+machines[i], "x")
		}
		parts = append(parts, sizes)
	}
	names := parts[0]
	for _, part := range parts[1:] {
		longer := frame.Map(frame.Indexes(len(names)), func(i int) string {
			return strings.TrimSpace(part[i] + " " + names[i])
		})
		if distinct(longer) > distinct(names) {
			names = longer
		}
	}
	return names
}

// numberedRows names the rows of a wide table that has no names.
func (t *table) numberedRows() []string {
	if t.options.Layout == "" {
		t.doubt("the rows have no names, and were taken for instances: give --layout instances, " +
			`or add a column "run" if they are runs on one instance`)
	}
	return frame.Map(frame.Indexes(len(t.rows)), func(i int) string { return strconv.Itoa(i + 1) })
}

func distinct(names []string) int { return len(frame.Distinct(names)) }

package formats

import (
	"cmp"
	"fmt"
	"slices"
)

// A long table is known by its cells in any language: two of its columns list nearly every pair of their values once.

// mostLongColumns bounds the search for those two, which tries every pair.
const mostLongColumns = 12

// A crossing is two such columns, with the number of distinct values in each.
type crossing struct{ first, second, firsts, seconds int }

// findByCrossing fills in the columns of jobs and machines, and reports whether there are such.
func (l *longTable) findByCrossing(c census) (bool, error) {
	columns := slices.DeleteFunc(slices.Clone(l.columns), func(column int) bool {
		return column == l.time || l.cell(l.body[0], column) == "" || isSummary(l.heading(column))
	})
	if len(columns) > mostLongColumns || len(l.body) < 4 || l.Duration == "" && l.namesEachRow(columns) {
		return false, nil
	}
	for _, pair := range l.pairsToTry(columns) {
		x, crosses := l.cross(pair[0], pair[1])
		if !crosses {
			continue
		}
		if l.Duration == "" && l.Job == "" && l.hasIDsAndTimes(c) {
			l.doubt("each row is read as a job, though %s and %s list every pair of their names, as jobs and machines "+
				"do: name the columns of times with --machines, or give --duration if a row is one operation",
				l.column(x.first), l.column(x.second))
			return false, nil
		}
		err := l.assign(x, c)
		return err == nil && (l.time != none || len(l.candidates()) > 0), err
	}
	return false, nil
}

// namesEachRow holds where one column has another name in every row, so that a row is a job.
func (l *longTable) namesEachRow(columns []int) bool {
	return slices.ContainsFunc(columns, func(column int) bool {
		isNames := column == columns[0] && !l.startsWithNumber(column) || roleOf(l.heading(column)) == jobRole
		return isNames && !hasRepeats(l.column(column).sample())
	})
}

// hasIDsAndTimes holds for a wide table of variants, such as ID, Colour, Size and then several machines.
func (l *longTable) hasIDsAndTimes(c census) bool {
	isUnique := func(column int) bool { return !hasRepeats(l.column(column).sample()) }
	return len(c.times) == 0 && slices.ContainsFunc(c.ids, isUnique) && countFunc(c.others, l.startsWithNumber) > 1
}

// pairsToTry returns the pairs of columns that may be the jobs and the machines, the likeliest first.
// Two columns of numbers cross by chance too often, unless they are the first two of three.
func (l *longTable) pairsToTry(columns []int) [][2]int {
	var pairs [][2]int
	for i, first := range columns {
		for j, second := range columns[i+1:] {
			pair := [2]int{first, second}
			words := 2 - countFunc(pair[:], l.startsWithNumber)
			isTriple := len(columns) == 3 && i == 0 && j == 0
			if (isTriple || l.Duration != "" || words > 0 && l.header != none) && l.fitsOptions(pair) {
				pairs = append(pairs, pair)
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b [2]int) int {
		return l.rankAsNames(a[0]) + l.rankAsNames(a[1]) - l.rankAsNames(b[0]) - l.rankAsNames(b[1])
	})
	return pairs
}

// rankAsNames is lower the likelier a column names the jobs or machines. Due dates may differ for each job too.
func (l *longTable) rankAsNames(column int) int {
	const headedJobs, words, numbers, aside = 0, 1, 2, 3
	switch heading := l.heading(column); {
	case roleOf(heading) == jobRole:
		return headedJobs
	case isAside(heading), isDate(l.cell(l.body[0], column)):
		return aside
	case l.startsWithNumber(column):
		return numbers
	}
	return words
}

func (l *longTable) fitsOptions(pair [2]int) bool {
	givesMachine := len(l.route) < len(l.Machines)
	return (l.Job == "" || slices.Contains(pair[:], l.job)) && (!givesMachine || slices.Contains(pair[:], l.machine))
}

// cross allows a few rows too many or too few, so that such a table is refused for them as a long one.
func (l *longTable) cross(first, second int) (crossing, bool) {
	firsts, seconds, pairs := make(map[string]bool), make(map[string]bool), make(map[[2]string]bool)
	rows, above := 0, ""
	for _, row := range l.body {
		a, b := cmp.Or(l.cell(row, first), above), l.cell(row, second) // an empty cell is merged with the one above
		if b == "" {
			continue // a total
		}
		firsts[a], seconds[b], pairs[[2]string{a, b}] = true, true, true
		rows, above = rows+1, a
		if len(firsts)*len(seconds) > 2*len(l.body) {
			return crossing{}, false
		}
	}
	all := len(firsts) * len(seconds)
	mostlyOnce, nearlyAll := 10*len(pairs) >= 9*rows, rows == all || rows > 6 && 5*len(pairs) >= 4*all
	x := crossing{first, second, len(firsts), len(seconds)}
	return x, x.firsts > 1 && x.seconds > 1 && mostlyOnce && nearlyAll
}

// assign decides which of the two columns holds the jobs.
func (l *longTable) assign(x crossing, c census) error {
	first, second := l.column(x.first), l.column(x.second)
	layout := cmp.Or(l.roleOfColumn(first, c).rows(), l.roleOfColumn(second, c).rows().opposite())
	if layout == Detect {
		if l.startsWithNumber(x.second) && l.Duration == "" || l.header == none && l.Layout == Detect {
			return fmt.Errorf("%s: the rows look like (job, machine, time), but nothing says so: give --job %s "+
				"if they are, or name the columns of times with --machines", l.line(l.body[0]), first.argument())
		}
		layout = l.guessJobs(x)
	}
	l.job, l.machine = x.first, x.second
	if layout == RowPerMachine {
		l.job, l.machine = x.second, x.first
	}
	return nil
}

// roleOfColumn goes by the options, then by the cells, and then by the heading.
func (l *longTable) roleOfColumn(s strip, c census) role {
	switch members := membersOf(s.sample()); {
	case l.Job != "" && s.at == l.job:
		return jobRole
	case l.Job != "", s.isKept(), len(l.route) > 0 && slices.Contains(foldAll(s.sample()), Fold(l.route[0])):
		return machineRole
	case members != noRole:
		return members
	case slices.Contains(c.machines, s.at):
		return machineRole
	}
	return roleOf(s.label())
}

// guessJobs takes the first column for the jobs, as is usual, and warns if that gives more machines than jobs.
func (l *longTable) guessJobs(x crossing) Layout {
	if l.Layout != Detect {
		return l.Layout
	}
	if first, second := l.column(x.first), l.column(x.second); x.firsts < x.seconds {
		l.doubt("%s is taken for the jobs and %s for the machines, which gives more machines (%d) than jobs (%d): "+
			"give --job %s if that is right, or --job %s",
			first, second, x.seconds, x.firsts, first.argument(), second.argument())
	}
	return RowPerJob
}

func foldAll(names []string) []string {
	folded := make([]string, len(names))
	for i, name := range names {
		folded[i] = Fold(name)
	}
	return folded
}

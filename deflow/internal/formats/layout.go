package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func errLayout(why string) error {
	return fmt.Errorf("cannot tell whether a row is a job or a machine (%s): give --layout jobs or --layout machines; "+
		"in Go, pass deflow.RowPerJob or deflow.RowPerMachine", why)
}

// signs returns the layout that the labels show: Detect if they show none, and an error if they disagree.
//
// The names themselves count for more than the corner, which people use for either side:
// "Job" heads a column of jobs in a spreadsheet, and a row of them in a textbook.
func (w *wideTable) signs() (Layout, error) {
	headings, names := w.headings(), w.rowNames()
	byHeadings, byNames := membersOf(headings).rows().opposite(), membersOf(names).rows()
	corner := w.heading(w.names)
	byCorner := roleOf(corner).rows()
	twoSided := strings.ContainsAny(corner, `/\`)
	switch {
	case byHeadings != Detect && byNames == byHeadings.opposite():
		if byCorner != Detect {
			return byCorner, nil
		}
		return Detect, errLayout("the rows and the columns have names of the same kind")
	case byHeadings != Detect:
		return byHeadings, nil
	case byNames != Detect && byCorner == byNames.opposite() && !areTokens(headings) && !slices.ContainsFunc(names, isFirstOfSeries):
		return Detect, errLayout(fmt.Sprintf("%q stands above names such as %q", shorten(corner), shorten(names[0])))
	case byNames != Detect:
		return byNames, nil
	case byCorner != Detect && !twoSided && len(headings) > 1 && areTokens(headings) && !areTokens(names) && byCorner != w.byShape():
		return Detect, errLayout(fmt.Sprintf("%q may name the column below it or the row beside it", shorten(corner)))
	}
	return cmp.Or(byCorner, w.byTitle()), nil
}

// byTitle goes by the number of jobs in a title such as "Jobs: 12" or "12 jobs, 4 machines".
func (w *wideTable) byTitle() Layout {
	for row := 0; row < w.body[0] && len(w.body) != len(w.columns); row++ {
		words := wordsOf(w.sentence(row))
		at := slices.IndexFunc(words, func(word string) bool { return word == "jobs" || word == "tarefas" })
		if at < 0 || row == w.header {
			continue
		}
		// A line that ends in a number has each after its noun.
		count := words[max(at-1, 0)]
		if allDigits(words[len(words)-1]) {
			count = words[at+1]
		}
		switch count {
		case strconv.Itoa(len(w.body)):
			return RowPerJob
		case strconv.Itoa(len(w.columns)):
			return RowPerMachine
		}
	}
	return Detect
}

// isFirstOfSeries tells the machines M1, M2 from the bolts M6, M8.
func isFirstOfSeries(name string) bool {
	words := wordsOf(name)
	return len(words) > 1 && slices.Contains([]string{"1", "a"}, strings.TrimLeft(words[1], "0"))
}

// byShape goes by the rule that a shop has more jobs than machines.
func (w *wideTable) byShape() Layout {
	if len(w.body) > len(w.columns) {
		return RowPerJob
	}
	return RowPerMachine
}

// orient makes the instance. Without a sign, only the usual layout is assumed, and only where the shape agrees.
func (w *wideTable) orient(m *matrix, layout Layout) (Entry, error) {
	layout = cmp.Or(layout, w.assumed)
	how := layout.describe()
	if layout == Detect {
		if w.byShape() != RowPerJob && len(w.body)*len(w.columns) > 1 {
			return Entry{}, errLayout(fmt.Sprintf("nothing says which, and the times have %d rows and %d columns", len(w.body), len(w.columns)))
		}
		layout, how = RowPerJob, "a row per job (assumed, as there are more rows than columns)"
	}
	rowKind, columnKind := "job", "machine"
	if layout == RowPerMachine {
		rowKind, columnKind = columnKind, rowKind
	}
	var rowNames, columnNames []string
	var err error
	if w.names != none {
		if rowNames, err = w.labels(rowKind, len(w.body), func(i int) (int, int) { return w.body[i], w.names }); err != nil {
			return Entry{}, err
		}
		if roleOf(w.heading(w.names)) == noRole && allDigits(rowNames[0]) {
			how += fmt.Sprintf(", numbered in column %d", w.names+1)
		}
	}
	if w.header != none {
		if columnNames, err = w.labels(columnKind, len(w.columns), func(j int) (int, int) { return w.header, w.columns[j] - w.shift }); err != nil {
			return Entry{}, err
		}
	}
	jobs, machines := rowNames, columnNames
	if layout == RowPerMachine {
		m.transpose()
		jobs, machines = machines, jobs
	}
	// A pivot table sorts M10 before M2.
	if slices.IsSorted(machines) && !slices.IsSorted(numbersOf(machines)) {
		return Entry{}, fmt.Errorf(sortedFault, listOf(machines), "rename them if they are")
	}
	return m.entry(jobs, machines, w.notes(how+through(machines))...)
}

const sortedFault = "the machines come as %s, which looks like a sorted list and not their route: put them in the order of the route, or %s"

// numbersOf returns the numbers in a series of names such as M1, M10, M2, or nil for other names.
func numbersOf(names []string) []int {
	numbers := make([]int, len(names))
	for i, name := range names {
		var err error
		if numbers[i], err = strconv.Atoi(name[len(strings.TrimRight(name, digits)):]); err != nil || !areSiblings(name, names[0]) {
			return nil
		}
	}
	return numbers
}

// through spells out a route, since nothing but its order in the file gives it. Machines that count up need no telling.
func through(route []string) string {
	if numbers := numbersOf(route); len(route) < 2 || numbers != nil && slices.IsSorted(numbers) {
		return ""
	}
	return ", through " + listOf(route)
}

package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// How the layout of a wide table came to be known.
const (
	byOption = "as given"
	byNames  = "by the names"
	byCorner = "by the first heading"
	byTitle  = "by the title"
	byUnits  = "by the units in the headings"
	byKind   = "as usual for this kind of table"
	byShape  = "as there are more rows than columns"
)

// findLayout takes the layout from the options, or else from the labels. It may stay Detect.
func (w *wideTable) findLayout() error {
	given, err := w.givenLayout()
	if given != Detect || err != nil {
		w.layout, w.layoutWhy = given, byOption
		return err
	}
	w.layout, w.layoutWhy, w.layoutErr = w.signs()
	return nil
}

// givenLayout returns the layout that --layout gives, or that the other options imply.
func (w *wideTable) givenLayout() (Layout, error) {
	layout := w.Layout
	if len(w.Machines) > 0 && layout == Detect {
		layout = RowPerJob
		if row, _ := w.rowAxis().find("--machines", w.Machines[0]); row != none && !w.headsMachine() {
			layout = RowPerMachine
		}
	}
	if w.Job != "" {
		layout = cmp.Or(layout, RowPerJob)
	}
	for _, s := range w.byJob {
		implied := RowPerJob
		if s.isRow {
			implied = RowPerMachine
		}
		if layout == implied.opposite() {
			return Detect, fmt.Errorf("%s names %s, which has no cell for each job where there is %s",
				s.flag, s.strip, layout.describe())
		}
		layout = implied
	}
	return layout, nil
}

func (w *wideTable) headsMachine() bool {
	column, err := w.columnAxis().find("--machines", w.Machines[0])
	return column != none || err != nil
}

// signs returns the layout that the labels show, and why: Detect if they show none, and an error if they disagree.
//
// The names themselves count for more than the corner, which people use for either side:
// "Job" heads a column of jobs in a spreadsheet, and a row of them in a textbook.
func (w *wideTable) signs() (Layout, string, error) {
	headings, names, corner := w.columnAxis().labels(), w.rowAxis().labels(), w.heading(w.names)
	ofHeadings, ofNames := membersOf(headings).rows().opposite(), membersOf(names).rows()
	ofCorner := roleOf(corner).rows()
	switch {
	case ofHeadings != Detect && ofNames != ofHeadings.opposite():
		return ofHeadings, byNames, nil
	case ofHeadings != Detect && ofCorner != Detect:
		return ofCorner, byCorner, nil
	case ofHeadings != Detect:
		return Detect, "", errLayout("the rows and the columns have names of the same kind")
	case ofNames == Detect:
		return w.weakerSigns(corner, headings, names)
	case ofCorner == ofNames.opposite() && !areTokens(headings) && !slices.ContainsFunc(names, isFirstOfSeries):
		return Detect, "", errLayout(fmt.Sprintf("%s stands above names such as %s", quote(corner), quote(names[0])))
	}
	return ofNames, byNames, nil
}

// weakerSigns is signs for a table whose names say nothing.
func (w *wideTable) weakerSigns(corner string, headings, names []string) (Layout, string, error) {
	layout := roleOf(corner).rows()
	// In "Job, 1, 2, 3" above rows with names, the numbers may be the jobs.
	mayNameRow := !strings.ContainsAny(corner, `/\`) && len(headings) > 1 && areTokens(headings) && !areTokens(names)
	withUnit := countFunc(headings, func(heading string) bool { return unitLabelIn(heading).isStated() })
	switch {
	case layout != Detect && mayNameRow && layout != w.layoutOfShape():
		return Detect, "", errLayout(quote(corner) + " may name the column below it or the row beside it")
	case layout != RowPerMachine && 2*withUnit > len(headings):
		return RowPerJob, byUnits, nil
	case layout != Detect:
		return layout, byCorner, nil
	}
	return w.layoutOfTitle(), byTitle, nil
}

// layoutOfTitle goes by the number of jobs in a title such as "Jobs: 12" or "12 jobs, 4 machines".
func (w *wideTable) layoutOfTitle() Layout {
	if len(w.body) == len(w.columns) {
		return Detect
	}
	for _, row := range w.titles {
		switch jobsInTitle(w.sentence(row)) {
		case strconv.Itoa(len(w.body)):
			return RowPerJob
		case strconv.Itoa(len(w.columns)):
			return RowPerMachine
		}
	}
	return Detect
}

// jobsInTitle returns the word before "jobs", or the one after it in a title that ends in a number.
func jobsInTitle(title string) string {
	words := wordsOf(title)
	at := slices.IndexFunc(words, func(word string) bool { return word == "jobs" || word == "tarefas" })
	switch {
	case at < 0:
		return ""
	case allDigits(words[len(words)-1]):
		return words[at+1]
	}
	return words[max(at-1, 0)]
}

// isFirstOfSeries tells the machines M1, M2 from the bolts M6, M8.
func isFirstOfSeries(name string) bool {
	words := wordsOf(name)
	return len(words) > 1 && slices.Contains([]string{"1", "a"}, strings.TrimLeft(words[1], "0"))
}

// layoutOfShape goes by the rule that a shop has more jobs than machines.
func (w *wideTable) layoutOfShape() Layout {
	if len(w.body) > len(w.columns) {
		return RowPerJob
	}
	return RowPerMachine
}

// settleLayout ends the search. Without a sign, only the usual layout is assumed, and only where the shape agrees.
func (w *wideTable) settleLayout() error {
	switch {
	case w.layoutErr != nil, w.layout != Detect:
		return w.layoutErr
	case w.assumed != Detect:
		w.layout, w.layoutWhy = w.assumed, byKind
	case w.layoutOfShape() == RowPerJob, len(w.body)*len(w.columns) == 1:
		w.layout, w.layoutWhy = RowPerJob, byShape
	default:
		return errLayout(fmt.Sprintf("nothing says which, and the times have %d rows and %d columns",
			len(w.body), len(w.columns)))
	}
	return nil
}

// doubtLayout doubts more machines than jobs, where only the corner speaks for that.
func (w *wideTable) doubtLayout() {
	jobs, machines := w.jobs(), w.machines()
	if w.layoutWhy != byCorner || w.assumed != Detect || machines.len() <= jobs.len() || jobs.len() < 2 {
		return
	}
	isMachine := func(label string) bool { return memberOf(label) == machineRole }
	jobLabels, machineLabels := jobs.labels(), machines.labels()
	if countFunc(machineLabels, isMachine) > countFunc(jobLabels, isMachine) || areTokens(jobLabels) {
		return
	}
	w.doubt("%s is taken to mean %s, which gives more machines (%d, from %s on) than jobs (%d): "+
		"give --layout %s if that is right, or --layout %s", quote(w.heading(w.names)), w.layout.describe(),
		machines.len(), quote(machineLabels[0]), jobs.len(), w.layout, w.layout.opposite())
}

package formats

import (
	"fmt"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
)

// dropSummaryRows goes by the label alone, since a total may be stale or rounded.
func (w *wideTable) dropSummaryRows() {
	afterSummary := false
	w.body = slices.DeleteFunc(w.body, func(row int) bool {
		column := 0
		for w.cell(row, column) == "" {
			column++
		}
		label := w.cell(row, column)
		// "Max" is a name too, unless it follows a total.
		afterSummary = !allDigits(label) && (isSummary(label) || afterSummary && (says(label, extremeWords) || isAside(label)))
		if afterSummary {
			w.leaveOutRow(row)
			w.totalRows = append(w.totalRows, row)
		}
		return afterSummary
	})
}

// doubtPastTotals refuses what follows the last total, unless it is named like a job or a machine.
func (w *wideTable) doubtPastTotals() error {
	const fault = "%q comes after the totals, so it may be no job or machine: remove it, or move it before them"
	if i := pastTotals(w.columns, w.totalColumns, w.headings()); i != none {
		return w.errorAt(w.header, w.columns[i]-w.shift, fault, shorten(w.heading(w.columns[i])))
	}
	if i := pastTotals(w.body, w.totalRows, w.rowNames()); i != none {
		return w.errorAt(w.body[i], w.names, fault, shorten(w.cell(w.body[i], w.names)))
	}
	return nil
}

// pastTotals returns the first stranger after the last total, or none. A total with more after it than before is no end.
func pastTotals(places, totals []int, names []string) int {
	if len(totals) == 0 || names == nil {
		return none
	}
	before, _ := slices.BinarySearch(places, totals[len(totals)-1])
	for i := before; i < len(places) && 2*before > len(places); i++ {
		if names[i] != "" && !belongs(names, i) {
			return i
		}
	}
	return none
}

// belongs holds for a name that is a job's or a machine's, or of one series with its neighbour.
func belongs(names []string, i int) bool {
	neighbour := i - 1
	if i == 0 {
		neighbour = 1
	}
	return memberOf(names[i]) != noRole || areSiblings(names[i], names[neighbour])
}

// dropSums deals with a column or row that is not labelled as a total, but equals the sum of the others.
func (w *wideTable) dropSums(m *matrix) error {
	if sum, ok := findSum(len(w.body), len(w.columns), func(i, j int) int64 { return m.ticks[i][j] }); ok {
		place := fmt.Sprintf("column %d", w.columns[sum.at]+1)
		drop, err := sum.judge(w.headings(), place)
		if err != nil {
			return err
		}
		if drop {
			w.leftOut = append(w.leftOut, place+" (totals)")
			w.columns = slices.Delete(w.columns, sum.at, sum.at+1)
			for i := range m.ticks {
				m.ticks[i] = slices.Delete(m.ticks[i], sum.at, sum.at+1)
			}
		}
	}
	if sum, ok := findSum(len(w.columns), len(w.body), func(j, i int) int64 { return m.ticks[i][j] }); ok {
		place := w.line(w.body[sum.at])
		drop, err := sum.judge(w.rowNames(), place)
		if drop {
			w.leftOut = append(w.leftOut, place+" (totals)")
			w.body, m.ticks = slices.Delete(w.body, sum.at, sum.at+1), slices.Delete(m.ticks, sum.at, sum.at+1)
		}
		return err
	}
	return nil
}

// A sum is a place, among length, that adds up some others in each of the lines that cross it.
type sum struct{ at, addends, length, lines int }

// sure holds where too many times add up for it to be chance.
func (s sum) sure() bool { return s.lines > 1 && s.addends > 2 && s.lines*s.addends >= 10 }

// findSum looks for the sum of all the others at either end, and then for the sum of those before it further in.
func findSum(lines, length int, time func(line, place int) int64) (sum, bool) {
	if length < 3 {
		return sum{}, false
	}
	addsUp := func(at, from, to int) bool {
		nonzero := false
		for line := range lines {
			var added int64
			for place := from; place < to; place++ {
				added = min(added+time(line, place), 2*flowshop.MaxTotalTime)
			}
			total := time(line, at)
			if max(added-total, total-added) > min(total/200, int64(to-from+1)/2) { // rounding
				return false
			}
			nonzero = nonzero || total > 0
		}
		return nonzero
	}
	if addsUp(length-1, 0, length-1) {
		return sum{length - 1, length - 1, length, lines}, true
	}
	if first := (sum{0, length - 1, length, lines}); first.sure() && addsUp(0, 1, length) {
		return first, true
	}
	const mostAfter = 4 // averages, shares and the like
	for at := length - 2; at >= length-1-mostAfter; at-- {
		if inner := (sum{at, at, length, lines}); inner.sure() && addsUp(at, 0, at) {
			return inner, true
		}
	}
	return sum{}, false
}

func (s sum) judge(names []string, place string) (drop bool, err error) {
	atEnd := s.addends == s.length-1
	if names != nil {
		switch name := names[s.at]; {
		case atEnd && (name == "" || summaryWords.hasAny(wordsOf(name))):
			return true, nil
		case belongs(names, s.at):
			return false, nil
		}
	}
	switch {
	case atEnd && s.sure():
		return true, nil
	case s.lines == 1:
		return false, nil // as likely as not by chance
	}
	return false, fmt.Errorf("%s is the sum of those before it, so it may hold totals: label it \"Total\" if it does, "+
		"and with a name such as \"Job 9\" or \"Machine 9\" if it does not", place)
}

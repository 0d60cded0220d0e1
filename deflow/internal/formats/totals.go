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
		afterSummary = !allDigits(label) && (isSummary(label) || afterSummary && says(label, extremeWords))
		if afterSummary {
			w.leaveOutRow(row)
		}
		return afterSummary
	})
}

// dropSums deals with a last column or row that is not labelled as a total, but equals the sum of the others.
func (w *wideTable) dropSums(m *matrix) error {
	height, width := len(w.body), len(w.columns)
	if addsUp(height, width, func(i, j int) int64 { return m.ticks[i][j] }) {
		last := w.columns[width-1]
		drop, err := judgeSum(w.headings(), height, width, fmt.Sprintf("column %d", last+1))
		if err != nil {
			return err
		}
		if drop {
			w.leftOut = append(w.leftOut, fmt.Sprintf("column %d (totals)", last+1))
			width--
			w.columns = w.columns[:width]
			for i := range m.ticks {
				m.ticks[i] = m.ticks[i][:width]
			}
		}
	}
	if addsUp(width, height, func(j, i int) int64 { return m.ticks[i][j] }) {
		last := w.line(w.body[height-1])
		drop, err := judgeSum(w.rowNames(), width, height, last)
		if drop {
			w.leftOut = append(w.leftOut, last+" (totals)")
			w.body, m.ticks = w.body[:height-1], m.ticks[:height-1]
		}
		return err
	}
	return nil
}

// addsUp reports whether in each of some lines the last of the times is the sum of the others, but for rounding.
func addsUp(lines, length int, time func(line, place int) int64) bool {
	nonzero := false
	for line := range lines {
		var sum int64
		for place := range length - 1 {
			sum = min(sum+time(line, place), 2*flowshop.MaxTotalTime)
		}
		last := time(line, length-1)
		if max(sum-last, last-sum) > min(last/200, int64(length)/2) {
			return false
		}
		nonzero = nonzero || last > 0
	}
	return nonzero && length > 2
}

// judgeSum decides on the last of some rows or columns, which adds up the others in each of the lines that cross it.
func judgeSum(names []string, lines, length int, place string) (drop bool, err error) {
	if names != nil {
		switch last := names[length-1]; {
		case last == "", summaryWords.hasAny(wordsOf(last)):
			return true, nil
		case memberOf(last) != noRole, areSiblings(last, names[length-2]):
			return false, nil
		}
	}
	switch addends := length - 1; {
	case names == nil && lines > 1 && addends > 2 && lines*addends >= 10:
		return true, nil
	case lines == 1:
		return false, nil // as likely as not by chance
	}
	return false, fmt.Errorf("%s is the sum of those before it, so it may hold totals: label it \"Total\" if it does, "+
		"and with a name such as \"Job 9\" or \"Machine 9\" if it does not", place)
}

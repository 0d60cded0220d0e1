package formats

import (
	"cmp"
	"iter"
	"slices"
	"strings"
)

// A verdict says whether some numbers with no telling label are the numbers of jobs.
type verdict int

const (
	areTimes verdict = iota
	mayBeCodes
	areCodes
)

// enoughCodes is how many numbers it takes for a pattern in them to be more than chance.
const enoughCodes = 5

// A digitCount describes the times that some numbers are compared with.
type digitCount struct {
	longest int
	padded  bool
}

func isPadded(cell string) bool { return len(cell) > 1 && cell[0] == '0' && allDigits(cell) }

func countDigits(cells iter.Seq[string]) digitCount {
	var c digitCount
	for cell := range cells {
		c.longest, c.padded = max(c.longest, len(cell)-len(strings.TrimLeft(cell, digits))), c.padded || isPadded(cell)
	}
	return c
}

func (g *grid) cellsAt(rows, columns []int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, row := range rows {
			for _, column := range columns {
				if !yield(g.cell(row, column)) {
					return
				}
			}
		}
	}
}

// codeLengths returns the fewest and most digits of whole numbers that all differ, and zeros for any other cells.
func codeLengths(cells []string) (shortest, longest int) {
	if len(cells) < 2 || slices.ContainsFunc(cells, func(cell string) bool { return !allDigits(cell) }) {
		return 0, 0
	}
	sorted := slices.Compact(slices.SortedFunc(slices.Values(cells), byValue))
	if len(sorted) < len(cells) {
		return 0, 0
	}
	return len(sorted[0]), len(sorted[len(sorted)-1])
}

func byValue(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }

// judgeCodes weighs the signs that numbers are codes: they rise, they have more digits than any time, or they have
// zeros in front. One sign raises a doubt, and two settle it. A heading that is unlike the others counts as a second
// sign only beside a rise of six numbers or more.
func judgeCodes(cells []string, times digitCount, rise, oddHeading bool) verdict {
	shortest, longest := codeLengths(cells)
	if shortest == 0 {
		return areTimes
	}
	longer := shortest >= 3 && shortest > times.longest
	farLonger := shortest >= 4 && shortest > times.longest+1 && shortest == longest
	padded := !times.padded && slices.ContainsFunc(cells, isPadded)
	longRise := rise && len(cells) > enoughCodes // one time in 720 by chance
	twoSigns := rise && longer || padded && (rise || longer) || longRise && oddHeading
	switch {
	case len(cells) >= enoughCodes && (farLonger || twoSigns):
		return areCodes
	case longer, padded, longRise, oddHeading:
		return mayBeCodes
	}
	return areTimes
}

// numbersRows judges a first column of numbers whose heading does not say what it is.
func (w *wideTable) numbersRows(s strip, cells []string) (bool, error) {
	others := w.columns[slices.Index(w.columns, s.at)+1:]
	if len(others) == 0 {
		return false, nil
	}
	if shortest, _ := codeLengths(cells); shortest > 0 && endsLikeOrderNumber(s.label()) {
		return true, nil
	}
	// Jobs that are listed by size rise on every machine.
	rise := slices.IsSortedFunc(cells, byValue) && !slices.IsSortedFunc(w.columnCells(w.body, others[0]), byValue)
	found := judgeCodes(cells, countDigits(w.cellsAt(w.body, others)), rise, w.precedesSeries(s.at, others))
	step, enough := stepOf(cells), len(cells) >= enoughCodes
	switch {
	case found == areCodes, step == 1 && enough:
		return true, nil
	case found == mayBeCodes, step > 0 && enough, len(cells) > 2 && countsUp(cells):
		return false, w.errNumbering(s)
	}
	return false, nil
}

// endsLikeOrderNumber holds for "Sales order" and "Drawing no.", but not for "Order picking" or "Time per order".
func endsLikeOrderNumber(heading string) bool {
	words := wordsOf(heading)
	return len(words) > 0 && !timeWords.hasAny(words) && !productWords.has(words[len(words)-1]) &&
		(jobWords + idWords).has(words[len(words)-1]) && words[len(words)-1] != "work"
}

// numbersNamedRows judges a column of numbers between the given columns of labels and the times.
// Beside names that repeat, such as products, long numbers are those of the orders.
func (w *wideTable) numbersNamedRows(s strip, cells []string, labels []int) (bool, error) {
	isLast := s.at == w.columns[len(w.columns)-1]
	countsOn := stepOf(cells) == 1 && len(cells) >= enoughCodes
	if isLast || !countsOn && !w.dwarfs(s) {
		return false, nil
	}
	if w.names == none && !slices.ContainsFunc(labels, func(at int) bool { return areUnique(w.column(at).sample()) }) {
		return true, nil
	}
	return false, w.errNumbering(s)
}

// errNumbering returns nil where --machines settles the matter.
func (w *wideTable) errNumbering(s strip) error {
	if len(w.Machines) > 0 {
		return nil
	}
	return w.errorAt(w.body[0], s.at, "this column may number the rows or hold times: "+
		"give --job %s if it holds job numbers, --keep %[1]s if it holds times, or --ignore %[1]s", s.argument())
}

// precedesSeries holds for a heading that is unlike the M1, M2 that follow it.
func (w *wideTable) precedesSeries(column int, others []int) bool {
	if w.header == none || len(others) < 2 {
		return false
	}
	series := []string{w.heading(others[0]), w.heading(others[1])}
	return numbersOf(series) != nil && !areSiblings(series[0], w.heading(column))
}

// dwarfs holds for whole numbers that all differ, and have two digits more than any time in the other columns.
// It looks at the top of the table only, and stops at the first long time, so that reading stays linear.
func (w *wideTable) dwarfs(s strip) bool {
	shortest, _ := codeLengths(slices.DeleteFunc(s.sample(), func(cell string) bool { return cell == "" }))
	if shortest < 4 {
		return false
	}
	compared := false
	for _, at := range w.columns[:min(len(w.columns), headRows)] {
		other := w.column(at)
		if at == s.at || at == w.names || roleOf(other.label()) != noRole || !looksNumeric(w.cell(w.body[0], at)) {
			continue
		}
		if countDigits(slices.Values(other.sample())).longest+1 >= shortest {
			return false
		}
		compared = true
	}
	return compared
}

// judgeRow judges the numbers at the top of a table that has no header of words, and so may have one of job numbers.
func (g *grid) judgeRow(row int, columns []int) verdict {
	cells := g.cells(row, columns)
	below := span(row+1, min(row+headRows, len(g.rows)))
	rise := slices.IsSortedFunc(cells, byValue) && !slices.IsSortedFunc(g.cells(row+1, columns), byValue)
	return judgeCodes(cells, countDigits(g.cellsAt(below, columns)), rise, false)
}

// judgeTopRow is judgeRow for a row with a label that is no machine's, above rows that are machines.
func (g *grid) judgeTopRow(row int) verdict {
	columns := g.filled(row)
	label := g.cell(row, columns[0])
	names := g.columnCells(span(row+1, min(row+headRows, len(g.rows))), columns[0])
	if looksNumeric(label) || memberOf(label) != noRole || membersOf(names) != machineRole {
		return areTimes
	}
	return g.judgeRow(row, columns[1:])
}

package formats

import (
	"slices"
	"strings"
	"unicode"
)

// none stands for a row or column that a table lacks.
const none = -1

// A table is the part of a grid that lies between its titles and its notes.
type table struct {
	*grid
	header  int  // a row, or none
	units   int  // a second row of labels under the header, such as units or codes, or none
	shift   int  // 1 where the header has no cell above the names, as R writes it
	stacked bool // the header is the lower of two rows, and its gaps are filled from the upper
	grouped bool // the lower row repeats itself, as in Setup, Run, Setup, Run, so a heading takes both rows
	body    []int
	titles  []int  // the rows above the header
	notes   []int  // the rows below the body
	usual   shape  // of a job's row
	keyed   bool   // the first column is known to hold names
	assumed Layout // for a table that gives no sign of its own; Detect to go by its shape
}

func (t *table) heading(column int) string {
	heading := t.cell(t.header, column-t.shift)
	switch {
	case heading == "" && t.stacked:
		return t.cell(t.header-1, column)
	case t.grouped:
		return strings.TrimSpace(t.upperHeading(column) + " " + heading)
	}
	return heading
}

// upperHeading returns the cell of a stacked header that is merged across a column, or "".
func (t *table) upperHeading(column int) string {
	if !t.stacked {
		return ""
	}
	for from := column; from >= max(column-headRows, 0) && t.cell(t.header, from) != ""; from-- {
		if upper := t.cell(t.header-1, from); upper != "" {
			return upper
		}
	}
	return ""
}

// table finds the header and the body. A row that may be a job with a fault in it stays in the body, to be refused.
func (g *grid) table() (*table, error) {
	usual, first := g.usualRow()
	if first == none {
		return nil, errNoTimes
	}
	t := &table{grid: g, header: g.findHeader(usual, first), units: none, usual: usual}
	start := t.header + 1
	if t.header == none {
		for start < first && g.isProse(start, usual) {
			start++
		}
		t.titles = span(0, start)
	} else {
		t.titles = span(0, t.header)
		start = t.takeHeaderRows(first)
	}
	end := g.firstNote(usual, max(first, start))
	t.body, t.notes = span(start, end), span(end, len(g.rows))
	if t.lacksCorner(first) {
		t.shift = 1
	}
	return t, nil
}

// takeHeaderRows adds the rows that continue the header, and returns the row after them.
func (t *table) takeHeaderRows(first int) int {
	next := t.header + 1
	if t.isSubheader(next, t.usual) {
		t.header, t.stacked, next = next, true, next+1
		t.grouped = hasRepeats(t.cells(t.header, t.filled(t.header)))
	}
	if next < first && (t.isUnits(next) || t.isUnnamedLabels(next, first)) {
		t.units, next = next, next+1
	}
	return next
}

// lacksCorner holds for a header that starts above the first times, one cell short, as R writes it.
func (t *table) lacksCorner(first int) bool {
	if t.header == none || len(t.body) == 0 || t.origin != fromText || t.width(t.header) != t.width(first)-1 {
		return false
	}
	corner := t.cell(t.header, 0)
	startsWithTimes := corner != "" && roleOf(corner) == noRole && (t.separator == spaces || memberOf(corner) != noRole)
	return startsWithTimes && (!looksNumeric(t.cell(first, 0)) || countsUp(t.columnCells(t.body, 0)))
}

// isSubheader holds for the machines' names under a header whose one cell, such as "Machines", is merged across them.
func (g *grid) isSubheader(row int, usual shape) bool {
	if row+1 >= len(g.rows) || g.separator == spaces || g.isUnits(row) {
		return false
	}
	columns := g.filled(row)
	if len(columns) < 2 || len(columns) >= max(usual.filled, g.width(row+1)) {
		return false
	}
	underMergedCell := columns[0] > g.firstFilled(row-1) && g.cell(row-1, columns[1]) == ""
	return underMergedCell && (g.shape(row).numeric == 0 || countsUp(g.cells(row, columns)))
}

// isUnnamedLabels holds for a row of words with nothing where a job has its name: machine codes, or units.
func (g *grid) isUnnamedLabels(row, job int) bool {
	return g.shape(row).numeric == 0 && g.firstFilled(row) > g.firstFilled(job)
}

func (g *grid) isUnits(row int) bool {
	cells := g.cells(row, g.filled(row))
	isOther := func(cell string) bool { return !unitLabelSpelt(cell).isStated() }
	return !isOther(cells[len(cells)-1]) && !slices.ContainsFunc(cells[1:], isOther)
}

// usualRow returns the shape that accounts for most numbers near the top, and the first row that is as full.
func (g *grid) usualRow() (usual shape, first int) {
	shapes := make([]shape, min(len(g.rows), 2*headRows))
	numbers := make(map[shape]int)
	for row := range shapes {
		s := g.shape(row)
		shapes[row] = s
		numbers[s] += s.numeric
		if numbers[s] >= numbers[usual] {
			usual = s
		}
	}
	if usual.numeric == 0 {
		return usual, none
	}
	return usual, slices.IndexFunc(shapes, func(s shape) bool {
		return s.numeric >= usual.numeric && (s.texts() <= usual.texts() || s.numeric > s.texts())
	})
}

// isProse holds for a row that is too unlike the usual one to be a job.
func (g *grid) isProse(row int, usual shape) bool {
	s := g.shape(row)
	switch first := g.cell(row, 0); {
	case g.isCount(row):
		return true
	case g.separator != spaces:
		return s.numeric == 0 && (s.filled == 1 || s.filled < usual.filled)
	case s.texts() <= usual.texts() || looksNumeric(first):
		return false
	default:
		return s.filled != usual.filled || s.texts() >= s.numeric && isWord(first)
	}
}

// isCount holds for a title such as "Jobs: 12" or "12 jobs, 4 machines".
func (g *grid) isCount(row int) bool {
	if g.width(row) > headRows {
		return false
	}
	words := wordsOf(g.sentence(row))
	nouns := countFunc(words, countWords.has)
	return nouns > 0 && countFunc(words, allDigits) == nouns && g.shape(row).numeric > 0
}

// followsGap holds for a row with an empty line above it.
func (g *grid) followsGap(row int) bool {
	return row > 0 && g.origin != fromJSON && g.rows[row].line > g.rows[row-1].line+1
}

// firstNote returns the first of the notes below a table, or the number of rows. A lone name there may be a job
// without times, so notes must follow an empty line or read like notes.
func (g *grid) firstNote(usual shape, first int) int {
	start := len(g.rows)
	for row := start - 1; row > first; row-- {
		prose := g.isProse(row, usual)
		if !prose && !g.isLabelledValue(row, usual, first) {
			break
		}
		if g.followsGap(row) || prose && g.readsLikeNote(row, usual) {
			start = row
		}
	}
	return start
}

func (g *grid) readsLikeNote(row int, usual shape) bool {
	text := g.sentence(row)
	jobsHaveNoNames := usual.texts() == 0 && g.shape(row).numeric == 0 && len(text) > 2
	manyWords := strings.Count(text, " ") > 2 && g.separator != spaces
	return jobsHaveNoNames || manyWords || strings.ContainsAny(text, ":*(") || isSentence(text)
}

// isLabelledValue holds for "Shift length, 480" and "Approved by, Ana, Date, 2026-03-02": a label that is unlike
// the name of the first job, with at most half of a job's numbers.
func (g *grid) isLabelledValue(row int, usual shape, first int) bool {
	cells, s := g.cells(row, g.filled(row)), g.shape(row)
	isText := func(cell string) bool { return isWord(cell) && cell[0] != '=' || isDate(cell) }
	// An operation of a long table has one number too, but further to the right.
	fewNumbers := 2*s.numeric <= usual.numeric || s.numeric == 1 && g.width(row) < g.width(first)
	hasFaultyTimes := s.filled >= usual.filled && !slices.ContainsFunc(cells[1:], isText)
	isLabel := strings.ContainsFunc(cells[0], unicode.IsLetter) && len(cells[0]) > 1 && !looksLikeTime(cells[0])
	if !isLabel || !fewNumbers || hasFaultyTimes {
		return false
	}
	return !belongs([]string{g.cell(first, g.firstFilled(first)), cells[0]}, 1)
}

func countFunc[T any](items []T, holds func(T) bool) int {
	count := 0
	for _, item := range items {
		if holds(item) {
			count++
		}
	}
	return count
}

// hasRepeats passes over empty cells.
func hasRepeats(cells []string) bool {
	seen := make(map[string]bool, len(cells))
	for _, cell := range cells {
		if seen[cell] {
			return true
		}
		seen[cell] = cell != ""
	}
	return false
}

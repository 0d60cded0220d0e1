package formats

import (
	"fmt"
	"slices"
	"strings"
)

// none stands for a row or column that a table lacks.
const none = -1

// A table is the part of a grid that lies between its titles and its footnotes.
type table struct {
	*grid
	header  int  // a row, or none
	units   int  // a row of units under the header, or none
	shift   int  // 1 where the header has no cell above the names, as R writes it
	stacked bool // the header is the lower of two rows, and its gaps are filled from the upper
	body    []int
	leftOut []string
	keyed   bool   // the first column is known to hold names
	assumed Layout // for a table that gives no sign of its own; Detect to go by its shape
}

func (t *table) heading(column int) string {
	heading := t.cell(t.header, column-t.shift)
	if heading == "" && t.stacked {
		return t.cell(t.header-1, column)
	}
	return heading
}

func (t *table) entry(options Options) (Entry, error) {
	if len(t.body) == 0 {
		return Entry{}, errNoTimes
	}
	if columns, ok := t.longColumns(); ok {
		return t.long(columns)
	}
	return t.wide(options.Layout)
}

func (t *table) leaveOutRow(row int) {
	t.leftOut = append(t.leftOut, fmt.Sprintf("%s (%q)", t.line(row), shorten(t.cell(row, t.filled(row)[0]))))
}

func (t *table) leaveOutColumn(column int) {
	if heading := t.heading(column); heading != "" {
		t.leftOut = append(t.leftOut, fmt.Sprintf("column %q", shorten(heading)))
	} else {
		t.leftOut = append(t.leftOut, fmt.Sprintf("column %d", column+1))
	}
}

// notes returns how the table was read, followed by what was left out of it.
func (t *table) notes(how ...string) []string {
	if len(t.leftOut) > 0 {
		how = append(how, "left out "+listOf(t.leftOut))
	}
	return how
}

func listOf(items []string) string {
	const most = 8
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

// table finds the header and the body. A row that may be a job with a fault in it stays in the body, to be refused.
func (g *grid) table() (*table, error) {
	usual, first := g.usualRow()
	if first == none {
		return nil, g.whyNoTimes()
	}
	t := &table{grid: g, header: g.findHeader(usual, first), units: none}
	start := t.header + 1
	for t.header == none && start < first && g.isProse(start, usual) {
		start++
	}
	for row := range start {
		if row != t.header {
			t.leaveOutRow(row)
		}
	}
	if t.header != none && g.isSubheader(start, usual) {
		t.header, t.stacked, start = start, true, start+1
	}
	if t.header != none && start < first && g.isUnits(start) {
		t.units, start = start, start+1
	}
	end := g.footnotes(usual, first)
	for row := end; row < len(g.rows); row++ {
		t.leaveOutRow(row)
	}
	t.body = span(start, end)
	if t.header != none && g.width(t.header) == g.width(first)-1 && g.cell(t.header, 0) != "" && roleOf(g.cell(t.header, 0)) == noRole &&
		len(t.body) > 0 && g.origin == fromText && (g.separator == spaces || membersOf([]string{g.cell(t.header, 0)}) != noRole) &&
		(!looksNumeric(g.cell(first, 0)) || countsUp(g.columnCells(t.body, 0))) {
		t.shift = 1
	}
	return t, nil
}

// whyNoTimes points at a time such as "5 min", if the grid has one near its top.
func (g *grid) whyNoTimes() error {
	for row := range min(len(g.rows), headRows) {
		if column := slices.IndexFunc(g.cells(row, span(0, g.width(row))), hasUnit); column >= 0 {
			return g.errorAt(row, column, "%q %v", shorten(g.cell(row, column)), errNoTime)
		}
	}
	return errNoTimes
}

// isSubheader holds for the machines' names under a header whose one cell, such as "Machines", is merged across them.
func (g *grid) isSubheader(row int, usual shape) bool {
	if row+1 >= len(g.rows) || g.separator == spaces || g.isUnits(row) {
		return false
	}
	columns := g.filled(row)
	return len(columns) > 1 && len(columns) < max(usual.filled, g.width(row+1)) && columns[0] > g.filled(row - 1)[0] && g.cell(row-1, columns[1]) == "" &&
		(g.shape(row).numeric == 0 || countsUp(g.cells(row, columns)))
}

// usualRow returns the shape that accounts for most numbers near the top, and the first row that is as full.
func (g *grid) usualRow() (usual shape, first int) {
	shapes := make([]shape, min(len(g.rows), 2*headRows))
	numbers := make(map[shape]int)
	for row := range shapes {
		s := g.shape(row)
		shapes[row] = s
		if numbers[s] += s.numeric; numbers[s] >= numbers[usual] {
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

// findHeader looks at the rows down to the first full one, which is itself a header if its numbers are names.
func (g *grid) findHeader(usual shape, first int) int {
	labelled, mixed := none, none
	for row := first - 1; row >= 0; row-- {
		if !g.mayBeHeader(row, usual) {
			continue
		}
		cells := g.cells(row, g.filled(row))
		if slices.ContainsFunc(cells, func(cell string) bool { return roleOf(cell) != noRole }) {
			if g.shape(row).numeric == 0 {
				return row
			}
			mixed = row // some machines are numbers, or else this is a faulty job with a name such as "Item"
		}
		// Of two rows of labels that touch, the lower may be a job whose times are all unreadable.
		touches := labelled == row+1 && g.rows[labelled].line == g.rows[row].line+1 && g.shape(labelled).filled >= usual.filled &&
			membersOf(g.cells(labelled, g.filled(labelled))) == noRole
		if g.shape(row).numeric == 0 && (labelled == none || touches) && (g.separator != spaces || membersOf(cells) != noRole) {
			labelled = row
		}
	}
	if mixed != none && (labelled == none || labelled < mixed-1) {
		return mixed
	}
	for row := max(first-1, labelled+1); row <= first && row+1 < len(g.rows); row++ {
		columns, below := g.filled(row), g.filled(row+1)
		cells := g.cells(row, columns)
		switch {
		case !g.mayBeHeader(row, usual):
		case roleOf(cells[0]) != noRole && (labelled == none || labelled < row-1 || countsUp(cells[1:])):
			return row
		case labelled == none && slices.Equal(columns, below[1:]) && countsUp(cells):
			return row // an empty corner
		case labelled == none && slices.Equal(columns, below[1:]) && !looksNumeric(g.cell(row+1, below[0])) &&
			(g.judgeRow(row, columns) != areTimes || len(cells) > 2 && stepOf(cells) >= 10):
			return row // and codes beside it
		case labelled == none && g.judgeTopRow(row) == areCodes:
			return row
		case row == 0 && g.separator == ',' && len(cells) > 3 && cells[0] == "0" && countsUp(cells):
			return row // pandas's names for columns that have none
		}
	}
	return labelled
}

func (g *grid) mayBeHeader(row int, usual shape) bool {
	s := g.shape(row)
	if g.isCount(row) {
		return false
	}
	if g.separator == spaces {
		return (s.filled == usual.filled || s.filled == usual.filled-1) && !isSentence(g.sentence(row))
	}
	// One cell is a title, unless the table is as narrow.
	return s.filled >= usual.filled-1 && (s.filled > 1 || usual.filled == 1 || usual.filled == 2 && g.cell(row, 0) == "") ||
		s.filled > 1 && s.numeric == 0 && roleOf(g.cell(row, g.filled(row)[0])) != noRole
}

// isProse holds for a row that is too unlike the usual one to be a job.
func (g *grid) isProse(row int, usual shape) bool {
	s := g.shape(row)
	if g.isCount(row) {
		return true
	}
	if g.separator == spaces {
		return s.texts() > usual.texts() && !looksNumeric(g.cell(row, 0)) && (s.filled != usual.filled || s.texts() >= s.numeric && isWord(g.cell(row, 0)))
	}
	return s.numeric == 0 && (s.filled == 1 || s.filled < usual.filled)
}

// isCount holds for a title such as "Jobs: 12" or "12 jobs, 4 machines".
func (g *grid) isCount(row int) bool {
	if g.width(row) > headRows {
		return false
	}
	words := wordsOf(g.sentence(row))
	nouns := len(slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !countWords.has(word) }))
	numbers := len(slices.DeleteFunc(words, func(word string) bool { return !allDigits(word) }))
	return nouns > 0 && numbers == nouns && g.shape(row).numeric > 0
}

func (g *grid) isUnits(row int) bool {
	cells := g.cells(row, g.filled(row))
	isUnit := func(cell string) bool { words := wordsOf(cell); return len(words) == 1 && unitOf(words[0]) != "" }
	return isUnit(cells[len(cells)-1]) && !slices.ContainsFunc(cells[1:], func(cell string) bool { return !isUnit(cell) })
}

// footnotes returns the first of the rows of prose at the end. A lone name there is a job without times,
// so a note must stand apart or read like one.
func (g *grid) footnotes(usual shape, first int) int {
	start := len(g.rows)
	for row := start - 1; row > first && g.isProse(row, usual); row-- {
		text := g.sentence(row)
		if g.rows[row].line > g.rows[row-1].line+1 || usual.texts() == 0 && g.shape(row).numeric == 0 && len(text) > 2 ||
			strings.Count(text, " ") > 2 && g.separator != spaces || strings.ContainsAny(text, ":*(") || isSentence(text) {
			start = row
		}
	}
	return start
}

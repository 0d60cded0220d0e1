package formats

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/xlsx"
)

// The limits of a grid: those of an instance, with room for titles, names and totals.
const (
	headRows   = 200 // how far down a header or a size line is looked for
	maxSide    = flowshop.MaxJobs + 2*headRows
	maxRows    = 6_000_000 // of a long table
	maxCells   = flowshop.MaxOperations + flowshop.MaxOperations/20
	maxGridLen = 3 * MaxFileSize // a byte of Windows-1252 is up to three of UTF-8
)

// An origin is what a grid was cut from. It decides how places are named and what a dot in a number means.
type origin int

const (
	fromText origin = iota
	fromWorkbook
	fromJSON
	fromMemory
)

// spaces is the separator of a text whose cells are parted by any white space.
const spaces = ' '

// A grid holds the trimmed cells of a sheet or text, less its empty rows, at four bytes a cell beside the text.
type grid struct {
	origin    origin
	separator byte
	holdsShop bool // so that it may be refused as soon as it has too many jobs

	text    strings.Builder
	ends    []uint32 // of each cell, in text
	rows    []gridRow
	pending int // the line of a row that has no cell yet, or 0

	timeMarks []byte // the decimal marks that its times prove, once they are read
	sheetMarks
}

type gridRow struct {
	line, firstCell uint32
	blankEnd        uint32 // the number of its cells up to the last empty one
}

// startRow begins a row on a line counted from 1. The row is kept only if it gets a cell.
func (g *grid) startRow(line int) { g.pending = line }

// put sets a cell of the newest row. Columns must rise.
func (g *grid) put(column int, text []byte) error {
	text = trim(text)
	if len(text) == 0 {
		if g.pending == 0 && len(g.rows) > 0 {
			g.rows[len(g.rows)-1].blankEnd = uint32(column + 1)
		}
		return nil
	}
	if text[0] > unicode.MaxASCII {
		text = withPlainDigits(text)
	}
	if g.pending != 0 {
		if len(g.rows) == maxRows || len(g.rows) == maxSide && g.holdsShop && !g.mayBeTall() {
			return tooLarge(fmt.Sprintf("it has more than %d rows", min(len(g.rows), maxRows)))
		}
		g.rows, g.pending = append(g.rows, gridRow{line: uint32(g.pending), firstCell: uint32(len(g.ends))}), 0
	}
	first := int(g.rows[len(g.rows)-1].firstCell)
	switch {
	case column >= maxSide:
		return tooLarge(fmt.Sprintf("%s has more than %d cells", g.line(len(g.rows)-1), maxSide))
	case first+column >= maxCells || g.text.Len()+len(text) > maxGridLen:
		return tooLarge("it has too many cells")
	}
	for len(g.ends) < first+column {
		g.ends = append(g.ends, uint32(g.text.Len()))
	}
	g.text.Write(text)
	g.ends = append(g.ends, uint32(g.text.Len()))
	return nil
}

// mayBeTall reports whether the grid may have more rows than jobs, as a long table has.
func (g *grid) mayBeTall() bool {
	if row, ok := g.firstSizeLine(); ok {
		jobs, machines, _ := g.size(row)
		return checkSize(jobs, machines) == nil
	}
	t, err := g.table()
	if err != nil {
		return false
	}
	return t.reader(Options{}).mayBeLong()
}

func tooLarge(what string) error {
	return fmt.Errorf("%s, which is too large: the limits are %d jobs, %d machines and %d operations",
		what, flowshop.MaxJobs, flowshop.MaxMachines, flowshop.MaxOperations)
}

func checkSize(jobs, machines int) error {
	if jobs > flowshop.MaxJobs || machines > flowshop.MaxMachines || jobs*machines > flowshop.MaxOperations {
		return tooLarge(fmt.Sprintf("it has %d jobs × %d machines", jobs, machines))
	}
	return nil
}

func trim(text []byte) []byte {
	plain := func(b byte) bool { return ' ' < b && b < unicode.MaxASCII }
	if len(text) == 0 || plain(text[0]) && plain(text[len(text)-1]) {
		return text
	}
	return bytes.TrimFunc(text, isBlank)
}

// isBlank holds for white space, and for the invisible marks that copying from a web page leaves.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
}

// width is the number of a row's cells up to its last filled one.
func (g *grid) width(row int) int {
	if row+1 < len(g.rows) {
		return int(g.rows[row+1].firstCell - g.rows[row].firstCell)
	}
	return len(g.ends) - int(g.rows[row].firstCell)
}

// length is the number of a row's cells, with the empty ones that are written at its end.
func (g *grid) length(row int) int { return max(g.width(row), int(g.rows[row].blankEnd)) }

// cell returns "" outside the grid.
func (g *grid) cell(row, column int) string {
	if row < 0 || row >= len(g.rows) || column < 0 || column >= g.width(row) {
		return ""
	}
	at, start := int(g.rows[row].firstCell)+column, uint32(0)
	if at > 0 {
		start = g.ends[at-1]
	}
	return g.text.String()[start:g.ends[at]]
}

// typed reports whether a person may have typed a cell. In a number that a program stored, a dot is the decimal point.
func (g *grid) typed(row, column int) bool {
	return g.origin == fromText || g.origin == fromWorkbook && g.format(row, column).kind == typedCell
}

// name returns a cell as a name.
func (g *grid) name(row, column int) string {
	return tidy(g.cell(row, column))
}

// tidy puts a name on one line and composes its accents. It returns a copy, which does not keep the grid in memory.
func tidy(name string) string {
	return strings.Clone(norm.NFC.String(strings.Join(strings.Fields(name), " ")))
}

// filled returns the columns in which a row has something.
func (g *grid) filled(row int) []int {
	columns := make([]int, 0, g.width(row))
	for column := range g.width(row) {
		if g.cell(row, column) != "" {
			columns = append(columns, column)
		}
	}
	return columns
}

func (g *grid) cells(row int, columns []int) []string {
	texts := make([]string, len(columns))
	for i, column := range columns {
		texts[i] = g.cell(row, column)
	}
	return texts
}

func (g *grid) columnCells(rows []int, column int) []string {
	texts := make([]string, len(rows))
	for i, row := range rows {
		texts[i] = g.cell(row, column)
	}
	return texts
}

// sentence returns a row's cells joined by spaces.
func (g *grid) sentence(row int) string { return strings.Join(g.cells(row, g.filled(row)), " ") }

// A shape counts a row's filled cells, and those of them that look like numbers.
type shape struct{ filled, numeric int }

func (s shape) texts() int { return s.filled - s.numeric }

func (g *grid) shape(row int) shape {
	var s shape
	for column := range g.width(row) {
		if text := g.cell(row, column); text != "" {
			s.filled++
			if looksLikeTime(text) {
				s.numeric++
			}
		}
	}
	return s
}

func (g *grid) line(row int) string {
	if g.origin == fromMemory {
		return fmt.Sprintf("row %d", g.rows[row].line-1) // the names of the columns are on line 1
	}
	return fmt.Sprintf("line %d", g.rows[row].line)
}

func (g *grid) place(row, column int) string {
	place := fmt.Sprintf("%s, column %d", g.line(row), column+1)
	switch g.origin {
	case fromWorkbook:
		return place + " (cell " + xlsx.Reference(int(g.rows[row].line)-1, column) + ")"
	case fromJSON:
		return place + " of the row [" + shorten(strings.ReplaceAll(g.sentence(row), " ", ", ")) + "]"
	default:
		return place
	}
}

func (g *grid) errorAt(row, column int, format string, values ...any) error {
	return &cellError{row, column, fmt.Errorf("%s: %s", g.place(row, column), fmt.Sprintf(format, values...))}
}

// A cellError is a fault in one cell of a grid.
type cellError struct {
	row, column int
	error
}

func (e *cellError) Unwrap() error { return e.error }

// shorten keeps a message readable when the cell that it quotes is a whole file.
func shorten(text string) string {
	const most = 40
	if head := fmt.Sprintf("%.*s", most, text); len(head) < len(text) {
		return head + "…"
	}
	return text
}

func span(from, to int) []int {
	indexes := make([]int, max(to-from, 0))
	for i := range indexes {
		indexes[i] = from + i
	}
	return indexes
}

package formats

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/deflow/deflow/deflow/internal/xlsx"
)

// Cells are the cells of one text, sheet or frame, less its empty rows, with no guess at what they mean.
// Rows and columns count from 0.
type Cells struct {
	Source  string // for messages: the path, with the sheet if the workbook has several
	Sheet   string // of a workbook
	Guessed bool   // whether the text was not Unicode, and was taken for Windows-1252

	g *grid
}

// ReadCells returns the cells of delimited text, of a Markdown or LaTeX table, of JSON records, or of each sheet
// of a workbook that is not empty. It returns at least one, and each has a row.
func ReadCells(path string) ([]*Cells, error) {
	data, err := readLimited(path)
	if err != nil {
		return nil, err
	}
	read := textCells
	if isZip(data) {
		read = workbookCells
	}
	all, err := read(path, data)
	all = slices.DeleteFunc(all, func(c *Cells) bool { return c.Rows() == 0 })
	if err == nil && len(all) == 0 {
		err = errors.New("it is empty: give a header, and rows under it")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return all, nil
}

// ReadSheets is [ReadCells] for a path that may end in "#name" or "#2", which chooses a sheet.
func ReadSheets(source string) ([]*Cells, error) {
	path, choice, chosen := CutName(source)
	sheets, err := ReadCells(path)
	if err != nil || !chosen {
		return sheets, err
	}
	if sheets[0].Sheet == "" {
		return nil, fmt.Errorf("%s is no workbook, so it has no sheets: leave out %q", path, "#"+choice)
	}
	return ChooseSheet(sheets, strings.TrimSpace(choice))
}

// ChooseSheet returns the sheet of a workbook that has a name, or else a number from 1.
func ChooseSheet(sheets []*Cells, choice string) ([]*Cells, error) {
	var names, folded []string
	for _, sheet := range sheets {
		names, folded = append(names, sheet.Sheet), append(folded, Fold(sheet.Sheet))
	}
	at := slices.Index(names, choice)
	if at < 0 {
		at = slices.Index(folded, Fold(choice))
	}
	if at < 0 {
		at = countIn(choice) - 1
	}
	if at < 0 || at >= len(sheets) {
		return nil, fmt.Errorf("the workbook has no sheet %q with anything in it: choose from %q", choice, names)
	}
	return sheets[at : at+1], nil
}

// CellsOf returns a table in memory as cells, with its header as row 0.
func CellsOf(name string, header []string, rows int, cell func(row, column int) string) (*Cells, error) {
	g, err := memoryGrid(header, rows, cell)
	return &Cells{Source: name, g: g}, err
}

func workbookCells(path string, data []byte) ([]*Cells, error) {
	book, err := xlsx.Open(data)
	if err != nil {
		return nil, err
	}
	var all []*Cells
	for sheet, name := range book.Sheets {
		c := &Cells{Source: path, Sheet: name, g: &grid{origin: fromWorkbook}}
		if len(book.Sheets) > 1 {
			c.Source = fmt.Sprintf("%s, sheet %q", path, name)
		}
		if err := c.g.fill(book, sheet); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		all = append(all, c)
	}
	return all, nil
}

func textCells(path string, data []byte) ([]*Cells, error) {
	text, guessed, err := Decode(data)
	if err != nil {
		return nil, err
	}
	g := &grid{}
	switch separator := headerSeparator(text); {
	case isJSON(text):
		g.origin = fromJSON
		err = g.putJSON(text)
	case isLaTeX(text):
		g.separator = '&'
		err = g.putLaTeX(string(text))
	case separator != 0:
		g.separator = separator
		err = g.splitFrom(text, 1)
	default:
		err = g.split(text)
	}
	return []*Cells{{Source: path, Guessed: guessed, g: g}}, err
}

// headerSeparator returns the separator that cuts a row of words, and most of the rows under it, to one width, or 0.
// Unlike findSeparator it is not misled by cells such as "12.3 ± 0.4" or "3 1 2".
func headerSeparator(text []byte) byte {
	const headBytes = 256 << 10
	if len(text) > headBytes {
		text = text[:bytes.LastIndexByte(text[:headBytes], '\n')+1]
	}
	if bytes.Contains(text[:min(len(text), len(`"sep=`))], []byte("sep=")) {
		return 0
	}
	hasNoLetter := func(cell string) bool { return !strings.ContainsFunc(cell, unicode.IsLetter) }
	for _, separator := range []byte("\t;|,") {
		g := &grid{separator: separator}
		_ = g.splitFrom(text, 1) // the rows before an error still count
		widths := map[int]int{}  // a row counts with and without the empty cells at its end
		for row := range g.rows {
			widths[g.width(row)]++
			if g.length(row) > g.width(row) {
				widths[g.length(row)]++
			}
		}
		for row := range min(len(g.rows), headRows) {
			width := g.width(row)
			isUsual := width > 1 && widths[width] > 1 && 2*widths[width] > len(g.rows)-row
			if isUsual && !slices.ContainsFunc(g.cells(row, g.filled(row)), hasNoLetter) {
				return separator
			}
		}
	}
	return 0
}

// Rows returns the number of rows.
func (c *Cells) Rows() int { return len(c.g.rows) }

// Width returns the number of a row's cells up to its last filled one.
func (c *Cells) Width(row int) int { return c.g.width(row) }

// Line returns where a row is in its text or sheet, from 1. Empty rows show as gaps in these numbers.
func (c *Cells) Line(row int) int { return int(c.g.rows[row].line) }

// Text returns a cell on one line and without stray spaces, or "" outside the table.
func (c *Cells) Text(row, column int) string { return c.g.name(row, column) }

// Place names a cell for a message, as in "runs.csv: line 7, column 3".
func (c *Cells) Place(row, column int) string { return c.Source + ": " + c.g.place(row, column) }

// IsPercent reports whether a workbook shows a cell as a percentage. Its Text is then 0.25 for 25%.
func (c *Cells) IsPercent(row, column int) bool { return c.g.format(row, column).kind == percentCell }

// IsHidden reports whether a workbook hides a cell's row or column.
func (c *Cells) IsHidden(row, column int) bool {
	return c.g.hiddenLines[c.Line(row)] || c.g.hiddenColumns[column]
}

// SplitAtSpaces reports whether the cells were parted by white space, so that an empty one leaves no trace.
func (c *Cells) SplitAtSpaces() bool { return c.g.separator == spaces }

// SplitAtCommas reports whether the cells were parted by commas, so that a decimal comma may have cut a number in two.
func (c *Cells) SplitAtCommas() bool { return c.g.separator == ',' }

// statisticWords label what a sheet of measurements works out under them, besides sums and means.
var statisticWords = summaryWords + extremeWords + vocabularyOf(`grand overall sd std stdev stddev dev standard
	deviation variance var median range count desvio padrão variância mediana standardabweichung
	gesamtergebnis écart médiane`)

// NamesStatistic reports whether a label is one such as "Total", "Grand mean" or "Std. dev.".
func NamesStatistic(label string) bool {
	isMeanSign := label == "Ø" || label == "⌀" // as German writes it
	return isMeanSign || isSummary(label) || says(label, statisticWords, " type ")
}

// LooksNumeric reports whether a text is a number or a duration, in any spelling.
func LooksNumeric(text string) bool { return looksNumeric(text) }

// A Cell is a place with its text, from which a reader may cut marks such as "%" before it asks for the number.
type Cell struct {
	Row, Column int
	Text        string
}

// Cell returns a cell with its text as it stands, in which a no-break space may group thousands.
func (c *Cells) Cell(row, column int) Cell { return Cell{row, column, c.g.cell(row, column)} }

// Numbers reads cells that share one notation, with NaN for an empty text. It takes decimal commas, and thousands
// separators where the cells leave no doubt about them. Its error names the cell.
func (c *Cells) Numbers(cells []Cell) ([]float64, error) {
	notation := c.g.notationOf(func(yield func(text string, typed bool) bool) {
		for _, cell := range cells {
			if !yield(cell.Text, c.g.typed(cell.Row, cell.Column)) {
				return
			}
		}
	})
	values := make([]float64, len(cells))
	for i, cell := range cells {
		var err error
		switch {
		case c.g.format(cell.Row, cell.Column).kind == uncalculatedCell:
			err = errors.New("is a formula with no saved result: open the workbook in a spreadsheet, and save it")
		case cell.Text == "":
			values[i] = math.NaN()
		default:
			values[i], err = notation.parse(cell.Text, c.g.typed(cell.Row, cell.Column))
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %s %w", c.Place(cell.Row, cell.Column), quote(cell.Text), err)
		}
	}
	return values, nil
}

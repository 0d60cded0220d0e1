package formats

import (
	"errors"
	"fmt"
	"math"

	"github.com/deflow/deflow/deflow/internal/xlsx"
)

// Records is any table with a header, as people save one. It knows nothing of flow shops.
type Records struct {
	Header []string

	path    string
	g       *grid
	first   int   // the row under the header
	columns []int // of the grid, for each of Header
}

// ReadRecords reads delimited text, or the first sheet of a workbook that has a table.
// Titles above the header are skipped.
func ReadRecords(path string) (*Records, error) {
	data, err := readLimited(path)
	if err != nil {
		return nil, err
	}
	r := &Records{path: path}
	if r.g, err = firstGrid(data); err == nil {
		err = r.findHeader()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

func firstGrid(data []byte) (*grid, error) {
	g := &grid{}
	if !isZip(data) {
		text, _, err := Decode(data)
		if err != nil {
			return nil, err
		}
		return g, g.split(text)
	}
	book, err := xlsx.Open(data)
	for sheet := 0; err == nil && sheet < len(book.Sheets) && g.isNotes(); sheet++ {
		g = &grid{origin: fromWorkbook}
		err = g.fill(book, sheet)
	}
	return g, err
}

// nearestHeader returns the row of words, above the first full row, that comes nearest to that row's width.
// A missing cell counts twice as much as a spare one, and of two equal rows the one after an empty line wins.
func (g *grid) nearestHeader() int {
	usual, first := g.usualRow()
	header, least := 0, math.MaxInt
	for row := range max(first, 0) {
		s := g.shape(row)
		misfit := max(s.filled-usual.filled, 2*(usual.filled-s.filled))
		if s.numeric == 0 && (misfit < least || misfit == least && g.rows[row].line > g.rows[row-1].line+1) {
			header, least = row, misfit
		}
	}
	return header
}

func (r *Records) findHeader() error {
	g, header := r.g, r.g.nearestHeader()
	if len(g.rows) < header+2 {
		return errors.New("it holds no table: give a header, and rows under it")
	}
	r.first, r.columns = header+1, g.filled(header)
	for _, column := range r.columns {
		r.Header = append(r.Header, g.name(header, column))
	}
	for row := r.first; row < len(g.rows); row++ {
		if g.width(row) > g.width(header) {
			return g.errorAt(row, g.width(row)-1, "the row has more cells than the header on %s: "+
				"remove them, or quote a number with a decimal comma", g.line(header))
		}
	}
	return nil
}

// Len returns the number of rows under the header.
func (r *Records) Len() int { return len(r.g.rows) - r.first }

// Place names a cell for a message, as in "runs.csv: line 7, column 3".
func (r *Records) Place(row, column int) string {
	return r.path + ": " + r.g.place(r.first+row, r.columns[column])
}

// Texts returns the cells of a column, without stray spaces.
func (r *Records) Texts(column int) []string {
	texts := make([]string, r.Len())
	for row := range texts {
		texts[row] = r.g.name(r.first+row, r.columns[column])
	}
	return texts
}

// Numbers returns a column as numbers, with NaN for an empty cell. It takes decimal commas, and thousands
// separators where the column leaves no doubt about them.
func (r *Records) Numbers(column int) ([]float64, error) {
	notation := r.g.notation(func(yield func(row, column int) bool) {
		for row := range r.Len() {
			if !yield(r.first+row, r.columns[column]) {
				return
			}
		}
	})
	values := make([]float64, r.Len())
	for row := range values {
		var err error
		if text := r.g.cell(r.first+row, r.columns[column]); text == "" {
			values[row] = math.NaN()
		} else if values[row], err = notation.value(r.first+row, r.columns[column]); err != nil {
			return nil, fmt.Errorf("%s: %q %w", r.Place(row, column), shorten(text), err)
		}
	}
	return values, nil
}

package formats

import "math"

// A cellKind is what a workbook knows about a cell beyond its text.
type cellKind uint8

const (
	typedCell        cellKind = iota // text, which may still look like a number; every cell of a text file
	numberCell                       // a stored number, as 2.5 or 1e-07
	dateCell                         // a date, with or without its year, as 2006-01-02
	durationCell                     // a duration, as h:mm:ss with any sign and fraction
	moneyCell                        // a stored number that is shown with a currency
	percentCell                      // a stored number that is shown as a percentage: 0.25 for 25%
	uncalculatedCell                 // a formula with no saved result, or with the 0 that stands in for one
)

// A cellFormat is a cell's kind, and for a numberCell the text that its number format adds, as it is written
// there but without spaces around it: "min" for `0 "min"`, "kg" for `0.0" kg"`. The table reader judges the unit.
type cellFormat struct {
	kind cellKind
	unit string
}

// sheetMarks are what a workbook adds to a grid. They cost two bytes a cell, and nothing for a text file.
type sheetMarks struct {
	formats       []cellFormat          // each distinct format; formatOf counts them from 1
	numbers       map[cellFormat]uint16 // of those formats
	formatOf      []uint16              // for each cell up to the last that has one; 0 for plain text
	hiddenLines   map[int]bool
	hiddenColumns map[int]bool
}

// putFormatted is put for a cell of a workbook.
func (g *grid) putFormatted(column int, text []byte, format cellFormat) error {
	before := len(g.ends)
	if err := g.put(column, text); err != nil || len(g.ends) == before || format == (cellFormat{}) {
		return err
	}
	g.formatOf = append(g.formatOf, make([]uint16, len(g.ends)-len(g.formatOf))...)
	g.formatOf[len(g.ends)-1] = g.numberOf(format)
	return nil
}

func (s *sheetMarks) numberOf(format cellFormat) uint16 {
	if len(s.formats) > math.MaxUint16/2 {
		format.unit = "" // no real workbook has so many units, and the kinds must still fit
	}
	if s.numbers[format] == 0 {
		if s.numbers == nil {
			s.numbers = make(map[cellFormat]uint16)
		}
		s.formats = append(s.formats, format)
		s.numbers[format] = uint16(len(s.formats))
	}
	return s.numbers[format]
}

// format returns the zero cellFormat for text, and outside the grid.
func (g *grid) format(row, column int) cellFormat {
	if len(g.formatOf) == 0 || g.cell(row, column) == "" {
		return cellFormat{}
	}
	at := int(g.rows[row].firstCell) + column
	if at >= len(g.formatOf) || g.formatOf[at] == 0 {
		return cellFormat{}
	}
	return g.formats[g.formatOf[at]-1]
}

// hideLine marks a row of a sheet as hidden or filtered out. Lines count from 1, as in startRow.
func (s *sheetMarks) hideLine(line int) {
	if s.hiddenLines == nil {
		s.hiddenLines = make(map[int]bool)
	}
	s.hiddenLines[line] = true
}

// hideColumn marks a column of a sheet as hidden. Columns count from 0, as in put.
func (s *sheetMarks) hideColumn(column int) {
	if s.hiddenColumns == nil {
		s.hiddenColumns = make(map[int]bool)
	}
	s.hiddenColumns[column] = true
}

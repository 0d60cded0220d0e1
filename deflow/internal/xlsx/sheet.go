package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A rawCell is a <c> element, or the <si> of a shared text, as far as it has been read.
type rawCell struct {
	kind, style    string
	value, formula []byte
	saved          bool // whether it has a <v>, which a formula may have left empty
}

// A cellReader gathers a rawCell from the tokens of a part.
type cellReader struct {
	cell     rawCell
	into     *[]byte // where character data belongs, if anywhere
	phonetic bool    // inside a guide to pronunciation, whose text is no part of the cell's
}

func (r *cellReader) start(element xml.StartElement) {
	switch element.Name.Local {
	case "c", "si":
		r.cell = rawCell{attribute(element, "t"), attribute(element, "s"), r.cell.value[:0], r.cell.formula[:0], false}
	case "v", "t":
		if !r.phonetic {
			r.into, r.cell.saved = &r.cell.value, true
		}
	case "f":
		r.cell.formula = append(r.cell.formula, '=')
		r.into = &r.cell.formula
	case "rPh":
		r.phonetic = true
	}
}

// end reports whether the element completes a cell.
func (r *cellReader) end(element xml.EndElement) bool {
	name := element.Name.Local
	r.into, r.phonetic = nil, r.phonetic && name != "rPh"
	return name == "c" || name == "si"
}

// walk streams a part. It calls open at each element's start, and done with each <c> or <si> at its end.
func walk(decoder *xml.Decoder, open func(xml.StartElement) error, done func(*rawCell) error) error {
	var reader cellReader
	for depth := 0; ; {
		token, err := decoder.RawToken()
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return nil
		case errors.Is(err, io.EOF):
			return damaged(io.ErrUnexpectedEOF)
		case err != nil:
			return damaged(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			reader.start(token)
			err = open(token)
		case xml.CharData:
			if reader.into != nil {
				*reader.into = append(*reader.into, token...)
			}
		case xml.EndElement:
			depth--
			if reader.end(token) {
				err = done(&reader.cell)
			}
		}
		if err != nil {
			return err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (b *Workbook) readShared(part string) error {
	const most = 4 << 20
	if err := b.charge(part, MaxUnpacked); err != nil {
		return err
	}
	return b.parse(part, func(decoder *xml.Decoder) error {
		return walk(decoder, func(xml.StartElement) error { return nil }, func(cell *rawCell) error {
			if len(b.shared) == most {
				return fmt.Errorf("the workbook holds more than %d different texts: "+
					"save the sheet with the times as CSV", most)
			}
			b.shared = append(b.shared, unescape(string(cell.value)))
			return nil
		})
	})
}

// A Kind is what a cell holds, as its type and its number format tell.
type Kind uint8

// The kinds, with the form of their text.
const (
	NumberKind       Kind = iota // 2.5 or 1e-07
	TextKind                     // also TRUE, FALSE and errors such as #REF!
	DateKind                     // 2006-01-02, with any time of day
	DurationKind                 // h:mm:ss, with any sign and fraction
	MoneyKind                    // as a number
	PercentKind                  // 0.25 for 25%
	UncalculatedKind             // "=…": a formula whose result was not saved
)

// A Value is a cell that holds something. A formula's is its saved result.
type Value struct {
	Row, Column int // counted from 0
	Text        string
	Kind        Kind
	Unit        string // what the format of a number shows beside it: "min" for `0 "min"`

	RowHidden, ColumnHidden bool // by hand, by a filter or by a collapsed group
}

// A cursor follows the position in a sheet, which rows and cells may state or leave to be counted.
type cursor struct {
	row, column   int
	rowHidden     bool
	hiddenColumns []bool // up to the last hidden one
}

func (c *cursor) open(element xml.StartElement) error {
	switch element.Name.Local {
	case "col":
		c.describeColumns(element)
	case "row":
		c.rowHidden = isTrue(attribute(element, "hidden")) || attribute(element, "ht") == "0"
		return c.toRow(attribute(element, "r"))
	case "c":
		return c.toCell(attribute(element, "r"))
	}
	return nil
}

func (c *cursor) describeColumns(element xml.StartElement) {
	if !isTrue(attribute(element, "hidden")) && attribute(element, "width") != "0" {
		return
	}
	first, _ := strconv.Atoi(attribute(element, "min")) // both count from 1, and the ranges come in order
	last, _ := strconv.Atoi(attribute(element, "max"))
	for column := len(c.hiddenColumns) + 1; column <= min(last, maxColumns); column++ {
		c.hiddenColumns = append(c.hiddenColumns, column >= first)
	}
}

func (c *cursor) toRow(reference string) error {
	next := c.row + 1
	if reference != "" {
		number, _ := strconv.Atoi(reference) // what is no number fails the check below
		next = number - 1
	}
	if next <= c.row || next >= maxRows {
		return damaged(fmt.Errorf("row %.20q is out of place", reference))
	}
	c.row, c.column = next, -1
	return nil
}

func (c *cursor) toCell(reference string) error {
	next := c.column + 1
	if reference != "" {
		next = columnOf(reference)
	}
	if c.row < 0 || next <= c.column || next >= maxColumns {
		return damaged(fmt.Errorf("cell %.20q is out of place", reference))
	}
	c.column = next
	return nil
}

// Cells calls visit for each cell of a sheet that holds something, row by row. An error from visit ends the reading.
func (b *Workbook) Cells(sheet int, visit func(Value) error) error {
	at := cursor{row: -1, column: -1}
	return b.parse(b.sheetParts[sheet], func(decoder *xml.Decoder) error {
		return walk(decoder, at.open, func(cell *rawCell) error {
			value, err := b.value(cell)
			if err != nil || value.Text == "" || at.column < 0 {
				return err
			}
			value.Row, value.Column, value.RowHidden = at.row, at.column, at.rowHidden
			value.ColumnHidden = at.column < len(at.hiddenColumns) && at.hiddenColumns[at.column]
			return visit(value)
		})
	})
}

// lacksResult holds for a formula with no saved value, and for the 0 that XlsxWriter saves in its place.
func (b *Workbook) lacksResult(cell *rawCell) bool {
	isEmptyText := cell.kind == "str" && cell.saved
	return len(cell.formula) > 0 && (len(cell.value) == 0 && !isEmptyText || b.stale && string(cell.value) == "0")
}

func (b *Workbook) value(cell *rawCell) (Value, error) {
	text := string(cell.value)
	switch {
	case b.lacksResult(cell):
		return Value{Text: string(cell.formula), Kind: UncalculatedKind}, nil
	case text == "":
		return Value{}, nil
	}
	switch cell.kind {
	case "", "n":
		return b.formatOf(cell).value(strings.TrimSpace(text), b.from1904), nil
	case "s":
		index, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || index < 0 || index >= len(b.shared) {
			return Value{}, damaged(fmt.Errorf("it lacks its text number %.20q", text))
		}
		return Value{Text: b.shared[index], Kind: TextKind}, nil
	case "b":
		return Value{Text: strings.ToUpper(strconv.FormatBool(text != "0" && text != "false")), Kind: TextKind}, nil
	}
	return Value{Text: unescape(text), Kind: TextKind}, nil
}

func (b *Workbook) formatOf(cell *rawCell) format {
	style, _ := strconv.Atoi(cell.style) // no style is style 0
	if style < 0 || style >= len(b.formats) {
		return format{}
	}
	return b.formats[style]
}

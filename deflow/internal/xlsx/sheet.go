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

// walk streams a part. It calls open at each element's start, and done with each <c> or <si> at its end.
func walk(decoder *xml.Decoder, open func(xml.StartElement) error, done func(*rawCell) error) error {
	var cell rawCell
	var into *[]byte
	depth, phonetic := 0, false // a phonetic guide holds text that is no part of the cell's
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			if depth == 0 {
				return nil
			}
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return damaged(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			switch name := token.Name.Local; {
			case name == "c" || name == "si":
				cell = rawCell{attribute(token, "t"), attribute(token, "s"), cell.value[:0], cell.formula[:0], false}
			case name == "v" || name == "t" && !phonetic:
				into, cell.saved = &cell.value, true
			case name == "f":
				cell.formula = append(cell.formula, '=')
				into = &cell.formula
			case name == "rPh":
				phonetic = true
			}
			err = open(token)
		case xml.CharData:
			if into != nil {
				*into = append(*into, token...)
			}
		case xml.EndElement:
			depth, into = depth-1, nil
			switch token.Name.Local {
			case "c", "si":
				err = done(&cell)
			case "rPh":
				phonetic = false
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
				return fmt.Errorf("the workbook holds more than %d different texts: save the sheet with the times as CSV", most)
			}
			b.shared = append(b.shared, unescape(string(cell.value)))
			return nil
		})
	})
}

// Cells calls visit for each cell of a sheet that holds something, row by row, counting from 0.
//
// A number comes as 2.5 or 1e-07, a duration as h:mm:ss, a date as 2006-01-02. A formula comes as
// its saved result, or as "=…" when the file has none. The flag number tells a stored number from text that
// looks like one. An error from visit ends the reading.
func (b *Workbook) Cells(sheet int, visit func(row, column int, text string, number bool) error) error {
	row, column := -1, -1
	open := func(element xml.StartElement) error {
		switch reference := attribute(element, "r"); element.Name.Local {
		case "row":
			next := row + 1
			if reference != "" {
				next, _ = strconv.Atoi(reference) // what is no number fails the check below
				next--
			}
			if next <= row || next >= maxRows {
				return damaged(fmt.Errorf("row %.20q is out of place", reference))
			}
			row, column = next, -1
		case "c":
			next := column + 1
			if reference != "" {
				next = columnOf(reference)
			}
			if row < 0 || next <= column || next >= maxColumns {
				return damaged(fmt.Errorf("cell %.20q is out of place", reference))
			}
			column = next
		}
		return nil
	}
	return b.parse(b.sheetParts[sheet], func(decoder *xml.Decoder) error {
		return walk(decoder, open, func(cell *rawCell) error {
			text, err := b.text(cell)
			if err != nil || text == "" || column < 0 {
				return err
			}
			return visit(row, column, text, cell.kind == "" || cell.kind == "n")
		})
	})
}

func (b *Workbook) text(cell *rawCell) (string, error) {
	value := string(cell.value)
	switch {
	case value == "" && (cell.kind != "str" || !cell.saved):
		return string(cell.formula), nil
	case cell.kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || index < 0 || index >= len(b.shared) {
			return "", damaged(fmt.Errorf("it lacks its text number %.20q", value))
		}
		return b.shared[index], nil
	case cell.kind == "b":
		return strings.ToUpper(strconv.FormatBool(value != "0" && value != "false")), nil
	case cell.kind != "" && cell.kind != "n":
		return unescape(value), nil
	}
	var shown format
	if style, _ := strconv.Atoi(cell.style); style >= 0 && style < len(b.formats) { // no style is style 0
		shown = b.formats[style]
	}
	return shown.text(strings.TrimSpace(value), b.from1904), nil
}

package xlsx

import (
	"archive/zip"
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// What a spreadsheet program can open.
const (
	maxRows       = 1 << 20
	maxColumns    = 1 << 14
	maxCellLength = 32767
)

// A Cell is a value to write. The zero Cell is empty.
type Cell struct {
	text  string
	value float64
	style style
	truth bool // the value is 1 for true, or 0 for false
}

// A style is an index into the cellXfs of stylesPart.
type style int

const (
	blank style = iota
	textStyle
	headerStyle
	numberStyle
	durationStyle
	fineDurationStyle
	dateStyle
	fineDateStyle
)

// Text returns a cell that stays text, whatever it looks like.
func Text(text string) Cell { return Cell{text: text, style: textStyle} }

// Number returns a numeric cell. The value must be finite.
func Number(value float64) Cell { return Cell{value: value, style: numberStyle} }

// Duration returns a cell that shows as h:mm:ss, and can be computed with.
func Duration(seconds float64) Cell {
	if seconds != float64(int64(seconds)) {
		return Cell{value: seconds / secondsPerDay, style: fineDurationStyle}
	}
	return Cell{value: seconds / secondsPerDay, style: durationStyle}
}

// Bool returns a cell that shows as TRUE or FALSE.
func Bool(value bool) Cell {
	if value {
		return Cell{value: 1, style: numberStyle, truth: true}
	}
	return Cell{style: numberStyle, truth: true}
}

// Date returns a cell that shows a date and a time of day, with or without seconds, and can be computed with.
func Date(t time.Time, seconds bool) Cell {
	const daysTo1970, firstSoundDay = 25569, 61 // Excel miscounts the days before 1 March 1900
	days := daysTo1970 + (float64(t.Unix())+float64(t.Nanosecond())/1e9)/secondsPerDay
	cell := Cell{text: t.Format("Mon " + time.DateTime), value: days, style: dateStyle} // the text sets the width
	switch {
	case days < firstSoundDay || t.Year() > 9999:
		cell.style = textStyle
	case seconds:
		cell.style = fineDateStyle
	}
	return cell
}

// A Sheet is a table to write, under a bold header that stays in view.
type Sheet struct {
	Name   string
	Header []string
	Rows   int
	Cell   func(row, column int) Cell
}

const (
	declaration   = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas       = "http://schemas.openxmlformats.org/"
	mainSpace     = schemas + "spreadsheetml/2006/main"
	relationSpace = schemas + "officeDocument/2006/relationships"
	contentPrefix = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	stylesPart = `<styleSheet xmlns="` + mainSpace + `">` +
		`<numFmts count="3"><numFmt numFmtId="164" formatCode="[h]:mm:ss.000"/>` +
		`<numFmt numFmtId="165" formatCode="ddd yyyy\-mm\-dd hh:mm"/>` +
		`<numFmt numFmtId="166" formatCode="ddd yyyy\-mm\-dd hh:mm:ss"/></numFmts>` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>` +
		`<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill>` +
		`<fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
		`<cellXfs count="8"><xf numFmtId="0" fontId="0" xfId="0"/>` +
		`<xf numFmtId="49" fontId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/>` +
		`<xf numFmtId="0" fontId="0" xfId="0"/>` +
		`<xf numFmtId="46" fontId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="164" fontId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="165" fontId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="166" fontId="0" xfId="0" applyNumberFormat="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
)

// Write writes a workbook. The same sheets always give the same bytes.
func Write(w io.Writer, sheets ...Sheet) error {
	archive := zip.NewWriter(w)
	var types, list, relations string
	for i, sheet := range sheets {
		if sheet.Rows >= maxRows || len(sheet.Header) > maxColumns {
			return fmt.Errorf("%d rows do not fit in a sheet, which holds %d rows of %d columns: save as CSV",
				sheet.Rows, maxRows-1, maxColumns)
		}
		types += override(sheetPart(i), "worksheet")
		list += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, escape(sheet.Name), i+1)
		relations += relation(i+1, "worksheet", sheetPart(i))
	}
	for _, part := range [][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Default Extension="xml" ContentType="application/xml"/>` +
			override("workbook.xml", "sheet.main") + override("styles.xml", "styles") + types + `</Types>`},
		{"_rels/.rels", relationsPart(relation(1, "officeDocument", "xl/workbook.xml"))},
		{"xl/workbook.xml", `<workbook xmlns="` + mainSpace + `" xmlns:r="` + relationSpace + `">` +
			`<bookViews><workbookView/></bookViews><sheets>` + list + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", relationsPart(relations + relation(len(sheets)+1, "styles", "styles.xml"))},
		{"xl/styles.xml", stylesPart},
	} {
		file, err := archive.Create(part[0])
		if err != nil {
			return err
		}
		if _, err := io.WriteString(file, declaration+part[1]); err != nil {
			return err
		}
	}
	for i, sheet := range sheets {
		file, err := archive.Create("xl/" + sheetPart(i))
		if err != nil {
			return err
		}
		if err := sheet.write(bufio.NewWriter(file)); err != nil {
			return err
		}
	}
	return archive.Close()
}

func sheetPart(index int) string { return fmt.Sprintf("worksheets/sheet%d.xml", index+1) }

func override(part, kind string) string {
	return `<Override PartName="/xl/` + part + `" ContentType="` + contentPrefix + kind + `+xml"/>`
}

func relation(id int, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id="rId%d" Type="%s/%s" Target="%s"/>`, id, relationSpace, kind, target)
}

func relationsPart(relations string) string {
	return `<Relationships xmlns="` + schemas + `package/2006/relationships">` + relations + `</Relationships>`
}

func (s Sheet) write(w *bufio.Writer) error {
	put := func(format string, values ...any) { _, _ = fmt.Fprintf(w, format, values...) } // Flush reports it
	put(`%s<worksheet xmlns="%s"><sheetViews><sheetView workbookViewId="0">`, declaration, mainSpace)
	put(`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`)
	for column := range s.Header {
		put(`<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, column+1, s.width(column))
	}
	put(`</cols><sheetData>`)
	for row := range s.Rows + 1 {
		put(`<row r="%d">`, row+1)
		for column, name := range s.Header {
			cell := Cell{text: name, style: headerStyle}
			if row > 0 {
				cell = s.Cell(row-1, column)
			}
			switch place := Reference(row, column); {
			case utf8.RuneCountInString(cell.text) > maxCellLength:
				return fmt.Errorf("the text for cell %s is longer than the %d characters that a cell holds: "+
					"save as CSV", place, maxCellLength)
			case cell.style == textStyle || cell.style == headerStyle:
				put(`<c r="%s" s="%d" t="inlineStr"><is><t xml:space="preserve">%s</t></is></c>`,
					place, cell.style, escape(cell.text))
			case cell.truth:
				put(`<c r="%s" t="b"><v>%v</v></c>`, place, cell.value)
			case cell.style != blank:
				put(`<c r="%s" s="%d"><v>%s</v></c>`, place, cell.style, strconv.FormatFloat(cell.value, 'f', -1, 64))
			}
		}
		put(`</row>`)
	}
	put(`</sheetData></worksheet>`)
	return w.Flush()
}

// width fits a column to its first rows, in characters.
func (s Sheet) width(column int) int {
	longest := utf8.RuneCountInString(s.Header[column])
	for row := range min(s.Rows, 10_000) {
		longest = max(longest, utf8.RuneCountInString(s.Cell(row, column).text))
	}
	return min(max(longest+2, 13), 60)
}

// escape writes what XML cannot hold as _xHHHH_, the format's own escape, and protects text that looks like one.
func escape(text string) string {
	var escaped strings.Builder
	for at, r := range text {
		_, looksEscaped := escapedAt(text[at:])
		switch {
		case strings.ContainsRune("<>&\"\t\n\r", r):
			fmt.Fprintf(&escaped, "&#%d;", r)
		case r < ' ' || r == 0xFFFE || r == 0xFFFF || looksEscaped:
			fmt.Fprintf(&escaped, "_x%04X_", r)
		default:
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

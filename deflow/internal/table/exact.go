package table

import (
	"bufio"
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// Guard puts an apostrophe before text that a spreadsheet would run as a formula. Unguard undoes it.
func Guard(text string) string {
	if formula(text) {
		return "'" + text
	}
	return text
}

// Unguard returns the text that Guard was given.
func Unguard(text string) string {
	if formula(text) {
		return strings.TrimPrefix(text, "'")
	}
	return text
}

// formula looks past apostrophes, so that text which only seems guarded is guarded too and comes back whole.
func formula(text string) bool {
	text = strings.TrimLeft(text, "'")
	if strings.HasPrefix(text, "\t") || strings.HasPrefix(text, "\r") {
		return true
	}
	text = strings.TrimLeftFunc(text, unicode.IsSpace)
	if text == "" || !strings.ContainsRune("=+-@", rune(text[0])) {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err != nil || strings.Trim(text, "+-.0123456789eE") != ""
}

// An exactFormat writes each row without regard to the others, so that a table can come in parts.
type exactFormat struct {
	start func(w *bufio.Writer, columns []series.Series)
	rows  func(w *bufio.Writer, columns []series.Series, first bool)
	end   string
}

var exactFormats = map[string]exactFormat{
	"csv":  {startCSV, rowsCSV, ""},
	"json": {func(w *bufio.Writer, _ []series.Series) { put(w, "[") }, rowsJSON, "\n]\n"},
}

func (f exactFormat) write(w *bufio.Writer, columns []series.Series) {
	f.start(w, columns)
	f.rows(w, columns, true)
	put(w, f.end)
}

func lineCSV(w *bufio.Writer, columns []series.Series, cell func(series.Series) string) {
	for i, column := range columns {
		if i > 0 {
			put(w, ",")
		}
		text := cell(column)
		lone := text == "" && len(columns) == 1 // quoted, since readers skip blank lines
		if strings.ContainsAny(text, ",;\"\t\r\n") || text != strings.TrimSpace(text) || lone {
			text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
		put(w, text)
	}
	put(w, "\n")
}

func startCSV(w *bufio.Writer, columns []series.Series) {
	lineCSV(w, columns, func(column series.Series) string { return Guard(column.Name) })
}

func rowsCSV(w *bufio.Writer, columns []series.Series, _ bool) {
	for row := range columns[0].Len() {
		lineCSV(w, columns, func(column series.Series) string {
			if numeric(column) {
				return frame.Text(column.Elem(row))
			}
			return Guard(frame.Text(column.Elem(row)))
		})
	}
}

func rowsJSON(w *bufio.Writer, columns []series.Series, first bool) {
	keys := frame.Map(columns, func(column series.Series) string { return quoteJSON(column.Name) + ": " })
	for row := range columns[0].Len() {
		if row > 0 || !first {
			put(w, ",")
		}
		put(w, "\n  {")
		for i, column := range columns {
			if i > 0 {
				put(w, ", ")
			}
			put(w, keys[i], cellJSON(column.Elem(row)))
		}
		put(w, "}")
	}
}

func cellJSON(cell series.Element) string {
	text := frame.Text(cell)
	switch {
	case cell.Type() == series.String:
		return quoteJSON(text)
	case text == "" || math.IsInf(cell.Float(), 0):
		return "null"
	}
	return text
}

func quoteJSON(text string) string {
	quoted, _ := json.Marshal(text) // a string always encodes
	return string(quoted)
}

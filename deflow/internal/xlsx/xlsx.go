// Package xlsx reads the values of a workbook and writes plain tables to one (ECMA-376).
//
// It stands on the standard library's zip and xml because a full spreadsheet library
// would add to the link time of every notebook cell.
package xlsx

import (
	"strconv"
	"strings"
)

const secondsPerDay = 24 * 60 * 60

// Reference returns a cell's name, such as "C2", for a row and a column counted from 0.
func Reference(row, column int) string {
	letters := ""
	for rest := column + 1; rest > 0; rest = (rest - 1) / 26 {
		letters = string(rune('A'+(rest-1)%26)) + letters
	}
	return letters + strconv.Itoa(row+1)
}

// columnOf undoes the letters of Reference. It returns -1 if there are none, or too many.
func columnOf(reference string) int {
	column := 0
	for _, letter := range strings.ToUpper(strings.TrimRight(reference, "0123456789")) {
		column = column*26 + int(letter-'A') + 1
		if letter < 'A' || letter > 'Z' || column > maxColumns {
			return -1
		}
	}
	return column - 1
}

const escapeLength = len("_x0000_")

// escapedAt returns the character of an _xHHHH_ at the start of text.
func escapedAt(text string) (rune, bool) {
	if len(text) < escapeLength || !strings.HasPrefix(text, "_x") || text[escapeLength-1] != '_' {
		return 0, false
	}
	code, err := strconv.ParseUint(text[2:escapeLength-1], 16, 16)
	return rune(code), err == nil
}

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var plain strings.Builder
	for text != "" {
		if r, ok := escapedAt(text); ok {
			plain.WriteRune(r)
			text = text[escapeLength:]
		} else {
			plain.WriteByte(text[0])
			text = text[1:]
		}
	}
	return plain.String()
}

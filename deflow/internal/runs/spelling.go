package runs

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A spreadsheet saves numbers as it shows them: with its language's decimal mark, perhaps in groups of three digits,
// and rounded to fit a column. This file reads them back.

// These continue a sentence that ends in "which".
var (
	errNotANumber = errors.New("is no number")
	errNotWhole   = errors.New("is no whole number")
	errLostDigits = errors.New("a spreadsheet has rounded")
	errAmbiguous  = errors.New("may have a decimal mark or a thousands separator")
)

// inThrees matches digits in groups, as in 12,345,678. The marks need not agree, which ParseFloat then refuses.
var inThrees = regexp.MustCompile(`^-?[1-9]\d{0,2}([.,' ’\x{A0}\x{202F}]\d{3})+$`)

// provenMark returns the decimal mark that a number's spelling proves, or 0. 1.234 proves none, and 1.234.567 a comma.
func provenMark(text string) byte {
	at := strings.LastIndexAny(text, ".,")
	switch {
	case at < 0 || text[0] > '9':
		return 0
	case len(text)-at != 4 || !inThrees.MatchString(text) || !isGroupedBy(text, text[at]):
		return text[at]
	case strings.IndexByte(text, text[at]) < at:
		return '.' + ',' - text[at]
	}
	return 0
}

// isGroupedBy holds for a number in which a mark is the only thing but digits and a sign.
func isGroupedBy(text string, mark byte) bool {
	return strings.Trim(text, "-0123456789"+string(mark)) == ""
}

// findDecimalMark lets the columns of numbers tell their decimal mark. In a file with commas it is else the point.
func (s *sheet) findDecimalMark(columns Columns) error {
	witness := "" // the first cell that proved it
	for i, c := range columns {
		for row := 0; c.number != nil && s.separator != 0 && row < len(s.rows); row++ {
			text := strings.TrimSpace(s.rows[row][i])
			mark := provenMark(text)
			if mark == 0 || mark == s.decimal {
				continue
			}
			cell := fmt.Sprintf("row %d has %q for %s", s.numbers[row], text, c.Name)
			if s.decimal != 0 {
				return fmt.Errorf("%s, but %s, so a spreadsheet "+
					"may have taken decimal points for thousands separators: "+
					"export the runs again", witness, cell)
			}
			s.decimal, witness = mark, cell
		}
	}
	if s.decimal == 0 && s.separator == ',' {
		s.decimal = '.'
	}
	return nil
}

func (s *sheet) number(text string) (float64, error) {
	whole, fraction := text, ""
	if at := strings.IndexByte(text, s.decimal); at >= 0 {
		whole, fraction = text[:at], text[at+1:]
	}
	switch {
	case s.decimal == 0 && strings.ContainsAny(text, ".,"):
		return 0, errAmbiguous
	case strings.Trim(whole, "-0123456789") != "" && inThrees.MatchString(whole):
		text = strings.Map(keepDigit, whole) + "." + fraction
	case s.decimal == ',' && strings.Contains(text, "."):
		return 0, errNotANumber
	case s.decimal == ',':
		text = strings.Replace(text, ",", ".", 1)
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(number, 0) || math.IsNaN(number) {
		return 0, errNotANumber
	}
	return number, nil
}

func keepDigit(r rune) rune {
	if r == '-' || '0' <= r && r <= '9' {
		return r
	}
	return -1
}

// hasLostDigits holds for 8.058E+14, which has fewer digits than its whole part needs. It also holds for a number
// past the 15 digits that a spreadsheet keeps, if it ends in the zero that replaces them and one has saved the file.
func (s *sheet) hasLostDigits(text string, number float64) bool {
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		return math.Abs(number) >= math.Pow10(len(strings.Map(keepDigit, text[:at])))
	}
	return s.separator != ',' && math.Abs(number) >= 1e15 && strings.HasSuffix(text, "0")
}

package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

const digits = "0123456789"

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func allDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}

// withPlainDigits rewrites a number in Arabic, Persian or full-width digits. Any other text comes back as it is.
func withPlainDigits(text []byte) []byte {
	if first, _ := utf8.DecodeRune(text); !unicode.IsDigit(first) {
		return text
	}
	plain := bytes.Map(func(r rune) rune {
		for _, zero := range "٠۰０" {
			if zero <= r && r <= zero+9 {
				return '0' + r - zero
			}
		}
		if r == '٫' || r == '．' {
			return '.'
		}
		return r
	}, text)
	if !looksLikeTime(string(plain)) {
		return text
	}
	return plain
}

// isGrouping holds for the marks that can only group thousands.
func isGrouping(r rune) bool {
	return r == '\'' || r == '’' || r == '\u00A0' || r == '\u202F' || r == '\u2009'
}

func cutSign(text string) (unsigned string, negative bool) {
	for _, minus := range []string{"-", "−"} {
		if rest, found := strings.CutPrefix(text, minus); found {
			return rest, true
		}
	}
	return strings.TrimPrefix(text, "+"), false
}

// cutExponent parts "1.5e3" into "1.5" and "e3".
func cutExponent(text string) (mantissa, exponent string) {
	if at := strings.IndexAny(text, "eE"); at > 0 {
		if power, _ := cutSign(text[at+1:]); allDigits(power) {
			return text[:at], text[at:]
		}
	}
	return text, ""
}

// cutDays parts a duration as pandas writes it, "2 days 01:30:00". Any other text comes back whole.
func cutDays(text string) (days int64, clock string) {
	count, clock, found := strings.Cut(text, " days ")
	if !found || strings.Count(clock, ":") != 2 || !isDigit(clock[0]) {
		return 0, text
	}
	value, err := strconv.ParseUint(count, 10, 24)
	if err != nil {
		return 0, text
	}
	return int64(value), clock
}

// looksNumeric holds for a number or a duration in any spelling. It is quick, and lets 1.2.3 pass too.
func looksNumeric(text string) bool {
	if allDigits(text) {
		return true
	}
	if text == "" || 'A' <= text[0] && text[0] <= 'z' {
		return false // most names, quickly
	}
	_, text = cutDays(text)
	text, _ = cutSign(text)
	text, _ = cutExponent(text)
	if text == "" || !isDigit(text[len(text)-1]) && text[len(text)-1] != '.' {
		return false
	}
	for _, r := range text {
		if !strings.ContainsRune(digits+".,:", r) && !isGrouping(r) {
			return false
		}
	}
	// Two commas group thousands or part three numbers.
	if strings.Count(text, ",") > 1 {
		whole, _, _ := strings.Cut(text, ".")
		return grouped(whole, ',')
	}
	return strings.ContainsAny(text, digits)
}

// grouped holds for digits in threes, such as 12,345,678.
func grouped(text string, mark byte) bool {
	first, rest, found := strings.Cut(text, string(mark))
	if !found || !allDigits(first) || len(first) > 3 || first[0] == '0' {
		return false
	}
	for group := range strings.SplitSeq(rest, string(mark)) {
		if len(group) != 3 || !allDigits(group) {
			return false
		}
	}
	return true
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

// decimalMarkOf returns as proved the decimal mark of a number that can be read in one way only, such as 2,5.
// It returns as open the mark of one that can be read in two, such as 1.234. Both are 0 for a number with no mark.
func decimalMarkOf(mantissa string) (proved, open byte) {
	at := strings.LastIndexAny(mantissa, ".,")
	if at < 0 {
		return 0, 0
	}
	switch mark := mantissa[at]; {
	case !grouped(mantissa, mark):
		return mark, 0
	case strings.IndexByte(mantissa, mark) < at:
		return otherMark(mark), 0
	default:
		return 0, mark
	}
}

// A notation reads the numbers of one table. Whether the dot of 1.234 is a decimal point or groups thousands is
// decided by the table's other numbers, and then by its separator.
type notation struct {
	g        *grid
	evidence func() markEvidence
	counts   bool // the numbers count pieces, so that three decimals are no likelier than thousands
}

type markEvidence struct {
	decimal  map[byte]bool // the marks that some cell proves to be decimal
	unmarked bool          // whether some number is of another form than 1.234
}

func (g *grid) notation(cells iter.Seq2[int, int]) notation {
	return g.notationOf(func(yield func(text string, typed bool) bool) {
		cells(func(row, column int) bool { return yield(g.cell(row, column), g.typed(row, column)) })
	})
}

// notationOf takes each number's text, and whether a person may have typed it.
func (g *grid) notationOf(texts iter.Seq2[string, bool]) notation {
	return notation{g: g, evidence: sync.OnceValue(func() markEvidence {
		e := markEvidence{decimal: make(map[byte]bool)}
		for text, typed := range texts {
			text, _ = cutUnit(text)
			text, _ = cutSign(text)
			switch proved, open := decimalMarkOf(text); {
			case !looksNumeric(text):
			case proved != 0 && typed:
				e.decimal[proved] = true
			case open == 0:
				e.unmarked = true
			}
		}
		return e
	})}
}

// noteMark records the decimal mark that a time proves, by which the quantities and due dates beside it are read.
func (g *grid) noteMark(row, column int, time string) {
	if mark, _ := decimalMarkOf(time); mark != 0 && g.typed(row, column) && !slices.Contains(g.timeMarks, mark) {
		g.timeMarks = append(g.timeMarks, mark)
	}
}

// settle returns the decimal mark of a number such as 1.234, or 0 if there is no telling.
func (n notation) settle(mark byte) byte {
	e, other := n.evidence(), otherMark(mark)
	switch separator := n.g.separator; {
	case e.decimal[mark] && e.decimal[other]:
		return 0
	case e.decimal[mark]:
		return mark
	case e.decimal[other]:
		return other
	case len(n.g.timeMarks) == 1:
		return n.g.timeMarks[0]
	case mark == '.' && (separator == ',' || separator == spaces || separator == '|' || separator == '&'),
		mark == ',' && separator == ';':
		return mark
	case !e.unmarked && !n.counts && separator != ',' && separator != ';':
		return mark // three decimals throughout
	}
	return 0
}

var errNotNumeric = errors.New("is not a number")

// parse reads a number. Its error continues a sentence that starts with the text.
func (n notation) parse(text string, typed bool) (float64, error) {
	if !looksNumeric(text) {
		return 0, errNotNumeric
	}
	unsigned, negative := cutSign(text)
	mantissa, exponent := cutExponent(unsigned)
	mark, open := decimalMarkOf(mantissa)
	switch {
	case open == 0:
	case exponent != "", open == '.' && !typed:
		mark = open
	default:
		mark = n.settle(open)
	}
	if open != 0 && mark == 0 {
		return 0, fmt.Errorf("may have a decimal mark or a thousands separator: write %s0 or %s",
			text, strings.ReplaceAll(text, string(open), ""))
	}
	value, err := strconv.ParseFloat(withPoint(mantissa, cmp.Or(mark, '.'))+exponent, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, errors.New("is too large")
	case err != nil:
		return 0, errNotNumeric
	case negative:
		return -value, nil
	}
	return value, nil
}

// withPoint writes a number with a decimal point and no grouping. It returns "" if the groups are not of three.
func withPoint(mantissa string, mark byte) string {
	whole, fraction, _ := strings.Cut(mantissa, string(mark))
	if whole == "" || allDigits(whole) {
		return whole + "." + fraction
	}
	group := otherMark(mark)
	whole = strings.Map(func(r rune) rune {
		if isGrouping(r) {
			return rune(group)
		}
		return r
	}, whole)
	if !grouped(whole, group) {
		return ""
	}
	return strings.ReplaceAll(whole, string(group), "") + "." + fraction
}

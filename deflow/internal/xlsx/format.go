package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// A format says what a stored number stands for. Durations and dates are both stored as days.
type format struct {
	kind    Kind
	unit    string // the text that is shown beside a number
	elapsed bool   // a duration whose hours go on past 24, as in [h]:mm
	padded  int    // the digits of a format such as 000, in which a job's number is shown
}

func (b *Workbook) readStyles(part string) error {
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []numberFormat `xml:"numFmts>numFmt"`
		Cells  []numberFormat `xml:"cellXfs>xf"`
	}
	if err := b.decode(part, &styles); err != nil {
		return err
	}
	custom := make(map[int]format)
	for _, f := range styles.Custom {
		custom[f.ID] = customFormat(f.Code)
	}
	b.formats = nil
	for _, style := range styles.Cells {
		f, ok := custom[style.ID]
		if !ok {
			f = builtInFormat(style.ID)
		}
		b.formats = append(b.formats, f)
	}
	return nil
}

// builtInFormat follows ECMA-376 part 1, 18.8.30. Those from 27 to 36 and from 50 to 58 are East Asian,
// and 5 to 8, 42 and 44 show the currency of the reader's locale.
func builtInFormat(id int) format {
	within := func(low, high int) bool { return low <= id && id <= high }
	switch {
	case within(18, 21), within(32, 33), within(45, 47):
		return format{kind: DurationKind, elapsed: id == 46}
	case within(14, 22), within(27, 36), within(50, 58):
		return format{kind: DateKind}
	case within(5, 8), id == 42, id == 44:
		return format{kind: MoneyKind}
	case within(9, 10):
		return format{kind: PercentKind}
	}
	return format{}
}

// A formatCode is the part of a number format that applies to positive numbers, taken apart.
type formatCode struct {
	symbols  string // what stands for the value, in lower case: 0.00, hh:mm
	literal  string // what is shown as it is written: "min", \h
	currency bool   // as in [$€-407]
	elapsed  bool   // as in [h]
}

func parseCode(rest string) formatCode {
	var code formatCode
	var symbols, literal strings.Builder
	for rest != "" && rest[0] != ';' {
		first, size := utf8.DecodeRuneInString(rest)
		rest = rest[size:]
		_, next := utf8.DecodeRuneInString(rest)
		var inside string
		switch first {
		case '"':
			inside, rest, _ = strings.Cut(rest, `"`)
			literal.WriteString(inside)
		case '\\':
			literal.WriteString(rest[:next])
			rest = rest[next:]
		case '_', '*': // padding as wide as the next character, or made of it
			rest = rest[next:]
		case '[':
			inside, rest, _ = strings.Cut(rest, "]")
			symbols.WriteString(code.bracket(strings.ToLower(inside)))
		default:
			symbols.WriteRune(unicode.ToLower(first))
		}
	}
	code.symbols, code.literal = symbols.String(), literal.String()
	return code
}

// bracket notes what a bracket says, and returns its symbols. A colour or a locale such as [$-416] has none.
func (c *formatCode) bracket(inside string) (symbols string) {
	if inside != "" && strings.Trim(inside, "hms") == "" {
		c.elapsed = true
		return inside
	}
	sign, _, _ := strings.Cut(inside, "-")
	c.currency = c.currency || len(sign) > 1 && sign[0] == '$'
	return ""
}

var (
	// digitSymbols stand for a number's digits, and are followed by any unit that was not put in quotes.
	digitSymbols = regexp.MustCompile(`^[^dhmsy]*?(general|[0#?][0#?., /]*(e[+-]0+)?)`)
	// An m stands for minutes after hours or before seconds, and for the month anywhere else.
	minuteSymbols = regexp.MustCompile(`am/pm|h[^dmsy]*m{1,2}|m{1,2}[^dhmy]*s`)
)

func customFormat(text string) format {
	code := parseCode(text)
	digits := digitSymbols.FindString(code.symbols)
	shown := code.symbols + code.literal
	switch {
	case code.elapsed:
		return format{kind: DurationKind, elapsed: true}
	case digits == "" && strings.ContainsAny(code.symbols, "dhmsy"):
		return format{kind: dateOrDuration(code.symbols)}
	case strings.Contains(shown, "%"):
		return format{kind: PercentKind}
	case code.currency || strings.ContainsFunc(shown, func(r rune) bool { return unicode.Is(unicode.Sc, r) }):
		return format{kind: MoneyKind}
	case strings.Trim(text, "0") == "":
		return format{padded: min(len(text), maxPadding)}
	}
	unit := strings.TrimSpace(code.literal + code.symbols[len(digits):])
	if !strings.ContainsFunc(unit, unicode.IsLetter) {
		return format{}
	}
	return format{unit: unit}
}

// maxPadding is more digits than a spreadsheet keeps.
const maxPadding = 20

// dateOrDuration takes "d hh:mm" for a duration, and anything with a year, a month or a weekday for a date.
func dateOrDuration(symbols string) Kind {
	calendar := minuteSymbols.ReplaceAllString(symbols, "")
	if strings.ContainsAny(calendar, "my") || strings.Contains(calendar, "ddd") || !strings.ContainsAny(symbols, "hs") {
		return DateKind
	}
	return DurationKind
}

const (
	lastDay = 2_958_465 // 9999-12-31
	// firstLikelyDay is in 1927. A larger value that is shown as a time of day is a moment, and no duration.
	firstLikelyDay = 10_000
)

// value returns a stored number as text, with its kind.
func (f format) value(stored string, from1904 bool) Value {
	number, err := strconv.ParseFloat(stored, 64)
	isDays := f.kind == DurationKind || f.kind == DateKind
	switch {
	case err != nil || math.IsNaN(number), isDays && math.Abs(number) > lastDay:
		return Value{Text: stored}
	case f.kind == DurationKind && (f.elapsed || number < firstLikelyDay):
		return Value{Text: clock(int64(math.Round(number * secondsPerDay * 1000))), Kind: DurationKind}
	case isDays:
		return Value{Text: date(number, from1904), Kind: DateKind}
	case number >= 0 && number < 1<<53 && number == math.Trunc(number):
		return Value{Text: fmt.Sprintf("%0*d", f.padded, int64(number)), Kind: f.kind, Unit: f.unit}
	}
	// A spreadsheet shows 15 digits, and what lies past them is the noise of binary arithmetic.
	return Value{Text: strconv.FormatFloat(number, 'g', 15, 64), Kind: f.kind, Unit: f.unit}
}

func date(days float64, from1904 bool) string {
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	day, fraction := math.Modf(days)
	moment := epoch.AddDate(0, 0, int(day)).Add(time.Duration(math.Round(fraction*secondsPerDay)) * time.Second)
	return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
}

func clock(milliseconds int64) string {
	if milliseconds < 0 {
		return "-" + clock(-milliseconds)
	}
	seconds := milliseconds / 1000
	text := fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	if rest := milliseconds % 1000; rest != 0 {
		text += strings.TrimRight(fmt.Sprintf(".%03d", rest), "0")
	}
	return text
}

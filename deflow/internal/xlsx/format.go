package xlsx

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// A format says what a stored number stands for. Durations and dates are both stored as days.
type format struct {
	duration, date bool
	padded         int // the digits of a format such as 000, in which a job's number is shown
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

// builtInFormat follows ECMA-376 part 1, 18.8.30. Those from 27 to 36 and from 50 to 58 are East Asian.
func builtInFormat(id int) format {
	within := func(low, high int) bool { return low <= id && id <= high }
	if within(18, 21) || within(32, 33) || within(45, 47) {
		return format{duration: true}
	}
	return format{date: within(14, 22) || within(27, 36) || within(50, 58)}
}

func customFormat(code string) format {
	// Drop what is shown as it stands ("min", \h) and what is no value ([Red], [$-416]), but keep [h].
	var symbols strings.Builder
	for rest := strings.ToLower(code); rest != ""; {
		first := rest[0]
		rest = rest[1:]
		switch first {
		case '"':
			_, rest, _ = strings.Cut(rest, `"`)
		case '\\', '_', '*':
			rest = rest[min(1, len(rest)):]
		case '[':
			var inside string
			if inside, rest, _ = strings.Cut(rest, "]"); inside != "" && strings.Trim(inside, "hms") == "" {
				symbols.WriteByte('h')
			}
		default:
			symbols.WriteByte(first)
		}
	}
	switch shown := symbols.String(); {
	case strings.ContainsAny(shown, "hs") && !strings.Contains(shown, "y") && !strings.ContainsAny(strings.ReplaceAll(shown, "am/pm", ""), "/-"):
		return format{duration: true}
	case strings.ContainsAny(shown, "dmy"):
		return format{date: true}
	case strings.Trim(code, "0") == "":
		return format{padded: min(len(code), 20)}
	}
	return format{}
}

func (f format) text(stored string, from1904 bool) string {
	const lastDay = 2_958_465 // 9999-12-31
	value, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil || math.IsNaN(value):
		return stored
	case f.duration && math.Abs(value) <= lastDay:
		return clock(int64(math.Round(value * secondsPerDay * 1000)))
	case f.date && math.Abs(value) <= lastDay:
		epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
		if from1904 {
			epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
		}
		day, fraction := math.Modf(value)
		moment := epoch.AddDate(0, 0, int(day)).Add(time.Duration(math.Round(fraction*secondsPerDay)) * time.Second)
		return strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
	case value >= 0 && value < 1<<53 && value == math.Trunc(value):
		return fmt.Sprintf("%0*d", f.padded, int64(value))
	}
	// A spreadsheet shows 15 digits, and what lies past them is the noise of binary arithmetic.
	return strconv.FormatFloat(value, 'g', 15, 64)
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

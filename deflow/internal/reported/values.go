package reported

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/words"
)

// largestValue keeps sums and differences of values finite.
const largestValue = 1e100

var (
	missing = whole(`(?i)[-–—−*?/x.]+|#?n\.?/?[adv]\.?|<na>|k\. ?a\.|nan|null|none|[+-]?(inf(inity)?|∞)|` +
		`missing|t\.?[lo]\.?|time-?out|oom|dnf|fail(ed)?`)
	// marked is a number as papers print it: bold, in percent, with its spread, a footnote or a test's sign.
	marked = whole(`(\*\*|__|<b>|<strong>|\*|_)?` +
		`([-−+]?[.,]?\d(?:[\d.,:'’\s\x{A0}\x{202F}\x{2009}]*\d)?\.?(?:[eE][-−+]?\d+)?)` +
		`(?:[*_\s]|</\w+>)*(%)?(?:[*_\s]|</\w+>)*((?:±|\+/?-|[(\[]).+)?(?:[*_†‡§ᵃᵇᶜ+=≈~−\s-]|\^\D+|</\w+>)*`)
	clock     = whole(`(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?`)
	thousands = whole(`[1-9]\d{0,2}([., ]\d{3})+`)
)

func isMissing(text string) bool { return text == "" || missing().MatchString(text) }

// A printed number is a cell's text, taken apart.
type printed struct {
	number                string // "" if the text is none
	bold, percent, spread bool
}

func printedIn(text string) printed {
	if formats.LooksNumeric(text) {
		return printed{number: text}
	}
	if !strings.ContainsAny(text[:min(len(text), len("<strong>-.0"))], "0123456789") {
		return printed{}
	}
	part := marked().FindStringSubmatch(text)
	if part == nil {
		return printed{}
	}
	number := part[2]
	if whole, _, _ := strings.Cut(strings.ReplaceAll(number, ",", "."), "."); thousands().MatchString(whole) {
		number = strings.ReplaceAll(number, " ", "")
	}
	if !formats.LooksNumeric(number) {
		return printed{}
	}
	return printed{number: number, bold: len(part[1]) > 1, percent: part[3] != "", spread: part[4] != ""}
}

// roughNumber returns a cell's number, or 0, without settling the table's notation.
func roughNumber(cell formats.Cell) float64 {
	value, _ := strconv.ParseFloat(strings.Replace(printedIn(cell.Text).number, ",", ".", 1), 64)
	return value
}

func isNumber(text string) bool { return printedIn(text).number != "" }

// withValues reads the entries' cells, and returns the entries that have a value.
func (t *table) withValues(entries []entry) ([]entry, error) {
	var gaps []string
	spread := false
	entries = slices.DeleteFunc(entries, func(e entry) bool {
		if e.role != noRole {
			return !isNumber(e.cell.Text)
		}
		lacks := !formats.LooksNumeric(e.cell.Text) && isMissing(e.cell.Text)
		if lacks {
			gaps = append(gaps, fmt.Sprintf("%s on %s", e.algorithm, e.instance))
		}
		return lacks
	})
	for i := range entries {
		e := &entries[i]
		p := printedIn(e.cell.Text)
		if p.number == "" {
			return nil, t.errorAt(e.cell, "%.40q is not a number: correct it, write - for a missing value, "+
				"or give --ignore %q", e.cell.Text, t.line(e.row))
		}
		e.cell.Text, e.bold, spread = p.number, p.bold, spread || p.spread
		if p.percent || t.IsPercent(e.cell.Row, e.cell.Column) {
			e.traits |= isPercent
		}
	}
	if spread {
		t.notes = append(t.notes, "of a cell such as 12.3 ± 0.4, the first number counts, as one run")
	}
	if len(gaps) > 0 {
		t.doubt("%s without a value left out (%s): if runs failed there, that flatters their algorithm",
			words.Count(len(gaps), "cell"), words.Some(frame.Distinct(gaps)))
	}
	groupThousands(entries)
	if err := t.parse(entries); err != nil {
		return nil, err
	}
	t.doubtClocks(results(entries))
	return entries, nil
}

// groupThousands settles what the mark in 1,278 is, where it alone makes every value a benchmark's makespan
// or flow time.
func groupThousands(entries []entry) {
	plain := func(e entry) string {
		if thousands().MatchString(e.cell.Text) {
			return strings.NewReplacer(",", "", ".", "").Replace(e.cell.Text)
		}
		return e.cell.Text
	}
	if !slices.ContainsFunc(entries, func(e entry) bool { return strings.ContainsAny(e.cell.Text, ".,") }) {
		return
	}
	for _, e := range entries {
		value, _ := strconv.ParseFloat(plain(e), 64)
		fits := func(m runs.Measure) bool { return isPlausible(value / float64(published(m, e.instance).BestKnown)) }
		if e.role == noRole && !fits(runs.Makespans) && !fits(runs.FlowTimes) {
			return
		}
	}
	for i, e := range entries {
		entries[i].cell.Text = plain(e)
	}
}

func (t *table) parse(entries []entry) error {
	values, err := t.Numbers(frame.Map(entries, func(e entry) formats.Cell {
		if strings.Contains(e.cell.Text, ":") && clock().MatchString(e.cell.Text) {
			e.cell.Text = ""
		}
		return e.cell
	}))
	if err != nil {
		return err
	}
	for i, value := range values {
		e := &entries[i]
		switch {
		case math.IsNaN(value):
			value = e.seconds()
		case t.IsPercent(e.cell.Row, e.cell.Column):
			value, _ = strconv.ParseFloat(strconv.FormatFloat(100*value, 'g', 15, 64), 64) // 0.07 gives just 7
		}
		if math.Abs(value) > largestValue {
			return t.errorAt(e.cell, "%g is too large for a result: write - if the run failed", value)
		}
		e.value = value
	}
	return nil
}

func (e entry) hasTwoParts() bool { return strings.Count(e.cell.Text, ":") == 1 }

// seconds reads h:mm or h:mm:ss, as in a shop's file, or m:ss if the heading says so.
func (e entry) seconds() (seconds float64) {
	parts := clock().FindStringSubmatch(e.cell.Text)[1:]
	if e.hasTwoParts() && e.traits&inMinutes != 0 {
		parts = parts[:2]
	}
	for _, part := range parts {
		number, _ := strconv.ParseFloat(part, 64) // 0 for seconds that are left off
		seconds = 60*seconds + number
	}
	return seconds
}

// doubtClocks warns of a time such as 59:30 beside values in another form, since a stopwatch leaves off the hours.
func (t *table) doubtClocks(entries []entry) {
	short := frame.Keep(entries, func(e entry) bool { return e.hasTwoParts() && e.traits&inMinutes == 0 })
	hasOtherForm := func(e entry) bool { return e.value != 0 && (!e.hasTwoParts() || e.traits&inMinutes != 0) }
	if len(short) > 0 && slices.ContainsFunc(entries, hasOtherForm) {
		t.doubt("times with two parts were taken for hours and minutes (%s): write all as h:mm:ss, "+
			"or add (m:ss) to the heading if they are minutes and seconds", listed(short))
	}
}

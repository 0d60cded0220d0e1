package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A strip is a row or a column of a table. Either may be a job, a machine or neither, so most rules serve both.
type strip struct {
	r     *tableReader
	isRow bool
	at    int // in the grid
}

func (r *tableReader) row(at int) strip    { return strip{r, true, at} }
func (r *tableReader) column(at int) strip { return strip{r, false, at} }

// labelCell is where a strip's heading or name is. A row that has none is known by its first cell.
func (s strip) labelCell() (row, column int) {
	switch {
	case !s.isRow && s.r.header == none:
		return s.r.body[0], s.at
	case !s.isRow:
		return s.r.header, max(s.at-s.r.shift, 0)
	case s.r.names != none:
		return s.at, s.r.names
	}
	return s.at, s.r.firstFilled(s.at)
}

// label returns a column's heading or a row's name, or "".
func (s strip) label() string {
	if !s.isRow {
		return s.r.heading(s.at)
	}
	label := s.r.cell(s.labelCell())
	if s.r.names == none && looksLikeTime(label) {
		return ""
	}
	return label
}

// cellAt returns the cell where another row or column crosses the strip.
func (s strip) cellAt(crossing int) (row, column int) {
	if s.isRow {
		return s.at, crossing
	}
	return crossing, s.at
}

// crossings returns the rows of a column, or the columns of a row.
func (s strip) crossings() []int { return *axis{s.r, !s.isRow}.places() }

func (s strip) position() string {
	if s.isRow {
		return s.r.line(s.at)
	}
	return fmt.Sprintf("column %d", s.at+1)
}

// String names a strip for the user: `column "Total"`, `line 5 ("Total")`, `column 4`.
func (s strip) String() string {
	switch label := s.label(); {
	case label == "":
		return s.position()
	case s.isRow:
		return fmt.Sprintf("%s (%s)", s.position(), quote(label))
	default:
		return "column " + quote(label)
	}
}

// argument names a strip as it can be typed after a flag. A label that a shell or a list would alter is avoided.
func (s strip) argument() string { return `"` + s.handle() + `"` }

// handle is argument without its quotes.
func (s strip) handle() string {
	label := tidy(s.label())
	if label == "" || allDigits(label) || shorten(label) != label || strings.ContainsAny(label, ",\"$`\\!") {
		label = s.position()
	}
	return label
}

// aliases returns the folded names by which a flag may refer to the strip.
func (s strip) aliases() []string {
	label := Fold(s.label())
	aliases := []string{s.position(), label}
	if s.isRow {
		aliases = append(aliases, strings.Replace(s.position(), "line", "row", 1))
	}
	if bare := Fold(withoutUnit(s.label())); bare != label {
		aliases = append(aliases, bare)
	}
	if s.isHidden() {
		aliases = append(aliases, hiddenName)
	}
	return aliases
}

func (s strip) isHidden() bool {
	if s.isRow {
		return s.r.hiddenLines[int(s.r.rows[s.at].line)]
	}
	return s.r.hiddenColumns[s.at]
}

// isKept holds for a strip that the user has declared a job or a machine.
func (s strip) isKept() bool {
	flag := s.r.flagOf(s)
	return flag == "--keep" || flag == "--machines"
}

// errorf returns an error at the strip's label.
func (s strip) errorf(format string, values ...any) error {
	row, column := s.labelCell()
	return s.r.errorAt(row, column, format, values...)
}

// ignoreOrKeep is the advice that ends every doubt about one strip. kind is "job" or "machine".
func (s strip) ignoreOrKeep(kind string) string {
	return fmt.Sprintf("give --ignore %s if it is no %s, or --keep %[1]s if it is one", s.argument(), kind)
}

// unit returns the unit that a strip's label states, or the header rows above or below it.
func (s strip) unit() statedUnit {
	row, column := s.labelCell()
	stated := statedUnit{unitLabelIn(s.label()), row, column, quote(s.label())}
	if s.isRow {
		return stated
	}
	below := unitLabelSpelt(s.r.cell(s.r.units, s.at))
	stated.unitLabel = cmp.Or(below, stated.unitLabel, unitLabelIn(s.r.upperHeading(s.at)))
	return stated
}

// An axis is the rows or the columns of a table that are still taken to hold times.
type axis struct {
	r    *tableReader
	rows bool
}

func (d axis) places() *[]int {
	if d.rows {
		return &d.r.body
	}
	return &d.r.columns
}

func (d axis) len() int          { return len(*d.places()) }
func (d axis) other() axis       { return axis{d.r, !d.rows} }
func (d axis) strip(i int) strip { return strip{d.r, d.rows, (*d.places())[i]} }

func (d axis) isLabelled() bool { return d.rows && d.r.names != none || !d.rows && d.r.header != none }

// labels returns nil for an axis that has none.
func (d axis) labels() []string {
	if !d.isLabelled() {
		return nil
	}
	labels := make([]string, d.len())
	for i := range labels {
		labels[i] = d.strip(i).label()
	}
	return labels
}

// time returns the parsed time where the axis's strip i meets the other axis's strip k.
func (d axis) time(i, k int) int64 {
	if d.rows {
		return d.r.parsed.ticks[i][k]
	}
	return d.r.parsed.ticks[k][i]
}

// drop leaves out each strip for which why gives a reason, unless the user keeps it.
func (d axis) drop(why func(i int, s strip) string) {
	gone := make([]bool, d.len())
	for i := range gone {
		s := d.strip(i)
		if reason := why(i, s); reason != "" && !s.isKept() {
			d.r.leaveOut(s.String(), reason)
			gone[i] = true
		}
	}
	if !slices.Contains(gone, true) {
		return
	}
	*d.places() = without(*d.places(), gone)
	switch m := d.r.parsed; {
	case m == nil:
	case d.rows:
		m.ticks = without(m.ticks, gone)
	default:
		for i := range m.ticks {
			m.ticks[i] = without(m.ticks[i], gone)
		}
	}
}

// dropAt leaves out the strips at some indexes, all for one reason.
func (d axis) dropAt(why string, indexes ...int) {
	d.drop(func(i int, _ strip) string {
		_, found := slices.BinarySearch(indexes, i)
		return reasonIf(found, why)
	})
}

func reasonIf(holds bool, reason string) string {
	if holds {
		return reason
	}
	return ""
}

func without[T any](items []T, gone []bool) []T {
	kept := items[:0]
	for i, item := range items {
		if !gone[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

func quote(text string) string { return strconv.Quote(shorten(text)) }

func quoteAll(texts []string) []string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = quote(text)
	}
	return quoted
}

func (g *grid) firstFilled(row int) int {
	column := 0
	for g.cell(row, column) == "" {
		column++
	}
	return column
}

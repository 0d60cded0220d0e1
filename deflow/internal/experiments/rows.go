package experiments

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/words"
)

// findRows takes the rows under the header, less those that hold no measurements.
func (r *reader) findRows() error {
	r.rows = frame.Indexes(r.cells.Rows())[r.bottom+1:]
	for len(r.rows) > 1 && r.isUnits(r.rows[0]) {
		r.note("Took %s for units: %.40q.", lines(r.cells, r.rows[:1]), r.filled(r.rows[0]))
		r.rows = r.rows[1:]
	}
	if left := r.leaveOut(r.repeatsHeader); left != nil {
		r.doubt("the header comes again on %s, and the rows under it count as part of the same experiment",
			lines(r.cells, left))
	}
	r.leaveOutStatistics()
	r.leaveOutRemarks()
	if len(r.rows) == 0 {
		return fmt.Errorf("%s: there are no rows under the header on %s: give one for each run",
			r.cells.Source, lines(r.cells, []int{r.bottom}))
	}
	hidden := frame.Keep(r.rows, func(row int) bool {
		return !slices.ContainsFunc(r.columns(), func(c column) bool { return !r.cells.IsHidden(row, c.index) })
	})
	if len(hidden) > 0 {
		r.doubt("the workbook hides %s, and hidden rows count: delete those that should not", lines(r.cells, hidden))
	}
	r.doubtConfirmation()
	r.doubtColumnsBeside()
	r.doubtMelted()
	return r.checkWidths()
}

// confirmationStems start the words that label a run made after the experiment, at the levels that it picked.
var confirmationStems = []string{"confirm", "verif", "validat", "predict", "optim", "bestatig", "otim"}

// doubtConfirmation warns of a few last runs that are labelled as a confirmation, or stand under the only empty line.
func (r *reader) doubtConfirmation() {
	const most = 3
	followsGap := func(row int) bool { return r.cells.Line(row) > r.cells.Line(row-1)+1 }
	hasGaps := len(frame.Keep(r.rows[1:], followsGap)) > 1
	for i := max(len(r.rows)-most, most+1); i < len(r.rows); i++ {
		last := frame.Keep(r.rows[i:], r.isMeasured)
		isApart := !hasGaps && followsGap(r.rows[i]) && !r.lacksLevel(r.rows[i]) && i > 2*len(r.rows[i:])
		if len(last) > 0 && (isApart || r.isConfirmation(r.rows[i]) && !r.isConfirmation(r.rows[0])) {
			r.doubt("the measurements on %s stand apart, but count as part of the experiment: "+
				"move them to another sheet if they confirm its result", lines(r.cells, last))
			return
		}
	}
}

func (r *reader) isConfirmation(row int) bool {
	label := formats.Fold(r.text(row, 0))
	return !slices.ContainsFunc(r.factors, func(factor column) bool { return factor.index == 0 }) &&
		slices.ContainsFunc(confirmationStems, func(stem string) bool { return strings.HasPrefix(label, stem) })
}

// doubtColumnsBeside warns of numbers next to a response that may be its replicates.
func (r *reader) doubtColumnsBeside() {
	for _, response := range r.responses {
		beside := response.index + 1
		numbers := frame.Keep(r.rows, func(row int) bool { return formats.LooksNumeric(r.text(row, beside)) })
		switch under := r.under(response); {
		case 2*len(numbers) <= len(r.rows):
		case len(under) > 1:
			r.doubt("%s heads %d columns, and only the first is read: if they are replicates, give --response %q",
				response.name, len(under), strings.Join(under, ","))
		case !r.isHeaded(beside):
			r.doubt("left out the numbers without a heading beside %s: if they are replicates, "+
				"give each column a heading and name them all as responses", response.name)
		}
	}
}

var (
	// quantityHeadings head the column in which a melted sheet says what each row measures.
	quantityHeadings = []string{
		"variable", "variavel", "measure", "measurement", "metric", "quantity", "response", "characteristic",
		"property", "statistic", "stat", "merkmal", "messgrosse",
	}
	// usualLevels name statistics, but more often the levels of a factor.
	usualLevels = []string{"min", "max", "minimum", "maximum", "standard", "average"}
)

func unnumbered(label string) string { return strings.TrimRight(label, "0123456789") }

// doubtMelted warns of a column that was not named, and says that the rows hold different quantities or statistics.
func (r *reader) doubtMelted() {
	isStatistic := func(label string) bool {
		return formats.NamesStatistic(label) && !slices.Contains(usualLevels, formats.Fold(label))
	}
	for index := range r.width() {
		isNamed := slices.ContainsFunc(r.columns(), func(c column) bool { return c.index == index })
		labels := frame.Distinct(frame.Map(r.rows, func(row int) string { return r.text(row, index) }))
		if isNamed || slices.Contains(labels, "") || len(frame.Split(labels, unnumbered)) < 2 {
			continue
		}
		heading := formats.Fold(r.text(r.bottom, index))
		isFromTidyr := (heading == "name" || heading == "key") && r.responses[0].name == "value"
		namesQuantities := slices.Contains(quantityHeadings, heading) || isFromTidyr
		if namesQuantities && !formats.LooksNumeric(labels[0]) || slices.ContainsFunc(labels, isStatistic) {
			r.doubt("the rows that column %d labels %s all count as replicates: keep only the measurements of one "+
				"quantity, or number the labels (y1, y2) if they are replicates", index+1, words.Some(labels))
		}
	}
}

// leaveOut drops the rows that pass a test, and returns them.
func (r *reader) leaveOut(test func(row int) bool) (left []int) {
	var kept []int
	for _, row := range r.rows {
		if test(row) {
			left = append(left, row)
		} else {
			kept = append(kept, row)
		}
	}
	r.rows = kept
	return left
}

// level returns a factor's cell, or "" for a ditto mark.
func (r *reader) level(row int, factor column) string {
	text := r.text(row, factor.index)
	if text == `"` || text == "〃" {
		return ""
	}
	return text
}

func (r *reader) lacksLevel(row int) bool {
	return slices.ContainsFunc(r.factors, func(factor column) bool { return r.level(row, factor) == "" })
}

// isMeasured reports whether a row has a number for a response.
func (r *reader) isMeasured(row int) bool {
	return slices.ContainsFunc(r.responses, func(response column) bool {
		number, unit := cutUnit(r.text(row, response.index))
		return formats.LooksNumeric(number) && !strings.HasPrefix(unit, "/") // 1/s is a unit
	})
}

// isUnits holds for a first row with no measurement, whose factors' cells are neither numbers nor levels further down.
func (r *reader) isUnits(row int) bool {
	isLevel := func(factor column) bool {
		text := r.level(row, factor)
		comesAgain := func(other int) bool { return r.level(other, factor) == text }
		return text != "" && (formats.LooksNumeric(text) || slices.ContainsFunc(r.rows[1:], comesAgain))
	}
	return !r.isMeasured(row) && !slices.ContainsFunc(r.factors, isLevel)
}

func (r *reader) repeatsHeader(row int) bool {
	return !slices.ContainsFunc(r.columns(), func(c column) bool {
		text := r.text(row, c.index)
		return text != r.text(r.top, c.index) && text != r.text(r.bottom, c.index)
	})
}

func (r *reader) leaveOutStatistics() {
	allSure := true
	left := r.leaveOut(func(row int) bool {
		labelled, sure := r.statistic(row)
		allSure = allSure && labelled == sure
		return labelled
	})
	switch {
	case left == nil:
	case allSure:
		r.note("Left out as totals or other statistics: %s.", lines(r.cells, left))
	default:
		r.doubt("left out %s as totals or other statistics: if they are measurements, change the label, "+
			"or name its column as a factor and fill in all their levels", lines(r.cells, left))
	}
}

// statistic reports whether a row has a label such as "Total" before its measurements, and whether that is sure.
// It is not always, since "max" or "average" can also be a level, of a factor that was named or of another.
func (r *reader) statistic(row int) (labelled, sure bool) {
	byIndex := func(a, b column) int { return a.index - b.index }
	for index := range slices.MinFunc(r.responses, byIndex).index {
		label := r.text(row, index)
		if !formats.NamesStatistic(label) {
			continue
		}
		top := r.text(r.rows[0], index)
		isFactor := slices.ContainsFunc(r.factors, func(factor column) bool { return factor.index == index })
		namesReplicate := !isFactor && unnumbered(top) != top // as y1 does in a melted sheet
		amongWords := top != "" && !formats.LooksNumeric(top) && !namesReplicate
		isLevel := func(other int) bool { return r.text(other, index) == label && !r.lacksLevel(other) }
		switch {
		case !isFactor && !amongWords:
			return true, r.lacksLevel(row)
		case slices.ContainsFunc(r.rows, isLevel):
		case index <= slices.MinFunc(r.factors, byIndex).index:
			return true, true
		case !isFactor || !amongWords:
			return true, false
		}
	}
	return false, false
}

// A setting is a factor at one level.
type setting struct {
	factor column
	level  string
}

func (r *reader) measuredSettings() map[setting]bool {
	measured := map[setting]bool{}
	for _, row := range frame.Keep(r.rows, r.isMeasured) {
		for _, factor := range r.factors {
			measured[setting{factor, r.level(row, factor)}] = true
		}
	}
	return measured
}

// leaveOutRemarks drops the footer, and any other row that has only a remark.
func (r *reader) leaveOutRemarks() {
	left := r.leaveOutFooter()
	if measured := frame.Keep(left, r.isMeasured); len(measured) > 0 {
		r.doubt("left out the numbers on %s, under the table: give them their levels if they are measurements",
			lines(r.cells, measured))
	}
	measuredAt := r.measuredSettings()
	left = append(left, r.leaveOut(func(row int) bool {
		written := frame.Keep(r.factors, func(factor column) bool { return r.level(row, factor) != "" })
		isLevel := func(factor column) bool {
			level := r.level(row, factor)
			return formats.LooksNumeric(level) || measuredAt[setting{factor, level}]
		}
		answers := slices.ContainsFunc(r.responses, func(c column) bool { return r.text(row, c.index) != "" })
		return r.lacksLevel(row) && !answers && !slices.ContainsFunc(written, isLevel)
	})...)
	if left = slices.DeleteFunc(left, r.isMeasured); len(left) > 0 {
		slices.Sort(left)
		r.note("Left out as remarks: %s.", lines(r.cells, left))
	}
}

// leaveOutFooter drops what follows the table after an empty line, and returns it. Each such row lacks a level, or has
// none that was measured, as in a table of level averages.
func (r *reader) leaveOutFooter() []int {
	measuredAt := r.measuredSettings()
	isRun := func(row int) bool {
		isMeasuredLevel := func(factor column) bool { return measuredAt[setting{factor, r.level(row, factor)}] }
		return !r.lacksLevel(row) && slices.ContainsFunc(r.factors, isMeasuredLevel)
	}
	start := len(r.rows)
	for start > 1 && !isRun(r.rows[start-1]) {
		start--
	}
	// Where levels are left to the row above, an empty line may only be a replicate that is missing.
	fillsDown := slices.ContainsFunc(frame.Keep(r.rows[:start], r.lacksLevel), r.isMeasured)
	for i, row := range r.rows[start:] {
		if r.cells.Line(row) > r.cells.Line(row-1)+1 && (!fillsDown || !r.isMeasured(row)) {
			footer := slices.Clone(r.rows[start+i:])
			r.rows = r.rows[:start+i]
			return footer
		}
	}
	return nil
}

// checkWidths passes over side notes, but not over cells that may have slipped into the wrong column.
func (r *reader) checkWidths() error {
	width := r.width()
	overlong := frame.Keep(r.rows, func(row int) bool { return r.text(row, width) != "" })
	for _, row := range overlong {
		if r.cells.SplitAtSpaces() || r.cells.Sheet == "" && formats.LooksNumeric(r.text(row, width)) {
			return fmt.Errorf("%s: the row has more cells than the header: give the column a heading, "+
				"or quote a cell that has a space or a decimal comma", r.cells.Place(row, width))
		}
	}
	if cut := frame.Keep(overlong, r.mayHaveCutNumber); len(cut) > 0 {
		r.doubt("the cell past the last heading on %s is taken for a note: if a decimal comma moved it there, "+
			"quote that number", lines(r.cells, cut))
	}
	short := frame.Keep(r.rows, func(row int) bool { return r.cells.Width(row) < width })
	if len(short) > 0 && r.cells.SplitAtSpaces() {
		r.doubt("cells are missing on %s, and are taken to be the last ones: write NA for each", lines(r.cells, short))
	}
	return nil
}

// mayHaveCutNumber holds for a row of comma-separated text with cells such as 6 and 5, which may have been 6,5.
// If the last column holds numbers, the text after it was not pushed out of it.
func (r *reader) mayHaveCutNumber(row int) bool {
	last := r.width() - 1
	usual := slices.IndexFunc(r.rows, func(other int) bool { return r.cells.Width(other) == last+1 })
	if !r.cells.SplitAtCommas() || usual >= 0 && formats.LooksNumeric(r.text(r.rows[usual], last)) {
		return false
	}
	for index := range last {
		whole, fraction := r.text(row, index), r.text(row, index+1)
		if !strings.Contains(whole+fraction, ".") && fraction != "" && formats.LooksNumeric(whole+"."+fraction) {
			return true
		}
	}
	return false
}

package experiments

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// missingMarks stand for a missing measurement, in lower case. The star is Minitab's, and the dot is SAS's and Stata's.
// #NV and #N/D are Excel's #N/A in German and Portuguese.
var missingMarks = []string{
	"", "na", "n/a", "n.a.", "k.a.", "#n/a", "#nv", "#n/d", "<na>", "nan", "null", "missing", "*", ".", "?",
}

// dashes are read as missing too, but some people write them for zero.
var dashes = []string{"-", "--", "–", "—", "−"}

// cutUnit parts "6.1 cm" into "6.1" and "cm". A text that is not a number with a unit comes back whole.
func cutUnit(text string) (number, unit string) {
	end := strings.LastIndexAny(text, "0123456789") + 1
	if !formats.LooksNumeric(text[:end]) || formats.LooksNumeric(text) {
		return text, ""
	}
	return text[:end], strings.TrimSpace(text[end:])
}

// spreadsheetDigits is how many digits of a number a spreadsheet keeps.
const spreadsheetDigits = 15

// percent turns 0.061 into 6.1. Rounding removes the error of the multiplication.
func percent(share float64) float64 {
	value, _ := strconv.ParseFloat(strconv.FormatFloat(100*share, 'g', spreadsheetDigits, 64), 64)
	return value
}

// readMeasurements returns each response's number in each row, or NaN. All must have one unit, or none.
func (r *reader) readMeasurements() ([][]float64, error) {
	var cells []formats.Cell
	var dashed []int
	var first formats.Cell // the first measurement, with its unit as its text
	for _, row := range r.rows {
		for _, response := range r.responses {
			cell, unit := r.measurement(row, response)
			switch {
			case slices.Contains(dashes, r.text(row, response.index)):
				cell.Text, dashed = "", append(dashed, row)
			case !formats.LooksNumeric(cell.Text):
			case first.Row == 0:
				first = formats.Cell{Row: row, Column: cell.Column, Text: unit}
			case unit != first.Text:
				return nil, fmt.Errorf("%s: the number has %s, but the first, on %s, has %s: write them all alike",
					r.cells.Place(row, cell.Column), describeUnit(unit), lines(r.cells, []int{first.Row}),
					describeUnit(first.Text))
			}
			cells = append(cells, cell)
		}
	}
	numbers, err := r.cells.Numbers(cells)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w; leave the cell empty, or write NA, if the measurement is missing", err)
	case first.Row == 0:
		return nil, fmt.Errorf("%s: there are no measurements under %q: fill them in, or name another column",
			r.cells.Source, r.responses[0].name)
	case first.Text != "":
		r.note("The measurements are in %s.", first.Text)
	}
	if dashed != nil {
		r.doubt("a dash on %s is taken for a missing measurement: write 0 if it is zero, or else NA",
			lines(r.cells, slices.Compact(dashed)))
	}
	values := make([][]float64, len(r.responses))
	for i, number := range numbers {
		if r.cells.IsPercent(cells[i].Row, cells[i].Column) {
			number = percent(number)
		}
		values[i%len(values)] = append(values[i%len(values)], number)
	}
	return values, nil
}

// measurement returns a response's cell without its unit, and with no text if it is marked as missing.
func (r *reader) measurement(row int, response column) (cell formats.Cell, unit string) {
	cell = r.cells.Cell(row, response.index)
	if slices.Contains(missingMarks, strings.ToLower(cell.Text)) {
		cell.Text = ""
	}
	cell.Text, unit = cutUnit(cell.Text)
	if r.cells.IsPercent(row, response.index) {
		unit = "%"
	}
	return cell, unit
}

func describeUnit(unit string) string {
	if unit == "" {
		return "no unit"
	}
	return fmt.Sprintf("%.40q after it", unit)
}

// doubtStrayMeasurement warns of a largest or smallest value that is far from all others. It may be a slip of the
// keyboard, or a number that stands for a missing one, as 0, -1 and 999 often do.
func (r *reader) doubtStrayMeasurement(values [][]float64) {
	// A stray is this many times as far from the others as they are spread, and a usual mark need not be as far.
	const fewest, far, farForMark = 6, 10, 2
	all := frame.Keep(slices.Concat(values...), func(value float64) bool { return !math.IsNaN(value) })
	sorted := slices.Compact(slices.Sorted(slices.Values(all)))
	if len(sorted) < fewest {
		return
	}
	last := len(sorted) - 1
	for _, end := range [][3]float64{{sorted[0], sorted[1], sorted[last]}, {sorted[last], sorted[last-1], sorted[0]}} {
		stray, nearest, farthest := end[0], end[1], end[2]
		distance := math.Abs((stray - nearest) / (nearest - farthest))
		isMark := stray == 0 || stray == -1 || strings.Trim(frame.Number(stray), "-9") == "" && math.Abs(stray) > 9
		if distance > far || isMark && distance > farForMark {
			rows := frame.Keep(frame.Indexes(len(r.rows)), func(at int) bool {
				return slices.ContainsFunc(values, func(own []float64) bool { return own[at] == stray })
			})
			r.doubt("%v on %s is far from all other measurements, but counts: check it, and write NA if it stands "+
				"for a missing one", stray, lines(r.cells, frame.Map(rows, func(at int) int { return r.rows[at] })))
		}
	}
}

// doubtReplicates warns of a response that cannot well be a replicate of the first: a statistic, or another quantity.
func (r *reader) doubtReplicates(values [][]float64) {
	const fewest, far = 4, 3 // rows; and how many times the one is as large as the other, in every row
	for i, response := range r.responses[1:] {
		ratios := frame.Map(frame.Indexes(len(r.rows)), func(at int) float64 { return values[i+1][at] / values[0][at] })
		ratios = frame.Keep(ratios, func(ratio float64) bool { return ratio > 0 && !math.IsInf(ratio, 0) })
		isFar := len(ratios) >= fewest && (slices.Min(ratios) > far || slices.Max(ratios) < 1.0/far)
		if isFar || formats.NamesStatistic(response.name) {
			r.doubt("%s counts as a replicate of %s, but looks like another quantity: "+
				"analyse one quantity at a time, with only its replicates as responses",
				response.name, r.responses[0].name)
		}
	}
}

// doubtUnlabelledSummaries warns if each run of rows with filled-down levels ends in the mean or sum of the others.
func (r *reader) doubtUnlabelledSummaries(values [][]float64) {
	// A mean is often rounded. This much of the run's range lets it pass, but seldom a measurement in every run.
	const tolerance = 0.05
	var lasts []int
	start := 0
	for end := 1; end <= len(r.rows); end++ {
		hasLevel := func(factor column) bool { return r.level(r.rows[end], factor) != "" }
		if end < len(r.rows) && !slices.ContainsFunc(r.factors, hasLevel) {
			continue
		}
		others := frame.Keep(values[0][start:end-1], func(value float64) bool { return !math.IsNaN(value) })
		if len(others) < 2 {
			return
		}
		last, sum := values[0][end-1], floats.Sum(others)
		slack := tolerance * max(floats.Max(others)-floats.Min(others), tolerance*math.Abs(last))
		if !(math.Abs(last-sum) <= slack || math.Abs(last-sum/float64(len(others))) <= slack) {
			return
		}
		lasts, start = append(lasts, r.rows[end-1]), end
	}
	r.doubt("the last number of each run, on %s, is the mean or sum of those above it, but counts as a measurement: "+
		"label those rows \"mean\" or \"total\" to leave them out", lines(r.cells, lasts))
}

package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/flowshop"
)

// roundedDecimals is what remains of a time such as 10/3, which no unit holds exactly.
const roundedDecimals = 6

const roundedNote = "endless decimals rounded to %d places"

// A spelling is a way to write a time. One table keeps to one, though 0 goes with any.
type spelling int

const (
	anySpelling spelling = iota
	plainNumber
	hoursMinutes
	hoursMinutesSeconds
)

// An amount is an exact time: ticks × 10^-decimals, in seconds if it was spelt with colons.
type amount struct {
	ticks    int64
	decimals int
	spelling spelling
	rounded  bool
}

var (
	errNegative = errors.New("is negative: times must be zero or more")
	errTooLong  = errors.New("is too large a time, or too large beside the decimals of the others: " +
		"use a coarser unit or fewer decimals")
	errNoTime = errors.New("is not a time: write a number such as 12 or 2.5, or h:mm:ss, " +
		"or a dash where a job skips a machine")
	errUncalculated = errors.New("is a formula with no saved result: " +
		"open the file in a spreadsheet program, let it recalculate, and save it again")
	errSpelling = errors.New("is not written as the times before it are: " +
		"use plain numbers throughout, or h:mm:ss throughout, or give the plain numbers' unit with --unit")
)

// times returns the amount multiplied by a fraction, in the same spelling.
func (a amount) times(numerator, denominator float64) (amount, error) {
	// One division, last, keeps every result exact that has a short decimal form.
	product, err := amountOf(float64(a.ticks) * numerator / (denominator * math.Pow10(a.decimals)))
	product.rounded = product.rounded || a.rounded
	if product.ticks != 0 {
		product.spelling = a.spelling
	}
	return product, err
}

// amountOf takes the shortest decimal that stands for value, which for up to 15 digits is the one that was typed.
func amountOf(value float64) (amount, error) {
	switch {
	case math.IsNaN(value):
		return amount{}, errNoTime
	case value < 0:
		return amount{}, errNegative
	case value >= flowshop.MaxTotalTime:
		return amount{}, errTooLong
	case value == 0:
		return amount{}, nil
	}
	a := amount{spelling: plainNumber}
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', -1, 64), ".")
	if len(fraction) > flowshop.MaxDecimals {
		// 0.1 + 0.2 is 0.3 but for the noise of binary arithmetic.
		text := strconv.FormatFloat(value, 'f', flowshop.MaxDecimals, 64)
		if near, _ := strconv.ParseFloat(text, 64); math.Abs(near-value) > value*1e-15 {
			text, a.rounded = strconv.FormatFloat(value, 'f', roundedDecimals, 64), true
		}
		whole, fraction, _ = strings.Cut(strings.TrimRight(text, "0"), ".")
	}
	var err error
	if a.ticks, err = strconv.ParseInt(whole+fraction, 10, 64); err != nil {
		return amount{}, errTooLong
	}
	a.decimals = len(fraction)
	return a, nil
}

// clockAmount reads h:mm:ss with any fraction, and h:mm as a spreadsheet does.
func clockAmount(text string) (amount, error) {
	days, text := cutDays(text)
	text, negative := cutSign(text)
	text, fraction, fractional := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	parts := strings.SplitN(text, ":", 4)
	a := amount{spelling: hoursMinutesSeconds}
	if len(parts) == 2 && !fractional {
		parts, a.spelling = append(parts, "00"), hoursMinutes
	}
	if len(parts) != 3 || fractional && !allDigits(fraction) {
		return amount{}, errNoTime
	}
	for i, part := range parts {
		value, err := strconv.ParseUint(part, 10, 32)
		if err != nil || i > 0 && (len(part) != 2 || value > 59) {
			return amount{}, errNoTime
		}
		a.ticks = a.ticks*60 + int64(value)
	}
	a.ticks += days * 24 * 60 * 60
	fraction = strings.TrimRight(fraction[:min(len(fraction), flowshop.MaxDecimals)], "0")
	for _, digit := range fraction {
		if a.ticks > flowshop.MaxTotalTime {
			return amount{}, errTooLong
		}
		a.ticks, a.decimals = a.ticks*10+int64(digit-'0'), a.decimals+1
	}
	if a.ticks == 0 {
		return amount{}, nil
	}
	if negative {
		return amount{}, errNegative
	}
	return a, nil
}

// minutesAmount reads m:ss with any fraction, and any number of minutes.
func minutesAmount(text string) (amount, error) {
	text, negative := cutSign(text)
	whole, rest, _ := strings.Cut(text, ":")
	count, err := strconv.ParseUint(whole, 10, 32)
	if err != nil {
		return amount{}, errNoTime
	}
	a, err := clockAmount(fmt.Sprintf("%d:%02d:%s", count/60, count%60, rest))
	if negative && a.ticks != 0 {
		return amount{}, errNegative
	}
	return a, err
}

// isShortInteger holds for up to 15 digits, which always fit an amount.
func isShortInteger(text string) bool { return len(text) < 16 && allDigits(text) }

func integerAmount(text string) (a amount) {
	for i := range len(text) {
		a.ticks = 10*a.ticks + int64(text[i]-'0')
	}
	if a.ticks != 0 {
		a.spelling = plainNumber
	}
	return a
}

// amount reads the number or the duration in a cell. text is the cell less any unit.
func (n notation) amount(row, column int, text string) (amount, error) {
	if n.g.format(row, column).kind == uncalculatedCell || strings.HasPrefix(text, "=") {
		return amount{}, errUncalculated
	}
	if isShortInteger(text) {
		return integerAmount(text), nil
	}
	if strings.Contains(text, ":") {
		return clockAmount(text)
	}
	value, err := n.parse(text, n.g.typed(row, column))
	if errors.Is(err, errNotNumeric) {
		err = errNoTime
	}
	if err != nil {
		return amount{}, err
	}
	return amountOf(value)
}

// A matrix gathers times row by row, in the coarsest unit that holds them all exactly.
type matrix struct {
	ticks     [][]int64
	decimals  int
	spelling  spelling
	rounded   bool
	hasGaps   bool       // some time is a blank or a dash, and stands here as 0
	converted timeUnit   // to which some times were converted, or noUnit
	stated    timeUnit   // that the file gives every time, or noUnit
	perMany   statedUnit // the first heading such as "min/100 pcs"
	perBatch  statedUnit // the first such as "min/batch", where other times are not for a batch
	doubts    []string
}

// add appends a time to the last row. Its error continues a sentence that starts with the time.
func (m *matrix) add(a amount) error {
	if m.spelling == anySpelling {
		m.spelling = a.spelling
	}
	if a.spelling != anySpelling && a.spelling != m.spelling {
		return errSpelling
	}
	if !m.refine(a.decimals) || !scale(&a.ticks, m.decimals-a.decimals) {
		return errTooLong
	}
	last := len(m.ticks) - 1
	m.ticks[last], m.rounded = append(m.ticks[last], a.ticks), m.rounded || a.rounded
	return nil
}

// refine gives the times at least so many decimals. That happens at most MaxDecimals times, so reading stays linear.
func (m *matrix) refine(decimals int) (fits bool) {
	if decimals <= m.decimals {
		return true
	}
	for _, row := range m.ticks {
		for i := range row {
			if !scale(&row[i], decimals-m.decimals) {
				return false
			}
		}
	}
	m.decimals = decimals
	return true
}

// fits reports whether the times of a matrix with one row could be refined to so many decimals.
func (m *matrix) fits(decimals int) bool {
	largest := slices.Max(m.ticks[0])
	return scale(&largest, decimals-m.decimals)
}

func scale(ticks *int64, decimals int) (fits bool) {
	for ; decimals > 0 && max(*ticks, -*ticks) <= flowshop.MaxTotalTime; decimals-- {
		*ticks *= 10
	}
	return max(*ticks, -*ticks) <= flowshop.MaxTotalTime
}

func (m *matrix) startRow(width int) { m.ticks = append(m.ticks, make([]int64, 0, width)) }

// parse reads the times as they stand in the file, and converts them if it is given a unit.
func (r *Reading) parse(target timeUnit) (*matrix, error) {
	numbers := patch{grid: r.grid, height: r.height, width: r.width, at: r.at}.notation()
	units := &converter{Reading: r, numbers: numbers, target: target}
	units.digitsAreBare = r.unitAt == nil && len(r.grid.formatOf) == 0
	m := &matrix{}
	for i := range r.height {
		m.startRow(r.width)
		for j := range r.width {
			if err := units.addTo(m, i, j); err != nil {
				return nil, err
			}
		}
	}
	m.converted, m.perMany, m.doubts = units.converted, units.firstOf[perManyPieces], units.clockDoubts()
	if units.firstOf[usualForm] != (statedUnit{}) {
		m.perBatch = units.firstOf[perBatch]
	}
	if !units.bare {
		m.stated = units.first.unit
	}
	return m, inTurn(units.checkBare, units.checkUnconverted)
}

func (m *matrix) transpose() {
	columns := make([][]int64, len(m.ticks[0]))
	for j := range columns {
		columns[j] = make([]int64, len(m.ticks))
		for i, row := range m.ticks {
			columns[j][i] = row[j]
		}
	}
	m.ticks = columns
}

// entry makes the instance of a matrix that has a row per job.
func (m *matrix) entry(jobs, machines []string, clauses ...clause) (Entry, error) {
	instance, err := flowshop.New("", m.ticks)
	if err != nil {
		return Entry{}, err
	}
	unit := flowshop.Unit{Decimals: m.decimals, Clock: m.spelling > plainNumber}
	instance, err = instance.WithLabels(flowshop.Labels{Jobs: jobs, Machines: machines, Unit: unit})
	if err != nil {
		return Entry{}, err
	}
	if m.spelling == hoursMinutes {
		clauses = append(clauses, clause{text: "times read as hours:minutes"})
	}
	if m.converted != noUnit {
		clauses = append(clauses, clause{text: "times converted to " + m.converted.String()})
	}
	if m.rounded {
		clauses = append(clauses, clause{text: fmt.Sprintf(roundedNote, roundedDecimals)})
	}
	return Entry{Instance: instance, clauses: clauses, rounded: m.rounded}, nil
}

package formats

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/deflow/deflow/deflow/internal/calendar"
)

const dateAndMinute = "2006-01-02 15:04"

// moments are the jobs' due dates or release times, as working time from the start in the shop's unit.
type moments struct {
	sizes        matrix // one row, without signs
	blank, early []int  // the jobs that have none, and those whose moment is before the start
	dated        bool   // some were written as dates
	unit         timeUnit
	findings
}

// ticks returns the moments, with a value for the blank ones, and the early ones multiplied by a sign.
func (m *moments) ticks(blank, sign int64) []int64 {
	ticks := m.sizes.ticks[0]
	for _, job := range m.early {
		ticks[job] *= sign
	}
	for _, job := range m.blank {
		ticks[job] = blank
	}
	return ticks
}

var errNoStart = errors.New(`is a date, but the plan has no start: give it as in --start "2026-03-02 08:00"`)

// momentsOf reads a time or a date for each job. A date alone stands for the end of its day, or else the beginning.
func (t *termsReader) momentsOf(e extra, endOfDay bool) (*moments, error) {
	e, err := t.byJob(e)
	if err != nil {
		return nil, err
	}
	m, cells, texts := &moments{}, t.cellsOf(e.patch, e.unit), e.texts()
	order := orderOfDates(texts)
	m.sizes.startRow(len(texts))
	for job, text := range texts {
		row, column := e.item(job)
		var a amount
		var early bool
		switch {
		case isEmptyCell(text):
			m.blank = append(m.blank, job)
		case mayBeDate(text):
			m.dated = true
			a, early, err = t.workingTime(text, order, endOfDay)
			err = e.grid.faultAt(row, column, err)
		default:
			var unit timeUnit
			a, early, unit, err = cells.time(row, column)
			m.unit = cmp.Or(m.unit, unit)
		}
		if err == nil {
			err = e.grid.faultAt(row, column, m.sizes.add(a))
		}
		if err != nil {
			return nil, err
		}
		if early {
			m.early = append(m.early, job)
		}
	}
	return m, t.doubtMoments(m, e, slices.DeleteFunc(texts, isEmptyCell), endOfDay)
}

func isEmptyCell(text string) bool {
	return text == "" || isDash(text) || missingWords.has(strings.ToLower(text))
}

// doubtMoments doubts cells that people write with another meaning than they are read with.
func (t *termsReader) doubtMoments(m *moments, e extra, texts []string, endOfDay bool) error {
	all := func(holds func(string) bool) bool { return len(texts) > 0 && countFunc(texts, holds) == len(texts) }
	isNumber := func(text string) bool { return !isDate(text) && looksLikeTime(text) }
	isClock := func(text string) bool { return isNumber(text) && strings.Contains(text, ":") }
	switch {
	case all(isNumberedDate) && statsOf(texts).smallest > t.in.Unit().Value(t.in.Horizon()):
		if t.calendar != nil {
			return fmt.Errorf("numbers such as %s look like dates: write them as 2026-03-04, or format them as dates",
				texts[0])
		}
		m.doubt("%s is read as times from the start, but numbers such as %s look like dates: "+
			"if they are, write them as 2026-03-04 and give --start", e.what, texts[0])
	case !e.fromGo && t.calendar != nil && all(dayAndMonth.MatchString):
		m.doubt("%s is read as working time from the start: if %s is a day and a month, write its year too",
			e.what, texts[0])
	case m.dated && slices.ContainsFunc(texts, isNumber):
		m.doubt("%s has both dates and numbers, which are read as working time from the start: write all as dates",
			e.what)
	case t.calendar != nil && !e.fromGo && all(isClock):
		m.doubt("%s is read as working time from the start: if %s is a time of day, write its date before it",
			e.what, texts[0])
	case endOfDay && m.dated && all(atMidnight.MatchString):
		m.doubt("every date in %s has the time 00:00, so a job is due as that day begins: "+
			"leave out the time if it is due as the day ends", e.what)
	}
	return nil
}

// workingTime returns how far a date is from the start, in the shop's unit, and whether it is before it.
func (t *termsReader) workingTime(text string, order dateOrder, endOfDay bool) (a amount, early bool, err error) {
	if t.calendar == nil {
		return a, false, errNoStart
	}
	moment, timed, err := parseDate(text, order)
	if err != nil {
		return a, false, err
	}
	early = moment.Before(t.calendar.Start())
	if endOfDay && !timed {
		moment = moment.AddDate(0, 0, 1)
		early = !moment.After(t.calendar.Start())
	}
	const farthest = 100 // years; a Duration holds 292
	if years := moment.Year() - t.calendar.Start().Year(); max(years, -years) > farthest {
		return a, false, fmt.Errorf("is more than %d years from the start: correct it, or leave it out", farthest)
	}
	a, err = amountOf(t.calendar.Working(moment).Abs().Seconds() / float64(t.unit))
	return a, early, err
}

var (
	// yearLast matches 04/03/2026 and 4.3.26, with anything after a space.
	yearLast      = regexp.MustCompile(`^(\d\d?)([-/.])(\d\d?)[-/.](\d{4}|\d\d)($| .*)`)
	withYear      = regexp.MustCompile(`\b20\d\d\b`)
	withYearSigns = regexp.MustCompile(`^(\d{4})年(\d\d?)月(\d\d?)日`)
	dayAndMonth   = regexp.MustCompile(`^[0-3]?\d\.(0[1-9]|1[0-2])$`)
	atMidnight    = regexp.MustCompile(`(?i)[ T](00?:00[:.0]*|12:00[:.0]* ?am)$`)
)

// A dateOrder says what the dates of one column prove about those that end in the year.
type dateOrder struct{ dayFirst, monthFirst bool }

func orderOfDates(texts []string) (order dateOrder) {
	const months = 12
	for _, text := range texts {
		if parts := yearLast.FindStringSubmatch(text); parts != nil {
			// Those who write dots put the day first.
			order.dayFirst = order.dayFirst || countIn(parts[1]) > months || parts[2] == "."
			order.monthFirst = order.monthFirst || countIn(parts[3]) > months
		}
	}
	return order
}

// parseDate also reports whether a time of day was given. Its error continues a sentence that starts with the text.
func parseDate(text string, order dateOrder) (moment time.Time, timed bool, err error) {
	text = withYearSigns.ReplaceAllString(text, "$1-$2-$3")
	if parts := yearLast.FindStringSubmatch(text); parts != nil {
		day, month, year := parts[1], parts[3], "2000"[:4-len(parts[4])]+parts[4]
		if order.dayFirst == order.monthFirst && countIn(day) != countIn(month) {
			return moment, false, errors.New("is ambiguous, as the other dates do not tell whether the day or " +
				"the month comes first: write them with the year first, as 2026-03-04")
		}
		if order.monthFirst {
			month, day = day, month
		}
		text = year + "-" + month + "-" + day + parts[5]
	}
	moment, timed, err = calendar.ParseTime(text)
	if err != nil {
		return moment, false, fmt.Errorf("cannot be read: %w", err)
	}
	return moment, timed, nil
}

// mayBeDate also holds for "Mar 4, 2026" and "Wed 2026-03-04".
func mayBeDate(text string) bool {
	return isDate(text) || !looksLikeTime(text) && withYear.MatchString(text)
}

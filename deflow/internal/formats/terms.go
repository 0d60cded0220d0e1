package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/calendar"
)

// A reader leaves a draft: the times, and the extras that it found beside them. Which extras count depends on the
// objective, the calendar and the flags, and those may change after loading. This file turns a draft into a shop.

// A termsReader gives a draft its terms.
type termsReader struct {
	Options
	findings
	in       *flowshop.Instance // the draft's
	terms    flowshop.Terms
	unit     timeUnit // of the times, or noUnit if nothing states it
	calendar *calendar.Calendar
	clauses  []clause

	decimals int       // the finest that any time needs
	rounded  bool      // some time that was read so far had endless decimals
	pending  []*matrix // times that wait for the ticks to be settled
	fill     []func()  // put those into the terms
}

// EntryOf returns an entry for an instance that came from no file.
func EntryOf(instance *flowshop.Instance, how string) Entry {
	return Entry{Instance: instance, How: how, clauses: []clause{{text: how}}}
}

// With returns the entry under other options, which replace those that it had. Its times are not read again.
func (e Entry) With(options Options) (Entry, error) {
	draft := e.draft
	if draft == nil {
		draft = &e
	}
	options, err := options.withSetupTables()
	if err != nil {
		return Entry{}, err
	}
	t := &termsReader{
		Options: options, in: draft.Instance, terms: draft.Instance.Terms(), unit: draft.unit,
		findings: findings{slices.Clone(draft.Parts), slices.Clone(draft.Doubts), draft.extras},
		clauses:  slices.Clone(draft.clauses), decimals: draft.Instance.Unit().Decimals, rounded: draft.rounded,
	}
	// Due dates come last: as mere labels, they are kept only if the ticks hold them.
	err = inTurn(t.readGoal, t.readUnit, t.readCalendar, t.readSkips, t.readParallel, t.readSetups, t.readRelease,
		t.readWeights, t.readDue)
	if err != nil {
		return Entry{}, err
	}
	e.Instance, err = t.instance()
	if err != nil {
		return Entry{}, err
	}
	e.draft, e.Options, e.Parts, e.Doubts, e.How = draft, options, t.parts, t.doubts, t.how()
	e.Calendar, e.Tick = t.calendar, time.Duration(t.unit)*time.Second/time.Duration(math.Pow10(t.decimals))
	if t.unit != noUnit && !t.in.Unit().Clock {
		e.Unit = t.unit.String()
	}
	return e, nil
}

func (t *termsReader) readGoal() (err error) {
	switch {
	case t.Own.Value != nil:
		t.terms.Objective, t.terms.Own = flowshop.Own, t.Own
	case t.Objective == flowshop.Own.String():
		return errors.New("an own objective needs its function: give it in Go, with deflow.OwnObjective")
	case t.Objective != "":
		t.terms.Own = flowshop.OwnObjective{}
		t.terms.Objective, err = flowshop.ParseObjective(t.Objective)
	}
	if t.Rule != "" && err == nil {
		t.terms.Rule, err = flowshop.ParseRule(t.Rule)
	}
	return err
}

func (t *termsReader) readUnit() error {
	if t.in.Unit().Clock {
		t.unit = seconds
	}
	given := t.Options.unit()
	if given != noUnit && t.unit != noUnit && given != t.unit {
		return fmt.Errorf("the times are in %s already: to convert them to %s, give the unit when loading the shop",
			t.unit, given)
	}
	t.unit = cmp.Or(t.unit, given)
	return nil
}

func (t *termsReader) readCalendar() (err error) {
	t.calendar, err = t.Options.calendar()
	if t.calendar == nil {
		return err
	}
	if t.unit == noUnit {
		return errors.New("a calendar needs to know the unit of the times, and nothing states it: " +
			"give --unit s, min, h or d")
	}
	if t.unit == days && t.Hours != "" {
		t.doubtDays("the times")
	}
	t.say("starting %s", t.calendar.Start().Format(dateAndMinute))
	return nil
}

func (t *termsReader) doubtDays(what string) {
	t.doubt("%s are in days, each taken as 24 hours of work: if they count working days, write them in hours", what)
}

func (t *termsReader) readParallel() error {
	counts, why := t.Parallel, "by --parallel"
	found := t.about(parallelMachines)
	if counts == nil && len(found) > 0 {
		e := found[0]
		if len(found) > 1 || e.length() != t.in.Machines() {
			return found[len(found)-1].errShape(fmt.Sprintf("give one count for each of the %d stages",
				t.in.Machines()))
		}
		for stage := range e.length() {
			count := statsOf([]string{e.grid.cell(e.item(stage))}) // pandas writes 2 as 2.0
			counts = append(counts, int(min(count.largest, math.MaxInt32)))
			if count.fractional || counts[stage] < 1 {
				return e.errShape("give each stage a whole number from 1 up")
			}
		}
		why = "from " + e.what
		t.use(e, Parallel, "machines at each stage")
		t.doubtGuess(e, "the machines at each stage", "--parallel "+joinInts(counts, ","))
	}
	if counts != nil {
		t.terms.Parallel = counts
		t.say("%s machines at the stages, %s", joinInts(counts, ", "), why)
	}
	return nil
}

func joinInts(values []int, separator string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", separator)
}

// about returns the extras of a topic.
func (t *termsReader) about(wanted topic) []extra {
	return slices.DeleteFunc(slices.Clone(t.extras), func(e extra) bool { return e.topic != wanted })
}

func (t *termsReader) doubtGuess(e extra, meaning, flag string) {
	if e.guess != "" {
		t.doubt("%s was taken for %s, %s: give %s if that is right", e.what, meaning, e.guess, flag)
	}
}

// use records what an extra is taken for, in the place of any record that it is left out.
func (t *termsReader) use(e extra, role Role, why string) {
	at := slices.IndexFunc(t.parts, func(p Part) bool { return p.What == e.what && p.Role == LeftOut })
	if at < 0 {
		t.take(e.what, role, why)
		return
	}
	t.parts[at] = Part{e.what, role, why}
}

// say adds a clause to the shop's line.
func (t *termsReader) say(format string, values ...any) {
	t.clauses = append(t.clauses, clause{text: fmt.Sprintf(format, values...)})
}

// how returns the shop's line, which no longer calls left out what has found a use.
func (t *termsReader) how() string {
	used := make(map[string]bool)
	for _, part := range t.parts {
		used[part.What] = used[part.What] || part.Role.isTerm()
	}
	var texts []string
	for _, c := range t.clauses {
		leftOut := slices.DeleteFunc(slices.Clone(c.leftOut), func(what string) bool { return used[what] })
		texts = append(texts, listOfOne(c.text)...)
		if len(leftOut) > 0 {
			texts = append(texts, "left out "+strings.Join(leftOut, ", "))
		}
	}
	return strings.Join(texts, "; ")
}

// later has fill called once the times of m are in the shop's final ticks.
func (t *termsReader) later(m *matrix, fill func()) {
	t.decimals, t.pending, t.fill = max(t.decimals, m.decimals), append(t.pending, m), append(t.fill, fill)
	if m.rounded && !t.rounded {
		t.rounded = true
		t.say(roundedNote, roundedDecimals)
	}
}

// instance makes the shop, in ticks that are fine enough for all its terms.
func (t *termsReader) instance() (*flowshop.Instance, error) {
	in, err := t.refined()
	if err != nil {
		return nil, err
	}
	for i, m := range t.pending {
		if !m.refine(t.decimals) {
			return nil, errTooFine
		}
		t.fill[i]()
	}
	return in.With(t.terms)
}

var errTooFine = errors.New("the times are too large beside the decimals of the due dates, release times or setups: " +
	"use fewer decimals")

// refined returns the draft's times in the final ticks, with 0 where a job skips a machine.
// It brings the terms that the draft already had to those ticks too.
func (t *termsReader) refined() (*flowshop.Instance, error) {
	unit := t.in.Unit()
	if t.decimals == unit.Decimals && t.Skips == nil {
		return t.in, nil
	}
	labels := flowshop.Labels{Unit: flowshop.Unit{Decimals: t.decimals, Clock: unit.Clock}}
	for machine := range t.in.Machines() {
		labels.Machines = append(labels.Machines, t.in.MachineName(machine))
	}
	times := make([][]int64, t.in.Jobs())
	for job := range times {
		labels.Jobs, times[job] = append(labels.Jobs, t.in.JobName(job)), make([]int64, t.in.Machines())
		for machine := range times[job] {
			if t.Skips == nil || !t.Skips[job][machine] {
				times[job][machine] = t.in.Time(job, machine)
			}
		}
	}
	rows := slices.Concat(times, [][]int64{t.terms.Release}, slices.Concat(t.terms.Setups.Times...))
	for job, due := range t.terms.Due {
		if due != flowshop.NoDue {
			rows = append(rows, t.terms.Due[job:job+1])
		}
	}
	if all := (matrix{ticks: rows, decimals: unit.Decimals}); !all.refine(t.decimals) {
		return nil, errTooFine
	}
	in, err := flowshop.New(t.in.Name(), times)
	if err != nil {
		return nil, err
	}
	return in.WithLabels(labels)
}

// A termCells reads the cells of due dates, release times or setups as times in the shop's unit.
type termCells struct {
	*termsReader
	numbers notation
	stated  unitLabel // by a heading or a title
}

func (t *termsReader) cellsOf(p patch, stated unitLabel) termCells {
	if p.fromGo {
		stated = unitLabel{unit: t.unit}
	}
	return termCells{t, p.notation(), stated}
}

// time returns the size of the time in a cell, whether it is negative, and the unit in which it is written.
func (c termCells) time(row, column int) (a amount, negative bool, unit timeUnit, err error) {
	g := c.numbers.g
	text, negative := cutSign(g.cell(row, column))
	text, unit = cutUnit(text)
	a, err = c.numbers.timeUnder(c.stated, row, column, text)
	unit = cmp.Or(unit, unitSpelt(g.format(row, column).unit), c.stated.unit)
	if a.spelling > plainNumber {
		a.spelling, unit = plainNumber, seconds
	}
	switch {
	case errors.Is(err, errNoTime):
		err = errors.New("is not a time: write a number such as 12 or 2.5, or h:mm:ss")
	case err != nil, a.ticks == 0:
	case unit == noUnit && c.stated.form == unconvertedUnit && c.unit != noUnit:
		err = errUnconverted
	case unit == noUnit && c.in.Unit().Clock:
		err = errors.New("has no unit, while the times are h:mm:ss: write it so too, or give its unit with --unit")
	case unit == noUnit, unit == c.unit:
	case c.unit == noUnit:
		err = fmt.Errorf("is in %s, while the processing times state no unit: give theirs with --unit", unit)
	default:
		a, err = a.times(float64(unit), float64(c.unit))
	}
	return a, negative && a.ticks != 0, unit, g.faultAt(row, column, err)
}

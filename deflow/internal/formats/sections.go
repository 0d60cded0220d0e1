package formats

import (
	"fmt"
	"slices"
	"strings"
)

// Beside its times, a block may have due dates, weights, seeds or an answer, or the data of another problem.
// This file finds those numbers and tells what they are: by their label if it is known, and else by their shape.

// A section is a run of equally wide rows of numbers that are not the times.
type section struct {
	first, end int
	label      string // the words before it, if any
	start      int    // the row of that label, or of the first section under it, by which --ignore knows them all
}

// sectionsFrom cuts the rows from row on into sections, up to the first row of numbers at which stop holds.
func (g *grid) sectionsFrom(row int, stop func(row int) bool) (sections []section) {
	current := section{start: none}
	for ; row < len(g.rows); row++ {
		if !g.isNumbers(row) {
			current = section{label: g.sentence(row), start: row}
			if g.statesNumber(row) {
				sections, current = append(sections, section{row, row + 1, current.label, row}), section{start: none}
			}
			continue
		}
		if stop(row) {
			break
		}
		last := len(sections) - 1
		own := g.cell(row, g.filled(row)[0])
		switch {
		case !looksNumeric(own):
			current = section{label: own, start: row}
		case current.start == none:
			current.start = row
		case last >= 0 && sections[last].end == row && g.breadth(row) == g.breadth(row-1):
			sections[last].end++
			continue
		}
		sections = append(sections, section{row, row + 1, current.label, current.start})
	}
	return sections
}

// statesNumber holds for a short line such as "Number of factories: 2" or "makespan = 118".
func (g *grid) statesNumber(row int) bool {
	const mostWords = 5
	words := strings.Fields(g.sentence(row))
	t := topicOf(g.sentence(row))
	return len(words) <= mostWords && looksNumeric(words[len(words)-1]) && t != unknownTopic && t != remarks
}

// before returns the sections between the size and the times.
func (b block) before() []section {
	end := b.first - b.recordLead()
	if end == b.last+1 {
		return nil
	}
	return b.sectionsFrom(b.last+1, func(row int) bool { return row >= end })
}

// recordLead counts the lines of one number that belong to the first job, above its times.
func (b block) recordLead() int {
	lead := 0
	for b.arrangement == recordRows && lead < b.step-1 && b.first-lead-1 > b.last && b.breadth(b.first-lead-1) == 1 {
		lead++
	}
	return lead
}

// A trailer is what follows a block's times, up to the next block.
type trailer struct {
	sections []section
	next     size
	more     bool // whether there is a next block
}

func (b block) after() (t trailer) {
	end := b.end
	if b.arrangement == recordRows {
		end += b.loneNumbers(end, b.step-1-b.recordLead())
	}
	t.sections = b.sectionsFrom(end, func(row int) bool {
		t.next, t.more = b.sizeAt(row, b.style)
		t.more = t.more && b.isNextSize(t.next, end)
		return t.more
	})
	return t
}

// isNextSize tells the size of another block from a due date, an answer or the like that has the same form.
func (b block) isNextSize(s size, trailerStart int) bool {
	first := b.nextNumbers(s.last + 1)
	if first == len(b.rows) || b.style == longLine && b.breadth(s.row) != b.breadth(b.row) {
		return false
	}
	if b.style == oneLine && s.row == b.nextNumbers(trailerStart) && b.breadth(first) != 2 {
		return true // even if its rows do not fit, so that their fault is reported
	}
	// Trying each row of a long run would take time out of proportion to the file. A size is at the run's start,
	// above times on two machines, or near its end.
	startsRun := s.row == trailerStart || !b.isNumbers(s.row-1) || b.breadth(s.row-1) != b.breadth(s.row)
	if !startsRun && b.sameBreadth(s.row, maxSections) {
		return false
	}
	_, fits := b.rowsUnder(s)
	if !fits && b.list != nil {
		_, fits = b.flatBlock(s)
	}
	return fits
}

// sameBreadth reports whether the given number of rows below a row are all as wide as it.
func (g *grid) sameBreadth(row, count int) bool {
	differs := func(below int) bool { return g.breadth(below) != g.breadth(row) }
	return !slices.ContainsFunc(span(row+1, row+count+1), differs)
}

const byScale = "by the size of its numbers"

// setAside leaves a section out, or refuses the file for it.
func (b block) setAside(s section, f *findings, o overrules) error {
	numbers := b.statsOf(s.first, s.end)
	e := extra{what: b.describe(s), handle: b.line(s.start), topic: topicOf(s.label), largest: numbers.largest}
	e.patch, e.unit = b.patchOfRows(s.first, s.end), unitLabelIn(s.label)
	if e.topic == unknownTopic || e.topic == remarks {
		e.topic = b.topicOfNumbers(s)
		// The published sets of due dates and of parallel machines have them on the line after "n" and "m".
		if e.topic != setups && (b.style != twoLines || s.first != b.last+1) {
			e.guess = byScale
		}
	}
	switch {
	case e.topic == setups && strings.ContainsAny(s.label, digits):
		e.guess = "under a numbered label"
	case e.topic == weights && priorityWords.hasAny(wordsOf(s.label)):
		e.guess = byPriority
	}
	if strings.EqualFold(s.label, "reldue") { // release date, due date, and two weights, with -1 for none
		releases := statsOf(b.columnCells(span(s.first, s.end), b.filled(s.first)[0]))
		if releases.largest > 0 {
			e.topic = releaseDates
		}
	}
	if e.topic != unknownTopic || b.mayBeHarmless(s) || o.ignores(e.handle) || o.namesTerm(e.handle) {
		return f.setAside(e, o)
	}
	if b.areRoutes(s) {
		return fmt.Errorf("%s: each job has its own order of the machines: %s", e.what, jobShop)
	}
	where := fmt.Sprintf("follow the %d rows", b.height)
	if s.first < b.first {
		where = "come before the times"
	} else if b.list != nil {
		where = "follow the times"
	}
	return fmt.Errorf("%s: more numbers %s that %s announces: correct the size, or leave them out with --ignore %q",
		e.what, where, b.line(b.row), e.handle)
}

func (b block) describe(s section) string {
	what := b.line(s.first)
	if s.end > s.first+1 {
		what = fmt.Sprintf("lines %d to %d", b.rows[s.first].line, b.rows[s.end-1].line)
	}
	if s.label != "" {
		what += fmt.Sprintf(" (%q)", shorten(s.label))
	}
	return what
}

// areRoutes holds for a row of machine numbers for each job, as Taillard's job shops have under their times.
func (b block) areRoutes(s section) bool {
	rows := span(s.first, s.end)
	isRoute := func(row int) bool { return b.breadth(row) == b.machines && isOrder(b.numbersIn(row, row+1)) }
	return len(rows) == b.jobs && !slices.ContainsFunc(rows, func(row int) bool { return !isRoute(row) }) &&
		slices.ContainsFunc(rows, func(row int) bool { return b.sentence(row) != b.sentence(s.first) })
}

// continuesTimes holds for rows that may be more times than the size announces.
func (b block) continuesTimes(s section) bool {
	labelled := b.arrangement == namedRows || b.arrangement == titledRows
	return (s.label == "" || labelled) && s.first >= b.end && b.breadth(s.first) == b.columns
}

// mayBeHarmless holds for one number, a row of them for the machines, or a few for each job. A doubt does for those.
func (b block) mayBeHarmless(s section) bool {
	rows, count := s.end-s.first, b.statsOf(s.first, s.end).count
	perJob := count == b.jobs || rows == b.jobs && b.breadth(s.first) <= maxBeside && b.breadth(s.first) != b.columns
	header := rows == 1 && s.first < b.first && countsUp(b.numbersIn(s.first, s.end))
	return !b.continuesTimes(s) && (perJob || header || count == rows && count <= maxBeside)
}

// topicOfNumbers judges a section by its shape and its scale.
func (b block) topicOfNumbers(s section) topic {
	numbers, rows, width := b.statsOf(s.first, s.end), s.end-s.first, b.breadth(s.first)
	switch {
	case width == b.jobs && rows%b.jobs == 0 && b.jobs > 1 && !b.areRoutes(s) &&
		(!b.continuesTimes(s) || b.patchOfRows(s.first, s.end).hasZeroDiagonal()):
		return setups // a table from job to job, for all machines or for each
	case s.label != "" && width == 2*b.machines && width > 2 && b.areRoutings(s.first, rows):
		return maintenance // (machine, number) pairs that belong to no job
	case numbers.count == b.jobs && b.jobs > 1 && b.topicOfJobs(s, numbers) != unknownTopic:
		return b.topicOfJobs(s, numbers)
	case b.continuesTimes(s):
		return unknownTopic
	case s.first < b.first && rows == 1 && width == b.machines && width > 1 && numbers.areSmallCounts():
		return parallelMachines
	case numbers.count <= maxBeside && (width == 1 || width != b.machines):
		return b.topicOfFew(numbers, s.first < b.first)
	}
	return unknownTopic
}

// topicOfJobs judges a number for each job.
func (b block) topicOfJobs(s section, numbers stats) topic {
	const fewestJobs = 4 // a row of fewer times is an order of the jobs too often by chance
	switch {
	case isOrder(b.numbersIn(s.first, s.end)) && (b.jobs >= fewestJobs || s.first >= b.end && !b.continuesTimes(s)):
		return answers
	case numbers.dwarf(b.timeStats()):
		return dueDates
	}
	return unknownTopic
}

// topicOfFew judges up to a handful of numbers.
func (b block) topicOfFew(numbers stats, leading bool) topic {
	switch {
	case leading && numbers.count == 1 && numbers.areSmallCounts():
		return factories
	case leading && (numbers.largest == 0 || numbers.smallest > b.timeStats().largest):
		return remarks
	case numbers.smallest > b.timeStats().largest:
		return answers
	}
	return unknownTopic
}

// extrasOnSizeLine returns the numbers after "n m", unless they are Taillard's seed and bounds.
func (b block) extrasOnSizeLine() []extra {
	cells := b.numbersIn(b.row, b.row+1)
	if b.style != longLine || b.taillard || len(cells) < 3 {
		return nil
	}
	numbers := statsOf(cells[2:])
	e := extra{what: "the rest of " + b.line(b.row), handle: b.line(b.row), largest: numbers.largest}
	e.topic = b.topicOfFew(numbers, true)
	if slices.ContainsFunc(cells, isSeed) {
		e.topic = remarks
	}
	return []extra{e}
}

// extrasAmongTimes returns the numbers that each job has beside its times, or on lines between them.
func (b block) extrasAmongTimes() (extras []extra) {
	add := func(what, handle string, p patch) {
		cells := p.texts()
		numbers := statsOf(cells)
		e := extra{what: what, handle: handle, largest: numbers.largest, patch: p, guess: byScale}
		switch {
		case countsUp(cells):
			e.topic = remarks
		case numbers.dwarf(b.timeStats()):
			e.topic = dueDates
		}
		extras = append(extras, e)
	}
	switch b.arrangement {
	case widerRows, pairRows:
		for _, place := range b.besideTimes() {
			column := fmt.Sprintf("column %d", b.filled(b.first)[place]+1)
			at := b.cellsOfRows(0)
			add(column, column, b.patchOf(b.height, func(job int) (int, int) { return at(job, place) }))
		}
	case recordRows:
		top := b.first - b.recordLead()
		for row := top; row < top+b.step && row < len(b.rows); row++ {
			if row != b.first {
				add(b.line(row)+" and its like for each job", b.line(row), b.everyNth(row, b.step, b.jobs))
			}
		}
	default:
	}
	return extras
}

// everyNth returns the first cell of up to count rows, a step apart.
func (g *grid) everyNth(row, step, count int) patch {
	count = min(count, (len(g.rows)-row+step-1)/step)
	return g.patchOf(count, func(i int) (int, int) { return row + i*step, g.firstFilled(row + i*step) })
}

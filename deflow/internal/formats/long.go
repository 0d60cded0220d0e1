package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/flowshop"
)

// longColumns are those of a table with a row per operation. The step, which orders a job's rows, may be none.
type longColumns struct {
	job, machine, step int
	times              []int // more than one is a fault
}

// longColumns finds them by their headings.
func (t *table) longColumns() (longColumns, bool) {
	if t.header == none || len(t.body) == 0 {
		return longColumns{}, false
	}
	var jobs, ids, machines, steps, times, others []int
	for _, column := range t.filled(t.header) {
		column += t.shift
		heading := t.heading(column)
		switch role := roleOf(heading); {
		case says(heading, stepWords, idWords):
			steps = append(steps, column)
		case role == machineRole, heading == "m":
			machines = append(machines, column)
		case role == jobRole, heading == "j":
			jobs = append(jobs, column)
		case role == idRole:
			ids = append(ids, column)
		case isAside(heading) || isSummary(heading):
		case timeWords.hasAny(wordsOf(heading)) && memberOf(heading) == noRole || unitOf(Fold(heading)) != "":
			times = append(times, column)
		case memberOf(heading) == noRole:
			others = append(others, column)
		default:
			return longColumns{}, false
		}
	}
	isNumeric := func(column int) bool { return looksNumeric(t.cell(t.body[0], column)) }
	if i := slices.IndexFunc(steps, func(column int) bool { return isOrderCode(t.heading(column)) }); i >= 0 &&
		len(jobs)+len(ids) == 0 && len(machines)+len(steps) > 1 { // "OP" is an order where nothing else is
		jobs = []int{steps[i]}
		steps = slices.Delete(steps, i, i+1)
	}
	if len(machines) == 0 && len(steps) > 0 { // "operation" or "stage" names the machine
		i := max(slices.IndexFunc(steps, func(column int) bool { return !isNumeric(column) }), 0)
		machines = []int{steps[i]}
		steps = slices.Delete(steps, i, i+1)
	}
	if jobs = append(jobs, ids...); len(times) == 0 && len(others) == 1 {
		times = others
	}
	if len(jobs) == 0 || len(machines) == 0 || len(times) == 0 {
		return longColumns{}, false
	}
	found := longColumns{jobs[0], machines[0], none, times}
	if i := slices.IndexFunc(steps, isNumeric); i >= 0 {
		found.step = steps[i]
	}
	return found, true
}

// unheadedLong knows a long table by its content: three columns, of which the first two list nearly every pair once.
func (w *wideTable) unheadedLong() (longColumns, bool) {
	if len(w.columns) != 3 || len(w.body) < 4 || membersOf(w.headings()) != noRole {
		return longColumns{}, false
	}
	firsts, seconds, pairs := make(map[string]bool), make(map[string]bool), make(map[[2]string]bool)
	for _, row := range w.body {
		a, b := w.cell(row, w.columns[0]), w.cell(row, w.columns[1])
		firsts[a], seconds[b], pairs[[2]string{a, b}] = true, true, true
	}
	all, rows := len(firsts)*len(seconds), len(w.body)
	long := len(firsts) > 1 && len(seconds) > 1 && 10*len(pairs) >= 9*rows && (rows == all || rows > 6 && 5*len(pairs) >= 4*all)
	return longColumns{w.columns[0], w.columns[1], none, w.columns[2:]}, long
}

// longByPosition reads a long table whose header does not say which column holds the jobs.
func (w *wideTable) longByPosition(c longColumns, layout Layout) (Entry, error) {
	firsts, seconds := w.columnCells(w.body, c.job), w.columnCells(w.body, c.machine)
	switch first := cmp.Or(membersOf(firsts).rows(), membersOf(seconds).rows().opposite(), roleOf(w.heading(c.job)).rows()); {
	case first == RowPerMachine:
		c.job, c.machine = c.machine, c.job
	case first == Detect && (layout != RowPerJob || looksNumeric(seconds[0])):
		return Entry{}, fmt.Errorf("%s: the rows look like (job, machine, time), but nothing says so: "+
			"add the header \"job, machine, time\", or \"M1, M2, M3\" if all three columns hold times", w.line(w.body[0]))
	}
	return w.long(c)
}

// A roll numbers the jobs or the machines of a long table in the order in which they appear.
type roll struct {
	names []string
	of    []int32 // for each row of the body
}

func (t *table) roll(kind string, column, most int, key func(string) string) (roll, error) {
	r := roll{of: make([]int32, len(t.body))}
	bySpelling, byKey := make(map[string]int32), make(map[string]int32)
	for i, row := range t.body {
		text := t.cell(row, column)
		if text == "" && kind == "job" && i > 0 { // a cell merged down a job's rows
			r.of[i] = r.of[i-1]
			continue
		}
		number, seen := bySpelling[text]
		if !seen {
			name := t.name(row, column)
			if name == "" {
				return roll{}, t.errorAt(row, column, "the %s is missing: name it on every row", kind)
			}
			if number, seen = byKey[key(name)]; !seen {
				if len(r.names) == most {
					return roll{}, tooLarge(fmt.Sprintf("it has more than %d %ss", most, kind))
				}
				number = int32(len(r.names))
				r.names, byKey[key(name)] = append(r.names, name), number
			}
			bySpelling[text] = number
		}
		r.of[i] = number
	}
	return r, nil
}

// rolls tells "cut" from "Cut" only if the table is complete that way.
func (t *table) rolls(c longColumns) (jobs, machines roll, err error) {
	for _, key := range []func(string) string{strings.Clone, Fold} {
		if jobs, err = t.roll("job", c.job, flowshop.MaxJobs, key); err != nil {
			break
		}
		if machines, err = t.roll("machine", c.machine, flowshop.MaxMachines, key); err != nil || len(jobs.names)*len(machines.names) == len(t.body) {
			break
		}
	}
	return jobs, machines, err
}

func (t *table) long(c longColumns) (Entry, error) {
	if err := t.trimLong(c); err != nil {
		return Entry{}, err
	}
	jobs, machines, err := t.rolls(c)
	if err != nil {
		return Entry{}, err
	}
	visits := make([][]int32, len(jobs.names)) // each job's rows, as places in the body
	for i, job := range jobs.of {
		visits[job] = append(visits[job], int32(i))
	}
	if err := t.checkVisits(c, jobs, machines, visits); err != nil {
		return Entry{}, err
	}
	how := "a row per operation"
	if c.step == none && sortShuffled(jobs, machines, visits) {
		how += ", in no order, so through the machines by their numbers"
	}
	route, err := t.route(c, jobs, machines, visits)
	if err != nil {
		return Entry{}, err
	}
	m, err := t.times(len(visits), len(route), func(job, step int) (int, int) { return t.body[visits[job][step]], c.times[0] })
	if err != nil {
		return Entry{}, err
	}
	return m.entry(jobs.names, route, t.notes(how+through(route))...)
}

// trimLong leaves out the totals and the other columns, and refuses what would change the meaning of the times.
func (t *table) trimLong(c longColumns) error {
	if len(c.times) > 1 {
		return t.errorAt(t.header, c.times[1], "both %q and %q may hold the processing time: keep one", shorten(t.heading(c.times[0])), shorten(t.heading(c.times[1])))
	}
	width := c.times[0] + 1
	if t.header != none {
		width = max(width, t.width(t.header)+t.shift)
	}
	for column := range width {
		switch heading := t.heading(column); {
		case heading == "" || slices.Contains([]int{c.job, c.machine, c.step, c.times[0]}, column):
		case isQuantity(heading):
			return t.errorAt(t.header, column, quantityFault, shorten(heading))
		case says(heading, " unit unidade uom ", timeWords):
			if i := slices.IndexFunc(t.body, func(row int) bool { return !strings.EqualFold(t.cell(row, column), t.cell(t.body[0], column)) }); i >= 0 {
				return t.errorAt(t.body[i], column, "the unit differs from the first row's: give all times in one unit")
			}
		default:
			t.leaveOutColumn(column)
		}
	}
	summaries := make(map[string]bool)
	sums := func(label string) bool {
		is, known := summaries[label]
		if !known && len(summaries) < 2*maxSide { // more names than that are refused anyway
			is = isSummary(label)
			summaries[label] = is
		}
		return is
	}
	last := t.body[len(t.body)-1]
	t.body = slices.DeleteFunc(t.body, func(row int) bool {
		job, machine := t.cell(row, c.job), t.cell(row, c.machine)
		drop := sums(job) || sums(machine) || row == last && job == "" && machine == ""
		if drop && len(t.leftOut) < maxSide {
			t.leaveOutRow(row)
		}
		return drop
	})
	if i := slices.IndexFunc(t.body, func(row int) bool { return t.width(row) > width }); i >= 0 {
		return t.errorAt(t.body[i], t.width(t.body[i])-1, "the row has more cells than the header: remove them, or quote a number with a decimal comma")
	}
	if len(t.body) == 0 {
		return errNoTimes
	}
	return nil
}

// checkVisits makes sure that every job has exactly one row for every machine.
func (t *table) checkVisits(c longColumns, jobs, machines roll, visits [][]int32) error {
	visit := make([]int32, len(machines.names)) // the last row seen for each machine, from 1
	for job, rows := range visits {
		visited := func(at int32) bool { return at > 0 && int(jobs.of[at-1]) == job }
		for _, i := range rows {
			machine := machines.of[i]
			if at := visit[machine]; visited(at) {
				return t.errorAt(t.body[i], c.machine, "duplicate row for job %q on machine %q, first seen on %s: keep one",
					shorten(jobs.names[job]), shorten(machines.names[machine]), t.line(t.body[at-1]))
			}
			visit[machine] = i + 1
		}
		if machine := slices.IndexFunc(visit, func(at int32) bool { return !visited(at) }); machine >= 0 {
			return t.errorAt(t.body[rows[0]], c.job, "the time of job %q on machine %q is missing: add its row, with 0 if the job skips the machine",
				shorten(jobs.names[job]), shorten(machines.names[machine]))
		}
	}
	return nil
}

// sortShuffled puts each job's visits in the order of the machines' numbers, if they have numbers and the order of the rows
// means nothing. It does mean something where jobs agree on it, and where rows go job by job or step by step, as a job shop's do.
func sortShuffled(jobs, machines roll, visits [][]int32) bool {
	numbers := numbersOf(machines.names)
	agree, byJob, byStep := true, true, true
	for _, rows := range visits {
		for step, i := range rows {
			agree = agree && machines.of[i] == machines.of[visits[0][step]]
			byJob = byJob && i == rows[0]+int32(step)
			byStep = byStep && int(i)/len(jobs.names) == step
		}
	}
	if numbers == nil || agree || byJob || byStep {
		return false
	}
	for _, rows := range visits {
		slices.SortFunc(rows, func(a, b int32) int { return cmp.Compare(numbers[machines.of[a]], numbers[machines.of[b]]) })
	}
	return true
}

// route puts each job's visits in order, which must be the same for all, and returns the machines in that order.
func (t *table) route(c longColumns, jobs, machines roll, visits [][]int32) ([]string, error) {
	const addStep = "add a column \"step\" that numbers each job's operations"
	mend := "; if the rows are only out of order, " + addStep
	if c.step != none {
		steps := make([]float64, len(t.body))
		for i, row := range t.body {
			var err error
			if steps[i], err = strconv.ParseFloat(t.cell(row, c.step), 64); err != nil {
				return nil, t.errorAt(row, c.step, "%q is not the number of a step: number each job's operations in their order", shorten(t.cell(row, c.step)))
			}
		}
		for _, rows := range visits {
			slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(steps[a], steps[b]) })
		}
		mend = ""
	}
	route := make([]string, len(machines.names))
	for job, rows := range visits {
		for step, i := range rows {
			name := machines.names[machines.of[i]]
			if job == 0 {
				route[step] = name
			} else if name != route[step] {
				return nil, t.errorAt(t.body[i], c.machine, "job %q goes to %q where job %q goes to %q: %s%s",
					shorten(jobs.names[job]), shorten(name), shorten(jobs.names[0]), shorten(route[step]), jobShop, mend)
			}
		}
	}
	if numbers := numbersOf(route); c.step == none && !slices.IsSorted(numbers) &&
		(slices.IsSorted(route) || slices.IsSortedFunc(numbers, func(a, b int) int { return cmp.Compare(b, a) })) {
		return nil, t.errorAt(t.body[0], c.machine, sortedFault, listOf(route), addStep)
	}
	return route, nil
}

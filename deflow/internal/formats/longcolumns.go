package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// A longTable has a row per operation. Its fields are columns, and the last two may be none.
type longTable struct {
	*tableReader
	job, machine, time int
	step               int // orders a job's rows
	unitColumn         int
	route              []string // as --machines gives it
}

// A census sorts the columns of a table by what their headings say.
type census struct {
	jobs, ids, machines, steps, times, others []int
	members                                   int // headings such as "M1" or "Welding", as only a wide table has
}

func (r *tableReader) census() census {
	var c census
	for _, column := range r.columns {
		heading := r.heading(column)
		switch role := roleOf(heading); {
		case heading == "", r.flagOf(r.column(column)) != "" && !r.column(column).isKept():
		case says(heading, stepWords, idWords):
			c.steps = append(c.steps, column)
		case role == machineRole, heading == "m":
			c.machines = append(c.machines, column)
		case role == jobRole, heading == "j":
			c.jobs = append(c.jobs, column)
		case role == idRole:
			c.ids = append(c.ids, column)
		case isAside(heading) || isSummary(heading):
		case memberOf(heading) != noRole:
			c.members++
		case timeWords.hasAny(wordsOf(heading)) || unitOf(Fold(heading)) != noUnit:
			c.times = append(c.times, column)
		default:
			c.others = append(c.others, column)
		}
	}
	return c
}

func (r *tableReader) startsWithNumber(column int) bool {
	return looksLikeTime(r.cell(r.body[0], column))
}

// reassignSteps lets "OP" stand for the order where nothing else does, and "operation" or "stage" for the machine.
func (r *tableReader) reassignSteps(c *census) {
	code := slices.IndexFunc(c.steps, func(column int) bool { return isOrderCode(r.heading(column)) })
	leadsUnknown := code >= 0 && len(c.others) > 0 && c.steps[code] < c.others[0] // which may name the machines
	if code >= 0 && len(c.jobs)+len(c.ids) == 0 && (len(c.machines)+len(c.steps) > 1 || leadsUnknown) && r.Job == "" {
		c.jobs = []int{c.steps[code]}
		c.steps = slices.Delete(c.steps, code, code+1)
	}
	if len(c.machines) == 0 && len(c.steps) > 0 {
		i := max(slices.IndexFunc(c.steps, func(column int) bool { return !r.startsWithNumber(column) }), 0)
		c.machines = []int{c.steps[i]}
		c.steps = slices.Delete(c.steps, i, i+1)
	}
}

// mayBeLong judges the top of a table that has more rows than a wide one may.
func (r *tableReader) mayBeLong() bool {
	if len(r.body) == 0 || r.header == none {
		return false
	}
	long, err := r.asLong()
	return long != nil || err != nil // the options may yet settle what is in doubt
}

var errNotLong = errors.New("--duration is for a table with a row per operation, but no two columns list every " +
	"job with every machine: name them with --job and --machines")

// asLong finds the columns of a long table: by the options, then by the headings, and then by the cells.
// It returns nil for a wide table.
func (r *tableReader) asLong() (*longTable, error) {
	l := &longTable{tableReader: r, job: none, machine: none, time: none, step: none, unitColumn: none}
	c := r.census()
	if r.Duration == "" && (c.members > 0 || r.namesSeveralColumns()) {
		return nil, nil
	}
	r.reassignSteps(&c)
	if err := l.obeyColumns(); err != nil {
		return nil, err
	}
	l.job, l.machine = firstOf(l.job, slices.Concat(c.jobs, c.ids)), firstOf(l.machine, c.machines)
	if l.job == none || l.machine == none || !l.hasTime(c) {
		found, err := l.findByCrossing(c)
		if err == nil && !found && r.Duration != "" {
			err = errNotLong
		}
		if err != nil || !found {
			return nil, err
		}
	}
	if step := slices.IndexFunc(c.steps, r.startsWithNumber); step >= 0 && !l.uses(c.steps[step]) {
		l.step = c.steps[step]
	}
	return l, l.chooseTime(c)
}

// namesSeveralColumns holds where --machines picks columns of times, as it does in a wide table.
func (r *tableReader) namesSeveralColumns() bool {
	return countFunc(r.columns, func(column int) bool { return r.flagOf(r.column(column)) == "--machines" }) > 1
}

func firstOf(given int, candidates []int) int {
	if given != none || len(candidates) == 0 {
		return given
	}
	return candidates[0]
}

// obeyColumns takes the columns that the options name. --machines is either one column, or the route.
func (l *longTable) obeyColumns() error {
	columns := l.columnAxis()
	need := func(column *int, flag, name string) error {
		if name == "" {
			return nil
		}
		s, err := columns.need(flag, name)
		*column = s.at
		return err
	}
	l.route = l.Machines
	if len(l.Machines) > 0 {
		if i, _ := columns.find("--machines", l.Machines[0]); i != none {
			l.machine, l.route = l.columns[i], l.Machines[1:]
		}
	}
	return cmp.Or(need(&l.job, "--job", l.Job), need(&l.time, "--duration", l.Duration))
}

func (l *longTable) uses(column int) bool {
	return slices.Contains([]int{l.job, l.machine, l.time, l.step, l.unitColumn}, column)
}

// hasTime holds where the options or the headings show a column of times.
func (l *longTable) hasTime(c census) bool {
	unused := func(column int) bool { return !l.uses(column) }
	return l.time != none || slices.ContainsFunc(c.times, unused) || len(c.others) == 1 && unused(c.others[0])
}

// candidates returns the unused columns that may hold the times, whatever their headings.
func (l *longTable) candidates() []int {
	return slices.DeleteFunc(slices.Clone(l.columns), func(column int) bool {
		s := l.column(column)
		heading := s.label()
		return l.uses(column) || !l.startsWithNumber(column) || s.content() != mayBeTimes || isAside(heading) ||
			isSummary(heading) || isQuantity(heading) || roleOf(heading) != noRole || l.isNumbering(s)
	})
}

// isNumbering holds for numbers that count the rows or each job's steps, and for dates.
func (l *longTable) isNumbering(s strip) bool {
	cells := s.sample()
	if len(l.columns) <= 3 || len(cells) < 4 {
		return false
	}
	if stepOf(cells) > 0 || !slices.ContainsFunc(cells, func(cell string) bool { return !isNumberedDate(cell) }) {
		return true
	}
	return l.numbersMachines(s)
}

// numbersMachines holds for a column that gives each machine its own number of a series such as 10, 20, 30.
// Setups of 5, 10 and 15 minutes do that too, and are known by their heading.
func (l *longTable) numbersMachines(s strip) bool {
	return stepOf(stepsIn(s)) > 0 && l.follows(s.at, l.machine) && l.follows(l.machine, s.at) &&
		!setupStems.occursIn(s.label())
}

// stepsIn returns the different numbers at the top of a column, in rising order.
func stepsIn(s strip) []string {
	return slices.Compact(slices.SortedFunc(slices.Values(s.sample()), byValue))
}

// follows holds where a column has the same cell in all the first rows that have the same key.
func (l *longTable) follows(column, key int) bool {
	seen := make(map[string]string)
	for _, row := range l.body[:min(len(l.body), 2*headRows)] {
		name, cell := l.cell(row, key), l.cell(row, column)
		if before, known := seen[name]; known && name != "" && before != cell {
			return false
		}
		seen[name] = cell
	}
	return true
}

// chooseTime settles on the column of times, and warns of every other that could be it.
func (l *longTable) chooseTime(c census) error {
	if l.time != none {
		return nil
	}
	headed := slices.DeleteFunc(c.times, l.uses)
	if len(headed) > 1 {
		return l.errTwoTimes(headed[0], headed[1])
	}
	candidates := l.candidates()
	if len(headed) == 0 && len(candidates) > 1 {
		// A number that is the same on all of a job's rows is a quantity or a date.
		ofJob := func(column int) bool { return l.follows(column, l.job) }
		varying := slices.DeleteFunc(slices.Clone(candidates), ofJob)
		if len(varying) != 1 {
			return l.errTwoTimes(candidates[0], candidates[1])
		}
		headed = varying
	}
	ranked := slices.Concat(headed, candidates, slices.DeleteFunc(c.others, l.uses))
	if len(ranked) == 0 {
		return errNoTimes
	}
	l.time = ranked[0]
	if setupStems.occursIn(l.heading(l.time)) {
		l.time = firstOf(none, append(slices.DeleteFunc(slices.Clone(candidates), l.uses), l.time))
	}
	for _, column := range slices.DeleteFunc(candidates, l.uses) {
		l.doubtOtherNumbers(l.column(column))
	}
	return nil
}

func (l *longTable) errTwoTimes(first, second int) error {
	a, b := l.column(first), l.column(second)
	return b.errorf("both %s and %s may hold the processing time: give --duration %s or --duration %s",
		a, b, a.argument(), b.argument())
}

func (l *longTable) doubtOtherNumbers(other strip) {
	time := l.column(l.time)
	advice := fmt.Sprintf("give --duration %s if that is right, or --duration %s", time.argument(), other.argument())
	if l.follows(other.at, l.job) && !setupStems.occursIn(other.label()) {
		advice = fmt.Sprintf("give --ignore %s if that is right, or --quantity %[1]s if it counts pieces",
			other.argument())
	}
	l.doubt("the times are taken from %s, and the numbers in %s are left out: %s", time, other, advice)
}

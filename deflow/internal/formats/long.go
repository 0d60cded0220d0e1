package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func (l *longTable) entry() (Entry, error) {
	l.names = l.job
	if err := inTurn(l.dropRows, l.placeColumns); err != nil {
		return Entry{}, err
	}
	o, err := l.operations()
	if err != nil {
		return Entry{}, err
	}
	how, err := l.sortVisits(o)
	if err != nil {
		return Entry{}, err
	}
	route, rowOf, err := l.routeOf(o)
	if err != nil {
		return Entry{}, err
	}
	l.keepExtras(o)
	at := func(job, step int) (int, int) { return rowOf(job, step), l.time }
	r := l.reading(len(o.visits), len(route), at, RowPerJob)
	r.jobs, r.machines, r.how = o.jobs.names, route, how+through(route)
	r.unitAt = l.statedUnits(rowOf)
	if l.quantity != nil {
		r.quantityAt = func(job int) (int, int) { return l.body[slices.Min(o.visits[job])], l.quantity.at }
	}
	l.columns = nil // so that no fault advises leaving out the times
	return l.finish(r)
}

func (l *longTable) statedUnits(rowOf func(job, step int) int) func(job, step int) statedUnit {
	ofHeading := l.column(l.time).unit().or(l.titleUnit())
	if l.unitColumn == none {
		return func(int, int) statedUnit { return ofHeading }
	}
	unitInRow := l.unitsIn(l.unitColumn)
	return func(job, step int) statedUnit {
		return unitInRow(rowOf(job, step)).or(ofHeading)
	}
}

// dropRows leaves out the totals, and the jobs and machines that the options leave out.
func (l *longTable) dropRows() error {
	last := l.body[len(l.body)-1]
	isTotal := remembered(isSummary)
	l.rowAxis().drop(func(_ int, s strip) string {
		job, machine := l.cell(s.at, l.job), l.cell(s.at, l.machine)
		unnamed := machine == "" && (job == "" && s.at == last || job != "" && mayLabelTotal(job))
		return reasonIf(isTotal(job) || isTotal(machine) || unnamed, totals)
	})
	if len(l.Ignore)+len(l.route) > 0 {
		l.dropNamed("job", l.job)
		l.dropNamed("machine", l.machine)
	}
	return l.checkTimesRemain()
}

// dropNamed leaves out all the rows of each job or machine that --ignore names, or that --machines does not.
func (l *longTable) dropNamed(kind string, column int) {
	isDropped := remembered(func(name string) bool {
		flag := l.flags[Fold(name)]
		l.found[Fold(name)] = true
		switch what := kind + " " + quote(name); {
		case flag == "--ignore":
			l.leaveOut(what, byIgnore)
		case column == l.machine && len(l.route) > 0 && flag != "--machines":
			l.leaveOut(what, "not in --machines")
		default:
			return false
		}
		return true
	})
	name := ""
	l.body = slices.DeleteFunc(l.body, func(row int) bool {
		name = cmp.Or(l.cell(row, column), name)
		return isDropped(name)
	})
}

// remembered saves the answers of a slow test, for as many names as a shop may have.
func remembered(holds func(string) bool) func(string) bool {
	answers := make(map[string]bool)
	return func(name string) bool {
		answer, known := answers[name]
		if !known && len(answers) < 2*maxSide {
			answer = holds(name)
			answers[name] = answer
		}
		return answer
	}
}

// placeColumns records what each column is for, and refuses one that would change the meaning of the times.
func (l *longTable) placeColumns() error {
	l.take(l.column(l.job).String(), JobNames, "a row per operation")
	l.take(l.column(l.machine).String(), MachineNames, "a row per operation")
	l.take(l.column(l.time).String(), Times, "a row per operation")
	for _, column := range l.columns {
		if err := l.placeOther(l.column(column)); err != nil {
			return err
		}
	}
	if l.step != none {
		l.take(l.column(l.step).String(), Steps, "the order of each job's rows")
	}
	if l.quantity != nil && (l.quantity.isRow || !l.followsEverywhere(l.quantity.at, l.job)) {
		return fmt.Errorf("--quantity names %s, which differs between the rows of one job: give each job one quantity",
			l.quantity)
	}
	return nil
}

func (l *longTable) placeOther(s strip) error {
	content, heading := s.content(), s.label()
	switch {
	case l.uses(s.at), content == nothing && heading == "":
	case l.unitColumn == none && s.holdsUnits():
		l.unitColumn = s.at
		l.take(s.String(), Units, "of the time in its row")
	case content != nothing && l.header != none && s.at >= l.width(l.header)+l.shift:
		return l.errorAt(l.firstRowWhere(s.at, func(cell string) bool { return cell != "" }), s.at,
			"the row has more cells than the header: remove them, or quote a number with a decimal comma")
	case content != nothing && isQuantity(heading):
		return s.errQuantity()
	case headsUnits(heading), s.mixesUnits():
		return l.checkOneUnit(s)
	case l.step == none && l.numbersSteps(s):
		l.step = s.at
	default:
		if l.step == none && len(l.route) == 0 && roleOf(heading) == noRole && l.mayReorder(s) {
			l.doubt("the route is taken from the order of the rows, but %s numbers the machines in another: "+
				"give --ignore %s if the rows are right, or the route with --machines", s, s.argument())
		}
		l.leaveOut(s.String(), cmp.Or(string(content), "no job, machine or time"))
	}
	return nil
}

// numbersSteps holds for a column such as 10, 20, 30 that starts each job at its least, whatever its heading.
func (l *longTable) numbersSteps(s strip) bool {
	cells, steps := s.sample(), stepsIn(s)
	return len(steps) > 1 && len(steps) < len(cells) && stepOf(steps) > 0 && cells[0] == steps[0] &&
		slices.IsSortedFunc(cells[:len(steps)], byValue) && l.followsEverywhere(s.at, l.machine) &&
		!setupStems.occursIn(s.label())
}

// mayReorder holds for a column that may number the steps, in another order than the rows have.
func (l *longTable) mayReorder(s strip) bool {
	return len(stepsIn(s)) < len(s.sample()) && !isAside(s.label()) && l.numbersMachines(s)
}

// followsEverywhere is follows for all rows. An empty cell continues the one above it.
func (l *longTable) followsEverywhere(column, key int) bool {
	seen, name := make(map[string]string), ""
	for _, row := range l.body {
		name = cmp.Or(l.cell(row, key), name)
		cell := l.cell(row, column)
		if before, known := seen[name]; !known {
			seen[name] = cell
		} else if cell != "" && cell != before {
			return false
		}
	}
	return true
}

func (l *longTable) firstRowWhere(column int, holds func(cell string) bool) int {
	if i := slices.IndexFunc(l.body, func(row int) bool { return holds(l.cell(row, column)) }); i >= 0 {
		return l.body[i]
	}
	return none
}

// checkOneUnit refuses a column of units that differ and cannot be converted.
func (l *longTable) checkOneUnit(s strip) error {
	first := l.cell(l.body[0], s.at)
	if row := l.firstRowWhere(s.at, func(cell string) bool { return !strings.EqualFold(cell, first) }); row != none {
		return l.errorAt(row, s.at, "the unit differs from the first row's in %s: "+
			"write s, min, h or d there and give --unit, or give --ignore %s if all times have one unit",
			s, s.argument())
	}
	l.leaveOut(s.String(), "one unit for all")
	return nil
}

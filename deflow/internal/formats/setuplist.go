package formats

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
)

// A setupList has a row for each setup. Its fields but the header are columns, and the machine may be none.
type setupList struct {
	*grid
	header            int
	from, to, machine int
	others            []int // of which one must hold the times
}

// setupListAt reads a row as the header of a list, which has "from" and "to" above names.
func (g *grid) setupListAt(row int) (setupList, bool) {
	l := setupList{grid: g, header: row, from: none, to: none, machine: none}
	for _, column := range g.filled(row) {
		switch heading := g.cell(row, column); {
		case directionOf(heading) == fromJob && l.from == none:
			l.from = column
		case directionOf(heading) == toJob && l.to == none:
			l.to = column
		case directionOf(heading) != noDirection:
			return l, false // "to Red", "to Blue"
		case roleOf(heading) == machineRole && l.machine == none:
			l.machine = column
		default:
			l.others = append(l.others, column)
		}
	}
	return l, l.from != none && l.to != none && len(l.others) > 0
}

// tables returns a table for each machine that the list names in a column or in the headings of its times,
// or else one for all.
func (l setupList) tables(what string) ([]setupTable, error) {
	body := span(l.header+1, len(l.rows))
	var times []int
	for _, column := range l.others {
		if slices.ContainsFunc(l.columnCells(body, column), looksLikeTime) {
			times = append(times, column)
		} else if l.machine == none && !isAside(l.cell(l.header, column)) {
			l.machine = column // words under a heading that is not known, which the shop's machines must bear out
		}
	}
	if len(times) == 0 {
		return nil, errNoSetups
	}
	if len(times) > 1 && l.machine != none {
		return nil, l.errorAt(l.header, times[1], "two columns may hold the setups: remove one")
	}
	machines, rowsOf := []string(nil), make(map[string][]int)
	name := ""
	for _, row := range body {
		name = cmp.Or(l.cell(row, l.machine), name) // an empty cell is merged with the one above
		if rowsOf[Fold(name)] == nil {
			machines = append(machines, name)
		}
		rowsOf[Fold(name)] = append(rowsOf[Fold(name)], row)
	}
	if len(machines)*len(times) > flowshop.MaxMachines {
		return nil, tooLarge("it names too many machines")
	}
	var tables []setupTable
	for _, machine := range machines {
		for _, column := range times {
			t, err := l.table(rowsOf[Fold(machine)], column)
			if err != nil {
				return nil, err
			}
			t.what = what
			if machine != "" && !slices.Contains(wordsOf(machine), "all") {
				t.machines = []string{machine}
			} else if len(times) > 1 {
				t.machines = []string{l.cell(l.header, column)}
			}
			if t.machines != nil {
				t.what += fmt.Sprintf(" (%s)", quote(t.machines[0]))
			}
			tables = append(tables, t)
		}
	}
	return tables, nil
}

func (l setupList) table(rows []int, time int) (setupTable, error) {
	t := setupTable{how: "a row for each setup", titles: []string{l.cell(l.header, time)}}
	for row := l.header - 1; row >= 0; row-- {
		t.titles = append(t.titles, l.sentence(row))
	}
	for _, title := range t.titles {
		t.unit = cmp.Or(t.unit, unitLabelIn(title))
	}
	var names roll
	numbers, rowOf := make(map[string]int32), make(map[[2]int32]int)
	for _, row := range rows {
		var pair [2]int32
		for i, column := range []int{l.from, l.to} {
			if l.cell(row, column) == "" || l.width(row) > l.width(l.header) {
				return t, l.errorAt(row, column, "the row does not fit the header: give it a from, a to and a time")
			}
			pair[i] = names.enter(l.name(row, column), Fold, numbers)
		}
		if before, repeated := rowOf[pair]; repeated {
			return t, l.errorAt(row, l.from, "duplicate setup, first seen on %s: keep one", l.line(before))
		}
		rowOf[pair] = row
	}
	size := len(names.names)
	if size*size > flowshop.MaxSetups {
		return t, fmt.Errorf("it has %d names, and the limit is %d setups: give them by family",
			size, flowshop.MaxSetups)
	}
	t.from, t.to = names.names, names.names
	t.patch = patch{grid: l.grid, height: size, width: size, at: func(i, j int) (int, int) {
		if row, listed := rowOf[[2]int32{int32(i), int32(j)}]; listed {
			return row, time
		}
		return none, time
	}}
	return t, nil
}

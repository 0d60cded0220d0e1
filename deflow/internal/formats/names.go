package formats

import (
	"slices"
)

// findNames takes the columns of names, numbers and descriptions out of the times, and keeps the one that best names a row.
func (w *wideTable) findNames() error {
	var times, labels []int
	for _, column := range w.columns {
		isLabel, err := w.holdsLabels(column, len(times) == 0, len(labels) == 0)
		if err != nil {
			return err
		}
		if isLabel {
			labels = append(labels, column)
		} else {
			times = append(times, column)
		}
	}
	merit := func(column int) int {
		switch role := roleOf(w.heading(column)); {
		case role > idRole:
			return 3
		case isAside(w.heading(column)), role == noRole && len(times) > 0 && column > times[0]:
			return 0
		case !countsUp(w.columnCells(w.body, column)):
			return 2
		}
		return 1
	}
	if len(labels) > 0 {
		w.names = slices.MaxFunc(labels, func(a, b int) int { return merit(a) - merit(b) })
		if len(times) > 0 && w.names > times[0] && merit(w.names) == 0 {
			w.names = none // remarks or dates
		}
	}
	for _, column := range labels {
		if column != w.names {
			w.leaveOutColumn(column)
		}
	}
	w.columns = times
	return nil
}

// holdsLabels judges a column. It is leading if no times are to its left, and first if no labels are either.
func (w *wideTable) holdsLabels(column int, leading, first bool) (bool, error) {
	heading := w.heading(column)
	first = first && leading
	if role := roleOf(heading); role != noRole && (role != machineRole || first) || first && heading == "" && (w.header != none || w.keyed) {
		return true, nil
	}
	if memberOf(heading) != noRole || !leading && heading == "" {
		return false, nil
	}
	cells := slices.DeleteFunc(w.columnCells(w.body, column), func(cell string) bool { return cell == "" })
	if !leading {
		if !isAside(heading) && w.dwarfs(column, cells) {
			return false, w.doubtColumn(column)
		}
		return len(cells) > 1 && !slices.ContainsFunc(cells, func(cell string) bool { return !isWord(cell) && !isDate(cell) || cell[0] == '=' }), nil
	}
	texts := 0
	for _, cell := range cells {
		// "5 min" is a time that will be refused, and no name.
		if !looksNumeric(cell) && !hasUnit(cell) && cell[0] != '=' {
			texts++
		}
	}
	switch {
	case first && 2*texts > len(cells), texts == len(cells) && w.header != none && slices.ContainsFunc(cells, isWord):
		return true, nil
	case texts > 0 || isAside(heading):
		return false, nil
	}
	return w.holdsNumbering(column, cells, first)
}

// labels returns the names at the given cells, which must all be there and all differ.
func (g *grid) labels(kind string, count int, at func(i int) (row, column int)) ([]string, error) {
	names, seen := make([]string, count), make(map[string]int, count)
	for i := range names {
		row, column := at(i)
		if names[i] = g.name(row, column); names[i] == "" {
			return nil, g.errorAt(row, column, "the %s has no name: name it, or remove it if it is no %[1]s", kind)
		}
		if other, taken := seen[names[i]]; taken {
			return nil, g.errorAt(row, column, "duplicate %s %q, first seen at %s: rename or remove one", kind, shorten(names[i]), g.place(at(other)))
		}
		seen[names[i]] = i
	}
	return names, nil
}

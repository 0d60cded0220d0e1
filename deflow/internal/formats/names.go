package formats

import (
	"slices"
	"strconv"
	"strings"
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
		case isAside(w.heading(column)):
			return 0
		case !countsUp(w.columnCells(w.body, column)):
			return 2
		}
		return 1
	}
	if len(labels) > 0 {
		w.names = slices.MaxFunc(labels, func(a, b int) int { return merit(a) - merit(b) })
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
	if !leading {
		return false, nil
	}
	cells := slices.DeleteFunc(w.columnCells(w.body, column), func(cell string) bool { return cell == "" })
	texts := 0
	for _, cell := range cells {
		// "5 min" is a time that will be refused, and no name.
		if !looksNumeric(cell) && (!isDigit(cell[0]) || unitOf(strings.ToLower(strings.TrimLeft(cell, digits+"., "))) == "") && cell[0] != '=' {
			texts++
		}
	}
	switch {
	case memberOf(heading) != noRole:
		return false, nil
	case first && 2*texts > len(cells), texts == len(cells) && w.header != none && slices.ContainsFunc(cells, isWord):
		return true, nil
	case texts > 0 || isAside(heading):
		return false, nil
	}
	return w.holdsNumbering(column, cells, first)
}

// holdsNumbering judges a leading column of numbers whose heading does not say what it is.
func (w *wideTable) holdsNumbering(column int, cells []string, first bool) (bool, error) {
	const sure, possible = 5, 3 // rows in a count
	step := stepOf(cells)
	switch {
	case len(w.columns) == 1:
		return false, nil
	case first && step == 1 && len(cells) >= sure:
		return true, nil
	case step == 1 && (len(cells) >= sure || first && len(cells) >= possible && countsUp(cells)),
		first && step > 0 && len(cells) >= sure, w.resemblesCodes(column, cells, first):
		return false, w.errorAt(w.body[0], column, "this column may number the rows or hold times: head it \"job\" if it holds job numbers, "+
			"or with a machine's name such as \"M1\" if it holds times")
	}
	return false, nil
}

// resemblesCodes holds for whole numbers that all differ and stand out from the times: by zeros in front,
// by their size, or by a heading unlike those of the machines beside it. Once the rows have names, only size counts.
func (w *wideTable) resemblesCodes(column int, cells []string, first bool) bool {
	others := w.columns[slices.Index(w.columns, column)+1:]
	if len(others) == 0 || len(cells) < 2 || slices.ContainsFunc(cells, func(cell string) bool { return !allDigits(cell) }) ||
		len(slices.Compact(slices.Sorted(slices.Values(cells)))) < len(cells) {
		return false
	}
	shortest := len(slices.MinFunc(cells, func(a, b string) int { return len(a) - len(b) }))
	longest, padded := 0, false
	isPadded := func(cell string) bool { return len(cell) > 1 && cell[0] == '0' && allDigits(cell) }
	for _, row := range w.body {
		for _, other := range others {
			cell := w.cell(row, other)
			longest, padded = max(longest, len(cell)-len(strings.TrimLeft(cell, digits))), padded || isPadded(cell)
		}
	}
	if !first {
		return shortest >= 4 && shortest > longest+1
	}
	if w.header != none && len(others) > 1 {
		a, b := w.heading(others[0]), w.heading(others[1])
		if _, err := strconv.Atoi(a[len(strings.TrimRight(a, digits)):]); err == nil && areSiblings(a, b) && !areSiblings(a, w.heading(column)) {
			return true
		}
	}
	return shortest >= 3 && shortest > longest || !padded && slices.ContainsFunc(cells, isPadded)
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

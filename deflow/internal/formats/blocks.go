package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The benchmark formats are all blocks of numbers, each under a line that gives its jobs and machines,
// with prose between them.

func (g *grid) isNumbers(row int) bool {
	if row >= len(g.rows) {
		return false
	}
	s := g.shape(row)
	return s.numeric > s.texts()
}

// nextNumbers returns the first row of numbers from row on, or the number of rows.
func (g *grid) nextNumbers(row int) int {
	for row < len(g.rows) && !g.isNumbers(row) {
		row++
	}
	return row
}

// announcesSize holds for the line that Taillard puts above his size, seed and bounds.
func (g *grid) announcesSize(row int) bool {
	return row >= 0 && strings.Contains(Fold(g.sentence(row)), "number of jobs")
}

// size reads a row as "n m".
func (g *grid) size(row int) (jobs, machines int, ok bool) {
	cells := g.cells(row, g.filled(row))
	if len(cells) < 2 || len(cells) > 2 && !g.announcesSize(row-1) || !allDigits(cells[0]) || !allDigits(cells[1]) {
		return 0, 0, false
	}
	// A number too long to read comes back as the largest, which the limits refuse.
	n, _ := strconv.ParseInt(cells[0], 10, 32)
	m, _ := strconv.ParseInt(cells[1], 10, 32)
	return int(n), int(m), n > 0 && m > 0
}

// joinSizeLines makes one row of an "n" and an "m" that have a line each, above rows that fit them.
func (g *grid) joinSizeLines() {
	if len(g.rows) < 3 || g.width(0) != 1 || g.width(1) != 1 {
		return
	}
	n, errN := strconv.Atoi(g.cell(0, 0))
	m, errM := strconv.Atoi(g.cell(1, 0))
	height, width := len(g.rows)-2, g.shape(2).numeric
	if errN == nil && errM == nil && width > 1 && (height == n && (width == m || width == 2*m) || height == m && width == n) {
		g.rows = slices.Delete(g.rows, 1, 2)
	}
}

// firstSizeLine reports whether the first row of numbers gives a size, rather than a job's times on two machines.
func (g *grid) firstSizeLine() (int, bool) {
	row := g.nextNumbers(0)
	first := g.nextNumbers(row + 1)
	if first >= len(g.rows) {
		return 0, false
	}
	jobs, machines, ok := g.size(row)
	if !ok {
		return 0, false
	}
	if g.announcesSize(row - 1) {
		return row, true
	}
	// A job that lacks a time leaves a gap.
	if columns := g.filled(row); columns[0] > g.filled(first)[0] || columns[1] > columns[0]+1 && g.shape(first).filled == g.width(first) && g.separator != '\t' {
		return 0, false
	}
	if g.headsTable(row-1) || g.headsTable(first-1) || !looksNumeric(g.cell(first, g.filled(first)[0])) {
		return 0, false
	}
	if g.shape(first).filled != 2 {
		return row, true
	}
	end := first
	for g.isNumbers(end) && g.shape(end).filled == 2 {
		end++
	}
	height := end - first
	if machines > 2 {
		return row, jobs == 2 && height == machines
	}
	// The next block's size line is as wide as these rows, and may follow them at once.
	return row, height == jobs || height == jobs+1 && g.isNumbers(end)
}

// headsTable holds for a row that names jobs or machines, and not for "jobs machines" above a size.
func (g *grid) headsTable(row int) bool {
	if row < 0 || g.isNumbers(row) {
		return false
	}
	cells := g.cells(row, g.filled(row))
	if len(cells) < 2 || g.separator == spaces && isSentence(g.sentence(row)) {
		return false
	}
	if len(cells) == 2 && (roleOf(cells[0]) == jobRole && roleOf(cells[1]) == machineRole || Fold(g.sentence(row)) == "n m") {
		return false
	}
	return g.separator != spaces || roleOf(cells[0]) != noRole || membersOf(cells) != noRole
}

func (g *grid) blocks(row int, layout Layout) ([]Entry, error) {
	var entries []Entry
	for end := 0; row < len(g.rows); row = g.nextNumbers(end) {
		if len(entries) == maxInstances {
			return nil, errTooManyInstances
		}
		name := g.instanceName(end, row)
		entry, next, err := g.block(row, layout)
		if err != nil {
			if name != "" {
				err = fmt.Errorf("instance %s: %w", shorten(name), err)
			}
			return nil, err
		}
		entry.Name = name
		entries, end = append(entries, entry), next
	}
	return entries, nil
}

// instanceName finds OR-Library's "instance car1" among the rows of prose.
func (g *grid) instanceName(from, to int) string {
	for row := to - 1; row >= from; row-- {
		if words := strings.Fields(g.sentence(row)); len(words) == 2 && strings.EqualFold(strings.TrimSuffix(words[0], ":"), "instance") {
			return strings.Clone(words[1])
		}
	}
	return ""
}

// A block is the rows under a size line.
type block struct {
	*grid
	sizeRow, first int
	jobs, machines int
}

// block reads the block under a size line, and returns the row after it.
func (g *grid) block(sizeRow int, layout Layout) (Entry, int, error) {
	b := block{grid: g, sizeRow: sizeRow, first: sizeRow + 1}
	b.jobs, b.machines, _ = g.size(sizeRow)
	if err := checkSize(b.jobs, b.machines); err != nil {
		return Entry{}, 0, fmt.Errorf("%s: %w", g.line(sizeRow), err)
	}
	for b.first < len(g.rows) && g.shape(b.first).numeric == 0 {
		b.first++ // "processing times :"
	}
	if b.first == len(g.rows) {
		return Entry{}, 0, b.short(0, b.jobs)
	}
	columns := g.filled(b.first)
	switch width := len(columns); {
	case width == 2*b.machines && (width != b.jobs || (b.machines > 1 || g.isNumbers(b.first+1)) && isRouting(g.cells(b.first, columns))):
		return b.read(b.jobs, width, func(rows []int, at cellAt) (Entry, error) { return g.pairs(rows, b.machines, at, layout) })
	case width == b.machines+1 && b.first+b.jobs <= len(g.rows) && g.shape(b.first+b.jobs-1).filled == width &&
		countsUp(g.columnCells(span(b.first, b.first+b.jobs), columns[0])):
		return b.read(b.jobs, width, func(rows []int, at cellAt) (Entry, error) {
			m, err := g.times(len(rows), b.machines, func(i, j int) (int, int) { return at(i, j+1) })
			if err = cmp.Or(err, layout.expect(RowPerJob, "its rows are numbered as jobs")); err != nil {
				return Entry{}, err
			}
			return m.entry(g.columnCells(rows, columns[0]), nil, "a row per job, numbered in the first column")
		})
	case width == b.machines || width == b.jobs:
		return b.matrix(width, layout)
	default:
		return Entry{}, 0, g.errorAt(b.first, g.width(b.first)-1, "the row has %d values, but %s announces %d jobs × %d machines: give a row %d times, or %[5]d (machine, time) pairs",
			width, g.line(sizeRow), b.jobs, b.machines, b.machines)
	}
}

// read checks that the block has the given size and that no stray numbers follow it, and then hands it to parse.
func (b block) read(height, width int, parse func(rows []int, at cellAt) (Entry, error)) (Entry, int, error) {
	for i := range height {
		row := b.first + i
		if row == len(b.rows) || b.shape(row).numeric == 0 {
			return Entry{}, 0, b.short(i, height)
		}
		if found := b.shape(row).filled; found != width {
			return Entry{}, 0, b.errorAt(row, b.faultyColumn(row, width), "the row has %d values, but the first has %d: give every job one time per machine", found, width)
		}
	}
	end := b.first + height
	if next := b.nextNumbers(end); next < len(b.rows) {
		if _, _, ok := b.size(next); !ok || b.nextNumbers(next+1) == len(b.rows) {
			return Entry{}, 0, fmt.Errorf("%s: more numbers follow the %d rows that %s announces: correct the size, or remove them", b.line(next), height, b.line(b.sizeRow))
		}
	}
	current, columns := -1, []int(nil)
	entry, err := parse(span(b.first, end), func(i, j int) (int, int) {
		if i != current {
			current, columns = i, b.filled(b.first+i)
		}
		return b.first + i, columns[j]
	})
	return entry, end, err
}

// faultyColumn is where a row of the wrong width has a hole, ends early or runs over.
func (b block) faultyColumn(row, width int) int {
	columns := b.filled(row)
	if len(columns) > width {
		return columns[width]
	}
	for _, column := range b.filled(b.first) {
		if b.cell(row, column) == "" {
			return column
		}
	}
	return b.width(row)
}

func (b block) short(found, want int) error {
	return fmt.Errorf("%s announces %d jobs × %d machines, but only %d of its %d rows follow: correct the size, or add the rest",
		b.line(b.sizeRow), b.jobs, b.machines, found, want)
}

// matrix reads a block of bare times. Unless it is square, its size line tells rows from columns.
func (b block) matrix(width int, layout Layout) (Entry, int, error) {
	height, found := b.jobs, RowPerJob
	taillard := b.announcesSize(b.sizeRow-1) && b.shape(b.sizeRow).filled > 2
	if width == b.jobs && (width != b.machines || taillard) {
		height, found = b.machines, RowPerMachine
	}
	return b.read(height, width, func(_ []int, at cellAt) (Entry, error) {
		m, err := b.times(height, width, at)
		switch {
		case err != nil:
			return Entry{}, err
		case taillard:
			err = layout.expect(found, "it is in Taillard's format")
		case layout != Detect:
			found = layout
		case height == width && height > 1:
			err = errLayout(fmt.Sprintf("%s announces as many jobs as machines", b.line(b.sizeRow)))
		}
		if err != nil {
			return Entry{}, err
		}
		if found == RowPerMachine {
			m.transpose()
		}
		return m.entry(nil, nil, found.describe()+", under the size on "+b.line(b.sizeRow))
	})
}

// expect refuses a layout that contradicts a format which leaves no doubt.
func (l Layout) expect(found Layout, why string) error {
	if l != Detect && l != found {
		return fmt.Errorf("the layout is %q, but the file has %s, as %s: leave the layout out", l, found.describe(), why)
	}
	return nil
}

// isRouting holds for a row of (machine, time) pairs that names each machine once, from 0 or from 1.
func isRouting(cells []string) bool {
	numbers := make([]int, len(cells)/2)
	for i := range numbers {
		var err error
		if numbers[i], err = strconv.Atoi(cells[2*i]); err != nil {
			return false
		}
	}
	slices.Sort(numbers)
	return len(cells)%2 == 0 && (slices.Equal(numbers, span(0, len(numbers))) || slices.Equal(numbers, span(1, len(numbers)+1)))
}

// pairs reads rows of (machine, time) pairs, in which every job must take the route of the first.
func (g *grid) pairs(rows []int, machines int, at cellAt, layout Layout) (Entry, error) {
	if err := layout.expect(RowPerJob, "its rows hold (machine, time) pairs"); err != nil {
		return Entry{}, err
	}
	first := make([]string, 2*machines)
	for j := range first {
		first[j] = g.cell(at(0, j))
	}
	if !isRouting(first) {
		row, column := at(0, 0)
		return Entry{}, g.errorAt(row, column, "the row should hold (machine, time) pairs that name each of the %d machines once, from 0 or from 1", machines)
	}
	route := make([]int, machines)
	for i := range rows {
		for step := range route {
			row, column := at(i, 2*step)
			machine, err := strconv.Atoi(g.cell(row, column))
			if i == 0 {
				route[step] = machine
			} else if err != nil || machine != route[step] {
				return Entry{}, g.errorAt(row, column, "job %d goes to machine %s where job 1 goes to machine %d: %s", i+1, shorten(g.cell(row, column)), route[step], jobShop)
			}
		}
	}
	m, err := g.times(len(rows), machines, func(i, j int) (int, int) { return at(i, 2*j+1) })
	if err != nil {
		return Entry{}, err
	}
	var names []string
	if !slices.IsSorted(route) {
		lowest := slices.Min(route)
		for _, machine := range route {
			names = append(names, "M"+strconv.Itoa(machine-lowest+1))
		}
	}
	return m.entry(nil, names, "a row per job of (machine, time) pairs")
}

const jobShop = "that is a job shop routing, and in a flow shop every job passes the machines in the same order"

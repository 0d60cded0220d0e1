package formats

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// An arrangement is a way in which times stand under a size.
type arrangement int

const (
	plainRows    arrangement = iota // a row for each job, or for each machine
	pairRows                        // a row of (machine, time) pairs for each job
	numberedRows                    // a row for each job, which starts with its number
	widerRows                       // a row for each job, with its due date and perhaps more beside the times
	recordRows                      // a row for each job, with lines of one number between the rows
	flatList                        // one list, broken into lines anywhere
)

// A block is the times under a size.
type block struct {
	*grid
	size
	arrangement
	first, end      int        // its rows
	height, columns int        // how many rows of times it has, and how many cells each of them
	step            int        // from one row of times to the next
	skip            int        // cells before the first time in a row
	list            []position // of each time of a flatList
}

type position struct{ row, column int32 }

const (
	maxSections = 8 // of other numbers, between a size and its times
	maxBeside   = 4 // numbers that a job has beside its times: its number, release date, due date and weight
	// dueFactor is how many times the mean processing time the mean of some numbers must be, to pass for due dates.
	dueFactor = 3
)

// blockUnder finds the times that fit a size, past any due dates, seeds and the like that come first.
func (g *grid) blockUnder(s size) (block, bool) {
	first := g.nextNumbers(s.last + 1)
	if checkSize(s.jobs, s.machines) != nil || first == len(g.rows) {
		return block{}, false
	}
	if s.style == countOnly {
		return g.countedBlock(s, first)
	}
	for row, tries := first, 0; row < len(g.rows) && tries < maxSections; tries++ {
		b, fits := g.blockAt(s, row)
		switch {
		case !fits:
			row = g.nextNumbers(g.endOfRun(row))
		case b.startsWithExtra():
			row++
		default:
			return b, true
		}
	}
	return g.flatBlock(s, first)
}

// endOfRun returns the row after those that are as wide as the given one.
func (g *grid) endOfRun(row int) int {
	width, end := g.breadth(row), row+1
	for g.breadth(end) == width && g.isNumbers(end) {
		end++
	}
	return end
}

// blockAt returns the first arrangement that the rows from first on fill completely.
func (g *grid) blockAt(s size, first int) (block, bool) {
	for _, b := range g.candidates(s, first) {
		if b.faultyRow() == none && b.confirm() {
			return b, true
		}
	}
	return block{}, false
}

// candidates lists the arrangements that a first row's width allows, the most telling first.
func (g *grid) candidates(s size, first int) []block {
	cells := g.cells(first, g.filled(first))
	width := len(cells)
	var list []block
	add := func(allowed bool, s size, a arrangement, height, step int) {
		if allowed {
			list = append(list, block{grid: g, size: s, arrangement: a, first: first, end: first + (height-1)*step + 1,
				height: height, columns: width, step: step})
		}
	}
	swapped := s
	swapped.jobs, swapped.machines = s.machines, s.jobs
	routed := isRouting(cells)
	// A row of pairs may be as wide as a row for a machine. Then it must name the machines, and "0 7" alone is too little.
	surelyPairs := width != s.jobs || routed && (s.machines > 1 || g.isNumbers(first+1))
	if width == 2*s.machines && surelyPairs {
		add(true, s, pairRows, s.jobs, 1)
		return list
	}
	add(width == 2*s.jobs && routed && s.jobs > 1 && g.areRoutings(first, s.machines), swapped, pairRows, s.machines, 1)
	add(width == s.machines+1, s, numberedRows, s.jobs, 1)
	add(width > s.machines && width <= s.machines+maxBeside, s, widerRows, s.jobs, 1)
	add(width == s.machines, s, plainRows, s.jobs, 1)
	add(width == s.jobs && width != s.machines, s, plainRows, s.machines, 1)
	between := g.loneNumbers(first+1, maxBeside)
	add(width == s.machines && width > 1 && between > 0, s, recordRows, s.jobs, between+1)
	return list
}

func (g *grid) areRoutings(first, count int) bool {
	return first+count <= len(g.rows) &&
		!slices.ContainsFunc(span(first, first+count), func(row int) bool { return !isRouting(g.cells(row, g.filled(row))) })
}

// loneNumbers counts the rows of one number from row on, up to a limit.
func (g *grid) loneNumbers(row, limit int) int {
	count := 0
	for count < limit && g.breadth(row+count) == 1 {
		count++
	}
	return count
}

// faultyRow returns the first row that is missing or of the wrong width, or none.
func (b block) faultyRow() int {
	for row := b.first; row < b.end; row++ {
		want := b.columns
		if (row-b.first)%b.step != 0 {
			want = 1
		}
		if b.breadth(row) != want {
			return row
		}
	}
	return none
}

// confirm looks for what an arrangement needs beyond rows of the right width, and finds where its times start.
func (b *block) confirm() bool {
	switch b.arrangement {
	case numberedRows:
		b.skip = 1
		return countsUp(b.column(0))
	case widerRows:
		return b.findDueColumn()
	default:
		return true
	}
}

// findDueColumn takes the numbers beside the times to come before them if a due date is there, and else after them.
func (b *block) findDueColumn() bool {
	start := 0
	if countsUp(b.column(0)) {
		start = 1
	}
	for _, b.skip = range []int{start, b.columns - b.machines} {
		if b.skip+b.machines <= b.columns && slices.ContainsFunc(b.besideTimes(), b.isDueColumn) {
			return true
		}
	}
	return false
}

// besideTimes lists the places in a row that hold no time.
func (b block) besideTimes() []int {
	return slices.Concat(span(0, b.skip), span(b.skip+b.machines, b.columns))
}

func (b block) isDueColumn(place int) bool {
	cells := b.column(place)
	return !countsUp(cells) && statsOf(cells).dwarf(b.timeStats())
}

// column returns the cell at one place in each row of times.
func (b block) column(place int) []string {
	cells, at := make([]string, b.height), b.cellsOfRows(0)
	for i := range cells {
		cells[i] = b.cell(at(i, place))
	}
	return cells
}

// cellsOfRows finds the filled cells of the rows of times, less the first skip of each.
func (b block) cellsOfRows(skip int) cellAt {
	current, columns := none, []int(nil)
	return func(i, j int) (int, int) {
		row := b.first + i*b.step
		if row != current {
			current, columns = row, b.filled(row)
		}
		return row, columns[skip+j]
	}
}

// timeStats describes the times, by those at the top of the block.
func (b block) timeStats() stats {
	const sample = 1000
	var cells []string
	for _, p := range b.list[:min(len(b.list), sample)] {
		cells = append(cells, b.cell(int(p.row), int(p.column)))
	}
	for row := b.first; b.list == nil && row < b.end && len(cells) < sample; row += b.step {
		inRow := b.cells(row, b.filled(row))
		switch b.arrangement {
		case pairRows:
			for i := 1; i < len(inRow); i += 2 {
				cells = append(cells, inRow[i])
			}
		case numberedRows, widerRows:
			cells = append(cells, inRow[b.skip:b.skip+b.machines]...)
		default:
			cells = append(cells, inRow...)
		}
	}
	return statsOf(cells)
}

// startsWithExtra holds where there is a row too many, and the first is on another scale than the rest:
// due dates, or the counts of machines at each stage.
func (b block) startsWithExtra() bool {
	if b.arrangement != plainRows || b.breadth(b.end) != b.columns || !b.isNumbers(b.end) {
		return false
	}
	if b.columns == 2 && b.nextNumbers(b.end+1) < len(b.rows) {
		return false // the next block's size
	}
	top, rest, last := b.statsOf(b.first, b.first+1), b.statsOf(b.first+1, b.end+1), b.statsOf(b.end, b.end+1)
	lastIsExtra := last.dwarf(b.timeStats()) || isOrder(b.numbersIn(b.end, b.end+1))
	return top.dwarf(rest) || top.areSmallCounts() && rest.dwarf(top) && !lastIsExtra
}

// countedBlock takes the rows under a number that counts them.
func (g *grid) countedBlock(s size, first int) (block, bool) {
	b := block{grid: g, size: s, first: first, end: first + s.jobs, height: s.jobs, columns: g.breadth(first), step: 1}
	if b.columns < 2 || g.endOfRun(first) != b.end {
		return block{}, false
	}
	b.machines = b.columns
	switch {
	case b.columns > 2 && g.areRoutings(first, s.jobs):
		b.arrangement, b.machines = pairRows, b.columns/2
	case s.jobs > 2 && countsUp(b.column(0)):
		b.arrangement, b.machines, b.skip = numberedRows, b.columns-1, 1
	}
	return b, true
}

// flatBlock takes as many numbers as the size asks for, whatever lines they stand on.
func (g *grid) flatBlock(s size, first int) (block, bool) {
	const maxHeader = 3 // a seed and two bounds
	want := s.jobs * s.machines
	header := g.loneNumbers(first, want+maxHeader+1)
	if header >= want {
		header -= want // the times, too, have a line each
	}
	b := block{grid: g, size: s, arrangement: flatList, first: first + header, end: first + header}
	if header > maxHeader || b.first == len(g.rows) {
		return block{}, false
	}
	for ; len(b.list) < want && g.isNumbers(b.end); b.end++ {
		b.columns = g.breadth(b.end)
		for _, column := range g.filled(b.end) {
			b.list = append(b.list, position{int32(b.end), int32(column)})
		}
	}
	// As many lines as jobs or machines are a ragged matrix, and lines of pairs are a block that was cut short.
	lines := b.end - b.first
	ragged := lines == s.jobs || lines == s.machines
	return b, len(b.list) == want && !ragged && (g.breadth(b.first) < 4 || !g.areRoutings(b.first, 1))
}

// stats describe some numbers well enough to tell their scale.
type stats struct {
	count                  int
	smallest, largest, sum float64
	fractional             bool
}

func (s *stats) add(cell string) {
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	if err != nil || !looksNumeric(cell) {
		return
	}
	if s.count == 0 {
		s.smallest, s.largest = value, value
	}
	s.count, s.sum, s.smallest, s.largest = s.count+1, s.sum+value, min(s.smallest, value), max(s.largest, value)
	s.fractional = s.fractional || value != math.Trunc(value)
}

func statsOf(cells []string) (s stats) {
	for _, cell := range cells {
		s.add(cell)
	}
	return s
}

func (g *grid) statsOf(first, end int) (s stats) {
	for row := first; row < end; row++ {
		for column := range g.width(row) {
			if cell := g.cell(row, column); cell != "" {
				s.add(cell)
			}
		}
	}
	return s
}

// dwarf reports whether the numbers are on a larger scale than some others, as due dates are beside times.
func (s stats) dwarf(others stats) bool {
	return s.sum*float64(others.count) > dueFactor*others.sum*float64(s.count)
}

// areSmallCounts holds for numbers that may count factories, or the machines at a stage.
func (s stats) areSmallCounts() bool {
	const most = 20 // the benchmarks of those problems stay below 10
	return s.count > 0 && !s.fractional && s.smallest >= 1 && s.largest <= most
}

// numbersIn returns the cells of some rows that look like numbers.
func (g *grid) numbersIn(first, end int) (cells []string) {
	for row := first; row < end; row++ {
		cells = append(cells, g.cells(row, g.filled(row))...)
	}
	return slices.DeleteFunc(cells, func(cell string) bool { return !looksNumeric(cell) })
}

// isOrder holds for the numbers from 0 or from 1 up, each once, in any order.
func isOrder(cells []string) bool {
	numbers := make([]int, len(cells))
	for i, cell := range cells {
		var err error
		if numbers[i], err = strconv.Atoi(cell); err != nil {
			return false
		}
	}
	slices.Sort(numbers)
	return slices.Equal(numbers, span(0, len(numbers))) || slices.Equal(numbers, span(1, len(numbers)+1))
}

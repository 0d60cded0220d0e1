package formats

import "slices"

// An arrangement is a way in which times stand under a size.
type arrangement int

const (
	plainRows    arrangement = iota // a row for each job, or for each machine
	pairRows                        // a row of (machine, time) pairs for each job
	numberedRows                    // a row for each job, which starts with its number
	namedRows                       // a row for each job or for each machine, which starts with its name
	titledRows                      // a row for each job, each under a line such as "Job 1"
	widerRows                       // a row for each job, with its due date and perhaps more beside the times
	recordRows                      // a row for each job, with lines of one number between the rows
	flatList                        // one list, broken into lines anywhere
	flatPairs                       // the same, of (machine, time) pairs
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
	list            []position // of each number of a flatList or of flatPairs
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
	b, fits := g.rowsUnder(s)
	if fits {
		return b, true
	}
	return g.flatBlock(s)
}

// rowsUnder is blockUnder for times that have a row for each job or each machine.
func (g *grid) rowsUnder(s size) (block, bool) {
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
	return block{}, false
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

// candidates lists the arrangements that a first row allows, the most telling first.
func (g *grid) candidates(s size, first int) []block {
	cells := g.cells(first, g.filled(first))
	width := len(cells)
	var list []block
	add := func(allowed bool, a arrangement, height, step int) {
		if allowed {
			list = append(list, block{grid: g, size: s, arrangement: a, first: first, end: first + (height-1)*step + 1,
				height: height, columns: width, step: step})
		}
	}
	if g.startsPairs(s, first, cells) {
		add(true, pairRows, s.jobs, 1)
		return list
	}
	if width == 2*s.jobs && s.jobs > 1 && g.areRoutings(first, s.machines) { // the size counts the machines first
		s.jobs, s.machines = s.machines, s.jobs
		add(true, pairRows, s.jobs, 1)
		return list
	}
	named, lone := !looksNumeric(cells[0]), g.loneNumbers(first+1, maxBeside)
	add(named && width == s.machines+1, namedRows, s.jobs, 1)
	add(named && width == s.jobs+1, namedRows, s.machines, 1)
	add(width == s.machines+1, numberedRows, s.jobs, 1)
	add(width > s.machines && width <= s.machines+maxBeside && s.jobs > 2, widerRows, s.jobs, 1)
	add(width == s.machines, plainRows, s.jobs, 1)
	add(width == s.jobs && width != s.machines, plainRows, s.machines, 1)
	add(width == s.machines && width > 1 && lone > 0, recordRows, s.jobs, lone+1)
	add(width == s.machines && first > s.last+1, titledRows, s.jobs, 2)
	return list
}

// startsPairs holds for a job's (machine, time) pairs, which a few more numbers such as its due date may follow.
func (g *grid) startsPairs(s size, first int, cells []string) bool {
	pairs := 2 * s.machines
	switch {
	case len(cells) < pairs || len(cells) > pairs+maxBeside || startsWithLetter([]byte(cells[0])):
		return false
	case len(cells) > pairs:
		return s.machines > 1 && s.jobs > 2 && len(cells) != s.jobs && len(cells) != 2*s.jobs &&
			isRouting(cells[:pairs])
	}
	// As wide as a row for a machine, it must name the machines. A lone "0 7" could do so by chance.
	return pairs != s.jobs || isRouting(cells) && (s.machines > 1 || g.isNumbers(first+1))
}

func (g *grid) areRoutings(first, count int) bool {
	for row := first; row < first+count; row++ {
		if row >= len(g.rows) || !isRouting(g.cells(row, g.filled(row))) {
			return false
		}
	}
	return true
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
		var sound bool
		switch {
		case (row-b.first)%b.step == 0:
			sound = b.breadth(row) == b.columns
		case b.arrangement == titledRows:
			sound = row < len(b.rows) && !b.isNumbers(row) && memberOf(b.sentence(row)) == jobRole
		default:
			sound = b.breadth(row) == 1
		}
		if !sound {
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
	case namedRows:
		b.skip = 1
		return !slices.ContainsFunc(b.column(0), looksNumeric)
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
	if b.arrangement == pairRows {
		return span(2*b.machines, b.columns)
	}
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
	cells := b.listed(sample)
	for row := b.first; b.list == nil && row < b.end && len(cells) < sample; row += b.step {
		inRow := b.cells(row, b.filled(row))
		switch b.arrangement {
		case pairRows:
			for i := 1; i < 2*b.machines; i += 2 {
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
func (g *grid) flatBlock(s size) (block, bool) {
	const maxHeader = 3 // a seed and two bounds
	first, want := g.nextNumbers(s.last+1), s.jobs*s.machines
	if want == 0 || checkSize(s.jobs, s.machines) != nil {
		return block{}, false
	}
	header := g.loneNumbers(first, want+maxHeader+1)
	if header >= want && header <= want+maxHeader {
		header -= want // the times, too, have a line each
	}
	b := block{grid: g, size: s, arrangement: flatList, first: first + header, end: first + header}
	if header > maxHeader || b.first == len(g.rows) {
		return block{}, false
	}
	b.extendList(2 * want)
	if len(b.list) == 2*want && s.machines > 1 && isRouting(b.listed(2*s.machines)) {
		b.arrangement = flatPairs
		return b, b.end-b.first != s.jobs
	}
	b.list, b.end = b.list[:0], b.first
	b.extendList(want)
	// As many lines as jobs or machines are a ragged matrix, and a start in pairs is a block that was cut short.
	lines := b.end - b.first
	ragged := lines == s.jobs || lines == s.machines
	return b, len(b.list) == want && !ragged && (s.machines < 2 || s.jobs < 2 || !isRouting(b.listed(2*s.machines)))
}

// extendList adds whole rows of numbers to the list until it is long enough.
func (b *block) extendList(length int) {
	for ; len(b.list) < length && b.isNumbers(b.end); b.end++ {
		b.columns = b.breadth(b.end)
		for _, column := range b.filled(b.end) {
			b.list = append(b.list, position{int32(b.end), int32(column)})
		}
	}
}

// listed returns up to count cells from the start of the list.
func (b block) listed(count int) (cells []string) {
	for _, p := range b.list[:min(len(b.list), count)] {
		cells = append(cells, b.cell(int(p.row), int(p.column)))
	}
	return cells
}

// cellsOfList finds the cells of the list, cut into rows of a given width.
func (b block) cellsOfList(width int) cellAt {
	return func(i, j int) (int, int) {
		p := b.list[i*width+j]
		return int(p.row), int(p.column)
	}
}

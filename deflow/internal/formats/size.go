package formats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The benchmark formats are all blocks of numbers, each under a size that gives its jobs and machines,
// with prose between them. This file finds the sizes.

// A sizeStyle is a way to write a size. A file keeps to one.
type sizeStyle int

const (
	oneLine   sizeStyle = iota // "20 5"
	longLine                   // "20 5 873654221 1278 1232", with a seed and bounds or a name
	twoLines                   // "20" and "5"
	countOnly                  // "20"
)

// A size is what a file announces above a block of times.
type size struct {
	style          sizeStyle
	row, last      int  // its first and last row
	jobs, machines int  // machines is 0 if only the jobs are counted
	captioned      bool // words say which number is which
	taillard       bool // it has Taillard's caption and seed, so a row is a machine
}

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
	return min(row, len(g.rows))
}

// breadth counts the cells of a row that has a number in it, and is 0 for prose and past the last row.
func (g *grid) breadth(row int) int {
	if row >= len(g.rows) {
		return 0
	}
	s := g.shape(row)
	if s.numeric == 0 {
		return 0
	}
	return s.filled
}

// announcesSize holds for the line that Taillard puts above his size, seed and bounds.
func (g *grid) announcesSize(row int) bool {
	return row >= 0 && strings.Contains(Fold(g.sentence(row)), "number of jobs")
}

// countIn reads a cell as a number of jobs or machines, or returns 0.
func countIn(cell string) int {
	if !allDigits(cell) {
		return 0
	}
	// A number too long to read comes back as the largest, which the limits refuse.
	count, _ := strconv.ParseInt(cell, 10, 32)
	return int(count)
}

// size reads a row as "n m".
func (g *grid) size(row int) (jobs, machines int, ok bool) {
	s, ok := g.sizeAt(row, oneLine)
	return s.jobs, s.machines, ok
}

// sizeAt reads a size in the given style.
func (g *grid) sizeAt(row int, style sizeStyle) (size, bool) {
	const longest = 8 // cells on a size line
	if row >= len(g.rows) || g.breadth(row) > longest {
		return size{}, false
	}
	cells := g.cells(row, g.filled(row))
	s := size{style: style, row: row, last: row, jobs: countIn(cells[0])}
	switch {
	case style == countOnly:
		return s, len(cells) == 1 && s.jobs > 1
	case style == twoLines:
		s.last = g.nextNumbers(row + 1)
		if len(cells) == 1 && g.breadth(s.last) == 1 {
			s.machines = countIn(g.sentence(s.last))
		}
	case len(cells) == 2 || len(cells) > 2 && (style == longLine || g.announcesSize(row-1)):
		s.machines, s.taillard = countIn(cells[1]), len(cells) > 2 && g.announcesSize(row-1)
	}
	first := g.firstNamed(row - 1)
	if first == machineRole {
		s.jobs, s.machines = s.machines, s.jobs
	}
	s.captioned = first != noRole
	return s, s.jobs > 0 && s.machines > 0
}

// firstNamed tells whether a caption such as "number of machines, number of jobs" or "n m" starts with the jobs
// or with the machines. A title such as "5 machines, 20 jobs" is no caption, and gives noRole.
func (g *grid) firstNamed(row int) role {
	if row < 0 || strings.ContainsAny(g.sentence(row), digits) {
		return noRole
	}
	words := wordsOf(g.sentence(row))
	words = slices.DeleteFunc(words, func(word string) bool { return countFillers.has(word) && len(word) > 1 })
	if len(words) == 0 {
		return noRole
	}
	return countedBy(words[0])
}

// firstSizeLine reports whether the first row of numbers is "n m", rather than a job's times on two machines.
// It does not need the whole file, and lets a faulty block pass, so that the fault is reported against its size.
func (g *grid) firstSizeLine() (int, bool) {
	row := g.nextNumbers(0)
	first := g.nextNumbers(row + 1)
	s, ok := g.sizeAt(row, oneLine)
	switch {
	case !ok || first == len(g.rows):
		return 0, false
	case g.announcesSize(row - 1):
		return row, true
	case g.lacksTimes(row, first) || g.inTable(row, first):
		return 0, false
	}
	return row, g.breadth(first) != 2 || g.countsPairsOfTimes(s, first)
}

// lacksTimes holds for two numbers with a gap before or between them, which are a job that lacks some times.
func (g *grid) lacksTimes(row, below int) bool {
	columns := g.filled(row)
	gapBetween := columns[1] > columns[0]+1 && g.breadth(below) == g.width(below) && g.separator != '\t'
	return columns[0] > g.filled(below)[0] || gapBetween
}

// inTable holds where a header stands above a supposed size or its first row of times, or that row has a name.
func (g *grid) inTable(sizeRow, first int) bool {
	return g.headsTable(sizeRow-1) || g.headsTable(first-1) || !looksNumeric(g.cell(first, g.filled(first)[0]))
}

// countsPairsOfTimes reports whether a size fits the rows of two numbers under it, which it otherwise looks like.
func (g *grid) countsPairsOfTimes(s size, first int) bool {
	end := first
	for g.isNumbers(end) && g.breadth(end) == 2 {
		end++
	}
	height := end - first
	if s.machines > 2 {
		return s.jobs == 2 && height == s.machines
	}
	// The next block's size is as wide as these rows, and may follow them at once.
	return height == s.jobs || height == s.jobs+1 && g.isNumbers(end) || s.machines == 2 && g.chainsUpTo(s.row, end)
}

// chainsUpTo holds for several blocks of two machines, one straight after the other, from a size up to end.
func (g *grid) chainsUpTo(row, end int) bool {
	const fewestJobs = 3 // with fewer, the small times of a plain table form such a chain by chance
	for row < end {
		jobs, machines, _ := g.size(row)
		if machines != 2 || jobs < fewestJobs {
			return row == end-1 && g.breadth(end) == machines && machines > 2
		}
		row += 1 + jobs
	}
	return row == end
}

// headsTable holds for a row that names jobs or machines, and not for a caption such as "jobs machines" above a size.
func (g *grid) headsTable(row int) bool {
	if row < 0 || g.isNumbers(row) {
		return false
	}
	cells := g.cells(row, g.filled(row))
	if len(cells) < 2 || g.separator == spaces && isSentence(g.sentence(row)) {
		return false
	}
	if len(cells) == 2 && (areJobsAndMachines(roleOf(cells[0]), roleOf(cells[1])) ||
		areJobsAndMachines(countedBy(cells[0]), countedBy(cells[1]))) {
		return false
	}
	return g.separator != spaces || roleOf(cells[0]) != noRole || membersOf(cells) != noRole
}

func areJobsAndMachines(a, b role) bool { return min(a, b) == jobRole && max(a, b) == machineRole }

// firstSize returns the size above a file's first block, if it is a file of blocks.
func (g *grid) firstSize() (size, bool) {
	row := g.nextNumbers(0)
	if _, ok := g.firstSizeLine(); ok {
		return g.sizeAt(row, oneLine)
	}
	for _, style := range []sizeStyle{twoLines, countOnly, longLine} {
		s, ok := g.sizeAt(row, style)
		if ok && g.confirms(s) {
			return s, true
		}
	}
	// A lone number may also count the instances.
	s, ok := g.sizeAt(g.nextNumbers(row+1), oneLine)
	return s, ok && g.breadth(row) == 1 && g.confirms(s)
}

// confirms reports whether the rows under some numbers bear them out as a size.
func (g *grid) confirms(s size) bool {
	first := g.nextNumbers(s.last + 1)
	if first == len(g.rows) {
		return false
	}
	if g.inTable(s.row, first) {
		return g.confirmsLabelled(s, first)
	}
	switch s.style {
	case twoLines:
		return g.confirmsTwoLines(s, first)
	case longLine:
		// A size that is as wide as the rows under it may as well be a job.
		cells := g.cells(s.row, g.filled(s.row))
		if countsUp(cells) || g.breadth(first) == len(cells) && !slices.ContainsFunc(cells, isSeed) {
			return false
		}
	default:
	}
	_, fits := g.blockUnder(s)
	return fits
}

// confirmsLabelled holds for a size above rows that each have a name or a title, but no header as a table has.
func (g *grid) confirmsLabelled(s size, first int) bool {
	if g.headsTable(s.row-1) || countsUp(g.numbersIn(s.row, s.row+1)) || g.breadth(s.row) > 2 {
		return false
	}
	b, fits := g.blockUnder(s)
	return fits && (b.arrangement == titledRows ||
		b.arrangement == namedRows && b.first == s.last+1 && first == b.first)
}

// confirmsTwoLines tells "n" and "m" from the first two jobs of a shop with one machine.
func (g *grid) confirmsTwoLines(s size, first int) bool {
	for row := first; row < len(g.rows); row++ {
		if g.isNumbers(row) && g.breadth(row) > 1 {
			return true
		}
	}
	const fewestTimes = 6 // fewer match a size too often by chance
	heading := g.cell(s.row-1, 0)
	if memberOf(heading) == machineRole || says(heading, timeWords) ||
		s.machines < 2 || s.jobs*s.machines < fewestTimes {
		return false
	}
	b, fits := g.blockUnder(s)
	return fits && (b.first == first || g.statsOf(first, b.first).smallest > b.timeStats().largest)
}

// isSeed holds for a whole number that is too long to be a likely time.
func isSeed(cell string) bool { return len(cell) > 5 && allDigits(cell) }

// sizeDoubts warns of a table whose first row also fits as a size with further numbers, as in "6 3 0".
func (g *grid) sizeDoubts(options Options) []string {
	s, ok := g.sizeAt(g.nextNumbers(0), longLine)
	fits := ok && len(g.rows)-s.row-1 == s.jobs && g.breadth(s.row) == s.machines && s.machines > 2
	if !fits || options.Layout != Detect || options.needTable() || g.headsTable(s.row-1) {
		return nil
	}
	return []string{fmt.Sprintf("%s was read as a job, but may announce %d jobs × %d machines: "+
		"give --ignore %[1]q if it does, or --layout jobs if not", g.line(s.row), s.jobs, s.machines)}
}

// countFillers are the words that go with "jobs" or "machines" in the name of their number.
const countFillers vocabulary = " n nb nr no num number numero nombre anzahl count total of de int param "

// countedBy tells what a key such as "nbJobs", "machine_count" or "m" counts or lists.
func countedBy(key string) role {
	const (
		jobs     vocabulary = " jobs njobs numjobs nbjobs tarefas trabajos auftrage taches lavori "
		machines vocabulary = " machines nmachines nummachines nbmachines mchs machs maquinas maschinen macchine "
		names    vocabulary = " names ids labels "
	)
	words := wordsOf(key)
	named := slices.DeleteFunc(slices.Clone(words), (countFillers + names).has)
	qualified := len(named) < len(words) // "job" alone is a heading, but "jobCount" a count
	switch name := strings.Join(named, ""); {
	case jobs.has(name), name == "jobnames", name == "j", qualified && (name == "job" || name == "tasks"):
		return jobRole
	case machines.has(name), name == "machinenames", name == "m",
		qualified && vocabulary(" machine mach mac stages ").has(name):
		return machineRole
	case name == "" && slices.Contains(words, "n"):
		return jobRole
	}
	return noRole
}

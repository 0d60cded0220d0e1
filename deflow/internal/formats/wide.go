package formats

import (
	"fmt"
	"slices"
	"strings"
)

// A wideTable has a cell for each job and machine. Reading it narrows its rows and columns down to the times.
type wideTable struct {
	*table
	columns []int
	names   int // the column that names the rows, or none
	// The totals that were left out for their label.
	totalRows, totalColumns []int
}

func (t *table) wide(layout Layout) (Entry, error) {
	w := &wideTable{table: t, names: none}
	w.dropSummaryRows()
	if err := w.findColumns(); err != nil {
		return Entry{}, err
	}
	if w.header == none && !w.keyed {
		if w.holdsPairs() {
			return w.pairs(w.body, len(w.columns)/2, w.at, layout)
		}
		if err := w.doubtFirstRow(layout); err != nil {
			return Entry{}, err
		}
	}
	if columns, ok := w.unheadedLong(); ok {
		return w.longByPosition(columns, layout)
	}
	if err := w.findNames(); err != nil {
		return Entry{}, err
	}
	if w.holdsPairs() {
		return Entry{}, w.errorAt(w.body[0], w.columns[0], "the rows look like (machine, time) pairs: keep only the times, or remove the header and the names")
	}
	found, doubt := w.signs()
	if layout != Detect {
		found, doubt = layout, nil
	}
	if err := w.keepMachines(found); err != nil {
		return Entry{}, err
	}
	if err := w.doubtPastTotals(); err != nil {
		return Entry{}, err
	}
	// One more of each may yet prove to be a total.
	jobs, machines := len(w.body), len(w.columns)
	if found == RowPerMachine {
		jobs, machines = machines, jobs
	}
	if found != Detect && checkSize(jobs-1, machines-1) != nil {
		return Entry{}, checkSize(jobs, machines)
	}
	m, err := w.times(len(w.body), len(w.columns), w.at)
	if err == nil {
		err = w.dropSums(m)
	}
	if err != nil {
		return Entry{}, err
	}
	if doubt != nil {
		return Entry{}, doubt
	}
	return w.orient(m, found)
}

func (w *wideTable) at(i, j int) (row, column int) { return w.body[i], w.columns[j] }

// findColumns takes the columns that have a heading or that most rows fill. A cell in any other makes its row ragged.
func (w *wideTable) findColumns() error {
	width := 0
	if w.header != none {
		width = w.width(w.header) + w.shift
	}
	for _, row := range w.body {
		width = max(width, w.width(row))
	}
	fill := make([]int, width)
	for _, row := range w.body {
		for column := range w.width(row) {
			if w.cell(row, column) != "" {
				fill[column]++
			}
		}
	}
	for column, count := range fill {
		switch heading := w.heading(column); {
		case isSummary(heading):
			w.leaveOutColumn(column)
			w.totalColumns = append(w.totalColumns, column)
		case heading != "" || count > 0 && 2*count >= len(w.body):
			w.columns = append(w.columns, column)
		case count > 0:
			row := w.body[slices.IndexFunc(w.body, func(row int) bool { return w.cell(row, column) != "" })]
			return w.errorAt(row, column, "%q lies outside the table, whose other rows have nothing there: give every job one time per machine", shorten(w.cell(row, column)))
		}
	}
	if len(w.body) == 0 || len(w.columns) == 0 {
		return errNoTimes
	}
	if len(w.body)*len(w.columns) > maxCells {
		return tooLarge(fmt.Sprintf("it has %d rows × %d columns", len(w.body), len(w.columns)))
	}
	return nil
}

// holdsPairs knows OR-Library's rows without their size line, where there are too many to be chance.
func (w *wideTable) holdsPairs() bool {
	machines := len(w.columns) / 2
	return machines > 1 && len(w.body) > 1 && machines*len(w.body) > 4 &&
		!slices.ContainsFunc(w.body, func(row int) bool { return !isRouting(w.cells(row, w.columns)) })
}

// doubtFirstRow refuses a first row that may be a header of numbers, or the size of a matrix that has lost some rows.
func (w *wideTable) doubtFirstRow(layout Layout) error {
	row := w.body[0]
	cells := w.cells(row, w.columns)
	if jobs, machines, ok := w.size(row); ok && machines == 2 && layout == Detect && 2*jobs >= len(w.body) && len(w.body) > 2 && w.separator == spaces {
		return errLayout(fmt.Sprintf("%s may be a job, or announce %d jobs where %d follow; correct it if it is a size", w.line(row), jobs, len(w.body)-1))
	}
	numbered := countsUp(cells) && (len(cells) > 4 || len(cells) > 2 && cells[0] == "0")
	if !looksNumeric(cells[0]) && len(w.body) > 1 {
		numbered = len(cells) > 3 && countsUp(cells[1:]) && !areSiblings(cells[0], w.cell(w.body[1], w.columns[0]))
	}
	if numbered && len(w.body) > 1 {
		return fmt.Errorf("%s counts up, so it may be a header or hold times: put a header such as \"job, M1, M2\" in its place or above it", w.line(row))
	}
	if w.judgeTopRow(row) != areTimes {
		return fmt.Errorf("%s may hold job numbers or times: start it with \"machine\" if it holds job numbers, or put a header such as \"machine, J1, J2\" above it", w.line(row))
	}
	return w.doubtCommas()
}

// doubtCommas refuses two columns that show a sign of being one, of decimal commas: a heading for one, or a 2,05.
func (w *wideTable) doubtCommas() error {
	if w.separator != ',' || len(w.columns) != 2 || slices.ContainsFunc(slices.Collect(w.cellsAt(w.body, w.columns)), func(cell string) bool { return !allDigits(cell) }) {
		return nil
	}
	above := w.body[0] - 1
	words := wordsOf(w.cell(above, 0))
	headed := len(words) > 0 && len(words) < 3 && w.rows[above].line+1 == w.rows[above+1].line &&
		(memberOf(w.cell(above, 0)) == machineRole || timeWords.has(words[0]) && (len(words) == 1 || unitOf(words[1]) != ""))
	if headed || countDigits(w.cellsAt(w.body, w.columns[1:])).padded && !countDigits(w.cellsAt(w.body, w.columns[:1])).padded {
		return fmt.Errorf("%s: the comma may part two machines or be a decimal mark: add the header \"M1,M2\", or write decimal points", w.line(w.body[0]))
	}
	return nil
}

func (w *wideTable) headings() []string {
	if w.header == none {
		return nil
	}
	headings := make([]string, len(w.columns))
	for i, column := range w.columns {
		headings[i] = w.heading(column)
	}
	return headings
}

func (w *wideTable) rowNames() []string {
	if w.names == none {
		return nil
	}
	return w.columnCells(w.body, w.names)
}

const quantityFault = "%q is a count and no time: multiply the times by it if they are per piece, and then remove it"

// keepMachines drops due dates and the like from the side of the table that lists the machines.
func (w *wideTable) keepMachines(layout Layout) error {
	machines, leaveOut := &w.columns, w.leaveOutColumn
	labelAt := func(column int) (int, int) { return w.header, column - w.shift }
	if layout == RowPerMachine {
		machines, leaveOut = &w.body, w.leaveOutRow
		labelAt = func(row int) (int, int) { return row, w.names }
	}
	var kept []int
	var unit string
	var unitless []int // of the machines with a name that tells nothing
	withUnit := 0
	for _, machine := range *machines {
		row, column := labelAt(machine)
		label := w.cell(row, column)
		own := unitIn(label)
		if layout != RowPerMachine && w.units != none {
			own = unitOf(strings.Join(wordsOf(w.cell(w.units, column)), ""))
		}
		switch words := wordsOf(label); {
		case isQuantity(label):
			return w.errorAt(row, column, quantityFault, shorten(label))
		case isAside(label):
			leaveOut(machine)
			continue
		case planningWords.hasAny(words):
			return w.errorAt(row, column, "%q does not sound like a machine: remove it, or rename it if it is one", shorten(label))
		case own != "" && unit != "" && own != unit:
			return w.errorAt(row, column, "%q is in %s, but a machine before it is in %s: give all times in one unit", shorten(label), own, unit)
		case own != "":
			unit, withUnit = own, withUnit+1
		case label != "" && memberOf(label) == noRole:
			unitless = append(unitless, machine)
		}
		kept = append(kept, machine)
	}
	if len(unitless) == 1 && withUnit > 2 && withUnit == len(kept)-1 {
		row, column := labelAt(unitless[0])
		return w.errorAt(row, column, "%q alone has no unit of time: remove it, or add its unit if it is a machine", shorten(w.cell(row, column)))
	}
	if *machines = kept; len(w.body) == 0 || len(w.columns) == 0 {
		return errNoTimes
	}
	return nil
}

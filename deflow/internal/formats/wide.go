package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A wideTable has a cell for each job and machine.
type wideTable struct {
	*tableReader
	layout    Layout // Detect until something shows it
	layoutWhy string
	layoutErr error // held back, since a faulty cell is the more useful thing to hear of

	unitColumns             []int    // whose cells give the units of the times
	totalRows, totalColumns []int    // those that were left out for their label
	leftByLabel             []strip  // those that are no machines for their label alone
	paired                  *pairing // where each machine is the sum of two columns
}

func (w *wideTable) machines() axis { return axis{w.tableReader, w.layout == RowPerMachine} }
func (w *wideTable) jobs() axis     { return w.machines().other() }

func (w *wideTable) at(i, j int) (row, column int) { return w.body[i], w.columns[j] }

func (w *wideTable) entry() (Entry, error) {
	w.dropSummaryRows()
	if err := w.findColumns(); err != nil {
		return Entry{}, err
	}
	if w.header == none && !w.keyed && w.holdsPairs() {
		return w.pairsEntry()
	}
	err := inTurn(w.checkFirstRow, w.findNames, w.obeyIgnore, w.checkPairs, w.findLayout, w.chooseMachines,
		w.takeMachineCounts, w.dropRowsApart, w.checkPastTotals, w.checkSize, w.parse, w.dropSums, w.settleLayout)
	if err != nil {
		return Entry{}, err
	}
	w.doubtMachines()
	w.doubtStageNames()
	w.doubtJobs()
	w.doubtSparseJob()
	w.doubtLayout()
	w.keepExtras()
	reading, err := w.describe()
	if err != nil {
		return Entry{}, err
	}
	return w.finish(reading)
}

// findColumns keeps the columns that have a heading or that most rows fill. A cell in any other makes its row ragged.
func (w *wideTable) findColumns() error {
	if len(w.body) == 0 {
		return errNoTimes
	}
	fill := w.countFilled()
	w.columns = slices.DeleteFunc(w.columns, func(column int) bool {
		return fill[column] == 0 && w.heading(column) == ""
	})
	w.dropSummaryColumns()
	for _, column := range w.columns {
		if w.heading(column) != "" || 2*fill[column] >= len(w.body) {
			continue
		}
		row := w.body[slices.IndexFunc(w.body, func(row int) bool { return w.cell(row, column) != "" })]
		return w.withAdvice(w.errorAt(row, column, "%s lies outside the table, whose other rows have nothing there: "+
			"give every job one time per machine", quote(w.cell(row, column))))
	}
	if len(w.body)*len(w.columns) > maxCells {
		return tooLarge(fmt.Sprintf("it has %d rows × %d columns", len(w.body), len(w.columns)))
	}
	return w.checkTimesRemain()
}

// countFilled returns how many rows fill each column.
func (w *wideTable) countFilled() []int {
	fill := make([]int, slices.Max(w.columns)+1)
	for _, row := range w.body {
		for column := range min(w.width(row), len(fill)) {
			if w.cell(row, column) != "" {
				fill[column]++
			}
		}
	}
	return fill
}

// holdsPairs knows OR-Library's rows without their size line, where there are too many to be chance.
func (w *wideTable) holdsPairs() bool {
	machines := len(w.columns) / 2
	return machines > 1 && len(w.body) > 1 && machines*len(w.body) > 4 && len(w.Machines) == 0 &&
		!slices.ContainsFunc(w.body, func(row int) bool { return !isRouting(w.cells(row, w.columns)) })
}

func (w *wideTable) pairsEntry() (Entry, error) {
	if w.Job != "" || w.quantity != nil {
		return Entry{}, errors.New("its rows hold (machine, time) pairs, so --job and --quantity do not apply")
	}
	entry, err := w.pairs(w.body, len(w.columns)/2, w.at, w.Layout)
	entry.Parts, entry.Doubts = append(entry.Parts, w.parts...), append(entry.Doubts, w.doubts...)
	return entry, err
}

func (w *wideTable) checkPairs() error {
	if !w.holdsPairs() {
		return nil
	}
	return w.errorAt(w.body[0], w.columns[0], "the rows look like (machine, time) pairs: "+
		"name the columns of times with --machines, or remove the header and the names")
}

// checkFirstRow refuses a first row that may be a header of numbers, or the size of a matrix that has lost some rows.
func (w *wideTable) checkFirstRow() error {
	first := w.row(w.body[0])
	if w.header != none || w.keyed || first.isKept() {
		return nil
	}
	advice := fmt.Sprintf("; or give --ignore %q or --keep %[1]q", first.position())
	if jobs, ok := w.mayAnnounceJobs(); ok {
		return errLayout(fmt.Sprintf("%s may be a job, or announce %d jobs where %d follow; correct it if it is a size",
			first.position(), jobs, len(w.body)-1))
	}
	if w.firstRowCountsUp() {
		return fmt.Errorf("%s counts up, so it may be a header or hold times: "+
			"put a header such as \"job, M1, M2\" in its place or above it%s", first.position(), advice)
	}
	if w.judgeTopRow(first.at) != areTimes {
		return fmt.Errorf("%s may hold job numbers or times: start it with \"machine\" if it holds job numbers, "+
			"or put a header such as \"machine, J1, J2\" above it%s", first.position(), advice)
	}
	return w.checkCommas()
}

// mayAnnounceJobs holds where the first row reads as "n 2", and n is near the number of rows.
func (w *wideTable) mayAnnounceJobs() (jobs int, ok bool) {
	jobs, machines, ok := w.size(w.body[0])
	ok = ok && machines == 2 && w.Layout == Detect && w.separator == spaces
	return jobs, ok && 2*jobs >= len(w.body) && len(w.body) > 2
}

func (w *wideTable) firstRowCountsUp() bool {
	cells := w.cells(w.body[0], w.columns)
	switch {
	case len(w.body) < 2:
		return false
	case looksNumeric(cells[0]):
		return countsUp(cells) && (len(cells) >= enoughCodes || len(cells) > 2 && cells[0] == "0")
	}
	return len(cells) > 3 && countsUp(cells[1:]) && !areSiblings(cells[0], w.cell(w.body[1], w.columns[0]))
}

// checkCommas refuses two columns that may be one column of decimal commas. The signs are one heading above both,
// or a zero in front in the second only, as in 2,05.
func (w *wideTable) checkCommas() error {
	if w.separator != ',' || len(w.columns) != 2 {
		return nil
	}
	for cell := range w.cellsAt(w.body, w.columns) {
		if !allDigits(cell) {
			return nil
		}
	}
	padded := func(i int) bool { return countDigits(w.cellsAt(w.body, w.columns[i:i+1])).padded }
	headed := !w.followsGap(w.body[0]) && headsOneColumn(w.cell(w.body[0]-1, 0))
	if headed || padded(1) && !padded(0) {
		return fmt.Errorf("%s: the comma may part two machines or be a decimal mark: "+
			"add the header \"M1,M2\", or write decimal points", w.line(w.body[0]))
	}
	return nil
}

// headsOneColumn holds for "Cut", "Time" and "Time (min)".
func headsOneColumn(title string) bool {
	words := wordsOf(title)
	if len(words) == 0 || len(words) > 2 {
		return false
	}
	return memberOf(title) == machineRole || timeWords.has(words[0]) && (len(words) == 1 || unitOf(words[1]) != noUnit)
}

// checkSize refuses a table that is too large before its times are read. One more of each may yet prove a total.
func (w *wideTable) checkSize() error {
	jobs, machines := w.jobs().len(), w.machines().len()
	if w.layout != Detect && checkSize(jobs-1, machines-1) != nil {
		return checkSize(jobs, machines)
	}
	return nil
}

func (w *wideTable) parse() (err error) {
	reading := w.reading(len(w.body), len(w.columns), w.at, w.layout)
	reading.unitAt = w.statedUnits()
	w.parsed, err = reading.parse(w.unit())
	return w.withAdvice(err)
}

// statedUnits returns where the unit of each time comes from: its machine's label, a column of units, or a title.
// One column of units serves the whole row, and each of several serves the columns on its left.
func (w *wideTable) statedUnits() func(i, j int) statedUnit {
	machines := w.machines()
	byLabel := make([]statedUnit, machines.len())
	for k := range byLabel {
		byLabel[k] = machines.strip(k).unit()
	}
	title := w.titleUnit()
	if w.unitColumns == nil && !title.isStated() && !slices.ContainsFunc(byLabel, statedUnit.isStated) {
		return nil
	}
	var byColumn []func(row int) statedUnit
	for _, column := range w.unitColumns {
		byColumn = append(byColumn, w.unitsIn(column))
	}
	return func(i, j int) statedUnit {
		own := byLabel[min(j, len(byLabel)-1)]
		if machines.rows {
			own = byLabel[i]
		}
		if own.isStated() || w.unitColumns == nil {
			return own.or(title)
		}
		next, _ := slices.BinarySearch(w.unitColumns, w.columns[j])
		return byColumn[min(next, len(byColumn)-1)](w.body[i])
	}
}

// unitsIn returns the unit that a column of units gives each row.
func (r *tableReader) unitsIn(column int) func(row int) statedUnit {
	quoted := "the time that " + r.column(column).String() + " goes with"
	return func(row int) statedUnit { return statedUnit{unitLabelSpelt(r.cell(row, column)), row, column, quoted} }
}

// describe turns what is left of the table into a Reading.
func (w *wideTable) describe() (*Reading, error) {
	r := w.reading(len(w.body), len(w.columns), w.at, w.layout)
	var jobErr, machineErr error
	r.jobs, jobErr = w.jobNames()
	r.machines, machineErr = w.machines().names("machine")
	if err := cmp.Or(jobErr, machineErr, w.checkRoute(r.machines)); err != nil {
		return nil, err
	}
	w.takeParts()
	if w.paired != nil {
		r.machines, r.sums = w.paired.names, w.paired.groups
	}
	if err := w.describeQuantity(r); err != nil {
		return nil, err
	}
	if w.layoutWhy == byShape {
		r.how += " (assumed, as there are more rows than columns)"
	}
	if w.names != none && roleOf(w.heading(w.names)) == noRole && allDigits(w.cell(w.body[0], w.names)) {
		r.how += fmt.Sprintf(", numbered in column %d", w.names+1)
	}
	r.how += through(r.machines)
	if w.paired != nil {
		r.how += ", each the sum of two columns"
	}
	return r, nil
}

// describeQuantity says where the quantities are, and that a setup which is added to a run is not for each piece.
func (w *wideTable) describeQuantity(r *Reading) error {
	if w.quantity == nil {
		return nil
	}
	r.quantityAt = func(job int) (int, int) { return w.quantity.cellAt(w.jobs().strip(job).at) }
	if w.paired == nil {
		return nil
	}
	setup := slices.IndexFunc(w.paired.kinds[:], setupStems.occursIn)
	if setup < 0 {
		return fmt.Errorf("cannot tell which of %q and %q is for one piece, for --quantity to multiply: "+
			"call the other \"setup\", or name only one of each pair in --machines",
			w.paired.kinds[0], w.paired.kinds[1])
	}
	r.setups = make([]bool, w.machines().len())
	for _, group := range w.paired.groups {
		r.setups[group[setup]] = true
	}
	return nil
}

// takeParts records the rows and columns that the shop is made of.
func (w *wideTable) takeParts() {
	rowRole, columnRole := JobNames, MachineNames
	if w.layout == RowPerMachine {
		rowRole, columnRole = columnRole, rowRole
	}
	if w.header != none {
		w.take(w.line(w.header), columnRole, "the header")
	}
	if w.units != none && w.isUnits(w.units) {
		w.take(w.line(w.units), Units, "under the header")
	}
	if w.names != none {
		w.take(w.column(w.names).String(), rowRole, w.layout.describe()+", "+w.layoutWhy)
	}
	for k := range w.machines().len() {
		why := fmt.Sprintf("machine %d", k+1)
		if w.paired != nil {
			why = fmt.Sprintf("part of machine %d", w.paired.machineOf(k)+1)
		}
		w.take(w.machines().strip(k).String(), Times, why)
	}
}

const sortedFault = "the machines come as %s, which looks like a sorted list and not their route: " +
	"give them in the order of the route with --machines%s"

// checkRoute refuses M1, M10, M2, as a pivot table sorts them.
func (w *wideTable) checkRoute(machines []string) error {
	if len(w.Machines) == 0 && slices.IsSorted(machines) && !slices.IsSorted(numbersOf(machines)) {
		return fmt.Errorf(sortedFault, strings.Join(machines, ", "), "")
	}
	return nil
}

package formats

import "slices"

// findHeader looks at the rows down to the first full one, which is itself a header if its numbers are names.
func (g *grid) findHeader(usual shape, first int) int {
	above := g.labelsAbove(usual, first)
	switch {
	case above.known != none:
		return above.known
	case above.mixed != none && (above.words == none || above.words < above.mixed-1):
		return above.mixed
	}
	for row := max(first-1, above.words+1); row <= first && row+1 < len(g.rows); row++ {
		if g.mayBeHeader(row, usual) && g.numbersAreNames(row, above.words) {
			return row
		}
	}
	return above.words
}

// headerRows are the candidates for a header among the rows above the times. Each may be none.
type headerRows struct {
	known int // only words, one of them such as "job"
	mixed int // such a word, and numbers: some machines are numbers, or this is a faulty job with a name such as "Item"
	words int // only words
}

func (g *grid) labelsAbove(usual shape, first int) headerRows {
	found := headerRows{none, none, none}
	for row := first - 1; row >= 0 && found.known == none; row-- {
		if !g.mayBeHeader(row, usual) && !g.isMergedAbove(row, found.words) {
			continue
		}
		cells, onlyWords := g.cells(row, g.filled(row)), g.shape(row).numeric == 0
		switch hasRole := slices.ContainsFunc(cells, func(cell string) bool { return roleOf(cell) != noRole }); {
		case hasRole && onlyWords:
			found.known = row
		case hasRole:
			found.mixed = row
		case !onlyWords, g.separator == spaces && membersOf(cells) == noRole:
		case found.words == none, found.words == row+1 && g.continuesHeader(found.words, usual):
			found.words = row
		}
	}
	return found
}

// isMergedAbove holds for a row whose cells are merged across the repeated labels in the row below it.
func (g *grid) isMergedAbove(row, labels int) bool {
	return labels == row+1 && g.separator != spaces && g.shape(row).filled > 1 &&
		hasRepeats(g.cells(labels, g.filled(labels)))
}

// continuesHeader holds for the lower of two rows of words that touch, if the upper is the header. The lower then
// holds units, or labels that repeat, or is a job whose times are all unreadable.
func (g *grid) continuesHeader(row int, usual shape) bool {
	cells := g.cells(row, g.filled(row))
	mayBeJob := len(cells) >= usual.filled && membersOf(cells) == noRole
	return !g.followsGap(row) && (mayBeJob || g.isUnits(row) || hasRepeats(cells))
}

// numbersAreNames holds for a header whose jobs or machines are numbers. words is the nearest row of words above it.
func (g *grid) numbersAreNames(row, words int) bool {
	cells := g.cells(row, g.filled(row))
	switch {
	case roleOf(cells[0]) != noRole && (words == none || words < row-1 || countsUp(cells[1:])):
		return true
	case row == 0 && g.separator == ',' && len(cells) > 3 && cells[0] == "0" && countsUp(cells):
		return true // pandas's names for columns that have none
	}
	return words == none && (g.numbersFollowEmptyCorner(row) || g.judgeTopRow(row) == areCodes)
}

// numbersFollowEmptyCorner holds for ",1,2,3" above any rows, and for ",101,205,310" above named ones.
func (g *grid) numbersFollowEmptyCorner(row int) bool {
	const codeStep = 10 // operations are often numbered 10, 20, 30
	columns, below := g.filled(row), g.filled(row+1)
	if !slices.Equal(columns, below[1:]) {
		return false
	}
	cells := g.cells(row, columns)
	mayBeNames := g.judgeRow(row, columns) != areTimes || len(cells) > 2 && stepOf(cells) >= codeStep
	return countsUp(cells) || mayBeNames && !looksNumeric(g.cell(row+1, below[0]))
}

func (g *grid) mayBeHeader(row int, usual shape) bool {
	s := g.shape(row)
	switch {
	case g.isCount(row):
		return false
	case g.separator == spaces:
		return (s.filled == usual.filled || s.filled == usual.filled-1) && !isSentence(g.sentence(row))
	case s.filled == 1: // a title, unless the table is as narrow
		return usual.filled == 1 || usual.filled == 2 && g.cell(row, 0) == ""
	}
	return s.filled >= usual.filled-1 || s.numeric == 0 && roleOf(g.cell(row, g.firstFilled(row))) != noRole
}

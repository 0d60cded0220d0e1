package formats

import (
	"cmp"
	"math"
	"slices"
)

// build makes the shop that the Reading describes. It fails at a cell that is no time.
func (r *Reading) build(options Options) (Entry, error) {
	m, err := r.timesByJob(options.unit())
	if err != nil {
		return Entry{}, err
	}
	unit, hasGaps, doubts := cmp.Or(options.unit(), m.stated), m.hasGaps, slices.Concat(r.doubts, m.doubts)
	if r.quantityAt != nil {
		if m, err = r.multiplied(m); err != nil {
			return Entry{}, err
		}
	}
	if r.sums != nil {
		m.addUp(r.sums)
	}
	entry, err := m.entry(r.jobs, r.machines, r.clauses()...)
	entry.Layout, entry.Parts, entry.Doubts, entry.extras, entry.unit = r.layout, r.parts, doubts, r.extras, unit
	if err == nil && hasGaps {
		err = r.addSkips(&entry, m)
	}
	return entry, err
}

func (r *Reading) timesByJob(unit timeUnit) (m *matrix, err error) {
	m = r.parsed
	if m == nil {
		m, err = r.parse(unit)
	}
	if err != nil {
		return nil, err
	}
	if r.layout == RowPerMachine {
		m.transpose()
	}
	return m, nil
}

// addUp replaces the columns by the sum of each group of them.
func (m *matrix) addUp(groups [][]int) {
	for job, times := range m.ticks {
		m.ticks[job] = make([]int64, len(groups))
		for machine, group := range groups {
			for _, column := range group {
				m.ticks[job][machine] += times[column]
			}
		}
	}
}

// multiplied returns each job's times for its whole quantity.
func (r *Reading) multiplied(perPiece *matrix) (*matrix, error) {
	g := r.grid
	if at := perPiece.perMany; at.isStated() {
		return nil, g.errorAt(at.row, at.column, "%s has the time of several pieces, but --quantity needs that of "+
			"one: divide the times, and head them as in \"Cut (min)\"", at.quoted)
	}
	if at := perPiece.perBatch; at.isStated() && r.setups == nil {
		return nil, g.errorAt(at.row, at.column, "%s has the time of a whole batch, which --quantity would multiply "+
			"like the others: write each job's whole time on every machine, and leave out --quantity", at.quoted)
	}
	numbers := g.notation(func(yield func(row, column int) bool) {
		for job := range perPiece.ticks {
			if !yield(r.quantityAt(job)) {
				return
			}
		}
	})
	numbers.counts = true
	whole := &matrix{spelling: perPiece.spelling, rounded: perPiece.rounded, converted: perPiece.converted}
	for job, times := range perPiece.ticks {
		row, column := r.quantityAt(job)
		quantity, err := numbers.quantity(row, column)
		if err != nil {
			return nil, err
		}
		whole.startRow(len(times))
		for machine, ticks := range times {
			pieces := quantity
			if r.setups != nil && r.setups[machine] {
				pieces = amount{ticks: 1}
			}
			piece := amount{ticks: ticks, decimals: perPiece.decimals}
			time, err := piece.times(float64(pieces.ticks), math.Pow10(pieces.decimals))
			if err != nil || whole.add(time) != nil {
				return nil, g.errorAt(row, column, "a time multiplied by this quantity %v", errTooLong)
			}
		}
	}
	return whole, nil
}

// quantity reads a number of pieces: 40, or "40 pcs".
func (n notation) quantity(row, column int) (amount, error) {
	text := n.g.cell(row, column)
	if number, suffix := cutSuffix(text); isQuantity(suffix) {
		text = number
	}
	a, err := n.amount(row, column, text)
	switch {
	case n.g.format(row, column).kind == uncalculatedCell:
		return a, n.g.errorAt(row, column, "%q %v", shorten(text), err)
	case err != nil || a.spelling > plainNumber:
		return a, n.g.errorAt(row, column, "%q is not a quantity: give every job a plain number of pieces, "+
			"with no thousands separator", shorten(text))
	}
	return a, nil
}

package formats

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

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

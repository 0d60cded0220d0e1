package deflow

import (
	"errors"
	"fmt"
)

// maxSettings keeps a slip in a grid from filling memory.
const maxSettings = 1_000_000

// Settings are the algorithms that a study compares: a [List] or a [Grid].
type Settings interface {
	Algorithms() (List, error)
}

// A List is settings given one by one, of any algorithms.
type List []Algorithm

// Algorithms returns the list itself.
func (l List) Algorithms() (List, error) { return l, nil }

// A Grid is classic DE at every combination of the values given. Any other field left empty takes DE's default.
type Grid struct {
	Strategies []Strategy
	F, Cr      []float64    // every F goes with every Cr
	Pairs      [][2]float64 // chosen (F, Cr) pairs, instead of F and Cr
	Np         []int
	Decode     []Decoding
	Exp        []Exponential
	SeedNEH    []bool
}

// AllStrategies returns the ten strategies, in the paper's order.
func AllStrategies() []Strategy { return []Strategy{1, 2, 3, 4, 5, 6, 7, 8, 9, 10} }

// Algorithms lists the combinations, with the strategy changing slowest.
func (g Grid) Algorithms() (List, error) {
	switch {
	case len(g.Pairs) > 0 && len(g.F)+len(g.Cr) > 0:
		return nil, errors.New("the grid has Pairs as well as F or Cr: give one or the other")
	case len(g.Pairs) == 0 && (len(g.F) == 0 || len(g.Cr) == 0):
		return nil, errors.New("the grid lacks F or Cr: give both, or Pairs")
	}
	if err := checkGridSize(len(g.Strategies), len(g.F), len(g.Cr), len(g.Pairs), len(g.Np), len(g.Decode), len(g.Exp), len(g.SeedNEH)); err != nil {
		return nil, err
	}
	settings := cross([]DE{{}}, g.Strategies, func(s *DE, v Strategy) { s.Strategy = v })
	settings = cross(settings, g.F, func(s *DE, v float64) { s.F = v })
	settings = cross(settings, g.Cr, func(s *DE, v float64) { s.Cr = v })
	settings = cross(settings, g.Pairs, func(s *DE, v [2]float64) { s.F, s.Cr = v[0], v[1] })
	settings = cross(settings, g.Np, func(s *DE, v int) { s.Np = v })
	settings = cross(settings, g.Decode, func(s *DE, v Decoding) { s.Decode = v })
	settings = cross(settings, g.Exp, func(s *DE, v Exponential) { s.Exp = v })
	settings = cross(settings, g.SeedNEH, func(s *DE, v bool) { s.SeedNEH = v })
	list := make(List, len(settings))
	for i, setting := range settings {
		list[i] = setting
	}
	return list, nil
}

func checkGridSize(lengths ...int) error {
	size := 1.0
	for _, length := range lengths {
		size *= float64(max(length, 1))
	}
	if size > maxSettings {
		return fmt.Errorf("the grid has %.0f settings and the limit is %d: give fewer values", size, maxSettings)
	}
	return nil
}

// cross returns each setting at each value, or the settings as they are when there are no values.
func cross[Setting, Value any](settings []Setting, values []Value, set func(*Setting, Value)) []Setting {
	if len(values) == 0 {
		return settings
	}
	crossed := make([]Setting, 0, len(settings)*len(values))
	for _, setting := range settings {
		for _, value := range values {
			varied := setting
			set(&varied, value)
			crossed = append(crossed, varied)
		}
	}
	return crossed
}

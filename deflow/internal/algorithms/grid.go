package algorithms

import (
	"errors"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/solver"
	"github.com/deflow/deflow/deflow/taguchi"
)

// A Grid is classic DE at every combination of the values. deflow.Grid documents the fields.
type Grid struct {
	Strategies []de.Strategy
	F, Cr      []float64
	Pairs      [][2]float64
	Np         []int
	Decode     []de.Decoding
	Exp        []de.Exponential
	SeedNEH    []bool
}

// AllStrategies returns the ten strategies of classic DE.
func AllStrategies() []de.Strategy { return []de.Strategy{1, 2, 3, 4, 5, 6, 7, 8, 9, 10} }

// Algorithms lists the combinations, with the strategy changing slowest.
func (g Grid) Algorithms() (List, error) {
	switch {
	case len(g.Pairs) > 0 && len(g.F)+len(g.Cr) > 0:
		return nil, errors.New("the grid has Pairs as well as F or Cr: give one or the other")
	case len(g.Pairs) == 0 && (len(g.F) == 0 || len(g.Cr) == 0):
		return nil, errors.New("the grid lacks F or Cr: give both, or Pairs")
	}
	err := CheckSize(len(g.Strategies), len(g.F), len(g.Cr), len(g.Pairs),
		len(g.Np), len(g.Decode), len(g.Exp), len(g.SeedNEH))
	if err != nil {
		return nil, err
	}
	settings := Cross([]de.Classic{{}}, g.Strategies, func(s *de.Classic, v de.Strategy) { s.Strategy = v })
	settings = Cross(settings, g.F, func(s *de.Classic, v float64) { s.F = v })
	settings = Cross(settings, g.Cr, func(s *de.Classic, v float64) { s.Cr = v })
	settings = Cross(settings, g.Pairs, func(s *de.Classic, v [2]float64) { s.F, s.Cr = v[0], v[1] })
	settings = Cross(settings, g.Np, func(s *de.Classic, v int) { s.Np = v })
	settings = Cross(settings, g.Decode, func(s *de.Classic, v de.Decoding) { s.Decode = v })
	settings = Cross(settings, g.Exp, func(s *de.Classic, v de.Exponential) { s.Exp = v })
	settings = Cross(settings, g.SeedNEH, func(s *de.Classic, v bool) { s.SeedNEH = v })
	return frame.Map(settings, func(s de.Classic) solver.Algorithm { return s }), nil
}

// space returns the grid as factors that vary independently.
func (g Grid) space() (Space, error) {
	if len(g.Pairs) > 0 || len(g.F) == 0 || len(g.Cr) == 0 {
		return Space{}, errors.New("an orthogonal array varies F and Cr apart: give the grid both, and no Pairs")
	}
	factors := []taguchi.Factor{
		taguchi.NewFactor("strategy", frame.Map(g.Strategies, func(s de.Strategy) int { return int(s) })...),
		taguchi.NewFactor("f", g.F...),
		taguchi.NewFactor("cr", g.Cr...),
		taguchi.NewFactor("np", g.Np...),
		taguchi.NewFactor("decode", g.Decode...),
		taguchi.NewFactor("exp", g.Exp...),
		taguchi.NewFactor("seed_neh", g.SeedNEH...),
	}
	given := frame.Keep(factors, func(f taguchi.Factor) bool { return len(f.Levels) > 0 })
	return Space{Algorithm: "de", Factors: given}, nil
}

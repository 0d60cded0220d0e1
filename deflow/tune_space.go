package deflow

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/taguchi"
)

// A Space is any algorithm at every combination of its factors' levels. A factor with one level is a fixed parameter.
// As a study's Settings it can be run in full, raced, or sampled by [Tune].
type Space struct {
	Algorithm string // a name that [NewAlgorithm] takes; the factors are then its parameters
	Factors   []taguchi.Factor
	// Build, instead of Algorithm, makes the setting for a level of each factor: for your own algorithm,
	// or for factors that are not parameters.
	Build func(levels map[string]string) (Algorithm, error)
}

// Algorithms lists the combinations, with the first factor changing slowest.
func (s Space) Algorithms() (List, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	if err := checkGridSize(frame.Map(s.Factors, func(f taguchi.Factor) int { return len(f.Levels) })...); err != nil {
		return nil, err
	}
	rows := []map[string]string{{}}
	for _, factor := range s.Factors {
		rows = cross(rows, factor.Levels, func(row *map[string]string, level string) {
			*row = maps.Clone(*row)
			(*row)[factor.Name] = level
		})
	}
	return s.settings(rows...)
}

func (s Space) check() error {
	if (s.Algorithm == "") == (s.Build == nil) {
		return errors.New(`a Space takes one of Algorithm, such as "ig", and Build: give one and not the other`)
	}
	for i, factor := range s.Factors {
		if len(factor.Levels) == 0 || slices.ContainsFunc(s.Factors[:i], func(f taguchi.Factor) bool { return f.Name == factor.Name }) {
			return fmt.Errorf("the factor %q has no levels, or is named twice: name each once, with its levels", factor.Name)
		}
	}
	return nil
}

// settings builds the algorithm for each row. A factor that a row leaves out takes its first level.
func (s Space) settings(rows ...map[string]string) (List, error) {
	list := make(List, len(rows))
	for i, row := range rows {
		levels := map[string]string{}
		for _, factor := range s.Factors {
			levels[factor.Name] = cmp.Or(row[factor.Name], factor.Levels[0])
		}
		var err error
		if s.Build != nil {
			list[i], err = s.Build(levels)
		} else {
			list[i], err = NewAlgorithm(s.Algorithm, levels)
		}
		if err != nil {
			return nil, err
		}
	}
	return list, nil
}

// spaceOf returns the factors of a study's settings.
func spaceOf(settings Settings) (Space, error) {
	switch settings := settings.(type) {
	case Space:
		return settings, settings.check()
	case Grid:
		if len(settings.Pairs) > 0 || len(settings.F) == 0 || len(settings.Cr) == 0 {
			return Space{}, errors.New("an orthogonal array varies F and Cr apart: give the grid both, and no Pairs")
		}
		return Space{Algorithm: "de", Factors: slices.DeleteFunc([]taguchi.Factor{
			{Name: "strategy", Levels: frame.Map(settings.Strategies, func(s Strategy) string { return strconv.Itoa(int(s)) })},
			taguchi.NewFactor("f", settings.F...),
			taguchi.NewFactor("cr", settings.Cr...),
			taguchi.NewFactor("np", settings.Np...),
			taguchi.NewFactor("decode", settings.Decode...),
			taguchi.NewFactor("exp", settings.Exp...),
			taguchi.NewFactor("seed_neh", settings.SeedNEH...),
		}, func(f taguchi.Factor) bool { return len(f.Levels) == 0 })}, nil
	}
	return Space{}, errors.New("tuning needs factors with levels: make the study's Settings a Grid or a Space, or Race a List")
}

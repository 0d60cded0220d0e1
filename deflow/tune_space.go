package deflow

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"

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
	return s.settings(rows)
}

func (s Space) names() []string {
	return frame.Map(s.Factors, func(f taguchi.Factor) string { return f.Name })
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

// At returns the setting at these levels, such as those of taguchi.Analysis.Best. They need not be among the
// space's own, and a fixed factor may be left out.
func (s Space) At(levels map[string]string) (Algorithm, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	names := s.names()
	for _, name := range slices.Sorted(maps.Keys(levels)) {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("the space has no factor %q: choose from %s", name, strings.Join(names, ", "))
		}
	}
	all := map[string]string{}
	for _, factor := range s.Factors {
		if levels[factor.Name] == "" && len(factor.Levels) > 1 {
			return nil, fmt.Errorf("there is no level of %q: give one for each factor that varies", factor.Name)
		}
		all[factor.Name] = cmp.Or(levels[factor.Name], factor.Levels[0])
	}
	if s.Build != nil {
		return s.Build(all)
	}
	return NewAlgorithm(s.Algorithm, all)
}

// Rows returns the setting in each row of a frame that has a column for each factor that varies:
// a design of your own, or the top of a summary.
func (s Space) Rows(df dataframe.DataFrame) (List, error) {
	if df.Err != nil {
		return nil, df.Err
	}
	if df.Nrow() == 0 {
		return nil, errors.New("the frame has no rows: give one for each setting")
	}
	names, factors := df.Names(), s.names()
	return s.settings(frame.Map(firstRows(df.Nrow()), func(row int) map[string]string {
		levels := map[string]string{}
		for column, name := range names {
			if slices.Contains(factors, name) {
				levels[name] = frame.Text(df.Elem(row, column))
			}
		}
		return levels
	}))
}

func (s Space) settings(rows []map[string]string) (List, error) {
	list := make(List, len(rows))
	for i, levels := range rows {
		var err error
		if list[i], err = s.At(levels); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// spaceOf returns the factors of a study's settings.
func spaceOf(settings Settings) (Space, error) {
	switch settings := settings.(type) {
	case *Space:
		if settings != nil {
			return spaceOf(*settings)
		}
	case *Grid:
		if settings != nil {
			return spaceOf(*settings)
		}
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

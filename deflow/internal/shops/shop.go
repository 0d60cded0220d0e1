// Package shops gets an instance from a name, a file or memory, and keeps what is known about it.
package shops

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/catalog"
	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/words"
)

// A Shop is an instance with its origin. deflow.Shop is defined from it, so its other fields stay unexported.
type Shop struct {
	*flowshop.Instance
	source  string   // what Load takes to load it again; "" for a shop made in memory
	how     string   // how it was read
	reading *reading // nil for a benchmark; a pointer, so that shops stay comparable
}

// Unnamed is the name of a shop that was given none.
const Unnamed = "shop"

// ErrEmpty is the error for a nil or zero shop.
var ErrEmpty = errors.New("the shop is empty: get one from Load or NewShop")

// Of wraps an instance that did not come from a file.
func Of(instance *flowshop.Instance) *Shop { return &Shop{Instance: instance} }

// FromSlices makes a shop in which times[j][k] is the time of job j on machine k. The names may be nil.
func FromSlices[T formats.Time](name string, times [][]T, jobs, machines []string) (*Shop, error) {
	entry, err := formats.FromSlices(times, jobs, machines)
	return inMemory(name, entry, Options{}, err)
}

// FromFrame makes a shop from a table, as Load would from the same table in a file.
func FromFrame(name string, df dataframe.DataFrame, options Options) (*Shop, error) {
	if err := cmp.Or(df.Err, options.Check()); err != nil {
		return inMemory(name, formats.Entry{}, options, err)
	}
	cell := func(row, column int) string { return frame.Text(df.Elem(row, column)) }
	entry, err := formats.FromColumns(df.Names(), df.Nrow(), cell, options)
	shop, err := inMemory(name, entry, options, err)
	shop.warn()
	return shop, err
}

func inMemory(name string, entry formats.Entry, options Options, err error) (*Shop, error) {
	name = cmp.Or(name, Unnamed)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return fromEntry(name, "", entry, options), nil
}

// Empty reports whether the shop is nil or zero.
func (s *Shop) Empty() bool { return s == nil || s.Instance == nil || s.Jobs() == 0 }

// Source returns what [Load] takes to load the shop again: a benchmark's name or an absolute path, and the options.
// The name is empty for a shop that was made in memory.
func (s *Shop) Source() (nameOrPath string, options Options) {
	if s.reading == nil {
		return s.source, Options{}
	}
	return s.source, s.reading.options
}

// SameTimes reports whether two shops have the same times in the same unit.
func (s *Shop) SameTimes(other *Shop) bool {
	return s.Hash() == other.Hash() && s.Unit() == other.Unit()
}

// benchmark returns the published instance that has the shop's times, or the zero Benchmark.
func (s *Shop) benchmark() catalog.Benchmark {
	if s.Empty() {
		return catalog.Benchmark{}
	}
	b, _ := catalog.Identify(s.Instance)
	return b
}

// BestKnown returns the best published makespan, in ticks, if there is one.
func (s *Shop) BestKnown() (int64, bool) {
	best := s.benchmark().BestKnown
	return best, best > 0
}

// KnownLowerBound returns the higher of the published bound and the computed one, in ticks.
func (s *Shop) KnownLowerBound() int64 {
	if s.Empty() {
		return 0
	}
	return max(s.benchmark().LowerBound, s.LowerBound())
}

// String says what was read, as in "bakery: 12 jobs × 4 machines, a row per job".
func (s *Shop) String() string {
	if s.Empty() {
		return "an empty shop"
	}
	text := fmt.Sprintf("%s: %s × %s", s.Name(), words.Count(s.Jobs(), "job"), words.Count(s.Machines(), "machine"))
	if s.how != "" {
		text += ", " + s.how
	}
	best, known := s.BestKnown()
	switch {
	case known && best == s.KnownLowerBound():
		text += "; optimum " + s.Unit().Format(best)
	case known:
		text += "; best known " + s.Unit().Format(best)
	}
	return text
}

// Distinct returns each shop once. It refuses two different shops of one name.
func Distinct(given []*Shop) ([]*Shop, error) {
	var distinct []*Shop
	byName := map[string]*Shop{}
	for _, shop := range given {
		if shop.Empty() {
			return nil, ErrEmpty
		}
		namesake := byName[shop.Name()]
		if namesake == nil {
			byName[shop.Name()] = shop
			distinct = append(distinct, shop)
		} else if !namesake.SameTimes(shop) {
			return nil, fmt.Errorf("two different instances are named %q, and their results could not be told apart: "+
				"rename one", shop.Name())
		}
	}
	return distinct, nil
}

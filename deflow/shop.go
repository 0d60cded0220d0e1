package deflow

import (
	"cmp"
	"fmt"
	"time"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/catalog"
	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// A Shop is a flow shop instance, with what is known about it. Get one from [Load], [NewShop] or [ShopFromFrame].
type Shop struct {
	*flowshop.Instance
	source string // what Load takes to load it again; "" for a shop made in memory
	layout Layout // what Load needs beside source
	how    string // how it was read
}

// Names label the jobs and machines of [NewShop]. Without them, jobs are 1, 2, … and machines M1, M2, ….
type Names struct{ Jobs, Machines []string }

// NewShop makes a shop in which times[j][k] is the time of job j on machine k, with at most one [Names].
// Decimal times such as 2.5 stay exact, and durations come back as h:mm:ss.
func NewShop[T int | int32 | int64 | float32 | float64 | time.Duration](name string, times [][]T, names ...Names) (*Shop, error) {
	name = cmp.Or(name, unnamedShop)
	if len(names) > 1 {
		return nil, fmt.Errorf("%s: %d sets of names were given: give the jobs and the machines in one", name, len(names))
	}
	var given Names
	if len(names) == 1 {
		given = names[0]
	}
	entry, err := formats.FromSlices(times, given.Jobs, given.Machines)
	return shopInMemory(name, entry, err)
}

// ShopFromFrame makes a shop from a table, as [Load] would from the same table in a file: wide, with
// a row per job and a column per machine, or long, with the columns job, machine and time.
func ShopFromFrame(name string, df dataframe.DataFrame, options ...LoadOption) (*Shop, error) {
	name = cmp.Or(name, unnamedShop)
	layout, err := layoutFrom(options)
	if err = cmp.Or(df.Err, err); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	cell := func(row, column int) string { return frame.Text(df.Elem(row, column)) }
	entry, err := formats.FromColumns(df.Names(), df.Nrow(), cell, formats.Layout(layout))
	return shopInMemory(name, entry, err)
}

const unnamedShop = "shop"

func shopInMemory(name string, entry formats.Entry, err error) (*Shop, error) {
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Shop{Instance: entry.Instance.WithName(name), how: entry.How}, nil
}

// shopOf wraps an instance that did not come from a file.
func shopOf(instance *flowshop.Instance) *Shop { return &Shop{Instance: instance} }

func (s *Shop) empty() bool { return s == nil || s.Instance == nil || s.Jobs() == 0 }

// benchmark returns the published instance that has the shop's times, or the zero Benchmark.
func (s *Shop) benchmark() catalog.Benchmark {
	if s.empty() {
		return catalog.Benchmark{}
	}
	b, _ := catalog.Identify(s.Instance)
	return b
}

// BestKnown returns the best published makespan, in ticks, if the shop's times are those of a benchmark
// that has one. The shop's name plays no part. It is for reporting: no solver reads it.
func (s *Shop) BestKnown() (int64, bool) {
	best := s.benchmark().BestKnown
	return best, best > 0
}

// KnownLowerBound returns the highest makespan, in ticks, that no sequence is known to beat: a benchmark's
// published bound, or the one that LowerBound computes from the times.
func (s *Shop) KnownLowerBound() int64 {
	if s.empty() {
		return 0
	}
	return max(s.benchmark().LowerBound, s.LowerBound())
}

// String says what was read, as in "bakery: 12 jobs × 4 machines, a row per job".
func (s *Shop) String() string {
	if s.empty() {
		return "an empty shop"
	}
	text := fmt.Sprintf("%s: %s × %s", s.Name(), countOf(s.Jobs(), "job"), countOf(s.Machines(), "machine"))
	if s.how != "" {
		text += ", " + s.how
	}
	switch best, known := s.BestKnown(); {
	case known && best == s.KnownLowerBound():
		text += "; optimum " + s.Unit().Format(best)
	case known:
		text += "; best known " + s.Unit().Format(best)
	}
	return text
}

func countOf(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

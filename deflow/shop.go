package deflow

import (
	"fmt"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/catalog"
)

// A Shop is a flow shop instance, with what is known about it. Get one from [Load].
type Shop struct {
	*flowshop.Instance
	source string // what Load takes to load it again; "" for a shop made in memory
	layout Layout // what Load needs beside source
	how    string // how it was read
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

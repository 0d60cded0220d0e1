package de

import (
	"slices"
	"testing"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/search"
	"github.com/deflow/deflow/deflow/solver"
)

func TestTheStartingOrderAndNEHsAreTheFirstMembers(t *testing.T) {
	instance := testenv.Instance(t, testenv.RandomTimes(3, 5, 4, 99))
	order := flowshop.Sequence{3, 0, 4, 2, 1}
	for _, decoding := range []Decoding{Sort, Rank} {
		w := &watcher{Classic: Classic{F: 0.5, Np: 4, Decode: decoding, SeedNEH: true}}
		_, err := solver.Solve(t.Context(), solver.StartFrom(w, order), instance, solver.Stop{Generations: 1}, 1)
		if err != nil {
			t.Fatal(err)
		}
		first, second := w.steps[0].Target.Sequence, w.steps[1].Target.Sequence
		if !slices.Equal(first, order) || !slices.Equal(second, search.NEHSequence(instance, nil)) {
			t.Errorf("%s: the members are %v and %v", decoding, first, second)
		}
	}
}

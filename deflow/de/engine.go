package de

import (
	"context"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/solver"
)

// Search makes one run.
func (c Classic) Search(t *solver.Tracker) error { c.evolve(t, false, nil); return nil }

type watched struct {
	Classic
	steps *[]Step
}

func (w watched) Search(t *solver.Tracker) error { w.evolve(t, false, w.steps); return nil }

// FirstGeneration returns, member by member, the first generation of the run with this seed.
func (c Classic) FirstGeneration(instance *flowshop.Instance, seed uint64) ([]Step, error) {
	var steps []Step
	_, err := solver.Solve(context.Background(), watched{c, &steps}, instance, solver.Stop{Generations: 1}, seed)
	return steps, err
}

func (c Classic) evolve(t *solver.Tracker, note bool, steps *[]Step) {
	c = c.filled()
	n, np, r, rule := t.Instance().Jobs(), c.setup().np, t.Rand(), c.Strategy.rule()
	member := func(keys []float64) Member {
		s := c.Decode.Order(keys)
		return Member{keys, s, t.Evaluate(s)}
	}
	var old []Member
	for i := 0; i < np && (i == 0 || !t.Stopped()); i++ {
		keys := make([]float64, n)
		for j := range keys {
			keys[j] = r.Float64()
		}
		old = append(old, member(keys))
	}
	for t.Next() {
		next, b := slices.Clone(old), 0
		for i, m := range old {
			if m.Makespan < old[b].Makespan {
				b = i
			}
		}
		if note {
			t.Note("f", c.F)
			t.Note("cr", c.Cr)
		}
		for i := 0; i < np && !t.Stopped(); i++ {
			who := append(slices.DeleteFunc(r.Perm(np), func(k int) bool { return k == i }), 0, 0)[:maxParents]
			who = append(who, i, b)
			s := Step{Target: old[i], Best: b, Parents: who[:rule.parents], Donor: slices.Clone(old[who[rule.terms[0]]].Keys), FromDonor: make([]bool, n)}
			keys, start, length := slices.Clone(old[i].Keys), r.IntN(n), 1
			for length < n && c.Exp == Geometric && r.Float64() < c.Cr {
				length++
			}
			if c.Exp == Block {
				length = max(1, int(c.Cr*float64(n)))
			}
			for j := range keys {
				for k := 1; k < len(rule.terms); k += 2 {
					s.Donor[j] += c.F * (old[who[rule.terms[k]]].Keys[j] - old[who[rule.terms[k+1]]].Keys[j])
				}
				if c.Strategy.binomial() && (j == start || r.Float64() < c.Cr) || !c.Strategy.binomial() && (j-start+n)%n < length {
					keys[j], s.FromDonor[j] = s.Donor[j], true
				}
			}
			s.Trial = member(keys)
			if s.Replaces = s.Trial.Makespan <= old[i].Makespan; s.Replaces {
				next[i] = s.Trial
			}
			if steps != nil {
				*steps = append(*steps, s)
			}
		}
		old = next
	}
}

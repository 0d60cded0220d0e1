package de

import (
	"context"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/simd"
	"github.com/deflow/deflow/deflow/solver"
)

// A Member is a vector of keys with the sequence that it stands for.
type Member struct {
	Keys     []float64
	Sequence flowshop.Sequence
	Makespan int64
	Value    int64 // of the objective, by which members are compared
}

// A Step shows what a generation does to one member of the population. Members count from 0.
type Step struct {
	Target    Member
	Best      int   // the best member of the old population
	Parents   []int // the members r0, r1, … of the strategy's donor rule
	Donor     []float64
	FromDonor []bool // which keys the crossover took from the donor
	Trial     Member
	Replaces  bool // whether the trial takes the target's place
}

// FirstGeneration returns a step for each member, from the first generation of the run that [solver.Solve] makes
// with this seed. That is a run's own seed, as in Result.Seed, and not the seed of deflow.Solve or of a study.
// There are no steps if the run meets its lower bound before every member has a trial.
func (c Classic) FirstGeneration(instance *flowshop.Instance, seed uint64) ([]Step, error) {
	w := &watcher{Classic: c}
	if _, err := solver.Solve(context.Background(), w, instance, solver.Stop{Generations: 1}, seed); err != nil {
		return nil, err
	}
	return w.steps, nil
}

// A watcher is classic DE that writes down its first generation.
type watcher struct {
	Classic
	steps []Step
}

func (w *watcher) Search(t *solver.Tracker) error {
	p, err := newPopulation(t, w.setup(), w.breeding(t.Instance().Jobs()))
	if err != nil {
		return err
	}
	m, best, numbers := w.method(), slices.Index(p.values, p.bestValue), make(map[simd.Row]int)
	for number, row := range p.members {
		numbers[row] = number
	}
	p.inBatches(func(first, end int) {
		p.try(m, first, end)
		for k := range end - first {
			step := p.step(first, k)
			step.Best = best
			for _, row := range m.rule.parentsOf(&p.recipes[k]) {
				step.Parents = append(step.Parents, numbers[row])
			}
			w.steps = append(w.steps, step)
		}
	})
	if len(w.steps) < len(p.members) {
		w.steps = nil
		return nil
	}
	trials := slices.Clone(p.trials)
	m.choose(p, len(w.steps))
	for i := range w.steps {
		w.steps[i].Replaces = p.members[i] == trials[i]
	}
	return nil
}

// step describes the k'th trial of the batch that was just tried.
func (p *population) step(first, k int) Step {
	recipe, mask := &p.recipes[k], p.masks[k*p.pool.Words():]
	step := Step{
		Target: p.member(recipe.Target, p.values[first+k]),
		Trial:  p.member(recipe.Trial, p.trialValues[first+k]),
	}
	for job := range step.Target.Keys {
		step.Donor = append(step.Donor, float64(p.pool.Donor(recipe, p.terms, job)))
		step.FromDonor = append(step.FromDonor, mask[job/32]>>(job%32)&1 == 1)
	}
	return step
}

func (p *population) member(row simd.Row, value int64) Member {
	m := Member{Sequence: slices.Clone(p.evaluator.Sequence(row)), Value: value}
	m.Makespan = slices.Max(flowshop.NewTimer(p.tracker.Instance()).Ends(m.Sequence))
	for _, key := range p.pool.Keys(row) {
		m.Keys = append(m.Keys, float64(key))
	}
	return m
}

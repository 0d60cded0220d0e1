package search

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/solver"
)

// Johnson is Johnson's rule (1954), which is optimal on two machines: first the jobs that are shorter on
// machine 1, by rising time there, and then the others, by falling time on machine 2. Ties keep file order.
type Johnson struct{}

// Describe implements [solver.Algorithm].
func (Johnson) Describe() solver.Description { return solver.Description{Name: "johnson", Revision: 1} }

// Check refuses more than two machines.
func (Johnson) Check(instance *flowshop.Instance) error {
	if instance.Machines() > 2 {
		return fmt.Errorf("johnson needs two machines but %s has %d: use neh, hybrid or exact",
			instance.Name(), instance.Machines())
	}
	return nil
}

// Constructive implements [solver.Constructive].
func (Johnson) Constructive() {}

// Search implements [solver.Algorithm].
func (Johnson) Search(t *solver.Tracker) error {
	t.Prove(t.Evaluate(johnsonSequence(t.Instance())))
	return nil
}

func johnsonSequence(instance *flowshop.Instance) flowshop.Sequence {
	first := func(job int) int64 { return instance.Time(job, 0) }
	last := func(job int) int64 { return instance.Time(job, instance.Machines()-1) }
	var early, late flowshop.Sequence
	for job := range instance.Jobs() {
		if first(job) < last(job) {
			early = append(early, job)
		} else {
			late = append(late, job)
		}
	}
	slices.SortStableFunc(early, func(a, b int) int { return cmp.Compare(first(a), first(b)) })
	slices.SortStableFunc(late, func(a, b int) int { return cmp.Compare(last(b), last(a)) })
	return append(early, late...)
}

package search

import (
	"math"
	"slices"
	"testing"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/solver"
)

func TestNEHBreaksATieByIdleTime(t *testing.T) {
	// Job 2 goes after job 1, for 13 rather than 17, and the machines fall free at 5, 9 and 13. Job 3 makes it 17 at
	// the front and 15 elsewhere. In the middle they fall free at 9, 12 and 15, and at the end at 9, 10 and 15.
	got := solve(t, NEH{}, testenv.Instance(t, [][]int64{{1, 5, 5}, {4, 3, 2}, {4, 1, 2}}), solver.Stop{})
	if got.Sequence.String() != "1 2 3" || got.Makespan != 15 {
		t.Errorf("got %v with makespan %d", got.Sequence, got.Makespan)
	}
}

// plainNEH recomputes every partial schedule from nothing.
func plainNEH(in *flowshop.Instance) flowshop.Sequence {
	finish := func(jobs []int) (makespan, sum int64) {
		free := make([]int64, in.Machines()+1)
		for _, job := range jobs {
			for k := range in.Machines() {
				free[k+1] = max(free[k], free[k+1]) + in.Time(job, k)
			}
		}
		for _, time := range free {
			sum += time
		}
		return free[in.Machines()], sum
	}
	var order, sequence []int
	for job := range in.Jobs() {
		total, _ := finish([]int{job})
		before := slices.IndexFunc(order, func(other int) bool { its, _ := finish([]int{other}); return its < total })
		if before < 0 {
			before = job
		}
		order = slices.Insert(order, before, job)
	}
	for _, job := range order {
		best, least := sequence, []int64{math.MaxInt64}
		for position := range len(sequence) + 1 {
			tried, through := slices.Insert(slices.Clone(sequence), position, job), min(position+1, len(sequence))
			makespan, _ := finish(tried)
			_, before := finish(sequence[:through])
			_, after := finish(tried[:through+1])
			if score := []int64{makespan, after - before}; slices.Compare(score, least) < 0 {
				best, least = tried, score
			}
		}
		sequence = best
	}
	return sequence
}

func TestNEHAgreesWithAPlainOne(t *testing.T) {
	for i, instance := range append(smallInstances(t, 100), randomInstance(t, 1, 60, 8, 9), randomInstance(t, 2, 50, 20, 99)) {
		if got, want := NEHSequence(instance, nil), plainNEH(instance); !slices.Equal(got, want) {
			t.Errorf("instance %d: got %v, want %v", i, got, want)
		}
	}
	if got := NEHSequence(nil, nil); got != nil {
		t.Errorf("no instance gave %v", got)
	}
}

func TestJohnsonOnAHandWorkedShop(t *testing.T) {
	// Jobs 3, 1 and 4 are shorter on machine 1, where they take 1, 3 and 6; jobs 5 and 2 take 5 and 2 on machine 2.
	// Machine 1 ends at 22, and job 2 needs 2 more.
	got := solve(t, Johnson{}, testenv.Instance(t, [][]int64{{3, 6}, {5, 2}, {1, 2}, {6, 7}, {7, 5}}), solver.Stop{})
	if got.Sequence.String() != "3 1 4 5 2" || got.Makespan != 24 || got.Status != solver.Optimal {
		t.Errorf("got %v, makespan %d, %s", got.Sequence, got.Makespan, got.Status)
	}
}

func TestJohnsonIsOptimal(t *testing.T) {
	for seed := range 200 {
		instance := randomInstance(t, uint64(seed), 1+seed%7, 1+min(seed%5, 1), []int64{2, 99, 1 << 40}[seed%3])
		if got, want := solve(t, Johnson{}, instance, solver.Stop{}), testenv.Optimum(t, instance); got.Makespan != want || got.LowerBound != want {
			t.Errorf("seed %d: %d with bound %d, want %d", seed, got.Makespan, got.LowerBound, want)
		}
	}
}

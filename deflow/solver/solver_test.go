package solver_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/solver"
)

type script func(*solver.Tracker)

func (script) Describe() solver.Description { return solver.Description{Name: "script"} }

func (s script) Search(t *solver.Tracker) error {
	s(t)
	return nil
}

// The orders of this shop have makespans 13, 10 and 9, the optimum.
var (
	times                 = [][]int64{{3, 2}, {1, 4}, {4, 1}}
	worst, middle, utmost = flowshop.Sequence{2, 0, 1}, flowshop.Sequence{0, 1, 2}, flowshop.Sequence{1, 0, 2}
)

// stairs improves at generations 3 and 6, with one evaluation in each generation.
func stairs(t *solver.Tracker) {
	t.Evaluate(worst)
	for t.Next() {
		t.Evaluate([]flowshop.Sequence{worst, middle, utmost}[min(t.Generation()/3, 2)])
	}
}

func TestTheFirstCriterionMetEndsTheRun(t *testing.T) {
	for _, c := range []struct {
		stop                 solver.Stop
		status               solver.Status
		generations, foundAt int
		makespan             int64
	}{
		{solver.Stop{}, solver.GenerationLimit, 2000, 6, 9},
		{solver.Stop{Generations: 4, Evaluations: 99, Time: time.Hour}, solver.GenerationLimit, 4, 3, 10},
		{solver.Stop{Generations: 99, Evaluations: 3}, solver.EvaluationLimit, 2, 0, 13},
		{solver.Stop{Generations: 99, Target: 11}, solver.TargetReached, 3, 3, 10},
		{solver.Stop{Target: 1}, solver.GenerationLimit, 2000, 6, 9},
		{solver.Stop{Stagnation: 2}, solver.Stagnated, 2, 0, 13},
		{solver.Stop{Stagnation: 4}, solver.Stagnated, 10, 6, 9},
	} {
		r, err := solver.Solve(t.Context(), script(stairs), testenv.Instance(t, times), c.stop, 1)
		if err != nil || r.Status != c.status || r.Generations != c.generations || r.FoundAt != c.foundAt ||
			r.Makespan != c.makespan || r.Evaluations != int64(c.generations)+1 || r.Trace[len(r.Trace)-1].Makespan != c.makespan {
			t.Errorf("%+v: got %+v, %v", c.stop, r, err)
		}
	}
}

func TestTimeAndCancellationKeepTheBestSoFar(t *testing.T) {
	instance := testenv.Instance(t, times)
	r, err := solver.Solve(t.Context(), script(stairs), instance, solver.Stop{TimePerOperation: time.Millisecond}, 1)
	if err != nil || r.Status != solver.TimeLimit || r.Seconds < 0.006 {
		t.Errorf("got %+v, %v", r, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err = solver.Solve(ctx, script(stairs), instance, solver.Stop{}, 1); err != nil || r.Status != solver.Cancelled || r.Makespan != 13 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestAProvenBoundEndsTheRunAsOptimal(t *testing.T) {
	r, err := solver.Solve(t.Context(), script(func(t *solver.Tracker) { t.Prove(9); stairs(t) }), testenv.Instance(t, times), solver.Stop{}, 1)
	if err != nil || r.Status != solver.Optimal || r.Generations != 6 || r.Gap() != 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestAFaultyAlgorithmGivesAnError(t *testing.T) {
	for want, faulty := range map[string]script{
		"panicked: oops":      func(*solver.Tracker) { panic("oops") },
		"without a sequence":  func(*solver.Tracker) {},
		"twice":               func(t *solver.Tracker) { t.Evaluate(flowshop.Sequence{0, 0, 1}) },
		"whose makespan is 9": func(t *solver.Tracker) { t.Offer(utmost, 8) },
		"lower bound of 12":   func(t *solver.Tracker) { t.Prove(12); t.Evaluate(middle) },
	} {
		if _, err := solver.Solve(t.Context(), faulty, testenv.Instance(t, times), solver.Stop{}, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
	if _, err := solver.Solve(t.Context(), script(stairs), testenv.Instance(t, times), solver.Stop{Generations: -3}, 1); err == nil || !strings.Contains(err.Error(), "-3") {
		t.Errorf("error %v, want one that quotes -3", err)
	}
}

func TestALongSeriesIsThinnedEvenly(t *testing.T) {
	r, err := solver.Solve(t.Context(), script(func(t *solver.Tracker) {
		for t.Evaluate(worst); t.Next(); {
			t.Note("twice", float64(2*t.Generation()))
		}
	}), testenv.Instance(t, times), solver.Stop{Generations: 1000}, 1)
	if err != nil || len(r.Series[0].Samples) != 125 {
		t.Fatalf("got %+v, %v", r, err)
	}
	for i, sample := range r.Series[0].Samples {
		if want := (solver.Sample{Generation: 1 + 8*i, Value: float64(2 + 16*i)}); sample != want {
			t.Fatalf("sample %d is %v, want %v", i, sample, want)
		}
	}
}

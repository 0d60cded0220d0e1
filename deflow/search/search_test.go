package search

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/simd"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/solver"
)

func searches() []solver.Algorithm {
	return []solver.Algorithm{IG{}, Beam{}, Hybrid{}, Hybrid{Np: 3, Workers: 4}, Exact{}}
}

func randomInstance(t testing.TB, seed uint64, jobs, machines int, longest int64) *flowshop.Instance {
	return testenv.Instance(t, testenv.RandomTimes(seed, jobs, machines, longest))
}

// solve also checks the sequence and its makespan, as solver.Solve always does.
func solve(t testing.TB, algorithm solver.Algorithm, instance *flowshop.Instance, stop solver.Stop) solver.Result {
	t.Helper()
	result, err := solver.Solve(t.Context(), algorithm, instance, stop, 1)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func timeless(r solver.Result) solver.Result {
	r.Seconds = 0
	for i := range r.Trace {
		r.Trace[i].Seconds = 0
	}
	return r
}

// smallInstances have 1 to 7 jobs and 1 to 7 machines; times all zero, mostly equal, and past 2^16 and 2^32.
func smallInstances(t testing.TB, count int) []*flowshop.Instance {
	random := rand.New(rand.NewPCG(5, 6))
	instances := make([]*flowshop.Instance, count)
	for i := range instances {
		longest := []int64{0, 1, 3, 99, 99, 12_000, 1 << 22, 1 << 32, 1 << 47}[i%9]
		instances[i] = randomInstance(t, uint64(i), 1+random.IntN(7), 1+random.IntN(7), longest)
	}
	return instances
}

func TestSmallInstancesAreSolvedAsByBruteForce(t *testing.T) {
	for i, instance := range smallInstances(t, 270) {
		optimum := testenv.Optimum(t, instance)
		for _, algorithm := range searches() {
			got := solve(t, algorithm, instance, solver.Stop{Generations: 300})
			name := algorithm.Describe().Name
			heuristic := name == "ig" || name == "beam" && newShop(instance, simd.Off).total >= 1<<24
			if got.Makespan != optimum || got.LowerBound > optimum || !heuristic && got.Status != solver.Optimal {
				t.Errorf("instance %d, %s: %d, bound %d, %s; the optimum is %d", i, algorithm.Describe(), got.Makespan, got.LowerBound, got.Status, optimum)
			}
		}
	}
}

func TestTheEvaluationBudgetIsMetExactlyAndNoneEndsAboveNEH(t *testing.T) {
	instance := randomInstance(t, 1, 40, 15, 99)
	neh := solve(t, NEH{}, instance, solver.Stop{}).Makespan
	for _, algorithm := range searches() {
		for _, budget := range []int64{1, 62, 63, 100, 777, 20_001} {
			got := solve(t, algorithm, instance, solver.Stop{Evaluations: budget})
			if got.Evaluations != budget || got.Status != solver.EvaluationLimit || got.Makespan > neh {
				t.Errorf("%s with %d: %d evaluations, %s, makespan %d against %d", algorithm.Describe(), budget, got.Evaluations, got.Status, got.Makespan, neh)
			}
		}
	}
}

func TestTheOtherCriteriaEndARun(t *testing.T) {
	instance := randomInstance(t, 1, 40, 15, 99)
	target := solve(t, NEH{}, instance, solver.Stop{}).Makespan - 40
	for _, algorithm := range searches() {
		name := algorithm.Describe()
		if got := solve(t, algorithm, instance, solver.Stop{Generations: 3}); got.Generations != 3 || got.Status != solver.GenerationLimit {
			t.Errorf("%s: %s after %d generations, want 3", name, got.Status, got.Generations)
		}
		if got := solve(t, algorithm, instance, solver.Stop{Stagnation: 2}); got.Generations != got.FoundAt+2 || got.Status != solver.Stagnated {
			t.Errorf("%s: %s at %d, best at %d", name, got.Status, got.Generations, got.FoundAt)
		}
		got := solve(t, algorithm, instance, solver.Stop{Target: target, Generations: 1000})
		if got.Status != solver.TargetReached || got.Trace[len(got.Trace)-2].Makespan <= target {
			t.Errorf("%s: %s with trace %v, for target %d", name, got.Status, got.Trace, target)
		}
		if got := solve(t, algorithm, instance, solver.Stop{Time: 30 * time.Millisecond}); got.Status != solver.TimeLimit {
			t.Errorf("%s: %s under a time limit", name, got.Status)
		}
	}
}

func TestACancelledRunStillListsEveryJob(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, algorithm := range append(searches(), NEH{}) {
		got, err := solver.Solve(ctx, algorithm, randomInstance(t, 1, 300, 10, 99), solver.Stop{Time: time.Hour}, 1)
		if err != nil || got.Status != solver.Cancelled || got.Evaluations != 0 {
			t.Errorf("%s: %v, %s after %d evaluations", algorithm.Describe(), err, got.Status, got.Evaluations)
		}
	}
}

// A time limit is kept because no kind of work goes long without asking.
func TestLongWorkHaltsSoonAfterAnInterruption(t *testing.T) {
	s := newShop(randomInstance(t, 1, 800, 60, 99), simd.Off)
	from := s.evaluatePlain(rand.New(rand.NewPCG(1, 1)).Perm(s.jobs))
	for name, work := range map[string]func(*meter){
		"beam": func(m *meter) {
			newBuilder(newBeamShop(s)).build(&plan{sequence: from.sequence, to: s.jobs, width: 1000, guide: fitted[0], below: from.value}, m)
		},
		"insertion": func(m *meter) { newInserter(s).rebuild(from, 2, rand.New(rand.NewPCG(1, 1)), m) },
		"tree":      func(m *meter) { newProver(s, 0).climb(from.value, m) },
	} {
		m := &meter{allowance: 1e8, pollRows: pollOperations / 60}
		m.interrupted = func() bool { return m.rows > 100_000 }
		if work(m); m.rows < 100_000 || m.rows > 150_000 {
			t.Errorf("%s halted after %d rows, want a little over 100000", name, m.rows)
		}
	}
}

func TestARunIsTheSameForAnyWorkersAndVectorWidth(t *testing.T) {
	for _, longest := range []int64{99, 1 << 20, 1 << 40} {
		instance := randomInstance(t, 2, 37, 11, longest)
		reached := solve(t, Hybrid{}, instance, solver.Stop{Generations: 4}).Makespan
		for _, stop := range []solver.Stop{{Generations: 4}, {Evaluations: 9_999}, {Target: reached, Generations: 9}} {
			for _, alike := range [][]solver.Algorithm{{IG{}}, {Beam{}}, {Exact{}}, {Hybrid{}, Hybrid{Workers: 2}, Hybrid{Workers: 64}}} {
				want := timeless(solve(t, alike[0], instance, stop))
				for _, level := range simd.Available() {
					t.Setenv("DEFLOW_SIMD", string(level))
					for _, algorithm := range alike {
						if got := timeless(solve(t, algorithm, instance, stop)); !reflect.DeepEqual(got, want) {
							t.Errorf("%#v, %s, %+v:\n got %+v\nwant %+v", algorithm, level, stop, got, want)
						}
					}
				}
			}
		}
	}
}

// A change to any of these values must raise that algorithm's revision.
func TestSeedsKeepTheirResults(t *testing.T) {
	instance := randomInstance(t, 7, 24, 12, 99)
	for _, c := range []struct {
		algorithm solver.Algorithm
		want      string
	}{
		{NEH{}, "r1 neh: 2011 ≥ 1714 in 38: 21 12 20 24 8 1 4 18 6 10 19 9 3 16 23 22 7 2 17 14 15 13 11 5"},
		{IG{}, "r1 ig destroy=2 temperature=0.7: 1955 ≥ 1714 in 1477: 16 21 14 24 20 10 19 12 8 6 1 11 3 5 4 23 2 7 22 17 9 15 18 13"},
		{Beam{}, "r2 beam: 1929 ≥ 1714 in 1746: 21 24 14 16 19 20 10 6 4 2 3 12 22 8 7 23 11 17 9 5 15 18 1 13"},
		{Hybrid{}, "r4 hybrid np=8: 1920 ≥ 1826 in 162095: 21 24 14 16 19 4 20 10 6 3 23 22 12 8 2 7 11 17 9 5 15 18 1 13"},
		{Exact{}, "r3 exact: 1920 ≥ 1826 in 332157: 21 24 14 16 19 4 20 10 6 3 23 22 12 8 2 7 11 17 9 5 15 18 1 13"},
	} {
		r := solve(t, c.algorithm, instance, solver.Stop{Generations: 6})
		got := fmt.Sprintf("r%d %s: %d ≥ %d in %d: %s", c.algorithm.Describe().Revision, c.algorithm.Describe(), r.Makespan, r.LowerBound, r.Evaluations, r.Sequence)
		if got != c.want {
			t.Errorf("\n got %s\nwant %s", got, c.want)
		}
	}
}

// On more jobs the hybrid's wide passes take part.
func TestTheHybridKeepsItsResultOnManyJobs(t *testing.T) {
	r := solve(t, Hybrid{}, randomInstance(t, 7, 180, 20, 99), solver.Stop{Generations: 2})
	if got, want := fmt.Sprint(r.Makespan, r.LowerBound, r.Evaluations, len(r.Trace)), "10146 10094 80487 9"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBadParametersAreNamed(t *testing.T) {
	instance := randomInstance(t, 1, 4, 4, 9)
	for want, algorithm := range map[string]solver.Algorithm{
		"destroy is -1": IG{Destroy: -1}, "temperature is -1": IG{Temperature: -1}, "temperature is NaN": IG{Temperature: math.NaN()},
		"temperature is +Inf": IG{Temperature: math.Inf(1)}, "np is 1:": Hybrid{Np: 1}, "np is -3": Hybrid{Np: -3}, "np is 5000": Hybrid{Np: 5000},
		"workers is -1": Hybrid{Workers: -1}, "two or three machines but test has 4": Johnson{},
	} {
		if _, err := solver.Solve(t.Context(), algorithm, instance, solver.Stop{}, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	t.Setenv("DEFLOW_SIMD", "mmx")
	if _, err := solver.Solve(t.Context(), Hybrid{}, instance, solver.Stop{}, 1); err == nil || !strings.Contains(err.Error(), "mmx") {
		t.Errorf("got %v for an unknown instruction set", err)
	}
}

func TestIGMayDestroyMoreJobsThanThereAre(t *testing.T) {
	instance := randomInstance(t, 3, 6, 5, 99)
	if got, want := solve(t, IG{Destroy: math.MaxInt}, instance, solver.Stop{Generations: 50}).Makespan, testenv.Optimum(t, instance); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestTheHybridKeepsItsResultOnALongShopNearItsBound(t *testing.T) {
	instance := randomInstance(t, 7, 240, 15, 99)
	r := solve(t, Hybrid{}, instance, solver.Stop{Generations: 2})
	if r.Generations < 2 || !newBeamShop(newShop(instance, simd.Off)).decidedByEnds(r.Trace[len(r.Trace)/2].Value) {
		t.Fatalf("the ends do not decide this run: %v", r.Trace)
	}
	if got, want := fmt.Sprint(r.Makespan, r.LowerBound, r.Evaluations, len(r.Trace)), "12874 12848 63772 7"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

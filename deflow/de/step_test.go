package de_test

import (
	"math"
	"slices"
	"testing"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/solver"
)

func firstGeneration(t *testing.T, c de.Classic, jobs int) []de.Step {
	t.Helper()
	steps, err := c.FirstGeneration(randomShop(t, jobs, 4), 5)
	if err != nil || len(steps) != c.Np {
		t.Fatalf("%v: %d steps, %v", c.Describe(), len(steps), err)
	}
	return steps
}

// textbookDonor follows the paper's table of strategies.
func textbookDonor(c de.Classic, steps []de.Step, target, job int) float64 {
	step := steps[target]
	r := func(i int) float64 { return steps[step.Parents[i]].Target.Keys[job] }
	x, best := step.Target.Keys[job], steps[step.Best].Target.Keys[job]
	switch c.Strategy % 5 {
	case 1:
		return best + c.F*(r(0)-r(1))
	case 2:
		return r(0) + c.F*(r(1)-r(2))
	case 3:
		return x + c.F*(best-x) + c.F*(r(0)-r(1))
	case 4:
		return best + c.F*(r(0)-r(1)) + c.F*(r(2)-r(3))
	default:
		return r(0) + c.F*(r(1)-r(2)) + c.F*(r(3)-r(4))
	}
}

func TestTheFirstGenerationFollowsTheTextbook(t *testing.T) {
	instance := randomShop(t, 7, 4)
	for _, algorithm := range slices.Concat(everyKind(9, de.Sort, false)[3:], everyKind(9, de.Rank, false)[3:]) {
		c := algorithm.(de.Classic)
		steps, least := firstGeneration(t, c, 7), int64(math.MaxInt64)
		for i, s := range steps {
			for job, key := range s.Trial.Keys {
				want := map[bool]float64{true: s.Donor[job], false: s.Target.Keys[job]}[s.FromDonor[job]]
				if key != want || math.Abs(s.Donor[job]-textbookDonor(c, steps, i, job)) > 1e-6 {
					t.Fatalf("%v: key %d is wrong in %+v", c.Describe(), job, s)
				}
			}
			for _, m := range []de.Member{s.Target, s.Trial} {
				if want, _ := instance.Makespan(c.Decode.Order(m.Keys)); m.Makespan != want || !slices.Equal(m.Sequence, c.Decode.Order(m.Keys)) {
					t.Fatalf("%v: %+v should have makespan %d", c.Describe(), m, want)
				}
			}
			if s.Replaces != (s.Trial.Makespan <= s.Target.Makespan) || s.Target.Makespan < steps[s.Best].Target.Makespan {
				t.Fatalf("%v: wrong survivor or wrong best in %+v", c.Describe(), s)
			}
			least = min(least, s.Target.Makespan, s.Trial.Makespan)
		}
		if run := solve(t, c, instance, solver.Stop{Generations: 1}, 5); run.Makespan != least {
			t.Errorf("%v: the steps reach %d, but the run %d", c.Describe(), least, run.Makespan)
		}
	}
}

func TestCrZeroTakesOneKeyAndCrOneTakesAll(t *testing.T) {
	for _, algorithm := range everyKind(40, de.Sort, false)[3:] {
		for cr, want := range map[float64]int{0: 1, 1: 70} {
			c := algorithm.(de.Classic)
			c.Cr = cr
			for _, s := range firstGeneration(t, c, 70) {
				changed := 0
				for job, key := range s.Trial.Keys {
					if key != s.Target.Keys[job] {
						changed++
					}
				}
				if changed != want {
					t.Fatalf("%v changes %d keys, want %d", c.Describe(), changed, want)
				}
			}
		}
	}
}

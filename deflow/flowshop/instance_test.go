package flowshop_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

func TestMakespansWorkedByHand(t *testing.T) {
	for _, c := range []struct {
		name     string
		times    [][]int64
		sequence flowshop.Sequence
		want     int64
	}{
		// M1 ends at 3, 4, 8; M2 at 5, 9, 10.
		{"three jobs", [][]int64{{3, 2}, {1, 4}, {4, 1}}, flowshop.Sequence{0, 1, 2}, 10},
		// M1 ends at 4, 7, 8; M2 at 5, 9, 13.
		{"another order", [][]int64{{3, 2}, {1, 4}, {4, 1}}, flowshop.Sequence{2, 0, 1}, 13},
		{"one job", [][]int64{{3, 2, 7}}, flowshop.Sequence{0}, 12},
		{"one machine", [][]int64{{3}, {2}, {7}}, flowshop.Sequence{2, 0, 1}, 12},
		{"zero times", [][]int64{{0, 0}, {0, 0}}, flowshop.Sequence{1, 0}, 0},
		{"past 32 bits", [][]int64{{1 << 32, 1}, {1, 1 << 32}}, flowshop.Sequence{0, 1}, 1<<33 + 1},
	} {
		if got, err := testenv.Instance(t, c.times).Makespan(c.sequence); got != c.want || err != nil {
			t.Errorf("%s: makespan %d, %v; want %d", c.name, got, err, c.want)
		}
	}
}

func TestTheLowerBoundNeverPassesTheOptimum(t *testing.T) {
	for seed := range uint64(200) {
		instance := testenv.Instance(t, testenv.RandomTimes(seed, 1+int(seed%6), 1+int(seed%5), 9))
		bound, optimum := instance.LowerBound(), testenv.Optimum(t, instance)
		if tight := instance.Jobs() == 1 || instance.Machines() == 1; bound > optimum || tight && bound != optimum {
			t.Errorf("seed %d: bound %d, optimum %d", seed, bound, optimum)
		}
	}
	// M1 works 8, and the shortest way on is 1.
	if bound := testenv.Instance(t, [][]int64{{3, 2}, {1, 4}, {4, 1}}).LowerBound(); bound != 9 {
		t.Errorf("bound %d, want 9", bound)
	}
}

func TestBadTimesAreRefused(t *testing.T) {
	for want, times := range map[string][][]int64{
		"empty":                {},
		"job 2 has 1 times":    {{1, 2}, {3}},
		"time -1 on machine 2": {{1, -1}},
		"2^53":                 {{math.MaxInt64, math.MaxInt64}},
		"too large":            {make([]int64, flowshop.MaxMachines+1)},
	} {
		if _, err := flowshop.New("x", times); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func TestBadSequencesAreRefused(t *testing.T) {
	instance := testenv.Instance(t, [][]int64{{1}, {2}, {3}})
	for want, sequence := range map[string]flowshop.Sequence{"index 3": {0, 1, 3}, `"2" twice`: {1, 1, 0}, `lacks job "3"`: {0, 1}} {
		if _, err := instance.Makespan(sequence); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func TestTheHashFollowsTheTimesAlone(t *testing.T) {
	times := [][]int64{{1, 2, 3}, {4, 5, 6}}
	instance := testenv.Instance(t, times)
	times[0][0] = 9
	labelled, err := instance.WithName("other").WithLabels(flowshop.Labels{Jobs: []string{"a", "b"}})
	// From Python: hashlib.sha256(struct.pack("<8q", 2, 3, 1, 2, 3, 4, 5, 6)).hexdigest()[:32]
	if want := "045f76c84f35d22ec50dd40501d65c4d"; err != nil || labelled.Hash() != want || labelled.Time(0, 0) != 1 {
		t.Errorf("hash %s, %v; want %s", labelled.Hash(), err, want)
	}
	if _, err := instance.WithLabels(flowshop.Labels{Jobs: []string{"a", "a"}}); err == nil {
		t.Error("two jobs of one name were accepted")
	}
}

func TestSequencesPrintAndParseFromOne(t *testing.T) {
	sequence, err := flowshop.ParseSequence(" 3 1\t2 ")
	if err != nil || !slices.Equal(sequence, flowshop.Sequence{2, 0, 1}) || sequence.String() != "3 1 2" {
		t.Errorf("got %v, %v", sequence, err)
	}
	if _, err := flowshop.ParseSequence("0 1"); err == nil {
		t.Error("job 0 was accepted")
	}
}

func TestUnitsKeepTimesExact(t *testing.T) {
	hundredths, clock := flowshop.Unit{Decimals: 2}, flowshop.Unit{Decimals: 1, Clock: true}
	if got := []string{hundredths.Format(1250), hundredths.Format(-5), clock.Format(37505)}; !slices.Equal(got, []string{"12.5", "-0.05", "1:02:30.5"}) {
		t.Errorf("got %q", got)
	}
	// 0.29 × 100 is just under 29 as a float64.
	if got := []int64{hundredths.Ticks(0.29), hundredths.Ticks(0.299)}; !slices.Equal(got, []int64{29, 29}) {
		t.Errorf("got %v", got)
	}
}

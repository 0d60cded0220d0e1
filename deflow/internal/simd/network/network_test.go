package network

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func run(net []Comparator, keys []int, slot func(uint16) int) {
	for _, c := range net {
		low, high := &keys[slot(c.Low)], &keys[slot(c.High)]
		*low, *high = min(*low, *high), max(*low, *high)
	}
}

// A network that sorts every input of zeros and ones sorts every input.
func TestSortSortsAllZerosAndOnes(t *testing.T) {
	for n := 1; n <= 16; n++ {
		net, keys := Sort(n), make([]int, n)
		for input := range 1 << n {
			for i := range keys {
				keys[i] = input >> i & 1
			}
			if run(net, keys, func(s uint16) int { return int(s) }); !slices.IsSorted(keys) {
				t.Fatalf("%d slots: %b comes out as %v", n, input, keys)
			}
		}
	}
}

func runPlan(plan []Step, keys []int) {
	for _, step := range plan[:len(plan)-1] {
		net, size := step.Kind.Comparators()
		for i := range int(step.Count) {
			run(net, keys, func(s uint16) int {
				switch {
				case step.Kind > Merge8:
					return int(step.P) + i*size + int(s)
				case s < 4:
					return int(step.P) + i + int(s)*int(step.Stride)
				}
				return int(step.Q) + i*step.Kind.Direction() + int(s-4)*int(step.Stride)
			})
		}
	}
}

func TestPlansSortEverySize(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n <= 4096; n += 1 + n/600*37 {
		falling := make([]int, n)
		for i := range falling {
			falling[i] = n - 1 - i
		}
		for _, keys := range [][]int{falling, random.Perm(n), random.Perm(n)} {
			keys = append(keys, slices.Repeat([]int{n}, Slots(n)-n)...)
			if runPlan(Plan(n, 1), keys); !slices.IsSorted(keys) {
				t.Fatalf("the plan for %d keys gives %v", n, keys[:n])
			}
		}
	}
}

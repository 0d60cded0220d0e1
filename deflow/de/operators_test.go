package de

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/deflow/deflow/deflow/internal/simd"
)

// handPopulation has six members of two keys: member i is (2^i, −i), and member 4 is the best.
func handPopulation() *population {
	pool := simd.NewPool(simd.Off, 6, 2)
	p := &population{pool: pool, members: pool.Rows(0, 6), best: pool.Rows(4, 1)[0]}
	for i, row := range p.members {
		copy(pool.Keys(row), []float32{float32(int(1) << i), float32(-i)})
	}
	return p
}

func parentNumbers(p *population, r rule, recipe *simd.Recipe) (numbers []int) {
	for _, row := range r.parentsOf(recipe) {
		numbers = append(numbers, slices.Index(p.members, row))
	}
	return numbers
}

func TestDonorsWorkedByHand(t *testing.T) {
	// The target is member 1, (2, −1), the best is (16, −4), F is 0.5, and the r's are members 5, 0, 3, 2 and 4.
	for r, want := range map[rule][]float32{
		best1:       {16 + (32-1)/2., -4 + (-5-0)/2.},
		rand1:       {32 + (1-8)/2., -5 + (0+3)/2.},
		randToBest1: {2 + (16-2)/2. + (32-1)/2., -1 + (-4+1)/2. + (-5-0)/2.},
		best2:       {16 + (32-1)/2. + (8-4)/2., -4 + (-5-0)/2. + (-3+2)/2.},
		rand2:       {32 + (1-8)/2. + (4-16)/2., -5 + (0+3)/2. + (-2+4)/2.},
	} {
		p, recipes := handPopulation(), []simd.Recipe{{Weight: 0.5}}
		for tries := 0; !slices.Equal(parentNumbers(p, r, &recipes[0]), []int{5, 0, 3, 2, 4}[:r.parents()]); tries++ {
			if r.draw(p, 1, recipes); tries > 10_000 {
				t.Fatalf("%s never draws these parents", r.name())
			}
		}
		if got := []float32{p.pool.Donor(&recipes[0], r.terms(), 0), p.pool.Donor(&recipes[0], r.terms(), 1)}; !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", r.name(), got, want)
		}
	}
}

// checkShare fails if a count is more than 4.5 standard deviations from what its chance predicts.
func checkShare(t *testing.T, what string, count, draws int, chance float64) {
	t.Helper()
	if want := float64(draws) * chance; math.Abs(float64(count)-want) > 4.5*math.Sqrt(want*(1-chance)) {
		t.Errorf("%s: %d times in %d, want about %.1f", what, count, draws, want)
	}
}

func TestEveryChoiceOfDistinctParentsIsEquallyLikely(t *testing.T) {
	const draws = 24_000
	for r, choices := range map[rule]int{best1: 20, rand1: 60, randToBest1: 20, best2: 120, rand2: 120} {
		p, recipes, counts := handPopulation(), make([]simd.Recipe, 1), map[string]int{}
		for range draws {
			r.draw(p, 2, recipes)
			parents := parentNumbers(p, r, &recipes[0])
			if all := slices.Sorted(slices.Values(append(parents, 2))); len(slices.Compact(all)) != r.parents()+1 {
				t.Fatalf("%s draws %v for target 2", r.name(), parents)
			}
			counts[fmt.Sprint(parents)]++
		}
		if len(counts) != choices {
			t.Errorf("%s makes %d choices, want %d", r.name(), len(counts), choices)
		}
		for parents, count := range counts {
			checkShare(t, r.name()+" draws "+parents, count, draws, 1/float64(choices))
		}
	}
}

func takenJobs(mask []uint32, jobs int) (taken []int) {
	for job := range jobs {
		if mask[job/32]>>(job%32)&1 == 1 {
			taken = append(taken, job)
		}
	}
	return taken
}

func TestRunsGoAroundTheEnd(t *testing.T) {
	for _, jobs := range []int{1, 5, 32, 33, 64, 70} {
		words := (jobs + 31) / 32
		c, mask := newCircular(jobs, words, Geometric.lengths(jobs, 0.5), 0), make([]uint32, words)
		for start := range jobs {
			var want []int
			for length := 1; length <= jobs; length++ {
				want = append(want, (start+length-1)%jobs)
				slices.Sort(want)
				if c.setRun(mask, start, length); !slices.Equal(takenJobs(mask, jobs), want) {
					t.Fatalf("%d jobs: %d from job %d takes %v", jobs, length, start, takenJobs(mask, jobs))
				}
			}
		}
	}
}

func TestCrossoversTakeKeysWithChancesWorkedByHand(t *testing.T) {
	const jobs, draws, cr = 4, 40_000, 0.25
	r := random(1)
	for name, test := range map[string]struct {
		crossover crossover
		chances   [jobs]float64 // of taking 1, 2, 3 and 4 keys
	}{
		"geometric": {newCircular(jobs, 1, Geometric.lengths(jobs, cr), 2), [jobs]float64{3. / 4, 3. / 16, 3. / 64, 1. / 64}},
		"block":     {newCircular(jobs, 1, Block.lengths(jobs, cr), 2), [jobs]float64{(81. + 108) / 256, 54. / 256, 12. / 256, 1. / 256}},
		"binomial":  {&binomial{jobs, 1, simd.NewCoins(simd.Off, r.next), 2}, [jobs]float64{27. / 64, 27. / 64, 9. / 64, 1. / 64}},
	} {
		masks := make([]uint32, draws)
		test.crossover.draw(masks, slices.Repeat([]uint16{odds(cr)}, draws))
		var byLength, byJob [jobs]int
		for i := range masks {
			taken := takenJobs(masks[i:], jobs)
			byLength[len(taken)-1]++
			for _, job := range taken {
				byJob[job]++
			}
		}
		var mean float64
		for i, chance := range test.chances {
			checkShare(t, fmt.Sprint(name, " takes ", i+1), byLength[i], draws, chance)
			mean += float64(i+1) * chance
		}
		for job, count := range byJob {
			checkShare(t, fmt.Sprint(name, " takes key ", job), count, draws, mean/jobs)
		}
	}
}

func TestLongBlocksDoNotUnderflow(t *testing.T) {
	const jobs, draws = 100_000, 1000
	table, r, sum := newAliasTable(Block.lengths(jobs, 0.3)), random(1), 0
	for range draws {
		sum += 1 + table.pick(r.next())
	}
	checkShare(t, "a key is taken", sum, jobs*draws, 0.3)
}

// The sums pin the tables, so that a CPU on which Erfinv or Tan rounds them differently fails.
func TestQuantilesAreTheSameOnEveryCPU(t *testing.T) {
	q := jitter()
	var normal, cauchy float64
	for i := range q.normal {
		normal, cauchy = normal+math.Abs(float64(q.normal[i]))*(1<<16), cauchy+math.Abs(float64(q.cauchy[i]))*(1<<16)
	}
	if normal != 21416990 || cauchy != 156135654 { // from SciPy's norm.ppf and cauchy.ppf
		t.Errorf("the sums are %.0f and %.0f", normal, cauchy)
	}
}

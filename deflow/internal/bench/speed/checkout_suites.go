package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/bench/harness"
	"github.com/deflow/deflow/deflow/solver"
)

// gain returns the median, over some seeds, of how many times as fast the current checkout is.
func (b *bench) gain(p pair, algorithm solver.Algorithm, instance *flowshop.Instance, seeds int) (float64, error) {
	o := order{Times: harness.TimesOf(instance), Algorithm: algorithm, Stop: solver.Stop{Generations: b.generations}}
	ratios := make([]float64, seeds)
	for i := range ratios {
		o.Seed = uint64(i + 1)
		earlier, current, err := p.run(o)
		if err != nil {
			return 0, err
		}
		ratios[i] = earlier.CPUSeconds / current.CPUSeconds
	}
	return harness.Median(ratios), nil
}

// earlierStrategies times the runs of the suite strategies.
func (b *bench) earlierStrategies(p pair) error {
	const seeds = 15
	instance, err := load("hel1", 100, 10)
	if err != nil {
		return err
	}
	heading(fmt.Sprintf("Speed against the earlier checkout on %s, F 0.2, Np 50", instance.Name()),
		"strategy", "Cr 0.1", "Cr 0.9")
	means, err := strategyRows(func(setting de.Classic) (float64, []string, error) {
		gain, err := b.gain(p, setting, instance, seeds)
		return gain, []string{fineTimes(gain)}, err
	})
	if err != nil {
		return err
	}
	row("geometric mean", fineTimes(means[0]), fineTimes(means[1]))
	return nil
}

// earlierSizes times some kinds of DE on random times.
func (b *bench) earlierSizes(p pair) error {
	heading("Speed against the earlier checkout by size, Np 50",
		"size", "rand/1/bin, Cr 0.1", "rand/1/exp, Cr 0.1", "rand/1/exp, Cr 0.7", "jDE", "JADE", "L-SHADE")
	short := de.Classic{Strategy: de.Rand1Exp, F: 0.2, Cr: 0.1}
	longer := de.Classic{Strategy: de.Rand1Exp, F: 0.2, Cr: 0.7}
	kinds := []solver.Algorithm{headline, short, longer, de.JDE{Np: 50}, de.JADE{Np: 50}, de.LSHADE{Np: 50}}
	for _, c := range []struct{ jobs, machines, seeds int }{{20, 10, 15}, {100, 10, 9}, {500, 20, 3}, {800, 60, 1}} {
		instance, err := randomInstance(c.jobs, c.machines)
		if err != nil {
			return err
		}
		cells := []string{fmt.Sprintf("%d×%d", c.jobs, c.machines)}
		for _, algorithm := range kinds {
			gain, err := b.gain(p, algorithm, instance, c.seeds)
			if err != nil {
				return err
			}
			cells = append(cells, fineTimes(gain))
		}
		row(cells...)
	}
	return nil
}

// unchanged only compares results, of classic DE with random settings on random shops.
func (b *bench) unchanged(p pair) error {
	const runs = 4000
	random := rand.New(rand.NewPCG(1, 1))
	for range runs {
		earlier, current, err := p.run(randomOrder(random))
		if err != nil {
			return err
		}
		if earlier.Revision != current.Revision {
			return fmt.Errorf("classic DE went from revision %d to %d", earlier.Revision, current.Revision)
		}
	}
	fmt.Printf("\n%d runs of classic DE are the same in both checkouts.\n", runs)
	return nil
}

// randomOrder favours the edges: tied values and keys, keys that overflow, and populations that become one vector.
func randomOrder(random *rand.Rand) order {
	jobs, machines := 1+random.IntN(pick(random, 10, 40, 130, 600)), 1+random.IntN(pick(random, 5, 20, 40))
	seed := random.Uint64()
	longest := pick[int64](random, 1, 9, 99, 99, 255, 1<<17, 1<<34)
	rows := harness.RandomTimes(random, jobs, machines, longest)
	setting := de.Classic{
		Strategy: de.Strategy(1 + random.IntN(10)),
		Np:       6 + random.IntN(pick(random, 5, 70)),
		F:        pick(random, 1e-6, 0.2, 0.5, 1, 2, 2-2*random.Float64()),
		Cr:       pick(random, 0, 0.1, 0.5, 0.9, 1, random.Float64()),
		Decode:   pick(random, de.Sort, de.Sort, de.Rank),
		Exp:      pick(random, de.Geometric, de.Geometric, de.Block),
		SeedNEH:  jobs < 100 && random.IntN(5) == 0,
	}
	evaluations := 1 + random.IntN(3_000_000/(jobs+30))
	generations := 1 + evaluations/setting.Np
	stop := pick(random,
		solver.Stop{Generations: generations},
		solver.Stop{Evaluations: int64(evaluations)},
		solver.Stop{Generations: generations, Stagnation: 1 + generations/2},
	)
	return order{Times: rows, Algorithm: setting, Stop: stop, Seed: seed}
}

func pick[T int | int64 | float64 | ~string | solver.Stop](random *rand.Rand, choices ...T) T {
	return choices[random.IntN(len(choices))]
}

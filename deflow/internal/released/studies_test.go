package released

import (
	"slices"
	"time"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/de"
)

// customStudy names the one study that cannot be saved, and so is taken from this file for every release.
const customStudy = "custom"

// ownAlgorithm stands for a user's code, and is never edited: the releases' stores hold its runs.
var ownAlgorithm = deflow.Custom("swap", 3, func(t *deflow.Tracker) {
	jobs := t.Instance().Jobs()
	order := t.Rand().Perm(jobs)
	for makespan := t.Evaluate(order); t.Next(); {
		trial := slices.Clone(order)
		i, j := t.Rand().IntN(jobs), t.Rand().IntN(jobs)
		trial[i], trial[j] = trial[j], trial[i]
		if tried := t.Evaluate(trial); tried <= makespan {
			order, makespan = trial, tried
		}
		t.Note("distance", float64(i-j)/3)
	}
})

// studies are what a new release records. The earlier releases' studies are read from their own files.
func studies() map[string]deflow.Study {
	shops := func(names ...string) []*deflow.Shop { return deflow.Must(deflow.LoadAll(names...)) }
	inline := deflow.Must(deflow.NewShop(`=two, "steps"`, [][]float64{{3, 2.5}, {1, 4}, {4.25, 1}, {2, 2}},
		deflow.Names{Jobs: []string{"pão", "rye", "bun", "bagel"}, Machines: []string{"mix", "bake"}}))
	byMachine := deflow.Must(deflow.Load("inputs/matrix.txt", deflow.RowPerMachine))
	return map[string]deflow.Study{
		"algorithms": {
			Instances: shops("ta021", "ta041"),
			Settings: deflow.List{
				deflow.DE{F: 0.2, Cr: 0.1}, deflow.JDE{}, deflow.JADE{}, deflow.LSHADE{},
				deflow.NEH{}, deflow.IG{}, deflow.Beam{}, deflow.Hybrid{}, deflow.Exact{},
			},
			Runs: 2, Seed: 7, Stop: deflow.Stop{Generations: 5},
		},
		"grid": {
			Instances: shops("ta001"),
			Settings: deflow.Grid{
				Strategies: deflow.AllStrategies(), Pairs: [][2]float64{{0.5, 0.5}}, Np: []int{10},
				Exp: []deflow.Exponential{de.Geometric, de.Block},
			},
			Stop: deflow.Stop{Generations: 40},
		},
		"parameters": {
			Instances: shops("ta021"),
			Settings: deflow.List{
				deflow.DE{Strategy: de.Rand1Exp, F: 0.9, Cr: 0.9, Np: 17, Decode: de.Rank},
				deflow.DE{Strategy: de.Best1Bin, F: 0.4, Np: 9, SeedNEH: true},
				deflow.JDE{Np: 8, Decode: de.Rank}, deflow.JADE{Np: 40, SeedNEH: true}, deflow.LSHADE{Np: 60},
				deflow.IG{Destroy: 4, Temperature: 0.4}, deflow.Hybrid{Np: 3, Workers: 2},
			},
			// Past 128 generations, as jDE gets here, a series is thinned out.
			Seed: 1 << 63, Stop: deflow.Stop{Evaluations: 1100},
		},
		"units": {
			Instances: append(shops("inputs/plain.csv", "inputs/decimal.csv", "inputs/clock.csv"), byMachine),
			Settings:  deflow.List{deflow.DE{F: 0.5, Cr: 0.9, Np: 6}, deflow.NEH{}, deflow.Exact{}},
			Stop:      deflow.Stop{Stagnation: 3},
		},
		"inline": {
			Instances: []*deflow.Shop{inline},
			Settings:  deflow.List{deflow.Johnson{}, deflow.DE{F: 0.5, Cr: 0.5, Np: 6}, deflow.Hybrid{}},
			Stop:      deflow.Stop{Target: 1150}, // each algorithm's default budget applies too
		},
		"default-budgets": {
			Instances: shops("inputs/plain.csv"),
			Settings: deflow.List{
				deflow.DE{F: 0.2, Cr: 0.1}, deflow.NEH{}, deflow.IG{}, deflow.Beam{}, deflow.Hybrid{}, deflow.Exact{},
			},
		},
		"timed": {
			Instances: shops("ta021"),
			Settings:  deflow.List{deflow.Hybrid{Workers: 2}, deflow.Hybrid{}, deflow.IG{}},
			Stop:      deflow.Stop{TimePerOperation: 25 * time.Microsecond},
		},
		customStudy: {
			Instances: shops("ta001"),
			Settings:  deflow.List{ownAlgorithm, deflow.NEH{}},
			Runs:      3, Stop: deflow.Stop{Generations: 12},
		},
	}
}

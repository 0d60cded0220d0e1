package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/bench/harness"
	"github.com/deflow/deflow/deflow/internal/simd"
)

// sizes are the columns of the suite variants. The portable path is slow, and so gets fewer rounds.
var sizes = []struct{ jobs, machines, rounds, portableRounds int }{{20, 5, 9, 5}, {100, 10, 5, 3}, {500, 20, 3, 1}}

// A variant is a row of that suite.
type variant struct {
	name  string
	terms flowshop.Terms
}

// variants times DE under each objective against the makespan, and under each rule against the portable path.
func (b *bench) variants(ctx context.Context) error {
	var columns []string
	var objectiveRows, ruleRows table
	for _, s := range sizes {
		columns = append(columns, fmt.Sprintf("%d×%d", s.jobs, s.machines))
		plain, err := randomInstance(s.jobs, s.machines)
		if err != nil {
			return err
		}
		objectives, rules := randomVariants(plain)
		for _, v := range objectives {
			ratio, err := v.speedRatio(ctx, plain, b.level, side{plain, b.level}, b.generations, s.rounds)
			if err != nil {
				return err
			}
			objectiveRows.add(v.name, fmt.Sprintf("%.0f%%", 100*ratio))
		}
		for _, v := range rules {
			ratio, err := v.speedRatio(ctx, plain, b.level, side{level: simd.Off}, b.generations, s.portableRounds)
			if err != nil {
				return err
			}
			ruleRows.add(v.name, times(ratio))
		}
	}
	objectiveRows.print("Objectives: speed against the makespan, "+pathName(b.level), "objective", columns)
	ruleRows.print("Rules: speed of "+pathName(b.level)+" against the portable path", "shop", columns)
	return nil
}

// A table collects its rows column by column.
type table [][]string

func (t *table) add(name, cell string) {
	i := slices.IndexFunc(*t, func(cells []string) bool { return cells[0] == name })
	if i < 0 {
		i, *t = len(*t), append(*t, []string{name})
	}
	(*t)[i] = append((*t)[i], cell)
}

func (t table) print(title, corner string, columns []string) {
	heading(title, append([]string{corner}, columns...)...)
	for _, cells := range t {
		row(cells...)
	}
}

// randomVariants draws terms as the literature's instances have them.
func randomVariants(plain *flowshop.Instance) (objectives, rules []variant) {
	random, jobs, span := rand.New(rand.NewPCG(2, 2)), plain.Jobs(), plain.LowerBound()
	numbers := func(count int, low, high int64) (drawn []int64) {
		for range count {
			drawn = append(drawn, low+random.Int64N(high-low+1))
		}
		return drawn
	}
	due, weights, release := numbers(jobs, span/10, span*7/10), numbers(jobs, 1, 9), numbers(jobs, 0, span/2)
	for objective := flowshop.FlowTime; objective <= flowshop.LateJobs; objective++ {
		terms := flowshop.Terms{Objective: objective, Due: due, Weights: weights}
		objectives = append(objectives, variant{objective.String(), terms})
	}
	own := flowshop.OwnObjective{Name: "range", Value: func(c []int64) int64 { return slices.Max(c) - slices.Min(c) }}
	objectives = append(objectives, variant{"own", flowshop.Terms{Objective: flowshop.Own, Own: own}})

	setups, skips := flowshop.Setups{Times: make([][][]int64, plain.Machines())}, make([][]bool, jobs)
	for job := range jobs {
		for machine := range plain.Machines() {
			setups.Times[machine] = append(setups.Times[machine], numbers(jobs, 1, 49))
			skips[job] = append(skips[job], machine != job%plain.Machines() && random.IntN(5) == 0)
		}
	}
	for rule := flowshop.NoWait; rule <= flowshop.NoIdle; rule++ {
		rules = append(rules, variant{rule.String(), flowshop.Terms{Rule: rule}})
	}
	all := flowshop.Terms{
		Objective: flowshop.WeightedTardiness, Due: due, Weights: weights,
		Release: release, Skips: skips, Setups: setups,
	}
	// Under these two the makespan would soon meet its lower bound, which ends a run.
	released := flowshop.Terms{Objective: flowshop.FlowTime, Release: release}
	skipping := flowshop.Terms{Objective: flowshop.FlowTime, Skips: skips}
	return objectives, append(rules,
		variant{"release times, flow time", released}, variant{"skips, flow time", skipping},
		variant{"setups", flowshop.Terms{Setups: setups}}, variant{"the last three, weighted tardiness", all})
}

// on returns the variant of a shop, without the times of the machines that it skips.
func (v variant) on(plain *flowshop.Instance) (*flowshop.Instance, error) {
	rows := harness.TimesOf(plain)
	for job, skips := range v.terms.Skips {
		for machine, skipped := range skips {
			if skipped {
				rows[job][machine] = 0
			}
		}
	}
	instance, err := flowshop.New(plain.Name(), rows)
	if err != nil {
		return nil, err
	}
	return instance.With(v.terms)
}

// A side is a shop on a path.
type side struct {
	instance *flowshop.Instance
	level    simd.Level
}

// speedRatio lets the variant take turns with a rival, a new seed each round, and returns the median of its speed over
// the rival's. A rival without a shop solves the variant too.
func (v variant) speedRatio(
	ctx context.Context, plain *flowshop.Instance, level simd.Level, rival side, generations, rounds int,
) (float64, error) {
	instance, err := v.on(plain)
	if err != nil {
		return 0, err
	}
	rival.instance = cmp.Or(rival.instance, instance)
	ratios := make([]float64, rounds)
	for round := range ratios {
		var seconds [2]float64
		for i, s := range []side{{instance, level}, rival} {
			runtime.GC() // so that no run pays for another's garbage
			result, spent, err := work{s.instance, headline, generations}.solveOn(ctx, s.level, uint64(round+1))
			if err != nil {
				return 0, err
			}
			if result.Generations != generations {
				return 0, fmt.Errorf("a run for %q met its lower bound in generation %d, "+
					"so the times cannot be compared: give fewer generations", v.name, result.Generations)
			}
			seconds[i] = spent
		}
		ratios[round] = seconds[1] / seconds[0]
	}
	return harness.Median(ratios), nil
}

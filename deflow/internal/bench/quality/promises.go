package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/deflow/deflow/deflow/search"
	"github.com/deflow/deflow/deflow/solver"
)

func (b *bench) heller(ctx context.Context) error {
	instances, err := load("hel2", "hel1")
	if err != nil {
		return err
	}
	var rows []string
	for i, budget := range []time.Duration{b.scaled(time.Second), b.scaled(10 * time.Second)} {
		optimum, err := listed(instances[i])
		if err != nil {
			return err
		}
		stop := solver.Stop{Time: budget}
		trials := thinned(make([]trial, 10), b.every)
		for run := range trials {
			trials[run] = trial{algorithm: b.algorithm, instance: instances[i], stop: stop, seed: b.seed + uint64(run)}
		}
		if err := b.solve(ctx, trials); err != nil {
			return err
		}
		hits, slowest := 0, 0.0
		for _, t := range trials {
			if t.Makespan == optimum {
				hits, slowest = hits+1, max(slowest, t.Trace[len(t.Trace)-1].Seconds)
			}
		}
		rows = append(rows, fmt.Sprintf("%s | %d | %v | %d of %d | %.3f",
			instances[i].Name(), optimum, budget, hits, len(trials), slowest))
	}
	b.say("`%s`, not told the optimum.", b.algorithm.Describe())
	b.table("instance | optimum | budget | runs that reach it | seconds of the slowest to do so", rows)
	return nil
}

func (b *bench) exact(ctx context.Context) error {
	instances, err := load(thinned(strings.Fields(`car1 car2 car3 car4 car5 car6 car7 car8 hel1 hel2
		rec01 rec03 rec05 rec07 rec09 rec11 rec13 rec15 rec17 rec19 rec21 rec23 rec31 rec33 rec35`), b.every)...)
	if err != nil {
		return err
	}
	budget := b.scaled(20 * time.Second)
	trials, err := b.solveEach(ctx, search.Exact{}, instances, solver.Stop{Time: budget})
	if err != nil {
		return err
	}
	var rows []string
	proven, slowest := 0, 0.0
	for _, t := range trials {
		optimum, err := listed(t.instance)
		if err != nil {
			return err
		}
		if t.LowerBound > optimum {
			return fmt.Errorf("%s: the bound %d lies above the listed optimum %d",
				t.instance.Name(), t.LowerBound, optimum)
		}
		if t.Status == solver.Optimal && t.Makespan == optimum {
			proven, slowest = proven+1, max(slowest, t.Seconds)
		}
		rows = append(rows, fmt.Sprintf("%s | %s | %d | %d | %d | %.2f",
			t.instance.Name(), class(t.instance), optimum, t.Makespan, t.LowerBound, t.Seconds))
	}
	b.say("`exact` proves %d of %d within %v each; the slowest proof takes %.2f s.",
		proven, len(trials), budget, slowest)
	b.table("instance | size | listed optimum | makespan | bound | seconds", rows)
	return nil
}

func searches() []solver.Algorithm {
	return []solver.Algorithm{search.IG{}, search.Beam{}, search.Hybrid{}, search.Exact{}}
}

func (b *bench) limits(ctx context.Context) error {
	var rows []string
	for _, size := range thinned([][2]int{{800, 60}, {100, 20}}, b.every) {
		instance, err := randomInstance("random", size[0], size[1], rand.New(rand.NewPCG(b.seed, 0)))
		if err != nil {
			return err
		}
		for _, unscaled := range []time.Duration{10 * time.Millisecond, 200 * time.Millisecond, 2 * time.Second} {
			limit := b.scaled(unscaled)
			allowed := max(limit/20, 50*time.Millisecond)
			row, kept := fmt.Sprintf("%s | %v | %d", class(instance), limit, allowed.Milliseconds()), "yes"
			for _, algorithm := range searches() {
				t, err := b.solveOne(ctx, algorithm, instance, solver.Stop{Time: limit})
				if err != nil {
					return err
				}
				late := max(t.wall-limit, 0)
				row += fmt.Sprintf(" | %.1f", late.Seconds()*1000)
				if late > allowed {
					kept = "**no**"
				}
			}
			rows = append(rows, row+" | "+kept)
		}
	}
	b.say("Milliseconds past the limit, on a random instance.")
	b.table("size | limit | allowed | ig | beam | hybrid | exact | kept", rows)
	return nil
}

func (b *bench) neverWorse(ctx context.Context) error {
	instances, err := load(thinned(taillardNames(), b.every)...)
	if err != nil {
		return err
	}
	baseline, err := b.solveEach(ctx, search.NEH{}, instances, solver.Stop{})
	if err != nil {
		return err
	}
	var rows []string
	limit := b.scaled(20 * time.Millisecond)
	for _, algorithm := range searches() {
		row := algorithm.Describe().Name
		for _, stop := range []solver.Stop{{Evaluations: 1}, {Time: limit}} {
			trials, err := b.solveEach(ctx, algorithm, instances, stop)
			if err != nil {
				return err
			}
			worse := 0
			for i, t := range trials {
				if t.Makespan > baseline[i].Makespan {
					worse++
				}
			}
			row += fmt.Sprint(" | ", worse)
		}
		rows = append(rows, row)
	}
	b.say("Of %d Taillard instances, those on which a run with hardly any budget ends above NEH.", len(instances))
	b.table(fmt.Sprintf("algorithm | 1 evaluation | %v", limit), rows)
	return nil
}

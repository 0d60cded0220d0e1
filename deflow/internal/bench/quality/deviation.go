package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/bench/harness"
	"github.com/deflow/deflow/deflow/search"
	"github.com/deflow/deflow/deflow/solver"
)

const (
	taillardTime  = 3 * time.Millisecond // for each operation
	taillardClass = 10                   // instances of one size
)

func taillardNames() []string {
	names := make([]string, 120)
	for i := range names {
		names[i] = fmt.Sprintf("ta%03d", i+1)
	}
	return names
}

func (b *bench) taillard(ctx context.Context) error {
	return b.named(ctx, taillardNames(), taillardTime)
}

func (b *bench) vrf(ctx context.Context) error {
	var names []string
	for jobs := 100; jobs <= 800; jobs += 100 {
		for machines := 20; machines <= 60; machines += 20 {
			names = append(names, fmt.Sprintf("vrf%d_%d_1", jobs, machines))
		}
	}
	return b.named(ctx, names, time.Millisecond)
}

func (b *bench) named(ctx context.Context, names []string, perOperation time.Duration) error {
	names = slices.DeleteFunc(names, func(name string) bool { return !b.match.MatchString(name) })
	if len(names) == 0 {
		return fmt.Errorf("no instance matches %q: their names are like ta051 and vrf100_40_1", b.match)
	}
	instances, err := load(thinned(names, b.every)...)
	if err != nil {
		return err
	}
	return b.aboveListed(ctx, instances, perOperation)
}

func (b *bench) aboveListed(ctx context.Context, instances []*flowshop.Instance, perOperation time.Duration) error {
	references := make([]int64, len(instances))
	for i, instance := range instances {
		best, err := listed(instance)
		if err != nil {
			return err
		}
		references[i] = best
	}
	trials, err := b.solveEach(ctx, b.algorithm, instances, solver.Stop{TimePerOperation: b.scaled(perOperation)})
	if err != nil {
		return err
	}
	b.sayBudget(perOperation)
	b.deviations("the listed value", trials, references)
	return b.belowListed(trials, references)
}

func (b *bench) sayBudget(perOperation time.Duration) {
	milliseconds := float64(b.scaled(perOperation)) / float64(time.Millisecond)
	b.say("`%s`, one run of %g·n·m ms on each instance, seed %d.", b.algorithm.Describe(), milliseconds, b.seed)
}

// A tally sums the runs of a class.
type tally struct {
	runs, proven                          int
	above, aboveOnly, bound, neh, seconds float64
}

func (c *tally) add(t trial, reference, neh int64) {
	c.runs++
	c.above += percentAbove(t.Value, reference)
	c.aboveOnly += max(percentAbove(t.Value, reference), 0)
	c.bound += t.Gap()
	c.neh += percentAbove(neh, reference)
	c.seconds += t.Seconds
	if t.Status == solver.Optimal {
		c.proven++
	}
}

func (c *tally) row(name string) string {
	runs := float64(c.runs)
	return fmt.Sprintf("%s | %d | %.3f | %.2f | %.2f | %d | %.1f",
		name, c.runs, c.above/runs, c.neh/runs, c.bound/runs, c.proven, c.seconds/runs)
}

// deviations prints a row for each class; the trials of a class must follow one another.
func (b *bench) deviations(reference string, trials []trial, references []int64) {
	var rows []string
	var all, current tally
	for i, t := range trials {
		neh, _ := t.instance.Value(search.NEHSequence(t.instance, nil)) // NEH lists each job once
		all.add(t, references[i], neh)
		current.add(t, references[i], neh)
		name := class(t.instance)
		if i == len(trials)-1 || class(trials[i+1].instance) != name {
			rows, current = append(rows, current.row(name)), tally{}
		}
	}
	header := "class | instances | % above " + reference + " | NEH's % | " +
		"% above its own bound | proven optimal | seconds"
	b.table(header, append(rows, all.row("**all**")))
	if all.aboveOnly != all.above {
		mean := all.aboveOnly / float64(all.runs)
		b.say("With every result below %s counted as 0, the mean is %.3f%%.", reference, mean)
	}
}

// belowListed evaluates again, by the plain timer, each schedule that beats its listed value, and prints it.
func (b *bench) belowListed(trials []trial, references []int64) error {
	for i, t := range trials {
		if t.Value >= references[i] {
			continue
		}
		value, err := valueOf(t.instance, t.Result)
		if err != nil {
			return err
		}
		if value != t.Value {
			return fmt.Errorf("%s: the run reports %d, but its schedule has %d", t.instance.Name(), t.Value, value)
		}
		found := fmt.Sprintf("Sequence: `%s`", t.Sequence)
		if t.Queues != nil {
			found = fmt.Sprintf("Queues: `%v`", t.Queues)
		}
		b.say("%s: %d is below the listed value, %d. %s", t.instance.Name(), value, references[i], found)
	}
	return nil
}

func valueOf(instance *flowshop.Instance, result solver.Result) (int64, error) {
	schedule, err := result.Schedule(instance)
	if err != nil {
		return 0, err
	}
	return schedule.Value()
}

func randomInstance(name string, jobs, machines int, random *rand.Rand) (*flowshop.Instance, error) {
	return flowshop.New(name, harness.RandomTimes(random, jobs, machines, harness.TaillardLongest))
}

// fresh has no listed values to go by.
// Its reference is a proof or else the better of two runs, the second three times as long.
func (b *bench) fresh(ctx context.Context) error {
	var instances []*flowshop.Instance
	random := rand.New(rand.NewPCG(b.freshSeed, 0))
	for _, size := range [][2]int{{20, 10}, {50, 10}, {50, 20}, {100, 10}, {100, 20}, {200, 10}} {
		for range 2 {
			instance, err := randomInstance(fmt.Sprint("fresh", len(instances)+1), size[0], size[1], random)
			if err != nil {
				return err
			}
			instances = append(instances, instance)
		}
	}
	instances = thinned(instances, b.every)
	trials, err := b.solveEach(ctx, b.algorithm, instances, solver.Stop{TimePerOperation: b.scaled(taillardTime)})
	if err != nil {
		return err
	}
	longer := make([]trial, len(trials))
	for i, t := range trials {
		stop := solver.Stop{TimePerOperation: b.scaled(3 * taillardTime), Target: t.LowerBound}
		longer[i] = trial{algorithm: search.Hybrid{}, instance: t.instance, stop: stop, seed: b.seed + 1}
	}
	if err := b.solve(ctx, longer); err != nil {
		return err
	}
	references := make([]int64, len(trials))
	for i := range trials {
		references[i] = min(trials[i].Value, longer[i].Value)
	}
	b.sayBudget(taillardTime)
	b.say("Times are uniform on 1..99, from `-instances %d`. "+
		"The reference is the better of this run and a hybrid run three times as long.", b.freshSeed)
	b.deviations("the reference", trials, references)
	return nil
}

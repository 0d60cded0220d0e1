package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/bench/harness"
	"github.com/deflow/deflow/deflow/solver"
)

//go:embed rivals.py
var rivalsScript string

// A question is what rivals.py reads.
type question struct {
	Times           [][]int64
	Objective, Rule string
	Due             []int64
	Setups          [][][]int64
	Parallel        []int
}

// An answer is what rivals.py prints. It has no sequence and no queues if the rival found nothing in time.
type answer struct {
	Tool     string
	Sequence flowshop.Sequence
	Queues   flowshop.Queues
}

func (b *bench) rivals(ctx context.Context) error {
	instances, err := load(thinned([]string{"ta001", "ta011", "ta021", "ta041", "ta051", "ta081"}, b.every)...)
	if err != nil {
		return err
	}
	return b.against(ctx, instances, "cpsat", "pymoo")
}

func (b *bench) cpsat(ctx context.Context) error {
	var instances []*flowshop.Instance
	for _, p := range problems {
		loaded, err := b.loadProblem(p, thinned(p.rivalsOn, b.every))
		if err != nil {
			return err
		}
		for _, instance := range loaded {
			instances = append(instances, instance.WithName(p.name+", "+instance.Name()))
		}
	}
	return b.against(ctx, instances, "cpsat")
}

func (b *bench) against(ctx context.Context, instances []*flowshop.Instance, rivals ...string) error {
	budget := b.scaled(10 * time.Second)
	var header string
	var rows []string
	for _, instance := range instances {
		best, err := listed(instance)
		if err != nil {
			return err
		}
		cell := func(value int64) string { return fmt.Sprintf(" | %d (%.2f%%)", value, percentAbove(value, best)) }
		header = "instance | size | listed"
		row := fmt.Sprintf("%s | %s | %d", instance.Name(), class(instance), best)
		for _, rival := range rivals {
			found, err := b.ask(ctx, rival, instance, budget)
			if err != nil {
				return err
			}
			header += " | " + found.Tool
			if len(found.Sequence) == 0 && found.Queues == nil {
				row += " | none found"
				continue
			}
			value, err := valueOf(instance, solver.Result{Sequence: found.Sequence, Queues: found.Queues})
			if err != nil {
				return fmt.Errorf("%s: %w", rival, err)
			}
			row += cell(value)
		}
		ours, err := b.solveOne(ctx, b.algorithm, instance, solver.Stop{Time: budget})
		if err != nil {
			return err
		}
		rows = append(rows, row+cell(ours.Value))
	}
	b.say("One run of %v on one core, seed %d. "+
		"A rival's time leaves out starting Python, and deflow evaluates its order.", budget, b.seed)
	b.table(header+" | deflow "+b.algorithm.Describe().Name, rows)
	return nil
}

func (b *bench) ask(
	ctx context.Context, rival string, instance *flowshop.Instance, budget time.Duration,
) (answer, error) {
	terms := instance.Terms()
	input, err := json.Marshal(question{
		Times: harness.TimesOf(instance), Objective: terms.Objective.String(), Rule: terms.Rule.String(),
		Due: terms.Due, Setups: terms.Setups.Times, Parallel: terms.Parallel,
	})
	if err != nil {
		return answer{}, err
	}
	command := harness.Rival(ctx, b.python, "-c", rivalsScript, rival, fmt.Sprint(budget.Seconds()), fmt.Sprint(b.seed))
	command.Stdin, command.Stderr = bytes.NewReader(input), b.log
	output, err := command.Output()
	if err != nil {
		return answer{}, fmt.Errorf("%s: %w: pass -python an interpreter that has pyjobshop and pymoo", rival, err)
	}
	var found answer
	err = json.Unmarshal(output, &found)
	return found, err
}

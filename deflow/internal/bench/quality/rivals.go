package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/solver"
)

//go:embed rivals.py
var rivalsScript string

// An answer is what rivals.py prints. Its sequence is empty if the rival found none in time.
type answer struct {
	Tool     string
	Sequence flowshop.Sequence
}

func (b *bench) rivals(ctx context.Context) error {
	instances, err := load(thinned([]string{"ta001", "ta011", "ta021", "ta041", "ta051", "ta081"}, b.every)...)
	if err != nil {
		return err
	}
	budget := b.scaled(10 * time.Second)
	var header string
	var rows []string
	for _, instance := range instances {
		best, err := listed(instance)
		if err != nil {
			return err
		}
		cell := func(makespan int64) string {
			return fmt.Sprintf(" | %d (%.2f%%)", makespan, percentAbove(makespan, best))
		}
		header = "instance | size | listed"
		row := fmt.Sprintf("%s | %s | %d", instance.Name(), class(instance), best)
		for _, rival := range []string{"cpsat", "pymoo"} {
			found, err := b.ask(ctx, rival, instance, budget)
			if err != nil {
				return err
			}
			if header += " | " + found.Tool; len(found.Sequence) == 0 {
				row += " | none found"
				continue
			}
			makespan, err := instance.Makespan(found.Sequence)
			if err != nil {
				return fmt.Errorf("%s: %w", rival, err)
			}
			row += cell(makespan)
		}
		ours, err := b.solveEach(ctx, b.algorithm, []*flowshop.Instance{instance}, solver.Stop{Time: budget})
		if err != nil {
			return err
		}
		rows = append(rows, row+cell(ours[0].Makespan))
	}
	b.say("One run of %v on one core, seed %d. A rival's time leaves out starting Python, and deflow evaluates its order.", budget, b.seed)
	b.table(header+" | deflow "+b.algorithm.Describe().Name, rows)
	return nil
}

func (b *bench) ask(ctx context.Context, rival string, instance *flowshop.Instance, budget time.Duration) (answer, error) {
	times := make([][]int64, instance.Jobs())
	for job := range times {
		for machine := range instance.Machines() {
			times[job] = append(times[job], instance.Time(job, machine))
		}
	}
	input, err := json.Marshal(times)
	if err != nil {
		return answer{}, err
	}
	command := exec.CommandContext(ctx, b.python, "-c", rivalsScript, rival, fmt.Sprint(budget.Seconds()), fmt.Sprint(b.seed))
	command.Stdin, command.Stderr, command.Env = bytes.NewReader(input), b.log, append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	output, err := command.Output()
	if err != nil {
		return answer{}, fmt.Errorf("%s: %w: pass -python an interpreter that has pyjobshop and pymoo", rival, err)
	}
	var found answer
	err = json.Unmarshal(output, &found)
	return found, err
}

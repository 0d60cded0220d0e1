// Command tuning compares deflow's iterated racing with Optuna's TPE and with random search, as tuners of DE at equal
// budgets of runs, and prints Markdown. See docs/tuning.md.
//
//	go run ./deflow/internal/bench/tuning [flags] [racing] [tpe] [random]
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/internal/bench/harness"
	"github.com/deflow/deflow/deflow/internal/stats"
)

const ours = "racing"

type bench struct {
	out, log          io.Writer
	training, heldOut []*deflow.Shop
	repeats, workers  int
	seed              uint64
	python            string
}

func main() { harness.Main("tuning", run) }

func run(ctx context.Context, arguments []string, out, log io.Writer) error {
	b := &bench{out: out, log: log}
	flags := flag.NewFlagSet("tuning", flag.ContinueOnError)
	flags.SetOutput(log)
	flags.IntVar(&b.repeats, "repeats", 10, "times that each tuner picks a setting")
	flags.IntVar(&b.workers, "workers", 0, "runs at a time (default: one for each core)")
	flags.Uint64Var(&b.seed, "seed", 1, "seed of the first repeat")
	flags.StringVar(&b.python, "python", "python3", "an interpreter that has the optuna of requirements.txt")
	only := flags.Int("budget", 0, "500 or 2000 (default: both)")
	trial := flags.Int("trial", 0, "give the rivals only this number of runs for each trial: 2, 4, 10 or 20")
	practising := flags.Bool("practice", false, "use other instances than those of the published figures")
	if err := flags.Parse(arguments); err != nil {
		return err
	}
	if b.repeats < 2 || !slices.Contains([]int{0, budgets[0].runs, budgets[1].runs}, *only) {
		return errors.New("-repeats must be 2 or more, and -budget 500 or 2000")
	}
	if !slices.Contains(slices.Concat([]int{0}, budgets[0].perTrial, budgets[1].perTrial), *trial) {
		return errors.New("-trial must be 2, 4, 10 or 20")
	}
	names := flags.Args()
	if len(names) == 0 {
		names = []string{ours, "tpe", "random"}
	}
	instances := final
	if *practising {
		instances = practice
	}
	var trainingErr, heldOutErr error
	b.training, trainingErr = deflow.LoadAll(instances.training...)
	b.heldOut, heldOutErr = deflow.LoadAll(instances.heldOut...)
	if err := cmp.Or(trainingErr, heldOutErr); err != nil {
		return err
	}
	for _, budget := range budgets {
		if *only != 0 && *only != budget.runs {
			continue
		}
		if *trial != 0 {
			budget.perTrial = []int{*trial}
		}
		if err := b.compare(ctx, names, budget.runs, budget.perTrial); err != nil {
			return err
		}
	}
	return nil
}

// compare prints a row for each tuner and size of trial, and sets ours against each rival at its strongest.
func (b *bench) compare(ctx context.Context, names []string, budget int, perTrial []int) error {
	fmt.Fprintf(b.out, "## %d runs, %d repeats\n\n", budget, b.repeats)
	fmt.Fprint(b.out, "| tuner | runs a trial | held-out gap (%) | SD | worst |\n| --- | --- | --- | --- | --- |\n")
	strongest := map[string]stats.Estimate{}
	for _, name := range names {
		tune := map[string]tuner{ours: (*bench).racing, "tpe": (*bench).tpe, "random": (*bench).random}[name]
		if tune == nil {
			return fmt.Errorf("no tuner is named %q: choose racing, tpe or random", name)
		}
		sizes := perTrial
		if name == ours {
			sizes = []int{0}
		}
		strongest[name] = stats.Estimate{Mean: math.Inf(1)}
		for _, size := range sizes {
			gaps, err := b.repeat(ctx, tune, budget, size)
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			gap, trial := stats.NewEstimate(gaps), fmt.Sprint(size)
			if name == ours {
				trial = "varies"
			}
			fmt.Fprintf(b.out, "| %s | %s | %.3f | %.3f | %.3f |\n", name, trial, gap.Mean, gap.SD, slices.Max(gaps))
			if gap.Mean < strongest[name].Mean {
				strongest[name] = gap
			}
		}
	}
	fmt.Fprintln(b.out)
	for _, name := range names {
		if name != ours && slices.Contains(names, ours) {
			d := strongest[ours].Minus(strongest[name])
			fmt.Fprintf(b.out, "Racing less the strongest %s: %+.3f ± %.3f points (95%%): **%s**.\n\n",
				name, d.Size, d.Margin, verdict(d))
		}
	}
	return nil
}

// repeat returns the held-out gap of a tuner's pick from each seed.
func (b *bench) repeat(ctx context.Context, tune tuner, budget, perTrial int) (gaps []float64, err error) {
	for i := range b.repeats {
		seed := b.seed + uint64(i)
		pick, err := tune(b, ctx, budget, perTrial, seed)
		if err != nil {
			return nil, err
		}
		const judging = 1 << 40 // sets the judge's seeds apart from the tuners'
		gap, err := b.meanGap(ctx, pick, b.heldOut, judgingRuns, judging+seed)
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(b.log, "seed %d: %.3f%% for %v\n", seed, gap, pick.Describe())
		gaps = append(gaps, gap)
	}
	return gaps, nil
}

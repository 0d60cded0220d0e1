// Command quality measures how good deflow's schedules are, and prints Markdown. See docs/quality.md.
//
//	go run ./deflow/internal/bench/quality [flags] SUITE...
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"regexp"
	"slices"
	"time"

	"github.com/deflow/deflow/deflow/internal/bench/harness"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/search"
	"github.com/deflow/deflow/deflow/solver"
)

type suite struct {
	name, title string
	measure     func(*bench, context.Context) error
}

func suites() []suite {
	return append([]suite{
		{"taillard", "Taillard's 120 instances", (*bench).taillard},
		{"vrf", "The 24 large VRF instances", (*bench).vrf},
		{"heller", "Heller's two instances", (*bench).heller},
		{"exact", "Proofs of optimality", (*bench).exact},
		{"large", "Very large shops", (*bench).large},
		{"limits", "Time limits", (*bench).limits},
		{"cores", "One run on several cores", (*bench).cores},
		{"neh", "Never worse than NEH", (*bench).neverWorse},
		{"fresh", "Fresh random instances", (*bench).fresh},
		{"rivals", "Other tools at equal time", (*bench).rivals},
		{"cpsat", "CP-SAT at equal time, on the other problems", (*bench).cpsat},
	}, frame.Map(problems, problem.suite)...)
}

func main() { harness.Main("quality", run) }

func run(ctx context.Context, arguments []string, out, log io.Writer) error {
	b := &bench{out: out, log: log, match: regexp.MustCompile("")}
	flags := flag.NewFlagSet("quality", flag.ContinueOnError)
	flags.SetOutput(log)
	name := flags.String("algorithm", "hybrid", "what to measure: hybrid, beam, ig or neh")
	flags.Float64Var(&b.scale, "scale", 1, "multiply every time budget by this")
	flags.IntVar(&b.every, "every", 1, "take only every so many instances or runs")
	flags.TextVar(b.match, "match", b.match,
		"for taillard and vrf, take only the instances whose names match this `regexp`")
	flags.IntVar(&b.parallel, "parallel", 1, "runs at a time; each needs a core of its own")
	flags.Uint64Var(&b.seed, "seed", 1, "seed of the runs")
	flags.Uint64Var(&b.freshSeed, "instances", uint64(time.Now().Unix()), "seed of the fresh instances")
	flags.StringVar(&b.python, "python", "python3", "an interpreter that has pyjobshop and pymoo")
	flags.StringVar(&b.variants, "variants", "", "the folder that holds setups, tardiness and parallel")
	flags.IntVar(&b.perClass, "per-class", 3, "instances of each Taillard class, for flow-time, no-wait and blocking")
	flags.Usage = func() {
		fmt.Fprintln(log, "usage: quality [flags] all|SUITE...")
		for _, s := range suites() {
			fmt.Fprintf(log, "  %-9s %s\n", s.name, s.title)
		}
		flags.PrintDefaults()
	}
	if err := flags.Parse(arguments); err != nil {
		return err
	}
	b.algorithm = map[string]solver.Algorithm{
		"hybrid": search.Hybrid{}, "beam": search.Beam{}, "ig": search.IG{}, "neh": search.NEH{},
	}[*name]
	if b.algorithm == nil {
		return fmt.Errorf("no algorithm is named %q: choose hybrid, beam, ig or neh", *name)
	}
	if !(b.scale > 0) || b.every < 1 || b.parallel < 1 || b.perClass < 1 {
		return errors.New("-scale, -every, -parallel and -per-class must be positive")
	}
	chosen, err := choose(flags.Args())
	if err != nil {
		flags.Usage()
		return err
	}
	var failures []error
	for _, s := range chosen {
		fmt.Fprintf(out, "## %s\n\n", s.title)
		if err := s.measure(b, ctx); err != nil {
			b.say("Not measured: see the error.")
			failures = append(failures, fmt.Errorf("%s: %w", s.name, err))
		}
		if ctx.Err() != nil {
			break
		}
	}
	return errors.Join(failures...)
}

func choose(names []string) ([]suite, error) {
	all := suites()
	if len(names) == 0 {
		return nil, errors.New("name a suite, or all")
	}
	var chosen []suite
	for _, name := range names {
		i := slices.IndexFunc(all, func(s suite) bool { return s.name == name })
		switch {
		case name == "all":
			chosen = append(chosen, all...)
		case i < 0:
			return nil, fmt.Errorf("no suite is named %q", name)
		default:
			chosen = append(chosen, all[i])
		}
	}
	return chosen, nil
}

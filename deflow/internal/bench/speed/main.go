// Command speed measures Differential Evolution beside pagmo and SciPy, and how studies scale. It prints Markdown.
//
//	go run ./deflow/internal/bench/speed [-python PATH] [-against FOLDER] [SUITE...]
//
// The suites are rivals, strategies, cycles, variants, workers, growth and paper; all run if none is named.
// With -against, they are strategies, sizes and unchanged, which compare this checkout with an earlier one.
// docs/speed.md says what each needs and measures.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/internal/simd"
)

type suite struct {
	name string
	run  func(b *bench, ctx context.Context) error
}

var suites = []suite{
	{"rivals", (*bench).rivals},
	{"strategies", (*bench).strategies},
	{"cycles", (*bench).cycles},
	{"variants", (*bench).variants},
	{"workers", (*bench).workers},
	{"growth", (*bench).growth},
	{"paper", (*bench).paper},
}

var suitesAgainst = []suite{
	{"strategies", withPair((*bench).earlierStrategies)},
	{"sizes", withPair((*bench).earlierSizes)},
	{"unchanged", withPair((*bench).unchanged)},
}

// A bench holds the options, and what the suites share.
type bench struct {
	python      string
	against     string
	generations int
	runs        int
	level       simd.Level
	scratch     string
	pagmo       string // the compiled rival, once a suite has needed it
}

func main() {
	log.SetFlags(0)
	if err := run(context.Background()); err != nil {
		log.Fatal("speed: ", err)
	}
}

func run(ctx context.Context) (err error) {
	if request := os.Getenv(childVariable); request != "" {
		return serve(ctx, request)
	}
	var b bench
	flag.StringVar(&b.python, "python", "python3", "a Python with NumPy and SciPy")
	flag.StringVar(&b.against, "against", "", "the folder of an earlier checkout, to compare with this one")
	flag.IntVar(&b.generations, "generations", 2000, "generations of each run")
	flag.IntVar(&b.runs, "runs", 10, "runs of each setting in the suite paper; the paper has 50")
	flag.Parse()
	if b.generations < 1 || b.runs < 1 {
		return fmt.Errorf("generations is %d and runs is %d: both must be 1 or more", b.generations, b.runs)
	}
	offered := suites
	if b.against != "" {
		offered = suitesAgainst
	}
	chosen, err := choose(offered, flag.Args())
	if err != nil {
		return err
	}
	if b.level, err = simd.Chosen(); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "deflow-speed"); err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, os.RemoveAll(b.scratch)) }()

	fmt.Printf("%s, %d cores, %s, %s/%s, path %s; %d generations a run.\n",
		processor(), runtime.GOMAXPROCS(0), runtime.Version(), runtime.GOOS, runtime.GOARCH, b.level, b.generations)
	for _, s := range chosen {
		if err := s.run(&b, ctx); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return nil
}

func choose(offered []suite, names []string) (chosen []suite, err error) {
	if len(names) == 0 {
		return offered, nil
	}
	var known []string
	for _, s := range offered {
		known = append(known, s.name)
	}
	for _, name := range names {
		i := slices.Index(known, name)
		if i < 0 {
			return nil, fmt.Errorf("no suite is named %q: choose from %s, after any flags",
				name, strings.Join(known, ", "))
		}
		chosen = append(chosen, offered[i])
	}
	return chosen, nil
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	model := regexp.MustCompile(`cpu family\s*: (.*)\nmodel\s*: (.*)\nmodel name\s*: (.*)`).FindSubmatch(info)
	if model == nil {
		return "An unnamed processor"
	}
	return fmt.Sprintf("%s (family %s, model %s)", model[3], model[1], model[2])
}

// heading starts a table. Rows are printed as they are measured.
func heading(title string, columns ...string) {
	fmt.Printf("\n### %s\n\n", title)
	row(columns...)
	row(slices.Repeat([]string{"---"}, len(columns))...)
}

func row(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

func times(ratio float64) string { return fmt.Sprintf("%.1f×", ratio) }

func fineTimes(ratio float64) string { return fmt.Sprintf("%.2f×", ratio) }

func milliseconds(seconds float64) string { return fmt.Sprintf("%.1f", 1000*seconds) }

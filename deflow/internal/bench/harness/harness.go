// Package harness holds what the benchmark commands share.
package harness

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
)

// TaillardLongest is the longest time in Taillard's instances.
const TaillardLongest = 99

// Main runs a command until it ends or is interrupted, and exits with status 1 if it fails.
func Main(name string, run func(ctx context.Context, arguments []string, out, log io.Writer) error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintf(os.Stderr, "%s: %v\n", name, err)
		os.Exit(1)
	}
}

// Rival returns the command that runs another tool, with its numerical libraries held to one thread.
func Rival(ctx context.Context, program string, arguments ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, program, arguments...)
	command.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	return command
}

// RandomTimes draws a row for each job, uniformly from 1 to longest.
func RandomTimes(random *rand.Rand, jobs, machines int, longest int64) [][]int64 {
	times := make([][]int64, jobs)
	for job := range times {
		for range machines {
			times[job] = append(times[job], 1+random.Int64N(longest))
		}
	}
	return times
}

// TimesOf returns a copy of an instance's times, with a row for each job.
func TimesOf(instance *flowshop.Instance) [][]int64 {
	times := make([][]int64, instance.Jobs())
	for job := range times {
		for machine := range instance.Machines() {
			times[job] = append(times[job], instance.Time(job, machine))
		}
	}
	return times
}

// Median returns the middle one of an odd number of measurements.
func Median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

package main

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/bench/harness"
	"github.com/deflow/deflow/deflow/internal/catalog"
	"github.com/deflow/deflow/deflow/internal/simd"
	"github.com/deflow/deflow/deflow/solver"
)

var (
	//go:embed rivals/pagmo.cpp
	pagmoSource string
	//go:embed rivals/scipy_de.py
	scipySource string
)

// A work is a run that every contender can make.
type work struct {
	instance    *flowshop.Instance
	setting     de.Classic
	generations int
}

// An outcome is what a run cost in CPU time, and what it found.
type outcome struct {
	seconds  float64
	makespan int64
}

type contender func(ctx context.Context, w work, seed uint64) (outcome, error)

// headline is the setting of most figures.
var headline = de.Classic{Strategy: de.Rand1Bin, F: 0.2, Cr: 0.1, Np: 50}

// load returns a benchmark instance or, where its file cannot be had, random times of its size.
func load(name string, jobs, machines int) (*flowshop.Instance, error) {
	instance, _, err := catalog.Load(name)
	if !errors.Is(err, catalog.ErrUnavailable) {
		return instance, err
	}
	log.Printf("random times stand in for %s: %v", name, err)
	return randomInstance(jobs, machines)
}

// solveOn makes the run on a path, and returns its CPU time too.
func (w work) solveOn(ctx context.Context, level simd.Level, seed uint64) (solver.Result, float64, error) {
	if err := os.Setenv("DEFLOW_SIMD", string(level)); err != nil {
		return solver.Result{}, 0, err
	}
	before := cpuSeconds()
	result, err := solver.Solve(ctx, w.setting, w.instance, solver.Stop{Generations: w.generations}, seed)
	return result, cpuSeconds() - before, err
}

func deflowOn(level simd.Level) contender {
	return func(ctx context.Context, w work, seed uint64) (outcome, error) {
		result, seconds, err := w.solveOn(ctx, level, seed)
		return outcome{seconds, result.Makespan}, err
	}
}

// program is a rival that times itself, so that starting it costs it nothing.
func program(name string, args ...string) contender {
	return func(ctx context.Context, w work, seed uint64) (o outcome, err error) {
		var input bytes.Buffer
		fmt.Fprintln(&input, w.instance.Jobs(), w.instance.Machines(),
			int(w.setting.Strategy), w.setting.F, w.setting.Cr, w.setting.Np, w.generations, seed)
		for job := range w.instance.Jobs() {
			for machine := range w.instance.Machines() {
				fmt.Fprintln(&input, w.instance.Time(job, machine))
			}
		}
		command := harness.Rival(ctx, name, args...)
		command.Stdin = &input
		output, err := outputOf(command)
		if err != nil {
			return o, err
		}
		var evaluations int
		if _, err := fmt.Sscan(string(output), &o.seconds, &evaluations, &o.makespan); err != nil {
			return o, fmt.Errorf("%s printed %q: %w", name, output, err)
		}
		if want := w.setting.Np * (w.generations + 1); evaluations != want {
			return o, fmt.Errorf("%s made %d evaluations, and deflow makes %d: the times cannot be compared",
				name, evaluations, want)
		}
		return o, nil
	}
}

// outputOf runs a command, and shows its standard error only if it fails.
func outputOf(command *exec.Cmd) ([]byte, error) {
	var complaints bytes.Buffer
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", command.Args[0], err, complaints.Bytes())
	}
	return output, nil
}

func (b *bench) buildPagmo(ctx context.Context) (contender, error) {
	if b.pagmo == "" {
		path := filepath.Join(b.scratch, "pagmo")
		command := exec.CommandContext(ctx, "g++", "-O3", "-march=native", "-std=c++17",
			"-x", "c++", "-", "-o", path, "-lpagmo", "-lboost_serialization")
		command.Stdin = strings.NewReader(pagmoSource)
		if _, err := outputOf(command); err != nil {
			return nil, fmt.Errorf("pagmo's rival does not build: install g++ and libpagmo-dev: %w", err)
		}
		b.pagmo = path
	}
	return program(b.pagmo), nil
}

// race lets the contenders take turns, a new seed each round, and returns each one's median time and makespan.
func race(ctx context.Context, w work, rounds int, contenders ...contender) ([]outcome, error) {
	seconds, makespans := make([][]float64, len(contenders)), make([][]float64, len(contenders))
	for round := range rounds {
		for i, run := range contenders {
			o, err := run(ctx, w, uint64(round+1))
			if err != nil {
				return nil, err
			}
			seconds[i], makespans[i] = append(seconds[i], o.seconds), append(makespans[i], float64(o.makespan))
		}
	}
	medians := make([]outcome, len(contenders))
	for i := range medians {
		medians[i] = outcome{harness.Median(seconds[i]), int64(harness.Median(makespans[i]))}
	}
	return medians, nil
}

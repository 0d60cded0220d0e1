package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"time"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/bench/harness"
)

// Each study runs in a process of its own, which has its own peak of memory. This variable tells it which.
const childVariable = "DEFLOW_SPEED_STUDY"

// A request is the paper's study, or the headline setting on random times.
type request struct {
	Paper                                bool
	Jobs, Np, Runs, Generations, Workers int
	Store                                string
}

type cost struct{ Seconds, CPUSeconds, PeakMB float64 }

func (b *bench) measure(ctx context.Context, r request) (c cost, err error) {
	r.Generations = b.generations
	text, err := json.Marshal(r)
	if err != nil {
		return c, err
	}
	self, err := os.Executable()
	if err != nil {
		return c, err
	}
	command := exec.CommandContext(ctx, self)
	command.Env = append(os.Environ(), childVariable+"="+string(text), "DEFLOW_SIMD="+string(b.level))
	output, err := outputOf(command)
	if err != nil {
		return c, err
	}
	err = json.Unmarshal(output, &c)
	return c, err
}

func serve(ctx context.Context, text string) error {
	var r request
	if err := json.Unmarshal([]byte(text), &r); err != nil {
		return err
	}
	studies, err := r.studies()
	if err != nil {
		return err
	}
	var all deflow.Results
	started, before := time.Now(), cpuSeconds()
	for _, study := range studies {
		study.Runs, study.Stop = r.Runs, deflow.Stop{Generations: r.Generations}
		study.Workers, study.Store = r.Workers, r.Store
		results, err := study.Run(ctx)
		if err != nil {
			return err
		}
		all = all.Join(results)
	}
	if err := all.Summary().Err; err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(cost{time.Since(started).Seconds(), cpuSeconds() - before, peakMB()})
}

func (r request) studies() ([]deflow.Study, error) {
	if r.Paper {
		paper, err := deflow.Paper()
		return []deflow.Study{paper.Sweep, paper.Taguchi}, err
	}
	instance, err := randomInstance(r.Jobs, 10)
	setting := headline
	setting.Np = r.Np
	return []deflow.Study{{Instances: []*deflow.Shop{{Instance: instance}}, Settings: deflow.List{setting}}}, err
}

// randomInstance has times from 1 to 99, as Taillard's do.
func randomInstance(jobs, machines int) (*flowshop.Instance, error) {
	rows := harness.RandomTimes(rand.New(rand.NewPCG(1, 1)), jobs, machines, harness.TaillardLongest)
	return flowshop.New(fmt.Sprintf("random%dx%d", jobs, machines), rows)
}

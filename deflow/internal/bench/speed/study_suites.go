package main

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/internal/bench/harness"
)

func (b *bench) workers(ctx context.Context) error {
	heading("Workers: 60 runs on 100×10, with a store", "workers", "seconds", "speed against one")
	var seconds [2][]float64
	for round := range 3 {
		for i := range seconds {
			store := filepath.Join(b.scratch, fmt.Sprintf("workers-%d-%d.db", round, i))
			c, err := b.measure(ctx, request{Jobs: 100, Np: 50, Runs: 60, Workers: i + 1, Store: store})
			if err != nil {
				return err
			}
			seconds[i] = append(seconds[i], c.Seconds)
		}
	}
	for i := range seconds {
		median := harness.Median(seconds[i])
		row(fmt.Sprint(i+1), fmt.Sprintf("%.2f", median), fineTimes(harness.Median(seconds[0])/median))
	}
	return nil
}

func (b *bench) growth(ctx context.Context) error {
	heading("Growth: 10 machines, one worker, with a store",
		"jobs", "Np", "runs", "CPU seconds", "growth", "peak MB", "growth")
	var base cost
	for i, r := range []request{
		{Jobs: 100, Np: 50, Runs: 10},
		{Jobs: 1000, Np: 50, Runs: 10},
		{Jobs: 100, Np: 500, Runs: 10},
		{Jobs: 100, Np: 50, Runs: 100},
	} {
		r.Workers, r.Store = 1, filepath.Join(b.scratch, fmt.Sprintf("growth-%d.db", i))
		c, err := b.measure(ctx, r)
		if err != nil {
			return err
		}
		if i == 0 {
			base = c
		}
		row(fmt.Sprint(r.Jobs), fmt.Sprint(r.Np), fmt.Sprint(r.Runs),
			fmt.Sprintf("%.2f", c.CPUSeconds), times(c.CPUSeconds/base.CPUSeconds),
			fmt.Sprintf("%.0f", c.PeakMB), times(c.PeakMB/base.PeakMB))
	}
	return nil
}

func (b *bench) paper(ctx context.Context) error {
	heading(fmt.Sprintf("The paper's 190 settings × %d runs, on all cores", b.runs),
		"study", "seconds", "CPU seconds", "peak MB")
	store := filepath.Join(b.scratch, "paper.db")
	var costs []cost
	for _, study := range []struct{ name, store string }{
		{"no store", deflow.NoStore}, {"a new store", store}, {"all runs stored already", store},
	} {
		c, err := b.measure(ctx, request{Paper: true, Runs: b.runs, Store: study.store})
		if err != nil {
			return err
		}
		costs = append(costs, c)
		row(study.name,
			fmt.Sprintf("%.2f", c.Seconds), fmt.Sprintf("%.2f", c.CPUSeconds), fmt.Sprintf("%.0f", c.PeakMB))
	}
	fmt.Printf("\nThe store changes the study's time by %+.1f%%, and its CPU time by %+.1f%%.\n",
		100*(costs[1].Seconds/costs[0].Seconds-1), 100*(costs[1].CPUSeconds/costs[0].CPUSeconds-1))
	return nil
}

package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/bench/harness"
	"github.com/deflow/deflow/deflow/internal/frame"
)

//go:embed tpe.py
var tpeScript string

// A tuner picks a setting within a budget of runs. Only the rivals have a fixed number of runs for each trial.
type tuner func(b *bench, ctx context.Context, budget, perTrial int, seed uint64) (deflow.Algorithm, error)

// racing pays for the check of its pick from the same budget, though that check chooses nothing.
func (b *bench) racing(ctx context.Context, budget, _ int, seed uint64) (deflow.Algorithm, error) {
	options := deflow.TuneOptions{Budget: budget, HeldOut: b.heldOut}
	tuned, err := deflow.TuneRanges(ctx, b.study(b.training, ranges, 0, seed), options)
	return tuned.Best, err
}

// trials are the settings that a rival has tried. Each meets the same instances, and the least mean gap wins.
type trials struct {
	*bench
	instances []*deflow.Shop
	runs      int // on each instance
	seeds     *rand.Rand

	best  deflow.Algorithm
	least float64
}

func (b *bench) newTrials(perTrial int, seed uint64) *trials {
	// Which instances a short trial meets changes with the repeat.
	instances := frame.Map(frame.Indexes(min(perTrial, len(b.training))), func(i int) *deflow.Shop {
		return b.training[(2*seed+uint64(i))%uint64(len(b.training))]
	})
	return &trials{
		bench: b, instances: instances, runs: perTrial / len(instances),
		seeds: rand.New(rand.NewPCG(seed, 1)), least: math.Inf(1),
	}
}

func (t *trials) try(ctx context.Context, values map[string]string) (float64, error) {
	setting, err := deflow.NewAlgorithm(ranges.Algorithm, values)
	if err != nil {
		return 0, err
	}
	gap, err := t.meanGap(ctx, setting, t.instances, t.runs, t.seeds.Uint64())
	if err == nil && gap < t.least {
		t.best, t.least = setting, gap
	}
	return gap, err
}

func (b *bench) random(ctx context.Context, budget, perTrial int, seed uint64) (deflow.Algorithm, error) {
	t, random := b.newTrials(perTrial, seed), rand.New(rand.NewPCG(seed, 2))
	params := frame.Map(ranges.Params, func(r deflow.Range) algorithms.Range { return algorithms.Range(r) })
	for range budget / perTrial {
		point := frame.Map(params, func(algorithms.Range) float64 { return random.Float64() })
		if _, err := t.try(ctx, algorithms.Ranges{Params: params}.Values(point)); err != nil {
			return nil, err
		}
	}
	return t.best, nil
}

func (b *bench) tpe(ctx context.Context, budget, perTrial int, seed uint64) (deflow.Algorithm, error) {
	t, count := b.newTrials(perTrial, seed), budget/perTrial
	command := harness.Rival(ctx, b.python, "-c", tpeScript, strconv.FormatUint(seed, 10), strconv.Itoa(count))
	command.Stderr = b.log
	input, inputErr := command.StdinPipe()
	output, outputErr := command.StdoutPipe()
	if err := errors.Join(inputErr, outputErr); err != nil {
		return nil, err
	}
	err := command.Start()
	if err == nil {
		err = t.answer(ctx, json.NewDecoder(output), json.NewEncoder(input), count)
		err = errors.Join(err, input.Close(), command.Wait())
	}
	if err != nil {
		return nil, fmt.Errorf("%w: pass -python an interpreter that has the optuna of requirements.txt", err)
	}
	return t.best, nil
}

// answer gives tpe.py the ranges, and then the gap of each setting that it asks for.
func (t *trials) answer(ctx context.Context, questions *json.Decoder, answers *json.Encoder, count int) error {
	if err := answers.Encode(ranges.Params); err != nil {
		return err
	}
	for range count {
		var values map[string]string
		if err := questions.Decode(&values); err != nil {
			return err
		}
		gap, err := t.try(ctx, values)
		if err != nil {
			return err
		}
		if err := answers.Encode(gap); err != nil {
			return err
		}
	}
	return nil
}

package flowshop

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The largest terms that [Instance.With] accepts.
const (
	MaxSetups = 20_000_000 // entries in all tables of setups together
	MaxLanes  = 1000       // identical machines at a stage
)

// checkTerms refuses terms that do not fit the times or each other, and drops those that change nothing.
func (in *Instance) checkTerms() error {
	if in.jobs == 0 {
		return errEmpty
	}
	t := &in.terms
	if err := cmp.Or(
		in.checkPerJob("due date", t.Due, -MaxTotalTime), in.checkPerJob("weight", t.Weights, 0),
		in.checkPerJob("release time", t.Release, 0), in.checkSkips(), in.checkSetups(), in.checkParallel(),
		in.checkObjective(), in.checkValueUnit(),
	); err != nil {
		return err
	}
	in.dropIdleTerms()
	switch features := in.features(); {
	case t.Rule < Buffered || t.Rule > NoIdle:
		return fmt.Errorf("there is no rule %v: choose from %s", t.Rule, strings.Join(ruleNames, ", "))
	case t.Rule != Buffered && len(features) > 0:
		return fmt.Errorf("the rule %v is not supported together with %s: leave out the rule, or those",
			t.Rule, strings.Join(features, " and "))
	}
	return in.checkSize()
}

func (in *Instance) checkPerJob(kind string, values []int64, least int64) error {
	if values != nil && len(values) != in.jobs {
		return fmt.Errorf("%d %ss for %d jobs: give one each", len(values), kind, in.jobs)
	}
	for job, value := range values {
		switch {
		case value < 0 && least == 0:
			return fmt.Errorf("job %q has a %s below 0: give 0 or more", in.JobName(job), kind)
		case value < least || value > MaxTotalTime:
			return fmt.Errorf("job %q has a %s beyond 2^53: use a coarser unit", in.JobName(job), kind)
		}
	}
	return nil
}

func (in *Instance) checkSkips() error {
	skips := in.terms.Skips
	if skips != nil && len(skips) != in.jobs {
		return fmt.Errorf("the skips have %d rows for %d jobs: give one each", len(skips), in.jobs)
	}
	for job, row := range skips {
		switch {
		case len(row) != in.machines:
			return fmt.Errorf("job %q has %d skips for %d machines: give one each",
				in.JobName(job), len(row), in.machines)
		case !slices.Contains(row, false):
			return fmt.Errorf("job %q skips every machine: give it a time, or leave it out", in.JobName(job))
		}
		for machine, skipped := range row {
			if skipped && in.Time(job, machine) != 0 {
				return fmt.Errorf("job %q skips %s but has a time there: give it 0",
					in.JobName(job), in.MachineName(machine))
			}
		}
	}
	return nil
}

func (in *Instance) checkSetups() error {
	s := in.terms.Setups
	if s.Times == nil {
		return nil
	}
	if len(s.Times) != 1 && len(s.Times) != in.machines {
		return fmt.Errorf("%d tables of setups for %d machines: give one for each, or one for all",
			len(s.Times), in.machines)
	}
	size, kinds := in.jobs, "jobs"
	if s.Families != nil {
		size, kinds = len(s.Times[0]), "families"
		if len(s.Families) != in.jobs || slices.Min(s.Families) < 0 || slices.Max(s.Families) >= size {
			return fmt.Errorf("the families of the setups do not fit: give each of the %d jobs one from 0 to %d",
				in.jobs, size-1)
		}
	}
	outOfRange := func(row []int64) bool { return slices.Min(row) < 0 || slices.Max(row) > MaxTotalTime }
	for k, table := range s.Times {
		if len(table) != size || slices.ContainsFunc(table, func(row []int64) bool { return len(row) != size }) {
			return fmt.Errorf("table %d of the setups is not %d × %d: give it a row and a column for each of the %s",
				k+1, size, size, kinds)
		}
		if slices.ContainsFunc(table, outOfRange) {
			return fmt.Errorf("table %d of the setups has a time below 0 or beyond 2^53: correct it", k+1)
		}
	}
	if entries := len(s.Times) * size * size; entries > MaxSetups {
		return fmt.Errorf("the setups have %d entries, and the limit is %d: give them by family", entries, MaxSetups)
	}
	return nil
}

func (in *Instance) checkParallel() error {
	counts := in.terms.Parallel
	if counts != nil && len(counts) != in.machines {
		return fmt.Errorf("%d counts of parallel machines for %d stages: give one each", len(counts), in.machines)
	}
	for stage, count := range counts {
		if count < 1 || count > MaxLanes {
			return fmt.Errorf("%s has %d machines: give 1 to %d", in.MachineName(stage), count, MaxLanes)
		}
	}
	return nil
}

func (in *Instance) checkObjective() error {
	t := &in.terms
	_, unknown := ParseObjective(t.Own.Name)
	switch {
	case t.Objective < Makespan || t.Objective > Own:
		return fmt.Errorf("there is no objective %v: choose from %s", t.Objective, strings.Join(objectiveNames, ", "))
	case t.Objective == Own && (strings.TrimSpace(t.Own.Name) == "" || unknown == nil):
		return fmt.Errorf("an own objective is named %q: give it a name that no built-in one has", t.Own.Name)
	case t.Objective != Own && t.Own.Value != nil:
		return fmt.Errorf("the objective is %v, so the function %q would go unused: make the objective Own",
			t.Objective, t.Own.Name)
	case t.Objective.NeedsDue() && t.Due == nil:
		return fmt.Errorf("the objective %v needs due dates, and the shop has none: give one for each job", t.Objective)
	case t.Objective.NeedsWeights() && t.Weights == nil:
		return fmt.Errorf("the objective %v needs weights, and the shop has none: give one for each job", t.Objective)
	}
	return nil
}

func (in *Instance) checkValueUnit() error {
	if in.terms.WeightDecimals < 0 || in.ValueUnit().check() != nil {
		return fmt.Errorf("the times have %d decimals and the weights %d: use 0 to %d in all",
			in.Unit().Decimals, in.terms.WeightDecimals, MaxDecimals)
	}
	return nil
}

func (in *Instance) dropIdleTerms() {
	t := &in.terms
	if t.Release != nil && slices.Max(t.Release) == 0 {
		t.Release = nil
	}
	if !slices.ContainsFunc(t.Skips, func(row []bool) bool { return slices.Contains(row, true) }) {
		t.Skips = nil
	}
	if t.Setups.Families == nil {
		for _, table := range t.Setups.Times {
			for job := range table {
				table[job][job] = 0 // no job follows itself
			}
		}
	}
	if !slices.ContainsFunc(t.Setups.Times, func(table [][]int64) bool { return longestOf(table) > 0 }) {
		t.Setups = Setups{}
	}
	if t.Parallel != nil && slices.Max(t.Parallel) == 1 {
		t.Parallel = nil
	}
}

func longestOf(table [][]int64) (longest int64) {
	for _, row := range table {
		longest = max(longest, slices.Max(row))
	}
	return longest
}

// checkSize keeps every end and every value exact as a float64.
func (in *Instance) checkSize() error {
	horizon, value := in.horizon(), 0.0
	if horizon > MaxTotalTime {
		return errors.New("the times, setups and release times add up to more than 2^53: use a coarser unit")
	}
	objective := in.terms.Objective
	if objective == Makespan || objective == LateJobs || objective == Own {
		return nil
	}
	for job := range in.jobs {
		cost := horizon
		if objective.NeedsDue() {
			cost = max(0, horizon-float64(in.Due(job)))
		}
		value += float64(cost * float64(in.costPerTick(job)))
	}
	if value >= MaxTotalTime {
		return fmt.Errorf("the %v of this shop could pass 2^53 ticks, where sums are no longer exact: "+
			"use a coarser unit, fewer decimals or smaller weights", objective)
	}
	return nil
}

// costPerTick returns a job's weight if the objective uses it, and else 1.
func (in *Instance) costPerTick(job int) int64 {
	if in.terms.Objective.NeedsWeights() {
		return in.Weight(job)
	}
	return 1
}

// Horizon returns a tick by which every schedule of the instance has ended.
func (in *Instance) Horizon() int64 { return int64(in.horizon()) }

// horizon is a float, as it may overflow in terms that are then refused. It is exact up to 2^53.
func (in *Instance) horizon() (ticks float64) {
	for _, time := range in.times {
		ticks += float64(time)
	}
	if in.HasRelease() {
		ticks += float64(slices.Max(in.terms.Release))
	}
	for _, table := range in.terms.Setups.Times {
		machines := in.machines / len(in.terms.Setups.Times)
		ticks += float64(float64(longestOf(table)) * float64(machines*(in.jobs-1)))
	}
	return ticks
}

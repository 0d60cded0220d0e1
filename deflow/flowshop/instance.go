// Package flowshop defines the permutation flow shop: n jobs pass machines
// 1..m in one shared order, and the makespan is when the last one leaves.
// [Terms] give a shop another objective, a rule, release times, setups or parallel machines.
//
// Jobs and machines are indexed from 0, and times are whole ticks; see [Unit].
// The package depends on the standard library alone.
package flowshop

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// The largest instance that New accepts.
const (
	MaxJobs       = 100_000
	MaxMachines   = 10_000
	MaxOperations = 20_000_000 // jobs × machines
	// MaxTotalTime bounds the sum of all times, in ticks, so that every makespan is exact as a float64.
	MaxTotalTime = 1 << 53
)

var errEmpty = errors.New("the instance is empty: load one, or make one with flowshop.New")

// An Instance is a table of processing times, with its [Terms]. It never changes, so goroutines may share it.
type Instance struct {
	name           string
	jobs, machines int
	times          []int64 // a row per job
	terms          Terms
	labels         Labels
	hash           string
	lowerBound     int64
	valueBound     int64
}

// Labels say how people read an instance. No solver looks at them.
type Labels struct {
	Jobs     []string // nil means "1", "2", …
	Machines []string // nil means "M1", "M2", …
	Unit     Unit
}

// New copies and checks times, where times[j][k] is the time of job j on machine k.
func New(name string, times [][]int64) (*Instance, error) {
	if len(times) == 0 || len(times[0]) == 0 {
		return nil, errors.New("the instance is empty: give at least one job and one machine")
	}
	jobs, machines := len(times), len(times[0])
	if jobs > MaxJobs || machines > MaxMachines || jobs*machines > MaxOperations {
		return nil, fmt.Errorf("%d jobs × %d machines is too large: "+
			"the limits are %d jobs, %d machines and %d operations",
			jobs, machines, MaxJobs, MaxMachines, MaxOperations)
	}
	in := &Instance{name: name, jobs: jobs, machines: machines, times: make([]int64, 0, jobs*machines)}
	var total int64
	for job, row := range times {
		if len(row) != machines {
			return nil, fmt.Errorf("job %d has %d times but job 1 has %d: give every job one time per machine",
				job+1, len(row), machines)
		}
		for machine, time := range row {
			if time < 0 {
				return nil, fmt.Errorf("job %d has time %d on machine %d: times must be zero or more",
					job+1, time, machine+1)
			}
			if time > MaxTotalTime-total {
				return nil, errors.New("the times add up to more than 2^53: use a coarser unit or fewer decimals")
			}
			total += time
		}
		in.times = append(in.times, row...)
	}
	in.hash = in.computeHash()
	in.lowerBound, in.valueBound = in.computeBounds()
	return in, nil
}

// WithLabels returns the same times under other labels. Job names must differ, and so must machine names.
func (in *Instance) WithLabels(labels Labels) (*Instance, error) {
	if err := errors.Join(
		checkNames("job", labels.Jobs, in.jobs),
		checkNames("machine", labels.Machines, in.machines),
		labels.Unit.check(),
	); err != nil {
		return nil, err
	}
	labelled := *in
	labelled.labels = Labels{slices.Clone(labels.Jobs), slices.Clone(labels.Machines), labels.Unit}
	if err := labelled.checkValueUnit(); err != nil {
		return nil, err
	}
	return &labelled, nil
}

// WithName returns the same times and labels under another name.
func (in *Instance) WithName(name string) *Instance {
	named := *in
	named.name = name
	return &named
}

func checkNames(kind string, names []string, want int) error {
	if names != nil && len(names) != want {
		return fmt.Errorf("%d %s names for %d %ss: give one each", len(names), kind, want, kind)
	}
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			return fmt.Errorf("two %ss are named %q: rename one", kind, name)
		}
		seen[name] = true
	}
	return nil
}

// Name returns the name given to New.
func (in *Instance) Name() string { return in.name }

// Jobs returns the number of jobs.
func (in *Instance) Jobs() int { return in.jobs }

// Machines returns the number of machines.
func (in *Instance) Machines() int { return in.machines }

// Time returns the ticks that a job spends on a machine.
func (in *Instance) Time(job, machine int) int64 { return in.row(job)[machine] }

func (in *Instance) row(job int) []int64 { return in.times[job*in.machines : (job+1)*in.machines] }

// Unit returns the meaning of a tick.
func (in *Instance) Unit() Unit { return in.labels.Unit }

// JobName returns a job's label.
func (in *Instance) JobName(job int) string {
	if in.labels.Jobs == nil {
		return strconv.Itoa(job + 1)
	}
	return in.labels.Jobs[job]
}

// MachineName returns a machine's label.
func (in *Instance) MachineName(machine int) string {
	if in.labels.Machines == nil {
		return "M" + strconv.Itoa(machine+1)
	}
	return in.labels.Machines[machine]
}

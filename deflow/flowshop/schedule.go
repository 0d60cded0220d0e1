package flowshop

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
)

// An Operation is one job's stay on one machine, from tick Start to tick End.
type Operation struct {
	Job, Machine int
	Start, End   int64

	Lane    int   // which of a stage's parallel machines, from 0
	Setup   int64 // the ticks that the machine needs after its previous job, some time before Start
	Blocked int64 // the ticks after End for which the job holds the machine
}

// Queues are any schedule of a shop with parallel machines: Queues[stage][lane] lists one machine's jobs in order.
type Queues [][]Sequence

// A Schedule times a sequence or queues: each operation starts as soon as the order and the instance's terms allow.
// It never changes, so goroutines may share it. The zero Schedule has no operations.
type Schedule struct {
	instance *Instance
	sequence Sequence
	ends     []int64 // of the operations, a row per job
	jobEnds  []int64
	extras   []extra // beside ends; nil where the timing is plain
	queues   Queues  // nil without parallel machines
}

// An extra holds what an Operation has besides its start and end.
type extra struct {
	lane           int
	setup, blocked int64
}

// NewSchedule times a sequence that holds each job of the instance once.
func NewSchedule(instance *Instance, sequence Sequence) (Schedule, error) {
	if instance == nil || instance.jobs == 0 {
		return Schedule{}, errEmpty
	}
	if err := instance.Check(sequence); err != nil {
		return Schedule{}, err
	}
	s := timed(instance, func(t *Timer) { t.Ends(sequence) })
	s.sequence = slices.Clone(sequence)
	return s, nil
}

// NewScheduleOfQueues times the queues of a shop with parallel machines. Its sequence has the jobs as they start.
func NewScheduleOfQueues(instance *Instance, queues Queues) (Schedule, error) {
	if instance == nil || instance.jobs == 0 {
		return Schedule{}, errEmpty
	}
	if err := instance.checkQueues(queues); err != nil {
		return Schedule{}, err
	}
	s := timed(instance, func(t *Timer) { t.byQueues(queues) })
	starts := make([]int64, instance.jobs)
	for job := range starts {
		first := 0
		for instance.Skips(job, first) {
			first++
		}
		starts[job], s.sequence = s.operation(job, first).Start, append(s.sequence, job)
	}
	slices.SortStableFunc(s.sequence, func(a, b int) int { return cmp.Compare(starts[a], starts[b]) })
	return s, nil
}

func (in *Instance) checkQueues(queues Queues) error {
	if !in.HasParallel() {
		return errors.New("the shop has no parallel machines, so all keep one order: " +
			"give a sequence in place of queues")
	}
	if len(queues) != in.machines {
		return fmt.Errorf("there are queues for %d stages, and the shop has %d", len(queues), in.machines)
	}
	for stage, lanes := range queues {
		if len(lanes) != in.Lanes(stage) {
			return fmt.Errorf("%s has %d queues for %d machines: give one each",
				in.MachineName(stage), len(lanes), in.Lanes(stage))
		}
		jobs := slices.Concat(lanes...)
		for job := range in.jobs {
			if in.Skips(job, stage) {
				jobs = append(jobs, job)
			}
		}
		if err := in.Check(jobs); err != nil {
			return fmt.Errorf("the queues of %s must hold once each job that visits it: %w", in.MachineName(stage), err)
		}
	}
	return nil
}

// timed keeps the operations that a timer makes.
func timed(in *Instance, run func(*Timer)) Schedule {
	s := Schedule{instance: in, ends: make([]int64, len(in.times))}
	if !in.plainTiming() {
		s.extras = make([]extra, len(in.times))
	}
	for _, lanes := range in.terms.Parallel {
		s.queues = append(s.queues, make([]Sequence, lanes))
	}
	timer := NewTimer(in)
	timer.note = func(o Operation) {
		s.ends[o.Job*in.machines+o.Machine] = o.End
		if s.extras != nil {
			s.extras[o.Job*in.machines+o.Machine] = extra{o.Lane, o.Setup, o.Blocked}
		}
		if s.queues != nil {
			s.queues[o.Machine][o.Lane] = append(s.queues[o.Machine][o.Lane], o.Job)
		}
	}
	run(timer)
	s.jobEnds = timer.ends
	return s
}

// Instance returns the instance that is scheduled.
func (s Schedule) Instance() *Instance { return s.instance }

// Sequence returns a copy of the order of the jobs.
func (s Schedule) Sequence() Sequence { return slices.Clone(s.sequence) }

// Queues returns a copy of each machine's jobs, or nil if the shop has no parallel machines.
func (s Schedule) Queues() Queues {
	queues := slices.Clone(s.queues)
	for stage, lanes := range queues {
		queues[stage] = cloneRows(lanes)
	}
	return queues
}

// Makespan returns the tick at which the last operation ends.
func (s Schedule) Makespan() int64 { return latest(s.sequence, s.jobEnds) }

// End returns the tick at which a job leaves the last machine that it visits.
func (s Schedule) End(job int) int64 { return s.jobEnds[job] }

// Value returns the value of the instance's objective. Only an own objective can fail.
func (s Schedule) Value() (int64, error) {
	if s.instance == nil {
		return 0, errEmpty
	}
	return s.instance.ValueOf(s.sequence, s.jobEnds)
}

// Operation returns the stay on a machine of the job at a position of the sequence.
// On a machine that the job skips, it starts and ends at 0.
func (s Schedule) Operation(position, machine int) Operation {
	return s.operation(s.sequence[position], machine)
}

func (s Schedule) operation(job, machine int) Operation {
	i := job*s.instance.machines + machine
	o := Operation{Job: job, Machine: machine, Start: s.ends[i] - s.instance.Time(job, machine), End: s.ends[i]}
	if s.extras != nil {
		o.Lane, o.Setup, o.Blocked = s.extras[i].lane, s.extras[i].setup, s.extras[i].blocked
	}
	return o
}

// Operations yields every operation: job by job in the order of the sequence, and each job's machine by machine,
// without those that it skips.
func (s Schedule) Operations() iter.Seq[Operation] {
	return func(yield func(Operation) bool) {
		for _, job := range s.sequence {
			for machine := range s.instance.machines {
				if !s.instance.Skips(job, machine) && !yield(s.operation(job, machine)) {
					return
				}
			}
		}
	}
}

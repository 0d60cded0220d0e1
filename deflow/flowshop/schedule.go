package flowshop

import (
	"errors"
	"iter"
	"slices"
)

// An Operation is one job's stay on one machine, from tick Start to tick End.
type Operation struct {
	Job, Machine int
	Start, End   int64
}

// A Schedule times a sequence: each operation starts as soon as its job and its machine are both free.
// It never changes, so goroutines may share it. The zero Schedule has no operations.
type Schedule struct {
	instance *Instance
	sequence Sequence
	ends     []int64 // a row per position
}

// NewSchedule times a sequence that holds each job of the instance once.
func NewSchedule(instance *Instance, sequence Sequence) (Schedule, error) {
	if instance == nil || instance.jobs == 0 {
		return Schedule{}, errors.New("the instance is empty: load one, or make one with flowshop.New")
	}
	if err := instance.Check(sequence); err != nil {
		return Schedule{}, err
	}
	ends := make([]int64, 0, len(instance.times))
	for position, job := range sequence {
		var done int64
		for _, time := range instance.row(job) {
			if position > 0 {
				done = max(done, ends[len(ends)-instance.machines])
			}
			done += time
			ends = append(ends, done)
		}
	}
	return Schedule{instance, slices.Clone(sequence), ends}, nil
}

// Instance returns the instance that is scheduled.
func (s Schedule) Instance() *Instance { return s.instance }

// Sequence returns a copy of the order of the jobs.
func (s Schedule) Sequence() Sequence { return slices.Clone(s.sequence) }

// Makespan returns the tick at which the last operation ends.
func (s Schedule) Makespan() int64 {
	if len(s.ends) == 0 {
		return 0
	}
	return s.ends[len(s.ends)-1]
}

// Operation returns the stay on a machine of the job at a position of the sequence.
func (s Schedule) Operation(position, machine int) Operation {
	job := s.sequence[position]
	end := s.ends[position*s.instance.machines+machine]
	return Operation{job, machine, end - s.instance.Time(job, machine), end}
}

// Operations yields every operation: job by job in the order of the sequence, and each job's machine by machine.
func (s Schedule) Operations() iter.Seq[Operation] {
	return func(yield func(Operation) bool) {
		for position := range s.sequence {
			for machine := range s.instance.machines {
				if !yield(s.Operation(position, machine)) {
					return
				}
			}
		}
	}
}

// CriticalPath returns a chain of operations from the first to the last, each starting as the one before
// it ends. Their times add up to the makespan, so a delay in any of them delays the whole schedule.
// Where there are several such chains, it returns the one that reaches each machine earliest.
func (s Schedule) CriticalPath() []Operation {
	if len(s.ends) == 0 {
		return nil
	}
	path := make([]Operation, s.instance.jobs+s.instance.machines-1)
	position, machine := s.instance.jobs-1, s.instance.machines-1
	for step := range slices.Backward(path) {
		path[step] = s.Operation(position, machine)
		if position > 0 && s.Operation(position-1, machine).End == path[step].Start {
			position--
		} else {
			machine--
		}
	}
	return path
}

package flowshop

import "slices"

// CriticalPath returns a chain of operations up to the last, each starting as the one before it ends, or after its
// setup. Their times and setups add up to the makespan, less any release time of the first, so a delay in any of them
// delays the whole schedule.
// Where there are several such chains, it returns the one that reaches each machine earliest.
//
// Under [NoWait] and [NoIdle] it returns nil: later operations hold up earlier ones, so there is no such chain.
func (s Schedule) CriticalPath() []Operation {
	if s.instance == nil || s.instance.Rule() == NoWait || s.instance.Rule() == NoIdle {
		return nil
	}
	var last Operation
	for o := range s.Operations() {
		if o.End >= last.End {
			last = o
		}
	}
	path, before := []Operation{last}, s.jobsBefore()
	for cause, found := s.causeOf(last, before); found; cause, found = s.causeOf(cause, before) {
		path = append(path, cause)
	}
	slices.Reverse(path)
	return path
}

// jobsBefore returns a function that gives the job before an operation on its machine, or -1.
func (s Schedule) jobsBefore() func(Operation) int {
	in := s.instance
	before := make([]int32, len(in.times))
	for machine := range in.machines {
		queues := []Sequence{s.sequence}
		if s.queues != nil {
			queues = s.queues[machine]
		}
		for _, queue := range queues {
			previous := -1
			for _, job := range queue {
				before[job*in.machines+machine] = int32(previous)
				if !in.Skips(job, machine) {
					previous = job
				}
			}
		}
	}
	return func(o Operation) int { return int(before[o.Job*in.machines+o.Machine]) }
}

// causeOf returns the operation that another had to wait for, if any.
func (s Schedule) causeOf(o Operation, before func(Operation) int) (cause Operation, found bool) {
	if job := before(o); job >= 0 {
		previous := s.operation(job, o.Machine)
		switch {
		case previous.End+previous.Blocked+o.Setup != o.Start:
		case previous.Blocked > 0: // it left when it could start on the next machine
			return s.causeOf(s.operation(job, o.Machine+1), before)
		default:
			return previous, true
		}
	}
	for machine := o.Machine - 1; machine >= 0; machine-- {
		if !s.instance.Skips(o.Job, machine) {
			return s.operation(o.Job, machine), true
		}
	}
	return Operation{}, false
}

package flowshop

import "math"

// LowerBound returns a makespan that no sequence beats (Taillard 1993): the longest job, or the
// busiest machine together with the shortest way to it and the shortest way on from it.
func (in *Instance) LowerBound() int64 { return in.lowerBound }

func (in *Instance) computeLowerBound() int64 {
	type stage struct{ head, load, tail int64 }
	stages := make([]stage, in.machines)
	for machine := range stages {
		stages[machine] = stage{head: math.MaxInt64, tail: math.MaxInt64}
	}
	var bound int64
	for job := range in.jobs {
		var total, head int64
		for _, time := range in.row(job) {
			total += time
		}
		bound = max(bound, total)
		for machine, time := range in.row(job) {
			s := stages[machine]
			stages[machine] = stage{min(s.head, head), s.load + time, min(s.tail, total-head-time)}
			head += time
		}
	}
	for _, s := range stages {
		bound = max(bound, s.head+s.load+s.tail)
	}
	return bound
}

package simd

import (
	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/simd/dispatch"
)

// mostRemembered is the most jobs for which a no-wait shop remembers the step between each two, in 16 MB.
const mostRemembered = 2048

// newTimer returns the quickest portable way to get the ends of a whole sequence, by job.
func newTimer(instance *flowshop.Instance) func(flowshop.Sequence) []int64 {
	if instance.HasParallel() {
		scheduler := dispatch.New(instance)
		return func(sequence flowshop.Sequence) []int64 { return scheduler.Ends(sequence) }
	}
	if timingOf(instance, false) == withRelease {
		return newPlainShop(instance).jobEnds
	}
	table := newRuleTable(instance)
	if table == nil {
		return flowshop.NewTimer(instance).Ends
	}
	s := &ruledShop{
		ruleTable: table, ends: make([]int64, table.jobs+1),
		free: make([]int32, instance.Machines()), other: make([]int32, instance.Machines()),
	}
	if s.timing == noWait && s.jobs <= mostRemembered {
		s.steps = make([]int32, (s.jobs+1)*s.jobs)
	}
	walk := [timings]func(flowshop.Sequence){
		withSkips: s.withSkips, withReleaseAndSkips: s.withSkips,
		withSetups: timeWithSetups(s, s.setups), withShortSetups: timeWithSetups(s, s.shortSetups),
		withSkipsAndSetups:      timeWithSkipsAndSetups(s, s.setups),
		withSkipsAndShortSetups: timeWithSkipsAndSetups(s, s.shortSetups),
		noWait:                  s.noWait, blocking: s.blocking, noIdle: s.noIdle,
	}[s.timing]
	return func(sequence flowshop.Sequence) []int64 {
		clear(s.free)
		clear(s.other)
		walk(sequence)
		return s.ends[:s.jobs]
	}
}

// A ruledShop times one sequence at a time, without a branch on the times.
type ruledShop struct {
	*ruleTable
	free, other []int32 // two numbers for each machine
	// Under no-wait, steps holds one more than the ticks from a job's end to the next one's, or 0 if not yet known.
	steps []int32
	ends  []int64
}

// pairAt returns the jobs at a position and before it. Two jobs in one pass overlap their chains of additions.
func (s *ruledShop) pairAt(sequence flowshop.Sequence, position int) (first, second int) {
	if position == 0 {
		return s.jobs, sequence[0]
	}
	return sequence[position-1], sequence[position]
}

func (s *ruledShop) withSkips(sequence flowshop.Sequence) {
	free := s.free
	for _, job := range sequence {
		done := s.header(job)[releaseColumn]
		for k, time := range s.times(job)[:len(free)] {
			end := max(done, free[k]) + time // below 0 if it is skipped
			done, free[k] = max(done, end), max(free[k], end)
		}
		s.ends[job] = int64(done)
	}
}

func timeWithSkipsAndSetups[S setup](s *ruledShop, setups []S) func(flowshop.Sequence) {
	return func(sequence flowshop.Sequence) {
		for _, job := range sequence {
			h := s.header(job)
			setupsTo, from, arrival := setups[h[toColumn]:], h[fromColumn], h[releaseColumn]
			s.ends[job] = addSkipping(s.free, s.other, s.times(job), setupsTo, from, arrival)
		}
	}
}

// addSkipping schedules a job that arrives at a tick. last holds the from of each machine's last job.
func addSkipping[S setup](free, last, times []int32, setups []S, from, tick int32) (end int64) {
	last = last[:len(free)]
	for k, time := range times[:len(free)] {
		done := max(tick, free[k]+int32(setups[int(last[k])+k])) + time // below 0 if it is skipped
		tick, free[k] = max(tick, done), max(free[k], done)
		last[k] = from ^ (from^last[k])&(time>>31)
	}
	return int64(tick)
}

func timeWithSetups[S setup](s *ruledShop, setups []S) func(flowshop.Sequence) {
	return func(sequence flowshop.Sequence) {
		var from int32
		for position := 1 - len(sequence)%2; position < len(sequence); position += 2 {
			first, second := s.pairAt(sequence, position)
			a, b := s.header(first), s.header(second)
			s.ends[first], s.ends[second] = addTwoWithSetups(s.free, s.times(first), s.times(second),
				setups[from+a[toColumn]:], setups[a[fromColumn]+b[toColumn]:], a[releaseColumn], b[releaseColumn])
			from = b[fromColumn]
		}
	}
}

// addTwoWithSetups schedules two jobs, with times p and q and setups u and v, that arrive at a and b.
func addTwoWithSetups[S setup](free, p, q []int32, u, v []S, a, b int32) (firstEnd, secondEnd int64) {
	p, q, u, v = p[:len(free)], q[:len(free)], u[:len(free)], v[:len(free)]
	for k := range free {
		a = max(a, free[k]+int32(u[k])) + p[k]
		b = max(b, a+int32(v[k])) + q[k]
		free[k] = b
	}
	return int64(a), int64(b)
}

func (s *ruledShop) blocking(sequence flowshop.Sequence) {
	free := s.free
	last := len(free) - 1
	for position := 1 - len(sequence)%2; position < len(sequence); position += 2 {
		first, second := s.pairAt(sequence, position)
		p, q := s.times(first)[:len(free)], s.times(second)[:len(free)]
		// The second job is a machine behind the first, and leaves its own when the first leaves the next.
		// left is where its next departure is noted: at first nowhere, as it has not yet reached a machine.
		a, b, behind, left := free[0], int32(0), int32(0), new(int32)
		for k, next := range free[1:] {
			a = max(a+p[k], next)
			b = max(b+behind, a)
			*left, left, behind = b, &free[k], q[k]
		}
		a += p[last]
		*left = max(b+behind, a)
		free[last] = *left + q[last]
		s.ends[first], s.ends[second] = int64(a), int64(free[last])
	}
}

func (s *ruledShop) noWait(sequence flowshop.Sequence) {
	before, end := s.jobs, int64(0)
	for _, job := range sequence {
		if s.steps == nil {
			end += int64(s.step(before, job))
		} else {
			known := &s.steps[before*s.jobs+job]
			if *known == 0 {
				*known = s.step(before, job) + 1
			}
			end += int64(*known - 1)
		}
		s.ends[job], before = end, job
	}
}

// step returns how long after one job the next ends, under no-wait.
func (s *ruledShop) step(before, job int) (ticks int32) {
	p := s.times(before)
	for k, time := range s.times(job)[:len(p)] {
		ticks = max(ticks-p[k], 0) + time
	}
	return ticks
}

func (s *ruledShop) noIdle(sequence flowshop.Sequence) {
	loads, delays := s.free, s.other[:len(s.free)] // a machine starts so long after the one before it
	for _, job := range sequence {
		var above int32
		for k, time := range s.times(job)[:len(loads)] {
			delays[k] = max(delays[k], above-loads[k])
			above = loads[k] + time
			loads[k] = above
		}
		s.ends[job] = int64(above)
	}
	var start int64
	for _, delay := range delays {
		start += int64(delay)
	}
	for job := range s.ends {
		s.ends[job] += start
	}
}

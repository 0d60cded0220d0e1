package simd

import (
	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/simd/network"
)

// A portableSorter sorts four rows at a time by a network, which has no branch to mispredict.
type portableSorter struct {
	network []network.Comparator
	slots   [][4]int32
}

func newPortableSorter(jobs int) *portableSorter {
	return &portableSorter{network.Sort(jobs), make([][4]int32, jobs)}
}

func (s *portableSorter) evaluate(e *Evaluator, rows []Row, values []int64) {
	keep := e.keep()
	for first := 0; first < len(rows); first += 4 {
		group := rows[first:min(first+4, len(rows))]
		for lane, row := range group {
			for job, key := range e.pool.Keys(row) {
				s.slots[job][lane&3] = sortKey(key, keep) | int32(job)
			}
		}
		s.sort()
		for lane := range group {
			for rank := range s.slots {
				e.place(rank, int(uint32(s.slots[rank][lane&3])&e.tagMask))
			}
			values[first+lane] = e.value(e.sequence)
		}
	}
}

func (s *portableSorter) sort() {
	slots := s.slots
	for _, c := range s.network {
		low, high := &slots[c.Low], &slots[c.High]
		low[0], high[0] = ordered(low[0], high[0])
		low[1], high[1] = ordered(low[1], high[1])
		low[2], high[2] = ordered(low[2], high[2])
		low[3], high[3] = ordered(low[3], high[3])
	}
}

func ordered(a, b int32) (low, high int32) {
	if a > b {
		a, b = b, a
	}
	return a, b
}

// A plainShop times sequences by the classic recurrence, in 64 bits. It allows for release times.
type plainShop struct {
	times         []int64 // a row per job
	free          []int64 // when each machine is next free
	release, ends []int64 // by job
}

func newPlainShop(instance *flowshop.Instance) *plainShop {
	jobs, machines := instance.Jobs(), instance.Machines()
	s := &plainShop{make([]int64, 0, jobs*machines), make([]int64, machines), make([]int64, jobs), make([]int64, jobs)}
	for job := range jobs {
		s.release[job] = instance.Release(job)
		for machine := range machines {
			s.times = append(s.times, instance.Time(job, machine))
		}
	}
	return s
}

// makespan is for a shop without release times.
func (s *plainShop) makespan(sequence flowshop.Sequence) int64 {
	clear(s.free)
	for ; len(sequence) >= 4; sequence = sequence[4:] {
		s.addFour((*[4]int)(sequence), 0, 0, 0, 0)
	}
	for _, job := range sequence {
		s.add(job, 0)
	}
	return s.free[len(s.free)-1]
}

func (s *plainShop) jobEnds(sequence flowshop.Sequence) []int64 {
	clear(s.free)
	release, ends := s.release, s.ends
	for ; len(sequence) >= 4; sequence = sequence[4:] {
		four := (*[4]int)(sequence)
		a, b, c, d := four[0], four[1], four[2], four[3]
		ends[a], ends[b], ends[c], ends[d] = s.addFour(four, release[a], release[b], release[c], release[d])
	}
	for _, job := range sequence {
		ends[job] = s.add(job, release[job])
	}
	return ends
}

// add schedules a job that arrives at a tick, and returns its end.
func (s *plainShop) add(job int, tick int64) int64 {
	for machine, time := range s.row(job) {
		tick = max(tick, s.free[machine]) + time
		s.free[machine] = tick
	}
	return tick
}

// addFour is add for four jobs in one pass over the machines, so that their chains of additions overlap.
func (s *plainShop) addFour(jobs *[4]int, a, b, c, d int64) (endA, endB, endC, endD int64) {
	free := s.free
	p, q := s.row(jobs[0])[:len(free)], s.row(jobs[1])[:len(free)]
	r, t := s.row(jobs[2])[:len(free)], s.row(jobs[3])[:len(free)]
	for k := range free {
		a = max(a, free[k]) + p[k]
		b = max(b, a) + q[k]
		c = max(c, b) + r[k]
		d = max(d, c) + t[k]
		free[k] = d
	}
	return a, b, c, d
}

func (s *plainShop) row(job int) []int64 { return s.times[job*len(s.free):][:len(s.free)] }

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

func (s *portableSorter) evaluate(e *Evaluator, rows []Row, makespans []int64) {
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
			makespans[first+lane] = e.makespan(e.sequence)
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

// A plainShop computes makespans in 64 bits.
type plainShop struct {
	times []int64 // a row per job
	free  []int64 // when each machine is next free
}

func newPlainShop(instance *flowshop.Instance) *plainShop {
	s := &plainShop{make([]int64, 0, instance.Jobs()*instance.Machines()), make([]int64, instance.Machines())}
	for job := range instance.Jobs() {
		for machine := range instance.Machines() {
			s.times = append(s.times, instance.Time(job, machine))
		}
	}
	return s
}

func (s *plainShop) makespan(sequence flowshop.Sequence) int64 {
	clear(s.free)
	for ; len(sequence) >= 4; sequence = sequence[4:] {
		s.addFour((*[4]int)(sequence))
	}
	for _, job := range sequence {
		var done int64
		for machine, time := range s.row(job) {
			done = max(done, s.free[machine]) + time
			s.free[machine] = done
		}
	}
	return s.free[len(s.free)-1]
}

// addFour schedules four jobs in one pass over the machines, so that their chains of additions overlap.
func (s *plainShop) addFour(jobs *[4]int) {
	free := s.free
	p, q, r, t := s.row(jobs[0])[:len(free)], s.row(jobs[1])[:len(free)], s.row(jobs[2])[:len(free)], s.row(jobs[3])[:len(free)]
	var a, b, c, d int64
	for k := range free {
		a = max(a, free[k]) + p[k]
		b = max(b, a) + q[k]
		c = max(c, b) + r[k]
		d = max(d, c) + t[k]
		free[k] = d
	}
}

func (s *plainShop) row(job int) []int64 { return s.times[job*len(s.free):][:len(s.free)] }

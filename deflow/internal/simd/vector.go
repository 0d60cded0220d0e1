package simd

import (
	"encoding/binary"
	"math"

	"github.com/deflow/deflow/deflow/internal/simd/network"
)

// A vectorEvaluator sorts a group of rows at a time, a row in each lane, and then schedules the sequences
// side by side in the narrowest lanes that hold their makespans.
type vectorEvaluator struct {
	*Evaluator
	*kernels
	jobs   int
	plan   []network.Step
	tags   []int32 // each job's index, and then the largest key as padding
	slots  []int32
	group  []Row       // a short last group, filled up
	orders [2][]uint16 // for two groups, position by position: each lane's job × rowBytes
	spare  []uint16    // an order before it is inverted, under rank decoding
	table  timeTable
	zero   []byte // one vector
	edge   []byte // a vector for each position: when it leaves the last machine so far
}

func newVectorEvaluator(e *Evaluator) *vectorEvaluator {
	k, jobs := e.pool.kernels, e.instance.Jobs()
	v := &vectorEvaluator{
		Evaluator: e, kernels: k, jobs: jobs, plan: network.Plan(jobs, 4*k.lanes),
		tags: aligned[int32](jobs + 3), slots: aligned[int32](network.Slots(jobs) * k.lanes), group: make([]Row, k.lanes),
		table: newTimeTable(e.instance, k), zero: aligned[byte](4 * k.lanes), edge: aligned[byte](4 * k.lanes * jobs),
	}
	order := func() []uint16 { return aligned[uint16]((jobs + 1) * k.lanes) }
	v.orders, v.spare = [2][]uint16{order(), order()}, order()
	for i := range v.slots {
		v.slots[i] = math.MaxInt32
	}
	for job := range v.tags {
		v.tags[job] = math.MaxInt32
		if job < jobs {
			v.tags[job] = int32(job)
		}
	}
	return v
}

func (v *vectorEvaluator) evaluate(rows []Row, makespans []int64) {
	for len(rows) > 0 {
		count := min(len(rows), v.lanes)
		v.decode(rows[:count], v.orders[0])
		switch v.table.layout {
		case narrowRows, narrowColumns:
			if count = min(len(rows), 2*v.lanes); count > v.lanes {
				v.decode(rows[v.lanes:count], v.orders[1])
			}
			if !v.scheduleNarrow(makespans[:count]) {
				v.table = newWideTable(v.instance)
				continue
			}
		case wideRows:
			v.scheduleWide(makespans[:count])
		case tooWide:
			v.schedulePlain(makespans[:count])
		}
		rows, makespans = rows[count:], makespans[count:]
	}
}

// decode writes the sequences of at most one group of rows.
func (v *vectorEvaluator) decode(rows []Row, order []uint16) {
	group := rows
	if len(rows) < v.lanes {
		group = v.group
		copy(group, rows)
	}
	v.gather(&v.pool.keys[0], &group[0], &v.tags[0], &v.slots[0], ceilDiv(v.jobs, 4), v.keep())
	if 2*len(rows) <= v.lanes && v.sortHalf != nil {
		v.sortHalf(&v.slots[0], &v.plan[0])
	} else {
		v.sort(&v.slots[0], &v.plan[0])
	}
	if !v.rank {
		v.collect(&v.slots[0], &order[0], ceilDiv(v.jobs, 2), v.tagMask)
		return
	}
	v.collect(&v.slots[0], &v.spare[0], ceilDiv(v.jobs, 2), v.tagMask)
	lanes := v.lanes
	for rank := range v.jobs {
		for lane, offset := range v.spare[rank*lanes:][:len(rows)] {
			order[int(offset/rowBytes)*lanes+lane] = uint16(rank * rowBytes)
		}
	}
}

// scheduleNarrow reports whether 16 bits were enough.
func (v *vectorEvaluator) scheduleNarrow(makespans []int64) bool {
	kernel := v.narrow
	if v.table.layout == narrowColumns {
		kernel = v.lookup
	} else if len(makespans) <= v.lanes && v.narrowHalf != nil {
		kernel = v.narrowHalf
	}
	in, inStep, pairs := &v.zero[0], 0, ceilDiv(v.instance.Machines(), 2)
	for i, block := range v.table.blocks {
		kernel(&v.orders[0][0], &v.orders[1][0], &block[0], in, &v.edge[0], inStep, v.jobs, min(pairs-8*i, 8))
		in, inStep = &v.edge[0], len(v.zero)
	}
	last := v.edge[len(v.edge)-len(v.zero):]
	for lane := range makespans {
		makespan := binary.LittleEndian.Uint16(last[2*lane : 2*lane+2])
		if makespan == math.MaxUint16 {
			return false
		}
		makespans[lane] = int64(makespan)
	}
	return true
}

func (v *vectorEvaluator) scheduleWide(makespans []int64) {
	in, inStep := &v.zero[0], 0
	for _, block := range v.table.blocks {
		v.wide(&v.orders[0][0], &block[0], in, &v.edge[0], inStep, v.jobs)
		in, inStep = &v.edge[0], len(v.zero)
	}
	last := v.edge[len(v.edge)-len(v.zero):]
	for lane := range makespans {
		makespans[lane] = int64(binary.LittleEndian.Uint32(last[4*lane:]))
	}
}

func (v *vectorEvaluator) schedulePlain(makespans []int64) {
	for lane := range makespans {
		for position := range v.sequence {
			v.sequence[position] = int(v.orders[0][position*v.lanes+lane] / rowBytes)
		}
		makespans[lane] = v.makespan(v.sequence)
	}
}

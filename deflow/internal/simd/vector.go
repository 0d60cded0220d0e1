package simd

import (
	"encoding/binary"
	"math"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/simd/network"
)

// A vectorEvaluator sorts a group of rows at a time, a row in each lane, and then schedules the sequences
// side by side in the narrowest lanes that hold their makespans, and turns their ends into values.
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

	lastIsValue     bool // whether the value is the end of the last position
	rule            ruleKernel
	states, scratch []int32
	fold            *fold // nil if portable code turns ends into values
	folded          [variantLanes]int64
	tally           []uint32 // nil unless the narrow kernel computes the fold
	ends            []int64  // of one sequence, by job
}

func newVectorEvaluator(e *Evaluator) *vectorEvaluator {
	k, jobs := e.pool.kernels, e.instance.Jobs()
	if k.variants != nil && k.lanes != variantLanes && !plainTiming(e.instance) {
		k = kernelsFor(AVX2) // the rules' kernels need its groups
	}
	v := &vectorEvaluator{
		Evaluator: e, kernels: k, jobs: jobs, plan: network.Plan(jobs, 4*k.lanes),
		tags: aligned[int32](jobs + 3), slots: aligned[int32](network.Slots(jobs) * k.lanes),
		group: make([]Row, k.lanes), table: newTimeTable(e.instance, k),
		zero: aligned[byte](4 * k.lanes), edge: aligned[byte](4 * k.lanes * jobs),
	}
	order := func() []uint16 { return aligned[uint16]((jobs + moveLanes) * k.lanes) }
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
	if rules := v.table.rules; rules != nil {
		v.rule = k.variants.rules[rules.timing]
		v.states, v.scratch = aligned[int32](2*k.lanes*(rules.machines+1)), aligned[int32](2*k.lanes)
	}
	v.lastIsValue = e.instance.Objective() == flowshop.Makespan && !e.instance.HasSkips()
	if !v.lastIsValue {
		v.fold, v.ends = newFold(e.instance, e.sum, k.variants), make([]int64, jobs)
		v.foldInNarrow()
	}
	return v
}

// foldInNarrow leaves the fold to the narrow kernel, if the last block of times has room for its terms.
func (v *vectorEvaluator) foldInNarrow() {
	pairs := (v.instance.Machines()-1)%16/2 + 1
	if v.fold == nil || !v.fold.light || v.narrowCost == nil || v.table.layout != narrowRows || pairs > mostCostPairs {
		return
	}
	block := v.table.blocks[len(v.table.blocks)-1]
	for job := range v.jobs {
		binary.LittleEndian.PutUint32(block[job*rowBytes+2*pairs:], v.fold.shortTerms(job))
	}
	most := min(v.fold.most, math.MaxUint16)
	v.tally = aligned[uint32](len(tallyPlace) * 3 / 2)
	for i := len(tallyPlace); i < len(v.tally); i++ {
		v.tally[i] = most | most<<16
	}
}

// evaluate takes the rows' sequences from decode, which is the method of that name or its like.
func (v *vectorEvaluator) evaluate(rows []Row, values []int64, decode func(rows []Row, order []uint16)) {
	for len(rows) > 0 {
		count := min(len(rows), v.lanes)
		decode(rows[:count], v.orders[0])
		switch v.table.layout {
		case narrowRows, narrowColumns:
			if count = min(len(rows), 2*v.lanes); count > v.lanes {
				decode(rows[v.lanes:count], v.orders[1])
			}
			if !v.scheduleNarrow(values[:count]) {
				v.table = newWideTable(v.instance)
				continue
			}
		case wideRows, ruleRows:
			v.scheduleWide(values[:count])
		case noLayout:
			for lane := range count {
				values[lane] = v.value(v.sequenceIn(lane))
			}
		}
		rows, values = rows[count:], values[count:]
	}
}

// decode writes the sequences of at most one group of rows.
func (v *vectorEvaluator) decode(rows []Row, order []uint16) {
	if v.pool.sequences != nil {
		v.interleave(rows, order)
		return
	}
	v.sortGroup(rows)
	if !v.rank {
		v.collect(&v.slots[0], &order[0], ceilDiv(v.jobs, 2), v.tagMask)
		return
	}
	v.collect(&v.slots[0], &v.spare[0], ceilDiv(v.jobs, 2), v.tagMask)
	v.invert(len(rows), order)
}

// sortGroup leaves the sort keys of at most one group of rows in the slots.
func (v *vectorEvaluator) sortGroup(rows []Row) {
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
}

// invert writes the inverses of the first count sequences in the spare order.
func (v *vectorEvaluator) invert(count int, order []uint16) {
	lanes := v.lanes
	for rank := range v.jobs {
		for lane, offset := range v.spare[rank*lanes:][:count] {
			order[int(offset/rowBytes)*lanes+lane] = uint16(rank * rowBytes)
		}
	}
}

// interleave is decode for rows that are sequences already.
func (v *vectorEvaluator) interleave(rows []Row, order []uint16) {
	lanes := v.lanes
	for lane, row := range rows {
		for position, job := range v.pool.Sequence(row) {
			order[position*lanes+lane] = uint16(job * rowBytes)
		}
	}
}

// scheduleNarrow reports whether 16 bits were enough.
func (v *vectorEvaluator) scheduleNarrow(values []int64) bool {
	kernel, costKernel := v.narrow, v.narrowCost
	if v.table.layout == narrowColumns {
		kernel = v.lookup
	} else if len(values) <= 2 && v.narrowTwo != nil && v.tally == nil {
		kernel = v.narrowTwo
	} else if len(values) <= v.lanes && v.narrowHalf != nil {
		kernel, costKernel = v.narrowHalf, v.narrowCostHalf
	}
	first, second := &v.orders[0][0], &v.orders[1][0]
	in, inStep, pairs := &v.zero[0], 0, ceilDiv(v.instance.Machines(), 2)
	for _, block := range v.table.blocks {
		if pairs <= mostCostPairs && v.tally != nil {
			clear(v.tally[:len(tallyPlace)])
			costKernel(first, second, &block[0], in, &v.edge[0], inStep, v.jobs, pairs, &v.tally[0])
		} else {
			kernel(first, second, &block[0], in, &v.edge[0], inStep, v.jobs, min(pairs, 8))
		}
		in, inStep, pairs = &v.edge[0], len(v.zero), pairs-8
	}
	last := v.edge[len(v.edge)-len(v.zero):]
	for lane := range values {
		makespan := binary.LittleEndian.Uint16(last[2*lane : 2*lane+2])
		if makespan == math.MaxUint16 {
			return false
		}
		values[lane] = int64(makespan)
	}
	if v.tally != nil {
		for lane := range values {
			values[lane] = int64(v.tally[tallyPlace[lane]]) + v.fold.constant
		}
	} else if !v.lastIsValue {
		v.foldEnds(values, narrowBytes)
	}
	return true
}

func (v *vectorEvaluator) scheduleWide(values []int64) {
	if t := v.table.rules; t != nil {
		clear(v.states)
		v.rule(&v.orders[0][0], &t.rows[0], &v.states[0], &v.scratch[0], t.setupBytes(), &v.edge[0],
			v.jobs, t.machines, 1+t.padded/blockMachines)
	}
	in, inStep := &v.zero[0], 0
	for _, block := range v.table.blocks {
		v.wide(&v.orders[0][0], &block[0], in, &v.edge[0], inStep, v.jobs)
		in, inStep = &v.edge[0], len(v.zero)
	}
	if !v.lastIsValue {
		v.foldEnds(values, wideBytes)
		return
	}
	last := v.edge[len(v.edge)-len(v.zero):]
	for lane := range values {
		values[lane] = int64(binary.LittleEndian.Uint32(last[4*lane:]))
	}
}

// The sizes of an end in the edge.
const narrowBytes, wideBytes = 2, 4

// foldEnds turns the edge's ends into values.
func (v *vectorEvaluator) foldEnds(values []int64, size int) {
	f := v.fold
	if f == nil {
		for lane := range values {
			sequence := v.sequenceIn(lane)
			values[lane] = v.valueOf(sequence, v.endsIn(lane, size, sequence))
		}
		return
	}
	kernel := f.wide
	if size == narrowBytes {
		kernel = f.narrow
	}
	for first := 0; first < len(values); first += variantLanes {
		kernel(&v.orderFrom(first)[0], &v.edge[first*size], &f.terms[0], &v.folded, 2*v.lanes, v.jobs, f.most)
		for i, value := range v.folded[:min(variantLanes, len(values)-first)] {
			values[first+i] = value + f.constant
		}
	}
}

// orderFrom returns the order that holds a lane of the two groups, from that lane on.
func (v *vectorEvaluator) orderFrom(lane int) []uint16 {
	if lane < v.lanes {
		return v.orders[0][lane:]
	}
	return v.orders[1][lane-v.lanes:]
}

func (v *vectorEvaluator) sequenceIn(lane int) flowshop.Sequence {
	sequence, order, lanes := v.sequence, v.orderFrom(lane), v.lanes
	for position := range sequence {
		sequence[position] = int(order[position*lanes] / rowBytes)
	}
	return sequence
}

// endsIn returns a lane's ends by job.
func (v *vectorEvaluator) endsIn(lane, size int, sequence flowshop.Sequence) []int64 {
	ends, edge, step := v.ends, v.edge[lane*size:], len(v.zero)
	for position, job := range sequence {
		at := position * step
		if size == narrowBytes {
			ends[job] = int64(binary.LittleEndian.Uint16(edge[at : at+narrowBytes]))
		} else {
			ends[job] = int64(binary.LittleEndian.Uint32(edge[at : at+wideBytes]))
		}
	}
	return ends
}

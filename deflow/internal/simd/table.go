package simd

import (
	"encoding/binary"
	"math"

	"github.com/deflow/deflow/deflow/flowshop"
)

const (
	rowBytes   = 16  // one job's times in one block of a table
	lookupJobs = 128 // the 16-bit entries of four AVX-512 registers
)

// A layout is a way to hold processing times for a kernel.
type layout int

const (
	narrowRows    layout = iota // blocks of 16 machines, a byte for each time, job by job
	narrowColumns               // the same blocks, but pair of machines by pair, each with lookupJobs entries
	wideRows                    // blocks of 4 machines, 32 bits for each time, job by job
	ruleRows                    // those of a ruleTable
	noLayout                    // no kernel can time the shop, as when a makespan may pass 32 bits
)

// A timeTable holds processing times in blocks of machines. Machines that pad the last block take no time.
type timeTable struct {
	layout layout
	blocks [][]byte
	rules  *ruleTable // for ruleRows
}

// newTimeTable returns a narrow table if the times fit it, even though some makespan may not:
// the narrow kernels saturate, which shows when to change to a wide one.
func newTimeTable(instance *flowshop.Instance, k *kernels) timeTable {
	if !plainTiming(instance) {
		return newTableForRules(instance, k)
	}
	jobs, machines := instance.Jobs(), instance.Machines()
	if longest, _ := extremes(instance); longest > math.MaxUint8 || instance.LowerBound() >= math.MaxUint16 {
		return newWideTable(instance)
	}
	layout, rows, perJob, perPair := narrowRows, jobs, rowBytes, 2
	if k.lookup != nil && jobs <= lookupJobs {
		layout, rows, perJob, perPair = narrowColumns, lookupJobs, 2, 2*lookupJobs
	}
	blocks := newBlocks(ceilDiv(machines, 16), rows)
	for job := range jobs {
		for machine := range machines {
			blocks[machine/16][job*perJob+machine%16/2*perPair+machine%2] = byte(instance.Time(job, machine))
		}
	}
	return timeTable{layout: layout, blocks: blocks}
}

func newWideTable(instance *flowshop.Instance) timeTable {
	if _, bound := extremes(instance); bound > math.MaxUint32 {
		return timeTable{layout: noLayout}
	}
	blocks := newBlocks(ceilDiv(instance.Machines(), 4), instance.Jobs())
	for job := range instance.Jobs() {
		for machine := range instance.Machines() {
			cell := blocks[machine/4][job*rowBytes+machine%4*4:]
			binary.LittleEndian.PutUint32(cell, uint32(instance.Time(job, machine)))
		}
	}
	return timeTable{layout: wideRows, blocks: blocks}
}

func newTableForRules(instance *flowshop.Instance, k *kernels) timeTable {
	if k.variants != nil {
		if rules := newRuleTable(instance); rules != nil {
			return timeTable{layout: ruleRows, rules: rules}
		}
	}
	return timeTable{layout: noLayout}
}

func newBlocks(count, rows int) [][]byte {
	blocks := make([][]byte, count)
	for i := range blocks {
		blocks[i] = aligned[byte](rows * rowBytes)
	}
	return blocks
}

// extremes returns the longest time, and a bound above every makespan: each operation on a critical path
// is the first there of its job or of its machine.
func extremes(instance *flowshop.Instance) (longest, bound int64) {
	ofMachine := make([]int64, instance.Machines())
	for job := range instance.Jobs() {
		var ofJob int64
		for machine := range ofMachine {
			time := instance.Time(job, machine)
			ofJob, ofMachine[machine] = max(ofJob, time), max(ofMachine[machine], time)
		}
		longest, bound = max(longest, ofJob), bound+ofJob
	}
	for _, time := range ofMachine {
		bound += time
	}
	return longest, bound
}

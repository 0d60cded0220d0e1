// Command gen writes the AVX2 kernels of package insertion.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An element holds the instructions for one size of lane.
type element struct {
	bits                                   string
	add, larger, smaller, equal, broadcast func(...operand.Op)
}

func main() {
	scan(element{"16", build.VPADDUSW, build.VPMAXUW, build.VPMINUW, build.VPCMPEQW, build.VPBROADCASTW})
	scan(element{"32", build.VPADDD, build.VPMAXUD, build.VPMINUD, build.VPCMPEQD, build.VPBROADCASTD})
	build.Generate()
}

func base(name string) reg.Register { return build.Load(build.Param(name).Base(), build.GP64()) }

func zero() reg.VecVirtual {
	v := build.YMM()
	build.VPXOR(v, v, v)
	return v
}

// scan computes the tails from the last position to the first, and then, from the first to the last,
// the heads and the makespan of inserting each lane's job there.
func scan(e element) {
	build.TEXT("scan"+e.bits, build.NOSPLIT,
		"func(sequence []int, times []uint32, machines int, skipped, own, heads, tails, makespans, least []uint"+e.bits+")")
	sequence, times, own, heads, tails, makespans := base("sequence"), base("times"), base("own"), base("heads"), base("tails"), base("makespans")
	length := build.Load(build.Param("sequence").Len(), build.GP64())
	rowBytes := build.Load(build.Param("machines"), build.GP64())
	build.SHLQ(operand.U8(2), rowBytes)
	skipped := build.YMM()
	build.VMOVDQU(operand.Mem{Base: base("skipped")}, skipped)

	// k is a machine's offset in a row of times; in a row of vectors it is 8·k.
	i, k, row, next := build.GP64(), build.GP64(), build.GP64(), build.GP64()
	vector := func(base reg.Register) operand.Mem { return operand.Mem{Base: base, Index: k, Scale: 8} }
	absent, time := build.YMM(), build.YMM()
	visit := func() {
		build.MOVQ(operand.Mem{Base: sequence, Index: i, Scale: 8}, row)
		build.IMULQ(rowBytes, row)
		build.ADDQ(times, row)
		build.VMOVQ(i, absent.AsX())
		e.broadcast(absent.AsX(), absent)
		e.equal(skipped, absent, absent)
	}
	loadTime := func() {
		build.VPBROADCASTD(operand.Mem{Base: row, Index: k, Scale: 1}, time)
		build.VPANDN(time, absent, time)
	}

	build.Comment("Tails")
	build.MOVQ(length, i)
	build.MOVQ(length, k)
	build.IMULQ(rowBytes, k)
	build.LEAQ(vector(tails), tails)
	build.Label("tail_row")
	build.DECQ(i)
	build.JL(operand.LabelRef("forward"))
	visit()
	build.MOVQ(tails, next)
	build.MOVQ(rowBytes, k)
	build.NEGQ(k)
	build.LEAQ(vector(tails), tails)
	build.LEAQ(operand.Mem{Base: rowBytes, Disp: -4}, k)
	tail := zero()
	build.Label("tail_machine")
	loadTime()
	e.larger(vector(next), tail, tail)
	e.add(time, tail, tail)
	build.VMOVDQU(tail, vector(tails))
	build.SUBQ(operand.U8(4), k)
	build.JGE(operand.LabelRef("tail_machine"))
	build.JMP(operand.LabelRef("tail_row"))

	build.Label("forward")
	build.Comment("Heads and makespans. The last position passes a stale row, to no effect.")
	least := build.YMM()
	e.equal(least, least, least)
	build.XORQ(i, i)
	build.MOVQ(times, row)
	build.Label("head_row")
	build.CMPQ(i, length)
	build.JEQ(operand.LabelRef("price"))
	visit()
	build.Label("price")
	done, passed, makespan, head := zero(), zero(), zero(), build.YMM()
	build.XORQ(k, k)
	build.Label("head_machine")
	build.VMOVDQU(vector(heads), head)
	loadTime()
	e.larger(head, passed, passed)
	e.add(time, passed, passed)
	build.VMOVDQU(passed, vector(heads))
	e.larger(head, done, done)
	e.add(vector(own), done, done)
	e.add(vector(tails), done, head)
	e.larger(head, makespan, makespan)
	build.ADDQ(operand.U8(4), k)
	build.CMPQ(k, rowBytes)
	build.JLT(operand.LabelRef("head_machine"))
	build.VMOVDQU(makespan, operand.Mem{Base: makespans})
	e.smaller(makespan, least, least)
	build.ADDQ(operand.U8(32), makespans)
	build.LEAQ(vector(tails), tails)
	build.INCQ(i)
	build.CMPQ(i, length)
	build.JLE(operand.LabelRef("head_row"))

	build.VMOVDQU(least, operand.Mem{Base: base("least")})
	build.VZEROUPPER()
	build.RET()
}

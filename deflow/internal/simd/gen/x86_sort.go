package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/deflow/deflow/deflow/internal/simd/network"
)

// gather takes eight rows at a time in both sets: sixteen row pointers would not fit the registers.
func (x x86) gather() {
	x.begin("gather", gatherParams)
	half := x86{"", 32}
	keep, tags, limit := half.spread(param32("keep")), param("tags"), param("quads")
	build.SHLQ(imm(4), limit)
	for first := 0; first < x.lanes(); first += 8 {
		keys, list := param("keys"), param("rows")
		var rows [8]reg.Register
		for i := range rows {
			rows[i] = load32(at(list, 4*(first+i)))
			build.LEAQ(indexed(keys, rows[i], 4), rows[i])
		}
		slots := param("slots")
		sweep(label("quad", first), limit, 16, func(index reg.Register) {
			tag := half.vec()
			build.VBROADCASTI128(indexed(tags, index, 1), tag)
			columns := half.transposer(func(i int) vec {
				raw := half.parts(func(part int) operand.Mem { return indexed(rows[4*part+i], index, 1) })
				key := half.vec()
				build.VPAND(keep, raw, key)
				build.VPSIGND(raw, key, key)
				build.VPOR(tag, key, key)
				return key
			}).columns(4, 4)
			for i, column := range columns {
				half.move(column, at(slots, i*x.bytes+4*first))
			}
			advance(slots, 4*x.bytes)
		})
	}
	end()
}

func (x x86) sort() {
	x.begin("sort", sortParams)
	slots, step, slotBytes := param("slots"), param("steps"), 4*x.group()
	advance(step, -stepBytes)
	build.Label("next")
	advance(step, stepBytes)
	kind, p, count := load32(at(step, stepKind)), load32(at(step, stepP)), load32(at(step, stepCount))
	build.ADDQ(slots, p)
	for k := 1; k < network.NumKinds; k++ {
		build.CMPL(kind.As32(), imm(k))
		build.JE(operand.LabelRef(label("kind", k)))
	}
	end()
	for k := network.Clean8; k < network.NumKinds; k++ {
		build.Label(label("kind", int(k)))
		net, size := k.Comparators()
		if k > network.Merge8 {
			repeat(label("again", int(k)), count, func() {
				x.sorter(func(slot int) operand.Mem { return at(p, slot*slotBytes) }).emit(net)
				advance(p, size*slotBytes)
			})
		} else {
			q, stride, triple := load32(at(step, stepQ)), load32(at(step, stepStride)), build.GP64()
			build.ADDQ(slots, q)
			build.LEAQ(indexed(stride, stride, 2), triple)
			repeat(label("again", int(k)), count, func() {
				x.sorter(func(slot int) operand.Mem {
					base := []reg.Register{p, q}[slot/4]
					return []operand.Mem{
						at(base, 0), indexed(base, stride, 1), indexed(base, stride, 2), indexed(base, triple, 1),
					}[slot%4]
				}).emit(net)
				advance(p, slotBytes)
				advance(q, k.Direction()*slotBytes)
			})
		}
		build.JMP(operand.LabelRef("next"))
	}
}

func (x x86) sorter(address func(slot int) operand.Mem) sorter {
	size := map[int]reg.Spec{16: reg.S128, 32: reg.S256, 64: reg.S512}[x.bytes]
	register := func(i int) op { return reg.Vector.Lookup(reg.Index(i), size) }
	compare := func(low, high, spare int) {
		build.VPMINSD(register(low), register(high), register(spare))
		if x.is512() {
			// The larger is the exclusive or of all three. Intel has one port for a 512-bit maximum, and two for this.
			build.VPTERNLOGD(imm(0x96), register(low), register(spare), register(high))
		} else {
			build.VPMAXSD(register(low), register(high), register(high))
		}
	}
	return sorter{
		registers: 2 * x.group(),
		load:      func(r, slot int) { x.move(address(slot), register(r)) },
		store:     func(r, slot int) { x.move(register(r), address(slot)) },
		compare:   compare,
	}
}

func (x x86) collect() {
	x.begin("collect", collectParams)
	slots, order, tagMask := param("slots"), param("order"), x.spread(param32("tagMask"))
	var inOrder vec // packing interleaves its sources by 64 bits, and this undoes it
	if x.is512() {
		inOrder = x.vec()
		build.VPMOVZXBQ(eightBytes(0x0705030106040200), inOrder)
	}
	repeat("pair", param("pairs"), func() {
		a, b := x.vec(), x.vec()
		x.and(at(slots, 0), tagMask, a)
		x.and(at(slots, x.bytes), tagMask, b)
		build.VPACKUSDW(b, a, a)
		if x.is512() {
			build.VPERMQ(a, inOrder, a)
		} else {
			build.VPERMQ(imm(0xd8), a, a)
		}
		build.VPSLLW(imm(4), a, a)
		x.move(a, at(order, 0))
		advance(slots, 2*x.bytes)
		advance(order, x.bytes)
	})
	end()
}

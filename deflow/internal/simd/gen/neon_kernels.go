package main

import (
	"math"

	"github.com/deflow/deflow/deflow/internal/simd/network"
)

func (n *neon) flip() {
	const a, b, coin, t, low15, bias, topBit, weights = 0, 4, 8, 12, 13, 14, 15, 16
	n.begin("flip", flipParams)
	n.Emit("ADD $64, {state}, R10")
	n.Emit("VLD1 ({state}), [V0.D2, V1.D2, V2.D2, V3.D2]")
	n.Emit("VLD1 (R10), [V4.D2, V5.D2, V6.D2, V7.D2]")
	n.Constant(low15, 0x7fff7fff7fff7fff, 0x7fff7fff7fff7fff)
	n.Constant(topBit, 0x8080808080808080, 0x8080808080808080)
	n.Constant(weights, 0x8040201008040201, 0x8040201008040201)
	n.Repeat("trial", "{trials}", func() {
		n.Emit("VLD1R.P 2({odds}), [V%d.H8]", bias)
		n.Op("VADD", "H8", bias, bias, low15)
		n.Emit("MOVD {words}, R11")
		n.Repeat("word", "R11", func() {
			for i := range 4 {
				n.Shift("VSHL", "D2", t, a+i, 23)
				n.Op("VEOR", "B16", t, t, a+i)
				n.Op("VORR", "B16", a+i, b+i, b+i)
				n.Shift("VUSHR", "D2", b+i, a+i, 5)
				n.Op("VEOR", "B16", b+i, b+i, a+i)
				n.Op("VEOR", "B16", b+i, b+i, t)
				n.Shift("VUSHR", "D2", t, t, 18)
				n.Op("VEOR", "B16", b+i, b+i, t)
				n.Op("VADD", "D2", coin+i, a+i, b+i)
				n.Op("VAND", "B16", coin+i, coin+i, low15)
				n.Op("VSUB", "H8", coin+i, bias, coin+i)
			}
			// Give each coin's top bit its place in a byte, and add the bytes up by eights.
			for _, c := range []int{coin, coin + 2} {
				n.Op("VUZP2", "B16", c, c, c+1)
				n.Op("VCMTST", "B16", c, c, topBit)
				n.Op("VAND", "B16", c, c, weights)
			}
			for _, other := range []int{coin + 2, coin, coin} {
				n.Op("VADDP", "B16", coin, coin, other)
			}
			n.Emit("FMOVS.P F%d, 4({masks})", coin)
		})
	})
	n.Emit("VST1 [V0.D2, V1.D2, V2.D2, V3.D2], ({state})")
	n.Emit("VST1 [V4.D2, V5.D2, V6.D2, V7.D2], (R10)")
	n.Emit("RET")
}

// breed takes eight keys at a time. Row i of a recipe goes through R(10+i), and through V(2i) and V(2i+1).
func (n *neon) breed(terms int, repaired bool) {
	const trial, target, a, b, c, d, e = 0, 2, 4, 6, 8, 10, 12
	const weight, mask, taken, laneBits = 16, 17, 18, 20
	n.begin(breedName(terms, repaired), breedParams)
	repair := func(_, _ int) {}
	if repaired {
		repair = n.repairer()
	}
	n.Constant(laneBits, 2<<32|1, 8<<32|4)
	n.Constant(laneBits+1, 32<<32|16, 128<<32|64)
	n.Repeat("trial", "{trials}", func() {
		for i := range 2 + terms {
			n.Emit("MOVWU %d({recipes}), R%d", 4*i, 10+i)
			n.Emit("ADD R%d<<2, {keys}, R%[1]d", 10+i)
		}
		n.Emit("FMOVS %d({recipes}), F%d", recipeWeight, weight)
		n.Emit("VDUP V%d.S[0], V%[1]d.S4", weight)
		n.Emit("MOVD {masks}, R8")
		n.Emit("LSR $3, {stride}, R9")
		n.Repeat("eight", "R9", func() {
			for i := 1; i < 2+terms; i++ {
				n.Emit("VLD1.P 32(R%d), [V%d.S4, V%d.S4]", 10+i, 2*i, 2*i+1)
			}
			n.Emit("VLD1R.P 1(R8), [V%d.B16]", mask)
			for half := range 2 {
				donor := trial + half
				n.Encoded("FSUB.4S", donor, b+half, c+half)
				if terms == 5 {
					n.Encoded("FSUB.4S", d+half, d+half, e+half)
					n.Encoded("FADD.4S", donor, donor, d+half)
				}
				n.Encoded("FMUL.4S", donor, donor, weight)
				n.Encoded("FADD.4S", donor, donor, a+half)
				repair(donor, target+half)
				n.Op("VCMTST", "S4", taken, mask, laneBits+half)
				n.Op("VBIF", "B16", donor, target+half, taken)
			}
			n.Emit("VST1.P [V0.S4, V1.S4], 32(R10)")
		})
		n.Emit("ADD {words}<<2, {masks}")
		n.Emit("ADD $%d, {recipes}", recipeBytes)
	})
	n.Emit("RET")
}

// repairer is like x86's. It works in V22 to V26.
func (n *neon) repairer() func(donor, target int) {
	const least, half, one, bound, inside = 22, 23, 24, 25, 26
	for i, value := range []float32{leastKey, 0.5, 1} {
		n.Emit("MOVW $%#x, R8", math.Float32bits(value))
		n.Emit("VDUP R8, V%d.S4", least+i)
	}
	return func(donor, target int) {
		n.Encoded("FMAX.4S", bound, donor, least)
		n.Encoded("FMIN.4S", bound, bound, one)
		n.Encoded("FCMEQ.4S", inside, bound, donor)
		n.Encoded("FADD.4S", bound, bound, target)
		n.Encoded("FMUL.4S", bound, bound, half)
		n.Op("VBIF", "B16", donor, bound, inside)
	}
}

func (n *neon) gather() {
	const keep, signBit, tag, sign = 0, 1, 2, 3
	n.begin("gather", gatherParams)
	n.Emit("VDUP {keep}, V%d.S4", keep)
	n.Constant(signBit, 1<<63|1<<31, 1<<63|1<<31)
	for i := range 4 {
		n.Emit("MOVWU %d({rows}), R%d", 4*i, 10+i)
		n.Emit("ADD R%d<<2, {keys}, R%[1]d", 10+i)
	}
	n.Repeat("quad", "{quads}", func() {
		n.Emit("FMOVQ.P 16({tags}), F%d", tag)
		for _, column := range n.transposer(func(i, key int) {
			n.Emit("FMOVQ.P 16(R%d), F%d", 10+i, key)
			n.Op("VCMTST", "S4", sign, key, signBit)
			n.Op("VAND", "B16", key, key, keep)
			n.Op("VEOR", "B16", key, key, sign)
			n.Op("VSUB", "S4", key, key, sign)
			n.Op("VORR", "B16", key, key, tag)
		}).columns(4, 4) {
			n.Emit("FMOVQ.P F%d, 16({slots})", column)
		}
	})
	n.Emit("RET")
}

func (n *neon) sort() {
	const p, q, strides = 10, 11, 12 // strides is the first of four multiples
	n.begin("sort", sortParams)
	n.Emit("MOVD ZR, R%d", strides)
	n.Label("next")
	for _, field := range [][2]int{{stepKind, 8}, {stepCount, 9}, {stepP, p}, {stepQ, q}, {stepStride, strides + 1}} {
		n.Emit("MOVWU %d({steps}), R%d", field[0], field[1])
	}
	n.Emit("ADD $%d, {steps}", stepBytes)
	n.Emit("ADD {slots}, R%d", p)
	n.Emit("ADD {slots}, R%d", q)
	for i := 2; i < 4; i++ {
		n.Emit("ADD R%d, R%d, R%d", strides+1, strides+i-1, strides+i)
	}
	for k := 1; k < network.NumKinds; k++ {
		n.Emit("CMP $%d, R8", k)
		n.Emit("BEQ %s", label("kind", k))
	}
	n.Emit("RET")
	for k := network.Clean8; k < network.NumKinds; k++ {
		net, size := k.Comparators()
		s := sorter{
			registers: 32,
			load:      func(r, slot int) { n.Emit("FMOVQ %d(R%d), F%d", 16*slot, p, r) },
			store:     func(r, slot int) { n.Emit("FMOVQ F%d, %d(R%d)", r, 16*slot, p) },
			compare: func(low, high, spare int) {
				n.Encoded("SMIN.4S", spare, low, high)
				n.Encoded("SMAX.4S", high, low, high)
			},
		}
		if k <= network.Merge8 {
			size = 1
			s.load = func(r, slot int) { n.Encoded("LDR.Q", r, p+slot/4, strides+slot%4) }
			s.store = func(r, slot int) { n.Encoded("STR.Q", r, p+slot/4, strides+slot%4) }
		}
		n.Repeat(label("kind", int(k)), "R9", func() {
			s.emit(net)
			n.Emit("ADD $%d, R%d", 16*size, p)
			n.Emit("ADD $%d, R%d", 16*k.Direction(), q)
		})
		n.Emit("B next")
	}
}

func (n *neon) collect() {
	n.begin("collect", collectParams)
	n.Emit("VDUP {tagMask}, V2.H8")
	n.Repeat("pair", "{pairs}", func() {
		n.Emit("VLD1.P 32({slots}), [V0.S4, V1.S4]")
		n.Op("VUZP1", "H8", 0, 0, 1)
		n.Op("VAND", "B16", 0, 0, 2)
		n.Shift("VSHL", "H8", 0, 0, 4)
		n.Emit("FMOVQ.P F0, 16({order})")
	})
	n.Emit("RET")
}

// In the makespan kernels, V(k) holds when machine k is next free.
const neonArrival, neonTime, neonLowByte = 28, 29, 30

// positions emits the loop over the sequence. The step runs a job through the machines of one column.
func (n *neon) positions(name string, orders []string, size, columns, machines int, step func(column, times int)) {
	for machine := range machines {
		n.Op("VEOR", "B16", machine, machine, machine)
	}
	n.Repeat(name, "{jobs}", func() {
		n.Emit("FMOVQ ({in}), F%d", neonArrival)
		n.Emit("ADD {inStep}, {in}")
		for i, order := range orders {
			n.Emit("MOVD.P 8(%s), R%d", order, 10+i)
		}
		for column, times := range n.transposer(func(lane, to int) {
			n.Emit("UBFX $%d, R%d, $16, R12", 16*(lane%4), 10+lane/4)
			n.Encoded("LDR.Q", to, n.Register("times"), 12)
		}).columns(size, columns) {
			step(column, times)
		}
		n.Emit("FMOVQ.P F%d, 16({out})", machines-1)
	})
	n.Emit("RET")
}

// before returns the register that holds when a job arrives at a machine.
func before(machine int) int {
	if machine == 0 {
		return neonArrival
	}
	return machine - 1
}

func (n *neon) narrow() {
	n.begin("narrow", narrowParams)
	n.Constant(neonLowByte, 0x00ff00ff00ff00ff, 0x00ff00ff00ff00ff)
	for count := 1; count < 8; count++ {
		n.Emit("CMP $%d, {pairs}", count)
		n.Emit("BEQ %s", label("pairs", count))
	}
	orders := []string{"{first}", "{second}"}
	for count := 8; count > 0; count-- {
		n.Label(label("pairs", count))
		n.positions(label("position", count), orders, 2, count, 2*count, func(pair, times int) {
			n.Op("VAND", "B16", neonTime, times, neonLowByte)
			n.Shift("VUSHR", "H8", times, times, 8)
			for i, time := range []int{neonTime, times} {
				machine := 2*pair + i
				n.Op("VUMAX", "H8", machine, machine, before(machine))
				n.Encoded("UQADD.8H", machine, machine, time)
			}
		})
	}
}

func (n *neon) wide() {
	n.begin("wide", wideParams)
	n.positions("position", []string{"{order}"}, 4, 4, 4, func(machine, time int) {
		n.Op("VUMAX", "S4", machine, machine, before(machine))
		n.Op("VADD", "S4", machine, machine, time)
	})
}

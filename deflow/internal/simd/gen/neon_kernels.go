package main

import (
	"math"

	"github.com/deflow/deflow/deflow/internal/simd/network"
)

func (n *neon) flip() {
	const a, b, coin, t, low15, bias, topBit, weights = 0, 4, 8, 12, 13, 14, 15, 16
	n.begin("flip", flipParams)
	n.emit("ADD $64, {state}, R10")
	n.emit("VLD1 ({state}), [V0.D2, V1.D2, V2.D2, V3.D2]")
	n.emit("VLD1 (R10), [V4.D2, V5.D2, V6.D2, V7.D2]")
	n.constant(low15, 0x7fff7fff7fff7fff, 0x7fff7fff7fff7fff)
	n.constant(topBit, 0x8080808080808080, 0x8080808080808080)
	n.constant(weights, 0x8040201008040201, 0x8040201008040201)
	n.repeat("trial", "{trials}", func() {
		n.emit("VLD1R.P 2({odds}), [V%d.H8]", bias)
		n.op("VADD", "H8", bias, bias, low15)
		n.emit("MOVD {words}, R11")
		n.repeat("word", "R11", func() {
			for i := range 4 {
				n.shift("VSHL", "D2", t, a+i, 23)
				n.op("VEOR", "B16", t, t, a+i)
				n.op("VORR", "B16", a+i, b+i, b+i)
				n.shift("VUSHR", "D2", b+i, a+i, 5)
				n.op("VEOR", "B16", b+i, b+i, a+i)
				n.op("VEOR", "B16", b+i, b+i, t)
				n.shift("VUSHR", "D2", t, t, 18)
				n.op("VEOR", "B16", b+i, b+i, t)
				n.op("VADD", "D2", coin+i, a+i, b+i)
				n.op("VAND", "B16", coin+i, coin+i, low15)
				n.op("VSUB", "H8", coin+i, bias, coin+i)
			}
			// Give each coin's top bit its place in a byte, and add the bytes up by eights.
			for _, c := range []int{coin, coin + 2} {
				n.op("VUZP2", "B16", c, c, c+1)
				n.op("VCMTST", "B16", c, c, topBit)
				n.op("VAND", "B16", c, c, weights)
			}
			for _, other := range []int{coin + 2, coin, coin} {
				n.op("VADDP", "B16", coin, coin, other)
			}
			n.emit("FMOVS.P F%d, 4({masks})", coin)
		})
	})
	n.emit("VST1 [V0.D2, V1.D2, V2.D2, V3.D2], ({state})")
	n.emit("VST1 [V4.D2, V5.D2, V6.D2, V7.D2], (R10)")
	n.emit("RET")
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
	n.constant(laneBits, 2<<32|1, 8<<32|4)
	n.constant(laneBits+1, 32<<32|16, 128<<32|64)
	n.repeat("trial", "{trials}", func() {
		for i := range 2 + terms {
			n.emit("MOVWU %d({recipes}), R%d", 4*i, 10+i)
			n.emit("ADD R%d<<2, {keys}, R%[1]d", 10+i)
		}
		n.emit("FMOVS %d({recipes}), F%d", recipeWeight, weight)
		n.emit("VDUP V%d.S[0], V%[1]d.S4", weight)
		n.emit("MOVD {masks}, R8")
		n.emit("LSR $3, {stride}, R9")
		n.repeat("eight", "R9", func() {
			for i := 1; i < 2+terms; i++ {
				n.emit("VLD1.P 32(R%d), [V%d.S4, V%d.S4]", 10+i, 2*i, 2*i+1)
			}
			n.emit("VLD1R.P 1(R8), [V%d.B16]", mask)
			for half := range 2 {
				donor := trial + half
				n.encoded("FSUB.4S", donor, b+half, c+half)
				if terms == 5 {
					n.encoded("FSUB.4S", d+half, d+half, e+half)
					n.encoded("FADD.4S", donor, donor, d+half)
				}
				n.encoded("FMUL.4S", donor, donor, weight)
				n.encoded("FADD.4S", donor, donor, a+half)
				repair(donor, target+half)
				n.op("VCMTST", "S4", taken, mask, laneBits+half)
				n.op("VBIF", "B16", donor, target+half, taken)
			}
			n.emit("VST1.P [V0.S4, V1.S4], 32(R10)")
		})
		n.emit("ADD {words}<<2, {masks}")
		n.emit("ADD $%d, {recipes}", recipeBytes)
	})
	n.emit("RET")
}

// repairer is like x86's. It works in V22 to V26.
func (n *neon) repairer() func(donor, target int) {
	const least, half, one, bound, inside = 22, 23, 24, 25, 26
	for i, value := range []float32{leastKey, 0.5, 1} {
		n.emit("MOVW $%#x, R8", math.Float32bits(value))
		n.emit("VDUP R8, V%d.S4", least+i)
	}
	return func(donor, target int) {
		n.encoded("FMAX.4S", bound, donor, least)
		n.encoded("FMIN.4S", bound, bound, one)
		n.encoded("FCMEQ.4S", inside, bound, donor)
		n.encoded("FADD.4S", bound, bound, target)
		n.encoded("FMUL.4S", bound, bound, half)
		n.op("VBIF", "B16", donor, bound, inside)
	}
}

func (n *neon) gather() {
	const keep, signBit, tag, sign = 0, 1, 2, 3
	n.begin("gather", gatherParams)
	n.emit("VDUP {keep}, V%d.S4", keep)
	n.constant(signBit, 1<<63|1<<31, 1<<63|1<<31)
	for i := range 4 {
		n.emit("MOVWU %d({rows}), R%d", 4*i, 10+i)
		n.emit("ADD R%d<<2, {keys}, R%[1]d", 10+i)
	}
	n.repeat("quad", "{quads}", func() {
		n.emit("FMOVQ.P 16({tags}), F%d", tag)
		for _, column := range n.transposer(func(i, key int) {
			n.emit("FMOVQ.P 16(R%d), F%d", 10+i, key)
			n.op("VCMTST", "S4", sign, key, signBit)
			n.op("VAND", "B16", key, key, keep)
			n.op("VEOR", "B16", key, key, sign)
			n.op("VSUB", "S4", key, key, sign)
			n.op("VORR", "B16", key, key, tag)
		}).columns(4, 4) {
			n.emit("FMOVQ.P F%d, 16({slots})", column)
		}
	})
	n.emit("RET")
}

func (n *neon) sort() {
	const p, q, strides = 10, 11, 12 // strides is the first of four multiples
	n.begin("sort", sortParams)
	n.emit("MOVD ZR, R%d", strides)
	n.label("next")
	for _, field := range [][2]int{{stepKind, 8}, {stepCount, 9}, {stepP, p}, {stepQ, q}, {stepStride, strides + 1}} {
		n.emit("MOVWU %d({steps}), R%d", field[0], field[1])
	}
	n.emit("ADD $%d, {steps}", stepBytes)
	n.emit("ADD {slots}, R%d", p)
	n.emit("ADD {slots}, R%d", q)
	for i := 2; i < 4; i++ {
		n.emit("ADD R%d, R%d, R%d", strides+1, strides+i-1, strides+i)
	}
	for k := 1; k < network.NumKinds; k++ {
		n.emit("CMP $%d, R8", k)
		n.emit("BEQ %s", label("kind", k))
	}
	n.emit("RET")
	for k := network.Clean8; k < network.NumKinds; k++ {
		net, size := k.Comparators()
		s := sorter{
			registers: 32,
			load:      func(r, slot int) { n.emit("FMOVQ %d(R%d), F%d", 16*slot, p, r) },
			store:     func(r, slot int) { n.emit("FMOVQ F%d, %d(R%d)", r, 16*slot, p) },
			compare: func(low, high, spare int) {
				n.encoded("SMIN.4S", spare, low, high)
				n.encoded("SMAX.4S", high, low, high)
			},
		}
		if k <= network.Merge8 {
			size = 1
			s.load = func(r, slot int) { n.encoded("LDR.Q", r, p+slot/4, strides+slot%4) }
			s.store = func(r, slot int) { n.encoded("STR.Q", r, p+slot/4, strides+slot%4) }
		}
		n.repeat(label("kind", int(k)), "R9", func() {
			s.emit(net)
			n.emit("ADD $%d, R%d", 16*size, p)
			n.emit("ADD $%d, R%d", 16*k.Direction(), q)
		})
		n.emit("B next")
	}
}

func (n *neon) collect() {
	n.begin("collect", collectParams)
	n.emit("VDUP {tagMask}, V2.H8")
	n.repeat("pair", "{pairs}", func() {
		n.emit("VLD1.P 32({slots}), [V0.S4, V1.S4]")
		n.op("VUZP1", "H8", 0, 0, 1)
		n.op("VAND", "B16", 0, 0, 2)
		n.shift("VSHL", "H8", 0, 0, 4)
		n.emit("FMOVQ.P F0, 16({order})")
	})
	n.emit("RET")
}

// In the makespan kernels, V(k) holds when machine k is next free.
const neonArrival, neonTime, neonLowByte = 28, 29, 30

// positions emits the loop over the sequence. The step runs a job through the machines of one column.
func (n *neon) positions(name string, orders []string, size, columns, machines int, step func(column, times int)) {
	for machine := range machines {
		n.op("VEOR", "B16", machine, machine, machine)
	}
	n.repeat(name, "{jobs}", func() {
		n.emit("FMOVQ ({in}), F%d", neonArrival)
		n.emit("ADD {inStep}, {in}")
		for i, order := range orders {
			n.emit("MOVD.P 8(%s), R%d", order, 10+i)
		}
		for column, times := range n.transposer(func(lane, to int) {
			n.emit("UBFX $%d, R%d, $16, R12", 16*(lane%4), 10+lane/4)
			n.encoded("LDR.Q", to, n.params["times"], 12)
		}).columns(size, columns) {
			step(column, times)
		}
		n.emit("FMOVQ.P F%d, 16({out})", machines-1)
	})
	n.emit("RET")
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
	n.constant(neonLowByte, 0x00ff00ff00ff00ff, 0x00ff00ff00ff00ff)
	for count := 1; count < 8; count++ {
		n.emit("CMP $%d, {pairs}", count)
		n.emit("BEQ %s", label("pairs", count))
	}
	for count := 8; count > 0; count-- {
		n.label(label("pairs", count))
		n.positions(label("position", count), []string{"{first}", "{second}"}, 2, count, 2*count, func(pair, times int) {
			n.op("VAND", "B16", neonTime, times, neonLowByte)
			n.shift("VUSHR", "H8", times, times, 8)
			for i, time := range []int{neonTime, times} {
				machine := 2*pair + i
				n.op("VUMAX", "H8", machine, machine, before(machine))
				n.encoded("UQADD.8H", machine, machine, time)
			}
		})
	}
}

func (n *neon) wide() {
	n.begin("wide", wideParams)
	n.positions("position", []string{"{order}"}, 4, 4, 4, func(machine, time int) {
		n.op("VUMAX", "S4", machine, machine, before(machine))
		n.op("VADD", "S4", machine, machine, time)
	})
}

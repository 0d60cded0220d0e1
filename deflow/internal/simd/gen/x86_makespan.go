package main

import (
	"iter"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A pass holds what every makespan kernel is given.
type pass struct {
	x86
	orders                        []reg.Register
	times, in, out, inStep, limit reg.GPVirtual
}

func (x x86) newPass(orders ...string) pass {
	p := pass{x, nil, param("times"), param("in"), param("out"), param("inStep"), param("jobs")}
	for _, name := range orders {
		p.orders = append(p.orders, param(name))
	}
	build.IMUL3Q(imm(2*p.group()), p.limit, p.limit)
	return p
}

// positions emits the loop over the sequence. The body takes the time at which a job arrives, and returns
// that at which it leaves.
func (p pass) positions(name string, body func(index reg.Register, arrival op) vec) {
	sweep(name, p.limit, 2*p.group(), func(index reg.Register) {
		p.move(body(index, at(p.in, 0)), indexed(p.out, index, 2))
		build.ADDQ(p.inStep, p.in)
	})
	end()
}

// columns loads each lane's row of times, and yields a vector for each of the first count elements.
func (p pass) columns(index reg.Register, size, count int) iter.Seq2[int, vec] {
	return p.transposer(func(i int) vec {
		return p.parts(func(part int) operand.Mem {
			lane, offset := part*16/size+i, build.GP64()
			build.MOVWLZX(indexed(p.orders[lane/p.group()], index, 1).Offset(2*(lane%p.group())), offset.As32())
			return indexed(p.times, offset, 1)
		})
	}).columns(size, count)
}

// pair runs a job through two machines whose times share a word. When each is free is in a register or in memory.
func (x x86) pair(arrival op, times, lowByte vec, free []op) vec {
	var done vec
	for i := range 2 {
		time := x.vec()
		if i == 0 {
			x.and(lowByte, times, time)
		} else {
			build.VPSRLW(imm(8), times, time)
		}
		if held, ok := free[i].(vec); ok {
			done = held
			build.VPMAXUW(arrival, done, done)
			build.VPADDUSW(time, done, done)
		} else {
			done = x.vec()
			build.VPMAXUW(free[i], arrival, done)
			build.VPADDUSW(time, done, done)
			x.move(done, free[i])
		}
		arrival = done
	}
	return done
}

func (x x86) narrow() {
	x.begin("narrow", narrowParams)
	x.narrowLoops(0, nil)
}

// narrowCost finds each job's due date and weight after its times, where they cost no further load.
func (x x86) narrowCost() {
	x.begin("narrowCost", narrowCostParams)
	tally := param("tally")
	x.narrowLoops(2, func(done vec, terms []vec) {
		const vector = 32 // bytes, for the half-width kernel too
		late, weight := x.apply(build.VPMINUW, at(tally, 2*vector), x.apply(build.VPSUBUSW, terms[0], done)), terms[1]
		low, high := x.apply(build.VPMULLW, weight, late), x.apply(build.VPMULHUW, weight, late)
		for i, zip := range []func(...op){build.VPUNPCKLWD, build.VPUNPCKHWD} {
			x.move(x.apply(build.VPADDD, at(tally, i*vector), x.apply(zip, high, low)), at(tally, i*vector))
		}
	})
}

// narrowLoops emits a loop for each number of pairs. If a row has further words, finish gets them with the job's end.
func (x x86) narrowLoops(further int, finish func(done vec, words []vec)) {
	p, lowByte, pairs := x.newPass("first", "second"), x.constant(0x00ff00ff), param("pairs")
	spill := build.GP64()
	if !x.is512() {
		build.LEAQ(build.AllocLocal(13*x.bytes).Offset(x.bytes-1), spill)
		build.ANDQ(operand.I8(-x.bytes), spill)
	}
	for count := 1; count < 8-further; count++ {
		build.CMPQ(pairs, imm(count))
		build.JE(operand.LabelRef(label("pairs", count)))
	}
	for count := 8 - further; count > 0; count-- {
		build.Label(label("pairs", count))
		// What the transposition leaves of AVX2's sixteen registers.
		inRegisters := [...]int{1: 2, 4, 6, 8, 7, 6, 5, 5}[count+further]
		free := make([]op, 2*count)
		for machine := range free {
			if x.is512() || machine < inRegisters {
				free[machine] = x.zero()
			} else {
				free[machine] = at(spill, (machine-inRegisters)*x.bytes)
				x.move(free[0], free[machine])
			}
		}
		p.positions(label("position", count), func(index reg.Register, arrival op) (done vec) {
			var words []vec
			for i, times := range p.columns(index, 2, count+further) {
				if i >= count {
					words = append(words, times)
					continue
				}
				done = p.pair(arrival, times, lowByte, free[2*i:])
				arrival = done
			}
			if finish != nil {
				finish(done, words)
			}
			return done
		})
	}
}

// narrowTwo gives each half of a vector to one sequence, and each lane to a pair of machines, as in a row of times.
// A pair runs one position behind the pair before it, whose ends it takes from the neighbouring lane.
func (x x86) narrowTwo() {
	const lag = 7 // of the last pair
	x.begin("narrowTwo", narrowParams)
	order, times, in, out := param("first"), param("times"), param("in"), param("out")
	inStep, last, steps := param("inStep"), param("jobs"), param("jobs")
	build.DECQ(last)
	advance(steps, lag)
	lowByte, toTop, free := x.constant(0x00ff00ff), x.vec(), []op{x.zero(), x.zero()}
	build.VPMOVZXBD(eightBytes(0x10101010), toTop)
	var delayed [lag]vec
	for i := range delayed {
		delayed[i] = x.zero()
	}
	sweep("step", steps, 1, func(step reg.Register) {
		// Positions outside the sequence become its last or first. What they compute is never used.
		entering, leaving, zero := build.GP64(), build.GP64(), zeroed()
		build.MOVQ(step, entering)
		build.CMPQ(entering, last)
		build.CMOVQGT(last, entering)
		build.MOVQ(step, leaving)
		build.SUBQ(imm(lag), leaving)
		build.CMOVQLT(zero, leaving)

		index := build.GP64()
		build.IMUL3Q(imm(2*x.group()), entering, index)
		row := x.parts(func(lane int) operand.Mem {
			offset := build.GP64()
			build.MOVWLZX(indexed(order, index, 1).Offset(2*lane), offset.As32())
			return indexed(times, offset, 1)
		})
		// Each bit of a lane's number delays its times by as many steps.
		for bit, lanes := range []int{0b10101010, 0b11001100, 0b11110000} {
			queue, mixed := delayed[1<<bit-1:][:1<<bit], x.vec()
			build.VPBLENDW(imm(lanes), queue[0], row, mixed)
			for i, later := range slices.Concat(queue[1:], []vec{row}) {
				x.move(later, queue[i])
			}
			row = mixed
		}

		arrival := x.vec()
		build.IMULQ(inStep, entering)
		build.VPBROADCASTD(indexed(in, entering, 1), arrival)
		build.VPSLLVD(toTop, arrival, arrival)
		build.VPALIGNR(imm(14), arrival, free[1], arrival)
		done, ends := x.pair(arrival, row, lowByte, free), build.XMM()
		build.VEXTRACTI128(imm(1), done, ends)
		build.VPUNPCKHWD(ends, done.AsX(), ends)
		build.IMUL3Q(imm(x.bytes), leaving, leaving)
		build.VPEXTRD(imm(3), ends, indexed(out, leaving, 1))
	})
	end()
}

func (x x86) wide() {
	x.begin("wide", wideParams)
	p := x.newPass("order")
	free := []vec{x.zero(), x.zero(), x.zero(), x.zero()}
	p.positions("position", func(index reg.Register, arrival op) vec {
		for i, time := range p.columns(index, 4, 4) {
			build.VPMAXUD(arrival, free[i], free[i])
			build.VPADDD(time, free[i], free[i])
			arrival = free[i]
		}
		return free[3]
	})
}

// lookup has a loop for each number of registers that the times of a pair of machines fill: 1, 2 or 4.
func (x x86) lookup() {
	x.begin("lookup", narrowParams)
	p, lowByte, pairs, jobs := x.newPass("first", "second"), x.constant(0x00ff00ff), param("pairs"), param("jobs")
	sixtyFour := x.constant(0x00400040)
	free := make([]op, 16)
	for machine := range free {
		free[machine] = x.zero()
	}
	for _, most := range []int{32, 64} {
		build.CMPQ(jobs, imm(most))
		build.JBE(operand.LabelRef(label("jobs", most)))
	}
	for _, most := range []int{128, 64, 32} {
		build.Label(label("jobs", most))
		p.positions(label("position", most), func(index reg.Register, arrival op) vec {
			job, leaving, early, late := x.vec(), x.vec(), build.K(), build.K()
			build.VBROADCASTI64X4(indexed(p.orders[0], index, 1), job)
			build.VINSERTI64X4(imm(1), indexed(p.orders[1], index, 1), job, job)
			build.VPSRLW(imm(4), job, job)
			if most == 128 {
				build.VPTESTNMW(sixtyFour, job, early)
				build.VPTESTMW(sixtyFour, job, late)
			}
			for i := range 8 {
				column, times := at(p.times, 256*i), x.vec()
				switch most {
				case 32:
					build.VPERMW(column, job, times)
				case 64:
					x.move(column, times)
					build.VPERMT2W(column.Offset(64), job, times)
				default: // each permute replaces only its own jobs by their times
					x.move(job, times)
					build.VPERMI2W(column.Offset(64), x.load(column), early, times)
					build.VPERMI2W(column.Offset(192), x.load(column.Offset(128)), late, times)
				}
				arrival = p.pair(arrival, times, lowByte, free[2*i:])
				x.move(arrival, leaving)
				build.CMPQ(pairs, imm(i+1))
				build.JE(operand.LabelRef(label("leave", most)))
			}
			build.Label(label("leave", most))
			return leaving
		})
	}
}

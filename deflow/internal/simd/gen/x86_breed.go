package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (x x86) flip() {
	x.begin("flip", flipParams)
	state, masks, odds, words := param("state"), param("masks"), param("odds"), param("words")
	var a, b []vec
	for offset := 0; offset < 64; offset += x.bytes {
		a, b = append(a, x.load(at(state, offset))), append(b, x.load(at(state, 64+offset)))
	}
	low15 := x.constant(0x7fff7fff)
	repeat("trial", param("trials"), func() {
		bias := x.vec()
		build.VPBROADCASTW(at(odds, 0), bias)
		build.VPADDW(low15, bias, bias)
		sweep("word", words, 1, func(reg.Register) {
			var coins []vec
			for i := range a {
				coin := x.xorshift(a[i], b[i])
				x.and(low15, coin, coin)
				build.VPSUBW(coin, bias, coin)
				coins = append(coins, coin)
			}
			x.storeSigns(coins, at(masks, 0))
			advance(masks, 4)
		})
		advance(odds, 2)
	})
	for i := range a {
		x.move(a[i], at(state, i*x.bytes))
		x.move(b[i], at(state, 64+i*x.bytes))
	}
	end()
}

// xorshift steps the generators and returns their output.
func (x x86) xorshift(a, b vec) vec {
	mixed, t := x.vec(), x.vec()
	build.VPSLLQ(imm(23), a, mixed)
	x.xor(a, mixed, mixed)
	build.VPSRLQ(imm(18), mixed, t)
	x.xor(t, mixed, mixed)
	x.move(b, a)
	build.VPSRLQ(imm(5), b, t)
	x.xor(b, mixed, mixed)
	x.xor(t, mixed, b)
	build.VPADDQ(a, b, t)
	return t
}

// storeSigns stores the top bits of 32 words.
func (x x86) storeSigns(words []vec, to operand.Mem) {
	if x.is512() {
		signs := build.K()
		build.VPMOVW2M(words[0], signs)
		build.KMOVD(signs, to)
		return
	}
	signs := build.GP32()
	build.VPACKSSWB(words[1], words[0], words[0])
	build.VPERMQ(imm(0xd8), words[0], words[0])
	build.VPMOVMSKB(words[0], signs)
	build.MOVL(signs, to)
}

func (x x86) breed(terms int, repaired bool) {
	x.begin(breedName(terms, repaired), breedParams)
	recipes, masks, rowBytes, trials := param("recipes"), param("masks"), param("stride"), param("trials")
	build.SHLQ(imm(2), rowBytes)
	var toSign vec // shifts that move bit l to the top of lane l
	if !x.is512() {
		toSign = x.vec()
		build.VPMOVZXBD(eightBytes(0x18191a1b1c1d1e1f), toSign)
	}
	repair := func(_, _ vec) {}
	if repaired {
		repair = x.repairer()
	}
	build.Label("trial")
	keys := param("keys")
	row := func(field int) reg.Register {
		r := load32(at(recipes, field))
		build.LEAQ(indexed(keys, r, 4), r)
		return r
	}
	trial, target := row(recipeTrial), row(recipeTarget)
	var term []reg.Register
	for i := range terms {
		term = append(term, row(recipeTerms+4*i))
	}
	weight, mask := x.vec(), build.GP64()
	build.VBROADCASTSS(at(recipes, recipeWeight), weight)
	build.MOVQ(masks, mask)
	sweep("keys", rowBytes, x.bytes, func(index reg.Register) {
		difference := func(i int) vec {
			d := x.load(indexed(term[i], index, 1))
			build.VSUBPS(indexed(term[i+1], index, 1), d, d)
			return d
		}
		donor := difference(1)
		if terms == 5 {
			build.VADDPS(difference(3), donor, donor)
		}
		build.VMULPS(weight, donor, donor)
		build.VADDPS(indexed(term[0], index, 1), donor, donor)
		mixed := x.load(indexed(target, index, 1))
		repair(donor, mixed)
		if x.is512() {
			taken := build.K()
			build.KMOVW(at(mask, 0), taken)
			build.VBLENDMPS(donor, mixed, taken, mixed)
		} else {
			taken := x.vec()
			build.VPBROADCASTD(at(mask, 0), taken)
			build.VPSLLVD(toSign, taken, taken)
			build.VBLENDVPS(taken, donor, mixed, mixed)
		}
		x.move(mixed, indexed(trial, index, 1))
		advance(mask, x.lanes()/8)
	})
	build.LEAQ(indexed(masks, param("words"), 4), masks)
	advance(recipes, recipeBytes)
	build.DECQ(trials)
	build.JNZ(operand.LabelRef("trial"))
	end()
}

// repairer loads its constants, and returns a function that emits the repair of a donor's keys.
func (x x86) repairer() func(donor, target vec) {
	const notEqual = 4 // a predicate of VCMPPS
	spread := func(value float32) vec { return x.constant(math.Float32bits(value)) }
	least, half, one := spread(leastKey), spread(0.5), spread(1)
	return func(donor, target vec) {
		bound, midpoint := x.vec(), x.vec()
		build.VMAXPS(least, donor, bound)
		build.VMINPS(one, bound, bound)
		build.VADDPS(target, bound, midpoint)
		build.VMULPS(half, midpoint, midpoint)
		if x.is512() {
			outside := build.K()
			build.VCMPPS(imm(notEqual), bound, donor, outside)
			build.VBLENDMPS(midpoint, donor, outside, donor)
		} else {
			outside := x.vec()
			build.VCMPPS(imm(notEqual), bound, donor, outside)
			build.VBLENDVPS(outside, midpoint, donor, donor)
		}
	}
}

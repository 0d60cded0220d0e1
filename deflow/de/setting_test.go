package de_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/solver"
)

func TestBadParametersAreQuotedWithTheirRange(t *testing.T) {
	instance := randomShop(t, 1000, 2)
	for want, algorithm := range map[string]solver.Algorithm{
		"f is 0: it must be above 0 and at most 2": de.Classic{},
		"f is NaN: it must be above 0":             de.Classic{F: math.NaN()},
		"f is 2.5":                                 de.Classic{F: 2.5},
		"cr is 1.1: it must be from 0 to 1":        de.Classic{F: 1, Cr: 1.1},
		"cr is NaN":                                de.Classic{F: 1, Cr: math.NaN()},
		"cr is -Inf":                               de.Classic{F: 1, Cr: math.Inf(-1)},
		"strategy is 11: it must be from 1 to 10":  de.Classic{Strategy: 11, F: 1},
		"strategy is -1":                           de.Classic{Strategy: -1, F: 1},
		"np is 5: for rand/2/bin on 1000 jobs it must be from 6": de.Classic{Strategy: de.Rand2Bin, F: 1, Np: 5},
		"np is 4: for best/2/exp on 1000 jobs it must be from 5": de.Classic{Strategy: de.Best2Exp, F: 1, Np: 4},
		"np is 3: for jDE on 1000 jobs it must be from 4":        de.JDE{Np: 3},
		"np is -1":                de.JADE{Np: -1},
		"must be from 4 to 20000": de.LSHADE{Np: math.MaxInt},
		`decode is "spv": it must be sort or rank`:     de.JADE{Decode: "spv"},
		`exp is "long": it must be geometric or block`: de.Classic{F: 1, Exp: "long"},
	} {
		if err := solver.Check(algorithm, instance, solver.Stop{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v, want %q", algorithm.Describe(), err, want)
		}
	}
}

func TestDescriptionsFillInDefaults(t *testing.T) {
	for want, algorithm := range map[string]solver.Algorithm{
		"de strategy=7 f=0.2 cr=0 np=50 decode=sort exp=geometric seed_neh=false": de.Classic{F: 0.2, Cr: math.Copysign(0, -1)},
		"de strategy=3 f=2 cr=0.125 np=9 decode=rank exp=block seed_neh=true": de.Classic{
			Strategy: de.RandToBest1Exp, F: 2, Cr: 0.125, Np: 9, Decode: de.Rank, Exp: de.Block, SeedNEH: true,
		},
		"jde np=50 decode=sort seed_neh=false":     de.JDE{},
		"jade np=50 decode=sort seed_neh=true":     de.JADE{SeedNEH: true},
		"lshade np=90 decode=sort seed_neh=false":  de.LSHADE{Np: 90},
		"lshade np=200 decode=sort seed_neh=false": de.LSHADE{},
	} {
		if got := algorithm.Describe().String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestStrategiesAreReadByNumberAndByName(t *testing.T) {
	names := strings.Fields("best/1/exp rand/1/exp rand-to-best/1/exp best/2/exp rand/2/exp best/1/bin rand/1/bin rand-to-best/1/bin best/2/bin rand/2/bin")
	for i, name := range names {
		for _, text := range []string{name, strconv.Itoa(i + 1), " DE/" + strings.ToUpper(name)} {
			var s de.Strategy
			if err := s.UnmarshalText([]byte(text)); err != nil || int(s) != i+1 || s.String() != name {
				t.Errorf("%q reads as %d, %v (%v)", text, int(s), s, err)
			}
		}
	}
	for _, text := range []string{"", "0", "11", "rand/3/bin"} {
		if err := new(de.Strategy).UnmarshalText([]byte(text)); err == nil || !strings.Contains(err.Error(), strconv.Quote(text)) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestDecodingsAndCrossoversAreReadInAnyCase(t *testing.T) {
	var decode de.Decoding
	var exp de.Exponential
	if decode.UnmarshalText([]byte("Rank")) != nil || exp.UnmarshalText([]byte("BLOCK")) != nil || decode != de.Rank || exp != de.Block {
		t.Errorf("read %q and %q", decode, exp)
	}
	if decode.UnmarshalText([]byte("block")) == nil || exp.UnmarshalText([]byte("rank")) == nil {
		t.Error("each accepts the other's name")
	}
}

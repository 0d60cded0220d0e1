package de

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/param"
	"github.com/deflow/deflow/deflow/internal/simd"
	"github.com/deflow/deflow/deflow/solver"
)

const (
	defaultNp = 50
	leastNp   = 4
	mostNp    = 100_000
	// mostKeys bounds Np × jobs, and with it the memory of a run.
	mostKeys = 20_000_000
)

// A setup holds what every kind of DE is told, with its defaults filled in.
type setup struct {
	np      int
	decode  Decoding
	seedNEH bool
}

func newSetup(np int, decode Decoding, seedNEH bool) setup {
	return setup{cmp.Or(np, defaultNp), cmp.Or(decode, Sort), seedNEH}
}

// check refuses a setup that is bad for an instance, or for a method that needs this many members.
func (s setup) check(instance *flowshop.Instance, method string, least int) error {
	jobs := 1
	if instance != nil {
		jobs = max(instance.Jobs(), 1)
	}
	if most := min(mostNp, mostKeys/jobs); s.np < least || s.np > most {
		return fmt.Errorf("np is %d: for %s on %d jobs it must be from %d to %d", s.np, method, jobs, least, most)
	}
	if err := s.decode.check(); err != nil {
		return err
	}
	_, err := simd.Chosen()
	return err
}

func (s setup) describe(name string, revision int, own ...solver.Param) solver.Description {
	return solver.Description{Name: name, Revision: revision, Params: append(own,
		described("np", strconv.Itoa(s.np)),
		described("decode", string(s.decode)),
		described("seed_neh", strconv.FormatBool(s.seedNEH)))}
}

// setupFields are the parameters of the kinds that choose F and Cr by themselves.
func setupFields(np *int, decode *Decoding, seedNEH *bool) param.Fields {
	return param.Fields{param.Int("np", np), param.Choice("decode", decode), param.Bool("seed_neh", seedNEH)}
}

func described(name, value string) solver.Param { return solver.Param{Name: name, Value: value} }

// number writes the shortest text that reads back as x. Adding zero turns −0 into 0.
func number(x float64) string { return strconv.FormatFloat(x+0, 'g', -1, 64) }

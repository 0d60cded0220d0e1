package de

import (
	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/solver"
)

// JDE adapts F and Cr.
type JDE struct {
	Np      int      // the population's size; zero means 50
	Decode  Decoding // zero means Sort
	SeedNEH bool     // whether one member starts as the NEH sequence
}

func (a JDE) setup() setup { return newSetup(a.Np, a.Decode, a.SeedNEH) }

// Describe names the setting "jde".
func (a JDE) Describe() solver.Description { return a.setup().describe("jde") }

// Check refuses parameters that are out of range.
func (a JDE) Check(instance *flowshop.Instance) error { return a.setup().check(instance, "jde", leastNp) }

// Search makes one run.
func (a JDE) Search(t *solver.Tracker) error {
	Classic{F: 0.5, Cr: 0.1, Np: a.Np, Decode: a.Decode}.evolve(t, true, nil)
	return nil
}

// JADE adapts F and Cr.
type JADE struct {
	Np      int      // the population's size; zero means 50
	Decode  Decoding // zero means Sort
	SeedNEH bool     // whether one member starts as the NEH sequence
}

func (a JADE) setup() setup { return newSetup(a.Np, a.Decode, a.SeedNEH) }

// Describe names the setting "jade".
func (a JADE) Describe() solver.Description { return a.setup().describe("jade") }

// Check refuses parameters that are out of range.
func (a JADE) Check(instance *flowshop.Instance) error { return a.setup().check(instance, "jade", leastNp) }

// Search makes one run.
func (a JADE) Search(t *solver.Tracker) error {
	Classic{F: 0.5, Cr: 0.1, Np: a.Np, Decode: a.Decode}.evolve(t, true, nil)
	return nil
}

// LSHADE adapts F and Cr.
type LSHADE struct {
	Np      int      // the population's size; zero means 50
	Decode  Decoding // zero means Sort
	SeedNEH bool     // whether one member starts as the NEH sequence
}

func (a LSHADE) setup() setup { return newSetup(a.Np, a.Decode, a.SeedNEH) }

// Describe names the setting "lshade".
func (a LSHADE) Describe() solver.Description { return a.setup().describe("lshade") }

// Check refuses parameters that are out of range.
func (a LSHADE) Check(instance *flowshop.Instance) error { return a.setup().check(instance, "lshade", leastNp) }

// Search makes one run.
func (a LSHADE) Search(t *solver.Tracker) error {
	Classic{F: 0.5, Cr: 0.1, Np: a.Np, Decode: a.Decode}.evolve(t, true, nil)
	return nil
}

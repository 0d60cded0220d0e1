package deflow

import (
	"errors"
	"fmt"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/search"
	"github.com/deflow/deflow/deflow/solver"
)

type (
	// An Algorithm is a method with its parameters: one of the types below, or your own; see [Custom].
	Algorithm = solver.Algorithm
	// Stop says when a run ends: Generations, Evaluations, Time, TimePerOperation, Target or Stagnation.
	Stop = solver.Stop
	// A Sequence lists job indexes, from 0, in processing order. It prints them from 1.
	Sequence = flowshop.Sequence
	// A Tracker keeps a run's best sequence and says when to stop; see [Custom].
	Tracker = solver.Tracker

	// DE is classic Differential Evolution, with Strategy, F, Cr and Np.
	DE = de.Classic
	// A Strategy is a donor rule and a crossover, numbered 1 to 10 as in the paper.
	Strategy = de.Strategy
	// A Decoding turns DE's keys into a sequence: "sort" or "rank".
	Decoding = de.Decoding
	// An Exponential is a form of the exponential crossover: "geometric" or "block".
	Exponential = de.Exponential
	// JDE is DE in which each vector carries its own F and Cr.
	JDE = de.JDE
	// JADE is DE that learns F and Cr from its successes.
	JADE = de.JADE
	// LSHADE is JADE with a memory of successes and a shrinking population.
	LSHADE = de.LSHADE

	// NEH builds one good sequence by insertion.
	NEH = search.NEH
	// Johnson gives the optimum for two machines.
	Johnson = search.Johnson
	// IG is iterated greedy, the usual baseline.
	IG = search.IG
	// Beam is bidirectional iterative beam search.
	Beam = search.Beam
	// Hybrid is the default of [Solve]: discrete DE with local search, seeded by NEH and beam search.
	Hybrid = search.Hybrid
	// Exact is branch and bound, which returns a proof or a lower bound.
	Exact = search.Exact
)

// Custom turns a function into an algorithm that studies, the store and plots treat like any other.
// Stored runs are found by name and revision, so raise the revision whenever you change the function.
func Custom(name string, revision int, search func(*Tracker)) Algorithm {
	return custom{name, revision, search}
}

type custom struct {
	name     string
	revision int
	search   func(*Tracker)
}

func (c custom) Describe() solver.Description {
	return solver.Description{Name: c.name, Revision: c.revision}
}

func (c custom) Check(*flowshop.Instance) error {
	switch _, err := builtIn(c.name); {
	case c.name == "":
		return errors.New("a custom algorithm has no name: give it one")
	case err == nil:
		return fmt.Errorf("%q is the name of a built-in algorithm: give yours another", c.name)
	case c.search == nil:
		return fmt.Errorf("algorithm %q has no function: pass one to Custom", c.name)
	}
	return nil
}

func (c custom) Search(t *Tracker) error {
	c.search(t)
	return nil
}

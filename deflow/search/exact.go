package search

import (
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/solver"
)

// Exact is two-ended branch and bound (Potts 1980) with the one-machine bound, choosing the end anew at each
// node as Gmys, Mezmaz, Melab and Tuyttens (2020) do. It ends with status [solver.Optimal] and a proof, or at
// its budget with the best sequence and the best lower bound so far.
//
// It departs from them in two ways. It searches against a rising goal, so that a run that is cut short has still
// raised the bound. And the incumbent comes from [Hybrid], which keeps a small share of each generation.
// Two machines are solved by [Johnson]. Above 4000 jobs there is no tree, and the bound is the instance's own.
type Exact struct{}

// Describe implements [solver.Algorithm].
func (Exact) Describe() solver.Description { return solver.Description{Name: "exact", Revision: 3} }

// DefaultStop is one minute.
func (Exact) DefaultStop(*flowshop.Instance) solver.Stop { return solver.Stop{Time: time.Minute} }

// Search implements [solver.Algorithm].
func (Exact) Search(t *solver.Tracker) error { return evolve(t, defaultNp, 1, exactProofPercent) }

package de

import "github.com/deflow/deflow/deflow/flowshop"

// A Member is a vector of keys with the sequence that it stands for.
type Member struct {
	Keys     []float64
	Sequence flowshop.Sequence
	Makespan int64
}

// A Step shows what a generation does to one member of the population. Members count from 0.
type Step struct {
	Target    Member
	Best      int   // the best member of the old population
	Parents   []int // the members r0, r1, … of the strategy's donor rule
	Donor     []float64
	FromDonor []bool // which keys the crossover took from the donor
	Trial     Member
	Replaces  bool // whether the trial takes the target's place
}

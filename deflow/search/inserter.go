package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/deflow/deflow/deflow/internal/simd/insertion"
)

// An inserter improves sequences by taking jobs out and putting them back. It serves one goroutine.
type inserter struct {
	*shop
	scanner                *insertion.Scanner
	order, positions, from []int
}

func newInserter(s *shop) *inserter {
	return &inserter{shop: s, scanner: insertion.NewScanner(s.times, s.machines, s.level), positions: make([]int, s.jobs)}
}

func anyOf(positions []int, random *rand.Rand) int { return positions[random.IntN(len(positions))] }

// descend moves jobs to their best places, in place and in random order, until a whole round of them gains
// nothing. After a batch without gain the last job moves to an equal place, which lets it cross plateaus.
func (in *inserter) descend(current solution, random *rand.Rand, m *meter) solution {
	sequence, n := current.sequence, len(current.sequence)
	in.order = append(in.order[:0], sequence...)
	random.Shuffle(n, func(i, j int) { in.order[i], in.order[j] = in.order[j], in.order[i] })
	for next, failures := 0, 0; failures < n; {
		for position, job := range sequence {
			in.positions[job] = position
		}
		in.from = in.from[:0]
		for i := range min(in.batch(), n-failures) {
			in.from = append(in.from, in.positions[in.order[(next+i)%n]])
		}
		i, move := in.scanner.FirstBelow(sequence, in.from, current.makespan)
		if !m.spend((i + 1) * scanRows(sequence)) {
			break
		}
		next, failures = (next+i+1)%n, failures+i+1
		if move.Makespan < current.makespan {
			current.makespan, failures = move.Makespan, 0
		}
		job := sequence[in.from[i]]
		sequence = slices.Insert(slices.Delete(sequence, in.from[i], in.from[i]+1), anyOf(move.Positions, random), job)
	}
	return current
}

// batch returns how many jobs to try between two looks at the meter: fewer where each takes milliseconds.
func (in *inserter) batch() int { return min(insertion.Batch, 1+1<<21/len(in.times)) }

// rebuild is one step of iterated greedy: take random jobs out, improve the rest, put each back in its best
// place, and improve the whole.
func (in *inserter) rebuild(from solution, destroy int, random *rand.Rand, m *meter) solution {
	sequence, removed := slices.Clone(from.sequence), make([]int, min(destroy, in.jobs))
	for i := range removed {
		position := random.IntN(len(sequence))
		removed[i] = sequence[position]
		sequence = slices.Delete(sequence, position, position+1)
	}
	if !m.spend(len(sequence)) {
		return none()
	}
	partial := in.descend(in.evaluate(sequence), random, m)
	for _, job := range removed {
		if !m.spend(scanRows(partial.sequence)) {
			return none()
		}
		move := in.scanner.Best(partial.sequence, job)
		partial = solution{slices.Insert(partial.sequence, anyOf(move.Positions, random), job), move.Makespan}
	}
	return in.descend(partial, random, m)
}

// accepts is the Metropolis rule at Ruiz and Stützle's temperature: a share of a tenth of the mean time.
func (s *shop) accepts(trial, current solution, temperature float64, random *rand.Rand) bool {
	if trial.makespan <= current.makespan {
		return true
	}
	scale := temperature * float64(s.total) / float64(10*len(s.times))
	return trial.sequence != nil && random.Float64() < math.Exp(float64(current.makespan-trial.makespan)/scale)
}

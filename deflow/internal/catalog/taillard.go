package catalog

import "github.com/deflow/deflow/deflow/flowshop"

// taillard generates an instance as Taillard (1993) does: times from 1 to 99, machine by machine,
// from the Park-Miller sequence.
func taillard(b Benchmark) (*flowshop.Instance, error) {
	const multiplier, modulus = 16807, 1<<31 - 1
	times := make([][]int64, b.Jobs)
	state := b.seed
	for range b.Machines {
		for job := range times {
			state = state * multiplier % modulus
			times[job] = append(times[job], 1+99*state/modulus)
		}
	}
	return flowshop.New(b.Name, times)
}

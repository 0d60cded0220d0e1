package formats

import (
	"slices"
	"strconv"
)

const jobShop = "that is a job shop routing, and in a flow shop every job passes the machines in the same order"

// isRouting holds for a row of (machine, time) pairs that names each machine once, from 0 or from 1.
func isRouting(cells []string) bool {
	machines := make([]string, len(cells)/2)
	for i := range machines {
		machines[i] = cells[2*i]
	}
	return len(cells)%2 == 0 && isOrder(machines)
}

// pairs makes the shop of rows of (machine, time) pairs.
func (g *grid) pairs(rows []int, machines int, at cellAt, layout Layout) (Entry, error) {
	r, err := g.readPairs(len(rows), machines, at, layout)
	if err != nil {
		return Entry{}, err
	}
	return r.build(Options{})
}

// readPairs reads rows of (machine, time) pairs, in which every job must take the route of the first.
func (g *grid) readPairs(jobs, machines int, at cellAt, layout Layout) (*Reading, error) {
	if err := layout.expect(RowPerJob, "its rows hold (machine, time) pairs"); err != nil {
		return nil, err
	}
	names, err := g.commonRoute(jobs, machines, func(i, j int) (int, int) { return at(i, 2*j) })
	if err != nil {
		return nil, err
	}
	r := g.reading(jobs, machines, func(i, j int) (int, int) { return at(i, 2*j+1) }, RowPerJob)
	r.machines, r.how = names, "a row per job of (machine, time) pairs"
	return r, nil
}

// commonRoute checks that each job's row lists the same machine numbers. It names the machines unless they count up.
func (g *grid) commonRoute(jobs, machines int, at cellAt) (names []string, err error) {
	first, route := make([]string, machines), make([]int, machines)
	for step := range first {
		first[step] = g.cell(at(0, step))
		route[step], _ = strconv.Atoi(first[step]) // isOrder checks them
	}
	if !isOrder(first) {
		row, column := at(0, 0)
		return nil, g.errorAt(row, column,
			"the row should hold (machine, time) pairs that name each of the %d machines once, from 0 or from 1",
			machines)
	}
	for job := 1; job < jobs; job++ {
		for step, want := range route {
			row, column := at(job, step)
			machine, err := strconv.Atoi(g.cell(row, column))
			if err != nil || machine != want {
				return nil, g.errorAt(row, column, "job %d goes to machine %s where job 1 goes to machine %d: %s",
					job+1, shorten(g.cell(row, column)), want, jobShop)
			}
		}
	}
	if slices.IsSorted(route) {
		return nil, nil
	}
	lowest := slices.Min(route)
	for _, machine := range route {
		names = append(names, "M"+strconv.Itoa(machine-lowest+1))
	}
	return names, nil
}

// Package beam holds the inner loops of beam search. They work in float32, which is exact for makespans
// below 2^24 and a fair guide above. The vector kernels round as the portable code does, step for step.
package beam

//go:generate go run ./gen -out kernels_amd64.s

import (
	"math"

	"github.com/deflow/deflow/deflow/internal/simd"
)

// Group is the number of candidate jobs that share a word of a bit set.
const Group = 16

const lanes = 8

// An End is where a job joins a partial sequence: after its first jobs, or before its last.
type End int

// The two ends.
const (
	Front End = iota
	Back
)

// The rows of a node at each end, with a number for each machine.
const (
	takenRow  = iota // the time that the end's jobs take
	idleRow          // the idle time among them
	hiddenRow        // the idle time that one more job would add, if its times were [Level.Paces]
	rows
)

// A machine's pressure stays within these limits, so that its eighth power is an ordinary float32.
const leastPressure, mostPressure = 1. / 16, 16

// A Level scores the children of partial sequences that have the same number of jobs.
// A node is [Level.NodeSize] numbers, all zero for the empty sequence.
//
// A machine's hidden idle time is what one more job would add to its idle time, if that job's times were Paces.
// Its likely idle time is its idle time plus HiddenShare of the hidden. A child's score is the sum of:
//
//   - each machine's likely idle time at each end, times Idle;
//   - each machine's hidden idle time, times HiddenCost;
//   - a barrier for each machine, in proportion to the eighth power of its pressure. It is computed for the parent,
//     and estimated for the child from its first two derivatives. See [Level.SetBarrier];
//   - its bound, times BoundWeight;
//   - minus its job's price.
type Level struct {
	End                     End
	Overload                []float32    // by machine: its load less the target
	Paces                   []float32    // by machine
	Idle                    [2][]float32 // by end and machine
	HiddenShare, HiddenCost float32
	BoundWeight             float32
	Prices                  []float32 // by column

	// Expand's results, by column.
	Scores, Bounds []float32 // a bound is relative to the target
	Kept           []uint16

	machines, padded int
	vector           bool
	barrier          barrier
	times            []float32 // blocks of 8 columns, each a vector per machine
	// By machine, of the node that is being expanded: likely idle time y costs a child y·(slope + y·curve).
	excess, slopes, curves []float32
}

// NewLevel returns a Level with room for so many candidate jobs, which are its columns.
func NewLevel(columns, machines int, level simd.Level) *Level {
	padded, groups := (machines+lanes-1)/lanes*lanes, Groups(columns)
	byMachine := func() []float32 { return make([]float32, padded) }
	byColumn := func() []float32 { return make([]float32, groups*Group) }
	overload := byMachine()
	for k := machines; k < padded; k++ {
		overload[k] = -math.MaxFloat32 // the padding is under no pressure
	}
	return &Level{
		Overload: overload, Paces: byMachine(), Idle: [2][]float32{byMachine(), byMachine()},
		excess: byMachine(), slopes: byMachine(), curves: byMachine(),
		Prices: byColumn(), Scores: byColumn(), Bounds: byColumn(), Kept: make([]uint16, groups),
		machines: machines, padded: padded, times: make([]float32, groups*Group*machines),
		vector: level != simd.Off,
	}
}

// Groups returns the length of a bit set of so many columns.
func Groups(columns int) int { return (columns + Group - 1) / Group }

// NodeSize returns the length of a node.
func (l *Level) NodeSize() int { return 2 * rows * l.padded }

// row returns a node's numbers from one of its rows on.
func (l *Level) row(node []float32, end End, row int) []float32 {
	return node[(int(end)*rows+row)*l.padded:]
}

// Taken returns, by machine, the time that a node's jobs at an end take.
func (l *Level) Taken(node []float32, end End) []float32 {
	return l.row(node, end, takenRow)[:l.machines]
}

// SetColumn puts a job's times in a column.
func (l *Level) SetColumn(column int, times []float32) {
	block := l.column(column)
	for k, time := range times {
		block[k*lanes] = time
	}
}

func (l *Level) column(column int) []float32 {
	return l.times[column/lanes*lanes*l.machines+column%lanes:]
}

// Excess returns the node's bound on a machine, relative to the target.
func (l *Level) Excess(node []float32, k int) float32 {
	return l.Overload[k] + l.row(node, Front, idleRow)[k] + l.row(node, Back, idleRow)[k]
}

// walk returns the first machine that a job meets from l.End, and the step to the next.
func (l *Level) walk() (first, step int) {
	if l.End == Back {
		return l.machines - 1, -1
	}
	return 0, 1
}

// Append adds a job to a node at l.End.
func (l *Level) Append(node, times []float32) {
	node, times = node[:l.NodeSize()], times[:l.machines]
	k, step := l.walk()
	taken, idle, hidden := l.row(node, l.End, takenRow), l.row(node, l.End, idleRow), l.row(node, l.End, hiddenRow)
	if l.vector {
		advance(&taken[0], &idle[0], &hidden[0], &times[0], &l.Paces[0], k, step, l.machines)
		return
	}
	var done, next float32
	for range l.machines {
		done = max(done, taken[k])
		idle[k] += done - taken[k]
		done += times[k]
		next = max(next, done)
		taken[k], hidden[k] = done, next-done
		next += l.Paces[k]
		k += step
	}
}

// A barrier holds the factors of pressure = scale·excess + offset, and of the powers of the pressure that give the
// barrier's value, its slope and half its second derivative.
type barrier struct{ scale, offset, value, slope, curve float32 }

// SetBarrier sets the barrier's slope at a pressure of 1. A machine is under that pressure if its likely idle time
// leaves it slack to spare within the target makespan, and under none if it leaves slack plus reach.
func (l *Level) SetBarrier(slope, slack, reach float32) {
	scale := 1 / reach
	l.barrier = barrier{scale, float32(slack*scale) + 1, slope * reach / 8, slope, 3.5 * slope * scale}
}

// Expand sets the score and bound of the node's child for each open column. It marks as Kept those whose
// score, with base added, is below limit and whose bound is below cut.
func (l *Level) Expand(node []float32, open []uint16, base, limit, cut float32) {
	node = node[:l.NodeSize()]
	own, other, b := l.End, Back-l.End, &l.barrier
	taken, kept := l.row(node, own, takenRow), l.Kept[:len(open)]
	if !l.vector {
		l.portableChildren(taken, open, base+l.portableWeigh(node), limit, cut)
		return
	}
	base += weigh(&l.row(node, own, idleRow)[0], &l.row(node, other, idleRow)[0], &l.row(node, other, hiddenRow)[0],
		&l.Overload[0], &l.Idle[own][0], &l.Idle[other][0], &l.excess[0], &l.slopes[0], &l.curves[0], l.padded,
		l.HiddenShare, l.HiddenCost, b.scale, b.offset, b.value, b.slope, b.curve)
	first, step := l.walk()
	children(&taken[0], &l.excess[0], &l.slopes[0], &l.curves[0], &l.Paces[0], &l.times[0],
		&l.Prices[0], &l.Scores[0], &l.Bounds[0], &open[0], &kept[0], first, step, l.machines, len(open),
		l.HiddenShare, l.HiddenCost, base, l.BoundWeight, limit, cut)
}

// portableWeigh returns the node's score, and sets each machine's excess, slope and curve. It leaves out the hidden
// idle time at l.End, which a child replaces.
// Every product is converted, which keeps the compiler from fusing it with a sum.
func (l *Level) portableWeigh(node []float32) float32 {
	var sums [lanes]float32
	own, other, b := l.End, Back-l.End, &l.barrier
	for k := range l.padded {
		ownIdle, otherIdle := l.row(node, own, idleRow)[k], l.row(node, other, idleRow)[k]
		hidden := l.row(node, other, hiddenRow)[k]
		likely := float32(hidden * l.HiddenShare)
		l.excess[k] = l.Overload[k] + ownIdle + otherIdle
		pressure := min(max(float32((l.excess[k]+likely)*b.scale)+b.offset, leastPressure), mostPressure)
		square := pressure * pressure
		sixth := square * square * square
		l.slopes[k] = float32(sixth*pressure*b.slope) + l.Idle[own][k]
		l.curves[k] = sixth * b.curve
		idling := float32(ownIdle*l.Idle[own][k]) + float32((otherIdle+likely)*l.Idle[other][k])
		sums[k%lanes] += idling + float32(hidden*l.HiddenCost) + float32(sixth*square*b.value)
	}
	return ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]))
}

func (l *Level) portableChildren(taken []float32, open []uint16, base, limit, cut float32) {
	first, step := l.walk()
	clear(l.Kept[:len(open)])
	for column := range len(open) * Group {
		bit := uint16(1) << (column % Group)
		if open[column/Group]&bit == 0 {
			continue
		}
		times, bound := l.column(column), l.excess[first]
		var done, next, cost, allHidden float32
		for k, left := first, l.machines; left > 0; k, left = k+step, left-1 {
			done = max(done, taken[k])
			idle := done - taken[k]
			done += times[k*lanes]
			bound = max(bound, idle+l.excess[k])
			next = max(next, done)
			hidden := next - done
			next += l.Paces[k]
			allHidden += hidden
			likely := float32(hidden*l.HiddenShare) + idle
			cost += float32((float32(likely*l.curves[k]) + l.slopes[k]) * likely)
		}
		score := cost + base + float32(allHidden*l.HiddenCost) + float32(bound*l.BoundWeight) - l.Prices[column]
		l.Scores[column], l.Bounds[column] = score, bound
		if score < limit && bound < cut {
			l.Kept[column/Group] |= bit
		}
	}
}

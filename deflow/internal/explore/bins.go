package explore

import (
	"math"
	"slices"
	"sort"
	"strconv"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
)

// Edges are the rising borders of bins. A bin holds its lower edge, and the last also holds its upper, as in NumPy.
type Edges []float64

// Bin returns the bin of a value. One beyond the edges goes to the nearest bin.
func (e Edges) Bin(value float64) int {
	inner := e[1 : len(e)-1]
	return sort.Search(len(inner), func(i int) bool { return inner[i] > value })
}

// Count returns how many of the values each bin holds.
func (e Edges) Count(values []float64) []float64 {
	counts := make([]float64, len(e)-1)
	for _, value := range values {
		counts[e.Bin(value)]++
	}
	return counts
}

// finestRange is the least range, as a share of the values' size, in which float64 has room for many bins.
const finestRange = 1e-12

// spread widens a range that is too narrow to cut.
func spread(low, high float64) (float64, float64) {
	size := max(math.Abs(low), math.Abs(high))
	if high-low > finestRange*size+1/largest {
		return low, high
	}
	room := max(0.5, size*1e-6)
	return low - room, high + room
}

// EqualEdges cuts a range into so many bins of one width.
func EqualEdges(low, high float64, bins int) Edges {
	low, high = spread(low, high)
	edges := make(Edges, bins+1)
	for i := range edges {
		// The conversion keeps a processor from fusing the two steps, which would round differently.
		edges[i] = low + float64(float64(i)*((high-low)/float64(bins)))
	}
	edges[bins] = high
	return edges
}

// RoundEdges covers a range with bins whose width is 1, 2 or 5 times a power of ten, and at least the given one.
// The last edge lies above the range, so that no bin holds both its edges.
func RoundEdges(low, high, least float64) Edges {
	if wideLow, wideHigh := spread(low, high); wideLow != low {
		return Edges{wideLow, wideHigh}
	}
	least = max(least, (high-low)/MaxBins)
	power := int(math.Floor(math.Log10(least)))
	// An edge is read from its decimal digits, so that it is the very 0.3 of the data, which 3 × 0.1 is not.
	decimal := func(digits int64) float64 {
		value, _ := strconv.ParseFloat(strconv.FormatInt(digits, 10)+"e"+strconv.Itoa(power), 64)
		return value
	}
	steps := []int64{1, 2, 5, 10, 20}
	step := steps[slices.IndexFunc(steps, func(step int64) bool { return decimal(step) >= least*(1-1e-9) })]
	at := step * (int64(math.Floor(low/decimal(step))) + 1)
	for decimal(at) > low {
		at -= step
	}
	edges := Edges{decimal(at)}
	for edges[len(edges)-1] <= high {
		at += step
		edges = append(edges, decimal(at))
	}
	return edges
}

const (
	// MaxBins is the most bins that a histogram may be asked for.
	MaxBins = 500
	// mostChosenBins is about the most that it chooses by itself.
	mostChosenBins = 80
)

// HistogramEdges chooses bins for a sample. Their width is the lesser of Sturges's and of Freedman and Diaconis's,
// made round. Whole numbers get bins of a whole width, and a bin of one number is centred on it.
func HistogramEdges(sample []float64) Edges {
	sorted := slices.Sorted(slices.Values(sample))
	low, high, size := sorted[0], sorted[len(sorted)-1], float64(len(sorted))
	width := (high - low) / (math.Log2(size) + 1)
	if middle := stats.Quantile(sorted, 0.75) - stats.Quantile(sorted, 0.25); middle > 0 {
		width = min(width, 2*middle/math.Cbrt(size))
	}
	// Round widths lie about twice apart, so the first above width/√2 is near width.
	width = max(width/math.Sqrt2, (high-low)/mostChosenBins)
	if width <= 1 && allWhole(sorted) && math.Abs(high) < 1/finestRange {
		return frame.Map(frame.Indexes(int(high-low)+2), func(i int) float64 { return low + float64(i) - 0.5 })
	}
	return RoundEdges(low, high, width)
}

func allWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(value float64) bool { return value != math.Trunc(value) })
}

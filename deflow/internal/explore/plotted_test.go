package explore

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/go-gota/gota/series"
	"pgregory.net/rapid"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

func want[Value comparable](t *testing.T, what string, got []Value, wanted ...Value) {
	t.Helper()
	if !slices.Equal(got, wanted) {
		t.Errorf("%s: got %v, want %v", what, got, wanted)
	}
}

func tabulate(count int, f func(i float64) float64) []float64 {
	return frame.Map(frame.Indexes(count), func(i int) float64 { return f(float64(i)) })
}

// The counts are those of numpy.histogram, version 2.4.6.
func TestEqualBinsCountAsNumPyDoes(t *testing.T) {
	want(t, "4 bins", EqualEdges(1.2, 9.8, 4).Count([]float64{2.5, 7.1, 3.3, 9.8, 4.4, 6, 1.2, 8.9}), 3, 1, 2, 2)
	tenths := tabulate(11, func(i float64) float64 { return i / 10 })
	want(t, "tenths", EqualEdges(0, 1, 10).Count(tenths), 1, 1, 2, 0, 1, 2, 1, 0, 1, 2)
	want(t, "a constant", EqualEdges(3, 3, 2), 2.5, 3, 3.5)
}

func TestChosenBinsAreRound(t *testing.T) {
	// NumPy's widths are 19.6 by Freedman and Diaconis, and 12.3 by Sturges.
	squares := tabulate(100, func(i float64) float64 { return i * i / 100 })
	want(t, "squares", HistogramEdges(squares).Count(squares), 32, 13, 10, 9, 7, 7, 6, 6, 5, 5)
	want(t, "whole numbers", HistogramEdges([]float64{135, 136, 136, 137}), 134.5, 135.5, 136.5, 137.5)
	want(t, "one value", HistogramEdges([]float64{0.25}), -0.25, 0.75)
	want(t, "decimals", RoundEdges(-0.1, 0.3, 0.1), -0.1, 0, 0.1, 0.2, 0.3, 0.4)
	want(t, "values on edges", RoundEdges(0.6, 0.8, 0.1).Count([]float64{0.6, 0.7, 0.8}), 1, 1, 1)
}

func TestEveryValueLiesWithinItsBin(t *testing.T) {
	awkward := rapid.SampledFrom([]float64{
		0, 0.1, 0.3, 135, 135 + 1e-13, 135 + 1e-9, 1e-320, 1e-99, 1 << 53, -9e99, 9e99,
	})
	values := rapid.SliceOfN(rapid.OneOf(awkward, rapid.Float64Range(-50, 50)), 1, 30)
	testenv.CheckProperty(t, func(t *rapid.T) {
		sample := values.Draw(t, "sample")
		edges := HistogramEdges(sample)
		if len(edges) > mostChosenBins+3 || len(Distinct(edges)) != len(edges) {
			t.Fatalf("edges %v", edges)
		}
		for _, value := range sample {
			if bin := edges.Bin(value); value < edges[bin] || value >= edges[bin+1] {
				t.Fatalf("%v is in bin %d of %v", value, bin, edges)
			}
		}
	})
}

func TestLevels(t *testing.T) {
	levelsOf := func(column series.Series) Levels {
		return LevelsOf(column, frame.Indexes(column.Len()), Limit{Texts: 3, Numbers: 3, Ranges: 3})
	}
	few := levelsOf(frame.Floats("f", []float64{10, math.NaN(), 1.0 / 3, math.Copysign(0, -1), 0}))
	want(t, "numbers", few.Names, "0", "0.333333", "10", "no f")
	want(t, "numbers", few.Of, 2, 3, 1, 0, 0)
	want(t, "close numbers", levelsOf(frame.Floats("f", []float64{0.3, 0.30000001})).Names, "0.3", "0.30000001")
	want(t, "serial numbers", levelsOf(frame.Ints("id", []int{1 << 60, 1<<60 + 1})).Of, 0, 1)

	many := levelsOf(frame.Floats("f", []float64{1, 5, 4.9, 9, 0}))
	want(t, "ranges", many.Names, "0 to 5", "5 to 10")
	want(t, "ranges", many.Of, 0, 1, 0, 1, 0)

	pooled := levelsOf(frame.Strings("s", []string{"a", "b", "c", "", "c", "d", "b", "c", "NaN"}))
	want(t, "texts", pooled.Names, "b", "c", "2 others", "no s")
	want(t, "texts", pooled.Of, 2, 0, 1, 3, 1, 2, 0, 1, 3)
}

func TestTrendWorkedByHand(t *testing.T) {
	x, y := []float64{2, 1, 2, 2, 7}, []float64{30, 5, 0, 30, 1}
	exact := TrendOf(x, y, nil, 0.25)
	want(t, "x", exact.X, 1, 2, 7)
	want(t, "mean", exact.Mean, 5, 20, 1)
	want(t, "lower quartile", exact.Low, 5, 15, 1)
	sliced := TrendOf(x, y, Edges{0, 3, 6, 9}, 0)
	want(t, "sliced", slices.Concat(sliced.X, sliced.Mean, sliced.Low, sliced.High), 1.75, 7, 16.25, 1, 0, 1, 30, 1)
}

func TestECDFWorkedByHand(t *testing.T) {
	values, percents, _ := ECDF([]float64{3, 1, 3, 8}, 10)
	want(t, "exact", slices.Concat(values, percents), 1, 3, 8, 25, 75, 100)
	values, percents, thinned := ECDF(tabulate(1000, func(i float64) float64 { return 1000 - i }), 4)
	want(t, "thinned", slices.Concat(values, percents), 1, 250, 500, 750, 1000, 0.1, 25, 50, 75, 100)
	if !thinned {
		t.Error("the thinning is not reported")
	}
}

func area(outlines ...[]Vertex) (sum float64) {
	for _, outline := range outlines {
		for i, a := range outline {
			b := outline[(i+1)%len(outline)]
			sum += (a.X*b.Y - b.X*a.Y) / 2
		}
	}
	return sum
}

// On the square of side 8, z = x + y is at least c in all but a triangle of area c²/2, whichever points hold it.
func TestContoursOfAPlaneAreExactOnAnyPoints(t *testing.T) {
	testenv.CheckProperty(t, func(t *rapid.T) {
		x, y := []float64{0, 8, 0, 8}, []float64{0, 0, 8, 8}
		for _, cell := range rapid.SliceOfN(rapid.IntRange(0, 80), 0, 60).Draw(t, "points") {
			x, y = append(x, float64(cell%9)), append(y, float64(cell/9))
		}
		mesh := MeshOf(x, y, frame.Map(frame.Indexes(len(x)), func(i int) float64 { return x[i] + y[i] }), 100)
		level := float64(rapid.IntRange(0, 16).Draw(t, "level")) / 2
		if got := area(mesh.Above(level)...); math.Abs(got-(64-level*level/2)) > 1e-9 {
			t.Fatalf("an area of %v is above %v", got, level)
		}
	})
}

func TestNoSiteLiesInATrianglesCircle(t *testing.T) {
	testenv.CheckProperty(t, func(t *rapid.T) {
		cells := rapid.SliceOfNDistinct(rapid.IntRange(0, 143), 3, 40, rapid.ID).Draw(t, "sites")
		slices.Sort(cells)
		sites := frame.Map(cells, func(cell int) site { return site{int64(cell/12) * 744, int64(cell%12) * 744} })
		for _, triangle := range delaunay(sites, frame.Indexes(len(sites))) {
			// The centre of the circle, with a as the origin.
			a := sites[triangle[0]]
			from := func(p site) complex128 { return complex(float64(p.x-a.x), float64(p.y-a.y)) }
			b, c := from(sites[triangle[1]]), from(sites[triangle[2]])
			centre := b * c * cmplx.Conj(b-c) / (cmplx.Conj(b)*c - b*cmplx.Conj(c))
			inside := func(p site) bool { return !(cmplx.Abs(from(p)-centre) > cmplx.Abs(centre)-1e-6) }
			if slices.ContainsFunc(sites, inside) {
				t.Fatalf("the circle of %v holds a site", triangle)
			}
		}
	})
}

func TestAPitIsAHoleAndRepeatsAreAveraged(t *testing.T) {
	// The middle of a 3×3 grid of ones has the mean 0, so the cells' centres have 0.75.
	x, y := []float64{0, 0, 0, 1, 1, 1, 1, 2, 2, 2}, []float64{0, 1, 2, 0, 1, 1, 2, 0, 1, 2}
	outlines := MeshOf(x, y, []float64{1, 1, 1, 1, -4, 4, 1, 1, 1, 1}, 100).Above(0.375)
	// Each of the hole's eight triangles has a base of 0.375 and a height of 0.25.
	areas := slices.Sorted(slices.Values(frame.Map(outlines, func(o []Vertex) float64 { return area(o) })))
	want(t, "areas", areas, -0.375, 4)
}

func TestPointsOnALineMakeNoSurface(t *testing.T) {
	x := tabulate(50, math.Sqrt)
	for _, y := range [][]float64{x, make([]float64, 50), frame.Map(x, func(x float64) float64 { return 7 - x/3 })} {
		if mesh := MeshOf(x, y, x, 100); len(mesh.Triangles) > 0 {
			t.Errorf("%d triangles", len(mesh.Triangles))
		}
	}
}

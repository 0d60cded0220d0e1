package figures

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/explore"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// HeatMapOf draws the mean of a column in a grid of two others. If name is empty, it counts the rows.
func HeatMapOf(source Source, across, down, name string, o Options) chart.Figure {
	if across == "" || down == "" {
		return failed(errors.New("HeatMap needs a column for x and one for y: name both"))
	}
	v, err := viewOf(source, kind{name: "HeatMap"}, o, measuresOf(name), across, down)
	if err != nil {
		return failed(err)
	}
	const cellBudget, mostRanges = 4000, 25
	cells := min(cellBudget/len(v.panels), chart.MaxCells)
	limit := func(most int) explore.Limit {
		most = min(most, chart.MaxRows) - 1 // one may be needed for missing values
		return explore.Limit{Texts: most, Numbers: most, Ranges: min(most-1, mostRanges)}
	}
	columns := v.levels(across, limit(int(math.Sqrt(float64(cells)))))
	rows := v.levels(down, limit(cells/len(columns.Names)))
	label := name
	if name == "" {
		label = v.noun + "s"
	}
	grids := frame.Map(v.panels, func(panel []int) chart.Grid {
		grid := chart.Grid{
			X: chart.Axis{Label: across}, Columns: columns.Names, Y: chart.Axis{Label: down},
			Rows: slices.Clone(rows.Names), Label: label, Neutral: true,
		}
		for _, row := range rows.Split(panel) {
			grid.Values = append(grid.Values, frame.Map(columns.Split(row), v.cell))
		}
		if rows.Ranged { // as on an axis
			slices.Reverse(grid.Rows)
			slices.Reverse(grid.Values)
		}
		return grid
	})
	heights := frame.Map(grids, func(grid chart.Grid) []float64 {
		return frame.Keep(slices.Concat(grid.Values...), explore.Usable)
	})
	for i, scale := range v.scales(label, heights) {
		grids[i].Low, grids[i].High = scale.low, scale.high
	}
	return v.assemble(label+" by "+across+" and "+down, frame.Map(grids, chart.Heat))
}

// cell returns the value of the cell of some rows.
func (v *view) cell(rows []int) float64 {
	if len(v.numbers) == 0 {
		return float64(len(rows))
	}
	if len(rows) > 1 {
		v.note("A cell is the mean of its %ss.", v.noun)
	}
	return explore.Mean(explore.At(v.numbers[0], rows))
}

type scale struct{ low, high float64 }

// scales returns the range of each panel's colours, which is the same for all if they can share one.
func (v *view) scales(label string, heights [][]float64) []scale {
	if v.sharesAmong(chart.Axis{Label: label}, heights) {
		heights = slices.Repeat([][]float64{slices.Concat(heights...)}, len(heights))
	}
	return frame.Map(heights, func(values []float64) scale { return scale{slices.Min(values), slices.Max(values)} })
}

// Contour draws the levels of a column over the plane of two others.
func Contour(source Source, across, up, name string, o Options) chart.Figure {
	x, y := chart.Axis{Label: across, Log: o.LogX}, chart.Axis{Label: up, Log: o.LogY}
	v, err := viewOf(source, kind{name: "Contour", logX: true, logY: true}, o, []chart.Axis{x, y, {Label: name}})
	if err != nil {
		return failed(err)
	}
	const pointBudget, dotBudget, mostBands = 1024, 500, 12
	meshes := frame.Map(v.panels, func(rows []int) explore.Mesh {
		xs := frame.Map(rows, func(row int) float64 { return along(x, v.numbers[0][row]) })
		ys := frame.Map(rows, func(row int) float64 { return along(y, v.numbers[1][row]) })
		return explore.MeshOf(xs, ys, explore.At(v.numbers[2], rows), max(pointBudget/len(v.panels), 121))
	})
	points := 0
	for panel, mesh := range meshes {
		switch {
		case len(mesh.Triangles) == 0:
			return failed(fmt.Errorf("a contour needs points that span an area, and those of %s do not: "+
				"use LinePlot or HeatMap", cmp.Or(v.title(panel), across+" and "+up)))
		case mesh.Pooled:
			v.note("Neighbouring points are averaged.")
		case mesh.Measured < len(v.panels[panel]):
			v.note("Where a point repeats, its mean is taken.")
		}
		points += mesh.Measured
	}
	marked := points <= dotBudget
	if marked {
		v.note("Values between the dots are interpolated linearly.")
	} else {
		v.note("Values between the points are interpolated linearly.")
	}
	v.sharedX, v.sharedY = v.shares(x, v.numbers[0]), v.shares(y, v.numbers[1])
	scales := v.scales(name, frame.Map(meshes, func(mesh explore.Mesh) []float64 {
		return frame.Map(mesh.Vertices, func(p explore.Vertex) float64 { return p.Z })
	}))
	place := func(p explore.Vertex) chart.XY { return chart.XY{X: back(x, p.X), Y: back(y, p.Y)} }
	panels := make([]chart.Panel, len(meshes))
	for i, mesh := range meshes {
		low, high := scales[i].low, scales[i].high
		relief := chart.Relief{
			X: x, Y: y, Label: name, Levels: explore.RoundEdges(low, high, (high-low)/mostBands),
			Measured: frame.Map(mesh.Vertices[:mesh.Measured], place), Marked: marked,
		}
		for _, level := range relief.Levels[:len(relief.Levels)-1] {
			outlines := frame.Map(mesh.Above(level), func(o []explore.Vertex) []chart.XY { return frame.Map(o, place) })
			relief.Outlines = append(relief.Outlines, outlines)
		}
		panels[i] = chart.Contours(relief)
	}
	return v.assemble(name+" by "+across+" and "+up, panels)
}

// Correlations draws the matrix of an explore.Description.
func Correlations(matrix dataframe.DataFrame) chart.Figure {
	if matrix.Err != nil {
		return failed(matrix.Err)
	}
	if matrix.Ncol() == 0 {
		return failed(errors.New("there are no correlations to plot: describe two or more columns of numbers"))
	}
	names := matrix.Names()[1:]
	grid := chart.Grid{Columns: names, Rows: names, Label: "Pearson's r", Low: -1, High: 1, Neutral: true, Signed: true}
	grid.Values = frame.Map(names, func(name string) []float64 { return matrix.Col(name).Float() })
	caption := "Each is over the rows that have both values. A column that does not vary has none."
	return chart.New("Correlations", caption, chart.Heat(grid))
}

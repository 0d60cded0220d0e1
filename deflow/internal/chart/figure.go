// Package chart draws deflow's pictures with gonum/plot. It takes plain numbers and names, and knows nothing of runs.
//
// A [Figure] holds panels such as [Boxes] and [Lines], and carries any error of theirs. Values that are
// not finite are left out. Panels summarise their data, so a picture's size does not grow with the number of values.
package chart

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// MaxPanels is the most panels that a figure holds.
const MaxPanels = 24

const (
	pageWidth  vg.Length = 640
	margin     vg.Length = 12
	panelGap   vg.Length = 16
	lineHeight vg.Length = 14
)

// A Figure is a title, a caption and a legend above a grid of panels. Its white ground reads in any theme.
type Figure struct {
	Title, Caption string
	Width, Height  vg.Length // zero fits the content
	Err            error

	panels []Panel
	legend []*key
}

// New lays panels out in as many columns as fit. Series of one name look the same in all of them.
func New(title, caption string, panels ...Panel) Figure {
	if len(panels) > MaxPanels {
		return Figure{Err: tooMany(len(panels), "panels", MaxPanels)}
	}
	figure := Figure{Title: title, Caption: caption, panels: panels}
	for _, panel := range panels {
		if panel.plot == nil {
			return Figure{Err: cmp.Or(panel.err, errEmpty)}
		}
	}
	figure.legend = dress(panels)
	return figure
}

var errEmpty = errors.New("there is nothing to plot")

func tooMany(count int, what string, most int) error {
	return fmt.Errorf("%d %s are too many to read in one plot: keep %d or fewer, by filtering or by coarser groups", count, what, most)
}

// Plots returns the gonum plot of each panel. Changes to them show in the figure.
func (f Figure) Plots() []*plot.Plot {
	plots := make([]*plot.Plot, len(f.panels))
	for i, panel := range f.panels {
		plots[i] = panel.plot
	}
	return plots
}

// ShareY gives all panels one range of values, so that they compare at a glance.
func (f Figure) ShareY() Figure {
	low, high := math.Inf(1), math.Inf(-1)
	for _, panel := range f.panels {
		low, high = min(low, panel.valueAxis().Min), max(high, panel.valueAxis().Max)
	}
	for _, panel := range f.panels {
		panel.valueAxis().Min, panel.valueAxis().Max = low, high
	}
	return f
}

// Check returns the reason why the figure cannot be drawn, if any.
func (f Figure) Check() error {
	if f.Err == nil && len(f.panels) == 0 {
		return errEmpty
	}
	return f.Err
}

// A layout places the parts of a figure.
type layout struct {
	width, height  vg.Length
	title, caption []string
	legend         [][]*key
	rows           [][]Panel
	header, body   vg.Length // body is the height that the rows ask for
}

func (f Figure) layout() layout {
	l := layout{width: f.Width, height: f.Height}
	if l.width == 0 {
		l.width = pageWidth
	}
	inner := l.width - 2*margin
	l.title, l.caption = wrap(titleStyle(), f.Title, inner), wrap(captionStyle(), f.Caption, inner)
	l.legend = legendRows(f.legend, inner)
	l.header = (lineHeight+3)*vg.Length(len(l.title)) + lineHeight*vg.Length(len(l.caption)+len(l.legend)) + 8

	widest := slices.MaxFunc(f.panels, func(a, b Panel) int { return int(a.width - b.width) }).width
	columns := max(1, int((inner+panelGap)/(widest+panelGap)))
	rows := (len(f.panels) + columns - 1) / columns
	l.rows = slices.Collect(slices.Chunk(f.panels, (len(f.panels)+rows-1)/rows))
	for _, row := range l.rows {
		l.body += rowHeight(row)
	}
	if l.height == 0 {
		l.height = 2*margin + l.header + l.body + l.gaps()
	}
	l.height = max(l.height, 2*margin+l.header+l.gaps()+l.body/4)
	return l
}

func (l layout) gaps() vg.Length { return panelGap * vg.Length(len(l.rows)-1) }

func rowHeight(row []Panel) (height vg.Length) {
	for _, panel := range row {
		height = max(height, panel.height)
	}
	return height
}

func (l layout) draw(canvas vg.Canvas) {
	page := draw.NewCanvas(canvas, l.width, l.height)
	page.SetColor(paper)
	page.Fill(page.Path())
	pen := vg.Point{X: margin, Y: l.height - margin - lineHeight/2}
	for _, line := range l.title {
		write(page, titleStyle(), pen, draw.XLeft, line)
		pen.Y -= lineHeight + 3
	}
	for _, line := range l.caption {
		write(page, captionStyle(), pen, draw.XLeft, line)
		pen.Y -= lineHeight
	}
	for _, keys := range l.legend {
		drawLegendRow(page, pen, keys)
		pen.Y -= lineHeight
	}

	top := l.height - margin - l.header
	stretch := (top - margin - l.gaps()) / l.body
	step := (l.width - 2*margin + panelGap) / vg.Length(len(l.rows[0]))
	for _, row := range l.rows {
		bottom := top - stretch*rowHeight(row)
		drawRow(page, row, vg.Rectangle{Min: vg.Point{X: margin, Y: bottom}, Max: vg.Point{X: margin + step - panelGap, Y: top}})
		top = bottom - panelGap
	}
}

// drawRow draws panels side by side from the first cell on, with their data on one baseline.
func drawRow(page draw.Canvas, row []Panel, cell vg.Rectangle) {
	plots, cells, baseline := make([]*plot.Plot, len(row)), make([]draw.Canvas, len(row)), vg.Length(0)
	for i, panel := range row {
		cells[i] = draw.Canvas{Canvas: page.Canvas, Rectangle: cell}
		plots[i] = fitted(panel.plot, cells[i])
		baseline = max(baseline, plots[i].DataCanvas(cells[i]).Min.Y)
		cell = cell.Add(vg.Point{X: cell.Size().X + panelGap})
	}
	for i, p := range plots {
		p.Draw(draw.Crop(cells[i], 0, 0, baseline-p.DataCanvas(cells[i]).Min.Y, 0))
	}
}

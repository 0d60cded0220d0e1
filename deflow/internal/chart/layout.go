package chart

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	pageWidth    vg.Length = 640
	leastPage    vg.Length = 140 // the narrowest that has room for an axis and its labels: just under 5 cm
	margin       vg.Length = 12
	narrowMargin vg.Length = 4
	panelGap     vg.Length = 16
	lineHeight   vg.Length = 14
	titleHeight  vg.Length = 17
)

// A layout places the parts of a figure.
type layout struct {
	width, height vg.Length // on paper
	zoom          vg.Length // from the lengths below to those on paper

	page           vg.Point
	margin         vg.Length
	title, caption []string
	legend         [][]*key
	header         vg.Length // the height of those three
	rows           [][]Panel
	cellWidth      vg.Length
	heights        []vg.Length // of the rows
}

func (f Figure) width() vg.Length { return cmp.Or(f.Width, pageWidth) }

func (f Figure) zoom() vg.Length {
	if f.FontSize > 0 {
		return f.FontSize / f.panels[0].labelSize()
	}
	return 1
}

func (f Figure) layout() layout {
	l := layout{width: f.width(), zoom: f.zoom(), margin: margin}
	l.page = vg.Point{X: l.width / l.zoom, Y: f.Height / l.zoom}
	narrow := l.page.X < narrowPage
	if narrow {
		l.margin = narrowMargin
	}
	inner := l.page.X - 2*l.margin
	l.title, l.caption = wrap(titleStyle(), f.Title, inner), wrap(captionStyle(), f.Caption, inner)
	l.legend = legendRows(f.legend, inner)
	l.header = titleHeight*vg.Length(len(l.title)) + lineHeight*vg.Length(len(l.caption)+len(l.legend)) + 8

	widest := slices.MaxFunc(f.panels, func(a, b Panel) int { return cmp.Compare(a.width, b.width) }).width
	columns := max(1, int((inner+panelGap)/(widest+panelGap)))
	rows := (len(f.panels) + columns - 1) / columns
	l.rows = slices.Collect(slices.Chunk(f.panels, (len(f.panels)+rows-1)/rows))
	l.cellWidth = (inner+panelGap)/vg.Length(len(l.rows[0])) - panelGap
	l.setHeights(narrow)
	l.height = l.page.Y * l.zoom
	return l
}

// setHeights gives the rows the heights that they want, or stretches them to the page's.
// A page grows if it is too low to draw them at all.
func (l *layout) setHeights(narrow bool) {
	const leastCell = 70
	var body, leastStretch vg.Length
	for _, row := range l.rows {
		var height vg.Length
		for _, panel := range row {
			height = max(height, panel.heightAt(l.cellWidth, narrow))
			if panel.tall != nil {
				leastStretch = 1
			}
		}
		l.heights, body = append(l.heights, height), body+height
		leastStretch = max(leastStretch, min(leastCell/height, 1))
	}
	around, stretch := 2*l.margin+l.header+panelGap*vg.Length(len(l.rows)-1), vg.Length(1)
	if l.page.Y > 0 {
		stretch = max((l.page.Y-around)/body, leastStretch)
	}
	for i := range l.heights {
		l.heights[i] *= stretch
	}
	if l.page.Y == 0 || stretch == leastStretch {
		l.page.Y = around + stretch*body
	}
}

func (l layout) draw(canvas vg.Canvas) {
	if l.zoom != 1 {
		canvas = zoomed{canvas, l.zoom}
	}
	page := draw.NewCanvas(canvas, l.page.X, l.page.Y)
	page.SetColor(paper)
	page.Fill(page.Path())
	pen := vg.Point{X: l.margin, Y: l.page.Y - l.margin - lineHeight/2}
	for _, line := range l.title {
		write(page, titleStyle(), pen, draw.XLeft, line)
		pen.Y -= titleHeight
	}
	for _, line := range l.caption {
		write(page, captionStyle(), pen, draw.XLeft, line)
		pen.Y -= lineHeight
	}
	for _, keys := range l.legend {
		drawLegendRow(page, pen, keys)
		pen.Y -= lineHeight
	}

	top := l.page.Y - l.margin - l.header
	for i, row := range l.rows {
		corner := vg.Point{X: l.margin, Y: top - l.heights[i]}
		drawRow(page, row, vg.Rectangle{Min: corner, Max: vg.Point{X: l.margin + l.cellWidth, Y: top}})
		top = corner.Y - panelGap
	}
}

// drawRow draws panels side by side from the first cell on, with their data on one baseline.
func drawRow(page draw.Canvas, row []Panel, cell vg.Rectangle) {
	plots, cells, baseline := make([]*fit, len(row)), make([]draw.Canvas, len(row)), vg.Length(0)
	for i, panel := range row {
		cells[i] = draw.Canvas{Canvas: page.Canvas, Rectangle: cell}
		plots[i] = panel.fitted(cells[i])
		baseline = max(baseline, plots[i].DataCanvas(cells[i]).Min.Y)
		cell = cell.Add(vg.Point{X: cell.Size().X + panelGap})
	}
	for i, p := range plots {
		p.draw(draw.Crop(cells[i], 0, 0, baseline-p.DataCanvas(cells[i]).Min.Y, 0))
	}
}

package chart

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	pageWidth  vg.Length = 640
	margin     vg.Length = 12
	panelGap   vg.Length = 16
	lineHeight vg.Length = 14
)

// A layout places the parts of a figure.
type layout struct {
	width, height  vg.Length // on paper
	zoom           vg.Length // from the lengths below to those on paper
	page           vg.Point
	title, caption []string
	legend         [][]*key
	rows           [][]Panel
	header, body   vg.Length // body is the height that the rows ask for
}

func (f Figure) layout() layout {
	l := layout{width: cmp.Or(f.Width, pageWidth), zoom: 1}
	if f.FontSize > 0 {
		l.zoom = f.FontSize / f.panels[0].labelSize()
	}
	l.page = vg.Point{X: l.width / l.zoom, Y: f.Height / l.zoom}
	inner := l.page.X - 2*margin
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
	if l.page.Y == 0 {
		l.page.Y = 2*margin + l.header + l.body + l.gaps()
	}
	l.page.Y = max(l.page.Y, 2*margin+l.header+l.gaps()+l.body/4)
	l.height = l.page.Y * l.zoom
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
	if l.zoom != 1 {
		canvas = zoomed{canvas, l.zoom}
	}
	page := draw.NewCanvas(canvas, l.page.X, l.page.Y)
	page.SetColor(paper)
	page.Fill(page.Path())
	pen := vg.Point{X: margin, Y: l.page.Y - margin - lineHeight/2}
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

	top := l.page.Y - margin - l.header
	stretch := (top - margin - l.gaps()) / l.body
	step := (l.page.X - 2*margin + panelGap) / vg.Length(len(l.rows[0]))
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

package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// MaxCells is the most cells that a heat map holds.
const MaxCells = 2500

// cellPadding is the least room that a cell leaves beside its value, on both sides together.
const cellPadding vg.Length = 3

// A Grid is a table of values, a row of Values for each of Rows. NaN is a cell without a value.
type Grid struct {
	X, Y          Axis
	Columns, Rows []string
	Values        [][]float64
	Label         string  // what the values are
	Clock         bool    // they are seconds, written h:mm:ss
	Low, High     float64 // the scale reaches at least this far, if Low is less than High
	Neutral       bool    // low is no better than high, so no cell is framed
	Signed        bool    // the scale runs from blue through white to red
}

// Heat draws a grid, light for low and dark for high, with a scale beside it.
// Each value is written in its cell if it fits, the lowest in bold and framed.
func Heat(grid Grid) Panel {
	if cells := len(grid.Rows) * len(grid.Columns); cells > MaxCells {
		return Panel{err: tooMany(cells, "cells", MaxCells)}
	}
	h := heat{Grid: grid}
	for _, row := range grid.Values {
		if len(row) != len(grid.Columns) || len(grid.Values) != len(grid.Rows) {
			return Panel{err: fmt.Errorf("the heat map needs %d rows of %d values", len(grid.Rows), len(grid.Columns))}
		}
		for _, value := range row {
			if (Axis{}).holds(value) {
				h.values.add(value)
			}
		}
	}
	if !h.values.seen {
		return Panel{err: errEmpty}
	}
	h.lowest = h.values.low
	if grid.Low < grid.High {
		h.values.add(grid.Low)
		h.values.add(grid.High)
	}
	h.places = h.decimals()
	panel := newPanel(grid.X, grid.Y)
	// Columns ask for no more than their names and values need, so that several panels fit side by side.
	columnWidth := min(max(grid.X.list(&panel.plot.X, grid.Columns)+6, h.widestText()+cellPadding+1), 60)
	panel.plot.X.Width, panel.plot.X.Tick.Width, panel.plot.X.Padding = 0, 0, 4
	bar, columns := h.bar(), vg.Length(len(grid.Columns))
	panel.width = grid.Y.listDown(panel.plot, grid.Rows) + 20 + columnWidth*columns + bar.width()
	panel.height = axisHeight + max(80, rowPitch(len(grid.Rows))*vg.Length(min(len(grid.Rows), MaxRows)))
	panel.reserved = 2*lineHeight + max(labelSize*columns, 90) + bar.width()
	panel.plot.Add(h, bar)
	return panel
}

type heat struct {
	Grid
	values span // of the scale
	lowest float64
	places int // after the decimal point
}

func (h heat) tone(share float64) color.NRGBA {
	switch {
	case !h.Signed:
		return shade(share)
	case share < 0.5:
		return mix(palette[0], paper, 2*share)
	}
	return mix(paper, palette[1], 2*share-1)
}

// shade runs through ColorBrewer's YlGnBu, whose lightness alone carries the order.
func shade(share float64) color.NRGBA {
	stops := [...]color.NRGBA{
		{255, 255, 217, 255}, {199, 233, 180, 255}, {127, 205, 187, 255}, {65, 182, 196, 255},
		{29, 145, 192, 255}, {34, 94, 168, 255}, {37, 52, 148, 255},
	}
	place := share * float64(len(stops)-1)
	index := min(int(place), len(stops)-2)
	return mix(stops[index], stops[index+1], place-float64(index))
}

func (h heat) share(value float64) float64 {
	if h.values.high == h.values.low {
		return 0
	}
	return (value - h.values.low) / (h.values.high - h.values.low)
}

// decimals returns how many the cells share: enough for a hundredth of the scale, unless fewer are exact.
func (h heat) decimals() int {
	const most = 6
	width := cmp.Or(h.values.high-h.values.low, math.Abs(h.values.low), 1)
	enough, needed := min(max(0, int(math.Ceil(-math.Log10(width/100)))), most), 0
	for _, value := range append(slices.Concat(h.Values...), h.values.low, h.values.high) {
		_, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', -1, 64), ".")
		needed = max(needed, len(fraction))
	}
	return min(enough, needed)
}

// forRow drops the decimals in a row of whole numbers, unless it is so short that they may be whole by chance.
func (h heat) forRow(values []float64) heat {
	const fewest = 4
	if len(values) >= fewest && !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) }) {
		h.places = 0
	}
	return h
}

func (h heat) text(value float64) string {
	width := cmp.Or(h.values.high-h.values.low, math.Abs(value))
	switch {
	case h.Clock && math.Abs(value) < 1e12:
		return Clock(value, 0)
	case math.Abs(value) >= 1e12 || width > 0 && width < 1e-4:
		return strconv.FormatFloat(value, 'g', 4, 64)
	case math.Abs(value) < math.Pow10(-h.places)/2:
		value = math.Abs(value) // not −0.00
	}
	return strconv.FormatFloat(value, 'f', h.places, 64)
}

func cellStyle(ground color.NRGBA) draw.TextStyle { return textStyle(9, inkOn(ground)) }

func (h heat) widestText() (width vg.Length) {
	for _, value := range slices.Concat(h.Values...) {
		if (Axis{}).holds(value) {
			width = max(width, bold(cellStyle(paper)).Width(h.text(value)))
		}
	}
	return width
}

func (h heat) bar() colourBar {
	const bands = 32
	bar := colourBar{label: h.Label, marks: []string{h.text(h.values.low), h.text(h.values.high)}}
	for i := range bands {
		bar.tones = append(bar.tones, h.tone(h.share(h.values.low+(h.values.high-h.values.low)*float64(i)/(bands-1))))
	}
	return bar
}

func (h heat) Plot(c draw.Canvas, p *plot.Plot) {
	s := surface{c, p}
	for row, values := range h.Values {
		h := h.forRow(values)
		for column, value := range values {
			x, y := float64(column), float64(row)
			if cell, visible := s.rectangle(s.at(x-0.5, y-0.5), s.at(x+0.5, y+0.5)); visible && (Axis{}).holds(value) {
				h.drawCell(s, cell, value)
			}
		}
	}
}

func (h heat) drawCell(s surface, cell vg.Rectangle, value float64) {
	ground := h.tone(h.share(value))
	style := cellStyle(ground)
	s.SetColor(ground)
	s.Fill(box(cell.Min.X+0.4, cell.Min.Y+0.4, cell.Max.X-0.4, cell.Max.Y-0.4))
	if !h.Neutral && value == h.lowest && value != h.values.high {
		style = bold(style)
		s.SetLineStyle(stroke(ink, 1.2))
		s.Stroke(box(cell.Min.X+1, cell.Min.Y+1, cell.Max.X-1, cell.Max.Y-1))
	}
	text := h.text(value)
	if style.Width(text)+cellPadding <= cell.Size().X && cell.Size().Y >= 10 {
		write(s.Canvas, style, centre(cell), draw.XCenter, text)
	}
}

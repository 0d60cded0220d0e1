package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A colourBar stands to the right of a panel, and says what its colours mean.
type colourBar struct {
	label string
	tones []color.NRGBA // from the bottom up
	marks []string      // evenly spaced from the bottom to the top; at least two
}

const barGap, barThickness, markGap vg.Length = 8, 9, 3

func (b colourBar) width() vg.Length {
	return barGap + barThickness + markGap + widest(b.marks) + lineHeight
}

// GlyphBoxes reserves the room of the bar.
func (b colourBar) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	return []plot.GlyphBox{{X: 1, Y: 0.5, Rectangle: vg.Rectangle{Max: vg.Point{X: b.width(), Y: 1}}}}
}

func (b colourBar) Plot(c draw.Canvas, _ *plot.Plot) {
	// The bar is a little shorter than the panel, which keeps its first and last marks beside it.
	left, bottom, top := c.Max.X+barGap, c.Min.Y+labelSize/2, c.Max.Y-labelSize/2
	if top-bottom < labelSize {
		return
	}
	for i, tone := range b.tones {
		c.SetColor(tone)
		c.Fill(box(left, bottom+(top-bottom)*vg.Length(i)/vg.Length(len(b.tones)), left+barThickness, top))
	}
	c.SetLineStyle(stroke(muted, 0.4))
	c.Stroke(box(left, bottom, left+barThickness, top))
	pitch := (top - bottom) / vg.Length(len(b.marks)-1)
	for i := 0; i < len(b.marks); i += int(math.Ceil(float64(labelSize / pitch))) {
		at := vg.Point{X: left + barThickness + markGap, Y: bottom + pitch*vg.Length(i)}
		write(c, labelStyle(), at, draw.XLeft, b.marks[i])
	}
	c.Push()
	c.Translate(vg.Point{X: c.Max.X + b.width() - labelSize/2, Y: c.Center().Y})
	c.Rotate(fullTurn / 4)
	write(c, labelStyle(), vg.Point{}, draw.XCenter, squeeze(labelStyle(), b.label, c.Size().Y))
	c.Pop()
}

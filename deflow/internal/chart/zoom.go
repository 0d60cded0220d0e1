package chart

import (
	"image"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A zoomed canvas multiplies every length. A canvas's own Scale would blur the letters of a PNG,
// and leave its lines as thick as they were.
type zoomed struct {
	vg.Canvas
	by vg.Length
}

func (c zoomed) SetLineWidth(width vg.Length) { c.Canvas.SetLineWidth(width * c.by) }
func (c zoomed) Translate(to vg.Point)        { c.Canvas.Translate(to.Scale(c.by)) }
func (c zoomed) Stroke(path vg.Path)          { c.Canvas.Stroke(c.path(path)) }
func (c zoomed) Fill(path vg.Path)            { c.Canvas.Fill(c.path(path)) }

func (c zoomed) SetLineDash(pattern []vg.Length, offset vg.Length) {
	pattern = slices.Clone(pattern)
	for i := range pattern {
		pattern[i] *= c.by
	}
	c.Canvas.SetLineDash(pattern, offset*c.by)
}

func (c zoomed) FillString(face font.Face, at vg.Point, line string) {
	c.Canvas.FillString(c.face(face), at.Scale(c.by), line)
}

func (c zoomed) DrawImage(area vg.Rectangle, picture image.Image) {
	c.Canvas.DrawImage(vg.Rectangle{Min: area.Min.Scale(c.by), Max: area.Max.Scale(c.by)}, picture)
}

func (c zoomed) face(face font.Face) font.Face {
	face.Font.Size *= c.by
	return face
}

func (c zoomed) path(path vg.Path) vg.Path {
	path = slices.Clone(path)
	for i := range path {
		part := &path[i]
		part.Pos, part.Radius, part.Control = part.Pos.Scale(c.by), part.Radius*c.by, slices.Clone(part.Control)
		for k, control := range part.Control {
			part.Control[k] = control.Scale(c.by)
		}
	}
	return path
}

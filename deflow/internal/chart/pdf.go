package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"
	"strings"
	"unicode"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pdfCanvas is a vg.Canvas on a PDF page.
// It stands in for gonum's own, which garbles all text but ASCII and has no bold.
// PDF and vg share their units and axes, so paths and transforms are written as they come.
type pdfCanvas struct {
	document *fpdf.Fpdf
	height   float64
	fonts    map[string]bool
	pens     []pdfPen // at each depth of Push
	images   int
}

type pdfPen struct {
	tone  color.NRGBA
	width vg.Length
}

func (c *pdfCanvas) pen() *pdfPen { return &c.pens[len(c.pens)-1] }

func newPDF(width, height vg.Length) *pdfCanvas {
	page := fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}
	document := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: page})
	document.AddPage()
	document.SetLineCapStyle("butt")
	document.SetLineJoinStyle("round")
	return &pdfCanvas{document: document, height: height.Points(), fonts: map[string]bool{}, pens: []pdfPen{{ink, 1}}}
}

func (c *pdfCanvas) bytes() ([]byte, error) {
	var file bytes.Buffer
	err := c.document.Output(&file)
	return file.Bytes(), err
}

func (c *pdfCanvas) emit(format string, args ...any) {
	c.document.RawWriteStr(fmt.Sprintf(format, args...))
}

func (c *pdfCanvas) SetLineWidth(width vg.Length) {
	c.pen().width = width
	c.emit("%.3f w", max(width, 0))
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.emit("%.2f %.2f d", pattern, offset)
}

func (c *pdfCanvas) SetColor(tone color.Color) {
	plain := ink
	if tone != nil {
		plain, _ = color.NRGBAModel.Convert(tone).(color.NRGBA)
	}
	c.pen().tone = plain
	c.document.SetAlpha(float64(plain.A)/255, "Normal")
	c.emit("%.3f %.3f %.3f rg %.3[1]f %.3[2]f %.3[3]f RG",
		float64(plain.R)/255, float64(plain.G)/255, float64(plain.B)/255)
}

func (c *pdfCanvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.emit("%.5f %.5f %.5f %.5f 0 0 cm", cos, sin, -sin, cos)
}

func (c *pdfCanvas) Translate(by vg.Point) { c.emit("1 0 0 1 %.3f %.3f cm", by.X, by.Y) }
func (c *pdfCanvas) Scale(x, y float64)    { c.emit("%.5f 0 0 %.5f 0 0 cm", x, y) }

func (c *pdfCanvas) Push() {
	c.pens = append(c.pens, *c.pen())
	c.emit("q")
}

func (c *pdfCanvas) Pop() {
	c.pens = c.pens[:len(c.pens)-1]
	c.emit("Q")
}

// Stroke draws nothing at a width of zero, which vg takes for no line and PDF for the thinnest.
func (c *pdfCanvas) Stroke(path vg.Path) {
	if c.pen().width > 0 {
		c.emit("%sS", pdfPath(path))
	}
}

func (c *pdfCanvas) Fill(path vg.Path) { c.emit("%sf", pdfPath(path)) }

func pdfPath(path vg.Path) string {
	var (
		text strings.Builder
		pen  vg.Point
	)
	add := func(operator string, points ...vg.Point) {
		if text.Len() == 0 {
			operator, points = "m", points[len(points)-1:]
		}
		for _, pen = range points {
			fmt.Fprintf(&text, "%.2f %.2f ", pen.X, pen.Y)
		}
		text.WriteString(operator + " ")
	}
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			add("m", part.Pos)
		case vg.LineComp:
			add("l", part.Pos)
		case vg.ArcComp:
			const chords = 32
			for i := range chords + 1 {
				sin, cos := math.Sincos(part.Start + part.Angle*float64(i)/chords)
				add("l", part.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(part.Radius)))
			}
		case vg.CurveComp:
			first, second := part.Control[0], part.Control[len(part.Control)-1]
			if len(part.Control) == 1 { // PDF has cubic curves only
				first, second = pen.Add(first.Sub(pen).Scale(2.0/3)), part.Pos.Add(first.Sub(part.Pos).Scale(2.0/3))
			}
			add("c", first, second, part.Pos)
		case vg.CloseComp:
			text.WriteString("h ")
		}
	}
	return text.String()
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if !c.fonts[face.Name()] {
		var file bytes.Buffer
		if _, err := face.Face.WriteSourceTo(nil, &file); err != nil {
			c.document.SetError(err)
			return
		}
		c.document.AddUTF8FontFromBytes(face.Name(), "", file.Bytes())
		c.fonts[face.Name()] = true
	}
	tone := c.pen().tone
	c.document.SetFont(face.Name(), "", face.Font.Size.Points())
	c.document.SetTextColor(int(tone.R), int(tone.G), int(tone.B))
	c.document.Text(at.X.Points(), c.height-at.Y.Points(), strings.Map(func(r rune) rune {
		if r > 0xffff { // beyond fpdf's tables
			return unicode.ReplacementChar
		}
		return r
	}, text))
}

func (c *pdfCanvas) DrawImage(area vg.Rectangle, picture image.Image) {
	plain := image.NewNRGBA(picture.Bounds()) // fpdf reads no 16-bit PNG
	for y := plain.Rect.Min.Y; y < plain.Rect.Max.Y; y++ {
		for x := plain.Rect.Min.X; x < plain.Rect.Max.X; x++ {
			plain.Set(x, y, picture.At(x, y))
		}
	}
	file, err := encodePNG(plain)
	if err != nil {
		c.document.SetError(err)
		return
	}
	c.images++
	name, options := fmt.Sprint("image", c.images), fpdf.ImageOptions{ImageType: "PNG", AllowNegativePosition: true}
	c.document.RegisterImageOptionsReader(name, options, bytes.NewReader(file))
	c.document.ImageOptions(name, area.Min.X.Points(), c.height-area.Max.Y.Points(),
		area.Size().X.Points(), area.Size().Y.Points(), false, options, 0, "")
}

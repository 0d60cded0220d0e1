package chart

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// encode turns a panic of gonum's, such as at zero on an axis that the user made logarithmic, into an error.
func (f Figure) encode(encode func(layout) ([]byte, error)) (data []byte, err error) {
	if err := f.Check(); err != nil {
		return nil, err
	}
	defer func() {
		if cause := recover(); cause != nil {
			data, err = nil, fmt.Errorf("the plot cannot be drawn: %v; "+
				"check its own plotters and any changes to its axes", cause)
		}
	}()
	return encode(f.layout())
}

// A File is a figure as PNG or PDF.
type File struct {
	Data    []byte
	Warning string // which numbers stand for names that could not be drawn; empty if there are none
}

// file encodes a figure that is drawn through a lettering.
func (f Figure) file(encode func(layout, *lettering) ([]byte, error)) (File, error) {
	var letters lettering
	data, err := f.encode(func(l layout) ([]byte, error) { return encode(l, &letters) })
	return File{data, letters.warning()}, err
}

// PDF returns the figure as one page, with its fonts embedded.
func (f Figure) PDF() (File, error) {
	return f.file(func(l layout, letters *lettering) ([]byte, error) {
		canvas := newPDF(l.width, l.height)
		letters.Canvas = canvas
		l.draw(letters)
		return canvas.bytes()
	})
}

// PNG returns the figure at a resolution for print.
func (f Figure) PNG() (File, error) {
	return f.file(func(l layout, letters *lettering) ([]byte, error) {
		return encodePNG(l.raster(letters, 200, 24e6))
	})
}

// Preview returns a small PNG at the resolution of a screen, in 256 colours.
func (f Figure) Preview() (File, error) {
	return f.file(func(l layout, letters *lettering) ([]byte, error) {
		return encodePNG(quantise(l.raster(letters, 96, 2e6)))
	})
}

// raster lowers the resolution of a figure that would take more than so many pixels.
func (l layout) raster(letters *lettering, dpi, pixels float64) *image.RGBA {
	dpi = min(dpi, math.Sqrt(pixels/float64(l.width/vg.Inch*l.height/vg.Inch)))
	canvas := vgimg.NewWith(vgimg.UseWH(l.width, l.height), vgimg.UseDPI(int(dpi)))
	letters.Canvas = kerned{canvas}
	l.draw(letters)
	picture := image.NewRGBA(canvas.Image().Bounds())
	draw.Draw(picture, picture.Rect, canvas.Image(), image.Point{}, draw.Src)
	return picture
}

// kerned mends the spacing of text in a raster. The faces of x/image's opentype kern every size as if it were
// 32 pixels, which closes the gap in a small "A box". So text is cut at each kerned pair, and placed piece by piece.
type kerned struct{ vg.Canvas }

func (c kerned) FillString(face font.Face, at vg.Point, text string) {
	const negligible = 1e-6
	start, previous := 0, ""
	for i, r := range text {
		letter := string(r)
		kern := face.Width(previous+letter) - face.Width(previous) - face.Width(letter)
		if math.Abs(kern.Points()) > negligible {
			c.Canvas.FillString(face, at, text[start:i])
			at.X += face.Width(text[start:i]) + kern
			start = i
		}
		previous = letter
	}
	c.Canvas.FillString(face, at, text[start:])
}

func encodePNG(picture image.Image) ([]byte, error) {
	var file bytes.Buffer
	err := png.Encode(&file, picture)
	return file.Bytes(), err
}

// quantise keeps the commonest colours, passing over those close to one already kept.
func quantise(picture *image.RGBA) *image.Paletted {
	pixel := func(i int) color.RGBA {
		return color.RGBA{picture.Pix[4*i], picture.Pix[4*i+1], picture.Pix[4*i+2], 255}
	}
	result := image.NewPaletted(picture.Bounds(), nil)
	counts := map[color.RGBA]int{}
	for i := 0; i < len(result.Pix); {
		first := i
		for i++; i < len(result.Pix) && pixel(i) == pixel(first); {
			i++
		}
		counts[pixel(first)] += i - first
	}
	packed := func(c color.RGBA) int { return int(c.R)<<16 | int(c.G)<<8 | int(c.B) }
	indexes, taken := make(map[color.RGBA]uint8, len(counts)), map[color.RGBA]bool{}
	tones := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], packed(a)-packed(b))
	})
	for rank, tone := range tones {
		near := color.RGBA{tone.R >> 4, tone.G >> 4, tone.B >> 4, 0}
		if len(result.Palette) < 256 && (rank < 24 || !taken[near]) {
			result.Palette, taken[near] = append(result.Palette, tone), true
		}
	}
	for _, tone := range tones {
		indexes[tone] = uint8(result.Palette.Index(tone))
	}
	for i := range result.Pix {
		if i > 0 && pixel(i) == pixel(i-1) {
			result.Pix[i] = result.Pix[i-1]
		} else {
			result.Pix[i] = indexes[pixel(i)]
		}
	}
	return result
}

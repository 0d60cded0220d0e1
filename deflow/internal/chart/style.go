package chart

import (
	"image/color"
	"strings"
	"unicode"
	"unicode/utf8"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	paper = color.NRGBA{255, 255, 255, 255}
	ink   = color.NRGBA{34, 34, 34, 255}
	muted = color.NRGBA{95, 95, 95, 255}
	faint = color.NRGBA{230, 230, 230, 255}
)

// palette is Okabe and Ito's, for colour-blind readers, less the yellow that is lost on white.
var palette = [...]color.NRGBA{
	{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
	{230, 159, 0, 255}, {86, 180, 233, 255}, {34, 34, 34, 255},
}

// mix returns the colour at a share of the way from one to another.
func mix(from, to color.NRGBA, share float64) color.NRGBA {
	part := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a)) + 0.5) }
	return color.NRGBA{part(from.R, to.R), part(from.G, to.G), part(from.B, to.B), 255}
}

// inkOn returns the colour of text on a ground.
func inkOn(ground color.NRGBA) color.NRGBA {
	if 299*int(ground.R)+587*int(ground.G)+114*int(ground.B) < 128_000 {
		return paper
	}
	return ink
}

func textStyle(size vg.Length, tone color.Color) text.Style {
	face := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	return text.Style{Color: tone, Font: face, Handler: typesetter{text.Plain{Fonts: font.DefaultCache}}}
}

func bold(style text.Style) text.Style {
	style.Font.Weight = xfont.WeightBold
	return style
}

const labelSize vg.Length = 9.5

func titleStyle() text.Style   { return bold(textStyle(12, ink)) }
func captionStyle() text.Style { return textStyle(labelSize, muted) }
func labelStyle() text.Style   { return textStyle(labelSize, ink) }

func stroke(tone color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: tone, Width: width}
}

// write draws one line of text with the middle of its capitals at the height of the point.
func write(c draw.Canvas, style text.Style, at vg.Point, align text.XAlignment, line string) {
	at.Y -= 0.35 * style.Font.Size
	c.SetColor(style.Color)
	aligned{c, align}.FillString(style.Handler.Cache().Lookup(style.Font, style.Font.Size), at, line)
}

// clean makes a user's text one line that XML can hold.
func clean(line string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, line)
}

// shorten cuts the middle out of a long name, since names tend to differ at their ends.
func shorten(name string, most int) string {
	letters := []rune(clean(name))
	if len(letters) <= most {
		return string(letters)
	}
	return string(letters[:most/2]) + "…" + string(letters[len(letters)-(most-1)/2:])
}

const longestName = 56

// squeeze shortens a line until it is no wider than width.
func squeeze(style text.Style, line string, width vg.Length) string {
	short := shorten(line, 2*longestName)
	for most := utf8.RuneCountInString(short) - 1; most > 0 && style.Width(short) > width; most-- {
		short = shorten(line, most)
	}
	return short
}

// wrap breaks text into lines no wider than width. A word that is wider by itself is broken too.
func wrap(style text.Style, paragraph string, width vg.Length) (lines []string) {
	for word := range strings.FieldsSeq(clean(paragraph)) {
		word = shorten(word, longestName)
		last := len(lines) - 1
		if last >= 0 && (style.Width(lines[last]+" "+word) <= width || style.Width(word) > width) {
			lines, word = lines[:last], lines[last]+" "+word
		}
		for word != "" {
			end := breakOf(style, word, width)
			lines, word = append(lines, strings.TrimSpace(word[:end])), strings.TrimSpace(word[end:])
		}
	}
	return lines
}

// breakOf returns how many bytes of a line fit a width, and at least a letter. It prefers to end at a mark like "/".
func breakOf(style text.Style, line string, width vg.Length) int {
	_, first := utf8.DecodeRuneInString(line)
	end := len(line)
	for end > first && style.Width(line[:end]) > width {
		_, size := utf8.DecodeLastRuneInString(line[:end])
		end -= size
	}
	if mark := strings.LastIndexAny(line[:end], " /-_=,"); end < len(line) && mark >= end/2 {
		return mark + 1
	}
	return end
}

func widest(names []string) (width vg.Length) {
	for _, name := range names {
		width = max(width, labelStyle().Width(name))
	}
	return width
}

package chart

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A phrase is a part of a line. It is foreign if the chart's font cannot draw its words.
type phrase struct {
	text    string
	foreign bool
}

// A word ends at the marks that charts put around names, as in "1: name (2.50)" and "factor=level, …".
var word = regexp.MustCompile(`[^ :=,()]+`)

// phrases cuts a line around its foreign words. Those with only spaces between them stay together.
func phrases(face font.Face, line string) (parts []phrase) {
	if drawsAll(face, line) {
		return []phrase{{text: line}}
	}
	done := 0
	for _, span := range word.FindAllStringIndex(line, -1) {
		before, text := line[done:span[0]], line[span[0]:span[1]]
		if drawsAll(face, visible(text)) {
			continue
		}
		if len(parts) > 0 && strings.TrimSpace(before) == "" {
			parts[len(parts)-1].text += before + text
		} else {
			parts = append(parts, phrase{text: before}, phrase{text, true})
		}
		done = span[1]
	}
	return append(parts, phrase{text: line[done:]})
}

func drawsAll(face font.Face, text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !draws(face, r) })
}

// draws reports whether a face has a letter, and can draw it simply to the right of the one before.
func draws(face font.Face, letter rune) bool {
	if letter <= unicode.MaxASCII {
		return true
	}
	index, err := face.Face.GlyphIndex(nil, letter)
	return err == nil && index != 0 && !unicode.In(letter, unicode.Hebrew, unicode.Arabic)
}

// visible joins accents to their letters, and drops characters that have no shape, such as direction marks.
func visible(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cf, unicode.Variation_Selector) {
			return -1
		}
		return r
	}, norm.NFC.String(text))
}

// room returns the width to keep free for a line. It is the same for every format and with any system fonts.
func room(face font.Face, line string) (width vg.Length) {
	for _, part := range phrases(face, line) {
		if !part.foreign {
			width += face.Width(visible(part.text))
			continue
		}
		var letters vg.Length
		for _, letter := range visible(part.text) {
			if eastAsian(letter) {
				letters += face.Font.Size
			} else {
				letters += face.Width(string(letter))
			}
		}
		width += max(letters, face.Width(standIn(99)))
	}
	return width
}

// A typesetter is gonum's plain text handler, corrected for the widths of foreign words.
type typesetter struct{ text.Plain }

func (t typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	face := t.Fonts.Lookup(f, f.Size)
	extents := face.Extents()
	return room(face, line), extents.Ascent, extents.Descent
}

func (t typesetter) Draw(c vg.Canvas, lines string, style text.Style, at vg.Point) {
	align := style.XAlign
	style.XAlign = draw.XLeft
	t.Plain.Draw(aligned{c, align}, lines, style, at)
}

// aligned is a canvas that aligns each line by the width that it has on the canvas beneath.
type aligned struct {
	vg.Canvas
	align text.XAlignment
}

func (c aligned) FillString(face font.Face, at vg.Point, line string) {
	at.X += vg.Length(c.align) * widthOn(c.Canvas, face, line)
	c.Canvas.FillString(face, at, line)
}

func widthOn(canvas vg.Canvas, face font.Face, line string) vg.Length {
	switch c := canvas.(type) {
	case draw.Canvas:
		return widthOn(c.Canvas, face, line)
	case *draw.Canvas:
		return widthOn(c.Canvas, face, line)
	case zoomed:
		return widthOn(c.Canvas, c.face(face), line) / c.by
	case *lettering:
		_, _, width := c.set(face, line)
		return width
	}
	return room(face, line)
}

// A lettering is a canvas for the formats that cannot leave foreign words to the reader's fonts.
// It draws them from a system font where it can, and otherwise writes a number in their place.
type lettering struct {
	vg.Canvas
	numbered []string // the phrases that became numbers, from 1 on
}

func standIn(number int) string { return fmt.Sprintf("[%d]", number) }

// A placed text starts at x, from the start of its line.
type placed struct {
	text string
	x    vg.Length
}

// set turns a line into texts in the chart's font, and the outlines of letters from system fonts.
func (c *lettering) set(face font.Face, line string) (texts []placed, outlines vg.Path, width vg.Length) {
	add := func(text string) {
		texts = append(texts, placed{text, width})
		width += face.Width(text)
	}
	missing := func(r rune) bool { return !draws(face, r) && systemFontFor(r) == nil }
	for _, part := range phrases(face, clean(line)) {
		switch letters := visible(part.text); {
		case !part.foreign:
			add(letters)
		case strings.ContainsFunc(letters, missing):
			if !slices.Contains(c.numbered, part.text) {
				c.numbered = append(c.numbered, part.text)
			}
			add(standIn(1 + slices.Index(c.numbered, part.text)))
		default:
			for _, letter := range letters {
				if draws(face, letter) {
					add(string(letter))
					continue
				}
				outline, advance := systemFontFor(letter).outline(letter, face.Font.Size, width)
				outlines, width = append(outlines, outline...), width+advance
			}
		}
	}
	return texts, outlines, width
}

func (c *lettering) FillString(face font.Face, at vg.Point, line string) {
	texts, outlines, _ := c.set(face, line)
	for _, t := range texts {
		c.Canvas.FillString(face, at.Add(vg.Point{X: t.x}), t.text)
	}
	if len(outlines) > 0 {
		c.Push()
		c.Translate(at)
		c.Fill(outlines)
		c.Pop()
	}
}

// warning says which number is which name, or is empty.
func (c *lettering) warning() string {
	if len(c.numbered) == 0 {
		return ""
	}
	key, advice := make([]string, len(c.numbered)), ""
	for i, name := range c.numbered {
		// The Latin word before the number keeps a right-to-left name from carrying it to its other side.
		key[i] = `"` + name + `" is ` + standIn(i+1)
		if strings.ContainsFunc(name, func(r rune) bool { return unicode.IsLetter(r) && eastAsian(r) }) &&
			len(systemFonts()) == 0 {
			advice = " For Chinese, Japanese and Korean, installing the font Noto Sans CJK also helps."
		}
	}
	return "the plot has names that PNG and PDF cannot draw, so there they are numbered: " +
		strings.Join(key, ", ") + ". SVG shows the names." + advice
}

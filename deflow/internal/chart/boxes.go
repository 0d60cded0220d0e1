package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/deflow/deflow/deflow/internal/stats"
)

// A Group is a named sample.
type Group struct {
	Name   string
	Values []float64
}

// outlierBudget is the most outliers that a panel draws, shared among its boxes.
const outlierBudget = 400

// Boxes draws Tukey's box plot of each group: quartiles as in R and NumPy, whiskers to the last values
// within 1.5 box lengths, dots for the values beyond, and a diamond at the mean.
// Boxes lie sideways when their names would not fit side by side.
func Boxes(x, y Axis, groups []Group) Panel {
	if len(groups) > MaxRows {
		return Panel{err: tooMany(len(groups), "boxes", MaxRows)}
	}
	names, boxes := make([]string, len(groups)), make([]*summary, len(groups))
	var values span
	for i, group := range groups {
		sample := slices.DeleteFunc(slices.Clone(group.Values), func(value float64) bool { return !y.holds(value) })
		for _, value := range sample {
			values.add(value)
		}
		names[i], boxes[i] = group.Name, summarise(sample, outlierBudget/len(groups))
	}
	if !values.seen {
		return Panel{err: errEmpty}
	}
	panel := newPanel(x, y)
	if panel.sideways = (widest(names)+8)*vg.Length(len(names)) > panelWidth-50; panel.sideways {
		panel.width = x.listDown(panel.plot, names) + 170
		panel.height = axisHeight + rowPitch(len(names))*vg.Length(len(names))
	} else {
		x.list(&panel.plot.X, names)
	}
	y.cover(panel.valueAxis(), values, 0.05)
	median := &key{name: "median", line: stroke(palette[0], 2.2)}
	mean := &key{name: "mean", glyph: draw.GlyphStyle{Color: palette[1], Radius: 2.8, Shape: diamond{}}}
	panel.keys = []*key{median, mean}
	panel.paint(func(s surface) {
		for i, b := range boxes {
			if b != nil {
				b.draw(s, float64(i), panel.sideways, median.line, mean.glyph)
			}
		}
	})
	return panel
}

func rowPitch(rows int) vg.Length { return min(max(220/vg.Length(rows), 13), 30) }

// A summary is all that a box needs of its sample.
type summary struct {
	low, q1, median, q3, high, mean float64
	outliers                        []float64
}

// summarise sorts the sample. Of more than most distinct outliers it keeps an even choice, with both extremes.
func summarise(sample []float64, most int) *summary {
	if len(sample) == 0 {
		return nil
	}
	slices.Sort(sample)
	b := &summary{q1: stats.Quantile(sample, 0.25), median: stats.Quantile(sample, 0.5), q3: stats.Quantile(sample, 0.75)}
	b.low, b.high = b.q1, b.q3
	reach := 1.5 * (b.q3 - b.q1)
	for _, value := range sample {
		b.mean += value / float64(len(sample))
		if value < b.q1-reach || value > b.q3+reach {
			b.outliers = append(b.outliers, value)
		} else {
			b.low, b.high = min(b.low, value), max(b.high, value)
		}
	}
	if b.outliers = slices.Compact(b.outliers); len(b.outliers) > most {
		kept := make([]float64, most)
		for i := range kept {
			kept[i] = b.outliers[i*(len(b.outliers)-1)/(most-1)]
		}
		b.outliers = kept
	}
	return b
}

func (b *summary) draw(s surface, place float64, sideways bool, median draw.LineStyle, mean draw.GlyphStyle) {
	at := func(across, value float64) vg.Point {
		if sideways {
			return s.at(value, place+across)
		}
		return s.at(place+across, value)
	}
	pitch := at(1, b.median).Sub(at(0, b.median))
	half := min(0.32, 22/math.Abs(float64(pitch.X+pitch.Y)))
	outline := stroke(palette[0], 0.9)
	s.StrokeLines(outline, s.ClipLinesXY(
		[]vg.Point{at(0, b.low), at(0, b.high)},
		[]vg.Point{at(-half/2, b.low), at(half/2, b.low)},
		[]vg.Point{at(-half/2, b.high), at(half/2, b.high)})...)
	if body, visible := s.rectangle(at(-half, b.q1), at(half, b.q3)); visible {
		s.SetColor(mix(palette[0], paper, 0.78))
		s.Fill(body.Path())
		s.SetLineStyle(outline)
		s.Stroke(body.Path())
	}
	s.line(median, at(-half, b.median), at(half, b.median))
	for _, value := range b.outliers {
		s.DrawGlyph(draw.GlyphStyle{Color: palette[0], Radius: 1.7, Shape: draw.CircleGlyph{}}, at(0, value))
	}
	s.DrawGlyph(mean, at(0, b.mean))
}

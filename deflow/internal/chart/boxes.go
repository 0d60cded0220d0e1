package chart

import (
	"image/color"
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
	names, samples := make([]string, len(groups)), make([][]float64, len(groups))
	for i, group := range groups {
		names[i], samples[i] = group.Name, group.Values
	}
	return ColouredBoxes(x, y, names, []Samples{{Values: samples}}, 1)
}

// Samples are a series with a sample at each name of an axis.
type Samples struct {
	Name   string // its entry in the legend, if any
	Values [][]float64
}

// ColouredBoxes is Boxes with a box of each series at each name, in a figure of so many panels.
func ColouredBoxes(x, y Axis, names []string, all []Samples, panels int) Panel {
	if len(names) > MaxRows {
		return Panel{err: tooMany(len(names), "boxes", MaxRows)}
	}
	var values span
	boxes := make([][]*summary, len(all))
	for i, samples := range all {
		for _, sample := range samples.Values {
			sample = slices.DeleteFunc(slices.Clone(sample), func(value float64) bool { return !y.holds(value) })
			for _, value := range sample {
				values.add(value)
			}
			boxes[i] = append(boxes[i], summarise(sample, max(2, outlierBudget/(len(names)*len(all)*panels))))
		}
	}
	if !values.seen {
		return Panel{err: errEmpty}
	}
	lanes := lanesOf(len(names), len(all), func(series, name int) bool { return boxes[series][name] != nil })
	panel := lanes.panel(x, y, names)
	y.cover(panel.valueAxis(), values, 0.05)
	median := &key{name: "median", line: stroke(palette[0], 2.2)}
	mean := &key{name: "mean", glyph: draw.GlyphStyle{Color: palette[1], Radius: 2.8, Shape: diamond{}}}
	plain := len(all) == 1 && all[0].Name == ""
	if !plain {
		median.line, mean.glyph.Color, mean.glyph.Radius = stroke(ink, 1.4), ink, 2
		for _, samples := range all {
			panel.keys = append(panel.keys, areaKey(samples.Name))
		}
	}
	panel.keys = append(panel.keys, median, mean)
	panel.paint(func(s surface) {
		for i := range all {
			look := boxLook{palette[0], mix(palette[0], paper, 0.78), median.line, mean.glyph}
			if !plain {
				look.tone, look.fill = panel.keys[i].tone, mix(panel.keys[i].tone, paper, 0.3)
			}
			for name, b := range boxes[i] {
				if b != nil {
					b.draw(lanes.lane(s, panel.sideways, i, name), look)
				}
			}
		}
	})
	return panel
}

type boxLook struct {
	tone, fill color.NRGBA
	median     draw.LineStyle
	mean       draw.GlyphStyle
}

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
	b := &summary{
		q1:     stats.Quantile(sample, 0.25),
		median: stats.Quantile(sample, 0.5),
		q3:     stats.Quantile(sample, 0.75),
	}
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
	b.outliers = slices.Compact(b.outliers)
	if len(b.outliers) > most {
		kept := make([]float64, most)
		for i := range kept {
			kept[i] = b.outliers[i*(len(b.outliers)-1)/(most-1)]
		}
		b.outliers = kept
	}
	return b
}

func (b *summary) draw(l lane, look boxLook) {
	s, at, half, outline := l.surface, l.at, l.half, stroke(look.tone, 0.9)
	s.StrokeLines(outline, s.ClipLinesXY(
		[]vg.Point{at(0, b.low), at(0, b.high)},
		[]vg.Point{at(-half/2, b.low), at(half/2, b.low)},
		[]vg.Point{at(-half/2, b.high), at(half/2, b.high)})...)
	if body, visible := s.rectangle(at(-half, b.q1), at(half, b.q3)); visible {
		s.SetColor(look.fill)
		s.Fill(body.Path())
		s.SetLineStyle(outline)
		s.Stroke(body.Path())
	}
	s.line(look.median, at(-half, b.median), at(half, b.median))
	for _, value := range b.outliers {
		s.DrawGlyph(draw.GlyphStyle{Color: look.tone, Radius: 1.7, Shape: draw.CircleGlyph{}}, at(0, value))
	}
	s.DrawGlyph(look.mean, at(0, b.mean))
}

package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Dot is an estimate. It has an interval if Low is less than High.
type Dot struct {
	Name             string // its row
	Series           string // its colour and shape, and their entry in the legend
	Value, Low, High float64
}

// Dots draws estimates with their intervals along x, in a row for each name, from the top in order of appearance.
func Dots(x Axis, dots []Dot) Panel {
	panel := newPanel(x, Axis{})
	var (
		names, kinds []string
		values       span
		shown        []Dot
		rows         = map[string][]int{} // the dots of each name
		crowd        = 1
	)
	for _, dot := range dots {
		if !slices.Contains(names, dot.Name) {
			names = append(names, dot.Name)
		}
		if !slices.Contains(kinds, dot.Series) {
			kinds = append(kinds, dot.Series)
			panel.keys = append(panel.keys, &key{name: dot.Series, glyph: draw.GlyphStyle{Radius: 3}, role: series})
		}
		switch {
		case len(names) > MaxRows || len(kinds) > MaxLines:
			return Panel{err: tooMany(len(dots), "dots", MaxRows)}
		case !x.holds(dot.Value):
			continue
		case !x.holds(dot.Low) || !x.holds(dot.High) || dot.Low >= dot.High:
			dot.Low, dot.High = dot.Value, dot.Value
		}
		values.add(dot.Value)
		values.add(dot.Low)
		values.add(dot.High)
		rows[dot.Name], shown = append(rows[dot.Name], len(shown)), append(shown, dot)
		crowd = max(crowd, len(rows[dot.Name]))
	}
	if !values.seen {
		return Panel{err: errEmpty}
	}
	x.cover(&panel.plot.X, values, 0.05)
	panel.width = Axis{}.listDown(panel.plot, names) + 170
	panel.height = axisHeight + max(rowPitch(len(names)), 8+5*vg.Length(min(crowd, 8)))*vg.Length(len(names))
	panel.paint(func(s surface) {
		for row, name := range names {
			s.line(stroke(faint, 0.6), s.at(s.plot.X.Min, float64(row)), s.at(s.plot.X.Max, float64(row)))
			for i, index := range rows[name] {
				dot, count := shown[index], float64(len(rows[name]))
				k := panel.keys[slices.Index(kinds, dot.Series)]
				fromMiddle := float64(i) - (count-1)/2
				y := float64(row) + fromMiddle*0.7/max(count, 2.5)
				if dot.Low < dot.High {
					s.line(stroke(k.tone, 1.4), s.at(dot.Low, y), s.at(dot.High, y))
				}
				s.DrawGlyph(k.glyph, s.at(dot.Value, y))
			}
		}
	})
	return panel
}

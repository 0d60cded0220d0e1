package chart

import (
	"gonum.org/v1/plot/vg"
)

// Bars draws a bar from zero for each line at each name. A line has a Y for each name and needs no X;
// Low and High give error bars.
func Bars(x, y Axis, names []string, lines []Line) Panel {
	var values span
	for _, line := range lines {
		for _, column := range [][]float64{line.Y, line.Low, line.High} {
			for _, value := range column {
				if y.holds(value) {
					values.add(value)
				}
			}
		}
	}
	if !values.seen {
		return Panel{err: errEmpty}
	}
	lanes := lanesOf(len(names), len(lines), func(series, name int) bool { return y.holds(lines[series].Y[name]) })
	panel := lanes.panel(x, y, names)
	panel.coverFromZero(values)
	for _, line := range lines {
		panel.keys = append(panel.keys, areaKey(line.Name))
	}
	panel.paint(func(s surface) {
		for i, line := range lines {
			for name, value := range line.Y {
				l := lanes.lane(s, panel.sideways, i, name)
				if bar, visible := s.rectangle(l.at(-l.half, 0), l.at(l.half, value)); visible {
					s.SetColor(panel.keys[i].tone)
					s.Fill(bar.Path())
				}
				if line.Low != nil && line.Low[name] < line.High[name] {
					l.errorBar(line.Low[name], line.High[name])
				}
			}
		}
	})
	return panel
}

func (l lane) errorBar(low, high float64) {
	l.StrokeLines(stroke(ink, 0.9), l.ClipLinesXY(
		[]vg.Point{l.at(0, low), l.at(0, high)},
		[]vg.Point{l.at(-l.half/3, low), l.at(l.half/3, low)},
		[]vg.Point{l.at(-l.half/3, high), l.at(l.half/3, high)})...)
}

// coverFromZero sets the axis of values so that bars stand on its end, unless they go both ways.
func (p Panel) coverFromZero(values span) {
	values.add(0)
	p.y.cover(p.valueAxis(), values, 0.05)
	if values.low == 0 {
		p.valueAxis().Min = 0
	} else if values.high == 0 {
		p.valueAxis().Max = 0
	}
}

// mostParted is the most edges at which a histogram parts its bins with a line.
const mostParted = 60

// Histogram draws counts between rising edges. Each line has a Y for each bin. Several are overlaid as outlines.
func Histogram(x, y Axis, edges []float64, lines []Line) Panel {
	var across, counts span
	panel := newPanel(x, y)
	for _, line := range lines {
		panel.keys = append(panel.keys, areaKey(line.Name))
		for _, count := range line.Y {
			counts.add(count)
		}
	}
	across.add(edges[0])
	across.add(edges[len(edges)-1])
	// Bins of width 1 get whole ticks, wherever their edges lie, unless that leaves a single tick.
	across.fractional = edges[1]-edges[0] < 1 || len(edges) == 2
	x.cover(&panel.plot.X, across, 0.02)
	panel.coverFromZero(counts)
	panel.paint(func(s surface) {
		outlines := make([][]vg.Point, len(lines))
		for i, line := range lines {
			outlines[i] = s.skyline(edges, line.Y)
			fill := panel.keys[i].tone
			fill.A = uint8(max(20, 150/len(lines)))
			s.FillPolygon(fill, s.ClipPolygonXY(outlines[i]))
		}
		if len(lines) == 1 && len(edges) <= mostParted {
			for i, count := range lines[0].Y[1:] {
				s.line(stroke(paper, 0.5), s.at(edges[i+1], 0), s.at(edges[i+1], min(count, lines[0].Y[i])))
			}
		}
		for i, outline := range outlines {
			s.line(stroke(panel.keys[i].tone, 1.2), outline...)
		}
	})
	return panel
}

// skyline returns the outline of the bins.
func (s surface) skyline(edges, counts []float64) (outline []vg.Point) {
	height := 0.0
	for i, edge := range edges {
		next := 0.0
		if i < len(counts) {
			next = counts[i]
		}
		if next != height {
			outline, height = append(outline, s.at(edge, height), s.at(edge, next)), next
		}
	}
	return outline
}

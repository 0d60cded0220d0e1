package chart

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	markBudget             = 1500   // the most distinct points that a figure draws one by one
	cellBudget             = 50_000 // the most cells that it shades otherwise
	cellSide     vg.Length = 2.5
	mostMarked             = 25 // points of a line that Curves marks
	opacitySteps           = 8  // few, so that a picture of cells packs well
)

// A Crowd says how a scatter draws its points.
type Crowd int

const (
	// Apart gives each point a mark.
	Apart Crowd = iota
	// Stacked gives points that coincide one stronger mark.
	Stacked
	// Shaded counts the points in small cells, each in the colour of its commonest series.
	Shaded
)

// Points draws the X and Y of each line as a scatter, in a figure of so many panels. The axes must hold them all.
func Points(x, y Axis, lines []Line, panels int) (panel Panel, crowd Crowd) {
	var across, up span
	panel = newPanel(x, y)
	for _, line := range lines {
		panel.keys = append(panel.keys, &key{name: line.Name, glyph: draw.GlyphStyle{Radius: 2.4}, role: series})
		for i := range line.X {
			across.add(line.X[i])
			up.add(line.Y[i])
		}
	}
	if !across.seen {
		return Panel{err: errEmpty}, Apart
	}
	x.cover(&panel.plot.X, across, 0.04)
	y.cover(&panel.plot.Y, up, 0.05)
	marks, most := marksOf(lines, markBudget/panels)
	if marks == nil {
		for _, k := range panel.keys {
			k.glyph, k.swatch = draw.GlyphStyle{}, paper
		}
		panel.paint(func(s surface) { s.shadeCells(lines, panel.keys, cellBudget/panels) })
		return panel, Shaded
	}
	panel.paint(func(s surface) {
		for _, m := range marks {
			glyph := panel.keys[m.series].glyph
			glyph.Color = weighted(panel.keys[m.series].tone, m.count, most)
			s.DrawGlyph(glyph, s.at(m.x, m.y))
		}
	})
	if most > 1 {
		return panel, Stacked
	}
	return panel, Apart
}

type spot struct {
	series int
	x, y   float64
}

// A mark stands for the points of one series that coincide.
type mark struct {
	spot
	count int
}

// marksOf returns the marks and the greatest count, or nil if there are more marks than the budget.
func marksOf(lines []Line, budget int) (marks []mark, most int) {
	places := map[spot]int{}
	for series, line := range lines {
		for i := range line.X {
			at := spot{series, line.X[i], line.Y[i]}
			place, seen := places[at]
			if !seen {
				if len(marks) == budget {
					return nil, 0
				}
				place, marks = len(marks), append(marks, mark{spot: at})
				places[at] = place
			}
			marks[place].count++
			most = max(most, marks[place].count)
		}
	}
	return marks, most
}

// weighted makes a tone more opaque with the logarithm of a count. A single point still shows.
func weighted(tone color.NRGBA, count, most int) color.NRGBA {
	const faintest, alone = 0.3, 0.7
	opacity := alone
	if most > 1 {
		share := math.Round(opacitySteps*math.Log(float64(count))/math.Log(float64(most))) / opacitySteps
		least := max(faintest, 1/float64(most))
		opacity = least + (1-least)*share
	}
	tone.A = uint8(255 * opacity)
	return tone
}

// shadeCells counts the points when it draws, so that the cells suit the size and the axes that the plot has by then.
func (s surface) shadeCells(lines []Line, keys []*key, budget int) {
	size := s.Size()
	if !(size.X > 0 && size.Y > 0) {
		return
	}
	side := max(cellSide, vg.Length(math.Sqrt(float64(size.X*size.Y)/float64(budget))))
	columns, rows := max(1, int(size.X/side)), max(1, int(size.Y/side))
	totals, leads, leaders := make([]int, columns*rows), make([]int, columns*rows), make([]int, columns*rows)
	for series, line := range lines {
		counts := make([]int, len(totals))
		for i := range line.X {
			x, y := s.plot.X.Norm(line.X[i]), 1-s.plot.Y.Norm(line.Y[i])
			if x >= 0 && x <= 1 && y >= 0 && y <= 1 {
				counts[min(int(y*float64(rows)), rows-1)*columns+min(int(x*float64(columns)), columns-1)]++
			}
		}
		for cell, count := range counts {
			totals[cell] += count
			// Ties go to the series in turn, so that the first does not seem to be the commonest everywhere.
			if count > leads[cell] || count == leads[cell] && (cell+cell/columns)%(series+1) == 0 {
				leads[cell], leaders[cell] = count, series
			}
		}
	}
	const pixels = 4 // to a cell's side, since viewers blur an image that they enlarge
	picture, most := image.NewNRGBA(image.Rect(0, 0, pixels*columns, pixels*rows)), slices.Max(totals)
	for cell, total := range totals {
		if total == 0 {
			continue
		}
		tone := weighted(keys[leaders[cell]].tone, total, most)
		for i := range pixels * pixels {
			picture.SetNRGBA(cell%columns*pixels+i%pixels, cell/columns*pixels+i/pixels, tone)
		}
	}
	s.DrawImage(s.Rectangle, picture)
}

// Curves is Lines with room at both ends, and with a dot at each point of a short line that is no staircase.
func Curves(x, y Axis, lines []Line) Panel {
	panel := Lines(x, y, lines)
	if panel.err != nil {
		return panel
	}
	x.reach(&panel.plot.X, panel.plot.X.Min)
	x.reach(&panel.plot.X, panel.plot.X.Max)
	panel.paint(func(s surface) {
		for i, line := range lines {
			if line.Step || len(line.X) > mostMarked {
				continue
			}
			dot := draw.GlyphStyle{Color: panel.keys[i].tone, Radius: 2.2, Shape: draw.CircleGlyph{}}
			for k := range line.X {
				s.DrawGlyph(dot, s.at(line.X[k], line.Y[k]))
			}
		}
	})
	return panel
}

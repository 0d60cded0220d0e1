package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// CriticalDifference draws Demšar's diagram: names hang from an axis of mean ranks, the best on the left,
// and a bar joins each largest set whose ranks differ by no more than cd.
func CriticalDifference(names []string, meanRanks []float64, cd float64) Panel {
	switch {
	case len(names) == 0:
		return Panel{err: errEmpty}
	case len(names) > MaxRows:
		return Panel{err: tooMany(len(names), "ranks", MaxRows)}
	case len(names) != len(meanRanks):
		return Panel{err: fmt.Errorf("%d names have %d ranks: give one each", len(names), len(meanRanks))}
	case !(Axis{}).holds(cd) || cd < 0:
		return Panel{err: fmt.Errorf("the critical difference is %v: it must be zero or more", cd)}
	}
	d := diagram{cd: cd}
	for i, rank := range meanRanks {
		if !(rank >= 1 && rank <= MaxRows) {
			err := fmt.Errorf("%q has mean rank %v: ranks run from 1 to the number of names", names[i], rank)
			return Panel{err: err}
		}
		d.entries = append(d.entries, entry{fmt.Sprintf("%s (%.2f)", shorten(names[i], 36), rank), rank})
	}
	slices.SortStableFunc(d.entries, func(a, b entry) int { return cmp.Compare(a.rank, b.rank) })
	d.cliques = cliques(d.entries, cd)
	panel := newPanel(Axis{}, Axis{})
	panel.plot.HideAxes()
	panel.plot.X.Min, panel.plot.X.Max = 1, max(2, float64(len(names)), math.Ceil(slices.Max(meanRanks)))
	panel.plot.Add(d)
	panel.width = pageWidth
	panel.tall = func(width vg.Length) vg.Length {
		onLeft, _ := d.sides(width)
		return d.namesTop() + lineHeight*vg.Length(onLeft)
	}
	if len(d.cliques) > 0 {
		panel.keys = []*key{{name: "cannot be told apart", line: cliqueStyle()}}
	}
	return panel
}

type entry struct {
	label string
	rank  float64
}

// cliques returns the first and last index of each run of sorted entries within cd that no other run contains.
func cliques(entries []entry, cd float64) (runs [][2]int) {
	reached := 0
	for first := range entries {
		last := first
		for last+1 < len(entries) && entries[last+1].rank-entries[first].rank <= cd {
			last++
		}
		if last > max(first, reached) {
			runs, reached = append(runs, [2]int{first, last}), last
		}
	}
	return runs
}

type diagram struct {
	entries []entry
	cliques [][2]int
	cd      float64
}

const rankAxisTop, cliquePitch, leader, nameGap vg.Length = 44, 7, 10, 4

func cliqueStyle() draw.LineStyle { return stroke(palette[1], 3) }

func (d diagram) namesTop() vg.Length {
	return rankAxisTop + 16 + cliquePitch*vg.Length(len(d.cliques))
}

// sides returns how many names hang to the left, and the room of each side that has names.
// They are shared between the sides unless that would leave the axis too short.
func (d diagram) sides(width vg.Length) (onLeft int, room vg.Length) {
	const leastAxis = 110
	for _, e := range d.entries {
		room = max(room, labelStyle().Width(e.label)+leader+nameGap+1)
	}
	if width-2*room >= leastAxis {
		return (len(d.entries) + 1) / 2, room
	}
	return len(d.entries), min(room, max(width-leastAxis, nameShare*width))
}

func (d diagram) Plot(c draw.Canvas, p *plot.Plot) {
	onLeft, room := d.sides(c.Size().X)
	right := room
	if onLeft == len(d.entries) {
		right = labelSize // for the last tick's label
	}
	c = draw.Crop(c, room, -right, 0, 0)
	x := func(rank float64) vg.Length { return c.X(p.X.Norm(rank)) }
	thin, axis := stroke(ink, 0.8), c.Max.Y-rankAxisTop
	c.StrokeLine2(thin, c.Min.X, axis, c.Max.X, axis)
	ranks := plot.Axis{Min: p.X.Min, Max: p.X.Max, Scale: p.X.Scale}
	ranks.Tick.Marker = numbers{whole: true}
	for _, tick := range spaced(ranks, c.Size().X, beside(labelStyle())) {
		c.StrokeLine2(thin, x(tick.Value), axis, x(tick.Value), axis+4)
		write(c, labelStyle(), vg.Point{X: x(tick.Value), Y: axis + 11}, draw.XCenter, tick.Label)
	}
	ruler, end := c.Max.Y-17, min(x(p.X.Min+d.cd), c.Max.X)
	c.StrokeLines(thin,
		[]vg.Point{{X: c.Min.X, Y: ruler - 3}, {X: c.Min.X, Y: ruler}, {X: end, Y: ruler}, {X: end, Y: ruler - 3}})
	label := fmt.Sprintf("critical difference %.2f", d.cd)
	start := min(c.Min.X, c.Max.X-labelStyle().Width(label))
	write(c, labelStyle(), vg.Point{X: start, Y: ruler + 8}, draw.XLeft, label)

	for i, e := range d.entries {
		row, edge, gap, align := i, c.Min.X-leader, -nameGap, draw.XRight
		if i >= onLeft {
			row, edge, gap, align = len(d.entries)-1-i, c.Max.X+leader, nameGap, draw.XLeft
		}
		y := c.Max.Y - d.namesTop() - lineHeight*vg.Length(row)
		elbow := []vg.Point{{X: x(e.rank), Y: axis}, {X: x(e.rank), Y: y}, {X: edge, Y: y}}
		c.StrokeLines(stroke(palette[0], 0.9), elbow)
		name := squeeze(labelStyle(), e.label, room-leader-nameGap)
		write(c, labelStyle(), vg.Point{X: edge + gap, Y: y}, align, name)
	}
	for i, run := range d.cliques {
		y := axis - 9 - cliquePitch*vg.Length(i)
		c.StrokeLine2(cliqueStyle(), x(d.entries[run[0]].rank)-3, y, x(d.entries[run[1]].rank)+3, y)
	}
}

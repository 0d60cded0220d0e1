package chart

import (
	"errors"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// Adopt makes a figure of a user's own plots, which keep their look.
func Adopt(plots []*plot.Plot) Figure {
	panels := make([]Panel, len(plots))
	for i, p := range plots {
		switch {
		case p == nil || p.X.Tick.Marker == nil || p.Y.Tick.Marker == nil:
			panels[i].err = errors.New("the gonum plot is not set up: make it with plot.New()")
		case math.IsNaN(p.X.Min) || math.IsNaN(p.X.Max) || math.IsNaN(p.Y.Min) || math.IsNaN(p.Y.Max):
			panels[i].err = errors.New("an axis of the gonum plot ends at NaN: leave missing values out of its data")
		default:
			panels[i] = Panel{plot: p, width: panelWidth, height: panelHeight + 2*lineHeight, adopted: true}
		}
	}
	return New("", "", panels...)
}

// labelSize returns the size of the panel's labels before any zoom.
func (p Panel) labelSize() vg.Length {
	if size := p.plot.X.Tick.Label.Font.Size; p.adopted && size > 0 {
		return size
	}
	return labelSize
}

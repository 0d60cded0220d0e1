package deflow

import (
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/figures"
)

// A Plot is a picture of one or more panels, for [Show] or [Plot.Save].
type Plot struct {
	// Err says why the plot could not be made. Show displays it, and Save returns it.
	Err    error
	figure chart.Figure
}

func plotOf(figure chart.Figure) Plot { return Plot{Err: figure.Check(), figure: figure} }

// NewPlot makes a Plot of one's own gonum plots, a panel for each, to be titled, sized and saved like any other.
// If a plotter panics while it is drawn, [Show] and [Plot.Save] report an error.
func NewPlot(panels ...*plot.Plot) Plot { return plotOf(chart.Adopt(panels)) }

// Titled returns the plot under another title and caption. An empty one is left out.
func (p Plot) Titled(title, caption string) Plot {
	p.figure.Title, p.figure.Caption = title, caption
	return p
}

// Sized returns the plot at another width and height, in centimetres. Its text keeps its size,
// so a plot sized for the page needs no scaling. Zero leaves a side to fit the content.
func (p Plot) Sized(width, height float64) Plot {
	const least, most = 5, 500
	for _, side := range []float64{width, height} {
		if fits := side == 0 || side >= least && side <= most; !fits && p.Err == nil {
			p.Err = fmt.Errorf("a side of the plot is %v cm: give %d to %d cm, or 0 to fit the content",
				side, least, most)
		}
	}
	p.figure.Width, p.figure.Height = vg.Length(width)*vg.Centimeter, vg.Length(height)*vg.Centimeter
	return p
}

// FontSize returns the plot with its labels at another size, in points; the default is 9.5. Titles, lines and marks
// change in proportion. For a journal's column: plot.Sized(8.5, 0).FontSize(8).
func (p Plot) FontSize(points float64) Plot {
	const least, most = 4, 36
	if fits := points >= least && points <= most; !fits && p.Err == nil {
		p.Err = fmt.Errorf("the font size is %v: give %d to %d points", points, least, most)
	}
	p.figure.FontSize = vg.Points(points)
	return p
}

// Panels returns the gonum plot of each panel, in reading order, or none after an error.
// A change to one, such as to an axis, shows in this Plot and in its copies.
func (p Plot) Panels() []*plot.Plot { return p.figure.Plots() }

// Save writes the plot as SVG, PNG or PDF, by the ending of the file's name.
// After an error the file is as it was.
func (p Plot) Save(path string) error {
	if p.Err != nil {
		return p.Err
	}
	return figures.Save(p.figure, path)
}

// String returns the plot's title, which is what [Show] prints outside a notebook.
func (p Plot) String() string {
	if p.Err != nil {
		return p.Err.Error()
	}
	if name := p.figure.Name(); name != "" {
		return "[plot: " + name + "]"
	}
	return "[plot]"
}

func (p Plot) show() {
	if p.Err != nil {
		Show(p.Err)
		return
	}
	display.Send(figures.Bundle(p.figure, p.String()))
}

// Package figures makes the pictures of runs, schedules and analyses, from the parts in package chart.
// A picture that cannot be made is a figure that carries the error.
package figures

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/deflow/deflow/deflow/internal/atomicfile"
	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/display"
)

func failed(err error) chart.Figure { return chart.Figure{Err: err} }

// Save writes a figure as SVG, PNG or PDF, by the ending of the file's name.
func Save(figure chart.Figure, path string) error {
	file, err := encode(figure, path)
	if err != nil {
		return err
	}
	if err := atomicfile.WriteBytes(path, file.Data); err != nil {
		return err
	}
	if file.Warning != "" {
		display.Warn(path + ": " + file.Warning)
	}
	return nil
}

func encode(figure chart.Figure, path string) (chart.File, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		data, err := figure.SVG()
		return chart.File{Data: data}, err
	case ".png":
		return figure.PNG()
	case ".pdf":
		return figure.PDF()
	}
	return chart.File{}, fmt.Errorf("cannot save a plot as %q: end the name in .svg, .png or .pdf", path)
}

// largestInlineSVG is the size past which a notebook gets the PNG alone.
const largestInlineSVG = 700_000

// Bundle returns a figure as a notebook's output: a draft without the PNG, if the SVG can stand alone.
// Elsewhere it is the text alone.
func Bundle(figure chart.Figure, text string) display.Bundle {
	svg, err := figure.FittedSVG()
	if err != nil {
		return display.Error(err)
	}
	bundle := display.Bundle{Text: display.Prose("%s", text).Text}
	if !display.InNotebook() {
		return bundle
	}
	if len(svg) > largestInlineSVG {
		return withPreview(bundle, figure)
	}
	bundle.SVG = string(svg)
	draft := bundle
	draft.Complete = func() display.Bundle { return withPreview(bundle, figure) }
	return draft
}

func withPreview(bundle display.Bundle, figure chart.Figure) display.Bundle {
	preview, err := figure.Preview()
	if err != nil {
		return display.Error(err)
	}
	if preview.Warning != "" {
		display.Warn(preview.Warning)
	}
	bundle.PNG = preview.Data
	return bundle
}

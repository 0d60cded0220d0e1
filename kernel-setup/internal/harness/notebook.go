package harness

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

// WriteNotebook writes a notebook of an opening text and code cells.
func WriteNotebook(t *testing.T, path, opening string, code ...string) {
	t.Helper()
	quote := func(text string) []byte { return Must(json.Marshal(text))(t) }
	cells := fmt.Sprintf(`{"cell_type": "markdown", "id": "opening", "metadata": {}, "source": %s}`, quote(opening))
	for i, source := range code {
		cells += fmt.Sprintf(`, {"cell_type": "code", "id": "c%d", "metadata": {}, "execution_count": null, `+
			`"outputs": [], "source": %s}`, i, quote(source))
	}
	Write(t, path, `{"cells": [`+cells+`], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}`)
}

// A Cell is one cell of a notebook.
type Cell struct {
	Type    string `json:"cell_type"`
	Source  lines
	Outputs []struct {
		Type string `json:"output_type"`
		Name string
		Text lines
		Data map[string]lines
	}
}

// lines is text that a notebook keeps whole or as a list of lines.
type lines string

func (l *lines) UnmarshalJSON(text []byte) error {
	if !bytes.HasPrefix(text, []byte("[")) {
		return json.Unmarshal(text, (*string)(l))
	}
	var parts []string
	err := json.Unmarshal(text, &parts)
	*l = lines(strings.Join(parts, ""))
	return err
}

// CodeCells returns the code cells of a notebook.
func CodeCells(t *testing.T, path string) (cells []Cell) {
	t.Helper()
	var notebook struct{ Cells []Cell }
	if err := json.Unmarshal([]byte(Read(t, path)), &notebook); err != nil {
		t.Fatal(err)
	}
	for _, c := range notebook.Cells {
		if c.Type == "code" {
			cells = append(cells, c)
		}
	}
	return cells
}

// Shown returns every output of the cells as text, pictures in base64 aside.
func Shown(cells ...Cell) string {
	var all strings.Builder
	for _, c := range cells {
		for _, output := range c.Outputs {
			data := output.Data
			all.WriteString(string(output.Text + data["text/plain"] + data["text/html"] + data["image/svg+xml"]))
		}
	}
	return all.String()
}

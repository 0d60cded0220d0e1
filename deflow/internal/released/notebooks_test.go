package released

import (
	"encoding/json"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/imports"

	"github.com/deflow/deflow/deflow"
)

// cellSeparator is the line between two code cells of a recorded notebook.
const cellSeparator = "\n-- next cell --\n"

// quickValue matches a line of the parameters cell, as kernel-setup/assets/run.py does.
var quickValue = regexp.MustCompile(`(?m)^([^=\n]*=).*// *quick: *(\S.*)$`)

// quickCells returns a notebook's code cells as "kernel-setup run --quick" executes them.
func quickCells(t *testing.T, text string) (cells []string) {
	var notebook struct {
		Cells []struct {
			Type     string `json:"cell_type"`
			Metadata struct{ Tags []string }
			Source   []string
		}
	}
	check(t, json.Unmarshal([]byte(text), &notebook))
	for _, cell := range notebook.Cells {
		source := strings.Join(cell.Source, "")
		if slices.Contains(cell.Metadata.Tags, "parameters") {
			source = quickValue.ReplaceAllString(source, "$1 $2")
		}
		if cell.Type == "code" {
			cells = append(cells, source)
		}
	}
	return cells
}

func TestOnlyTheParametersCellIsRecordedWithQuickValues(t *testing.T) {
	const source = `"source": ["const (\n", "runs = 50 // quick: 3\n", "np = 20 // members\n", ")"]`
	got := quickCells(t, `{"cells": [{"cell_type": "code", "metadata": {"tags": ["parameters"]}, `+source+`},
		{"cell_type": "markdown", `+source+`}, {"cell_type": "code", `+source+`}]}`)
	want := []string{"const (\nruns = 3\nnp = 20 // members\n)", "const (\nruns = 50 // quick: 3\nnp = 20 // members\n)"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func recordNotebooks(t *testing.T, release string) {
	from, to := filepath.Join(root, "notebooks"), filepath.Join(release, "notebooks")
	check(t, os.CopyFS(filepath.Join(to, "data"), os.DirFS(filepath.Join(from, "data"))))
	for _, path := range deflow.Must(filepath.Glob(filepath.Join(from, "*.ipynb"))) {
		cells := quickCells(t, readFile(t, path))
		name := strings.TrimSuffix(filepath.Base(path), ".ipynb") + ".txt"
		writeFile(t, filepath.Join(to, name), strings.Join(cells, cellSeparator)+"\n")
	}
}

func TestNotebooksRunUnchanged(t *testing.T) {
	if testing.Short() {
		t.Skip("the notebooks take some seconds")
	}
	forEachRelease(t, func(t *testing.T, release string) {
		folder := filepath.Join(release, "notebooks")
		program, err := buildNotebooks(t, folder)
		check(t, err)
		t.Run("on stand-ins", func(t *testing.T) { check(t, runNotebooks(program, folder)) })
		if data := sharedInstances(); data != "" {
			t.Setenv("DEFLOW_DATA", data)
			t.Run("on Heller's instances", func(t *testing.T) { check(t, runNotebooks(program, folder)) })
		}
	})
}

// buildNotebooks makes one program of a folder's notebooks, since a link for each cell would take minutes.
// A notebook becomes a package, and each cell a file with its declarations and a function for what follows its %%.
func buildNotebooks(t *testing.T, folder string) (program string, err error) {
	// The files are laid over the checkout, which gives them its go.mod and leaves it untouched.
	const place = "notebookcells"
	overlay, sources := map[string]string{}, t.TempDir()
	add := func(name, source string) {
		actual := filepath.Join(sources, name)
		writeFile(t, actual, source)
		overlay[filepath.Join(root, place, name)] = actual
	}
	var packages, calls strings.Builder
	for i, path := range deflow.Must(filepath.Glob(filepath.Join(folder, "*.txt"))) {
		name := fmt.Sprint("notebook", i+1)
		fmt.Fprintf(&packages, "import %q\n", module+"/"+place+"/"+name)
		imported := ""
		for k, cell := range strings.Split(readFile(t, path), cellSeparator) {
			declarations, body, _ := strings.Cut("\n"+cell, "\n%%")
			source := fmt.Sprintf("package %s\n%s%s\nfunc Cell%d() {%s\n}\n", name, imported, declarations, k+1, body)
			file := fmt.Sprintf("%s/cell%02d.go", name, k+1)
			// GoNB also runs goimports, which adds the standard library and drops what a cell does not use.
			tidied, err := imports.Process(filepath.Join(sources, file), []byte(source), nil)
			if err != nil {
				return "", err
			}
			add(file, string(tidied))
			imported += importsOf(t, declarations)
			fmt.Fprintf(&calls, "fmt.Println(%q, %d)\n%s.Cell%[2]d()\n", cellMark+filepath.Base(path), k+1, name)
		}
	}
	add("main.go", fmt.Sprintf("package main\nimport \"fmt\"\n%sfunc main() {\n%sfmt.Print(%q)\n}\n",
		&packages, &calls, endMark))
	overlayFile := filepath.Join(sources, "overlay.json")
	writeFile(t, overlayFile, string(deflow.Must(json.Marshal(map[string]map[string]string{"Replace": overlay}))))
	return filepath.Join(binaries, place), build("-overlay", overlayFile, "./"+place)
}

func importsOf(t *testing.T, declarations string) (lines string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", "package cell\n"+declarations, parser.ImportsOnly)
	check(t, err)
	for _, spec := range file.Imports {
		lines += "import " + spec.Path.Value + "\n"
	}
	return lines
}

// The program prints these before each cell, and after the last.
const cellMark, endMark = "== cell of ", "== every cell has run"

// shownError matches what Show prints for an error outside a notebook.
var shownError = regexp.MustCompile(`(?m)^Error: .*`)

func runNotebooks(program, folder string) error {
	command := exec.Command(program)
	command.Dir = folder
	output, err := outputOf(command)
	if err != nil {
		return err
	}
	for cell := range strings.SplitSeq(output, cellMark) {
		if shown := shownError.FindString(cell); shown != "" {
			name, _, _ := strings.Cut(cell, "\n")
			return fmt.Errorf("cell of %s shows: %s", name, shown)
		}
	}
	if !strings.HasSuffix(output, endMark) {
		return fmt.Errorf("the program ended before its last cell:\n%s", output)
	}
	return nil
}

// The notebook test knows an error by Show's wording, so it would pass in silence if that wording changed.
func TestAnErrorThatACellShowsIsNoticed(t *testing.T) {
	enterWorkspace(t)
	writeFile(t, "faulty/notebook.txt", fmt.Sprintf("import %q\nvar none deflow.Results", module+"/deflow")+
		cellSeparator+"%%\ndeflow.Show(none.Select(fmt.Sprint(`no such column`)))")
	program, err := buildNotebooks(t, "faulty")
	check(t, err)
	err = runNotebooks(program, "faulty")
	if err == nil || !strings.Contains(err.Error(), "notebook.txt 2 shows") {
		t.Errorf("got %v, want the error of the second cell", err)
	}
}

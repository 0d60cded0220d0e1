//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// asProgram makes the test binary act as kernel-setup.
const asProgram = "KERNEL_SETUP_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

var prepared = sync.OnceValues(func() (*setup, error) {
	s, err := locate(".", os.Stderr)
	if err != nil {
		return nil, err
	}
	// go test reuses a result unless a file that the test process itself looked at has changed.
	for _, dir := range []string{filepath.Join(s.source, "deflow"), s.notebooks()} {
		_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
			exists(path)
			return nil
		})
	}
	return s, s.prepare()
})

// installed returns this checkout's set-up. It uses the user's cache, since installing takes minutes.
func installed(t *testing.T) *setup {
	t.Helper()
	if testing.Short() {
		t.Skip("needs JupyterLab and the kernel")
	}
	t.Parallel()
	s, err := prepared()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// A user runs programs in a folder, with a store and a Jupyter data folder of their own.
type user struct {
	t         *testing.T
	dir, data string
	env       []string
}

func newUser(t *testing.T, env ...string) *user {
	t.Helper()
	u := &user{t: t, dir: t.TempDir(), data: t.TempDir()}
	u.env = append([]string{
		"DEFLOW_OFFLINE=1", "DEFLOW_DATA=", "DEFLOW_QUICK=", "JUPYTER_TOKEN=",
		"DEFLOW_STORE=" + filepath.Join(t.TempDir(), "scratch.db"), "JUPYTER_DATA_DIR=" + u.data,
	}, env...)
	return u
}

func (u *user) path(names ...string) string { return filepath.Join(u.dir, filepath.Join(names...)) }

func (u *user) command(program string, args ...string) *exec.Cmd {
	if program == "kernel-setup" {
		program = must(os.Executable())(u.t)
	}
	command := exec.Command(program, args...)
	command.Dir = u.dir
	command.Env = append(append(command.Environ(), asProgram+"=1"), u.env...)
	return command
}

// expect runs a program, demands an exit code, and returns all that it printed.
func (u *user) expect(code int, program string, args ...string) string {
	u.t.Helper()
	command := u.command(program, args...)
	printed, err := command.CombinedOutput()
	if exit := new(exec.ExitError); err != nil && !errors.As(err, &exit) {
		u.t.Fatal(err)
	}
	if got := command.ProcessState.ExitCode(); got != code {
		u.t.Fatalf("%s %q exited with %d, want %d:\n%s", program, args, got, code, printed)
	}
	return string(printed)
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := writeFile(path, []byte(text), 0o755); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	return string(must(os.ReadFile(path))(t))
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%.3000s", part, text)
		}
	}
}

func wantNone(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q in:\n%.3000s", part, text)
		}
	}
}

// writeNotebook writes a notebook of an opening text and code cells.
func writeNotebook(t *testing.T, path, opening string, code ...string) {
	t.Helper()
	quote := func(text string) []byte { return must(json.Marshal(text))(t) }
	cells := fmt.Sprintf(`{"cell_type": "markdown", "id": "opening", "metadata": {}, "source": %s}`, quote(opening))
	for i, source := range code {
		cells += fmt.Sprintf(`, {"cell_type": "code", "id": "c%d", "metadata": {}, "execution_count": null, "outputs": [], "source": %s}`, i, quote(source))
	}
	write(t, path, `{"cells": [`+cells+`], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}`)
}

type cell struct {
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

func codeCells(t *testing.T, path string) (cells []cell) {
	t.Helper()
	var notebook struct{ Cells []cell }
	if err := json.Unmarshal([]byte(read(t, path)), &notebook); err != nil {
		t.Fatal(err)
	}
	for _, c := range notebook.Cells {
		if c.Type == "code" {
			cells = append(cells, c)
		}
	}
	return cells
}

// shown returns every output of the cells as text, pictures in base64 aside.
func shown(cells ...cell) string {
	var all strings.Builder
	for _, c := range cells {
		for _, output := range c.Outputs {
			all.WriteString(string(output.Text + output.Data["text/plain"] + output.Data["text/html"] + output.Data["image/svg+xml"]))
		}
	}
	return all.String()
}

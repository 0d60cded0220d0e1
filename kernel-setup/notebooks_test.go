//go:build unix

package main

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestEveryNotebookRunsAndShowsTablesAndPlots(t *testing.T) {
	s := installed(t)
	paths := must(s.choose(nil))(t)
	data := filepath.Join(filepath.Dir(s.source), "shared", "instances")
	if !exists(data) {
		data = ""
	}
	for _, path := range paths {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) { checkNotebook(t, s, name, data) })
		// This one differs most without Heller's instances, so it runs both ways where it can.
		if data != "" && strings.HasPrefix(name, "04") {
			t.Run(name+" on stand-ins", func(t *testing.T) { checkNotebook(t, s, name, "") })
		}
	}
}

func checkNotebook(t *testing.T, s *setup, name, data string) {
	t.Parallel()
	// Moving the cache folder hides the benchmarks that the user has downloaded; the rest stays where it is.
	u := newUser(t, "DEFLOW_DATA="+data, "XDG_CACHE_HOME="+t.TempDir(), "DEFLOW_JUPYTER="+s.cache,
		"GOCACHE="+must(output(goCommand(".", "env", "GOCACHE")))(t))
	copied := setup{source: s.source, folder: u.dir, notes: io.Discard}
	if err := copied.copyNotebooks(); err != nil {
		t.Fatal(err)
	}
	u.expect(0, "kernel-setup", "run", "--dir", s.source, "--quick", "--out", "reports", u.path("notebooks", name))

	cells := codeCells(t, u.path("reports", name))
	tables, plots, usesPaper := 0, 0, false
	for i, c := range cells {
		source := string(c.Source)
		usesPaper = usesPaper || strings.Contains(source, "deflow.Paper(")
		_, body, _ := strings.Cut("\n"+source, "\n%%")
		// A call that is not indented is one that no condition guards.
		if calls := strings.Count(body, "\ndeflow.Show("); len(c.Outputs) < calls {
			t.Errorf("cell %d calls Show %d times and has %d outputs", i+1, calls, len(c.Outputs))
		}
		for _, output := range c.Outputs {
			// A failing "!" line and an unknown %magic only print.
			if output.Name == "stderr" || output.Type == "error" {
				t.Errorf("cell %d complains: %s", i+1, output.Text)
			}
			if strings.Contains(string(output.Data["text/html"]), "<table") {
				tables++
			}
			if strings.Contains(string(output.Data["image/svg+xml"]), "</svg>") {
				plots++
				if output.Data["image/png"] == "" {
					t.Errorf("a plot in cell %d has no PNG to fall back on", i+1)
				}
			}
		}
	}
	if tables == 0 || plots == 0 {
		t.Errorf("%d tables and %d plots, want both", tables, plots)
	}
	wantNone(t, shown(cells...), s.source+"/", u.dir, os.TempDir()+"/", "deflow-progress")
	if usesPaper && data == "" && runtime.GOOS == "linux" {
		wantAll(t, shown(cells...), `class="deflow-notice"`, "ta011")
	}
	wantAll(t, read(t, u.path("reports", strings.TrimSuffix(name, "ipynb")+"html")), "<table", "svg")
}

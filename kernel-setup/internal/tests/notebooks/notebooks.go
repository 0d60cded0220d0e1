// Package notebooks executes every notebook through the kernel. The packages below it take the notebooks in turn,
// so that none comes near go test's time limit. To spread them further, copy one of those folders.
package notebooks

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/deflow/deflow/kernel-setup/internal/harness"
)

// mostInAShare keeps a package within about 100 CPU seconds, at some 20 for a notebook.
const mostInAShare = 5

// CheckShare executes the calling package's share of the notebooks, and checks what they show.
func CheckShare(t *testing.T) {
	kernel := harness.Installed(t)
	data := filepath.Join(filepath.Dir(kernel.Source), "shared", "instances")
	if _, err := os.Stat(data); err != nil {
		data = ""
	}
	type run struct{ title, notebook, data string }
	var runs []run
	for _, path := range kernel.Notebooks(t) {
		name := filepath.Base(path)
		runs = append(runs, run{name, name, data})
		// This one differs most without Heller's instances, so it runs both ways where it can.
		if data != "" && strings.HasPrefix(name, "04") {
			runs = append(runs, run{name + " on stand-ins", name, ""})
		}
	}
	share, shares := ownShare(t)
	if len(runs) > shares*mostInAShare {
		t.Errorf("%d runs are too many for %d packages on a slow machine: copy share1 to share%d",
			len(runs), shares, shares+1)
	}
	for i := share; i < len(runs); i += shares {
		t.Run(runs[i].title, func(t *testing.T) { checkNotebook(t, kernel, runs[i].notebook, runs[i].data) })
	}
}

// ownShare returns the place of the calling package among its neighbours, and their number.
func ownShare(t *testing.T) (share, shares int) {
	t.Helper()
	all := harness.Must(filepath.Glob("../*/share_test.go"))(t)
	share = slices.Index(all, filepath.Join("..", filepath.Base(harness.Must(os.Getwd())(t)), "share_test.go"))
	if share < 0 {
		t.Fatalf("this package is none of %q", all)
	}
	return share, len(all)
}

func checkNotebook(t *testing.T, kernel harness.Kernel, name, data string) {
	t.Parallel()
	// Moving the cache folder hides the benchmarks that the user has downloaded; the rest stays where it is.
	u := harness.NewUser(t, "DEFLOW_DATA="+data, "XDG_CACHE_HOME="+t.TempDir(),
		"DEFLOW_JUPYTER="+kernel.Cache(), "GOCACHE="+harness.GoEnv(t, "GOCACHE"))
	// A notebook writes beside itself, so it runs as a copy.
	from := filepath.Join(kernel.Source, "notebooks")
	harness.Write(t, u.Path("notebooks", name), harness.Read(t, filepath.Join(from, name)))
	if err := os.CopyFS(u.Path("notebooks", "data"), os.DirFS(filepath.Join(from, "data"))); err != nil {
		t.Fatal(err)
	}
	u.Expect(0, "kernel-setup", "run", "--dir", kernel.Source, "--quick", "--out", "reports", u.Path("notebooks", name))

	cells := harness.CodeCells(t, u.Path("reports", name))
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
	harness.WantNone(t, harness.Shown(cells...), kernel.Source+"/", u.Dir, os.TempDir()+"/", "deflow-progress")
	if usesPaper && data == "" && runtime.GOOS == "linux" {
		harness.WantAll(t, harness.Shown(cells...), `class="deflow-notice"`, "ta011")
	}
	harness.WantAll(t, harness.Read(t, u.Path("reports", strings.TrimSuffix(name, "ipynb")+"html")), "<table", "svg")
}

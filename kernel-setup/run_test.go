//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/deflow/deflow/kernel-setup/internal/harness"
)

const importDisplay = "import \"github.com/janpfeifer/gonb/gonbui\"\n"

func TestRunKeepsTidyOutputsAndWritesAnIndex(t *testing.T) {
	kernel := harness.Installed(t)
	u := harness.NewUser(t)
	harness.WriteNotebook(t, u.Path("a #1.ipynb"),
		"# Jobs <b>& shops\n\nThe `lead`\nparagraph.\n\nSee [the next](b.ipynb).", importDisplay+`%%
dir, _ := os.Getwd()
fmt.Println("quick", os.Getenv("DEFLOW_QUICK"), "wrote", dir+"/plan.csv", "and", os.Getenv("DEFLOW_STORE"))
gonbui.UpdateHTML("bar", "<div class='deflow-progress'>10%</div>")
gonbui.UpdateHTML("bar", "<div class='deflow-progress'>100%</div>")
gonbui.DisplayHTML("<p>a job named &lt;i class=\"deflow-error\"&gt;</p>")
gonbui.Sync()`)
	u.Expect(0, "kernel-setup", "--dir", kernel.Source,
		"run", "--quick", "--in-place", "--out", "my reports", "a #1.ipynb")

	got := harness.Shown(harness.CodeCells(t, u.Path("a #1.ipynb"))...)
	harness.WantAll(t, got, "quick 1 wrote ./plan.csv and $DEFLOW_STORE\n", "a job named")
	harness.WantNone(t, got, "deflow-progress", u.Dir)
	harness.WantNone(t, harness.Read(t, u.Path("a #1.ipynb")), "deflow_report", "iopub")
	harness.WantAll(t, harness.Read(t, u.Path("my reports", "a #1.html")), "wrote ./plan.csv", `href="b.html"`)
	harness.WantAll(t, harness.Read(t, u.Path("my reports", "index.html")),
		`<a href="a%20%231.html">Jobs &lt;b&gt;&amp; shops</a>`, "<p>The lead paragraph.</p>", "quick scale")
}

func TestAQuickRunReplacesTheParametersAndTheNotebookKeepsItsOwn(t *testing.T) {
	kernel := harness.Installed(t)
	u := harness.NewUser(t)
	write := func(name string, code ...string) {
		harness.WriteNotebook(t, u.Path(name), "", code...)
		const first = `"id": "c0", "metadata": {`
		tagged := strings.Replace(harness.Read(t, u.Path(name)), first, first+`"tags": ["parameters"]`, 1)
		harness.Write(t, u.Path(name), tagged)
	}
	write("sizes.ipynb",
		"const (\nruns = 50 // quick: 3\nnp = 20 // members\n)\nvar seeds = []int{1, 2} // quick: []int{7}",
		"const untagged = 9 // quick: 1\n%%\nfmt.Println(runs, np, seeds, untagged)")
	write("split.ipynb", "var seeds = []int{\n1, 2,\n} // quick: []int{7}")
	run := []string{"run", "--dir", kernel.Source, "--in-place", "--out", "reports", "sizes.ipynb"}

	harness.WantAll(t, u.Expect(1, "kernel-setup", append(run, "--quick", "split.ipynb")...), "on one line")
	harness.WantAll(t, harness.Read(t, u.Path("sizes.ipynb")), "3 20 [7] 9", "runs = 50 // quick: 3")
	harness.WantAll(t, harness.Read(t, u.Path("reports", "sizes.ipynb")), "runs = 3")
	u.Expect(0, "kernel-setup", run...)
	harness.WantAll(t, harness.Read(t, u.Path("sizes.ipynb")), "50 20 [1 2] 9")
}

func TestRunFailsOnEachKindOfErrorAndLeavesTheNotebook(t *testing.T) {
	kernel := harness.Installed(t)
	u := harness.NewUser(t)
	failures := []struct{ name, code, want string }{
		{"compile.ipynb", "%%\nfmt.Println(nowhere)", "undefined: nowhere"},
		{"panic.ipynb", "%%\npanic(fmt.Sprint(\"too \", \"late\"))", "panic: too late"},
		{"shown.ipynb", importDisplay + "%%\n" +
			"gonbui.DisplayHTML(`<div class=\"wide deflow-error\">no such column</div>`)\n" +
			"gonbui.Sync()", "no such column"},
	}
	args, before := []string{"run", "--dir", kernel.Source, "--in-place", "--out", "reports"}, map[string]string{}
	for _, f := range failures {
		harness.WriteNotebook(t, u.Path(f.name), "", f.code, "!touch reached")
		args, before[f.name] = append(args, f.name), harness.Read(t, u.Path(f.name))
	}
	printed := u.Expect(1, "kernel-setup", args...)
	for _, f := range failures {
		harness.WantAll(t, printed, f.name+"\n  FAILED in cell 1", f.want)
		harness.WantAll(t, harness.Read(t, u.Path("reports", "index.html")), f.want)
		if harness.Read(t, u.Path(f.name)) != before[f.name] {
			t.Errorf("%s failed and was overwritten", f.name)
		}
	}
	if exists(u.Path("reached")) {
		t.Error("a cell ran after the one that failed")
	}
}

func TestRunRefusesWhatItWouldMisreadOrOverwrite(t *testing.T) {
	kernel := harness.Installed(t)
	u := harness.NewUser(t)
	harness.WriteNotebook(t, u.Path("mine.ipynb"), "")
	harness.Write(t, u.Path("list.ipynb"), "[1, 2]")
	harness.WantAll(t, u.Expect(1, "kernel-setup", "run", "--dir", kernel.Source, "--out", "reports", "list.ipynb"),
		"list.ipynb is not a notebook")
	harness.WantAll(t, u.Expect(1, "kernel-setup", "run", "--dir", kernel.Source, "--out", ".", "mine.ipynb"),
		"would overwrite")
}

func TestNotebooksAreChosenByPathOrByTheStartOfTheirName(t *testing.T) {
	s := &setup{folder: filepath.Join(t.TempDir(), "a [b]")}
	in := func(name string) string { return filepath.Join(s.notebooks(), name) }
	if _, err := s.choose(nil); err == nil {
		t.Error("no notebooks is no error")
	}
	for _, name := range []string{"01-a.ipynb", "02-b.ipynb", "02-b.csv", ".hidden.ipynb", "old/01-a.ipynb"} {
		harness.Write(t, in(name), "")
	}
	for _, c := range []struct{ names, want []string }{
		{nil, []string{in("01-a.ipynb"), in("02-b.ipynb")}},
		{[]string{"02", "0"}, []string{in("02-b.ipynb"), in("01-a.ipynb")}},
		{[]string{in("old/01-a.ipynb")}, []string{in("old/01-a.ipynb")}},
		{[]string{"03"}, nil},
		{[]string{os.TempDir()}, nil},
		{[]string{"01", in("old/01-a.ipynb")}, nil},
	} {
		if got, err := s.choose(c.names); !slices.Equal(got, c.want) || (err != nil) != (c.want == nil) {
			t.Errorf("choose(%q) = %q, %v, want %q", c.names, got, err, c.want)
		}
	}
}

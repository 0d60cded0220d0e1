//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

const importDisplay = "import \"github.com/janpfeifer/gonb/gonbui\"\n"

func TestRunKeepsTidyOutputsAndWritesAnIndex(t *testing.T) {
	s := installed(t)
	u := newUser(t)
	writeNotebook(t, u.path("a #1.ipynb"), "# Jobs <b>& shops\n\nThe `lead`\nparagraph.\n\nSee [the next](b.ipynb).", importDisplay+`%%
dir, _ := os.Getwd()
fmt.Println("quick", os.Getenv("DEFLOW_QUICK"), "wrote", dir+"/plan.csv", "and", os.Getenv("DEFLOW_STORE"))
gonbui.UpdateHTML("bar", "<div class='deflow-progress'>10%</div>")
gonbui.UpdateHTML("bar", "<div class='deflow-progress'>100%</div>")
gonbui.DisplayHTML("<p>a job named &lt;i class=\"deflow-error\"&gt;</p>")
gonbui.Sync()`)
	u.expect(0, "kernel-setup", "--dir", s.source, "run", "--quick", "--in-place", "--out", "my reports", "a #1.ipynb")

	got := shown(codeCells(t, u.path("a #1.ipynb"))...)
	wantAll(t, got, "quick 1 wrote ./plan.csv and $DEFLOW_STORE\n", "a job named")
	wantNone(t, got, "deflow-progress", u.dir)
	wantNone(t, read(t, u.path("a #1.ipynb")), "deflow_report", "iopub")
	wantAll(t, read(t, u.path("my reports", "a #1.html")), "wrote ./plan.csv", `href="b.html"`)
	wantAll(t, read(t, u.path("my reports", "index.html")), `<a href="a%20%231.html">Jobs &lt;b&gt;&amp; shops</a>`, "<p>The lead paragraph.</p>", "quick scale")
}

func TestRunFailsOnEachKindOfErrorAndLeavesTheNotebook(t *testing.T) {
	s := installed(t)
	u := newUser(t)
	failures := []struct{ name, code, want string }{
		{"compile.ipynb", "%%\nfmt.Println(nowhere)", "undefined: nowhere"},
		{"panic.ipynb", "%%\npanic(fmt.Sprint(\"too \", \"late\"))", "panic: too late"},
		{"shown.ipynb", importDisplay + "%%\ngonbui.DisplayHTML(`<div class=\"wide deflow-error\">no such column</div>`)\ngonbui.Sync()", "no such column"},
	}
	args, before := []string{"run", "--dir", s.source, "--in-place", "--out", "reports"}, map[string]string{}
	for _, f := range failures {
		writeNotebook(t, u.path(f.name), "", f.code, "!touch reached")
		args, before[f.name] = append(args, f.name), read(t, u.path(f.name))
	}
	printed := u.expect(1, "kernel-setup", args...)
	for _, f := range failures {
		wantAll(t, printed, f.name+"\n  FAILED in cell 1", f.want)
		wantAll(t, read(t, u.path("reports", "index.html")), f.want)
		if read(t, u.path(f.name)) != before[f.name] {
			t.Errorf("%s failed and was overwritten", f.name)
		}
	}
	if exists(u.path("reached")) {
		t.Error("a cell ran after the one that failed")
	}
}

func TestRunRefusesWhatItWouldMisreadOrOverwrite(t *testing.T) {
	s := installed(t)
	u := newUser(t)
	writeNotebook(t, u.path("mine.ipynb"), "")
	write(t, u.path("list.ipynb"), "[1, 2]")
	wantAll(t, u.expect(1, "kernel-setup", "run", "--dir", s.source, "--out", "reports", "list.ipynb"), "list.ipynb is not a notebook")
	wantAll(t, u.expect(1, "kernel-setup", "run", "--dir", s.source, "--out", ".", "mine.ipynb"), "would overwrite")
}

func TestNotebooksAreChosenByPathOrByTheStartOfTheirName(t *testing.T) {
	s := &setup{folder: filepath.Join(t.TempDir(), "a [b]")}
	in := func(name string) string { return filepath.Join(s.notebooks(), name) }
	if _, err := s.choose(nil); err == nil {
		t.Error("no notebooks is no error")
	}
	for _, name := range []string{"01-a.ipynb", "02-b.ipynb", "02-b.csv", ".hidden.ipynb", "old/01-a.ipynb"} {
		write(t, in(name), "")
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

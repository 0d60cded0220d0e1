//go:build unix

package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/deflow/deflow/kernel-setup/internal/harness"
)

func TestMain(m *testing.M) { harness.Main(m) }

func TestEachCheckoutGetsAKernelThatSeesItself(t *testing.T) {
	kernel := harness.Installed(t)
	u := harness.NewUser(t, "GOWORK=off", "GOFLAGS=-mod=mod")
	u.Dir = u.Path("it's $HOME, é")
	t.Cleanup(func() { _ = os.RemoveAll((&setup{source: u.Dir, cache: kernel.Cache()}).jupyterPath()) })
	for _, name := range []string{"go.mod", "go.sum"} {
		harness.Write(t, u.Path(name), harness.Read(t, filepath.Join(kernel.Source, name)))
	}
	harness.Write(t, u.Path("deflow", "only.go"), "package deflow\n\nconst Only = 6 * 7\n")
	harness.WriteNotebook(t, u.Path("notebooks", "01.ipynb"), "",
		"import \""+modulePath+"/deflow\"\n%%\nfmt.Print(deflow.Only)")
	other := filepath.Join(u.Data, "kernels", "gonb", "kernel.json")
	harness.Write(t, other, "the user's own")

	harness.WantAll(t, u.Expect(1, "kernel-setup", "doctor"), "MISSING  kernel")
	harness.WantNone(t, u.Expect(0, "kernel-setup"), "Installing")
	harness.WantAll(t, u.Expect(0, "kernel-setup", "doctor"), specPath(u.Data))
	if got := harness.Read(t, other); got != "the user's own" {
		t.Errorf("another kernel became %q", got)
	}

	// The registered kernel is now another checkout's, which must not matter.
	u.Expect(0, "kernel-setup", "install", "--dir", kernel.Source)
	u.Expect(0, "kernel-setup", "run")
	if got := harness.Shown(harness.CodeCells(t, u.Path("reports", "01.ipynb"))...); got != "42" {
		t.Errorf("the cell printed %q, want 42", got)
	}
}

func TestAPartIsBuiltOnceAndAgainOnlyAfterDamage(t *testing.T) {
	s := &setup{cache: t.TempDir(), notes: io.Discard}
	var builds atomic.Int32
	p := part{dir: filepath.Join(s.cache, "part"), programs: []string{"program"}, build: func(dir string) error {
		if exists(dir) {
			return errors.New("the last build's files are still there")
		}
		time.Sleep(20 * time.Millisecond) // lets the others arrive
		if err := writeFile(filepath.Join(dir, "program"), nil, 0o755); err != nil || builds.Add(1) > 1 {
			return err
		}
		return errors.New("cut short")
	}}
	if err := s.ensure(p); err == nil || p.ready() {
		t.Fatalf("a failed build gave %v, and ready is %v", err, p.ready())
	}
	for want := int32(2); want <= 3; want++ {
		var all sync.WaitGroup
		for range 7 {
			all.Go(func() {
				if err := s.ensure(p); err != nil || !p.ready() {
					t.Errorf("ensure gave %v, and ready is %v", err, p.ready())
				}
			})
		}
		all.Wait()
		if builds.Load() != want {
			t.Fatalf("%d builds, want %d", builds.Load(), want)
		}
		if err := os.Remove(filepath.Join(p.dir, "program")); err != nil {
			t.Fatal(err)
		}
	}
}

func TestDoctorNamesWhatIsMissingAndInstallsNothing(t *testing.T) {
	u := harness.NewUser(t)
	u.Env = append(u.Env, "PATH="+u.Path("bin"), "DEFLOW_PYTHON=", "DEFLOW_JUPYTER="+u.Path("cache"))
	harness.WantAll(t, u.Expect(1, "kernel-setup", "doctor"),
		"go is not on PATH", "python3 is missing", "MISSING  JupyterLab  not installed: run kernel-setup install")

	harness.Write(t, u.Path("bin", "python3"), "#!/bin/sh\necho Python 3.9.6")
	harness.WantAll(t, u.Expect(1, "kernel-setup", "doctor"),
		"Python 3.9.6, which is too old: install Python 3.10 to 3.15")

	harness.Write(t, u.Path("bin", "python3"), "#!/bin/sh\necho Python 3.16.0")
	harness.WantAll(t, u.Expect(1, "kernel-setup", "doctor"), "Python 3.16.0, for which pip would need C and Rust")

	harness.Write(t, u.Path("bin", "python3.12"), "#!/bin/sh\necho Python 3.12.1")
	harness.WantAll(t, u.Expect(1, "kernel-setup", "doctor"), "ok       Python      Python 3.12.1")

	harness.Write(t, u.Path("bin", "python3.15"), "#!/bin/sh\necho Python 3.15.0")
	harness.WantAll(t, u.Expect(1, "kernel-setup", "doctor"), "ok       Python      Python 3.15.0")

	u.Env = append(u.Env, "DEFLOW_PYTHON=python3")
	harness.WantAll(t, u.Expect(1, "kernel-setup", "doctor"), "ok       Python      Python 3.16.0")

	harness.Write(t, u.Path("bin", "bare"), "#!/bin/sh\necho Python 3.11.2; [ $1 = --version ]")
	u.Env = append(u.Env, "DEFLOW_PYTHON=bare")
	harness.WantAll(t, u.Expect(1, "kernel-setup", "doctor"), "apt install python3-venv")

	if exists(u.Path("cache")) || exists(u.Path("notebooks")) {
		t.Error("doctor wrote files")
	}
}

func TestWrongUsageExitsWithTwo(t *testing.T) {
	u := harness.NewUser(t)
	for _, args := range [][]string{
		{"lap"}, {"run", "--fast"}, {"doctor", "who"}, {"lab", "--port", "70000"}, {"lab", "--ip="},
	} {
		harness.WantAll(t, u.Expect(2, "kernel-setup", args...), "--help")
	}
}

func TestOneWorkerUnderALimitBelowTwoCores(t *testing.T) {
	const v2, quota, period = "cpu.max", "cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"
	for _, c := range []struct {
		files        map[string]string
		chosen, want string
	}{
		{map[string]string{v2: "100000 100000\n"}, "", "1"},
		{map[string]string{v2: "50000 100000\n"}, "", "1"},
		{map[string]string{v2: "100000 100000\n"}, "3", "3"},
		{map[string]string{v2: "200000 100000\n"}, "", ""}, // from here on Go follows the limit itself
		{map[string]string{v2: "max 100000\n"}, "", ""},
		{map[string]string{quota: "150000\n", period: "100000\n"}, "", "1"},
		{map[string]string{quota: "-1\n", period: "100000\n"}, "", ""},
		{nil, "", ""},
	} {
		u := harness.NewUser(t, "GOMAXPROCS="+c.chosen)
		u.Env = append(u.Env, "DEFLOW_CGROUP="+u.Dir)
		for name, text := range c.files {
			harness.Write(t, u.Path(name), text)
		}
		harness.Write(t, u.Path("kernel.sh"), string(asset("kernel.sh")))
		harness.Write(t, u.Path("gonb"), "#!/bin/sh\nprintf %s \"$GOMAXPROCS\"")
		if got := u.Expect(0, "sh", "kernel.sh", "go", u.Dir, "source", "venv", "connection"); got != c.want {
			t.Errorf("%q with GOMAXPROCS=%q gives %q, want %q", c.files, c.chosen, got, c.want)
		}
	}
}

func TestTheManualsLinkFollowsTheSourceAndReplacesNothingElse(t *testing.T) {
	s := &setup{folder: t.TempDir()}
	link := filepath.Join(s.notebooks(), "docs")
	for _, version := range []string{"first", "second"} {
		s.source = t.TempDir()
		harness.Write(t, filepath.Join(s.source, "go.mod"), "module "+modulePath)
		harness.Write(t, filepath.Join(s.source, "docs", "de.md"), version)
		if err := s.linkManual(); err != nil {
			t.Fatal(err)
		}
		harness.WantAll(t, harness.Read(t, filepath.Join(link, "de.md")), version)
	}
	if err := writeLink(link, t.TempDir()); err != nil {
		t.Fatal(err)
	}
	harness.Write(t, filepath.Join(link, "de.md"), "the user's own")
	if s.linkManual() == nil {
		t.Error("a link of the user's is no error")
	}
	harness.WantAll(t, harness.Read(t, filepath.Join(link, "de.md")), "the user's own")
}

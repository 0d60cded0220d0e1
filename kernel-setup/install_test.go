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
)

// forget removes the kernel that a temporary source got in the user's cache.
func forget(t *testing.T, s *setup, source string) {
	t.Cleanup(func() { _ = os.RemoveAll((&setup{source: source, cache: s.cache}).jupyterPath()) })
}

func TestEachCheckoutGetsAKernelThatSeesItself(t *testing.T) {
	s := installed(t)
	u := newUser(t, "GOWORK=off", "GOFLAGS=-mod=mod")
	u.dir = u.path("it's $HOME, é")
	forget(t, s, u.dir)
	for _, name := range []string{"go.mod", "go.sum"} {
		write(t, u.path(name), read(t, filepath.Join(s.source, name)))
	}
	write(t, u.path("deflow", "only.go"), "package deflow\n\nconst Only = 6 * 7\n")
	writeNotebook(t, u.path("notebooks", "01.ipynb"), "", "import \""+modulePath+"/deflow\"\n%%\nfmt.Print(deflow.Only)")
	other := filepath.Join(u.data, "kernels", "gonb", "kernel.json")
	write(t, other, "the user's own")

	wantAll(t, u.expect(1, "kernel-setup", "doctor"), "MISSING  kernel")
	wantNone(t, u.expect(0, "kernel-setup"), "Installing")
	wantAll(t, u.expect(0, "kernel-setup", "doctor"), specPath(u.data))
	if got := read(t, other); got != "the user's own" {
		t.Errorf("another kernel became %q", got)
	}

	// The registered kernel is now another checkout's, which must not matter.
	u.expect(0, "kernel-setup", "install", "--dir", s.source)
	u.expect(0, "kernel-setup", "run")
	if got := shown(codeCells(t, u.path("reports", "01.ipynb"))...); got != "42" {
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
	u := newUser(t)
	u.env = append(u.env, "PATH="+u.path("bin"), "DEFLOW_PYTHON=", "DEFLOW_JUPYTER="+u.path("cache"))
	wantAll(t, u.expect(1, "kernel-setup", "doctor"), "go is not on PATH", "python3 is missing", "MISSING  JupyterLab  not installed: run kernel-setup install")

	write(t, u.path("bin", "python3"), "#!/bin/sh\necho Python 3.9.6")
	wantAll(t, u.expect(1, "kernel-setup", "doctor"), "Python 3.9.6, which is too old: install Python 3.10 or later")

	write(t, u.path("bin", "python3.12"), "#!/bin/sh\necho Python 3.12.1")
	wantAll(t, u.expect(1, "kernel-setup", "doctor"), "ok       Python      Python 3.12.1")

	write(t, u.path("bin", "bare"), "#!/bin/sh\necho Python 3.11.2; [ $1 = --version ]")
	u.env = append(u.env, "DEFLOW_PYTHON=bare")
	wantAll(t, u.expect(1, "kernel-setup", "doctor"), "apt install python3-venv")

	if exists(u.path("cache")) || exists(u.path("notebooks")) {
		t.Error("doctor wrote files")
	}
}

func TestWrongUsageExitsWithTwo(t *testing.T) {
	u := newUser(t)
	for _, args := range [][]string{{"lap"}, {"run", "--fast"}, {"doctor", "who"}, {"lab", "--port", "70000"}, {"lab", "--ip="}} {
		wantAll(t, u.expect(2, "kernel-setup", args...), "--help")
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
		u := newUser(t, "GOMAXPROCS="+c.chosen)
		u.env = append(u.env, "DEFLOW_CGROUP="+u.dir)
		for name, text := range c.files {
			write(t, u.path(name), text)
		}
		write(t, u.path("kernel.sh"), string(asset("kernel.sh")))
		write(t, u.path("gonb"), "#!/bin/sh\nprintf %s \"$GOMAXPROCS\"")
		if got := u.expect(0, "sh", "kernel.sh", "go", u.dir, "source", "venv", "connection"); got != c.want {
			t.Errorf("%q with GOMAXPROCS=%q gives %q, want %q", c.files, c.chosen, got, c.want)
		}
	}
}

// Package harness lets tests use kernel-setup and its kernel as a user does.
//
// The slow tests are spread over the packages in ../tests, because go test gives each package ten minutes, TestMain
// included. It starts them in the order of their names, so on a small machine the first two, kernel-setup and lab,
// bear the installation. Keep those two light.
package harness

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// ModulePath is the path of deflow's module.
const ModulePath = "github.com/deflow/deflow"

// scratch is a folder that lasts as long as the test binary.
var scratch string

// Main is the TestMain of each package that uses the harness.
func Main(m *testing.M) {
	var err error
	scratch, err = os.MkdirTemp("", "kernel-setup-test")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	m.Run()
}

// Checkout returns the folder that holds go.mod.
func Checkout(t *testing.T) string {
	t.Helper()
	return filepath.Dir(GoEnv(t, "GOMOD"))
}

// GoEnv returns one of the go command's settings.
func GoEnv(t *testing.T, name string) string {
	t.Helper()
	return strings.TrimSpace(string(Must(exec.Command("go", "env", name).Output())(t)))
}

// watch looks at every file in some parts of the checkout. go test cannot see what a child process reads,
// and would otherwise reuse a pass after those files have changed.
func watch(t *testing.T, parts ...string) {
	t.Helper()
	checkout := Checkout(t)
	for _, part := range parts {
		_ = filepath.WalkDir(filepath.Join(checkout, part), func(path string, _ fs.DirEntry, _ error) error {
			_, _ = os.Stat(path)
			return nil
		})
	}
}

// A step is preparation that the first test to need it does for all.
type step struct {
	once sync.Once
	done bool
}

func (s *step) do(t *testing.T, work func()) {
	t.Helper()
	s.once.Do(func() {
		work()
		s.done = true
	})
	if !s.done {
		t.Fatal("the preparation failed in another test")
	}
}

var building, installing step

// program returns the path of this checkout's kernel-setup.
func program(t *testing.T) string {
	t.Helper()
	path := filepath.Join(scratch, "kernel-setup")
	building.do(t, func() {
		watch(t, "kernel-setup", "go.mod", "go.sum")
		// Outside a checkout the program finds its source by the paths that -trimpath removes.
		build := exec.Command("go", "build", "-trimpath=false", "-buildvcs=false", "-ldflags=-s", "-o", path,
			ModulePath+"/kernel-setup")
		if printed, err := build.CombinedOutput(); err != nil {
			t.Fatalf("cannot build kernel-setup: %v\n%s", err, printed)
		}
	})
	return path
}

// A Kernel holds the folders that a registered kernel uses.
type Kernel struct {
	Source string // the module that cells import
	Data   string // a Jupyter data folder with this kernel alone
	Venv   string
}

// Cache returns the folder that DEFLOW_JUPYTER would name.
func (k Kernel) Cache() string { return filepath.Dir(k.Venv) }

var installed Kernel

// Installed returns this checkout's kernel, and makes the test a parallel one.
// It uses the cache of whoever runs the tests, since installing takes minutes.
func Installed(t *testing.T) Kernel {
	t.Helper()
	if testing.Short() {
		t.Skip("needs JupyterLab and the kernel")
	}
	t.Parallel()
	installing.do(t, func() {
		watch(t, "deflow", "notebooks")
		u := NewUser(t)
		u.Expect(0, "kernel-setup", "install", "--dir", Checkout(t))
		installed = u.Kernel()
	})
	return installed
}

// Notebooks returns the paths of the notebooks that come with the kernel's source.
func (k Kernel) Notebooks(t *testing.T) []string {
	t.Helper()
	paths := Must(fs.Glob(os.DirFS(k.Source), "notebooks/[^.]*.ipynb"))(t)
	if len(paths) == 0 {
		t.Fatalf("no notebooks in %s", k.Source)
	}
	for i, path := range paths {
		paths[i] = filepath.Join(k.Source, path)
	}
	return paths
}

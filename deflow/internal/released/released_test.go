// Package released holds today's code to what each release promised. It has tests only, and they reach deflow as a
// user does: through the public packages and the built commands.
//
// Each folder testdata/release-* was written by that release's own code, and is never edited. The files in
// testdata/inputs are read by the releases' studies and commands, so they are never edited either.
// docs/setup.md says how to add a release.
package released

import (
	"bytes"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/deflow/deflow/deflow"
)

const module = "github.com/deflow/deflow"

var record = flag.String("record", "", "write today's fixtures to the new folder testdata/release-`NAME`")

// These are taken before any test changes the working folder or the environment.
var (
	testdata = deflow.Must(filepath.Abs("testdata"))
	root     = deflow.Must(filepath.Abs("../../.."))
	startEnv = os.Environ()
)

// binaries is the folder for the programs that the tests build.
var binaries string

func TestMain(m *testing.M) {
	binaries = deflow.Must(os.MkdirTemp("", "deflow-released"))
	m.Run()
	_ = os.RemoveAll(binaries) // a leftover temporary folder fails no test
}

func TestRecord(t *testing.T) {
	if *record == "" {
		t.Skip("only with -record NAME")
	}
	release := "release-" + *record
	folder := filepath.Join(testdata, release)
	if _, err := os.Stat(folder); err == nil {
		t.Fatalf("%s exists, and a release's fixtures are never written again: choose another name", folder)
	}
	if sharedInstances() == "" {
		t.Fatal("the paper's tables need Heller's instances: put flowshop1.txt in ../shared/instances")
	}
	workspace := enterWorkspace(t)
	check(t, os.Mkdir(release, 0o777))
	recordAPI(t, release)
	recordRuns(t, release)
	recordNotebooks(t, release)
	for file, gather := range factFiles {
		gather(t, release).write(t, filepath.Join(release, file))
	}
	if !t.Failed() {
		check(t, os.CopyFS(folder, os.DirFS(filepath.Join(workspace, release))))
	}
}

// forEachRelease runs a test on each release's folder, in a workspace of its own.
func forEachRelease(t *testing.T, test func(t *testing.T, release string)) {
	folders := deflow.Must(filepath.Glob(filepath.Join(testdata, "release-*")))
	if len(folders) == 0 {
		t.Fatal("testdata holds no release")
	}
	for _, folder := range folders {
		release := filepath.Base(folder)
		t.Run(release, func(t *testing.T) {
			enterWorkspace(t)
			test(t, release)
		})
	}
}

// enterWorkspace moves the test into a copy of testdata, away from the user's stores and benchmark files.
func enterWorkspace(t *testing.T) string {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(testdata)))
	t.Chdir(dir)
	t.Setenv("DEFLOW_DATA", "")
	t.Setenv("DEFLOW_STORE", "")
	t.Setenv("DEFLOW_OFFLINE", "1")
	t.Setenv("DEFLOW_QUICK", "1")
	// Downloaded benchmarks are in the user's cache folder.
	t.Setenv("XDG_CACHE_HOME", dir)
	if runtime.GOOS == "darwin" {
		t.Setenv("HOME", dir)
	}
	return dir
}

// sharedInstances returns the folder of benchmark files beside the checkout, or "" if there is none.
func sharedInstances() string {
	dir := filepath.Join(filepath.Dir(root), "shared", "instances")
	if _, err := os.Stat(filepath.Join(dir, "flowshop1.txt")); err != nil {
		return ""
	}
	return dir
}

// watchSources lists the source folders. `go test` cannot see what a child process reads, and without this it would
// reuse a cached pass after an edit to a command, or to a function that this test binary does not link.
var watchSources = sync.OnceValue(func() error {
	for _, dir := range []string{"deflow", "kernel-setup"} {
		err := filepath.WalkDir(filepath.Join(root, dir), func(_ string, _ fs.DirEntry, err error) error { return err })
		if err != nil {
			return err
		}
	}
	return nil
})

// goTool runs the go command in the checkout, and returns its standard output.
func goTool(arguments ...string) (string, error) {
	if err := watchSources(); err != nil {
		return "", err
	}
	command := exec.Command("go", arguments...)
	command.Dir, command.Env = root, startEnv
	return outputOf(command)
}

// build links programs into binaries. Leaving out the debugging data shortens the link.
func build(arguments ...string) error {
	options := []string{"build", "-buildvcs=false", "-ldflags=-w", "-o", binaries + string(filepath.Separator)}
	_, err := goTool(append(options, arguments...)...)
	return err
}

var buildCommands = sync.OnceValue(func() error { return build("./deflow/cmd/deflow", "./kernel-setup") })

// tryCommand runs a line such as "deflow list shop.csv", and returns its standard output.
func tryCommand(t *testing.T, line string) (string, error) {
	t.Helper()
	check(t, buildCommands())
	words := strings.Fields(line)
	return outputOf(exec.Command(filepath.Join(binaries, words[0]), words[1:]...))
}

func runCommand(t *testing.T, line string) string {
	t.Helper()
	output, err := tryCommand(t, line)
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return output
}

// outputOf returns a command's standard output. An error holds its standard error.
func outputOf(command *exec.Cmd) (string, error) {
	var notes bytes.Buffer
	command.Stderr = &notes
	output, err := command.Output()
	if err != nil {
		err = fmt.Errorf("%w\n%s", err, &notes)
	}
	return string(output), err
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	return string(text)
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(text), 0o666))
}

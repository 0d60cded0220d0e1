package harness

import (
	"encoding/json"
	"errors"
	"os/exec"
	"path/filepath"
	"testing"
)

// A User runs programs in a folder, with a store and a Jupyter data folder of their own.
type User struct {
	t         *testing.T
	Dir, Data string
	Env       []string
}

// NewUser returns a user with empty folders, whose programs also get these variables.
func NewUser(t *testing.T, env ...string) *User {
	t.Helper()
	u := &User{t: t, Dir: t.TempDir(), Data: t.TempDir()}
	u.Env = append([]string{
		"DEFLOW_OFFLINE=1", "DEFLOW_DATA=", "DEFLOW_QUICK=", "JUPYTER_TOKEN=",
		"DEFLOW_STORE=" + filepath.Join(t.TempDir(), "scratch.db"), "JUPYTER_DATA_DIR=" + u.Data,
	}, env...)
	return u
}

// Path returns a path in the user's folder.
func (u *User) Path(names ...string) string { return filepath.Join(u.Dir, filepath.Join(names...)) }

// Command prepares a program to run. "kernel-setup" names this checkout's.
func (u *User) Command(name string, args ...string) *exec.Cmd {
	if name == "kernel-setup" {
		name = program(u.t)
	}
	command := exec.Command(name, args...)
	command.Dir = u.Dir
	command.Env = append(command.Environ(), u.Env...)
	return command
}

// Expect runs a program, demands an exit code, and returns all that it printed.
func (u *User) Expect(code int, program string, args ...string) string {
	u.t.Helper()
	command := u.Command(program, args...)
	printed, err := command.CombinedOutput()
	if exit := new(exec.ExitError); err != nil && !errors.As(err, &exit) {
		u.t.Fatal(err)
	}
	if got := command.ProcessState.ExitCode(); got != code {
		u.t.Fatalf("%s %q exited with %d, want %d:\n%s", program, args, got, code, printed)
	}
	return string(printed)
}

// Kernel returns the kernel that the user has registered.
func (u *User) Kernel() Kernel {
	u.t.Helper()
	var spec struct{ Argv []string } // sh DATA/bin/kernel.sh GO TOOLS SOURCE VENV CONNECTION_FILE
	text := Read(u.t, filepath.Join(u.Data, "kernels", "deflow", "kernel.json"))
	if err := json.Unmarshal([]byte(text), &spec); err != nil || len(spec.Argv) != 7 {
		u.t.Fatalf("cannot read the kernel's command (%v) in %s", err, text)
	}
	return Kernel{Source: spec.Argv[4], Data: filepath.Dir(filepath.Dir(spec.Argv[1])), Venv: spec.Argv[5]}
}

//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

// lock holds path for this process until unlock, or until the process dies. It calls waiting if another has it.
func lock(path string, waiting func()) (unlock func(), err error) {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_RDWR, 0o644)
	if err != nil {
		return nil, err
	}
	unlock = func() { _ = file.Close() }
	err = syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		waiting()
		err = syscall.Flock(int(file.Fd()), syscall.LOCK_EX)
	}
	if err != nil {
		unlock()
		return nil, fmt.Errorf("cannot lock %s: %w: set DEFLOW_JUPYTER to a folder on a local disk", path, err)
	}
	return unlock, nil
}

// become replaces this process with the command, which so gets its signals and gives its exit code.
func become(command *exec.Cmd) error {
	return syscall.Exec(command.Path, command.Args, command.Environ())
}

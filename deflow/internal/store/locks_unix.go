//go:build unix

package store

import (
	"os"
	"syscall"
)

// unlockedVFS names the file layer of SQLite that takes no locks.
const unlockedVFS = "unix-none"

// lacksLocks reports whether a new file in the folder, which nobody else can hold, is refused a lock.
// It spares the store itself, since closing a file drops all of the process's locks on it.
func lacksLocks(dir string) bool {
	probe, err := os.CreateTemp(dir, ".deflow-*.tmp")
	if err != nil {
		return false
	}
	defer func() { _, _ = probe.Close(), os.Remove(probe.Name()) }() // the answer holds either way
	return syscall.FcntlFlock(probe.Fd(), syscall.F_SETLK, &syscall.Flock_t{Type: syscall.F_WRLCK}) != nil
}

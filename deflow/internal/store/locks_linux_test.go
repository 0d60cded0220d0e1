package store

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// refuseLocks makes the kernel answer each of this goroutine's requests for a file lock with an error.
func refuseLocks(t *testing.T, answer unix.Errno) {
	t.Helper()
	runtime.LockOSThread() // for good, so that the thread and its filter end with the test
	const load, jumpIf = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_JMP | unix.BPF_JEQ
	const callAt, secondArgumentAt = 0, 24 // in struct seccomp_data
	filter := []unix.SockFilter{
		{Code: load, K: callAt},
		{Code: jumpIf, K: unix.SYS_FCNTL, Jf: 5},
		{Code: load, K: secondArgumentAt},
		{Code: jumpIf, K: unix.F_GETLK, Jt: 2},
		{Code: jumpIf, K: unix.F_SETLK, Jt: 1},
		{Code: jumpIf, K: unix.F_OFD_SETLK, Jf: 1},
		{Code: unix.BPF_RET, K: unix.SECCOMP_RET_ERRNO | uint32(answer)},
		{Code: unix.BPF_RET, K: unix.SECCOMP_RET_ALLOW},
	}
	program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	_ = unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) // the next call fails without it
	_, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(&program)))
	if errno != 0 {
		t.Skip("no seccomp here:", errno)
	}
}

// killedWriter returns a store with 5 runs, as a writer leaves it that is killed in its next write.
func killedWriter(t *testing.T) string {
	t.Helper()
	s, path := filled(t, 5), filepath.Join(t.TempDir(), "task.db")
	_, err := s.db.Exec("PRAGMA cache_size = 1; BEGIN; UPDATE runs SET record = zeroblob(100000)")
	err = errors.Join(err, copyFile(path, s.path), copyFile(path+journalSuffix, s.path+journalSuffix))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func TestWithoutLocksOnlyASharedStoreIsRefused(t *testing.T) {
	// Lustre without flock gives the first, and NFS without its lock service the second.
	for _, answer := range []unix.Errno{unix.ENOSYS, unix.ENOLCK, unix.EOPNOTSUPP} {
		t.Run(unix.ErrnoName(answer), func(t *testing.T) {
			requeued, ended, dir := killedWriter(t), killedWriter(t), t.TempDir()
			refuseLocks(t, answer)
			if _, err := Open(filepath.Join(t.TempDir(), "shared.db")); !errors.Is(err, errNoLocks) {
				t.Fatalf("error %v", err)
			}
			if _, err := ReadAll(ended); err == nil {
				t.Error("an unfinished write was read")
			}
			err := WithPrivate(requeued, func(s *Store) error {
				_, err := s.Add(batch(t, 5, 3))
				return err
			})
			if err != nil {
				t.Fatal(err)
			}
			collected := filepath.Join(dir, "collected.db")
			for i, task := range []string{ended, requeued} {
				err := WithDerived(collected, func(s *Store) error {
					added, err := s.AddPrivate(task)
					if want := []int{5, 3}[i]; added != want {
						t.Errorf("added %d, want %d", added, want)
					}
					return err
				})
				if err != nil {
					t.Fatal(err)
				}
			}
			all, err := ReadAll(collected)
			if left, _ := os.ReadDir(dir); err != nil || len(all[0].Runs) != 8 || len(left) != 1 {
				t.Errorf("got %v, %v, and the files %v", all, err, left)
			}
		})
	}
}

package store

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/deflow/deflow/deflow/internal/atomicfile"
)

// lockWait is how long a store waits for another program's lock.
const lockWait = time.Minute

// Parameters of a store's address, for a file system without locks, such as Lustre mounted without flock.
// SQLite's own nolock=1 would still ask for a lock when it finds the journal of a killed writer.
const (
	writeUnlocked = "&vfs=" + unlockedVFS
	readUnlocked  = writeUnlocked + "&mode=ro"
)

var errNoLocks = errors.New("its file system has no file locks, without which two programs could damage the store; " +
	"keep the store on another, such as a local disk or your home folder " +
	"(a Slurm job can do without a store, and then collects its runs in its own folder)")

// checkLocks asks for a lock without waiting, since SQLite reports a missing lock service as a busy file.
func (s *Store) checkLocks() error {
	if _, err := s.db.Exec("PRAGMA busy_timeout = 0"); err != nil {
		return err
	}
	_, err := s.db.Exec("PRAGMA schema_version")
	if cause, ok := errors.AsType[*sqlite.Error](err); ok {
		kind := cause.Code() & 0xff
		refused := kind == sqlite3.SQLITE_BUSY && lacksLocks(filepath.Dir(s.path))
		if refused || cause.Code() == sqlite3.SQLITE_IOERR_LOCK || cause.Code() == sqlite3.SQLITE_IOERR_RDLOCK {
			return errNoLocks
		}
	}
	_, err = s.db.Exec(fmt.Sprintf("PRAGMA busy_timeout = %d", lockWait.Milliseconds()))
	return err
}

// openAnywhere opens a store with locks if its file system has them, and otherwise with the given parameters.
func openAnywhere(path string, create bool, unlocked string) (*Store, error) {
	s, err := open(path, create, "")
	if errors.Is(err, errNoLocks) {
		return open(path, create, unlocked)
	}
	return s, err
}

// WithPrivate is [With] for a store that no other process has open, which therefore needs no file locks.
func WithPrivate(path string, use func(*Store) error) error {
	s, err := openAnywhere(path, true, writeUnlocked)
	if err != nil {
		return err
	}
	return errors.Join(use(s), s.Close())
}

// WithDerived is [With] for a store whose runs all come from files that are kept. Without file locks, a changed copy
// replaces it. Of two processes that do so at once, one's additions are dropped, and the file stays sound.
func WithDerived(path string, use func(*Store) error) error {
	s, err := Open(path)
	if err == nil {
		return errors.Join(use(s), s.Close())
	}
	if !errors.Is(err, errNoLocks) {
		return err
	}
	return withCopy(path, filepath.Dir(path), func(copied string) error {
		s, err := open(copied, true, writeUnlocked)
		if err != nil {
			return err
		}
		s.name = path
		if err := errors.Join(use(s), s.Close()); err != nil {
			return err
		}
		return os.Rename(copied, path)
	})
}

const journalSuffix = "-journal"

// withCopy calls use with a temporary copy of a store, and of the journal that a killed writer has left.
// An empty parent means the system's temporary folder.
func withCopy(path, parent string, use func(copied string) error) error {
	dir, err := os.MkdirTemp(parent, ".deflow-*.tmp")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // only a copy would stay behind
	copied := filepath.Join(dir, filepath.Base(path))
	for _, suffix := range []string{"", journalSuffix} {
		if err := copyFile(copied+suffix, path+suffix); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	return use(copied)
}

func copyFile(to, from string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }() // it was only read
	return atomicfile.Write(to, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	})
}

// Package atomicfile writes files so that a reader, or a crash, sees the old content or the new, never a part.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what write produces. After an error the file is as it was.
// A symbolic link is followed, and a device or pipe, which cannot be replaced, is written to.
func Write(path string, write func(io.Writer) error) error {
	return explain(path, replace(path, write))
}

// Check returns the error that [Write] would give for the path itself, and changes nothing.
func Check(path string) error {
	switch old, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return explain(path, err)
	case old.IsDir():
		return explain(path, errors.New("it is a folder; name a file"))
	case !old.Mode().IsRegular():
		return nil // opening a pipe would wait for its reader
	}
	trial := errors.New("only a trial")
	if err := replace(path, func(io.Writer) error { return trial }); !errors.Is(err, trial) {
		return explain(path, err)
	}
	return nil
}

func explain(path string, err error) error {
	// The cause alone, since a path error would name the temporary file.
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("cannot write %s: %w; create its folder first", path, err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// WriteBytes is [Write] for content that is at hand.
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func replace(path string, write func(io.Writer) error) error {
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(fill(file, write), file.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := filepath.Join(filepath.Dir(path), ".deflow-"+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(temporary) }() // already gone after the rename
	if statErr == nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	if err := errors.Join(fill(file, write), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriter(file)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

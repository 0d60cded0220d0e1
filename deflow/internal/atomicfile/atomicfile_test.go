package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writing(text string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	}
}

func TestAFailedWriteLeavesTheOldFileAndNothingElse(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "plan.csv")
	if err := Write(path, writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("midway")
	err := Write(path, writing(strings.Repeat("new", 10_000), failure))
	text, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); !errors.Is(err, failure) || string(text) != "old" || len(entries) != 1 {
		t.Errorf("error %v, %d bytes, %d files", err, len(text), len(entries))
	}
}

func TestALinkIsWrittenThroughAndTheModeKept(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), Write(link, writing("new", nil))); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(target)
	if info, err := os.Stat(target); err != nil || string(text) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("text %q, %v, %v", text, info, err)
	}
}

func TestAMissingFolderIsNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "none", "plan.csv")
	if err := Write(path, writing("", nil)); err == nil || !strings.Contains(err.Error(), path) || !strings.Contains(err.Error(), "create its folder") {
		t.Errorf("error %v", err)
	}
}

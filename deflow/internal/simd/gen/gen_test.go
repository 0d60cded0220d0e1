package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestTheCommittedAssemblyIsUpToDate(t *testing.T) {
	if testing.Short() {
		t.Skip("needs the go command")
	}
	fresh := t.TempDir()
	command := exec.CommandContext(t.Context(), "go", "run", ".", "-out", filepath.Join(fresh, "kernels_amd64.s"), "-neon", filepath.Join(fresh, "kernels_arm64.s"))
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	body := func(path string) []byte {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		_, text, _ = bytes.Cut(text, []byte("\n")) // the first line quotes the command
		return bytes.ReplaceAll(text, []byte("\r"), nil)
	}
	for _, name := range []string{"kernels_amd64.s", "kernels_arm64.s"} {
		if !bytes.Equal(body(filepath.Join(fresh, name)), body(filepath.Join("..", name))) {
			t.Errorf("%s is out of date: run go generate ./deflow/internal/simd", name)
		}
	}
}

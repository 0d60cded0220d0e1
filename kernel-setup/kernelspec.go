package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// kernelspec is Jupyter's kernel.json.
type kernelspec struct {
	Argv          []string `json:"argv"`
	DisplayName   string   `json:"display_name"`
	Language      string   `json:"language"`
	InterruptMode string   `json:"interrupt_mode"`
}

// specPath is where Jupyter looks for the kernel in one of its data folders.
func specPath(data string) string { return filepath.Join(data, "kernels", "deflow", "kernel.json") }

// workspace is the path under which GoNB gets the source. GoNB splits it at commas, so such a path gets a link.
func (s *setup) workspace() string {
	if strings.Contains(s.source, ",") {
		return filepath.Join(s.jupyterPath(), "source")
	}
	return s.source
}

func (s *setup) spec(chain toolchain) ([]byte, error) {
	launcher := filepath.Join(s.jupyterPath(), "bin", "kernel.sh")
	return json.MarshalIndent(kernelspec{
		Argv:          []string{"/bin/sh", launcher, chain.path, s.tools(chain).dir, s.workspace(), "{connection_file}"},
		DisplayName:   "Go (deflow)",
		Language:      "go",
		InterruptMode: "message",
	}, "", "  ")
}

// writeKernel writes this source's kernel into its own data folder.
func (s *setup) writeKernel(chain toolchain) error {
	if link := s.workspace(); strings.Contains(link, ",") {
		return fmt.Errorf("GoNB cannot use a path with a comma, and both %q and %q have one: set DEFLOW_JUPYTER to another folder", s.source, s.cache)
	} else if link != s.source {
		if err := writeLink(link, s.source); err != nil {
			return err
		}
	}
	for name, from := range map[string]string{"kernel.sh": "kernel.sh", "go": "go.sh", "run.py": "run.py", "index.html": "index.html"} {
		if err := writeFile(filepath.Join(s.jupyterPath(), "bin", name), asset(from), 0o755); err != nil {
			return err
		}
	}
	spec, err := s.spec(chain)
	if err != nil {
		return err
	}
	return writeFile(specPath(s.jupyterPath()), spec, 0o644)
}

// register offers the kernel to the user's own Jupyter and editor.
func (s *setup) register() (path string, err error) {
	data, err := userJupyterData()
	if err != nil {
		return "", err
	}
	spec, err := os.ReadFile(specPath(s.jupyterPath()))
	if err != nil {
		return "", err
	}
	return specPath(data), writeFile(specPath(data), spec, 0o644)
}

// userJupyterData is what "jupyter --data-dir" prints.
func userJupyterData() (string, error) {
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	if dir := os.Getenv("XDG_DATA_HOME"); dir != "" && runtime.GOOS != "darwin" {
		return filepath.Join(dir, "jupyter"), nil
	}
	home, err := os.UserHomeDir()
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Jupyter"), err
	}
	return filepath.Join(home, ".local", "share", "jupyter"), err
}

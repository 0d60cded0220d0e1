package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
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

func (s *setup) spec(chain toolchain) ([]byte, error) {
	launcher := filepath.Join(s.jupyterPath(), "bin", "kernel.sh")
	return json.MarshalIndent(kernelspec{
		Argv: []string{
			"/bin/sh", launcher, chain.path, s.tools(chain).dir, s.source, s.venv().dir, "{connection_file}",
		},
		DisplayName:   "Go (deflow)",
		Language:      "go",
		InterruptMode: "message",
	}, "", "  ")
}

// writeKernel writes this source's kernel, and JupyterLab's settings, into its own data folder.
func (s *setup) writeKernel(chain toolchain) error {
	for name, from := range map[string]string{
		"kernel.sh": "kernel.sh", "go": "go.sh", "gopls": "gopls.py", "run.py": "run.py", "index.html": "index.html",
	} {
		if err := writeFile(filepath.Join(s.jupyterPath(), "bin", name), asset(from), 0o755); err != nil {
			return err
		}
	}
	for _, name := range []string{
		"config/jupyter_server_config.py", "config/labconfig/default_setting_overrides.json",
		"config/custom/custom.css",
	} {
		if err := writeFile(filepath.Join(s.jupyterPath(), name), asset(name), 0o644); err != nil {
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

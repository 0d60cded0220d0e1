package main

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

const gonbModule = "github.com/janpfeifer/gonb"

// toolchain is the Go that builds the source, and so the cells.
type toolchain struct {
	path, version string
	gonb          string // the version that the source requires
}

func (s *setup) toolchain() (toolchain, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return toolchain{}, errors.New("go is not on PATH: install Go from https://go.dev/dl")
	}
	answer, err := output(goCommand(s.source, "env", "GOROOT", "GOVERSION"))
	if err != nil {
		return toolchain{}, err
	}
	root, version, _ := strings.Cut(answer, "\n")
	gonb, err := output(goCommand(s.source, "list", "-m", "-f", "{{.Version}}", gonbModule))
	return toolchain{path: filepath.Join(root, "bin", "go"), version: version, gonb: gonb}, err
}

// tools is GoNB and the two programs that it calls. Those have a modfile of their own, which keeps
// their requirements away from programs that import deflow.
func (s *setup) tools(chain toolchain) part {
	return part{
		title:    "GoNB, goimports and gopls",
		dir:      filepath.Join(s.cache, "tools-"+digest(chain.version, chain.gonb, string(asset("tools.mod")))),
		programs: []string{"gonb", "goimports", "gopls"},
		build: func(dir string) error {
			module := filepath.Join(dir, "module")
			for _, kind := range []string{".mod", ".sum"} {
				if err := writeFile(filepath.Join(module, "go"+kind), asset("tools"+kind), 0o644); err != nil {
					return err
				}
			}
			for _, build := range [][2]string{{s.source, gonbModule}, {module, "tool"}} {
				command := goCommand(build[0], "build", "-buildvcs=false", "-ldflags=-s", "-o", dir, build[1])
				command.Path = chain.path
				if _, err := output(command); err != nil {
					return fmt.Errorf("%w\nThe first install needs go to reach its module proxy", err)
				}
			}
			return nil
		},
	}
}

// compile fetches and builds what a cell imports, so that the first cell is quick and needs no network.
func (s *setup) compile() error {
	// The kernel ignores a -trimpath in the user's GOFLAGS, and could reuse nothing that was built with it.
	if _, err := output(goCommand(s.source, "build", "-buildvcs=false", "-trimpath=false", "./deflow")); err != nil {
		return fmt.Errorf("deflow does not build: %w", err)
	}
	return nil
}

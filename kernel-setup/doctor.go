package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const mendInstall = "run kernel-setup install"

// doctor reports on each thing that a notebook needs. It installs nothing.
func (s *setup) doctor(w io.Writer) error {
	var report strings.Builder
	problems := 0
	check := func(name, detail string, err error) bool {
		state := "ok"
		if err != nil {
			state, detail = "MISSING", err.Error()
			problems++
		}
		indented := strings.ReplaceAll(detail, "\n", "\n"+strings.Repeat(" ", 21))
		fmt.Fprintf(&report, "%-8s %-11s %s\n", state, name, indented)
		return err == nil
	}

	chain, err := s.toolchain()
	hasGo := check("Go", chain.version, err)
	_, version, err := findPython()
	check("Python", version, err)
	version, err = probe(s.venv(), s.jupyter("-I", "-m", "jupyterlab", "--version"))
	check("JupyterLab", version+" in "+s.venv().dir, err)
	if hasGo {
		tools := s.tools(chain)
		for _, args := range [][]string{{"gonb", "-V"}, {"goimports", "-l"}, {"gopls", "version"}} {
			path := filepath.Join(tools.dir, args[0])
			_, err := probe(tools, exec.Command(path, args[1]))
			check(args[0], path, err)
		}
		check("deflow", s.source, s.compile())
		detail, err := s.checkKernel(chain)
		check("kernel", detail, err)
	}
	found, _ := s.allNotebooks()
	err = nil
	if len(found) == 0 {
		err = fmt.Errorf("none in %s: %s", s.notebooks(), mendInstall)
	}
	check("notebooks", fmt.Sprintf("%d in %s", len(found), s.notebooks()), err)

	if _, err := io.WriteString(w, report.String()); err != nil {
		return err
	}
	if problems > 0 {
		return errors.New("the set-up is not complete: each line marked MISSING ends with its mend")
	}
	return nil
}

// probe runs one of a part's programs.
func probe(p part, command *exec.Cmd) (string, error) {
	if !p.ready() {
		return "", errors.New("not installed: " + mendInstall)
	}
	answer, err := output(command)
	if err != nil {
		return "", fmt.Errorf("%w\ndamaged: delete %s and %s", err, p.dir, mendInstall)
	}
	return answer, nil
}

func (s *setup) checkKernel(chain toolchain) (string, error) {
	want, err := s.spec(chain)
	if err != nil {
		return "", err
	}
	current := func(data string) bool {
		got, err := os.ReadFile(specPath(data))
		return err == nil && bytes.Equal(got, want)
	}
	if !current(s.jupyterPath()) {
		return "", errors.New("not written, or out of date: " + mendInstall)
	}
	if data, err := userJupyterData(); err == nil && current(data) {
		return specPath(data), nil
	}
	return "ready for lab and run; to offer it to your own Jupyter or editor, " + mendInstall, nil
}

package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

type runOptions struct {
	out                     string
	quick, inPlace, verbose bool
}

// run hands the chosen notebooks to assets/run.py.
func (s *setup) run(names []string, options runOptions) error {
	if err := s.prepare(); err != nil {
		return err
	}
	paths, err := s.choose(names)
	if err != nil {
		return err
	}
	args := []string{
		"-I", filepath.Join(s.jupyterPath(), "bin", "run.py"),
		"--out=" + cmp.Or(options.out, filepath.Join(s.folder, "reports")),
		"--source=" + s.source,
	}
	if options.inPlace {
		args = append(args, "--in-place")
	}
	if options.verbose {
		args = append(args, "--verbose")
	}
	command := s.jupyter(append(args, paths...)...)
	command.Env = append(command.Env, "DEFLOW_HEADLESS=1")
	if options.quick {
		command.Env = append(command.Env, "DEFLOW_QUICK=1")
	}
	return become(command)
}

func (s *setup) allNotebooks() ([]string, error) {
	entries, err := os.ReadDir(s.notebooks())
	var paths []string
	for _, entry := range entries {
		if name := entry.Name(); filepath.Ext(name) == ".ipynb" && !strings.HasPrefix(name, ".") {
			paths = append(paths, filepath.Join(s.notebooks(), name))
		}
	}
	return paths, err
}

// choose turns paths and beginnings of names into the absolute paths of notebooks. No names means all.
func (s *setup) choose(names []string) ([]string, error) {
	all, err := s.allNotebooks()
	if len(names) == 0 {
		if err == nil && len(all) == 0 {
			err = fmt.Errorf("%s holds no notebook", s.notebooks())
		}
		return all, err
	}
	var chosen []string
	for _, name := range names {
		matches := slices.DeleteFunc(slices.Clone(all), func(path string) bool {
			return !strings.HasPrefix(filepath.Base(path), name)
		})
		if info, err := os.Stat(name); err == nil && !info.IsDir() {
			path, err := filepath.Abs(name)
			if err != nil {
				return nil, err
			}
			matches = []string{path}
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("no notebook %q: give a path, or the start of a name in %s", name, s.notebooks())
		}
		for _, path := range matches {
			sameName := func(other string) bool { return filepath.Base(other) == filepath.Base(path) }
			earlier := slices.IndexFunc(chosen, sameName)
			if earlier < 0 {
				chosen = append(chosen, path)
			} else if chosen[earlier] != path {
				return nil, fmt.Errorf("%s and %s would get the same report: run them apart, each with its own --out",
					chosen[earlier], path)
			}
		}
	}
	return chosen, nil
}

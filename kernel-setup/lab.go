package main

import (
	"fmt"
	"os"
	"path/filepath"
)

const (
	startHere = "00-start-here.ipynb"
	// manualLink is the name, among the notebooks, of a link to the manual. JupyterLab serves the notebooks' folder
	// and nothing above it, so it reads their links to ../docs as links to docs.
	manualLink = "docs"
)

type labOptions struct {
	ip        string
	port      uint16
	noBrowser bool
}

// lab serves the notebooks. Jupyter makes up a token, unless JUPYTER_TOKEN has one.
func (s *setup) lab(options labOptions) error {
	if err := s.prepare(); err != nil {
		return err
	}
	if err := s.linkManual(); err != nil {
		s.say("warning: the notebooks' links to the manual will not open: %v", err)
	}
	args := []string{
		"-I", "-m", "jupyterlab",
		"--ServerApp.ip=" + options.ip,
		fmt.Sprintf("--ServerApp.port=%d", options.port),
		"--ServerApp.root_dir=" + s.notebooks(),
		"--MappingKernelManager.default_kernel_name=deflow",
		// Each of these would call out to the internet.
		"--LabApp.news_url=None",
		"--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
		"--LabApp.extension_manager=readonly",
	}
	if exists(filepath.Join(s.notebooks(), startHere)) {
		args = append(args, "--LabApp.default_url=/lab/tree/"+startHere)
	}
	if options.noBrowser {
		args = append(args, "--no-browser")
	}
	if os.Geteuid() == 0 {
		args = append(args, "--allow-root")
	}
	return become(s.jupyter(args...))
}

// linkManual makes or renews the link to this source's manual. It replaces nothing of the user's.
func (s *setup) linkManual() error {
	link, manual := filepath.Join(s.notebooks(), manualLink), filepath.Join(s.source, "docs")
	if s.folder == s.source {
		manual = filepath.Join("..", "docs") // so that the checkout can move
	}
	target, _ := os.Readlink(link)
	if target == manual {
		return nil
	}
	toAnotherVersion := filepath.IsAbs(target) && holdsModule(filepath.Dir(target))
	if exists(link) && !toAnotherVersion {
		return fmt.Errorf("%s is in the way: rename it", link)
	}
	return writeLink(link, manual)
}

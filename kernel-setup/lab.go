package main

import (
	"fmt"
	"os"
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
	if options.noBrowser {
		args = append(args, "--no-browser")
	}
	if os.Geteuid() == 0 {
		args = append(args, "--allow-root")
	}
	return become(s.jupyter(args...))
}

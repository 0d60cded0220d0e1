//go:build !unix

package main

import (
	"errors"
	"os/exec"
)

var errSystem = errors.New("GoNB runs on Linux and macOS only: on Windows, use WSL or the image in docker/")

func lock(string, func()) (func(), error) { return nil, errSystem }

func become(*exec.Cmd) error { return errSystem }

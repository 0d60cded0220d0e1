//go:build unix

package main

import (
	"runtime"
	"syscall"
)

func usage() resources {
	var u syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &u) // fails only on bad arguments
	peakBytes := float64(u.Maxrss)
	if runtime.GOOS != "darwin" {
		peakBytes *= 1024
	}
	return resources{float64(u.Utime.Nano()+u.Stime.Nano()) / 1e9, peakBytes / 1e6}
}

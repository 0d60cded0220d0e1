//go:build !unix

package main

import "log"

func usage() resources {
	log.Fatal("speed: this system does not report CPU time and peak memory as Linux and macOS do")
	return resources{}
}

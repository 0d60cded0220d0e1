//go:build !unix

package store

const unlockedVFS = "win32-none"

func lacksLocks(string) bool { return false }

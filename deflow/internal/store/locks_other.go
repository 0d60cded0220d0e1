//go:build !unix

package store

func lacksLocks(string) bool { return false }

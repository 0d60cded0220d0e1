//go:build !amd64

package simd

func kernelsFor(Level) *kernels { return nil }

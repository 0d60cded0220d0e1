//go:build !amd64 && !arm64

package simd

func kernelsFor(Level) *kernels { return nil }

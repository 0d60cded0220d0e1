// Package provenance says which deflow, on which processor, is running.
package provenance

import (
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/deflow/deflow/deflow/internal/simd"
)

const (
	module = "github.com/deflow/deflow"
	// release stands in where the build records no version, as in a notebook that uses a checkout.
	release = "v0.1.0"
)

// Version returns deflow's module version.
func Version() string {
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(build.Deps, &build.Main) {
			if m.Path == module && m.Replace == nil && strings.HasPrefix(m.Version, "v") {
				return m.Version
			}
		}
	}
	return release + "+checkout"
}

// CPU returns the processor's name, the platform and the vector path in use.
func CPU() string {
	level, _ := simd.Chosen() // a bad DEFLOW_SIMD is the solver's to report
	return strings.TrimSpace(brand() + " " + runtime.GOOS + "/" + runtime.GOARCH + " simd=" + string(level))
}

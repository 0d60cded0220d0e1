// Command gen writes the assembly kernels of package simd, whose type kernels says what each one does.
// Run it with go generate.
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	neonPath := flag.String("neon", "kernels_arm64.s", "where to write the arm64 assembly")
	for _, x := range []x86{{"AVX2", 32}, {"AVX512", 64}} {
		x.flip()
		x.breed(3, false)
		x.breed(5, false)
		x.breed(5, true)
		x.gather()
		x.sort()
		x.collect()
		x.narrow()
		x.wide()
		if x.is512() {
			x.lookup()
		}
	}
	half := x86{"HalfAVX2", 16}
	half.sort()
	half.narrow()
	build.Generate()
	if err := writeNEON(*neonPath); err != nil {
		log.Fatal(err)
	}
}

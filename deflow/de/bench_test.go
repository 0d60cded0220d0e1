package de_test

import (
	"fmt"
	"testing"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/solver"
)

// BenchmarkRun is for profiles. Comparisons with other programs are in internal/bench/speed.
func BenchmarkRun(b *testing.B) {
	for _, shape := range [][2]int{{20, 10}, {100, 10}, {500, 20}, {800, 60}} {
		instance := testenv.Instance(b, testenv.RandomTimes(1, shape[0], shape[1], 99))
		for _, setting := range []struct {
			name      string
			algorithm solver.Algorithm
		}{
			{"rand1bin", de.Classic{F: 0.2, Cr: 0.1}},
			{"rand2exp", de.Classic{Strategy: de.Rand2Exp, F: 0.2, Cr: 0.1, Exp: de.Block}},
			{"rank", de.Classic{F: 0.2, Cr: 0.1, Decode: de.Rank}},
			{"jde", de.JDE{}}, {"jade", de.JADE{}}, {"lshade", de.LSHADE{}},
		} {
			b.Run(fmt.Sprintf("%dx%d/%s", shape[0], shape[1], setting.name), func(b *testing.B) {
				var evaluations int64
				for b.Loop() {
					result, err := solver.Solve(b.Context(), setting.algorithm, instance, solver.Stop{Generations: 2000}, 1)
					if err != nil {
						b.Fatal(err)
					}
					evaluations += result.Evaluations
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(evaluations), "ns/trial")
			})
		}
	}
}

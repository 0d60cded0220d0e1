package de_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/catalog"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/solver"
)

// The reference holds, for the paper's 190 settings, the means of 50 runs of a separate, plain implementation.
func TestMeansAgreeWithAPlainImplementation(t *testing.T) {
	if testing.Short() {
		t.Skip("slow on an emulator")
	}
	testenv.UseSharedData(t)
	text, err := os.ReadFile(testenv.Shared(t, "paper/reference.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) != 191 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	const every, runs, theirRuns = 8, 12, 50 // every eighth row covers all strategies and all pairs of F and Cr
	var sum, count float64
	for i := 1; i < len(rows); i += every {
		var name, stage string
		var least, most, mean, sd float64
		c := de.Classic{Exp: de.Block}
		if _, err := fmt.Sscan(strings.Join(rows[i], " "), &name, &stage, &c.Strategy, &c.F, &c.Cr, &c.Np, &least, &mean, &most, &sd); err != nil {
			t.Fatal(err)
		}
		instance, _, err := catalog.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		makespans := make([]float64, runs)
		for run := range makespans {
			makespans[run] = float64(solve(t, c, instance, solver.Stop{Generations: 2000}, uint64(1000*i+run)).Makespan)
		}
		ours, variance := stat.MeanVariance(makespans, nil)
		pooled := ((runs-1)*variance + (theirRuns-1)*sd*sd) / (runs + theirRuns - 2)
		z := (ours - mean) / math.Sqrt(pooled*(1./runs+1./theirRuns)) // Student's two-sample t
		if math.Abs(z) > 4 {
			t.Errorf("%v on %s: mean %.2f against %.2f, %.1f standard errors away", c.Describe(), name, ours, mean, z)
		}
		sum, count = sum+z, count+1
	}
	if bias := sum / math.Sqrt(count); math.Abs(bias) > 3.5 {
		t.Errorf("over all rows the means lie %.1f standard errors from the reference", bias)
	}
}

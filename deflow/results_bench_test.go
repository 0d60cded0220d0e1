package deflow

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/deflow/deflow/deflow/internal/store"
)

// The store has 1000 settings × 1000 runs, each a copy of a real run of 2000 generations on 100 jobs.
func BenchmarkAMillionStoredRuns(b *testing.B) {
	shop, path, origin := Must(Load("ta071")), filepath.Join(b.TempDir(), "runs.db"), &store.Origin{}
	result := Must(Solve(b.Context(), shop, Options{Algorithm: DE{F: 0.2, Cr: 0.1}})).Result
	err := store.With(path, func(db *store.Store) error {
		for setting := range 1000 {
			algorithm := DE{Strategy: Strategy(1 + setting%10), F: float64(1+setting/10) / 100}
			batch := store.Batch{Case: store.Case{Instance: shop.Instance, Setting: store.Setting{Description: algorithm.Describe()}}}
			for number := range 1000 {
				run := result
				run.Seed, run.Makespan = uint64(number), result.Makespan+int64(number*setting%97)
				batch.Runs = append(batch.Runs, store.Pack(run, number+1, origin))
			}
			if _, err := db.Add([]store.Batch{batch}); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		b.Fatal(err)
	}
	var results Results
	for b.Loop() {
		results = Must(ReadStore(path))
		if summary := results.Summary(); summary.Nrow() != 1000 || results.Len() != 1e6 {
			b.Fatal(summary)
		}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
	b.ReportMetric(float64(Must(os.Stat(path)).Size())/1e6, "store-MB")
	picture := filepath.Join(b.TempDir(), "plot.svg")
	if err := results.BoxPlot("strategy").Save(picture); err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(Must(os.Stat(picture)).Size())/1e3, "plot-kB")
}

package deflow

import (
	"context"
	"io"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/runner"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/internal/table"
)

// ReadStore returns every run in a store. An empty path means a study's default store.
func ReadStore(path string) (Results, error) { return resultsOf(runs.ReadStore(store.Path(path))) }

// ExportStore writes every run in a store as "csv" or "json", exactly as [WriteTable] would write their
// [Results.Frame], but without holding them in memory. An empty path means a study's default store.
func ExportStore(w io.Writer, path, format string) error {
	if err := table.CheckStreams(format); err != nil {
		return err
	}
	return store.List(store.Path(path), func(listing *store.Listing) error { return runs.Export(w, listing, format) })
}

// Merge copies the runs of other stores, such as those of a study's shards, into a store, and returns how
// many were new to it. It replaces no run, so merging twice is safe. An empty path means a study's default store.
func Merge(into string, from ...string) (added int, err error) {
	return store.Merge(store.Path(into), from...)
}

// Salvage is [Merge] from stores that may be damaged: it copies the runs that can still be trusted, and warns of
// the others. It never changes the damaged files. Where whole stretches of a file are gone, lost is a lower bound.
func Salvage(into string, from ...string) (added, lost int, err error) {
	return runs.MergeSalvaged(store.Path(into), from...)
}

// ReadRuns reads runs that `deflow export` or [SaveTable] wrote as CSV, back into the frame that
// [Results.Frame] gave: the same columns, types and digits. gota's own reader would keep none of the three.
// A spreadsheet may have saved the file again, as text or as .xlsx.
func ReadRuns(path string) (dataframe.DataFrame, error) { return runs.ReadCSV(path) }

// ErrDiffers comes with the table of a [Results.Verify] in which some run differs.
var ErrDiffers = runner.ErrDiffers

// Verify computes a random sample of the runs again; seed chooses the sample. It returns a row for each,
// with instance, setting, run, seed, makespan, verdict and detail, and [ErrDiffers] if any differs.
//
// The verdict is "same", "differs", or "evaluated" for a run that cannot be repeated, of which only the
// makespan of the sequence is checked: one under a time limit, of another revision, or of code that is not here.
// Every run, sampled or not, differs if its row in the store has another run, seed or makespan than its record.
func (r Results) Verify(ctx context.Context, sample int, seed uint64) (dataframe.DataFrame, error) {
	return runner.Verify(ctx, r.set, sample, seed)
}

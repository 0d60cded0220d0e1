package deflow

import (
	"database/sql"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/solver"
)

func editStore(t *testing.T, path, statement string) {
	t.Helper()
	db := Must(sql.Open("sqlite", path))
	_, err := db.Exec(statement)
	if err := errors.Join(err, db.Close()); err != nil {
		t.Fatal(err)
	}
}

// The instances alternate, and the columns' types show only after the first thousand rows.
func TestAStreamedExportEqualsTheWholeFrame(t *testing.T) {
	labelled := func(unit flowshop.Unit) *flowshop.Instance {
		return Must(testenv.Instance(t, [][]int64{{15, 20}, {30, 40}}).WithLabels(flowshop.Labels{Unit: unit}))
	}
	instances := []*flowshop.Instance{
		Must(Load("ta111")).Instance, labelled(flowshop.Unit{Decimals: 1}), labelled(flowshop.Unit{Clock: true}),
	}
	var batches []store.Batch
	for i, params := range [][]solver.Param{
		{{Name: "a", Value: "1"}, {Name: "b", Value: "-2"}, {Name: "run", Value: "3"}},
		{{Name: "a", Value: "=x,\"y\""}, {Name: "c", Value: "NaN"}, {Name: "run", Value: "1e-07"}},
	} {
		for _, instance := range instances {
			setting := store.Setting{Description: solver.Description{Name: "own", Params: params}}
			batch := store.Batch{Case: store.Case{Instance: instance, Setting: setting}}
			for number := 1100 - 700*i; number > 0; number-- {
				result := solver.Result{Sequence: make([]int, instance.Jobs()), Seed: uint64(number), Makespan: 30000 + int64(number)}
				batch.Runs = append(batch.Runs, store.Pack(result, number/2, &store.Origin{CPU: "a, b"}))
			}
			batches = append(batches, batch)
		}
	}
	path := filepath.Join(t.TempDir(), "runs.db")
	for _, more := range [][]store.Batch{nil, batches} {
		if err := store.With(path, func(db *store.Store) error { _, err := db.Add(more); return err }); err != nil {
			t.Fatal(err)
		}
		whole := Must(ReadStore(path)).Frame()
		for _, format := range []string{"csv", "json"} {
			var got, want strings.Builder
			if err := errors.Join(ExportStore(&got, path, format), WriteTable(&want, whole, format)); err != nil {
				t.Fatal(err)
			}
			if got.String() != want.String() {
				t.Errorf("the %s of %d runs differs", format, whole.Nrow())
			}
		}
	}
	testenv.WantError(t, ExportStore(&strings.Builder{}, path, "latex"), "csv or json")
}

func fortyStoredRuns(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "runs.db")
	study := Study{Instances: Must(LoadAll("ta001")), Settings: List{DE{F: 0.5}}, Runs: 40, Stop: Stop{Generations: 2}, Store: path}
	Must(study.Run(t.Context()))
	return path
}

func TestVerifyFindsEveryRowThatDisagreesWithItsRecord(t *testing.T) {
	path := fortyStoredRuns(t)
	editStore(t, path, `UPDATE runs SET makespan = makespan - 1 WHERE run = 3; UPDATE runs SET seed = 1 WHERE run = 9;
		UPDATE runs SET makespan = 'none' WHERE run = 20; UPDATE runs SET run = 31.5 WHERE run = 31`)
	report, err := Must(ReadStore(path)).Verify(t.Context(), 1, 0)
	found := Explore(report).Where("verdict", "differs").Frame().Col("run").Records()
	if !errors.Is(err, ErrDiffers) || !slices.Equal(found, []string{"3", "9", "20", "31"}) {
		t.Errorf("got %v, %v", report, err)
	}
	mended := filepath.Join(t.TempDir(), "mended.db")
	Must(Merge(mended, path))
	Must(Must(ReadStore(mended)).Verify(t.Context(), 40, 0))
}

func TestSalvageSavesTheOtherRunsAndWarns(t *testing.T) {
	path, saved := fortyStoredRuns(t), filepath.Join(t.TempDir(), "saved.db")
	editStore(t, path, "UPDATE runs SET record = substr(record, 2) WHERE run = 3")
	var out, notes strings.Builder
	defer display.SendNotesTo(&notes)()
	testenv.WantError(t, ExportStore(&out, path, "csv"), "--salvage")
	added, lost, err := Salvage(saved, path)
	if added != 39 || lost != 1 || err != nil || out.Len() > 0 || !strings.Contains(notes.String(), "1 run lost") {
		t.Errorf("got %d, %d, %v, the notes %q and the export %q", added, lost, err, &notes, &out)
	}
	Must(Must(ReadStore(saved)).Verify(t.Context(), 39, 0))
}

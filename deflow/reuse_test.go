package deflow

import (
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/solver"
)

func listedOrder(t *Tracker) { t.Evaluate(frame.Indexes(t.Instance().Jobs())) }

type ownType struct{}

func (ownType) Describe() solver.Description { return solver.Description{Name: "mine", Revision: 1} }

func (ownType) Search(t *Tracker) error {
	t.Evaluate(t.Rand().Perm(t.Instance().Jobs()))
	return nil
}

// reuseOf runs algorithms in turn on one store. It returns the last one's first makespan, its notes, and the store.
func reuseOf(t *testing.T, algorithms ...Algorithm) (makespan int64, notes string, stored Results) {
	study := Study{Instances: Must(LoadAll("ta001")), Runs: 2, Store: filepath.Join(t.TempDir(), "runs.db")}
	for _, algorithm := range algorithms {
		study.Settings = List{algorithm}
		notes = notesOf(func() { makespan = Must(ranStudy(t, study).Where("run", "1").Best()).Makespan })
		study.Runs++
	}
	return makespan, notes, Must(ReadStore(study.Store))
}

func TestAStudySaysHowManyRunsWereStored(t *testing.T) {
	if _, notes, _ := reuseOf(t, NEH{}); notes != "" {
		t.Errorf("got %q from a new store", notes)
	}
	if _, notes, _ := reuseOf(t, NEH{}, NEH{}); notes != "2 of 3 runs came from the store.\n" {
		t.Errorf("got %q", notes)
	}
}

func TestAnEditedAlgorithmIsRunAgainOrDrawsAWarning(t *testing.T) {
	const listedMakespan = 1448
	mine := Custom("mine", 1, listedOrder)
	if _, file, _, _ := runtime.Caller(0); !filepath.IsAbs(file) { // under -trimpath
		_, notes, _ := reuseOf(t, ownType{}, mine)
		wantMention(t, notes, `warning: runs of "mine" came from the store, and may be out of date: its source cannot`)
		return
	}
	random := Custom("mine", 1, func(t *Tracker) { t.Evaluate(t.Rand().Perm(20)) })
	for _, before := range []Algorithm{random, ownType{}, &ownType{}} {
		makespan, notes, stored := reuseOf(t, before, mine)
		if makespan != listedMakespan || notes != "" || stored.Summary().Nrow() != 2 {
			t.Errorf("after %T: got %d, %q and %v", before, makespan, notes, stored.Summary())
		}
		_, notes, _ = reuseOf(t, before, before)
		if !strings.HasPrefix(notes, `2 of 3 runs came from the store. The source of "mine"`) || strings.Contains(notes, "warning") {
			t.Errorf("%T again: got %q", before, notes)
		}
	}
	_, notes, _ := reuseOf(t, bestOfRandom("mine", 1), bestOfRandom("mine", 100))
	wantMention(t, notes, `warning: runs of "mine" came from the store, and may be out of date: it uses the variable tries`)
	// A method value has no source of its own, so its runs are stored as the first release stored them.
	_, notes, _ = reuseOf(t, Custom("mine", 1, ownType{}.searchOnly), mine)
	wantMention(t, notes, "they were stored without a hash")
}

func (o ownType) searchOnly(t *Tracker) { _ = o.Search(t) }

package paper

import (
	"slices"
	"testing"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/runner"
	"github.com/deflow/deflow/deflow/internal/runs/runstest"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/solver"
)

func TestTheSlipsFoundAreThoseInThePrintedTables(t *testing.T) {
	var found [][2]int
	for _, row := range printedRows {
		if row.slip() != "" {
			found = append(found, [2]int{row.table, int(row.strategy)})
		}
	}
	if want := [][2]int{{4, 1}, {4, 6}, {4, 9}, {4, 10}, {6, 9}}; !slices.Equal(found, want) {
		t.Errorf("got %v, want %v", found, want)
	}
}

func TestAPrintedMeanIsGradedBySamplingErrorAndThenByOneUnit(t *testing.T) {
	ours := runstest.Outcomes(runstest.Shop(t, 1, 5), de.Classic{F: 0.5}, slices.Repeat([][2]int64{{1280}, {1281}}, 25)...)
	for mean, want := range map[float64]string{1280.6: withinError, 1281.4: withinUnit, 1279.4: differs} {
		if got := (replica{printedRow: printedRow{mean: mean, sd: 0.5}, pooled: &ours}).grade(); got != want {
			t.Errorf("%v against 1280.5: %s, want %s", mean, got, want)
		}
	}
}

func TestARowWithinThreeStandardErrorsOfItsLimitIsDoubtful(t *testing.T) {
	// The mean is 600, and its standard error 1.0102/√50 = 0.143.
	ours := around(runstest.Shop(t, 1, 5), de.Classic{F: 0.5}, 600)
	for _, c := range []struct {
		mean, sd float64
		want     bool
	}{
		{600.5, 0.5, false}, {600.6, 0.5, true}, {598.6, 0.5, true}, {598.5, 0.5, false},
		{601, 7, false}, {602, 7, true}, // the limit is now the sampling error, 2.01
	} {
		if got := (replica{printedRow: printedRow{mean: c.mean, sd: c.sd}, pooled: ours}).doubtful(); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestOnlyTheChosenRowsGetMoreRunsAndOnEverySeed(t *testing.T) {
	r := reproductionIn(t, flat(600, 600))
	r.study.Sweep = runner.Study{Stop: solver.Stop{Generations: 1}, Store: store.None}
	rows := r.replicas[:2]
	if err := r.study.pool(t.Context(), rows, 3, func(row replica) bool { return row.strategy == 2 }); err != nil {
		t.Fatal(err)
	}
	if kept, pooled := len(rows[0].pooled.Runs), len(rows[1].pooled.Runs); kept != Runs || pooled != 15 {
		t.Errorf("the rows have %d and %d runs, want %d and 15", kept, pooled, Runs)
	}
}

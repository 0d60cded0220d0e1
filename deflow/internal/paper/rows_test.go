package paper

import (
	"slices"
	"testing"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/runs/runstest"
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
		if got := (replica{printedRow: printedRow{mean: mean, sd: 0.5}, ours: &ours}).grade(); got != want {
			t.Errorf("%v against 1280.5: %s, want %s", mean, got, want)
		}
	}
}

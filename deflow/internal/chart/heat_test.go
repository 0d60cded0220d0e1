package chart

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTheCellsOfAHeatMapShareTheirDecimals(t *testing.T) {
	for want, row := range map[string][]float64{
		"138.00 135.70 135.38": {138, 135.7, 135.382},
		"4.0 5.2 0.5":          {4, 5.2, 0.5},
		"4 2 3":                {4, 2, 3},
		"0.00 4.00 1.26":       {-0.001, 3.999, 1.256},
		"1.25 1.00":            {1.25, math.NaN(), 1},
	} {
		panel := Heat(Grid{Columns: numbered("job%d", len(row)), Rows: []string{"a"}, Values: [][]float64{row}})
		if got := strings.Join(svgTexts(t, New("", "", panel)), " "); !strings.Contains(got, " "+want+" ") {
			t.Errorf("%v is written as in %q, want %s", row, got, want)
		}
	}
}

func TestHeatMapsOfShortValuesStandSideBySide(t *testing.T) {
	for value, want := range map[float64]int{4.25: 2, 1234567: 1} {
		row := append(slices.Repeat([]float64{value}, 7), 0)
		panel := Heat(Grid{Columns: numbered("%d", 8), Rows: []string{"a"}, Values: [][]float64{row}})
		if got := len(New("", "", panel, panel).layout().rows[0]); got != want {
			t.Errorf("with values of %v, a row has %d panels, want %d", value, got, want)
		}
	}
}

func TestARowOfWholeNumbersHasNoDecimals(t *testing.T) {
	values := [][]float64{{4, 6, 1, 5}, {5.2, 5, 0.4, 6}}
	panel := Heat(Grid{Columns: numbered("job%d", 4), Rows: []string{"a", "b"}, Values: values})
	if got := strings.Join(svgTexts(t, New("", "", panel)), " "); !strings.Contains(got, " 4 6 1 5 5.2 5.0 0.4 6.0 ") {
		t.Errorf("got %q", got)
	}
}

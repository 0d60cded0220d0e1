package taguchi_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"pgregory.net/rapid"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/taguchi"
)

// checkStrengthTwo counts the pairs of levels of every two columns. They must be in proportion, and equal if balanced.
func checkStrengthTwo(t rapid.TB, df dataframe.DataFrame, balanced bool) {
	t.Helper()
	if df.Err != nil {
		t.Fatal(df.Err)
	}
	columns := frame.Map(df.Names(), func(name string) []string { return frame.Texts(df.Col(name)) })
	counts := frame.Map(columns, func(cells []string) map[string]int {
		count := map[string]int{}
		for _, cell := range cells {
			count[cell]++
		}
		return count
	})
	for i, first := range columns {
		for j, second := range columns[:i] {
			pairs := map[[2]string]int{}
			for row := range first {
				pairs[[2]string{first[row], second[row]}]++
			}
			for a, rowsA := range counts[i] {
				for b, rowsB := range counts[j] {
					got := pairs[[2]string{a, b}]
					if got*len(first) != rowsA*rowsB || balanced && got*len(counts[i])*len(counts[j]) != len(first) {
						t.Fatalf("columns %d and %d hold (%s, %s) %d times", i+1, j+1, a, b, got)
					}
				}
			}
		}
	}
}

func TestEveryArrayHasStrengthTwo(t *testing.T) {
	textbook := map[string]string{
		"L4": "2^3", "L8": "2^7", "L9": "3^4", "L12": "2^11", "L16": "2^15", "L16(4)": "4^5", "L18": "2^1 3^7", "L25": "5^6",
		"L27": "3^13", "L32": "2^31", "L32(4)": "2^1 4^9", "L36": "2^11 3^12", "L50": "2^1 5^11", "L54": "2^1 3^25",
		"L64": "2^63", "L64(4)": "4^21", "L81": "3^40",
	}
	for _, record := range taguchi.Arrays().Records()[1:] {
		name, rows, shape := record[0], record[1], record[2]
		t.Run(name, func(t *testing.T) {
			array := taguchi.Array(name)
			checkStrengthTwo(t, array, true)
			if want, ok := textbook[name]; ok && shape != want || strconv.Itoa(array.Nrow()) != rows {
				t.Errorf("%d rows of %s, want %s rows of %s", array.Nrow(), shape, rows, want)
			}
			delete(textbook, name)
		})
	}
	if len(textbook) > 0 {
		t.Errorf("missing: %v", textbook)
	}
}

func TestL8AndL9AreAsPrinted(t *testing.T) {
	for name, want := range map[string]string{
		"L8": "1111111 1112222 1221122 1222211 2121212 2122121 2211221 2212112",
		"L9": "1111 1222 1333 2123 2231 2312 3132 3213 3321",
	} {
		rows := frame.Map(taguchi.Array(name).Records()[1:], func(row []string) string { return strings.Join(row, "") })
		if got := strings.Join(rows, " "); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func factorsWith(levels ...int) []taguchi.Factor {
	factors := make([]taguchi.Factor, len(levels))
	for i, count := range levels {
		factors[i].Name = fmt.Sprint("x", i)
		for level := range count {
			factors[i].Levels = append(factors[i].Levels, strconv.Itoa(level))
		}
	}
	return factors
}

func TestPlanPicksTheSmallestArray(t *testing.T) {
	times := func(count, levels int) []int { return slices.Repeat([]int{levels}, count) }
	for _, c := range []struct {
		levels      []int
		rows, notes int
	}{
		{times(3, 2), 4, 0}, {times(7, 2), 8, 0}, {times(8, 2), 12, 0}, {times(12, 2), 16, 0}, {times(4, 3), 9, 0},
		{times(5, 3), 18, 0}, {append(times(7, 3), 2), 18, 0}, {append(times(6, 3), 6), 18, 0}, {times(13, 3), 27, 0},
		{times(5, 4), 16, 0}, {append(times(4, 2), 4), 8, 0}, {append(times(6, 2), 4, 4, 4), 16, 0}, {times(9, 4), 32, 0},
		{times(6, 5), 25, 0}, {[]int{10, 5, 5, 5}, 50, 0}, {[]int{5, 2, 5, 5, 5}, 50, 0}, {append(times(11, 5), 2), 50, 0},
		{append(times(11, 2), times(12, 3)...), 36, 0}, {append(times(25, 3), 2), 54, 0}, {times(40, 3), 81, 0},
		{[]int{3, 4}, 12, 0}, {[]int{7}, 7, 0}, {[]int{3, 4, 5}, 25, 2},
	} {
		design, err := taguchi.Plan(factorsWith(c.levels...)...)
		if err != nil || design.Rows.Nrow() != c.rows || len(design.Notes) != c.notes {
			t.Fatalf("%v: %s with notes %q and error %v, want %d rows", c.levels, design.Array, design.Notes, err, c.rows)
		}
		checkStrengthTwo(t, design.Rows, c.notes == 0)
	}
}

func TestAnyPlanIsOrthogonalWithDistinctRowsAndEveryLevel(t *testing.T) {
	testenv.CheckProperty(t, func(t *rapid.T) {
		levels := rapid.SliceOfN(rapid.IntRange(2, 12), 1, 7).Draw(t, "levels")
		design, err := taguchi.Plan(factorsWith(levels...)...)
		combinations := 1
		for _, count := range levels {
			combinations *= count
		}
		// Past the largest full factorial, some mixes of levels have no array.
		if err != nil && combinations > 10_000 && strings.Contains(err.Error(), "no array fits") {
			t.Skip(err)
		}
		if err != nil {
			t.Fatal(err)
		}
		checkStrengthTwo(t, design.Rows, len(design.Notes) == 0)
		diagnosis, err := taguchi.Diagnose(design.Rows)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := diagnosis.Balance.Col("levels").Int()
		if !diagnosis.Orthogonal || diagnosis.Rows != design.Rows.Nrow() || diagnosis.Rank != diagnosis.Parameters || !slices.Equal(got, levels) {
			t.Fatalf("%s: %v; levels %v", design.Array, diagnosis, got)
		}
	})
}

func TestFourFactorsInL8KeepClearOfInteractions(t *testing.T) {
	design, _ := taguchi.Plan(factorsWith(2, 2, 2, 2)...)
	for _, name := range design.Rows.Names() {
		if three, _ := taguchi.Diagnose(design.Rows.Drop(name)); three.Rows != 8 {
			t.Errorf("without %s there are %d distinct rows, want a full factorial", name, three.Rows)
		}
	}
}

func TestPlanRefusesBadFactors(t *testing.T) {
	good := taguchi.NewFactor("a", 1, 2)
	for want, factors := range map[string][]taguchi.Factor{
		"no factors":       nil,
		"named twice":      {good, good},
		"two levels":       {taguchi.NewFactor("b", 1)},
		"repeated":         {taguchi.NewFactor("b", 0.5, 0.50)},
		"no name":          {taguchi.NewFactor("", 1, 2)},
		"no array fits":    factorsWith(30, 30, 30),
		"5^2 7^1 8^1 12^1": factorsWith(12, 5, 7, 8, 5),
	} {
		if _, err := taguchi.Plan(factors...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

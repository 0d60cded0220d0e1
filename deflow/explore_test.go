package deflow

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"pgregory.net/rapid"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

// wantRows compares a frame with its CSV, written with spaces between the lines.
func wantRows(t rapid.TB, df dataframe.DataFrame, want string) {
	t.Helper()
	var out strings.Builder
	if err := WriteTable(&out, df, "csv"); err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(strings.Fields(out.String()), " "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func wantMention[T any](t *testing.T, got T, want string) {
	t.Helper()
	if !strings.Contains(fmt.Sprint(got), want) {
		t.Errorf("got %v, want a mention of %q", got, want)
	}
}

func exploreFixture() Table {
	return Explore(dataframe.New(
		frame.Strings("a", []string{"a_b", "a", "a_b", "a", "007"}),
		frame.Strings("b", []string{"c", "b_c", "c", "c", "c"}),
		frame.Floats("f", []float64{0.2, 0.2000001, 0.2, math.NaN(), 0.1}),
		frame.Ints("y", []int{1, 2, 4, 8, 16}),
	))
}

func TestGroupsKeepTheirOrderAndStayApart(t *testing.T) {
	table := exploreFixture()
	wantRows(t, table.Group("a", "b").Aggregate("y", "count", "sum").Frame(), "a,b,count,sum a_b,c,2,5 a,b_c,1,2 a,c,1,8 007,c,1,16")
	wantRows(t, table.Group("f").Aggregate("y", "mean").Frame(), "f,mean 0.2,2.5 0.2000001,2 ,8 0.1,16")
	wantRows(t, table.Aggregate("y", "min", "q1", "median", "q3", "max").Frame(), "min,q1,median,q3,max 1,2,4,8,16")
	wantRows(t, table.Where("y", "8").Aggregate("f").Frame(), "count,mean,sd 0,,")
	wantRows(t, table.Where("y", "2", "4").Aggregate("y", "sd").Frame(), "sd 1.4142135623730951")
}

func TestFiltersCombineAndMayLeaveNothing(t *testing.T) {
	table := exploreFixture()
	wantRows(t, table.Where("f", "0.20").Filter("y", func(y float64) bool { return y > 1 }).Select("y", "a").Frame(), "y,a 4,a_b")
	wantRows(t, table.Where("a", "7").Sort("y").Group("a").Aggregate("y", "mean").Head(3).Frame(), "a,mean")
}

func TestSortPutsMissingNumbersLastEitherWay(t *testing.T) {
	wantRows(t, exploreFixture().Sort("f").Select("y").Frame(), "y 16 1 4 2 8")
	wantRows(t, exploreFixture().Sort("-f").Select("y").Frame(), "y 2 1 4 16 8")
}

func TestSortOnThreeKeysIsStable(t *testing.T) {
	testenv.CheckProperty(t, func(t *rapid.T) {
		codes := rapid.SliceOfN(rapid.IntRange(0, 26), 1, 60).Draw(t, "codes")
		df := dataframe.New(
			frame.Strings("a", frame.Map(codes, func(code int) string { return fmt.Sprint(code / 9) })),
			frame.Floats("b", frame.Map(codes, func(code int) float64 { return float64(2-code/3%3) * 1e-9 })),
			frame.Ints("c", frame.Map(codes, func(code int) int { return 1<<60 + code%3 })),
			frame.Ints("row", frame.Indexes(len(codes))),
		)
		want := frame.Indexes(len(codes))
		slices.SortStableFunc(want, func(i, j int) int { return codes[i] - codes[j] })
		if got, _ := Explore(df).Sort("a", "-b", "c").Frame().Col("row").Int(); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestPivotKeepsDigitsAndLeavesGaps(t *testing.T) {
	table := exploreFixture().Where("y", "1", "2", "16")
	wantRows(t, table.Pivot("a", "b", "f").Frame(), "a,c,b_c a_b,0.2, a,,0.2000001 007,0.1,")
	wantRows(t, table.Pivot("b", "f", "y").Frame(), "b,0.2,0.2000001,0.1 c,1,,16 b_c,,2,")
}

func TestExploreCarriesItsFirstError(t *testing.T) {
	table := exploreFixture()
	for want, failed := range map[string]Table{
		`no column "z"`:         table.Sort("-z").Where("q", "1").Head(1).Select("y"),
		"holds text":            table.Aggregate("a"),
		`"high" is not one`:     table.Where("y", "high"),
		`no statistic "mode"`:   table.Aggregate("y", "mode"),
		"several rows have a":   table.Pivot("a", "b", "y"),
		"filter is nil":         table.Filter("y", nil),
		"cannot keep -1":        table.Head(-1),
		"start with Explore":    Table{}.Sort().Head(2),
		"an earlier step broke": Explore(frame.Failed(errors.New("an earlier step broke"))).Group().Aggregate("y"),
	} {
		wantMention(t, failed.Frame().Err, want)
	}
}

func TestAFailedSaveTableLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.TEX")
	if err := SaveTable(path, exploreFixture().Frame()); err != nil {
		t.Fatal(err)
	}
	wantMention(t, SaveTable(path, exploreFixture().Select("z").Frame()), "no column")
	wantMention(t, SaveTable(path+".doc", exploreFixture().Frame()), "end its name in")
	text, _ := os.ReadFile(path)
	wantMention(t, string(text), `a\_b & c`)
}

func TestExploreNeverRenamesAColumnSilently(t *testing.T) {
	table := Explore(dataframe.New(frame.Ints("count", []int{1, 1}), frame.Floats("y", []float64{2, 4})))
	wantMention(t, table.Group("count").Aggregate("y").Frame().Err, `two columns would be named "count"`)
	wantMention(t, table.Select("y", "y").Frame().Err, `two columns would be named "y"`)
	wantMention(t, table.Where("y").Frame().Err, "no values")
}

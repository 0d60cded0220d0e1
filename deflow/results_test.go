package deflow

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

func TestSummaryAgainstValuesWorkedByHand(t *testing.T) {
	shop := Must(Load("ta001")) // its optimum is 1278
	results := Results{}.Join(scripted(
		madeUpGroup(shop, DE{Strategy: 9, F: 0.5}, [2]int64{1278, 30}, [2]int64{1286, 5}, [2]int64{1278, 10}, [2]int64{1290, 15}),
		madeUpGroup(shop, DE{Strategy: 1, F: 0.5}, [2]int64{1298, 2}),
	))
	summary := results.Summary()
	// Deviations from 1283 are −5, 3, −5 and 7, whose squares add up to 108.
	for column, want := range map[string][2]float64{
		"strategy": {9, 1}, "runs": {4, 1}, "min": {1278, 1298}, "mean": {1283, 1298}, "max": {1290, 1298}, "sd": {6, math.NaN()},
		"gap": {500.0 / 1278, 2000.0 / 1278}, "hit_rate": {0.5, 0}, "found_at": {15, 2}, "convergence": {10, 2}, "seconds": {1, 1},
	} {
		if got := summary.Col(column).Float(); slices.Compare(got, want[:]) != 0 {
			t.Errorf("%s is %v, want %v", column, got, want)
		}
	}
	if pooled := csvText(t, results.Summary("f").Select([]string{"instance", "f", "runs", "mean"})); pooled != "instance,f,runs,mean\nta001,0.5,5,1286\n" {
		t.Errorf("got %q", pooled)
	}
	if best := Must(results.Best()); best.Number != 1 || best.Label != "strategy=9" {
		t.Errorf("the best is %+v", best)
	}
}

func TestSummaryKeepsLongAndDecimalMakespansExact(t *testing.T) {
	shop := bareShop(Must(testenv.Instance(t, [][]int64{{1}}).WithLabels(flowshop.Labels{Unit: flowshop.Unit{Decimals: 1}})))
	results := scripted(madeUpGroup(shop, NEH{}, [2]int64{1e15 + 5}, [2]int64{1e15 + 15}, [2]int64{1e15 + 25}))
	got := csvText(t, results.Summary().Select([]string{"min", "mean", "sd", "gap", "hit_rate"}))
	if want := "min,mean,sd,gap,hit_rate\n100000000000000.5,100000000000001.5,1,,\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLabelsNameWhatDiffers(t *testing.T) {
	study := Study{Instances: Must(LoadAll("ta001")), Settings: List{DE{F: 0.2}, DE{F: 0.5}, DE{F: 0.2, Np: 50}, NEH{}}, Stop: Stop{Generations: 1}, Store: NoStore}
	results := ranStudy(t, study)
	study.Settings, study.Stop.Generations = List{DE{F: 0.5}}, 2
	joined := results.Join(ranStudy(t, study), results)
	want := []string{"de f=0.2", "de f=0.5 generations=1", "neh", "de f=0.5 generations=2"}
	if got := joined.Select("setting").Col("setting").Records(); !slices.Equal(got, want) || joined.Summary().Nrow() != 4 {
		t.Errorf("got %q, want %q, and a summary row for each", got, want)
	}
}

func TestSlipsInColumnsAndValuesAreNamed(t *testing.T) {
	results := ranStudy(t, smallStudy())
	expectErrorWith(t, results.Select("makespam").Err, `no column "makespam": choose from instance`)
	expectErrorWith(t, results.Summary("stratgy").Err, `"stratgy"`)
	expectErrorWith(t, results.Where("instance", "hel2").Summary().Err, "no run has instance hel2: its values include ta001, ta011")
	expectErrorWith(t, results.Where("x").Frame().Err, `no column "x"`)
	expectErrorWith(t, results.Where("f").Err(), "no value is given for f")
	expectErrorWith(t, results.Select("f", "f").Err, "twice")
	expectErrorWith(t, Results{}.Where("gap", "1").Err(), "there are no runs")
	_, err := results.Best()
	expectErrorWith(t, err, "several instances")
	if empty := (Results{}).Summary(); empty.Err != nil || empty.Nrow() != 0 {
		t.Errorf("no runs give %v", empty)
	}
}

func TestTwoInstancesOfOneNameStayApartInAStore(t *testing.T) {
	path := filepath.Join(t.TempDir(), "runs.db")
	for time := range int64(2) {
		ranStudy(t, Study{Instances: []*Shop{bareShop(testenv.Instance(t, [][]int64{{time}}))}, Settings: List{NEH{}}, Store: path})
	}
	if names := Must(ReadStore(path)).Summary().Col("instance").Records(); len(names) != 2 || names[0] != "test" || !strings.HasPrefix(names[1], "test@") {
		t.Errorf("got %q", names)
	}
}

func TestExportedRunsReadBackUnchanged(t *testing.T) {
	study, path := smallStudy(), filepath.Join(t.TempDir(), "runs.csv")
	study.Settings = List{DE{F: 0.1 + 0.2, Cr: 1.0 / 3}, NEH{}}
	clock := Must(testenv.Instance(t, [][]int64{{15, 7}}).WithLabels(flowshop.Labels{Unit: flowshop.Unit{Decimals: 1, Clock: true}}))
	for _, name := range []string{"007", "=SUM(A1)", "'quoted", "a,\"b\"\nc", "NaN"} {
		study.Instances = append(study.Instances, bareShop(clock.WithName(name)))
	}
	want := ranStudy(t, study).Frame()
	if err := SaveTable(path, want); err != nil {
		t.Fatal(err)
	}
	got := Must(ReadRuns(path))
	if csvText(t, got) != csvText(t, want) || !slices.Equal(got.Types(), want.Types()) || !slices.Equal(got.Col("instance").Records(), want.Col("instance").Records()) {
		t.Errorf("got %v, want %v", got, want)
	}
	for want, text := range map[string]string{
		`row 2 has "8.058E+14" for makespan`: "seed,makespan\n1,8.058E+14\n",
		"row 3 has no algorithm":             "instance,algorithm,makespan\nhel2,de,135\nTotal,,135\n",
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := ReadRuns(path)
		expectErrorWith(t, err, want)
	}
}

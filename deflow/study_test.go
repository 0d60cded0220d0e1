package deflow

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/solver"
)

// smallStudy has 2 shops × 4 settings × 3 runs.
func smallStudy() Study {
	return Study{
		Instances: Must(LoadAll("ta001", "ta011")),
		Settings:  Grid{Strategies: []Strategy{2, 7}, F: []float64{0.2, 0.5}, Cr: []float64{0.1}, Np: []int{8}},
		Runs:      3, Seed: 11, Stop: Stop{Generations: 20}, Store: NoStore,
	}
}

func ranStudy(t *testing.T, study Study) Results {
	t.Helper()
	results, err := study.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func csvText(t *testing.T, df dataframe.DataFrame) string {
	t.Helper()
	var text strings.Builder
	if err := WriteTable(&text, df, "csv"); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// timeless spells the runs with every column but seconds.
func timeless(t *testing.T, results Results) string {
	t.Helper()
	return csvText(t, results.Frame().Drop("seconds"))
}

func expectErrorWith(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error %v, want one with %q", err, want)
	}
}

// shuffler tries one random order, and calls before first.
func shuffler(revision int, before func()) Algorithm {
	return Custom("shuffle", revision, func(t *Tracker) {
		before()
		t.Evaluate(t.Rand().Perm(t.Instance().Jobs()))
	})
}

func TestOneWorkerAndFourGiveTheSameRuns(t *testing.T) {
	one, four := smallStudy(), smallStudy()
	one.Workers, four.Workers = 1, 4
	results := ranStudy(t, one)
	if results.Len() != 24 || timeless(t, results) != timeless(t, ranStudy(t, four)) {
		t.Errorf("%d runs, or they differ", results.Len())
	}
	for run := range results.All() {
		if makespan, err := run.Shop.Makespan(run.Sequence); err != nil || makespan != run.Makespan {
			t.Errorf("%v: its sequence gives %d, %v", run, makespan, err)
		}
	}
}

func TestMoreRunsAndSettingsLeaveTheOthersAsTheyWere(t *testing.T) {
	larger := smallStudy()
	larger.Runs, larger.Settings = 5, Grid{Strategies: []Strategy{1, 2, 7}, F: []float64{0.2, 0.4, 0.5}, Cr: []float64{0.1}, Np: []int{8}}
	part := ranStudy(t, larger).Where("strategy", "2", "rand/1/bin").Where("f", "0.20", "0.5").Filter(func(r Run) bool { return r.Number <= 3 })
	if timeless(t, part) != timeless(t, ranStudy(t, smallStudy())) {
		t.Error("the runs differ")
	}
}

func TestARunsSeedReplaysIt(t *testing.T) {
	study := smallStudy()
	for run := range ranStudy(t, study).Where("run", "3").All() {
		again, err := Solve(t.Context(), run.Shop, Options{Algorithm: Must(algorithms.Rebuild(run.Setting)), Stop: study.Stop, Seed: run.Seed})
		if err != nil || again.Seed != run.Seed || !slices.Equal(again.Sequence, run.Sequence) {
			t.Errorf("%v came again as %v, %v", run, again, err)
		}
	}
}

func TestTheStoreSparesWhatWasComputed(t *testing.T) {
	var calls atomic.Int64
	count := func() { calls.Add(1) }
	t.Setenv("DEFLOW_STORE", filepath.Join(t.TempDir(), "runs.db"))
	study := Study{Instances: Must(LoadAll("ta001")), Settings: List{shuffler(1, count)}, Runs: 4}
	first := csvText(t, ranStudy(t, study).Frame())
	if again := csvText(t, ranStudy(t, study).Frame()); again != first || calls.Load() != 4 {
		t.Errorf("%d calls; got\n%s\nwant\n%s", calls.Load(), again, first)
	}
	study.Runs = 6
	if ranStudy(t, study); calls.Load() != 6 {
		t.Errorf("%d calls after two more runs", calls.Load())
	}
	study.Settings = List{shuffler(2, count)}
	if ranStudy(t, study); calls.Load() != 12 {
		t.Errorf("%d calls after a new revision", calls.Load())
	}
	if stored := Must(ReadStore("")); stored.String() != "12 runs of 2 settings on 1 instance" {
		t.Errorf("the store has %v", stored)
	}
}

func TestACancelledStudyStoresItsFinishedRunsAlone(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	study := Study{Instances: Must(LoadAll("ta001")), Runs: 9, Workers: 1, Store: filepath.Join(t.TempDir(), "runs.db")}
	study.Settings = List{shuffler(1, func() {
		if calls++; calls == 4 {
			cancel()
		}
	})}
	partial, err := study.Run(ctx)
	expectErrorWith(t, err, "after 3 of 9 runs")
	if !errors.Is(err, context.Canceled) || partial.Where("status", string(solver.Cancelled)).Len() != 1 || Must(ReadStore(study.Store)).Len() != 3 {
		t.Errorf("got %v, %v", partial, err)
	}
	if whole := ranStudy(t, study); whole.Len() != 9 || calls != 10 {
		t.Errorf("%v after %d calls", whole, calls)
	}
}

func TestAFailingRunKeepsTheEarlierOnes(t *testing.T) {
	study := Study{Instances: Must(LoadAll("ta001")), Runs: 2, Workers: 1, Store: filepath.Join(t.TempDir(), "runs.db")}
	study.Settings = List{NEH{}, shuffler(1, func() { panic("oops") })}
	_, err := study.Run(t.Context())
	expectErrorWith(t, err, "shuffle on ta001: the algorithm panicked: oops")
	if stored := Must(ReadStore(study.Store)); stored.Len() != 2 {
		t.Errorf("the store has %v", stored)
	}
}

func TestStudiesShareAStoreAtTheSameTime(t *testing.T) {
	study := smallStudy()
	want := timeless(t, ranStudy(t, study))
	study.Store = filepath.Join(t.TempDir(), "runs.db")
	var studies sync.WaitGroup
	for range 6 {
		studies.Go(func() {
			if _, err := study.Run(t.Context()); err != nil {
				t.Error(err)
			}
		})
	}
	studies.Wait()
	if got := timeless(t, Must(ReadStore(study.Store))); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestShardsMergeIntoTheWholeStudy(t *testing.T) {
	study, dir := smallStudy(), t.TempDir()
	var parts []string
	for index := 1; index <= 5; index++ {
		shard := study.Shard(index, 5)
		shard.Store = filepath.Join(dir, strings.Repeat("p", index))
		if runs := ranStudy(t, shard).Len(); runs < 4 || runs > 6 {
			t.Errorf("shard %d has %d of 24 runs", index, runs)
		}
		parts = append(parts, shard.Store)
	}
	want := timeless(t, ranStudy(t, study))
	study.Store = filepath.Join(dir, "all.db")
	for _, wantAdded := range []int{24, 0} {
		if added, err := Merge(study.Store, parts...); added != wantAdded || err != nil {
			t.Errorf("added %d, %v; want %d", added, err, wantAdded)
		}
	}
	if timeless(t, ranStudy(t, study)) != want || Must(ReadStore(study.Store)).Len() != 24 {
		t.Error("the merged runs differ")
	}
}

func TestABadStudyIsRefusedBeforeItMakesAStore(t *testing.T) {
	impostor := bareShop(testenv.Instance(t, [][]int64{{1}}).WithName("ta001"))
	for want, spoil := range map[string]func(*Study){
		"no instances":         func(s *Study) { s.Instances = nil },
		"shop is empty":        func(s *Study) { s.Instances[1] = &Shop{} },
		`named "ta001"`:        func(s *Study) { s.Instances[1] = impostor },
		"give a Grid":          func(s *Study) { s.Settings = (*Grid)(nil) },
		"no settings":          func(s *Study) { s.Settings = List{} },
		"a setting is nil":     func(s *Study) { s.Settings = List{(*DE)(nil)} },
		"lacks F or Cr":        func(s *Study) { s.Settings = Grid{F: []float64{1}} },
		"one or the other":     func(s *Study) { s.Settings = Grid{F: []float64{1}, Pairs: [][2]float64{{1, 1}}} },
		"4000000 settings":     func(s *Study) { s.Settings = Grid{F: make([]float64, 2000), Cr: make([]float64, 2000)} },
		"1.5":                  func(s *Study) { s.Settings = List{DE{F: 0.5, Cr: 1.5}} },
		"built-in algorithm":   func(s *Study) { s.Settings = List{Custom("neh", 1, func(*Tracker) {})} },
		"rename one":           func(s *Study) { s.Settings = List{shuffler(1, nil), shuffler(1, nil)} },
		"runs is -1":           func(s *Study) { s.Runs = -1 },
		"limit is 10000000":    func(s *Study) { s.Runs = math.MaxInt },
		"workers is -2":        func(s *Study) { s.Workers = -2 },
		"there is no shard 0/": func(s *Study) { *s = s.Shard(0, 4) },
	} {
		study := smallStudy()
		study.Store = filepath.Join(t.TempDir(), "runs.db")
		spoil(&study)
		_, err := study.Run(t.Context())
		expectErrorWith(t, err, want)
		if _, err := os.Stat(study.Store); err == nil {
			t.Errorf("%s: a store was made", want)
		}
	}
}

func TestEveryBuiltInAlgorithmIsRebuiltFromItsDescription(t *testing.T) {
	shop := bareShop(testenv.Instance(t, testenv.RandomTimes(1, 7, 2, 50)))
	settings := List{
		DE{Strategy: 4, F: 0.1 + 0.2, Cr: 1e-9, Np: 9, Decode: "rank", Exp: "block", SeedNEH: true},
		JDE{}, JADE{}, LSHADE{}, NEH{}, Johnson{}, IG{Destroy: 3}, Beam{}, Hybrid{}, Exact{},
	}
	study := Study{Instances: []*Shop{shop}, Settings: settings, Stop: Stop{Generations: 5}, Store: filepath.Join(t.TempDir(), "runs.db")}
	ranStudy(t, study)
	report, err := Must(ReadStore(study.Store)).Verify(t.Context(), 99, 0)
	if err != nil || !slices.Equal(report.Col("verdict").Records(), slices.Repeat([]string{"same"}, len(settings))) {
		t.Errorf("got %v, %v", report, err)
	}
}

func TestVerifyReportsRunsThatDiffer(t *testing.T) {
	skipped := 0 // a change that the hash of the source cannot see
	shuffle := Custom("shuffle", 1, func(t *Tracker) {
		for range skipped {
			t.Rand().Int()
		}
		t.Evaluate(t.Rand().Perm(20))
	})
	study := Study{Instances: Must(LoadAll("ta001")), Settings: List{shuffle}, Runs: 8, Store: filepath.Join(t.TempDir(), "runs.db")}
	ranStudy(t, study)
	skipped = 1
	report, err := ranStudy(t, study).Verify(t.Context(), 3, 0)
	if !errors.Is(err, ErrDiffers) || !slices.Equal(report.Col("verdict").Records(), []string{"differs", "differs", "differs"}) {
		t.Errorf("got %v, %v", report, err)
	}
	stored := Must(ReadStore(study.Store))
	if report, err = stored.Verify(t.Context(), 1, 0); err != nil || report.Col("verdict").Records()[0] != "evaluated" {
		t.Errorf("got %v, %v", report, err)
	}
	stored.set.Groups[0].Runs[5].Makespan--
	_, err = stored.Verify(t.Context(), 8, 0)
	expectErrorWith(t, err, "1 of the 8")
}

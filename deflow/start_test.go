package deflow

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

func notesOf(work func()) string {
	var notes strings.Builder
	defer display.SendNotesTo(&notes)()
	work()
	return notes.String()
}

func TestEveryIterativeAlgorithmStartsFromAGivenOrder(t *testing.T) {
	shop := Must(Load("ta001"))
	optimum := Must(Solve(t.Context(), shop, Options{Algorithm: Exact{}}))
	settings := List{
		DE{F: 0.5, Cr: 0.5}, DE{F: 0.5, Decode: "rank", SeedNEH: true}, JDE{}, JADE{}, LSHADE{},
		IG{}, Beam{}, Hybrid{Workers: 2}, Exact{},
	}
	for i, algorithm := range settings {
		settings[i] = StartFrom(algorithm, optimum.Sequence)
	}
	dir := t.TempDir()
	study := Study{Instances: []*Shop{shop}, Settings: settings, Stop: Stop{Evaluations: 60}}
	if err := study.Save(filepath.Join(dir, "study.toml")); err != nil {
		t.Fatal(err)
	}
	study = Must(LoadStudy(filepath.Join(dir, "study.toml")))
	study.Store = filepath.Join(dir, "runs.db")
	wantNumbers(t, ranStudy(t, study).Frame(), "makespan", slices.Repeat([]float64{1278}, len(settings))...)
	verdicts := Must(Must(ReadStore(study.Store)).Verify(t.Context(), 99, 0)).Col("verdict").Records()
	if !slices.Equal(verdicts, slices.Repeat([]string{"same"}, len(settings))) {
		t.Errorf("got %q", verdicts)
	}

	var seen Sequence
	own := Custom("own", 1, func(t *Tracker) { seen = t.Start() })
	run := Must(Solve(t.Context(), shop, Options{Algorithm: StartFrom(own, optimum.Schedule().Sequence())}))
	if !slices.Equal(seen, optimum.Sequence) || run.Makespan != 1278 {
		t.Errorf("it saw %v, and gave %v", seen, run)
	}
}

// Keeping the order as the best so far is not enough: the search must go on from it.
func TestIteratedGreedyImprovesItsStartingOrder(t *testing.T) {
	solve := func(algorithm Algorithm, generations int) Run {
		options := Options{Algorithm: algorithm, Stop: Stop{Generations: generations}}
		return Must(Solve(t.Context(), Must(Load("ta051")), options))
	}
	start, alone := solve(Beam{}, 4), solve(IG{}, 50)
	if started := solve(StartFrom(IG{}, start.Sequence), 50); started.Makespan >= min(start.Makespan, alone.Makespan) {
		t.Errorf("from %d: %v; alone: %v", start.Makespan, started, alone)
	}
}

func TestABadStartIsRefused(t *testing.T) {
	for want, algorithm := range map[string]Algorithm{
		"neh builds its order from nothing": StartFrom(NEH{}, frame.Indexes(20)),
		"does not fit ta001":                StartFrom(IG{}, Sequence{0, 1}),
		"f is 0":                            StartFrom(DE{}, frame.Indexes(20)),
		"a setting is nil":                  StartFrom(nil, frame.Indexes(20)),
	} {
		_, err := Solve(t.Context(), Must(Load("ta001")), Options{Algorithm: algorithm})
		expectErrorWith(t, err, want)
	}
}

func TestTheDefaultIsNeverWorseThanTheListedOrder(t *testing.T) {
	warned := 0
	for seed := range uint64(20) {
		times := testenv.RandomTimes(seed, 9, 5, 99)
		best := Must(Solve(t.Context(), Must(NewShop("", times)), Options{Algorithm: Exact{}}))
		listed := Must(NewShop("", frame.Map(best.Sequence, func(job int) []int64 { return times[job] })))
		var hybrid, neh Run
		notes := notesOf(func() {
			hybrid = Must(Solve(t.Context(), listed, Options{Stop: Stop{Evaluations: 1}}))
			neh = Must(Solve(t.Context(), listed, Options{Algorithm: NEH{}}))
		})
		worse := neh.Makespan > best.Makespan
		if hybrid.Makespan != best.Makespan || strings.HasPrefix(notes, "warning: neh's order") != worse {
			t.Errorf("the listed order takes %d: got %v, %v and %q", best.Makespan, hybrid, neh, notes)
		}
		if worse {
			warned++
		}
	}
	if warned == 0 {
		t.Error("NEH was never worse, so nothing was tested")
	}
}

func TestAnUnfinishedNEHDrawsAWarning(t *testing.T) {
	const want = "warning: time ran out before NEH"
	large := Must(NewShop("", testenv.RandomTimes(1, 30_000, 20, 99)))
	study := Study{Instances: []*Shop{large}, Stop: Stop{Time: time.Millisecond}, Store: filepath.Join(t.TempDir(), "runs.db")}
	for range 2 { // computed, and then from the store
		wantMention(t, notesOf(func() { ranStudy(t, study) }), want)
	}
	seeded := Options{Algorithm: DE{F: 0.5, Np: 4, SeedNEH: true}, Stop: study.Stop}
	wantMention(t, notesOf(func() { Must(Solve(t.Context(), large, seeded)) }), want)
	if notes := notesOf(func() { Must(Solve(t.Context(), Must(Load("ta001")), Options{Algorithm: NEH{}})) }); notes != "" {
		t.Errorf("got %q", notes)
	}
}

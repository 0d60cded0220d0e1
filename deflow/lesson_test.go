package deflow

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

func TestFirstGenerationIsThatOfTheRun(t *testing.T) {
	shop, setting := Must(Load("ta001")), DE{F: 0.5, Cr: 0.5, Np: 8}
	for seed := range uint64(5) {
		table := Must(FirstGeneration(shop, setting, seed)).Selection.Table
		shown := slices.Min(append(table.Col("target makespan").Float(), table.Col("trial makespan").Float()...))
		run := Must(Solve(context.Background(), shop, Options{Algorithm: setting, Stop: Stop{Generations: 1}, Seed: seed}))
		if shown != float64(run.Makespan) {
			t.Errorf("seed %d: the table's best is %v and the run's %d", seed, shown, run.Makespan)
		}
	}
}

func TestATrialsTableCanBeCheckedByHand(t *testing.T) {
	for _, trial := range Must(FirstGeneration(Must(Load("ta001")), DE{F: 0.5, Cr: 0.5, Np: 6}, 1)).Trials {
		for job := 1; job <= 20; job++ {
			cells := trial.Table.Col("key " + strconv.Itoa(job)).Records() // r0, r1, r2, donor, target, taken from, trial
			key := func(row int) float64 { return Must(strconv.ParseFloat(cells[row], 64)) }
			if source := map[string]string{"donor": cells[3], "target": cells[4]}[cells[5]]; cells[6] != source || math.Abs(key(0)+0.5*(key(1)-key(2))-key(3)) > 0.0151 {
				t.Errorf("job %d: %q", job, cells)
			}
		}
	}
}

func TestFirstGenerationRefusesWhatItCannotLayOut(t *testing.T) {
	for want, try := range map[string]func() (Generation, error){
		"shop is":  func() (Generation, error) { return FirstGeneration(nil, DE{F: 0.5}, 1) },
		"f is 0":   func() (Generation, error) { return FirstGeneration(Must(Load("ta001")), DE{}, 1) },
		"too many": func() (Generation, error) { return FirstGeneration(Must(Load("ta111")), DE{F: 0.5}, 1) },
	} {
		_, err := try()
		expectErrorWith(t, err, want)
	}
}

// luckyAndSteady holds a setting with one early hit among poor runs, a steady one, and a fast one that falls short.
func luckyAndSteady() Results {
	shop := Must(Load("ta001"))
	return Results{}.Join(scripted(
		madeUpGroup(shop, DE{Strategy: 7, F: 0.2}, [2]int64{1278, 900}, [2]int64{1280, 5}, [2]int64{1279, 700}),
		madeUpGroup(shop, DE{Strategy: 8, F: 0.5}, [2]int64{1278, 40}, [2]int64{1330, 5}, [2]int64{1334, 5}),
		madeUpGroup(shop, DE{Strategy: 8, F: 0.9}, [2]int64{1290, 1}, [2]int64{1291, 1}, [2]int64{1292, 1})))
}

func TestThePapersRuleRewardsLuckAndTheMeanDoesNot(t *testing.T) {
	picked := func(rule Rule, by ...string) Results { return luckyAndSteady().Pick(rule, by...) }
	wantNumbers(t, picked(ByConvergence).Summary(), "f", 0.5)
	wantNumbers(t, picked(ByMean).Summary(), "f", 0.2)
	wantNumbers(t, picked(ByConvergence, "strategy").Summary(), "f", 0.2, 0.5)
	wantNumbers(t, picked(ByMean, "strategy").Summary(), "f", 0.2, 0.9)
	expectErrorWith(t, picked(ByMean, "seed").Err(), "pick by a setting's column")
	expectErrorWith(t, picked(7).Err(), "no rule 7")
}

func TestVersusNamesAWinnerOnlyPastSamplingError(t *testing.T) {
	results := luckyAndSteady()
	steady, lucky, short := results.Where("f", "0.2"), results.Where("f", "0.5"), results.Where("f", "0.9")
	wantMention(t, PaperStudy{}.Versus("a", short, "b", steady).Text, "b makes the better choice: its mean makespan is lower by 12.00 ± 2.27")
	wantMention(t, PaperStudy{}.Versus("a", steady, "b", short).Text, "a makes the better choice")
	wantMention(t, PaperStudy{}.Versus("a", lucky, "b", steady).Text, "cannot be told apart")
	wantMention(t, PaperStudy{}.Versus("a", lucky, "b", lucky).Text, "the same setting")
	wantNumbers(t, PaperStudy{}.Versus("a", short, "b", steady).Table, "mean", 1291, 1279)
	expectErrorWith(t, PaperStudy{}.Versus("a", results, "b", steady).Table.Err, "one setting each")
}

// briefPaper returns the paper's study at 3 runs of 5 generations, with no store.
func briefPaper(t *testing.T) PaperStudy {
	t.Helper()
	p := Must(Paper())
	for _, study := range []*Study{&p.Sweep, &p.Taguchi} {
		study.Runs, study.Stop, study.Store = 3, Stop{Generations: 5}, NoStore
	}
	return p
}

func standInPaper(t *testing.T) PaperStudy {
	t.Helper()
	t.Setenv("DEFLOW_OFFLINE", "1")
	for _, name := range []string{"DEFLOW_DATA", "XDG_CACHE_HOME", "HOME"} {
		t.Setenv(name, t.TempDir())
	}
	return briefPaper(t)
}

func TestRerunKeepsTheSettingsAndChangesTheSeeds(t *testing.T) {
	p := standInPaper(t)
	winners := Must(p.Taguchi.Run(t.Context())).Pick(ByMean)
	again := Must(p.Rerun(t.Context(), winners))
	settings := func(r Results) []string {
		return frame.Map(r.set.Groups, func(g runs.Group) string { return g.Shop.Name() + g.Setting.Description.String() })
	}
	if !slices.Equal(settings(winners), settings(again)) || winners.Join(again).Len() != 2*winners.Len() {
		t.Errorf("%v became %v, with %d distinct runs", settings(winners), settings(again), winners.Join(again).Len())
	}
	confirmed := Must(p.Confirm(t.Context(), p.Small, map[string]string{"strategy": "3", "f": "0.8", "cr": "0.5", "np": "30"}))
	if !slices.Equal(settings(confirmed), []string{p.Small.Name() + p.Setting(3, 0.8, 0.5, 30).Describe().String()}) {
		t.Errorf("confirmed %v", settings(confirmed))
	}
}

func TestStandInsAreNeverComparedWithThePaper(t *testing.T) {
	p := standInPaper(t)
	check := Must(p.Reproduce(t.Context()))
	for _, finding := range []Finding{check.Rows, check.Decodings, check.Crossovers, check.Slips, check.Bounds, check.Verdict, p.Printed(7)} {
		if finding.Text == "" || finding.Table.Err != nil || slices.ContainsFunc(finding.Table.Names(), func(name string) bool { return strings.HasPrefix(name, "paper") }) {
			t.Errorf("%q: columns %v, error %v", finding.Text, finding.Table.Names(), finding.Table.Err)
		}
	}
	wantMention(t, shownText(t, p), "Note: Heller's instances are not here")
}

func TestRunsFarTooShortDoNotReproduceThePaper(t *testing.T) {
	testenv.UseSharedData(t)
	p := briefPaper(t)
	check := Must(p.Reproduce(t.Context()))
	if verdicts := check.Verdict.Table.Col("verdict").Records(); !slices.Equal(verdicts[:3], slices.Repeat([]string{"does not hold"}, 3)) {
		t.Errorf("verdicts %q", verdicts)
	}
	wantNumbers(t, check.Bounds.Table, "optimum", 135, 513)
	wantMention(t, shownText(t, p), "reduced scale")
}

func TestAReproductionNeedsSamplingError(t *testing.T) {
	paper := Must(Paper())
	paper.Sweep.Runs = 1
	_, err := paper.Reproduce(t.Context())
	wantMention(t, err, "2 or more")
}

package paper

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/runs/runstest"
	"github.com/deflow/deflow/deflow/internal/shops"
)

// around makes up 50 runs, half of them one below the mean and half one above: a standard deviation of 1.01.
func around(shop *shops.Shop, s de.Classic, mean int64) *runs.Group {
	g := runstest.Outcomes(shop, s, slices.Repeat([][2]int64{{mean - 1}, {mean + 1}}, Runs/2)...)
	return &g
}

// A world gives the mean makespan of each setting on hel2 (0) and hel1 (1).
type world func(instance int, s setting) int64

// reproductionIn makes up the sweep of the printed settings, the Taguchi experiment and the replicas.
func reproductionIn(t *testing.T, mean world) Reproduction {
	r := Reproduction{study: Study{Small: runstest.Shop(t, 1, 5), Large: runstest.Shop(t, 2, 5)}}
	for i, shop := range r.study.instances() {
		for _, s := range design {
			r.design.Groups = append(r.design.Groups, *around(shop, s.classic(), mean(i, s)))
		}
		for _, row := range printedRows {
			if row.instance != benchmarks[i].name {
				continue
			}
			ours := around(shop, row.classic(), mean(i, row.setting))
			r.replicas = append(r.replicas, replica{printedRow: row, ours: ours, ranked: ours})
			if row.table != taguchiTable {
				r.sweep.Groups = append(r.sweep.Groups, *ours)
			}
		}
	}
	return r
}

func flat(small, large int64) world {
	return func(instance int, _ setting) int64 { return [2]int64{small, large}[instance] }
}

// asPrinted gives each printed setting its printed mean, rounded, plus an offset.
func asPrinted(offset func(printedRow) int64) world {
	return func(instance int, s setting) int64 {
		for _, row := range printedRows {
			if row.instance == benchmarks[instance].name && row.setting == s {
				return int64(math.Round(row.mean)) + offset(row)
			}
		}
		return 600
	}
}

// favouring makes one strategy 5 better than the rest on each instance.
func favouring(small, large de.Strategy) world {
	return func(instance int, s setting) int64 {
		if s.strategy == [2]de.Strategy{small, large}[instance] {
			return 595
		}
		return 600
	}
}

// additive makes a setting 20 better for each level that it shares with the instance's chosen one.
func additive(small, large setting) world {
	return func(instance int, s setting) int64 {
		mean, chosen := int64(600), [2]setting{small, large}[instance]
		for _, same := range []bool{s.strategy == chosen.strategy, s.f == chosen.f, s.cr == chosen.cr, s.np == chosen.np} {
			if same {
				mean -= 20
			}
		}
		return mean
	}
}

func TestEachClaimIsJudgedBothWays(t *testing.T) {
	const means, bounds, minimum, winnerSmall, winnerLarge, taguchiSmall, taguchiLarge, size = 0, 1, 2, 4, 5, 6, 7, 8
	offBy5 := func(strategies ...de.Strategy) world {
		return asPrinted(func(row printedRow) int64 {
			if row.table == 5 && slices.Contains(strategies, row.strategy) {
				return 5
			}
			return 0
		})
	}
	lagging := func(last de.Strategy) world {
		return func(instance int, s setting) int64 {
			if s.strategy <= last {
				return flat(137, 517)(instance, s)
			}
			return flat(136, 516)(instance, s)
		}
	}
	chosenSmall, chosenLarge := setting{9, 0.5, 0.2, 50}, setting{9, 0.8, 0.1, 50}
	for name, c := range map[string]struct {
		world world
		want  map[int]string
	}{
		"the printed means":           {offBy5(), map[int]string{means: holds}},
		"three of 17 means are off":   {offBy5(1, 2, 3), map[int]string{means: mostlyHolds}},
		"four of 17 means are off":    {offBy5(1, 2, 3, 4), map[int]string{means: fails}},
		"runs reach 135 and 515":      {flat(136, 516), map[int]string{bounds: holds, minimum: holds}},
		"runs only equal hel2's 136":  {flat(137, 516), map[int]string{bounds: fails, minimum: fails}},
		"runs only equal hel1's 516":  {flat(136, 517), map[int]string{bounds: fails, minimum: fails}},
		"two strategies fall short":   {lagging(2), map[int]string{minimum: mostlyHolds}},
		"three strategies fall short": {lagging(3), map[int]string{minimum: fails}},
		"the paper's winners win":     {favouring(8, 6), map[int]string{winnerSmall: holds, winnerLarge: holds, size: holds}},
		"strategy 7 wins on both":     {favouring(7, 7), map[int]string{winnerSmall: fails, winnerLarge: fails, size: notShown}},
		"all settings tie":            {flat(600, 600), map[int]string{winnerSmall: holds, winnerLarge: holds, size: notShown}},
		"the paper's levels are best": {additive(chosenSmall, chosenLarge), map[int]string{taguchiSmall: holds, taguchiLarge: holds}},
		"one other level is best": {
			additive(setting{9, 0.5, 0.1, 50}, setting{9, 0.5, 0.1, 50}),
			map[int]string{taguchiSmall: fails, taguchiLarge: fails},
		},
	} {
		claims, err := reproductionIn(t, c.world).claims()
		if err != nil || len(claims) != 9 {
			t.Fatalf("%s: %d claims, %v", name, len(claims), err)
		}
		for at, want := range c.want {
			if claims[at].verdict != want {
				t.Errorf("%s: got %q, want %q", name, claims[at], want)
			}
		}
	}
}

func TestAWinnerWithinSamplingErrorOfTheBestHolds(t *testing.T) {
	r := reproductionIn(t, flat(600, 600))
	row := r.replicas[7] // strategy 8 on hel2
	// One run lower by 1 moves a rival's mean by 0.02, and the margin is about 0.4.
	r.sweep.Groups[0].Runs[0].Makespan--
	if got := r.winnerClaim(row); got.verdict != holds || !strings.Contains(got.evidence, "number 2 of 10") {
		t.Errorf("got %q", got)
	}
}

func TestTheDecodingNearerToThePrintedMeansIsTakenForThePapers(t *testing.T) {
	near, far := asPrinted(func(printedRow) int64 { return 0 }), asPrinted(func(printedRow) int64 { return 3 })
	for _, c := range []struct {
		sort, rank    world
		verdict, text string
	}{
		{near, far, fails, "sort gives the shorter schedules in 22."},
		{far, near, holds, "rank gives the shorter schedules in 22."},
	} {
		r, ranked := reproductionIn(t, c.sort), reproductionIn(t, c.rank)
		for i := range r.replicas {
			r.replicas[i].ranked = ranked.replicas[i].ours
		}
		if got := r.ranksClaim(); got.verdict != c.verdict || !strings.Contains(r.Decodings().Text, c.text) {
			t.Errorf("got %q and %q", got, r.Decodings().Text)
		}
	}
}

func TestTheVerdictCountsTheClaimsThatHold(t *testing.T) {
	// Those on the bounds, the minimum and the two winners.
	if got := reproductionIn(t, flat(136, 516)).Verdict().Text; !strings.Contains(got, "bear out 4 of the 9") {
		t.Errorf("got %q", got)
	}
}

package deflow

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// raceStudy has five settings that each try ten times more orders than the last. It calls started at each run.
func raceStudy(t *testing.T, started func()) Study {
	return Study{
		Instances: []*Shop{scriptedShop(t, 1, 20), scriptedShop(t, 2, 25), scriptedShop(t, 3, 30)},
		Runs:      10, Store: filepath.Join(t.TempDir(), "race.db"),
		Settings: List(frame.Map([]int{1, 10, 2000, 100, 3}, func(tries int) Algorithm {
			return Custom(fmt.Sprint("tries", tries), 1, func(t *Tracker) {
				started()
				_ = bestOfRandom("", tries).Search(t)
			})
		})),
	}
}

func TestRaceDropsLosersEarlyAndSharesTheStore(t *testing.T) {
	var computed atomic.Int64
	study := raceStudy(t, func() { computed.Add(1) })
	standings := Must(Race(t.Context(), study, RaceOptions{}))
	wantMention(t, standings, "tries2000 leads")
	if used := standings.Results.Len(); len(standings.Survivors) != 1 || used > 50 || int64(used) != computed.Load() {
		t.Errorf("%v, and computed %d", standings, computed.Load())
	}
	wantNumbers(t, Explore(standings.Frame()).Where("setting", "tries1").Frame(), "runs", 5)
	wantDrawn(t, standings.Plot(), "settings still in")

	study.Workers = 3
	if again := Must(Race(t.Context(), study, RaceOptions{})); again.String() != standings.String() {
		t.Errorf("from the store: %v", again)
	}
	if all := Must(study.Run(t.Context())); int64(all.Len()) != computed.Load() {
		t.Errorf("two races and the study of %d runs computed %d", all.Len(), computed.Load())
	}
}

func TestAnInterruptedRaceGoesOnToTheSameEnd(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var computed atomic.Int64
	study := raceStudy(t, func() {
		if computed.Add(1) == 12 {
			cancel()
		}
	})
	partial, err := Race(ctx, study, RaceOptions{})
	if !errors.Is(err, context.Canceled) || partial.Best != nil || partial.Results.Len() == 0 {
		t.Fatalf("%v, %v", partial, err)
	}
	resumed := Must(Race(t.Context(), study, RaceOptions{}))
	study.Store = NoStore
	if whole := Must(Race(t.Context(), study, RaceOptions{})); !slices.EqualFunc(whole.Frame().Records(), resumed.Frame().Records(), slices.Equal) {
		t.Errorf("resumed: %v\nwhole: %v", resumed.Frame(), whole.Frame())
	}
}

func TestTheLastTwoMeetInWilcoxonsTest(t *testing.T) {
	study := raceStudy(t, func() {})
	// Six wins in a row are the fewest with p = 2/2⁶ under 5%.
	study.Settings = List{bestOfRandom("one", 1), NEH{}}
	wantMention(t, Must(Race(t.Context(), study, RaceOptions{})), "neh leads after 6 steps, with 1 of 2")
}

func TestSettingsThatAlwaysTieAllSurvive(t *testing.T) {
	study := raceStudy(t, func() {})
	study.Instances, study.Runs = []*Shop{scriptedShop(t, 1, 1)}, 7
	standings := Must(Race(t.Context(), study, RaceOptions{}))
	wantMention(t, standings, "after 7 steps, with 5 of 5")
	wantDrawn(t, standings.Plot(), "step")
}

func TestRaceRefusesWhatItCannotDecide(t *testing.T) {
	study := raceStudy(t, func() {})
	for want, options := range map[string]RaceOptions{"alpha is 5": {Alpha: 5}, "at 2 or later": {FirstTest: 1}, "raise its Runs": {FirstTest: 31}} {
		_, err := Race(t.Context(), study, options)
		wantMention(t, err, want)
	}
	study.Settings = List{NEH{}}
	_, err := Race(t.Context(), study, RaceOptions{})
	wantMention(t, err, "needs two or more")
	wantMention(t, Standings{}.Plot().Err, "no standings")
}

package released

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow"
)

const (
	storeFile  = "runs.db"
	exportFile = "runs.csv"
	shopsFile  = "shops.txt"
	// runsFile holds each study's runs as the release had them in memory, before they went through its store.
	runsFile = "runs.jsonl"
)

// A run copies a [deflow.Run], so that the fixtures do not depend on how deflow's types grow.
type run struct {
	Instance, Setting    string
	Number               int
	Seed                 uint64
	Revision             int
	Status, Sequence     string
	Makespan, LowerBound int64
	FoundAt, Generations int
	Evaluations          int64
	Trace                [][3]int64 // generation, evaluations, makespan
	Series               []string   // each as its name, and then generation:value for each sample
	Seconds              []float64  // of each step of the trace, and last of the whole run
}

// A studyRun is a line of runsFile.
type studyRun struct {
	Study string
	run
}

func (r run) String() string { return string(deflow.Must(json.Marshal(r))) }

func (r run) name() string {
	return fmt.Sprintf("run %d of %s on %s, with seed %d", r.Number, r.Setting, r.Instance, r.Seed)
}

func runsOf(results deflow.Results) (runs []run) {
	for r := range results.All() {
		copied := run{
			Instance: r.Shop.Name(), Setting: r.Setting.String(), Number: r.Number, Seed: r.Seed,
			Revision: r.Setting.Revision, Status: string(r.Status), Sequence: r.Sequence.String(),
			Makespan: r.Makespan, LowerBound: r.LowerBound, FoundAt: r.FoundAt, Generations: r.Generations,
			Evaluations: r.Evaluations,
		}
		for _, step := range r.Trace {
			copied.Trace = append(copied.Trace, [3]int64{int64(step.Generation), step.Evaluations, step.Makespan})
			copied.Seconds = append(copied.Seconds, step.Seconds)
		}
		copied.Seconds = append(copied.Seconds, r.Seconds)
		for _, series := range r.Series {
			text := series.Name
			for _, sample := range series.Samples {
				text += fmt.Sprintf(" %d:%v", sample.Generation, sample.Value)
			}
			copied.Series = append(copied.Series, text)
		}
		runs = append(runs, copied)
	}
	return runs
}

func shopsOf(results deflow.Results) facts {
	shops := facts{}
	for r := range results.All() {
		shops[r.Shop.Name()] = describeShop(r.Shop.Instance)
	}
	return shops
}

func runStudy(t *testing.T, study deflow.Study, store string) deflow.Results {
	t.Helper()
	study.Store = store
	results, err := study.Run(t.Context())
	check(t, err)
	return results
}

func readStore(t *testing.T, path string) deflow.Results {
	t.Helper()
	results, err := deflow.ReadStore(path)
	check(t, err)
	return results
}

func recordRuns(t *testing.T, release string) {
	store, all := filepath.Join(release, storeFile), studies()
	var lines strings.Builder
	shops := facts{}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if name != customStudy {
			check(t, all[name].Save(filepath.Join(release, name+".toml")))
		}
		results := runStudy(t, all[name], store)
		maps.Copy(shops, shopsOf(results))
		for _, r := range runsOf(results) {
			check(t, json.NewEncoder(&lines).Encode(studyRun{name, r}))
		}
	}
	writeFile(t, filepath.Join(release, runsFile), lines.String())
	shops.write(t, filepath.Join(release, shopsFile))
	writeFile(t, filepath.Join(release, exportFile), runCommand(t, "deflow export --format csv --store "+store))
}

// releasedRuns returns the runs of each of a release's studies.
func releasedRuns(t *testing.T, release string) map[string][]run {
	runs := map[string][]run{}
	for line := range strings.Lines(readFile(t, filepath.Join(release, runsFile))) {
		var r studyRun
		check(t, json.Unmarshal([]byte(line), &r))
		runs[r.Study] = append(runs[r.Study], r.run)
	}
	if len(runs) == 0 {
		t.Fatalf("%s has no runs", release)
	}
	return runs
}

func releasedStudy(t *testing.T, release, name string) deflow.Study {
	if name == customStudy {
		return studies()[name]
	}
	study, err := deflow.LoadStudy(filepath.Join(release, name+".toml"))
	check(t, err)
	return study
}

func copyOfStore(t *testing.T, release string) string {
	const path = "copy.db"
	writeFile(t, path, readFile(t, filepath.Join(release, storeFile)))
	return path
}

func TestStoresOpenWhole(t *testing.T) {
	forEachRelease(t, func(t *testing.T, release string) {
		store := filepath.Join(release, storeFile)
		runCommand(t, "deflow merge --store merged.db "+store)
		for _, path := range []string{store, "merged.db"} {
			stored := readStore(t, path)
			left := runsOf(stored)
			for _, runs := range releasedRuns(t, release) {
				for _, want := range runs {
					at := slices.IndexFunc(left, func(got run) bool { return got.String() == want.String() })
					if at < 0 {
						t.Fatalf("%s has lost or changed %v", path, want)
					}
					left = slices.Delete(left, at, at+1)
				}
			}
			if len(left) > 0 {
				t.Errorf("%s has %d runs too many, such as %v", path, len(left), left[0])
			}
			for _, fault := range broken(readFacts(t, filepath.Join(release, shopsFile)), shopsOf(stored), same) {
				t.Errorf("%s: %s", path, fault)
			}
			checkExport(t, release, path, stored.Frame())
		}
	})
}

func TestExportsOpenWhole(t *testing.T) {
	forEachRelease(t, func(t *testing.T, release string) {
		read, err := deflow.ReadRuns(filepath.Join(release, exportFile))
		check(t, err)
		checkExport(t, release, "ReadRuns", read)
	})
}

// checkExport requires a frame to give the release's export again, to the last digit, in the columns that it had.
func checkExport(t *testing.T, release, source string, df dataframe.DataFrame) {
	want := strings.Split(readFile(t, filepath.Join(release, exportFile)), "\n")
	var written strings.Builder
	check(t, deflow.WriteTable(&written, df.Select(strings.Split(want[0], ",")), "csv"))
	got := strings.Split(written.String(), "\n")
	if len(got) != len(want) {
		t.Fatalf("%s gives %d lines, and the export has %d", source, len(got), len(want))
	}
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("%s differs from the export in line %d\n\twas: %s\n\tnow: %s", source, i+1, want[i], got[i])
		}
	}
}

// A run that was computed again shows in its seconds, which are kept to the nanosecond.
func TestStoredRunsAreNotComputedAgain(t *testing.T) {
	forEachRelease(t, func(t *testing.T, release string) {
		store := copyOfStore(t, release)
		wantStored := readStore(t, store).Len()
		for name, released := range releasedRuns(t, release) {
			today := runsOf(runStudy(t, releasedStudy(t, release, name), store))
			checkSameSeeds(t, name, released, today)
			for i, was := range released {
				switch now := today[i]; {
				case now.Revision == was.Revision && now.String() != was.String():
					t.Errorf("%s: a stored run was not reused\n\twas: %v\n\tnow: %v", name, was, now)
				case now.Revision != was.Revision:
					wantStored++
					if slices.Equal(now.Seconds, was.Seconds) {
						t.Errorf("%s: %s was reused, though its revision has changed", name, was.name())
					}
				}
			}
		}
		if stored := readStore(t, store).Len(); stored != wantStored {
			t.Errorf("the store holds %d runs, want %d: the release's and those of new revisions", stored, wantStored)
		}
	})
}

func TestSeedsGiveTheSameRunsUnlessTheRevisionIsRaised(t *testing.T) {
	forEachRelease(t, func(t *testing.T, release string) {
		for name, released := range releasedRuns(t, release) {
			study := releasedStudy(t, release, name)
			today := runsOf(runStudy(t, study, deflow.NoStore))
			checkSameSeeds(t, name, released, today)
			for i, was := range released {
				now := today[i]
				was.Seconds, now.Seconds = nil, nil
				switch timed := study.Stop.Time > 0 || study.Stop.TimePerOperation > 0; {
				case now.Revision < was.Revision:
					t.Errorf("%s: the revision fell from %d to %d", was.Setting, was.Revision, now.Revision)
				case now.Revision > was.Revision && strings.HasPrefix(was.Setting, "de "):
					t.Errorf("%s: classic DE's runs may never change, so its revision may not rise", was.Setting)
				case now.Revision == was.Revision && !timed && now.String() != was.String():
					t.Errorf("%s: a seed gives another run; undo that, or raise the revision\n\twas: %v\n\tnow: %v",
						name, was, now)
				}
			}
		}
	})
}

// checkSameSeeds requires the same settings, instances and seeds in the same order, whatever the revisions.
func checkSameSeeds(t *testing.T, study string, released, today []run) {
	if len(today) != len(released) {
		t.Fatalf("%s has %d runs, and had %d", study, len(today), len(released))
	}
	for i := range released {
		if today[i].name() != released[i].name() {
			t.Fatalf("%s has other runs\n\twas: %s\n\tnow: %s", study, released[i].name(), today[i].name())
		}
	}
}

func TestShardsHoldTheSameRuns(t *testing.T) { checkFacts(t, shardsFile, same) }

// shardFacts lists each shard's runs by their places in the whole study. The store spares it from computing them.
func shardFacts(t *testing.T, release string) facts {
	found, store := facts{}, copyOfStore(t, release)
	for name := range releasedRuns(t, release) {
		study := releasedStudy(t, release, name)
		whole := runsOf(runStudy(t, study, store))
		placeOf := func(r run) int {
			return slices.IndexFunc(whole, func(other run) bool { return other.String() == r.String() })
		}
		for _, count := range []int{2, 3, 7} {
			for index := 1; index <= count; index++ {
				var places []int
				for _, r := range runsOf(runStudy(t, study.Shard(index, count), store)) {
					places = append(places, placeOf(r))
				}
				found[fmt.Sprintf("%s %d/%d", name, index, count)] = fmt.Sprint(places)
			}
		}
	}
	return found
}

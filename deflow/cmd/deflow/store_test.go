package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/deflow/deflow/deflow"
)

func sameButSeconds(a, b []map[string]string) bool {
	return slices.EqualFunc(a, b, func(a, b map[string]string) bool {
		a, b = maps.Clone(a), maps.Clone(b)
		a["seconds"] = b["seconds"]
		return maps.Equal(a, b)
	})
}

func TestShardsInSeparateProcessesMergeAndVerify(t *testing.T) {
	study := fileWith(t, "study.toml", `instances = ["ta001..ta002"]
runs = 5
stop = { generations = 10 }
settings = [{ algorithm = ["de", "jde"], np = 8 }]`)
	t.Chdir(filepath.Dir(study))
	// The first two share one new store, at the same time.
	first := process(t.Context(), "study", study, "--shard", "1/3", "--store", "a.db")
	if err := first.Start(); err != nil {
		t.Fatal(err)
	}
	rows(t, "study", study, "--shard", "2/3", "--store", "a.db")
	rows(t, "study", study, "--shard", "3/3", "--store", "b.db")
	if err := first.Wait(); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"20 new runs", " 0 new runs"} {
		if o := run(t, "merge", "--store", "all.db", "a.db", "b.db"); o.code != 0 || !strings.Contains(o.notes, want) {
			t.Errorf("got %+v, want %q", o, want)
		}
	}
	if !sameButSeconds(rows(t, "study", study, "--store", "all.db"), rows(t, "study", study)) || len(rows(t, "export", "--store", "all.db")) != 20 {
		t.Error("the merged runs differ")
	}
	if o := run(t, "verify", "--store", "all.db", "--sample", "7"); o.code != 0 || !strings.Contains(o.notes, "7 the same, 0 different") {
		t.Errorf("got %+v", o)
	}
}

func TestAKilledStudyResumes(t *testing.T) {
	for _, signal := range []os.Signal{os.Kill, os.Interrupt} {
		store := filepath.Join(t.TempDir(), "runs.db")
		solve := []string{"solve", "ta011", "--algorithm", "de", "--generations", "500", "--workers", "1"}
		endless := process(t.Context(), append(solve, "--store", store, "--runs", "1000000")...)
		if err := endless.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
			if stored, _ := deflow.ReadStore(store); stored.Len() > 0 {
				break
			}
		}
		if err := endless.Process.Signal(signal); err != nil || endless.Wait() == nil {
			t.Fatalf("%v did not end it: %v", signal, err)
		}
		kept := rows(t, "export", "--store", store)
		solve = append(solve, "--runs", fmt.Sprint(len(kept)+5))
		resumed := rows(t, append(solve, "--store", store)...)
		// Equal seconds show that a run was read, and not computed again.
		if len(kept) == 0 || !slices.EqualFunc(kept, resumed[:len(kept)], maps.Equal) || !sameButSeconds(resumed, rows(t, solve...)) {
			t.Errorf("after %v, %d runs were kept, and they or the rest differ", signal, len(kept))
		}
	}
}

func TestADamagedStoreIsSalvagedByExportAndMerge(t *testing.T) {
	t.Chdir(t.TempDir())
	rows(t, "solve", "ta001", "--algorithm", "de", "--generations", "2", "--runs", "9", "--store", "bad.db")
	whole := run(t, "export", "--store", "bad.db", "--format", "csv").out
	content, err := os.ReadFile("bad.db")
	if err != nil {
		t.Fatal(err)
	}
	content[strings.LastIndex(string(content), "generations\x28")] ^= 1 // a record's status, before its 20 jobs
	if err := os.WriteFile("bad.db", content, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, command := range [][]string{{"export", "--store", "bad.db"}, {"merge", "--store", "new.db", "bad.db"}} {
		if o := run(t, command...); o.code != 1 || !strings.Contains(o.notes, command[0]+" --salvage") {
			t.Errorf("got %+v", o)
		}
		o := run(t, append(command, "--salvage")...)
		if o.code != 0 || !strings.HasPrefix(o.notes, "warning: store bad.db is damaged: 1 run lost, and 8 salvaged") {
			t.Errorf("got %+v", o)
		}
	}
	saved := run(t, "export", "--store", "bad.db", "--format", "csv", "--salvage").out
	lines := slices.Collect(strings.Lines(saved))
	changed := slices.ContainsFunc(lines, func(line string) bool { return !strings.Contains(whole, line) })
	if len(lines) != 9 || changed || saved != run(t, "export", "--store", "new.db", "--format", "csv").out {
		t.Errorf("got %s", saved)
	}
}

package main

import (
	"encoding/json"
	"os"
	"strconv"
	"testing"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/flowshop"
)

func TestSolvePrintsARowARunAndStoresNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("DEFLOW_STORE", "unasked.db")
	runs := rows(t, "solve", "ta001", "--strategy", "best/2/exp", "--generations", "9", "--np", "10", "--runs", "3")
	if left, _ := os.ReadDir("."); len(runs) != 3 || len(left) > 0 {
		t.Fatalf("%d runs, and the files %v", len(runs), left)
	}
	for i, row := range runs {
		makespan, err := deflow.Must(deflow.Load("ta001")).Makespan(deflow.Must(flowshop.ParseSequence(row["sequence"])))
		if err != nil || row["makespan"] != strconv.FormatInt(makespan, 10) || row["algorithm"] != "de" || row["strategy"] != "4" ||
			row["run"] != strconv.Itoa(i+1) || row["evaluations"] != "100" || row["instance"] != "ta001" || row["found_at"] == "" || row["seconds"] == "" {
			t.Errorf("got %v, %v", row, err)
		}
	}
	if replay := rows(t, "solve", "ta001", "--strategy", "4", "--generations", "9", "--np", "10", "--seed", runs[2]["seed"]); replay[0]["sequence"] != runs[2]["sequence"] {
		t.Errorf("the replay gave %v, want %v", replay, runs[2])
	}
}

func TestSolveDefaultsToTheHybridOnAnyNumberOfCores(t *testing.T) {
	o := run(t, "solve", "ta021", "--generations", "3", "--workers", "3", "--format", "json")
	var runs []struct{ Algorithm, Sequence string }
	if err := json.Unmarshal([]byte(o.out), &runs); err != nil || len(runs) != 1 {
		t.Fatalf("got %+v, %v", o, err)
	}
	if alone := rows(t, "solve", "ta021", "--generations", "3")[0]; runs[0].Algorithm != "hybrid" || runs[0].Sequence != alone["sequence"] {
		t.Errorf("got %v and %v", runs, alone)
	}
}

func TestPaperPrints190Rows(t *testing.T) {
	stages := map[string]int{}
	for _, row := range rows(t, "paper", "--runs", "2", "--generations", "1") {
		stages[row["stage"]]++
		for _, column := range []string{"instance", "strategy", "f", "cr", "np", "min", "mean", "max", "sd"} {
			if row[column] == "" {
				t.Fatalf("%v has no %s", row, column)
			}
		}
	}
	if len(stages) != 2 || stages["sweep"] != 140 || stages["taguchi"] != 50 {
		t.Errorf("got %v", stages)
	}
}

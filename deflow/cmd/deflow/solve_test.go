package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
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

func TestSolveHandsBackAScheduleInTheUsersUnit(t *testing.T) {
	const times = "job;mix;bake\nbun;4;1\npão;3;2,5\nrye;1;4\n"
	shop := fileWith(t, "shop.csv", times)
	t.Chdir(filepath.Dir(shop))
	// As listed, the oven is done at 5, 9.5 and 13.5; Johnson's order rye, pão, bun gives 5, 7.5 and 9.
	o := run(t, "solve", "shop.csv", "--algorithm", "johnson", "--schedule", "plan.csv", "--gantt", "plan.svg")
	for _, want := range []string{"3 jobs × 2 machines", "takes 13.5, so this saves 4.5 (33.3%)", "rye, pão, bun"} {
		if o.code != 0 || !strings.Contains(o.notes, want) {
			t.Errorf("got %+v, want %q", o, want)
		}
	}
	if plan, chart := string(deflow.Must(os.ReadFile("plan.csv"))), string(deflow.Must(os.ReadFile("plan.svg"))); !strings.Contains(plan, "pão,bake,5,7.5\n") || !strings.Contains(chart, "pão") {
		t.Errorf("the plan is %q, or the chart lacks the names", plan)
	}
	if row := rows(t, "solve", "shop.csv", "--algorithm", "de", "--target", "9.05", "--order", "rye,bun,pão")[0]; row["makespan"] != "9" || row["status"] != "target" {
		t.Errorf("got %v", row)
	}
	for _, flags := range [][]string{{"--schedule", shop}, {"--schedule", "plan.doc"}, {"--gantt", "plan.csv"}, {"--order", "rye,rye,bun"}} {
		if o := run(t, append([]string{"solve", "shop.csv#1"}, flags...)...); o.code != 2 || string(deflow.Must(os.ReadFile(shop))) != times {
			t.Errorf("%q gave %+v", flags, o)
		}
	}
}

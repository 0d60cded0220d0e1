package main

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/deflow/deflow/deflow"
)

// NEH gives 674 for this shop, and the listed order 650.
const listedWell = `job,M1,M2,M3,M4,M5
J8,5,25,31,77,4
J4,39,19,12,69,89
J1,58,72,60,58,66
J6,84,95,79,84,21
J3,81,79,24,13,58
J5,82,6,77,51,58
J2,76,25,24,66,61
J7,80,2,68,9,8
`

func TestAWorsePlanDrawsAWarning(t *testing.T) {
	o := run(t, "solve", fileWith(t, "shop.csv", listedWell), "--algorithm", "neh")
	const want = "\nwarning: neh's order takes 674, which is worse than the order as listed, at 650"
	if o.code != 0 || !strings.Contains(o.notes, want) || strings.Contains(o.notes, "saves nothing") {
		t.Errorf("got %+v", o)
	}
}

func TestTheUsersOrderIsAStart(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(listedWell), "\n")
	slices.Sort(lines[1:])
	shop := fileWith(t, "shop.csv", strings.Join(lines, "\n"))
	solve := []string{"solve", shop, "--evaluations", "1", "--order", "J8,J4,J1,J6,J3,J5,J2,J7"}
	for flags, starts := range map[string]bool{"": true, "--algorithm de --from-order": true, "--algorithm de": false} {
		if row := rows(t, append(solve, strings.Fields(flags)...)...)[0]; (row["makespan"] == "650") != starts {
			t.Errorf("with %q: got %v", flags, row)
		}
	}
}

func TestAnOutputThatCannotBeWrittenIsRefusedBeforeTheSearch(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("folder.csv", 0o700); err != nil {
		t.Fatal(err)
	}
	paths := []string{"folder.csv", "none/plan.csv", strings.Repeat("x", 300) + ".csv"}
	if runtime.GOOS == "linux" {
		paths = append(paths, "/proc/plan.csv") // where even root cannot write
	}
	for _, path := range paths {
		o := run(t, "solve", "ta001", "--algorithm", "neh", "--schedule", path)
		if o.code != 1 || o.out != "" || !strings.HasPrefix(o.notes, "deflow: cannot write") {
			t.Errorf("%.20s: got %+v", path, o)
		}
	}
}

func TestThePlanIsSavedWhenNobodyReadsTheOutput(t *testing.T) {
	plan := filepath.Join(t.TempDir(), "plan.csv")
	reader, writer, err := os.Pipe()
	if err = errors.Join(err, reader.Close()); err != nil {
		t.Fatal(err)
	}
	command := process(t.Context(), "solve", "ta001", "--algorithm", "neh", "--schedule", plan)
	command.Stdout, command.Stderr = writer, writer
	runErr := errors.Join(command.Run(), writer.Close())
	if _, err := os.Stat(plan); err != nil {
		t.Errorf("%v, after %v", err, runErr)
	}
}

func TestThePlanIsSavedAfterSeveralInterrupts(t *testing.T) {
	chart := filepath.Join(t.TempDir(), "plan.png")
	command := process(t.Context(), "solve", "ta111", "--algorithm", "ig", "--time", "1h", "--gantt", chart)
	notes := deflow.Must(command.StderrPipe())
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	deflow.Must(notes.Read(make([]byte, 1))) // the shop is printed just before the search
	time.Sleep(time.Second)
	for range 3 {
		_ = command.Process.Signal(os.Interrupt) // it may have ended already
		time.Sleep(5 * time.Millisecond)
	}
	runErr := command.Wait()
	if _, err := os.Stat(chart); err != nil {
		t.Errorf("%v, after %v", err, runErr)
	}
}

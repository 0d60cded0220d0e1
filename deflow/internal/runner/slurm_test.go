package runner

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/solver"
)

// clusterDir has what a shell or one of Slurm's file patterns would act on.
func clusterDir(t *testing.T) string {
	t.Helper()
	if os.Getenv("DEFLOW_TEST_SLURM") != "1" {
		t.Skip("needs the one-node cluster that .ci/slurm starts")
	}
	return filepath.Join(t.TempDir(), `it's "$(here)" 100%a; x`)
}

func slurmSays(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), program, arguments...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v: %s", program, err, output)
	}
	return string(output)
}

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("it never happened that " + what)
		}
	}
}

func TestSlurmEqualsALocalRunAfterATaskIsCancelledAndResubmitted(t *testing.T) {
	cluster := Slurm{Dir: clusterDir(t), Tasks: 2}
	study := smallStudy()
	study.Runs, study.Stop = 30, solver.Stop{Generations: 100}
	// Each task must outlast its first report, half a second in, on any machine.
	for {
		started, tenth := time.Now(), study
		tenth.Shard = &Shard{1, 10}
		must(tenth.Run(t.Context()))
		if time.Since(started) > 200*time.Millisecond {
			break
		}
		study.Stop.Generations *= 2
	}
	study.Runs *= 2
	want := timeless(t, must(study.Run(t.Context())))
	study.Store = filepath.Join(t.TempDir(), "runs.db")
	job := SlurmJob{study, cluster}
	defer func() { _ = job.Cancel(t.Context()) }()
	if progress, err := job.Submit(t.Context()); err != nil || progress.Total != 480 || progress.Running+progress.Pending != 2 {
		t.Fatalf("got %v, %v", progress, err)
	}
	dir := must(job.locate()).dir
	first := must(readRounds(dir))[0]
	eventually(t, "task 0 finished a run", func() bool { return first.runsDone(0) > 0 })
	id := strings.Fields(slurmSays(t, "squeue", "--noheader", "--name="+first.Name, "--format=%F"))[0]
	slurmSays(t, "scancel", id+"_0")

	partial, err := SlurmJob{study, Slurm{Dir: cluster.Dir}}.Wait(t.Context()) // as a later cell would
	if !errors.Is(err, ErrIncomplete) || partial.Len() <= 240 {
		t.Fatalf("got %v, %v; want one task's runs and some of the other's", partial, err)
	}
	must(job.Submit(t.Context()))
	resubmitted := 0
	for _, task := range must(readRounds(dir))[1].Tasks {
		for _, share := range task {
			resubmitted += len(share.Runs)
		}
	}
	if resubmitted != 480-partial.Len() {
		t.Errorf("%d runs were resubmitted after %d were done", resubmitted, partial.Len())
	}
	if timeless(t, must(job.Wait(t.Context()))) != want || timeless(t, must(job.Collect(t.Context()))) != want {
		t.Error("the cluster's runs differ from the local ones")
	}
	if stored := must(runs.ReadStore(study.Store)).Len(); stored != 480 {
		t.Errorf("%d runs are stored", stored)
	}
	if _, err := os.Stat(first.taskFile(0, ".log")); err != nil {
		t.Error(err)
	}
}

func TestSlurmGetsItsOptionsAndArraysWithinItsLimit(t *testing.T) {
	comment := `$(touch x) 'a' "b"`
	cluster := Slurm{Dir: clusterDir(t), Tasks: 6, Partition: "short", Account: "lab", Time: "5", Options: []string{"--hold", "--comment=" + comment}}
	job := SlurmJob{smallStudy(), cluster}
	defer func() { _ = job.Cancel(t.Context()) }()
	for range 2 { // the second finds nothing that is not queued
		if progress, err := job.Submit(t.Context()); err != nil || progress != (SlurmProgress{Total: 24, Pending: 6}) {
			t.Fatalf("got %v, %v", progress, err)
		}
	}
	rounds := must(readRounds(must(job.locate()).dir))
	if len(rounds) != 2 || len(rounds[0].Tasks) != 4 { // MaxArraySize is 4 there
		t.Fatalf("got %d arrays", len(rounds))
	}
	if got := slurmSays(t, "squeue", "--noheader", "--name="+rounds[0].Name, "--format=%P %a %l %k"); got != "short lab 5:00 "+comment+"\n" {
		t.Errorf("squeue shows %q", got)
	}
	if err := job.Cancel(t.Context()); err != nil {
		t.Fatal(err)
	}
	_, err := job.Wait(t.Context())
	testenv.WantError(t, err, "24 of 24 runs are missing and no task is queued")

	_, err = SlurmJob{smallStudy(), Slurm{Dir: cluster.Dir, Partition: "none"}}.Submit(t.Context())
	testenv.WantError(t, err, "invalid partition")
	if len(must(readRounds(must(job.locate()).dir))) != 2 {
		t.Error("the refused array left a folder")
	}
}

func TestYourOwnAlgorithmIsNotSentToSlurm(t *testing.T) {
	study := smallStudy()
	study.Settings = algorithms.List{algorithms.Custom("own", 1, func(*solver.Tracker) {})}
	_, err := SlurmJob{study, Slurm{Dir: t.TempDir()}}.Submit(t.Context())
	testenv.WantError(t, err, "your own code")
}

// The test's own program stands for a user's, as it imports this package.
func TestOnlyAnInstalledWorkerRunsATask(t *testing.T) {
	dir := t.TempDir()
	worker := must(installWorker(dir))
	for variable, want := range map[string]string{"": "PASS", "worker-000000000000": "PASS", worker: roundFile} {
		command := exec.CommandContext(t.Context(), filepath.Join(dir, worker), "-test.run=^$")
		command.Dir, command.Env = dir, append(os.Environ(), workerVariable+"="+variable, "SLURM_ARRAY_TASK_ID=0")
		if output, _ := command.CombinedOutput(); !strings.Contains(string(output), want) {
			t.Errorf("with %q it printed %q, want %q", variable, output, want)
		}
	}
}

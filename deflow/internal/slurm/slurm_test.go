package slurm

import (
	"strings"
	"testing"
)

func TestTheLowerOfBothArrayLimitsCounts(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize            = 1001\nMaxJobCount = 5\n":                            1001,
		"MaxArraySize = 100000\nSchedulerParameters = defer,max_array_tasks=500,x=1\n": 500,
		"MaxArraySize = 0\n": 0,
	} {
		if got, err := maxTasks(config); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q gives %d, %v; want %d", config, got, err, want)
		}
	}
}

func TestOptionsThatWouldHideTheJobAreRefused(t *testing.T) {
	for _, option := range []string{"--array=1-3", "--arr=1", "-a1", "-Jx", "--job-name=x", "--wait", "--", "script.sh", "--mem 2G", ""} {
		if CheckOptions([]string{option}) == nil {
			t.Errorf("%q was accepted", option)
		}
	}
	if err := CheckOptions([]string{"--mem=2G", "--account=a", "-Aproject", "-c4", "--comment=$(x) 'y'", "--wait-all-nodes=1", "--exclusive"}); err != nil {
		t.Error(err)
	}
}

func TestWithoutSlurmTheErrorSaysWhatToDo(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := Here().MaxTasks(t.Context()); err == nil || !strings.Contains(err.Error(), "--shard") {
		t.Errorf("error %v", err)
	}
}

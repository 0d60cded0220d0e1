package main

import (
	"context"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestMain lets a test start this binary as the command itself.
func TestMain(m *testing.M) {
	if os.Getenv("DEFLOW_TEST_AS_COMMAND") == "1" {
		main()
	}
	if err := os.Setenv("DEFLOW_OFFLINE", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

type outcome struct {
	out, notes string
	code       int
}

func run(t *testing.T, arguments ...string) outcome {
	t.Helper()
	var out, notes strings.Builder
	code := execute(t.Context(), arguments, &out, &notes)
	return outcome{out.String(), notes.String(), code}
}

// rows runs a command that must succeed, and returns its CSV by column name.
func rows(t *testing.T, arguments ...string) []map[string]string {
	t.Helper()
	o := run(t, append(arguments, "--format", "csv")...)
	records, err := csv.NewReader(strings.NewReader(o.out)).ReadAll()
	if o.code != 0 || err != nil || len(records) == 0 {
		t.Fatalf("%q gave %+v, %v", arguments, o, err)
	}
	var named []map[string]string
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		named = append(named, row)
	}
	return named
}

func process(ctx context.Context, arguments ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, os.Args[0], arguments...)
	command.Env = append(os.Environ(), "DEFLOW_TEST_AS_COMMAND=1")
	return command
}

func fileWith(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestWrongUsageExitsWith2AndFailureWith1(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		line, want string
		code       int
	}{
		{"", "name a command", 2},
		{"slove", "solve", 2},
		{"slurm frobnicate", "frobnicate", 2},
		{"solve", "takes one argument", 2},
		{"solve ta001 --colour", "--colour", 2},
		{"solve ta001 --format yaml", "yaml", 2},
		{"solve ta001 --algorithm ants", `"ants"`, 2},
		{"solve ta001 --algorithm neh --f 0.5", `"f"`, 2},
		{"solve ta001 --cr 1.5", "1.5", 2},
		{"solve ta001 --f NaN", "NaN", 2},
		{"solve ta001 --strategy 11", "11", 2},
		{"solve ta001 --strategy 0", "0", 2},
		{"solve ta001 --strategy 10 --np 5", "np is 5", 2},
		{"solve ta001 --np 0", "--np is 0", 2},
		{"solve ta001 --runs 0", "--runs is 0", 2},
		{"solve ta001 --time 0s", "--time is 0s", 2},
		{"solve ta001 --generations -1", "-1", 2},
		{"solve ta001 --target NaN", "NaN", 2},
		{"solve ta001 --layout rows", "rows", 2},
		{"solve ta001 --shard 3", "i/n", 2},
		{"solve ta001 --shard 3/2", "3/2", 2},
		{"export", "--store", 2},
		{"merge --store a.db", "at least one", 2},
		{"solve none.csv", "none.csv", 1},
		{"study none.toml", "none.toml", 1},
		{"export --store none.db", "none.db", 1},
		{"merge --store a.db none.db", "none.db", 1},
		{"solve ta001 --store no/folder.db", "no/folder.db", 1},
	} {
		if o := run(t, strings.Fields(c.line)...); o.code != c.code || o.out != "" || !strings.Contains(o.notes, c.want) {
			t.Errorf("deflow %s: got %+v, want exit %d and %q", c.line, o, c.code, c.want)
		}
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("files were left: %v", left)
	}
}

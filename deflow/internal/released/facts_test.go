package released

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// facts map a question, such as a flag's name, to the code's answer. A file holds one to a line.
type facts map[string]string

const factSeparator = " => "

const (
	flagsFile      = "flags.txt"
	framesFile     = "frames.txt"
	hellerFile     = "frames-heller.txt"
	tablesFile     = "tables.txt"
	settingsFile   = "settings.txt"
	studyFilesFile = "study-files.txt"
	shardsFile     = "shards.txt"
)

// factFiles names what gathers each file's facts from today's code.
var factFiles = map[string]func(t *testing.T, release string) facts{
	flagsFile:      flagFacts,
	framesFile:     frameFacts,
	hellerFile:     hellerFacts,
	tablesFile:     tableFacts,
	settingsFile:   settingFacts,
	studyFilesFile: studyFileFacts,
	shardsFile:     shardFacts,
}

func (f facts) write(t *testing.T, path string) {
	var text strings.Builder
	for _, question := range slices.Sorted(maps.Keys(f)) {
		fmt.Fprintln(&text, question+factSeparator+f[question])
	}
	writeFile(t, path, text.String())
}

func readFacts(t *testing.T, path string) facts {
	read := facts{}
	for line := range strings.Lines(readFile(t, path)) {
		question, answer, _ := strings.Cut(strings.TrimSuffix(line, "\n"), factSeparator)
		read[question] = answer
	}
	if len(read) == 0 {
		t.Fatalf("%s is empty", path)
	}
	return read
}

// A rule says whether today's answer keeps the promise of a release's answer.
type rule func(released, today string) bool

func same(released, today string) bool { return released == today }

const columnSeparator = ", "

// sameColumns allows new columns anywhere among those of the release, which must keep their order and types.
func sameColumns(released, today string) bool {
	rest := strings.Split(today, columnSeparator)
	for column := range strings.SplitSeq(released, columnSeparator) {
		at := slices.Index(rest, column)
		if at < 0 {
			return false
		}
		rest = rest[at+1:]
	}
	return true
}

// broken describes each of a release's facts that no longer holds. Today's code may have more.
func broken(released, today facts, keeps rule) (faults []string) {
	for _, question := range slices.Sorted(maps.Keys(released)) {
		answer, found := today[question]
		switch {
		case !found:
			faults = append(faults, question+" is gone")
		case !keeps(released[question], answer):
			faults = append(faults, fmt.Sprintf("%s\n\twas: %s\n\tnow: %s", question, released[question], answer))
		}
	}
	return faults
}

func checkFacts(t *testing.T, file string, keeps rule) {
	forEachRelease(t, func(t *testing.T, release string) {
		for _, fault := range broken(readFacts(t, filepath.Join(release, file)), factFiles[file](t, release), keeps) {
			t.Error(fault)
		}
	})
}

func TestOnlyAdditionsKeepAFact(t *testing.T) {
	released := facts{"runs": "seed int, gap float"}
	for _, c := range []struct {
		name   string
		today  facts
		breaks bool
	}{
		{"a new table", facts{"runs": "seed int, gap float", "pairs": "p float"}, false},
		{"new columns", facts{"runs": "run int, seed int, value int, gap float, cpu string"}, false},
		{"a lost table", facts{"pairs": "seed int, gap float"}, true},
		{"a lost column", facts{"runs": "seed int"}, true},
		{"another order", facts{"runs": "gap float, seed int"}, true},
		{"another type", facts{"runs": "seed float, gap float"}, true},
	} {
		if faults := broken(released, c.today, sameColumns); (len(faults) > 0) != c.breaks {
			t.Errorf("%s: got %q", c.name, faults)
		}
	}
}

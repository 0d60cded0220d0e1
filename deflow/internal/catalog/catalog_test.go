package catalog

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

// isolate leaves a test with an empty data folder and cache, and no downloads.
func isolate(t *testing.T) (data string) {
	t.Helper()
	data = t.TempDir()
	t.Setenv("DEFLOW_DATA", data)
	t.Setenv("DEFLOW_OFFLINE", "1")
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
	return data
}

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestTaillardNeedsNoFile(t *testing.T) {
	isolate(t)
	for number := 1; number <= 120; number++ {
		name := fmt.Sprintf("ta%03d", number)
		instance, _, err := Load(name)
		if err != nil {
			t.Fatal(err)
		}
		if b, _ := Identify(instance); b.Name != name || b.BestKnown < max(b.LowerBound, instance.LowerBound()) {
			t.Errorf("%s was identified as %+v", name, b)
		}
	}
}

func TestNamesHaveOneSpelling(t *testing.T) {
	for name, want := range map[string]string{
		"ta001": "ta001", " TA51": "ta051", "tai120": "ta120", "reC01": "rec01", "Rec5": "rec05", "car8": "car8",
		"Hel_001_20_10": "hel2", "Hel_002_100_10": "hel1", "VFR100_20_10_Gap": "vrf100_20_10", "vrf10_5_1": "vrf10_5_1",
		"ta000": "", "ta121": "", "rec02": "", "hel3": "", "vrf10_6_1": "", "vrf10_5_11": "", "": "",
	} {
		if got, ok := Canonical(name); ok != (want != "") || ok && got != want {
			t.Errorf("%q gave %q, %v; want %q", name, got, ok, want)
		}
	}
}

func sharedRows(t *testing.T, name string) [][]string {
	t.Helper()
	return testenv.Rows(t, testenv.Shared(t, "instances/"+name))
}

func TestBoundsAreThoseListed(t *testing.T) {
	listed := make(map[string]string)
	for _, row := range sharedRows(t, "bounds.csv") {
		listed[row[0]] = fmt.Sprintf("%s×%s %01s %01s %s %s", row[1], row[2], row[4], row[5], row[6], row[7])
	}
	if len(All()) != len(listed) {
		t.Errorf("the catalog has %d benchmarks, want %d", len(All()), len(listed))
	}
	for _, b := range All() {
		got := fmt.Sprintf("%d×%d %d %d %s %s", b.Jobs, b.Machines, b.BestKnown, b.LowerBound, b.Source, b.Hash)
		if got != listed[b.Name] {
			t.Errorf("%s has %s, want %s", b.Name, got, listed[b.Name])
		}
	}
}

func TestPublishedOrdersReachTheBestKnown(t *testing.T) {
	testenv.UseSharedData(t)
	checkOrders(t, append(sharedRows(t, "optimal-sequences.csv"), sharedRows(t, "best-sequences.csv")...))
}

// deflow's hybrid found these orders, for 77 of Taillard's instances. Each shows that the published value is the
// makespan of an order, and so no mere lower bound.
func TestOurOwnOrdersReachTheBestKnown(t *testing.T) {
	isolate(t)
	checkOrders(t, testenv.Rows(t, "testdata/sequences.csv"))
}

// checkOrders takes rows of a benchmark's name, its best known makespan and an order.
func checkOrders(t *testing.T, rows [][]string) {
	t.Helper()
	for _, row := range rows {
		instance, _, err := Load(row[0])
		sequence, parseErr := flowshop.ParseSequence(row[2])
		if err = errors.Join(err, parseErr); err != nil {
			t.Fatal(err)
		}
		b, _ := Identify(instance)
		if makespan, err := instance.Makespan(sequence); makespan != b.BestKnown || strconv.FormatInt(makespan, 10) != row[1] {
			t.Errorf("%s: makespan %d (%v), best known %d, listed %s", row[0], makespan, err, b.BestKnown, row[1])
		}
	}
}

func TestMissingFileSaysWhereToGetAndPutIt(t *testing.T) {
	isolate(t)
	for name, file := range map[string]string{"hel2": "orlib/files/flowshop1.txt", "vrf10_5_1": "VFR10_5_1_Gap.txt"} {
		_, _, err := Load(name)
		if !errors.Is(err, ErrUnavailable) {
			t.Fatalf("%s: %v", name, err)
		}
		for _, want := range []string{file, cacheFolder(), "DEFLOW_DATA"} {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%q lacks %q", err, want)
			}
		}
	}
}

func TestFileWithOtherTimesIsNotTheBenchmark(t *testing.T) {
	data := isolate(t)
	tenByFive := "10 5\n" + strings.Repeat("0 1 1 1 2 1 3 1 4 1\n", 10)
	writeFile(t, filepath.Join(data, "flowshop1.txt"), "instance hel2\n"+tenByFive)
	for _, file := range []string{"VFR10_5_1", "VFR10_5_2", "VFR20_5_2"} {
		writeFile(t, filepath.Join(data, file+"_Gap.txt"), tenByFive)
	}
	for _, name := range []string{"hel2", "vrf10_5_1", "vrf10_5_2", "vrf20_5_2"} {
		if _, _, err := Load(name); !errors.Is(err, ErrUnavailable) || !strings.Contains(err.Error(), "does not hold the published times") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestRanges(t *testing.T) {
	for text, want := range map[string]string{
		"ta9..ta011":            "ta009 ta010 ta011",
		"vrf10_5_1..vrf10_15_1": "vrf10_5_1 vrf10_10_1 vrf10_15_1",
		"vrf10_5_1..vrf10_5_3":  "vrf10_5_1 vrf10_5_2 vrf10_5_3",
		"vrf10_5_9..vrf10_10_1": "vrf10_5_9 vrf10_5_10 vrf10_10_1",
		"ta002..ta001":          "",
		"../shop.csv":           "",
	} {
		if got := strings.Join(Range(text), " "); got != want {
			t.Errorf("%q gave %q, want %q", text, got, want)
		}
	}
}

// The lower bounds of these three are often listed as their best known values. The figures are Brunner's.
func TestBestKnownValuesAreNotLowerBounds(t *testing.T) {
	for name, want := range map[string]int64{"ta081": 6171, "ta085": 6285, "ta086": 6329} {
		if b, _ := named(name); b.BestKnown != want || b.LowerBound >= want {
			t.Errorf("%s has %+v, want a best known value of %d above its bound", name, b, want)
		}
	}
	for _, b := range All() {
		if b.BestKnown < b.LowerBound && b.BestKnown > 0 || isVRF(b.Name) && b.BestKnown == 0 || len(b.Hash) != 32 {
			t.Errorf("the table has %+v", b)
		}
	}
}

package store

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/solver"
)

const runsEach, allRuns = 100, 4 * runsEach

// sampleStore has two settings on each of two instances. The larger instance and some records span several pages.
func sampleStore(t *testing.T) (*Store, []Batch) {
	t.Helper()
	s := filled(t, 0)
	var batches []Batch
	for i := range 4 {
		instance := testenv.Instance(t, testenv.RandomTimes(1, []int{20, 300}[i/2], 5, 99))
		b := Batch{Case: Case{instance, Setting{Description: solver.Description{Name: "a", Revision: 1 + i%2}}}}
		for number := range runsEach {
			result := randomResult(uint64(i*runsEach + number))
			result.Sequence = rand.New(rand.NewPCG(result.Seed, 0)).Perm(instance.Jobs())
			result.Makespan, _ = instance.Makespan(result.Sequence)
			if number%50 == 7 {
				result.Series = []solver.Series{{Name: "f", Samples: make([]solver.Sample, 5000)}}
			}
			b.Runs = append(b.Runs, Pack(result, number+1, origin))
		}
		batches = append(batches, b)
	}
	if _, err := s.Add(batches); err != nil {
		t.Fatal(err)
	}
	return s, batches
}

// salvaged fails the test if the salvage changes the file, or gives a run that was not stored under that case.
func salvaged(t *testing.T, content []byte, stored []Batch) (loss Loss) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "bad.db")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	owners, records := map[uint64]Case{}, map[uint64][]byte{}
	for _, b := range stored {
		for _, run := range b.Runs {
			owners[run.Seed], records[run.Seed] = b.Case, run.record
		}
	}
	err := Salvage(path, func(listing *Listing, l Loss) error {
		loss = l
		return listing.Read(frame.Indexes(len(listing.Cases)), 64, func(parts []Part) error {
			for _, part := range parts {
				for _, run := range part.Runs {
					got, want := listing.Cases[part.Case], owners[run.Seed]
					if !bytes.Equal(run.record, records[run.Seed]) || got.Instance.Hash() != want.Instance.Hash() ||
						!reflect.DeepEqual(got.Setting, want.Setting) {
						t.Fatalf("run %d of %+v was not stored so", run.Number, got.Setting)
					}
					delete(records, run.Seed)
				}
			}
			return nil
		})
	})
	after, _ := os.ReadFile(path)
	if err != nil || !bytes.Equal(after, content) || loss.Saved != allRuns-len(records) {
		t.Fatalf("got %+v, %v, with %d runs unread; or the file changed", loss, err, len(records))
	}
	return loss
}

func contentOf(t *testing.T, s *Store) []byte {
	t.Helper()
	content, err := os.ReadFile(s.path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestASalvageLosesOnlyTheRunsThatDependOnABadRow(t *testing.T) {
	for change, want := range map[string][2]int{ // saved and lost
		"SELECT 1": {400, 0},
		"UPDATE runs SET record = x'00' WHERE id IN (1, 250)":                       {398, 2},
		"UPDATE runs SET record = 'text' WHERE id = 400":                            {399, 1},
		"UPDATE runs SET makespan = 'x', run = 0.5":                                 {400, 0},
		`UPDATE runs SET "case" = 99 WHERE id = 5`:                                  {399, 1},
		`UPDATE runs SET "case" = 5 WHERE id = 5`:                                   {399, 1},
		"UPDATE cases SET setting = '{' WHERE id = 3":                               {300, 100},
		"UPDATE cases SET setting = replace(setting, 'sion\":2', 'son\":2')":        {200, 200},
		"UPDATE instances SET content = replace(content, '[[', '[[1') WHERE id = 3": {200, 200},
		"DELETE FROM origins":                                                       {400, 0},
		"DELETE FROM runs WHERE id > 50":                                            {50, 0},
		"PRAGMA page_size = 512; VACUUM":                                            {400, 0},
	} {
		s, stored := sampleStore(t)
		if _, err := s.db.Exec(change); err != nil {
			t.Fatal(err)
		}
		if loss := salvaged(t, contentOf(t, s), stored); [2]int{loss.Saved, loss.Lost} != want || loss.AtLeast {
			t.Errorf("%s: got %+v, want %v", change, loss, want)
		}
	}
}

func TestASalvageAccountsForEveryRunWhicheverPageIsGone(t *testing.T) {
	s, stored := sampleStore(t)
	good, costly := contentOf(t, s), 0
	for at := 0; at < len(good); at += defaultPageSize {
		content := bytes.Clone(good)
		clear(content[at : at+defaultPageSize])
		loss := salvaged(t, content, stored)
		if loss.Saved+loss.Lost != allRuns {
			t.Errorf("without the page at %d: %+v", at, loss)
		}
		if loss.Lost > 30 { // more than a page holds
			costly++
		}
	}
	if costly > 4 {
		t.Errorf("%d pages cost more than their own runs; only the instances' can", costly)
	}
	if loss := salvaged(t, good[:len(good)/2+100], stored); loss.Saved < allRuns/2 || !loss.AtLeast {
		t.Errorf("half of the file gives %+v", loss)
	}
}

func TestRandomDamageNeverYieldsAWrongRunOrASilentLoss(t *testing.T) {
	s, stored := sampleStore(t)
	good, random := contentOf(t, s), rand.New(rand.NewPCG(1, 2))
	for range 100 {
		content := bytes.Clone(good)
		for range 1 + random.IntN(20) {
			// Half of the faults hit the start of a page, where its structure is.
			page := defaultPageSize * (1 + random.IntN(len(good)/defaultPageSize-1))
			content[page+random.IntN([]int{24, defaultPageSize}[random.IntN(2)])] ^= byte(1 + random.IntN(255))
		}
		if loss := salvaged(t, content, stored); loss.Saved < allRuns && !loss.Any() || loss.Lost > allRuns {
			t.Fatalf("got %+v", loss)
		}
	}
}

func TestASettingWithTwoReadableSpellingsIsNotTrusted(t *testing.T) {
	s, stored := sampleStore(t)
	for damaged, lost := range map[string]int{`"a","revision":7`: runsEach, `"a","revision"?1`: 0} {
		content := bytes.Replace(contentOf(t, s), []byte(`"a","revision":1`), []byte(damaged), 1)
		if loss := salvaged(t, content, stored); loss.Lost != lost {
			t.Errorf("with %s: got %+v, want %d lost", damaged, loss, lost)
		}
	}
}

func TestRowsThatAPageSkipsAreMissed(t *testing.T) {
	s, stored := sampleStore(t)
	content := contentOf(t, s)
	page := bytes.LastIndex(content, stored[1].Runs[30].record) / defaultPageSize * defaultPageSize
	content[page+4]-- // the count of its rows
	if err := os.WriteFile(s.path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := ReadAll(s.path)
	testenv.WantError(t, err, "--salvage")
	if loss := salvaged(t, content, stored); loss.Lost != 1 {
		t.Errorf("got %+v", loss)
	}
}

func TestWhatIsNoStoreOfOursIsNotSalvaged(t *testing.T) {
	s := filled(t, 1)
	newer := contentOf(t, s)
	newer[versionAt+3] = formatVersion + 1
	for want, content := range map[string][]byte{"not a deflow store": []byte("a,b\n1,2\n"), "update deflow": newer} {
		if err := os.WriteFile(s.path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := MergeSalvaged(filepath.Join(t.TempDir(), "new.db"), []string{s.path}, func(Loss) {})
		testenv.WantError(t, err, want)
	}
	if _, err := MergeSalvaged(s.path, []string{s.path}, nil); err == nil || !strings.Contains(err.Error(), "itself") {
		t.Errorf("error %v", err)
	}
}

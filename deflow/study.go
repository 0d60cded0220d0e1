package deflow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"reflect"

	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/solver"
)

// NoStore, as a study's Store, keeps its runs in memory alone.
const NoStore = ":none:"

// maxStudyRuns is about what fits in a few gigabytes.
const maxStudyRuns = 10_000_000

// A Study is instances × settings × runs.
//
// Run k's seed derives from Seed, the setting and k, so more runs, settings or instances leave the others
// as they were. Without a time limit, a run is the same for any Workers, processor and shard.
type Study struct {
	Instances []*Shop
	Settings  Settings // a Grid or a List; nil means Hybrid{} alone
	Runs      int      // of each setting on each instance; zero means 1
	Seed      uint64
	Stop      Stop   // zero means each algorithm's default budget
	Workers   int    // runs at a time; zero means one for each core
	Store     string // a file, or NoStore; empty means $DEFLOW_STORE, or else deflow.db

	shard *shard
	quiet bool // no progress bar, for a caller that shows its own
}

// Run computes the runs that the store lacks, under a progress bar, and returns all of the study's runs.
// Finished runs are stored twice a second.
//
// After an error or a cancellation it returns what it has together with the error: the finished runs,
// and the interrupted ones with the status "cancelled", which are not stored.
func (s Study) Run(ctx context.Context) (Results, error) {
	cells, err := s.plan()
	if err != nil {
		return Results{}, err
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	runner := runner{workers: s.Workers}
	if !s.quiet {
		runner.watch = showProgress
	}
	err = withStore(s.storePath(), func(db *store.Store) error { return runner.complete(ctx, cells, db) })
	return resultsOf(cells), err
}

// Check returns the error that Run would give before it starts, without opening the store.
func (s Study) Check() error {
	_, err := s.plan()
	return err
}

func (s Study) storePath() string { return cmp.Or(s.Store, os.Getenv("DEFLOW_STORE"), "deflow.db") }

// withStore calls use with the open store, or with nil for NoStore.
func withStore(path string, use func(*store.Store) error) error {
	if path == NoStore {
		return use(nil)
	}
	db, err := store.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(use(db), db.Close())
}

// A cell is one setting on one shop, with the runs wanted of it.
type cell struct {
	group
	seed    uint64
	missing []int // the numbers of the wanted runs that are not in group.runs
}

func (c *cell) seedOf(number int) uint64 {
	return runSeed(c.seed, c.setting.Description.String(), number)
}

func (c *cell) storeCase() store.Case {
	return store.Case{Instance: c.shop.Instance, Setting: c.setting}
}

// plan checks the whole study, and lists its cells shop by shop.
func (s Study) plan() ([]*cell, error) {
	shops, err := distinctShops(s.Instances)
	if err != nil {
		return nil, err
	}
	algorithms, err := s.algorithms()
	if err != nil {
		return nil, err
	}
	runs := cmp.Or(s.Runs, 1)
	switch total := float64(len(shops)) * float64(len(algorithms)) * float64(runs); {
	case s.Runs < 0:
		return nil, fmt.Errorf("runs is %d: it must be 1 or more", s.Runs)
	case s.Workers < 0:
		return nil, fmt.Errorf("workers is %d: it must be 1 or more, or 0 for one on each core", s.Workers)
	case total > maxStudyRuns:
		return nil, fmt.Errorf("the study has %.0f runs and the limit is %d: split it by instance or setting", total, maxStudyRuns)
	}
	numbers := make([]int, runs)
	for i := range numbers {
		numbers[i] = i + 1
	}
	var cells []*cell
	for _, shop := range shops {
		for _, algorithm := range algorithms {
			if err := solver.Check(algorithm, shop.Instance, s.Stop); err != nil {
				return nil, err
			}
			setting := store.Setting{Description: algorithm.Describe(), Stop: s.Stop.Resolve(algorithm, shop.Instance)}
			if setting.Stop.Time > 0 && threads(algorithm) > 1 {
				setting.Threads = threads(algorithm)
			}
			cells = append(cells, &cell{group{shop: shop, algorithm: algorithm, setting: setting}, s.Seed, numbers})
		}
	}
	if s.shard != nil {
		return cells, s.shard.keep(cells)
	}
	return cells, nil
}

var errNoSettings = errors.New("the study has no settings: give a Grid, or a List such as List{NEH{}, IG{}}")

// algorithms returns the settings, each once.
func (s Study) algorithms() (List, error) {
	if s.Settings == nil {
		return List{Hybrid{}}, nil
	}
	if settings := reflect.ValueOf(s.Settings); settings.Kind() == reflect.Pointer && settings.IsNil() {
		return nil, errNoSettings
	}
	given, err := s.Settings.Algorithms()
	if err != nil {
		return nil, err
	}
	if len(given) == 0 {
		return nil, errNoSettings
	}
	var distinct List
	seen := map[string]bool{}
	for _, algorithm := range given {
		description, err := describe(algorithm)
		if err != nil {
			return nil, err
		}
		key := fmt.Sprintln(description, description.Revision, threads(algorithm))
		if _, own := algorithm.(custom); own && seen[key] {
			return nil, fmt.Errorf("two custom algorithms are named %q: rename one", description.Name)
		}
		if !seen[key] {
			seen[key], distinct = true, append(distinct, algorithm)
		}
	}
	return distinct, nil
}

// threads returns how many cores one run takes.
func threads(algorithm Algorithm) int {
	switch hybrid := algorithm.(type) {
	case Hybrid:
		return max(hybrid.Workers, 1)
	case *Hybrid:
		return max(hybrid.Workers, 1)
	}
	return 1
}

func distinctShops(given []*Shop) ([]*Shop, error) {
	if len(given) == 0 {
		return nil, errors.New("the study has no instances: give it at least one shop from Load")
	}
	var shops []*Shop
	named := map[string]*Shop{}
	for _, shop := range given {
		if shop.empty() {
			return nil, errEmptyShop
		}
		switch twin := named[shop.Name()]; {
		case twin == nil:
			named[shop.Name()], shops = shop, append(shops, shop)
		case twin.Hash() != shop.Hash() || twin.Unit() != shop.Unit():
			return nil, fmt.Errorf("two different instances are named %q, and their results could not be told apart: rename one", shop.Name())
		}
	}
	return shops, nil
}

package deflow

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/store"
)

// ReadStore returns every run in a store. An empty path means a study's default store.
func ReadStore(path string) (Results, error) {
	batches, err := readBatches(Study{Store: path}.storePath())
	if err != nil {
		return Results{}, err
	}
	shops, order, taken := map[*flowshop.Instance]*Shop{}, map[*Shop]int{}, map[string]bool{}
	groups := make([]group, len(batches))
	for i, batch := range batches {
		if shops[batch.Instance] == nil {
			instance := batch.Instance
			// A file that was edited between studies leaves two instances of one name.
			for taken[instance.Name()] {
				instance = instance.WithName(instance.Name() + "@" + instance.Hash()[:6])
			}
			shop := shopOf(instance)
			shops[batch.Instance], order[shop], taken[instance.Name()] = shop, i, true
		}
		groups[i] = group{shop: shops[batch.Instance], setting: batch.Setting, runs: batch.Runs}
	}
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(order[a.shop], order[b.shop]) })
	label(groups)
	return Results{groups: groups}, nil
}

func readBatches(path string) ([]store.Batch, error) {
	db, err := store.OpenExisting(path)
	if err != nil {
		return nil, err
	}
	batches, err := db.All()
	return batches, errors.Join(err, db.Close())
}

// Merge copies the runs of other stores, such as those of a study's shards, into a store, and returns how
// many were new to it. It replaces no run, so merging twice is safe. An empty path means a study's default store.
func Merge(into string, from ...string) (added int, err error) {
	if into == NoStore || len(from) == 0 {
		return 0, errors.New("nothing to merge: name a store to merge into, and at least one to merge from")
	}
	for _, path := range from {
		if _, err := os.Stat(path); err != nil {
			return 0, fmt.Errorf("%w: check the path; nothing was merged", err)
		}
	}
	err = withStore(Study{Store: into}.storePath(), func(db *store.Store) error {
		for _, path := range from {
			count, err := mergeFile(db, path)
			if added += count; err != nil {
				return err
			}
		}
		return nil
	})
	return added, err
}

func mergeFile(db *store.Store, path string) (added int, err error) {
	batches, err := readBatches(path)
	if errors.Is(err, store.ErrBlank) { // a shard that was killed at its start
		return 0, nil
	}
	if err == nil {
		err = db.CheckSound()
	}
	if err != nil {
		return 0, err
	}
	return db.Add(batches)
}

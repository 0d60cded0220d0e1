package store

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// None is the path that stands for no store.
const None = ":none:"

// Path returns the given path or, if it is empty, that of the default store.
func Path(given string) string { return cmp.Or(given, os.Getenv("DEFLOW_STORE"), "deflow.db") }

// With calls use with the open store, or with nil for [None].
func With(path string, use func(*Store) error) error {
	if path == None {
		return use(nil)
	}
	s, err := Open(path)
	if err != nil {
		return err
	}
	return errors.Join(use(s), s.Close())
}

// ReadAll returns every run of the store at path.
func ReadAll(path string) ([]Batch, error) {
	s, err := OpenExisting(path)
	if err != nil {
		return nil, err
	}
	batches, err := s.All()
	return batches, errors.Join(err, s.Close())
}

// Merge copies the runs of other stores into one, and returns how many were new to it.
func Merge(into string, from ...string) (added int, err error) {
	return merge(into, from, func(s *Store, path string) (int, error) { return s.addFile(path, readUnlocked) })
}

// runsInAWrite bounds the memory of a salvage, at the price of a commit for each so many runs.
const runsInAWrite = 20_000

// MergeSalvaged is [Merge] from stores that may be damaged. It tells report what each has lost.
func MergeSalvaged(into string, from []string, report func(Loss)) (added int, err error) {
	target, _ := os.Stat(into) // nil if it is new
	for _, path := range from {
		if source, err := os.Stat(path); err == nil && os.SameFile(source, target) {
			return 0, fmt.Errorf("%s cannot be salvaged into itself: name a new store to merge into", path)
		}
	}
	return merge(into, from, func(s *Store, path string) (added int, err error) {
		if err := s.CheckSound(); err != nil {
			return 0, err
		}
		err = Salvage(path, func(listing *Listing, loss Loss) error {
			report(loss)
			return listing.Read(frame.Indexes(len(listing.Cases)), runsInAWrite, func(parts []Part) error {
				batches := frame.Map(parts, func(p Part) Batch { return Batch{listing.Cases[p.Case], p.Runs} })
				count, err := s.Add(batches)
				added += count
				return err
			})
		})
		return added, err
	})
}

func merge(into string, from []string, add func(*Store, string) (int, error)) (added int, err error) {
	if into == None || len(from) == 0 {
		return 0, errors.New("nothing to merge: name a store to merge into, and at least one to merge from")
	}
	for _, path := range from {
		if _, err := os.Stat(path); err != nil {
			return 0, fmt.Errorf("%w: check the path; nothing was merged", err)
		}
	}
	err = With(into, func(s *Store) error {
		for _, path := range from {
			count, err := add(s, path)
			added += count
			if err != nil {
				return err
			}
		}
		return nil
	})
	return added, err
}

// AddPrivate copies in the runs of a store from [WithPrivate] whose writer has ended, and returns how many were new.
func (s *Store) AddPrivate(path string) (added int, err error) { return s.addFile(path, writeUnlocked) }

func (s *Store) addFile(path, unlocked string) (added int, err error) {
	source, err := openAnywhere(path, false, unlocked)
	if errors.Is(err, ErrBlank) { // a shard that was killed at its start
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	batches, err := source.All()
	if err := errors.Join(err, source.Close()); err != nil {
		return 0, err
	}
	if err := s.CheckSound(); err != nil {
		return 0, err
	}
	return s.Add(batches)
}

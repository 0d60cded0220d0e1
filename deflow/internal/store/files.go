package store

import (
	"cmp"
	"errors"
	"fmt"
	"os"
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
			count, err := s.AddFile(path)
			if err != nil {
				return err
			}
			added += count
		}
		return nil
	})
	return added, err
}

// AddFile copies in the runs of another store, and returns how many were new.
func (s *Store) AddFile(path string) (added int, err error) {
	batches, err := ReadAll(path)
	if errors.Is(err, ErrBlank) { // a shard that was killed at its start
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	if err := s.CheckSound(); err != nil {
		return 0, err
	}
	return s.Add(batches)
}

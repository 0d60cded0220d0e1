package store

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// A Listing says where each run of a store is, so that the runs can be read a few at a time.
type Listing struct {
	Cases  []Case // those with runs, in the order in which they were first stored
	places [][]place
	load   func([]place) ([]Run, error)
}

// A place is where a run is, with what orders it among the runs of its case.
type place struct {
	at     int64 // a row's id or, in a salvage, its offset in the file
	number int
	seed   uint64
}

func (l *Listing) add(c Case, places []place) {
	slices.SortFunc(places, func(a, b place) int {
		return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.seed, b.seed))
	})
	l.Cases, l.places = append(l.Cases, c), append(l.places, places)
}

// Len returns the number of runs.
func (l *Listing) Len() (count int) {
	for _, places := range l.places {
		count += len(places)
	}
	return count
}

// List checks every run of the store at path, and calls use with their listing.
// No lock is held between two reads, so a slow use keeps no writer waiting.
func List(path string, use func(*Listing) error) error {
	s, err := OpenExisting(path)
	if err != nil {
		return err
	}
	listing := &Listing{load: s.load}
	err = s.explain(byCase(s, func(id int64, run Run) place { return place{id, run.Number, run.Seed} }, listing.add))
	if err == nil {
		err = use(listing)
	}
	return errors.Join(err, s.Close())
}

func (s *Store) load(places []place) ([]Run, error) {
	ids := frame.Map(places, func(p place) string { return strconv.FormatInt(p.at, 10) })
	byID := make(map[int64]Run, len(places))
	err := s.scanRuns("WHERE id IN ("+strings.Join(ids, ",")+")", func(id, _ int64, run Run) { byID[id] = run })
	if err == nil && len(byID) != len(places) {
		err = errDamaged
	}
	return frame.Map(places, func(p place) Run { return byID[p.at] }), s.explain(err)
}

// A Part is some runs of one of a listing's cases.
type Part struct {
	Case int
	Runs []Run
}

// Read hands take the runs of the cases with these indexes, in order, and at most size of them at a time.
func (l *Listing) Read(cases []int, size int, take func([]Part) error) error {
	var owners []int
	var places []place
	flush := func() error {
		runs, err := l.load(places)
		if err != nil {
			return err
		}
		var parts []Part
		for i, owner := range owners {
			if i == 0 || owner != owners[i-1] {
				parts = append(parts, Part{Case: owner})
			}
			last := &parts[len(parts)-1]
			last.Runs = append(last.Runs, runs[i])
		}
		owners, places = owners[:0], places[:0]
		return take(parts)
	}
	for _, index := range cases {
		for _, p := range l.places[index] {
			owners, places = append(owners, index), append(places, p)
			if len(places) < size {
				continue
			}
			if err := flush(); err != nil {
				return err
			}
		}
	}
	if len(places) == 0 {
		return nil
	}
	return flush()
}

package store

import (
	"cmp"
	"database/sql"
	"errors"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
)

// Runs returns the stored runs of a case, by run number.
func (s *Store) Runs(c Case) ([]Run, error) {
	setting, err := EncodeSetting(c.Setting)
	if err != nil {
		return nil, s.explain(err)
	}
	var id int64
	err = s.db.QueryRow(`SELECT cases.id FROM cases JOIN instances ON instances.id = instance
		WHERE hash = ? AND decimals = ? AND clock = ? AND setting = ?`,
		c.Instance.Hash(), c.Instance.Unit().Decimals, c.Instance.Unit().Clock, setting).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	if err != nil {
		return nil, s.explain(err)
	}
	var runs []Run
	err = s.scanRuns(`WHERE "case" = ?`, id, func(_ int64, run Run) { runs = append(runs, run) })
	sortRuns(runs)
	return runs, s.explain(err)
}

// A Batch is some runs of one case.
type Batch struct {
	Case
	Runs []Run
}

// All returns every run, with the cases in the order in which they were first stored.
func (s *Store) All() ([]Batch, error) {
	batches, err := s.all()
	return batches, s.explain(err)
}

func (s *Store) all() ([]Batch, error) {
	// Runs first: another process may add more meanwhile, but a run's case is never younger than the run.
	runs := map[int64][]Run{}
	if err := s.scanRuns("WHERE id > ?", 0, func(id int64, run Run) { runs[id] = append(runs[id], run) }); err != nil {
		return nil, err
	}
	instances := map[int64]*flowshop.Instance{}
	err := s.each("SELECT id, content FROM instances WHERE id > ?", 0, func(rows *sql.Rows) (err error) {
		var id int64
		var content string
		if err = rows.Scan(&id, &content); err == nil {
			instances[id], err = DecodeInstance(content)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var batches []Batch
	err = s.each("SELECT id, instance, setting FROM cases WHERE id > ? ORDER BY id", 0, func(rows *sql.Rows) error {
		var id, instance int64
		var text string
		if err := rows.Scan(&id, &instance, &text); err != nil || len(runs[id]) == 0 {
			return err
		}
		if instances[instance] == nil {
			return errDamaged
		}
		setting, err := DecodeSetting(text)
		sortRuns(runs[id])
		batches = append(batches, Batch{Case{instances[instance], setting}, runs[id]})
		return err
	})
	if err == nil && len(batches) != len(runs) {
		err = errDamaged
	}
	return batches, err
}

func sortRuns(runs []Run) {
	slices.SortFunc(runs, func(a, b Run) int { return cmp.Or(cmp.Compare(a.Number, b.Number), cmp.Compare(a.Seed, b.Seed)) })
}

func (s *Store) scanRuns(where string, argument int64, take func(caseID int64, run Run)) error {
	var caseID, originID int64
	var record []byte
	unread := false
	err := s.each(`SELECT "case", origin, record FROM runs `+where, argument, func(rows *sql.Rows) error {
		if err := rows.Scan(&caseID, &originID, &record); err != nil || !intact(record) {
			return errDamaged
		}
		if s.origins[originID] == nil {
			s.origins[originID], unread = &Origin{}, true
		}
		run, _ := header(record)
		run.Origin = s.origins[originID]
		take(caseID, run)
		return nil
	})
	if err != nil || !unread {
		return err
	}
	return s.each("SELECT id, deflow, go, cpu FROM origins WHERE id > ?", 0, func(rows *sql.Rows) error {
		var origin Origin
		err := rows.Scan(&originID, &origin.Deflow, &origin.Go, &origin.CPU)
		if wanted := s.origins[originID]; wanted != nil {
			*wanted = origin
		}
		return err
	})
}

func (s *Store) each(query string, argument int64, scan func(*sql.Rows) error) error {
	rows, err := s.db.Query(query, argument)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }() // Err reports what matters
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

package store

import (
	"database/sql"
	"errors"
	"slices"

	"github.com/deflow/deflow/deflow/flowshop"
)

// Add stores all of the runs or none, and returns how many were new. A stored run is never replaced.
func (s *Store) Add(batches []Batch) (added int, err error) {
	err = s.write(func(tx *sql.Tx) error {
		statement, err := s.makeRoom(tx, batches)
		if err != nil {
			return err
		}
		insert, err := tx.Prepare(statement)
		if err != nil {
			return err
		}
		defer func() { _ = insert.Close() }() // the commit reports what matters
		origins := map[*Origin]int64{}
		for _, batch := range batches {
			id, err := caseID(tx, batch.Case)
			if err != nil {
				return err
			}
			for _, run := range batch.Runs {
				if origins[run.Origin] == 0 {
					origins[run.Origin], err = originID(tx, run.Origin)
					if err != nil {
						return err
					}
				}
				value := sql.NullInt64{Int64: run.Value, Valid: run.Objective() != flowshop.Makespan}
				outcome, err := insert.Exec(
					id, int64(run.Seed), run.Number, run.Makespan, origins[run.Origin], run.record, value)
				if err != nil {
					return err
				}
				count, err := outcome.RowsAffected()
				if err != nil {
					return err
				}
				added += int(count)
			}
		}
		return nil
	})
	if err != nil {
		return 0, s.explain(err)
	}
	if needFormat2(batches) {
		s.format = formatVersion
	}
	s.stillSound()
	return added, nil
}

func needFormat2(batches []Batch) bool {
	return slices.ContainsFunc(batches, func(b Batch) bool { return !b.Instance.Plain() })
}

// makeRoom moves the store to format 2 if the batches need that, and returns the statement that inserts their runs.
// The move is part of the transaction, so it happens with the first such run or not at all.
func (s *Store) makeRoom(tx *sql.Tx, batches []Batch) (insert string, err error) {
	if !needFormat2(batches) {
		return `INSERT INTO runs ("case", seed, run, makespan, origin, record)
			VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`, nil
	}
	// Another process may have come first.
	_, err = s.checkFormat(tx)
	if err == nil && s.format == plainFormat {
		_, err = tx.Exec(toFormat2)
	}
	return `INSERT INTO runs ("case", seed, run, makespan, origin, record, value)
		VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`, err
}

func caseID(tx *sql.Tx, c Case) (id int64, err error) {
	instance, err := instanceID(tx, c.Instance)
	if err != nil {
		return 0, err
	}
	setting, err := EncodeSetting(c.Setting)
	if err != nil {
		return 0, err
	}
	err = tx.QueryRow("SELECT id FROM cases WHERE instance = ? AND setting = ?", instance, setting).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		const insert = "INSERT INTO cases (instance, setting) VALUES (?, ?) RETURNING id"
		err = tx.QueryRow(insert, instance, setting).Scan(&id)
	}
	return id, err
}

func instanceID(tx *sql.Tx, in *flowshop.Instance) (id int64, err error) {
	unit := in.Unit()
	err = tx.QueryRow("SELECT id FROM instances WHERE hash = ? AND decimals = ? AND clock = ?",
		HashKey(in), unit.Decimals, unit.Clock).Scan(&id)
	if !errors.Is(err, sql.ErrNoRows) {
		return id, err
	}
	content, err := EncodeInstance(in)
	if err != nil {
		return 0, err
	}
	const insert = "INSERT INTO instances (hash, decimals, clock, name, content) VALUES (?, ?, ?, ?, ?) RETURNING id"
	err = tx.QueryRow(insert, HashKey(in), unit.Decimals, unit.Clock, in.Name(), content).Scan(&id)
	return id, err
}

func originID(tx *sql.Tx, o *Origin) (id int64, err error) {
	err = tx.QueryRow("SELECT id FROM origins WHERE deflow = ? AND go = ? AND cpu = ?", o.Deflow, o.Go, o.CPU).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		err = tx.QueryRow("INSERT INTO origins (deflow, go, cpu) VALUES (?, ?, ?) RETURNING id",
			o.Deflow, o.Go, o.CPU).Scan(&id)
	}
	return id, err
}

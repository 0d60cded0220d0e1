package store

// CheckWritable makes a change and takes it back, so that a read-only file or folder is found before any work is done.
func (s *Store) CheckWritable() error {
	tx, err := s.db.Begin()
	if err != nil {
		return s.explain(err)
	}
	_, err = tx.Exec("INSERT OR REPLACE INTO origins (deflow, go, cpu) VALUES ('', '', '')")
	_ = tx.Rollback() // SQLite has already rolled back after some errors
	return s.explain(err)
}

package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/catalog"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

func TestTheDocumentedSequencesHaveTheirMakespans(t *testing.T) {
	testenv.UseSharedData(t)
	file, err := os.Open(filepath.Join(testenv.Root(t), "docs", "below-listed.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		instance, _, err := catalog.Load(row[0])
		if err != nil {
			t.Fatal(err)
		}
		sequence, err := flowshop.ParseSequence(row[3])
		if err != nil {
			t.Fatal(err)
		}
		if makespan, err := instance.Makespan(sequence); err != nil || strconv.FormatInt(makespan, 10) != row[1] {
			t.Errorf("%s: makespan %d, %v; the file says %s", row[0], makespan, err, row[1])
		}
	}
}

package xlsx

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func written(t *testing.T, cells ...Cell) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, Sheet{"A & B", []string{"value"}, len(cells), func(row, _ int) Cell { return cells[row] }}); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func readBack(data []byte) (texts []string, err error) {
	book, err := Open(data)
	if err != nil {
		return nil, err
	}
	err = book.Cells(0, func(_, _ int, text string, _ bool) error {
		texts = append(texts, text)
		return nil
	})
	return texts, err
}

func TestWrittenCellsReadTheSameInExcelize(t *testing.T) {
	want := []string{"value", "=SUM(A1)", "007", ` <b>"Pão" & </b> `, "two\nlines", "_x0041_", "bell\a"}
	var cells []Cell
	for _, text := range want[1:] {
		cells = append(cells, Text(text))
	}
	data := written(t, append(cells, Number(2.5), Duration(26*3600+90))...)
	want = append(want, "2.5", "26:01:30")

	if got, err := readBack(data); err != nil || !slices.Equal(got, want) {
		t.Errorf("we read %q, %v; want %q", got, err, want)
	}
	other, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	if rows, err := other.GetRows("A & B"); err != nil || !slices.Equal(slices.Concat(rows...), want) {
		t.Errorf("excelize read %q, %v; want %q", rows, err, want)
	}
	if formula, err := other.GetCellFormula("A & B", "A2"); formula != "" || err != nil {
		t.Errorf("a name became the formula %q (%v)", formula, err)
	}
}

func TestReferencesAgreeWithExcelize(t *testing.T) {
	for column := range maxColumns {
		want, _ := excelize.CoordinatesToCellName(column+1, 8)
		if got := Reference(7, column); got != want || columnOf(got) != column {
			t.Fatalf("column %d is %s and back %d, want %s", column, got, columnOf(got), want)
		}
	}
}

func TestWhatASheetCannotHoldIsRefused(t *testing.T) {
	for _, sheet := range []Sheet{{Rows: maxRows}, {Header: []string{strings.Repeat("x", maxCellLength+1)}}} {
		if err := Write(io.Discard, sheet); err == nil || !strings.Contains(err.Error(), "save as CSV") {
			t.Errorf("got %v", err)
		}
	}
}

func TestDamageNeverChangesAValue(t *testing.T) {
	sound := written(t, Number(12345), Duration(90))
	for at := 0; at < len(sound); at += 3 {
		data := bytes.Clone(sound)
		data[at] ^= 0x10
		if got, err := readBack(data); err == nil && !slices.Equal(got, []string{"value", "12345", "0:01:30"}) {
			t.Errorf("a flip in byte %d gave %q", at, got)
		}
	}
}

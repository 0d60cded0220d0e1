package formats

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func recordsOf(t *testing.T, data string) (*Records, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "runs")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	return ReadRecords(path)
}

func TestRecordsAreTheSameHoweverSaved(t *testing.T) {
	for name, data := range map[string]string{
		"clean":     "level,pressão,y\n007,low,-2.5\nb,high,\nc,low,1234.5\n",
		"Brazilian": "Ensaio 3\r\n\r\nlevel;press\xe3o;y\r\n007;low;-2,5\r\nb;high;\r\n;;\r\nc; low ;1.234,5\r\n",
		"workbook":  string(workbookOf(t, [][]string{{"level", "pressão", "y"}, {"\u200b007", "low", "-2.5"}, {"b", "high", ""}, {"c", "low", "1234.5"}})),
	} {
		r, err := recordsOf(t, data)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		y, err := r.Numbers(2)
		const want = "[level pressão y] [007 b c] [low high low] [-2.5 NaN 1234.5] <nil>"
		if got := fmt.Sprint(r.Header, r.Texts(0), r.Texts(1), y, err); got != want {
			t.Errorf("%s gave %s, want %s", name, got, want)
		}
	}
}

func TestRecordsNameThePlaceOfAFault(t *testing.T) {
	r, err := recordsOf(t, "a,y\nx,oops\nz,2\n")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := r.Numbers(1); err == nil || !strings.Contains(err.Error(), `line 2, column 2: "oops" is not a number`) {
		t.Errorf("got %v", err)
	}
	if _, err := recordsOf(t, "a,y\nx,1\nz,2,5\nw,3\n"); err == nil || !strings.Contains(err.Error(), "line 3, column 3") {
		t.Errorf("got %v", err)
	}
}

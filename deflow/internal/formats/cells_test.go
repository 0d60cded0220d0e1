package formats

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func cellsOfText(t *testing.T, text string) *Cells {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	all, err := ReadCells(path)
	if err != nil {
		t.Fatal(err)
	}
	return all[0]
}

func TestCellsAreTheSameInEveryForm(t *testing.T) {
	const want = "name/R&D/a/1.5 ± 2/b/3 1 2"
	for form, text := range map[string]string{
		"commas":     "name,R&D\na,1.5 ± 2\nb,3 1 2\n",
		"semicolons": "\uFEFFname;R&D\r\na;1.5 ± 2\r\n\r\nb;3 1 2",
		"Markdown":   "| name | R&D |\n|---|--:|\n| a | 1.5 ± 2 |\n| b | 3 1 2 |\n",
		"records":    `[{"name": "a", "R&D": "1.5 ± 2"}, {"R&D": "3 1 2", "name": "b"}]`,
		"lines":      "{\"name\": \"a\", \"R&D\": \"1.5 ± 2\"}\n{\"name\": \"b\", \"R&D\": \"3 1 2\"}\n",
		"rows":       `{"title": "x", "rows": [["name", "R&D"], ["a", "1.5 ± 2"], ["b", "3 1 2"]]}`,
		"columns":    `{"name": ["a", "b"], "R&D": ["1.5 ± 2", "3 1 2"]}`,
		"LaTeX": "\\caption{x & y}\n\\begin{tabular}{@{}lp{2cm}}\n\\toprule\nname & \\multicolumn{1}{c}{R\\&D} \\\\\n" +
			"\\cmidrule(lr){1-2} % a & b \\\\\na & $\\mathbf{1.5} \\pm 2$ \\\\[2pt]\nb & 3 1 2 \\\\ \\hline\n\\end{tabular}",
	} {
		c := cellsOfText(t, text)
		var got []string
		for row := range c.Rows() {
			for _, column := range c.g.filled(row) {
				got = append(got, c.Text(row, column))
			}
		}
		if strings.Join(got, "/") != want {
			t.Errorf("%s: got %q", form, got)
		}
	}
}

func TestNumbersShareANotationOnceTheirMarksAreCut(t *testing.T) {
	c := cellsOfText(t, "a\tb\nx\t1.234\ny\t2,5%\n")
	cells := []Cell{c.Cell(1, 1), c.Cell(2, 1)}
	if _, err := c.Numbers(cells[1:]); err == nil || !strings.Contains(err.Error(), "line 3, column 2") {
		t.Errorf("got %v", err)
	}
	cells[1].Text = "2,5"
	if got, err := c.Numbers(cells); err != nil || !slices.Equal(got, []float64{1234, 2.5}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAHalfEmptyLastColumnKeepsItsSeparator(t *testing.T) {
	const text = "name,order,note\nig,3 1 2,\nig,2 1 3,\nde,1 2 3,late\nde,3 2 1,\n"
	if got := headerSeparator([]byte(text)); got != ',' {
		t.Errorf("the separator is %q", got)
	}
}

func TestLabelsOfStatisticsInOtherLanguages(t *testing.T) {
	for label, want := range map[string]bool{"Ø": true, "Gesamtergebnis": true, "Écart-type": true, "Type": false, "O": false} {
		if NamesStatistic(label) != want {
			t.Errorf("%q names a statistic: got %t", label, !want)
		}
	}
}

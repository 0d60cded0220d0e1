package experiments

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/xlsx"
)

func fileWith(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// rowsOf writes an experiment as "lo 1 2.5|hi 1 3".
func rowsOf(e Experiment) string {
	return strings.Join(frame.Map(frame.Indexes(e.Data.Nrow()), func(row int) string {
		cell := func(column int) string { return frame.Text(e.Data.Elem(row, column)) }
		return strings.Join(frame.Map(frame.Indexes(e.Data.Ncol()), cell), " ")
	}), "|")
}

func TestEverySheetOfTheOvenReadsAsTheLongOne(t *testing.T) {
	read := func(name string) string {
		e, err := Read("testdata/"+name, []string{"heat", "time", "flour"}, []string{"y"})
		if err != nil || e.Doubts != nil {
			t.Fatalf("%s: %v, %q", name, err, e.Doubts)
		}
		return rowsOf(e)
	}
	long := read("long.csv")
	if !strings.HasPrefix(long, "180 30 wheat 6.1|180 30 wheat 5.2|") || strings.Count(long, "|") != 26 {
		t.Fatalf("long.csv is %s", long)
	}
	missing := strings.Replace(long, "5.2", "", 1)
	for name, want := range map[string]string{
		"fill-down.csv": long, "merged-cells.xlsx": long, "side-note.xlsx": long, "units-row.csv": long,
		"percent.csv": long, "second-sheet.xlsx": long, "second-sheet.xlsx#results": long, "second-sheet.xlsx#2": long,
		"missing-NA.csv": missing, "missing-star.csv": missing,
	} {
		if got := read(name); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestUntidySheetsAreReadOrDoubted(t *testing.T) {
	const plain, body = "lo 1 5|lo 2 6|hi 1 7|hi 2 8", "lo,1,5\nlo,2,6\nhi,1,7\nhi,2,8\n"
	const twice = "lo 1 5|lo 1 6|hi 2 7|hi 2 9"
	const melted = "a,b,variable,y\nlo,1,y1,5\nlo,1,y2,6\nhi,2,y1,7\nhi,2,y2,9\n"
	for name, c := range map[string]struct{ text, response, want, doubt string }{
		"units in headings": {"A (kind),B [min],Y (cm)\n" + body, "y", plain, ""},
		"units in cells":    {"a;b;y\nlo;1;5,0 cm\nlo;2;6 cm\nhi;1;7cm\nhi;2;8 cm\n", "y", plain, ""},
		"two rows of units": {"a,b,y\nkind,speed,rate\n-,1/s,1/min\n" + body, "y", plain, ""},
		"comma in a name":   {"a,b,\"y, g\"\n" + body, "y, g", plain, ""},
		"two-row header":    {"a,b,Result,\n,,y1,y2\nlo,1,5,NA\nhi,2,7,9\n", "y1, y2", "lo 1 5 |hi 2 7 9", ""},
		"nested merges":     {"a,b,y\nlo,1,5\n,2,6\nhi,1,7\n,2,8\n", "y", plain, ""},
		"ditto marks":       {"a\tb\ty\nlo\t1\t5\n〃\t2\t6\nhi\t1\t7\n〃\t2\t8\n", "y", plain, ""},
		"levels min, max":   {"a,b,y\nlo,min,5\n,max,6\nhi,min,7\n,max,8\n", "y", "lo min 5|lo max 6|hi min 7|hi max 8", ""},
		"labelled means":    {"run,a,b,y\n1,lo,1,5\n,,,6\nMean,,,5.5\n2,hi,2,7\n,,,9\nStd. dev.,,,1.4\n", "y", twice, ""},
		"total":             {"a,b,y\n" + body + "Total,,26\n", "y", plain, ""},
		"remarks":           {"a,b,y\n" + body + "by Ann\n\n,,see the log\n", "y", plain, ""},
		"averages below":    {"n,a,b,y\n1,lo,1,5\n2,hi,2,7\n\nLevel,a,b\n1,5.1,5.2\n2,7.1,7.2\n", "y", "lo 1 5|hi 2 7", ""},
		"run yet to do":     {"a,b,y\nlo,1,5\nhi,2,7\n\nhi,1,\n", "y", "lo 1 5|hi 2 7|hi 1 ", ""},
		"side note":         {"a,b,y\nlo,1,5,door open\nlo,2,6\nhi,1,7,,3\nhi,2,8\n", "y", plain, ""},
		"first is missing":  {"a,b,y\nlo,1,\n,,6\nhi,2,7\n,,9\n", "y", "lo 1 |lo 1 6|hi 2 7|hi 2 9", ""},
		"numbers below":     {"a,b,y\n" + body + "\n,,26\n", "y", plain, "line 7, under the table"},
		"means with levels": {"n,a,b,y\n1,lo,1,5\n2,lo,1,6\nMean,lo,1,5.5\n1,hi,2,7\n2,hi,2,9\n", "y", twice, "line 4 as"},
		"max among numbers": {"a,b,y\nlo,1,5\n,max,6\nhi,1,7\n,max,8\n", "y", "", "lines 3, 5 as totals"},
		"other code page":   {"a,b,y\n\xe4\xe0,1,5\nhi,2,7\n", "y", "", "save it as UTF-8"},
		"second header":     {"a,b,y\nlo,1,5\nlo,2,6\na,b,y\nhi,1,7\nhi,2,8\n", "y", plain, "comes again on line 4"},
		"dash":              {"a,b,y\nlo,1,-\nhi,2,7\n", "y", "lo 1 |hi 2 7", "dash on line 2"},
		"uneven filling":    {"a,b,y\nlo,1,5\n,,6\nhi,2,7\n,,9\n,,27\n", "y", twice + "|hi 2 27", "no total"},
		"unlabelled means":  {"a,b,y\nlo,1,5\n,,6\n,,5.5\nhi,2,7\n,,9\n,,8\n", "y", "", "lines 4, 7"},
		"merged heading":    {"a,b,y,,\nlo,1,5,6,,\nhi,2,7,9,,\n", "y", "", "give the column a heading"},
		"unheaded column":   {"a,y,,b\nlo,5,6,1\nhi,7,9,2\n", "y", "lo 1 5|hi 2 7", "beside y"},
		"cut number":        {"a,b,y,who\nlo,1,5,5,Ann\nhi,2,7,Bob\nlo,2,7,Bob\n", "y", "", "decimal comma"},
		"short with spaces": {"a b y\nlo 1 5\nlo 2\nhi 1 7\nhi 2 8\n", "y", "", "missing on line 3"},
		"merged above":      {"Factors,,y,\na,b,1,2\nlo,1,5,6\nhi,2,7,9\n", "y", "lo 1 5|hi 2 7", `--response "1,2"`},
		"each one named":    {"Factors,,y,,Mean,\na,b,1,2,,by\nlo,1,5,6,5.5,Al\nhi,2,7,9,8,Al\n", "1,2", "lo 1 5 6|hi 2 7 9", ""},
		"confirmation":      {"n,a,b,y\n1,lo,1,5\n2,lo,2,6\n3,hi,1,7\n4,hi,2,8\nConfirmation,hi,2,9\n", "y", "", "line 6 stand"},
		"a run apart":       {"a,b,y\n" + body + "\nhi,2,9\n", "y", plain + "|hi 2 9", "line 7 stand apart"},
		"two blocks":        {"a,b,y\n" + body + "\n" + body, "y", plain + "|" + plain, ""},
		"the array's rows":  {"Row,a,b,y\n2,lo,1,5\n1,hi,2,7\n", "y", "lo 1 5 2|hi 2 7 1", ""},
		"Excel's #NV":       {"a;b;y\nlo;1;#NV\nhi;2;7\n", "y", "lo 1 |hi 2 7", ""},
		"a missing mark":    {"a,b,y\n" + body + "lo,1,9\nhi,2,999\n", "y", "", "999 on line 7 is far"},
		"a lost point":      {"a,b,y\n" + body + "lo,1,55\nhi,2,9\n", "y", "", "55 on line 6 is far"},
		"a stray zero":      {"a,b,y\nl,1,25\nl,2,26\nh,1,27\nh,2,28\nl,1,0\nh,2,29", "y", "", "0 on line 6 is far"},
		"a true zero":       {"a,b,y\n" + body + "lo,1,0\nhi,2,9\n", "y", plain + "|lo 1 0|hi 2 9", ""},
		"a mistyped level":  {"a,b,y\n" + body + "lo,1,5\nhi,22,8\n", "y", "", `"22" only once, and "2"`},
		"a centre point":    {"a,b,y\n" + body + "mid,1.5,6\n", "y", plain + "|mid 1.5 6", ""},
		"a named mean":      {"a,b,y1,y2,mean\nlo,1,5,7,6\nhi,2,7,9,8\n", "y1,y2,mean", "", "mean counts as a"},
		"two quantities":    {"a,b,cm,g\nlo,1,5,90\nlo,2,6,80\nhi,1,7,95\nhi,2,8,85\n", "cm,g", "", "g counts as a"},
		"melted means":      {melted + "lo,1,mean,5.5\nhi,2,mean,8", "y", twice, "lines 6, 7 as totals"},
		"melted replicates": {melted, "y", twice, ""},
		"melted quantities": {melted + "lo,1,g,90\nhi,2,g,80", "y", "", "column 3 labels"},
		"labels come last":  {"a,b,y,of\nlo,1,5,y1\nlo,1,7,y2\nlo,1,6,mean", "y", "", "column 4 labels"},
		"an unnamed factor": {"a,b,c,y\nlo,1,min,5\nlo,1,max,6\nhi,2,min,7\nhi,2,max,9", "y", twice, ""},
		"forgotten level":   {"a,b,y\nlo,1,5\nlo,2,6\n,1,7\nhi,2,8\n", "y", "", "line 4, column 1: there is no level"},
		"no first level":    {"a,b,y\n,1,5\n" + body, "y", "", "line 2, column 1: there is no level"},
		"word in first row": {"a,b,y\nlo,1,tall\n" + body, "y", "", `line 2, column 3: "tall"`},
		"mixed units":       {"a,b,y\nlo,1,5%\nhi,2,0.07\n", "y", "", "line 3, column 3: the number has no unit"},
		"a limit":           {"a,b,y\n" + body + "hi,2,<5\n", "y", "", `"<5" is not a number`},
		"not filled in":     {"a,b,y\nlo,1,\nhi,2,\n", "y", "", "no measurements"},
		"no rows":           {"a,b,y\n", "y", "", "no rows"},
		"no such column":    {"Trial\na,b,y1,y2\nlo,1,5,6\n", "y", "", `choose from ["a" "b" "y1" "y2"]`},
	} {
		e, err := Read(fileWith(t, "sheet.csv", []byte(c.text)), []string{"a", "b"}, []string{c.response})
		said := strings.Join(e.Doubts, "\n")
		if err != nil {
			said = err.Error()
		}
		if c.want != "" && rowsOf(e) != c.want || !strings.Contains(said, c.doubt) || c.doubt == "" && said != "" {
			t.Errorf("%s gave %s and %q, want %s and %q", name, rowsOf(e), said, c.want, c.doubt)
		}
	}
}

// workbookWith writes sheets of two columns a and y, and then edits the workbook's XML.
func workbookWith(t *testing.T, edit *strings.Replacer, names ...string) string {
	t.Helper()
	sheets := frame.Map(names, func(name string) xlsx.Sheet {
		return xlsx.Sheet{Name: name, Header: []string{"a", "y"}, Rows: 2, Cell: func(row, column int) xlsx.Cell {
			return xlsx.Number([][]float64{{0.07, 0.061}, {0.5, float64(len(name))}}[row][column])
		}}
	})
	var plain, edited bytes.Buffer
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(xlsx.Write(&plain, sheets...))
	archive, err := zip.NewReader(bytes.NewReader(plain.Bytes()), int64(plain.Len()))
	must(err)
	w := zip.NewWriter(&edited)
	for _, file := range archive.File {
		from, err := file.Open()
		must(err)
		text, err := io.ReadAll(from)
		must(err)
		to, err := w.Create(file.Name)
		must(err)
		_, err = edit.WriteString(to, string(text))
		must(err)
	}
	must(w.Close())
	return fileWith(t, "book#1.xlsx", edited.Bytes())
}

func TestAWorkbookIsReadAsItShows(t *testing.T) {
	two := workbookWith(t, strings.NewReplacer(), "May", "April")
	percent := workbookWith(t, strings.NewReplacer(`<xf numFmtId="0" fontId="0" xfId="0"/>`, `<xf numFmtId="10"/>`), "May")
	hidden := workbookWith(t, strings.NewReplacer(`<row r="3">`, `<row r="3" hidden="1">`), "May")
	for path, want := range map[string]string{
		two:            `0.07 0.061|0.5 3 [the sheets ["May" "April"] all have`,
		two + "#april": "0.07 0.061|0.5 5 [] <nil>",
		two + "#June":  `has no sheet "June"`,
		percent:        "7% 6.1|50% 300 [] <nil>",
		hidden:         "0.07 0.061|0.5 3 [the workbook hides line 3",
	} {
		e, err := Read(path, []string{"a"}, []string{"y"})
		if got := fmt.Sprintf("%s %v %v", rowsOf(e), e.Doubts, err); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("a,b,y\n,min,cm\nlo,1,5%\n,,6%\nTotal,,11\n\nnote\n")
	f.Fuzz(func(t *testing.T, text string) {
		e, err := Read(fileWith(t, "sheet.csv", []byte(text)), []string{"a", "b"}, []string{"y"})
		if err == nil && (e.Data.Nrow() == 0 || e.Data.Ncol() < 3) {
			t.Errorf("got %v", e.Data)
		}
	})
}

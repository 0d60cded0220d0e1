package runs

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"golang.org/x/text/encoding/unicode"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/xlsx"
)

const exported = `instance,setting,f,seed_neh,np,seed,makespan,gap,seconds,sequence
pão,de,0.2,false,1000,563156823190603,2543,10.709,0.000226,2 1 3
pão,de,1e-07,true,50,489654575419053,1234.5,,0.25,1 2 3
`

// readBack returns a file's frame as text, with its types, and the warnings that it drew.
func readBack(t *testing.T, data string) (content, warnings string, err error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "runs")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	var notes strings.Builder
	defer display.SendNotesTo(&notes)()
	df, err := ReadCSV(path)
	if err != nil {
		return "", "", err
	}
	return describe(df), notes.String(), nil
}

func describe(df dataframe.DataFrame) (text string) {
	for _, name := range df.Names() {
		text += fmt.Sprint(name, " ", df.Col(name).Type(), ":")
		for row := range df.Nrow() {
			text += " " + frame.Text(df.Col(name).Elem(row))
		}
		text += "\n"
	}
	return text
}

func asWorkbook(t *testing.T, text string) string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	cell := func(row, column int) xlsx.Cell {
		if number, err := strconv.ParseFloat(rows[row+1][column], 64); err == nil {
			return xlsx.Number(number)
		}
		return xlsx.Text(rows[row+1][column])
	}
	var file bytes.Buffer
	if err := xlsx.Write(&file, xlsx.Sheet{Name: "runs", Header: rows[0], Rows: len(rows) - 1, Cell: cell}); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestAnExportThatWasSavedAgainReadsTheSame(t *testing.T) {
	const want = "instance string: pão pão\nsetting string: de de\nf float: 0.2 1e-07\nseed_neh string: false true\nnp int: 1000 50\n" +
		"seed int: 563156823190603 489654575419053\nmakespan float: 2543 1234.5\ngap float: 10.709 \nseconds float: 0.000226 0.25\n" +
		"sequence string: 2 1 3 1 2 3\n"
	english := strings.NewReplacer("false", "FALSE", "true", "TRUE", "1e-07", "1.00E-07").Replace(exported)
	german := strings.NewReplacer(",", ";", ".", ",", "FALSE", "FALSCH", "TRUE", "WAHR").Replace(english)
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(english, ",", "\t"))
	if err != nil {
		t.Fatal(err)
	}
	for name, data := range map[string]string{
		"untouched":              exported,
		"empty rows and columns": "\uFEFF" + strings.ReplaceAll(english, "\n", ",,\r\n") + ",,,,,,,,,,,\r\n\r\n",
		"old line ends":          strings.ReplaceAll(english, "\n", "\r"),
		"German":                 "sep=;\nRuns of week 12\n" + german,
		"German thousands":       strings.NewReplacer("2543", "2.543", "1234,5", "1.234,5", "1000", "1.000", "563156823190603", "563.156.823.190.603").Replace(german),
		"French thousands":       strings.NewReplacer("2543", "2\u202f543", "1234,5", "1 234,5").Replace(german),
		"English thousands":      strings.NewReplacer("2543", `"2,543"`, "1234.5", `"1,234.50"`, "1000", `"1,000"`).Replace(english),
		"every digit":            strings.Replace(english, "563156823190603", "5.63156823190603E+14", 1),
		"UTF-16":                 wide,
		"workbook":               asWorkbook(t, english),
	} {
		if got, warnings, err := readBack(t, data); got != want || warnings != "" || err != nil {
			t.Errorf("%s gave %v, %q and\n%s", name, err, warnings, got)
		}
	}
	got, warnings, err := readBack(t, strings.ReplaceAll(german, "ã", "\xe3"))
	if got != want || !strings.Contains(warnings, "Windows-1252") || err != nil {
		t.Errorf("Windows-1252 gave %v, %q and\n%s", err, warnings, got)
	}
}

func TestAParameterIsSpeltAsItsSettingHasIt(t *testing.T) {
	got, _, err := readBack(t, "setting,f,tag,code,makespan\nx f=0.2 tag=TRUE,0.20,TRUE,1.10,135\n")
	if want := "f float: 0.2\ntag string: TRUE\ncode string: 1.10\n"; err != nil || !strings.Contains(got, want) {
		t.Errorf("got %v and\n%s", err, got)
	}
}

func TestCountsThatLostDigitsAreLeftOutByName(t *testing.T) {
	for want, data := range map[string]string{
		`row 3 has "8.058E+14" for seed`:        "seed,makespan\n1,135\n8.058E+14,136\n",
		`row 3 has "8,058E+14" for seed`:        "seed;makespan\n1;135\n8,058E+14;136\n",
		`row 3 has "8058123456789010" for seed`: "seed\tmakespan\n1\t135\n8058123456789010\t136\n",
	} {
		if got, warnings, err := readBack(t, data); got != "makespan int: 135 136\n" || !strings.Contains(warnings, want) || err != nil {
			t.Errorf("%q gave %v, %q and\n%s", data, err, warnings, got)
		}
	}
}

func TestWhatCannotBeRestoredIsRefusedByName(t *testing.T) {
	for data, want := range map[string]string{
		"seed,makespan\n1,1.22E+11\n":                             `row 2 has "1.22E+11" for makespan, which a spreadsheet has rounded`,
		"seed,makespan\n1.5,135\n":                                `"1.5" for seed, which is no whole number`,
		"seed,makespan\n1,####\n":                                 `"####" for makespan, which is no number`,
		"seed;makespan\n1;1.234\n":                                "may have a decimal mark or a thousands separator",
		"makespan;gap;seconds\n135;10.709.621.245.102.300;0.25\n": "may have taken decimal points for thousands separators",
		"seed,makespan,gap\n1,135,2\n2,13":                        "row 3 has 2 of the 3 columns",
		"seed,makespan\n1,135,5\n":                                "row 2 has more cells than the header",
		"job,M1\nA,3\n":                                           "names a column makespan",
	} {
		if _, _, err := readBack(t, data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", data, err, want)
		}
	}
}

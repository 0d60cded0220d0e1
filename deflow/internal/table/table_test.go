package table

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"pgregory.net/rapid"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

func written(t rapid.TB, df dataframe.DataFrame, format string) string {
	var out strings.Builder
	if err := Write(&out, df, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestEachFormatEscapesText(t *testing.T) {
	df := dataframe.New(
		frame.Strings("job_name", []string{"=A1|<b>", "[5%]\n\x1b"}),
		frame.Floats("gap", []float64{-1.0 / 3, math.NaN()}),
	)
	for format, want := range map[string]string{
		"csv":  "job_name,gap\n'=A1|<b>,-0.3333333333333333\n\"[5%]\n\x1b\",\n",
		"text": "job_name      gap\n=A1|<b>   -0.3333\n[5%]\n",
		"markdown": `| job\_name   |     gap |
| ----------- | ------: |
| =A1\|&lt;b> | -0.3333 |
| \[5%\]      |         |
`,
		"latex": `\begin{tabular}{lr}
\toprule
job\_name                               &       gap \\
\midrule
=A1\textbar{}\textless{}b\textgreater{} & $-$0.3333 \\
{[}5\%{]}                               &           \\
\bottomrule
\end{tabular}
`,
	} {
		if got := written(t, df, format); got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
}

func TestCSVAndJSONReadBackExactly(t *testing.T) {
	testenv.CheckProperty(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("'=+-@\t\n \",;1eé"))).Draw(t, "text")
		number := rapid.Float64().Draw(t, "number")
		df := dataframe.New(frame.Strings("a", []string{text}), frame.Floats("b", []float64{number}))

		rows, err := csv.NewReader(strings.NewReader(written(t, df, "csv"))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		if back, _ := strconv.ParseFloat(rows[1][1], 64); back != number || Unguard(rows[1][0]) != text {
			t.Fatalf("CSV gave %q", rows[1])
		}
		var records []struct {
			A string
			B float64
		}
		if err := json.Unmarshal([]byte(written(t, df, "json")), &records); err != nil || records[0].A != text || records[0].B != number {
			t.Fatalf("JSON gave %v, %v", records, err)
		}
	})
}

func TestGuardStopsFormulasAndLeavesNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"=SUM(A1)": "'=SUM(A1)", " @x": "' @x", "-1+2": "'-1+2", "\tx": "'\tx", "'=1": "''=1", "-Inf": "'-Inf",
		"-1.5": "-1.5", "'quoted": "'quoted", "a=b": "a=b", "": "",
	} {
		if got := Guard(text); got != want || Unguard(got) != text {
			t.Errorf("Guard(%q) = %q, want %q; back: %q", text, got, want, Unguard(got))
		}
	}
}

func TestReadableNumbersShareTheirDecimals(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   []string
	}{
		{[]float64{135, 136}, []string{"135", "136"}},
		{[]float64{0.30000000000000004, 0.9}, []string{"0.3", "0.9"}},
		{[]float64{135.8421, 136}, []string{"135.84", "136.00"}},
		{[]float64{0.51234, 3e-9, 0}, []string{"0.5123", "3.0e-09", "0.0000"}},
		{[]float64{1000.00152, 1000.0035}, []string{"1000.0015", "1000.0035"}},
		{[]float64{100.0 / 3, 100.0/3 + 1e-13}, []string{"33.33", "33.33"}},
		{[]float64{3.65e-6, 4.2e-6, 0}, []string{"3.65e-06", "4.20e-06", "0"}},
		{[]float64{math.Inf(1), math.NaN(), 2.5}, []string{"Inf", "", "2.5"}},
	} {
		if got := Readable(frame.Floats("x", c.values)); !slices.Equal(got, c.want) {
			t.Errorf("%v: got %q, want %q", c.values, got, c.want)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestErrorsAreReported(t *testing.T) {
	df := dataframe.New(frame.Ints("a", []int{1}))
	for want, err := range map[string]error{
		"disk full":  Write(fullDisk{}, df, "csv"),
		`"xml"`:      Write(fullDisk{}, df, "xml"),
		"no columns": Write(fullDisk{}, dataframe.DataFrame{}, "csv"),
		"earlier":    Write(fullDisk{}, frame.Failed(errors.New("earlier")), "csv"),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

package reported

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/testenv"
	"github.com/deflow/deflow/deflow/internal/xlsx"
)

// readText reads a table from a file named own.csv, and returns the warnings apart from the remark.
func readText(t *testing.T, text string, options Options) (set runs.Set, warnings string, err error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "own.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var notes strings.Builder
	defer display.SendNotesTo(&notes)()
	set, err = Read(path, options)
	_, warnings, _ = strings.Cut(notes.String(), "warning:")
	return set, warnings, err
}

// spelt writes samples as "a/GA[1 2] a/SA[3]", with any best known value after an @.
func spelt(set runs.Set) string {
	return strings.Join(frame.Map(set.Reported, func(s runs.Sample) string {
		text := fmt.Sprintf("%s/%s%v", s.Instance, s.Label, s.Values())
		if !math.IsNaN(s.BestKnown) {
			text += fmt.Sprint("@", s.BestKnown)
		}
		return text
	}), " ")
}

const (
	plain      = "a/GA[5] a/SA[6] b/GA[7] b/SA[8]"
	onTaillard = "ta001/GA[1297]@1278 ta001/SA[1278]@1278 ta002/GA[1366]@1359 ta002/SA[1360]@1359"
)

func TestTablesAreReadRightlyOrDoubted(t *testing.T) {
	for name, c := range map[string]struct {
		text          string
		options       Options
		want, warning string
		measure       runs.Measure
		larger        bool
	}{
		"long":           {text: "algorithm,instance,run,value\nGA,a,1,5\nSA,a,1,6\nGA,b,1,7\nSA,b,1,8", want: plain},
		"runs in order":  {text: "method;run;cost\nGA;2;1,5\nGA;1;2", want: "the instance/GA[2 1.5]"},
		"wide":           {text: "instance,GA,SA\na,5,6\nb,7,8", want: plain},
		"pandas's index": {text: ",instance,GA,SA\n0,a,5,6\n1,b,7,8", want: plain},
		"a total":        {text: "method,instance,value\nGA,a,5\nSA,a,6\nGA,b,7\nSA,b,8\nTotal,,26", want: plain},
		"an id":          {text: "method,instance,id,value\nGA,a,1,5\nGA,a,2,6\nGA,b,1,7", want: "a/GA[5 6] b/GA[7]", warning: `"id"`},
		"transposed":     {text: "method,a,b,Average\nGA,5,7,6\nSA,6,8,7\nSA std,1,1,1\nCPU time,1,1,1", want: plain},
		"JSON":           {text: `[{"instance":"a","GA":5,"SA":6},{"instance":"b","GA":7,"SA":8}]`, want: plain},
		"a header again": {text: "instance,GA,SA\na,5,6\ninstance,GA,SA\nb,7,8", want: plain},
		"statistics":     {text: "instance,GA mean,GA_std,SA,p-value,SA rank\na,5,1,6,0.1,1\nb,7,1,8,0.1,1", want: plain},
		"in rows": {
			text: "Function,,GA,SA\na,Best,1,1\n,Mean,5,6\n,Std,2,2\nb,Best,1,1\n,Mean,7,8\n,Std,2,2", want: plain,
		},
		"a column per run": {
			text: "instance,algorithm,run 1,run 2,mean\na,GA,1,3,2\n,SA,4,6,5", want: "a/GA[1 3] a/SA[4 6]",
		},
		"names like other things": {
			text: "instance,Min-Min,Heuristic\na,5,6\nb,7,8",
			want: "a/Min-Min[5] a/Heuristic[6] b/Min-Min[7] b/Heuristic[8]",
		},
		"counted in each size": {
			text: "n,m,instance,GA\n20,5,1,100\n,,2,101\n20,10,1,102",
			want: "20x5 1/GA[100] 20x5 2/GA[101] 20x10 1/GA[102]",
		},
		"spreads between spaces": {
			text: "Function DE JADE\nF1 1.2E+03 ± 4.5E+01 0.00E+00 ± 0\nF2 -3.5 (0.1)- −4 (0.2)",
			want: "F1/DE[1200] F1/JADE[0] F2/DE[-3.5] F2/JADE[-4]",
		},
		"clock times": {
			text: "instance,GA,SA\na,1:30,0:00:59.5", want: "a/GA[5400] a/SA[59.5]", warning: "hours and minutes",
		},
		"named by its file": {
			text: "instance,makespan\nta1,1297\nta1,1297", want: "ta001/own[1297 1297]@1278", measure: runs.Makespans,
		},
		"a paper's": {
			text: "Table 3: results, 2019\nInstance,n,m,UB,GA,SA,Time (s)\nTa001,20,5,1278,1297,**1278**,1.2\n" +
				"Ta 2,,,1359,1366*,1360 ± 0.4,1.3\nAverage,,,,1331.5,1319,1.3\n* optimal",
			want: onTaillard, measure: runs.Makespans,
		},
		"two rows of header": {
			text: "\\multirow{2}{*}{Instance} & \\multicolumn{3}{c}{GA} & \\multicolumn{3}{c}{SA} \\\\\n" +
				"& Best & Avg. & T(s) & Best & Avg. & T(s) \\\\\nta1 & 1,290 & 1,297 & 3 & 1,278 & \\textbf{1,278} & 4 \\\\\n" +
				"ta2 & 1,360 & 1,366 & 3 & 1,359 & 1,360 & 4 \\\\\n",
			want: onTaillard, measure: runs.Makespans,
		},
		"benchmarks in the header": {
			text: "| | ta001 | ta002 |\n|--|--|--|\n| UB | 1278 | 1359 |\n| GA | 1297 | 1366 |\n| SA | 1278 | 1360 |",
			want: onTaillard, measure: runs.Makespans,
		},
		"files from 0": {
			text: "instance,GA,SA\ndata/tai20_5_0.fsp,1297,1278\ntai20_5_1.fsp,1366,1360",
			want: onTaillard, measure: runs.Makespans,
		},
		"files from 1, by their values": {
			text: "instance,GA,SA\ntai20_5_1,1297,1278\ntai20_5_2,1366,1360",
			want: onTaillard, measure: runs.Makespans, warning: "were counted from 1",
		},
		"percentages": {
			text: "instance,GA (%),SA\na,5,6%\nb,7,8%", want: plain, measure: runs.Percentages,
		},
		"percentages by size": {
			text: "n,m,NEH\n20,5,3.35\n,10,5.02\n,Average,4.2", want: "20x5/NEH[3.35] 20x10/NEH[5.02]",
			measure: runs.Percentages, warning: "--measure percent",
		},
		"flow times": {
			text: "instance,GA\nta001,14100", want: "ta001/GA[14100]@14033", measure: runs.FlowTimes,
			warning: "taken for flow times",
		},
		"flow times by their heading, with thousands": {
			text: "instance;GA total flow time\nta001;14.100", want: "ta001/GA[14100]@14033", measure: runs.FlowTimes,
		},
		"weighted tardiness": {
			text: "instance,algorithm,Total weighted tardiness\nta001,GA,1300", want: "ta001/GA[1300]",
			measure: "weighted-tardiness",
		},
		"a column that names the objective": {
			text: "instance,setting,objective,value\nta001,GA,tardiness,1300", want: "ta001/GA[1300]", measure: "tardiness",
		},
		"neither makespans nor flow times": {
			text: "instance,GA\nta001,5000", want: "ta001/GA[5000]", measure: runs.OtherValues, warning: "do not fit",
		},
		"makespans under another rule": {
			text: "instance,best known,GA\nta001,1486,1490", want: "ta001/GA[1490]@1486",
			measure: runs.OtherValues, warning: "do not fit",
		},
		"below the optimum": {
			text: "instance,GA\nta001,1270", want: "ta001/GA[1270]@1278",
			measure: runs.Makespans, warning: "below a proven lower bound, for GA on ta001 (1270 < 1278)",
		},
		"dashes":          {text: "instance,GA,SA\na,-,n/a\nb,7,\nc,1,2", want: "b/GA[7] c/GA[1] c/SA[2]", warning: "3 cells"},
		"a row twice":     {text: "instance,GA,SA\na,5,6\nb,7,8\nb,7,8", want: plain, warning: "line 4"},
		"all rows twice":  {text: "instance,GA\na,5\na,6", want: "a/GA[5 6]", warning: "taken for runs"},
		"a nameless row":  {text: "instance,GA,SA\na,5,6\nb,7,8\n,6,7", want: plain, warning: "line 4 names no instance"},
		"no corner":       {text: "GA SA\na 5 6\nb 7 8", want: plain, warning: "--layout"},
		"strange columns": {text: "prog,file,res\nGA,a,5\nSA,a,6\nGA,b,7\nSA,b,8", want: plain, warning: "--algorithm"},
		"a parameter":     {text: "algorithm,instance,pop,value\nGA,a,10,5\nGA,a,20,6", want: "a/GA[5 6]", warning: `"pop"`},
		"strange averages": {
			text: "instance,A,B\na,1,2\nb,2,3\nc,3,7\nSnitt,2,4", warning: "Snitt has the averages",
			want: "a/A[1] a/B[2] b/A[2] b/B[3] c/A[3] c/B[7] Snitt/A[2] Snitt/B[4]",
		},
		"best beside mean": {text: "instance,GA best,SA\na,5,6", want: "a/GA best[5] a/SA[6]", warning: "flatters"},
		"accuracy": {
			text: "model,accuracy\nsvm,90%", want: "the instance/svm[90]",
			measure: runs.OtherValues, larger: true, warning: "larger values were taken",
		},
		"accuracies in percent": {
			text: "model,a,b\nsvm,99.1%,93%", want: "a/svm[99.1] b/svm[93]",
			measure: runs.Percentages, warning: "--goal",
		},
		"means below 100":      {text: "instance,GA\na,91.5", want: "a/GA[91.5]", warning: "from 0 to 100"},
		"low scores":           {text: "instance,GA,Time (s)\na,27.3,4", want: "a/GA[27.3]", warning: "from 0 to 100"},
		"means above 100":      {text: "instance,GA\na,191.5", want: "a/GA[191.5]"},
		"costs below 100":      {text: "instance,GA cost\na,91.5", want: "a/GA[91.5]"},
		"errors, by title":     {text: "Test error\ndataset,svm,knn\na,9.5,7", want: "a/svm[9.5] a/knn[7]"},
		"scores, by title":     {text: "Scores and times\ninstance,A,B\na,900,700", want: "a/A[900] a/B[700]", warning: `"scores"`},
		"data sets":            {text: "dataset,A,B\na,900,700", want: "a/A[900] a/B[700]", warning: `"dataset"`},
		"above the best known": {text: "instance,best known,GA\na,90,91.5", want: "a/GA[91.5]@90"},
		"a goal that is given": {text: "dataset,GA\na,91.5", options: Options{Goal: "smaller"}, want: "a/GA[91.5]"},
		"large deviations": {
			text: "instance,GA\na,91", options: Options{Measure: "percent"}, want: "a/GA[91]", measure: runs.Percentages,
		},
		"hypervolumes": {
			text: "method,HV\nGA,120", want: "the instance/GA[120]",
			measure: runs.OtherValues, larger: true, warning: "larger values were taken",
		},
		"facts of data sets": {text: "instance,#Features,Classes,GA,SA\na,4,3,5,6\nb,13,3,7,8", want: plain},
		"counts and ranks": {
			text: "instance,GA,SA\na,5,6\nb,7,8\nNo. of best,2,0\n# best,2,0\nFriedman rank,1,2\nGeomean,5.9,6.9",
			want: plain,
		},
		"a pivot table": {
			text: ",cost,cost,time,time\nalgorithm,GA,SA,GA,SA\ninstance,,,,\na,5,6,1,1\nb,7,8,1,1", want: plain,
		},
		"a printed pivot table":   {text: "algorithm GA SA\ninstance\na 5 6\nb 7 8", want: plain},
		"a pivot table, turned":   {text: "instance,a,b\nalgorithm,,\nGA,5,7\nSA,6,8", want: plain},
		"a pivot table's margins": {text: "instance,GA,SA,All\na,5,6,5.5\nb,7,8,7.5\nAll,6,7,6.5", want: plain},
		"grouped statistics": {
			text: ",,cost,cost\n,,mean,std\nalgorithm,instance,,\nGA,a,5,1\nSA,a,6,1\nGA,b,7,1\nSA,b,8,1", want: plain,
		},
		"a starred optimum": {
			text: "instance & $C_{max}^*$ & GA \\\\\na & 4 & 5 \\\\\nb & 6 & 7 \\\\\n", want: "a/GA[5]@4 b/GA[7]@6",
		},
		"an optimal makespan": {text: "instance,Cmax_opt,GA\na,4,5", want: "a/GA[5]@4"},
		"fitness":             {text: "algorithm,fitness\nGA,9", want: "the instance/GA[9]", warning: "--goal"},
		"shares":              {text: "dataset,svm,knn\na,0.9,0.8", want: "a/svm[0.9] a/knn[0.8]", warning: "--goal"},
		"largest bold":        {text: "instance|GA|SA\na|5|**6**\nb|7|**8**", want: plain, warning: "in bold"},
		"named columns": {
			text:    "who,pop,where,x,y\nGA,10,a,1,5\nGA,20,a,1,6",
			options: Options{Algorithm: []string{"who", "pop"}, Instance: []string{"column 3"}, Value: []string{"Y"}},
			want:    "a/GA pop=10[5] a/GA pop=20[6]",
		},
		"a word of the headings": {
			text:    "instance,GA best,GA mean,SA best,SA mean\na,5,9,6,9\nb,7,9,8,9",
			options: Options{Value: []string{"best"}}, want: plain,
		},
		"layout and goal": {
			text: ",a,b\nGA,5,7\nSA,6,8", options: Options{Layout: "algorithms", Goal: "larger"},
			want: plain, measure: runs.OtherValues, larger: true,
		},
		"ignore and keep": {
			text:    "instance,OPT,SA\nMean,5,6\nb,7,8\nc,1,2",
			options: Options{Ignore: []string{"SA", "b", "line 4"}, Keep: []string{"opt", "Mean"}}, want: "Mean/OPT[5]",
		},
		"nothing to ignore": {
			text: "instance,GA,SA\na,5,6\nb,7,8", options: Options{Ignore: []string{"TS"}}, want: plain, warning: `"TS"`,
		},
	} {
		set, warnings, err := readText(t, c.text, c.options)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		first := set.Reported[0]
		if spelt(set) != c.want || first.Measure != c.measure || first.Larger != c.larger {
			t.Errorf("%s: got %s, %q, %s is better", name, spelt(set), first.Measure, first.Goal())
		}
		if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: warned %q, want %q", name, warnings, c.warning)
		}
	}
}

func TestBadTablesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "it is empty",
		"instance,GA,SA\n":                      "no table of results",
		"instance,makespan\na,-5":               "no schedule has such values",
		"1,2\n3,4":                              "no table of results",
		"instance,time\na,1":                    "hold no results",
		"instance,GA\nAverage,1":                "no value is left",
		"instance,GA\na,1e200":                  "too large",
		"instance,GA\na,1\nb,10^3":              `"10^3" is not a number`,
		"instance,GA,SA\na,1,2\nb,1,2,5\nc,1,2": "line 3, column 4: the row has more cells",
		"instance GA SA\na 1 2\nb 1\nc 1 2":     "spaces do not show which are missing",
		"instance\tGA\na\t1,234\nb\t999":        "may have a decimal mark or a thousands separator",
		"instance,GA,SA\na,1,2\nb,1,2\na,3,4":   "has the value 3 here and 1 on line 2",
		"algorithm,instance,run,value\nGA,a,1,5\nGA,a,1,6":   "for the same run",
		"algorithm,instance,value\nGA,a,crashed\nGA,a,5":     `line 2, column 3: "crashed" is not a number`,
		"algorithm,instance,x,y\nGA,a,1,2":                   "give --value",
		"instance,GA,SA,instance,GA,SA\na,1,2,c,3,4":         "side by side",
		"instance,GA,SA (%)\na,1200,2":                       "SA has percentages and GA has plain values",
		"instance,GA,,SA\na,1,2,3":                           "column 3 has numbers and no heading",
		"algorithm,goal,value\nGA,minimize,1\nSA,maximize,2": "there is no goal",
	} {
		_, _, err := readText(t, text, Options{})
		testenv.WantError(t, err, want)
	}
}

func TestAWorkbooksSheets(t *testing.T) {
	sheet := func(name string, value float64) xlsx.Sheet {
		cell := func(_, column int) xlsx.Cell { return []xlsx.Cell{xlsx.Text("a"), xlsx.Number(value)}[column] }
		return xlsx.Sheet{Name: name, Header: []string{"instance", "GA"}, Rows: 1, Cell: cell}
	}
	var book strings.Builder
	cover := xlsx.Sheet{Name: "notes", Header: []string{"by us"}}
	if err := xlsx.Write(&book, cover, sheet("one", 1.234), sheet("two", 2)); err != nil {
		t.Fatal(err)
	}
	set, warnings, _ := readText(t, book.String(), Options{})
	if spelt(set) != "a/GA[1.234]" || !strings.Contains(warnings, "--sheet") {
		t.Errorf("got %s, %v, with %q", spelt(set), set.Err, warnings)
	}
	if set, warnings, _ = readText(t, book.String(), Options{Sheet: "Two"}); spelt(set) != "a/GA[2]" || warnings != "" {
		t.Errorf("got %s, %v, with %q", spelt(set), set.Err, warnings)
	}
	path := filepath.Join(t.TempDir(), "book.xlsx")
	if err := os.WriteFile(path, []byte(book.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	if set, err := Read(path+"#two", Options{}); spelt(set) != "a/GA[2]" {
		t.Errorf("got %s, %v", spelt(set), err)
	}
}

func TestAnyTableGivesFiniteValuesOrAnError(t *testing.T) {
	cell := rapid.SampledFrom([]string{
		"", "-", "0", "1", "2", "1297", "1.234", "-3%", "**4 ± 1**", "1:30", "a", "ta1", "tai20_5_1", "20x5", "instance",
		"algorithm", "run", "seed", "id", "size", "n", "m", "UB", "value", "Mean", "Std", "GA best", "run 1", "time", "goal",
	})
	testenv.CheckProperty(t, func(r *rapid.T) {
		width, separator := rapid.IntRange(1, 5).Draw(r, "width"), rapid.SampledFrom([]string{",", " "}).Draw(r, "separator")
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, width, width), 2, 5).Draw(r, "rows")
		text := strings.Join(frame.Map(rows, func(row []string) string { return strings.Join(row, separator) }), "\n")
		layout := rapid.SampledFrom([]string{"", rowPerRun, rowPerInstance, rowPerAlgorithm}).Draw(r, "layout")
		set, _, err := readText(t, text, Options{Layout: layout})
		for _, s := range set.Reported {
			if math.IsNaN(least(s)) || s.Label == "" || err != nil {
				r.Fatalf("got %s, %v", spelt(set), err)
			}
		}
	})
}

func TestNamesThatDifferOnlyInSpellingAreDoubted(t *testing.T) {
	for row, want := range map[string]string{
		"GA,a": `"ga" and "GA" were taken for different algorithms`, "ga.,a": `"ga" and "ga."`,
		"ga,A": `"a" and "A" were taken for different instances`, "ga+,a": "",
	} {
		_, warnings, err := readText(t, "algorithm,instance,run,value\nga,a,1,500\nsa,a,1,490\n"+row+",2,510\n", Options{})
		if err != nil || !strings.Contains(warnings, want) || want == "" && strings.Contains(warnings, "spell") {
			t.Errorf("%s gave %q (%v), want %q", row, warnings, err, want)
		}
	}
}

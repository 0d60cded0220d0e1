package deflow

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"
	"pgregory.net/rapid"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/testenv"
)

// everyPlot draws each kind from the columns x, y and z. Those that take no colour get the other options.
func everyPlot[D Data](data D, x, y, z string, colour PlotOption, options ...PlotOption) []Plot {
	all := append([]PlotOption{colour}, options...)
	return []Plot{
		Histogram(data, x, all...), ECDF(data, x, all...), Scatter(data, x, y, all...), LinePlot(data, x, y, all...),
		BarPlot(data, x, y, all...), BoxPlot(data, x, y, all...),
		HeatMap(data, x, y, z, options...), Contour(data, x, y, z, options...),
	}
}

func measurements() dataframe.DataFrame {
	return dataframe.New(
		frame.Floats("a", []float64{2.5, 7.1, 3.3, 9.8, 4.4, 6, 1.2, 8.9}),
		frame.Floats("b", []float64{1, 4, math.NaN(), 9, 2, 7, 3, 5}),
		frame.Floats("same", slices.Repeat([]float64{0.1}, 8)),
		frame.Ints("step", []int{0, 0, 0, 1, 1, 2, 2, 2}),
		frame.Strings("shift", []string{"day", "night", "night", "", "night", "day", "NaN", "night"}))
}

func threeSettings() Results {
	shop := Must(Load("ta001"))
	return scripted(
		madeUpGroup(shop, DE{F: 0.2}, [2]int64{1290}, [2]int64{1293}),
		madeUpGroup(shop, DE{F: 0.5}, [2]int64{1280}),
		madeUpGroup(shop, DE{F: 0.9}, [2]int64{1300}))
}

// The figures are those of NumPy 2.4.6.
func TestDescribeAgreesWithNumPy(t *testing.T) {
	d := Describe(measurements(), "a", "b", "same", "shift")
	for column, want := range map[string][]float64{
		"count": {8, 7, 8}, "missing": {0, 1, 0}, "mean": {5.4, 4.428571428571429, 0.1},
		"sd": {3.0780327669285317, 2.819996622760558, 0}, "min": {1.2, 1, 0.1}, "q1": {3.1, 2.5, 0.1},
		"median": {5.2, 4, 0.1}, "q3": {7.55, 6, 0.1}, "max": {9.8, 9, 0.1},
	} {
		wantNumbers(t, d.Numbers, column, want...)
	}
	wantNumbers(t, d.Correlations, "a", 1, 0.7637767957119518, math.NaN())
	wantMention(t, d.Texts.Records()[1], "[shift 6 2 2 night 4]")
	wantDrawn(t, d.Plot(), ">0.76<")
	wantMention(t, strings.Join(strings.Fields(shownText(t, d)), " "), "a 8 0 5.400 3.078 1.200")
}

func TestDescribeChoosesColumnsAndCarriesErrors(t *testing.T) {
	described := Must(Texts(Describe(threeSettings()).Numbers, "column"))
	wantMention(t, described, "[f makespan gap found_at evaluations seconds]")
	expectErrorWith(t, Describe(measurements(), "aa").Numbers.Err, `no column "aa"`)
	expectErrorWith(t, Describe(Results{}).Err, "no runs")
	expectErrorWith(t, Describe(measurements(), "a").Plot().Err, "two or more columns")
	wantNumbers(t, Describe(Explore(measurements()).Head(0), "a").Numbers, "mean", math.NaN())
	wantNumbers(t, Describe(measurements().Rename("column", "a"), "column", "step").Correlations.Subset(0), "column", 1)
}

func TestNumbersAndTextsTakeAColumnOrSayWhyNot(t *testing.T) {
	wantMention(t, Must(Numbers(threeSettings(), "makespan")), "[1290 1293 1280 1300]")
	wantMention(t, Must(Numbers(Explore(measurements()).Head(3), "b")), "[1 4 NaN]")
	wantMention(t, strings.Join(Must(Texts(measurements(), "b")), ","), "1,4,,9")
	_, err := Numbers(measurements(), "shift")
	expectErrorWith(t, err, `holds text, such as "day" in row 1`)
	_, err = Texts(threeSettings(), "makspan")
	expectErrorWith(t, err, `no column "makspan"`)
	_, err = Numbers(dataframe.DataFrame{}, "a")
	expectErrorWith(t, err, "empty")
}

func TestBetweenIncludesBothEnds(t *testing.T) {
	results := threeSettings()
	wantNumbers(t, results.Between("f", 0.2, 0.5).Frame(), "makespan", 1290, 1293, 1280)
	wantNumbers(t, results.Between("makespan", 1293, math.Inf(1)).Frame(), "makespan", 1293, 1300)
	wantNumbers(t, Explore(measurements()).Between("b", 2, 4).Frame(), "a", 7.1, 4.4, 1.2)
	expectErrorWith(t, results.Between("f", 1, 2).Err(), "its values run from 0.2 to 0.9")
	expectErrorWith(t, results.Between("instance", 1, 2).Err(), "holds text")
	expectErrorWith(t, results.Between("f", math.NaN(), 2).Err(), "no number lies")
	expectErrorWith(t, Explore(measurements()).Between("b", 4, 2).Frame().Err, "lower end first")
}

func TestCaptionsSayWhatWasLeftOutOrBroughtTogether(t *testing.T) {
	df, other := measurements(), Must(Load("ta031"))
	two := threeSettings().Join(scripted(madeUpGroup(other, DE{F: 0.2}, [2]int64{2800}, [2]int64{2810})))
	for want, plot := range map[string]Plot{
		"7 of 8 rows; left out: 1 with no b.":        Scatter(df, "a", "b"),
		"left out: 3 with step of 0 or less":         Histogram(df, "step", LogX()),
		"Where step repeats, a line is the mean":     LinePlot(df, "step", "a"),
		"Where shift repeats, a point is the mean":   LinePlot(df, "shift", "a"),
		"mean of its rows, with its 95% t interval":  BarPlot(df, "shift", "a"),
		"A cell is the mean":                         HeatMap(df, "step", "shift", "a"),
		"A stronger mark stands for more rows":       Scatter(df, "step", "same"),
		"6 runs. The runs of 2 instances are pooled": ECDF(two, "gap"),
		"6 runs. Each panel has its own scale":       Histogram(two, "makespan", FacetBy("instance")),
	} {
		wantMention(t, plot.figure.Caption, want)
	}
	if caption := LinePlot(df, "a", "step").figure.Caption; caption != "8 rows." {
		t.Errorf("a plain line has the caption %q", caption)
	}
	wantDrawn(t, BoxPlot(df, "shift", "a"), ">no shift<")
	wantDrawn(t, ECDF(two, "gap", ColorBy("f")), ">f 0.5<")
	wantDrawn(t, HeatMap(df, "step", "shift", "a"), ">5.20<") // the night shift at step 0: (7.1 + 3.3) / 2
}

func TestABarsIntervalIsStudents(t *testing.T) {
	// 1, 2 and 3 have the mean 2 and the sd 1, and t is 4.3027 at 2 degrees of freedom. The axis adds 5% at each end.
	axis := BarPlot(dataframe.New(frame.Ints("y", []int{1, 2, 3})), "", "y").Panels()[0].Y
	if margin := (axis.Max - axis.Min) / 1.1 / 2; math.Abs(margin-4.3027/math.Sqrt(3)) > 1e-4 {
		t.Errorf("the margin is %v", margin)
	}
}

func TestPlotsOfDataRefuseWhatTheyCannotDraw(t *testing.T) {
	df := measurements()
	for want, plot := range map[string]Plot{
		`no column "aa": choose from a, b`: Histogram(df, "aa"),
		`no column "shfit"`:                ECDF(df, "a", FacetBy("shfit")),
		`results have no column "ff"`:      LinePlot(threeSettings(), "ff", "gap"),
		`"shift" holds text`:               Scatter(df, "shift", "a"),
		"HeatMap takes no ColorBy":         HeatMap(df, "step", "shift", "a", ColorBy("b")),
		"BarPlot takes no LogY":            BarPlot(df, "step", "a", LogY()),
		"cannot have 0 bins":               Histogram(df, "a", Bins(0)),
		"span an area":                     Contour(df, "a", "same", "b"),
		"has no rows":                      BoxPlot(Explore(df).Head(0), "step", "a"),
		"of 1 row, 1 with no b":            ECDF(df.Subset(2), "b"),
		"no runs":                          Histogram(Results{}, "gap"),
		"needs a column":                   BarPlot(df, "", ""),
		"give 4 to 36 points":              Histogram(df, "a").FontSize(0),
		"no room for text of 30 points":    Histogram(df, "a").FontSize(30).Sized(8.5, 0),
	} {
		expectErrorWith(t, plot.Save(filepath.Join(t.TempDir(), "plot.svg")), want)
	}
}

// textsIn returns the text of a plot's SVG, which must be well formed and hold no script and no NaN.
func textsIn(plot Plot) (texts string, err error) {
	svg, err := plot.figure.SVG()
	if err != nil {
		return "", err
	}
	if bytes.Contains(svg, []byte("<script")) || bytes.Contains(svg, []byte("NaN")) {
		return "", fmt.Errorf("%v holds a script or NaN", plot)
	}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts, nil
		} else if err != nil {
			return "", err
		}
		if text, ok := token.(xml.CharData); ok {
			texts += string(text)
		}
	}
}

func TestNamesInDataStayText(t *testing.T) {
	const name = `<script>%d "$x$" &`
	df := measurements().Rename(name, "a").Mutate(frame.Strings("g", slices.Repeat([]string{name + "\x00\xff\n"}, 8)))
	for _, plot := range everyPlot(df, name, "b", "step", ColorBy("g"), FacetBy("g")) {
		if texts, err := textsIn(plot); err != nil || strings.Count(texts, name) < 3 {
			t.Errorf("%v: error %v, texts %q", plot, err, texts)
		}
	}
}

func TestAnyFrameGivesAPictureOrAReason(t *testing.T) {
	awkward := rapid.SampledFrom([]float64{
		0, 1, 1, 2, -1, 0.1, 135, 135 + 1e-13, 1e-320, 1e-99, 1 << 53, 9e99, -9e99,
		math.MaxFloat64, math.NaN(), math.Inf(1),
	})
	reasons := []string{"nothing to plot: of", "takes no", "span an area"}
	option := rapid.SampledFrom([]PlotOption{{}, {}, FacetBy("g"), FacetBy("z"), LogX(), LogY(), Bins(3)})
	testenv.CheckProperty(t, func(t *rapid.T) {
		rows := rapid.IntRange(1, 7).Draw(t, "rows")
		df := dataframe.New(frame.Map([]string{"x", "y", "z", "g"}, func(name string) series.Series {
			return frame.Floats(name, rapid.SliceOfN(awkward, rows, rows).Draw(t, name))
		})...)
		colour := ColorBy(rapid.SampledFrom([]string{"", "g", "x"}).Draw(t, "colour"))
		for _, plot := range everyPlot(df, "x", "y", "z", colour, option.Draw(t, "option")) {
			_, err := textsIn(plot)
			explains := func(reason string) bool { return strings.Contains(err.Error(), reason) }
			if err != nil && !slices.ContainsFunc(reasons, explains) {
				t.Fatal(plot, err)
			}
		}
	})
}

// noise is the hardest data to draw small: no two rows agree, and nothing depends on anything else.
func noise(rows int) dataframe.DataFrame {
	random := rand.New(rand.NewPCG(1, 2))
	return dataframe.New(frame.Map([]string{"x", "y", "z", "g", "h"}, func(name string) series.Series {
		return frame.Floats(name, frame.Map(make([]int, rows), func(int) float64 { return random.Float64() }))
	})...)
}

func wantSmall(t *testing.T, plots []Plot, most int) {
	t.Helper()
	for _, plot := range plots {
		svg, err := plot.figure.SVG()
		if t.Logf("%v: %d kB", plot, len(svg)/1000); err != nil || len(svg) > most {
			t.Errorf("%v: %d bytes, error %v", plot, len(svg), err)
		}
	}
}

func TestAMillionRowsMakeSmallPictures(t *testing.T) {
	wantSmall(t, everyPlot(noise(1_000_000), "x", "y", "z", PlotOption{}), 400_000)
}

func TestManyLevelsMakeSmallPictures(t *testing.T) {
	df := noise(20_000)
	names := func(column string, count float64) series.Series {
		name := func(value float64) string { return fmt.Sprint("name ", int(value*count)) }
		return frame.Strings(column, frame.Map(df.Col(column).Float(), name))
	}
	plots := everyPlot(df.Mutate(names("g", 3)).Mutate(names("h", 4)), "x", "y", "z", ColorBy("g"), FacetBy("h"))
	wantSmall(t, plots, 700_000)
	plots = everyPlot(df.Mutate(names("g", 14)).Mutate(names("h", 24)), "x", "y", "z", ColorBy("g"), FacetBy("h"))
	wantSmall(t, plots, 1_200_000)
	wantMention(t, plots[0].figure.Caption, "Of 14 values of g, all but the 12 commonest are pooled.")
}

type faultyPlotter struct{}

func (faultyPlotter) Plot(draw.Canvas, *plot.Plot) { panic("out of ink") }

func TestShowDrawsAGonumPlot(t *testing.T) {
	own := plot.New()
	own.Title.Text = "mine <b>"
	wantMention(t, shownText(t, own, *own), "[plot: mine <b>]\n[plot: mine <b>]")
	wantDrawn(t, NewPlot(own).Sized(8.5, 0), "mine &lt;b&gt;")
	for _, name := range []string{"a.svg", "a.png", "a.pdf"} {
		if err := NewPlot(own, own).FontSize(8).Save(filepath.Join(t.TempDir(), name)); err != nil {
			t.Error(err)
		}
	}
	own.Add(faultyPlotter{})
	wantMention(t, shownText(t, own), "Error: the plot cannot be drawn: out of ink")
	wantMention(t, shownText(t, &plot.Plot{}), "make it with plot.New()")
	expectErrorWith(t, NewPlot(nil).Err, "plot.New()")
	expectErrorWith(t, NewPlot().Err, "nothing to plot")
}

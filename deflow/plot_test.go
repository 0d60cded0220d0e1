package deflow

import (
	"bytes"
	"context"
	"fmt"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func plottedGantt() Plot {
	shop := Must(NewShop("bakery", [][]time.Duration{{time.Hour, 30 * time.Minute}, {20 * time.Minute, time.Hour}},
		Names{Jobs: []string{"Pão <b>", "Rye"}, Machines: []string{"mix", "bake"}}))
	return Must(shop.Schedule("Rye", "Pão <b>")).Gantt()
}

func TestGanttUsesTheShopsNamesAndUnit(t *testing.T) {
	for _, text := range []string{"bakery: makespan 1:50:00", "1: Pão &lt;b&gt;", ">bake<", ">0:30:00<", "critical path"} {
		wantDrawn(t, plottedGantt(), text)
	}
}

func TestSaveChoosesTheFormatByTheEnding(t *testing.T) {
	folder := t.TempDir()
	for name, start := range map[string]string{"a.svg": "<?xml", "a.PNG": "\x89PNG", "a.pdf": "%PDF"} {
		if err := plottedGantt().Save(filepath.Join(folder, name)); err != nil {
			t.Fatal(err)
		}
		if data := Must(os.ReadFile(filepath.Join(folder, name))); !bytes.HasPrefix(data, []byte(start)) {
			t.Errorf("%s starts with %q", name, data[:8])
		}
	}
	expectErrorWith(t, plottedGantt().Save(filepath.Join(folder, "a.jpg")), ".svg, .png or .pdf")
}

func TestAFailedPlotLeavesTheFileAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.svg")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, plot := range []Plot{{}, Results{}.BoxPlot(), Run{}.ConvergencePlot(), Schedule{}.Gantt(), plottedGantt().Sized(math.NaN(), 0)} {
		if err := plot.Save(path); err == nil || string(Must(os.ReadFile(path))) != "old" {
			t.Errorf("%v: error %v", plot, err)
		}
	}
}

func TestChangesToAPlotShow(t *testing.T) {
	plot := plottedGantt().Titled("Monday", "as planned").Sized(12.7, 7.62)
	plot.Panels()[0].X.Label.Text = "since dawn"
	for _, text := range []string{"Monday", "as planned", "since dawn"} {
		wantDrawn(t, plot, text)
	}
	// Five inches by three, at 200 dots an inch.
	if size := Must(png.DecodeConfig(bytes.NewReader(Must(plot.figure.PNG()).Data))); size.Width != 1000 || size.Height != 600 {
		t.Errorf("%d×%d pixels", size.Width, size.Height)
	}
}

func TestPlotsOfResultsSayWhatTheyShow(t *testing.T) {
	shop := Must(Load("ta001"))
	results := scripted(
		madeUpGroup(shop, DE{Strategy: 10, F: 0.5}, [2]int64{1290}, [2]int64{1293}),
		madeUpGroup(shop, DE{Strategy: 2, F: 0.9}, [2]int64{1280}),
		madeUpGroup(shop, DE{Strategy: 2, F: 0.5}, [2]int64{1300}))
	wantDrawn(t, results.HeatMap(), ">1291.5<")
	wantDrawn(t, results.BoxPlot("f"), "1 to 3 runs a box")
	wantDrawn(t, results.BoxPlot("strategy"), "best known")
	expectErrorWith(t, results.BoxPlot("stratagem").Err, `no column "stratagem"`)
	expectErrorWith(t, results.HeatMap("f").Err, "two columns")
	expectErrorWith(t, results.ConvergencePlot().Err, "no trace")
}

func TestAdaptationPlotNeedsAnAdaptiveRun(t *testing.T) {
	solve := func(algorithm Algorithm) Run {
		return Must(Solve(context.Background(), Must(Load("ta001")), Options{Algorithm: algorithm, Stop: Stop{Generations: 20}}))
	}
	wantDrawn(t, solve(JADE{}).AdaptationPlot(), "Cr on ta001")
	wantDrawn(t, solve(NEH{}).ConvergencePlot(), "generation")
	wantDrawn(t, solve(NEH{}).AnytimePlot(), "seconds")
	expectErrorWith(t, solve(NEH{}).AdaptationPlot().Err, "run JDE, JADE or LSHADE")
}

func TestAPlotOfAMillionRunsStaysUnderAMegabyte(t *testing.T) {
	makespans := make([]int64, 500)
	for run := range makespans {
		makespans[run] = int64(100 + run*run%97)
	}
	g := scriptedRuns(scriptedShop(t, 1, 5), "", makespans...)
	g.Runs = slices.Repeat(g.Runs, 100)
	var results Results
	for i := range 20 {
		g.Label = fmt.Sprint("setting ", i)
		results.set.Groups = append(results.set.Groups, g)
	}
	for _, plot := range []Plot{results.BoxPlot(), results.ConvergencePlot(), results.AnytimePlot(), results.HeatMap("setting", "status")} {
		if svg, err := plot.figure.SVG(); results.Len() != 1_000_000 || err != nil || len(svg) > 1_000_000 {
			t.Errorf("%v of %d runs: %d bytes, error %v", plot, results.Len(), len(svg), err)
		}
	}
	expectErrorWith(t, results.ConvergencePlot("run").Err, "too many")
}

// shownText returns what Show prints outside a notebook.
func shownText(t *testing.T, values ...any) string {
	t.Helper()
	file, screen := Must(os.Create(filepath.Join(t.TempDir(), "out"))), os.Stdout
	defer func() { os.Stdout = screen }()
	os.Stdout = file
	Show(values...)
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	return string(Must(os.ReadFile(file.Name())))
}

func TestShowTurnsEmptyValuesIntoErrorsNotPanics(t *testing.T) {
	for _, value := range []any{(*Shop)(nil), &Shop{}, (*Plot)(nil), Plot{}, Results{}, Schedule{}, PaperStudy{}, Results{}.Where("x")} {
		if got := shownText(t, value); !strings.HasPrefix(got, "Error: ") {
			t.Errorf("%T shows %q", value, got)
		}
	}
	if got := shownText(t, nil, Finding{}, Run{}); got != "no run\n" {
		t.Errorf("got %q", got)
	}
}

func TestShowNamesSharedParametersOnce(t *testing.T) {
	shop := Must(Load("ta001"))
	got := shownText(t, Results{}.Join(scripted(madeUpGroup(shop, DE{F: 0.5}, [2]int64{1290}), madeUpGroup(shop, DE{F: 0.9}, [2]int64{1280}))))
	wantMention(t, got, "2 runs of 2 settings on 1 instance, all with strategy=7, cr=0, np=50")
	wantMention(t, strings.Join(strings.Fields(got), " "), "instance algorithm f runs min")
}

package deflow

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestNamesSurviveJoinEvenForOneSetting(t *testing.T) {
	study := Study{
		Instances: Must(LoadAll("ta001")), Settings: List{DE{F: 0.2}, DE{F: 0.9}},
		Runs: 2, Stop: Stop{Generations: 30}, Store: filepath.Join(t.TempDir(), "runs.db"),
	}
	results := Must(study.Run(t.Context()))
	labels := func(r Results) []string { return r.Summary("setting").Col("setting").Records() }
	one := results.Where("f", "0.2")
	both := one.Named("by mean").Join(one.Named("by rule"), one.Named("by mean"))
	got := both.Summary().Col("setting").Records()
	if both.Len() != 4 || !slices.Equal(got, []string{"by mean", "by rule"}) {
		t.Errorf("%d runs under %q", both.Len(), got)
	}
	for _, text := range []string{">by mean<", ">by rule<", "coincide"} {
		wantDrawn(t, both.ConvergencePlot(), text)
	}
	if got := labels(results.Named("all")); !slices.Equal(got, []string{"all: f=0.2", "all: f=0.9"}) {
		t.Errorf("got %q", got)
	}
	if got := labels(one.Named("f=0.9").Join(results.Where("f", "0.9"))); len(got) != 2 {
		t.Errorf("a name that is another setting's label merges the two: %q", got)
	}
	if got := labels(results); !slices.Equal(got, []string{"f=0.2", "f=0.9"}) {
		t.Errorf("naming changed the original to %q", got)
	}
	expectErrorWith(t, results.Named(" ").Err(), "name is empty")
}

func TestGanttsShareAnAxisThatNamesTheUnit(t *testing.T) {
	load := func(text string, options ...LoadOption) *Shop {
		path := filepath.Join(t.TempDir(), "shop.csv")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return Must(Load(path, options...))
	}
	const times = "\nRye,60,30\nBagel,20,60\n"
	for want, shop := range map[string]*Shop{
		">time<":           load("job,mix,bake" + times),
		">time (minutes)<": load("job,mix (min),bake (min)" + times),
		">time (hours)<":   load("job,mix,bake"+times, ReadAs{Unit: "h"}),
		">time (seconds)<": load("job,mix,bake\nRye,60 s,30 s\nBagel,20 s,60 s\n"),
	} {
		plot := Gantts(Must(shop.Schedule()).Named("before"), Must(shop.Schedule("Bagel", "Rye")))
		for _, text := range []string{want, "before: makespan 150", "schedule 2: makespan 110"} {
			wantDrawn(t, plot, text)
		}
		if a, b := plot.Panels()[0].X, plot.Panels()[1].X; a.Min != b.Min || a.Max != b.Max || a.Max < 150 {
			t.Errorf("the axes end at %v and %v", a.Max, b.Max)
		}
	}
	wantDrawn(t, plottedGantt(), "time (h:mm:ss)")
	wantDrawn(t, Must(load("job,mix (min),bake"+times).Schedule()).Gantt(), ">time<")
	mine := Must(load("job,mix,bake" + times).Schedule())
	expectErrorWith(t, Gantts(mine, Must(Must(Load("ta001")).Schedule())).Err, "cannot share a chart")
	expectErrorWith(t, Gantts(mine, Schedule{}).Err, "empty")
	expectErrorWith(t, Gantts().Err, "no schedules")
}

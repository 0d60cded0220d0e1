package deflow

import (
	"os"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/internal/testenv"
)

func TestThePaperHas190SettingsOf50Runs(t *testing.T) {
	t.Setenv("DEFLOW_QUICK", "")
	t.Setenv("DEFLOW_OFFLINE", "1")
	paper := Must(Paper())
	cells := append(Must(paper.Sweep.plan()), Must(paper.Taguchi.plan())...)
	if len(cells) != 190 || missingRuns(cells).runs != 9500 {
		t.Errorf("%d settings, %d runs", len(cells), missingRuns(cells).runs)
	}
	for _, c := range cells {
		if c.param("decode") != "sort" || c.param("exp") != "block" || c.setting.Stop != (Stop{Generations: 2000}) {
			t.Fatalf("a setting is %+v", c.setting)
		}
	}
}

func TestThePrintedTablesMatchTheirSource(t *testing.T) {
	var paper PaperStudy
	for name, got := range map[string]string{"tables.csv": csvText(t, paper.Tables()), "taguchi-design.csv": csvText(t, paper.Design())} {
		if want := strings.ReplaceAll(string(Must(os.ReadFile(testenv.Shared(t, "paper/"+name)))), "\r", ""); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestWithoutHellersFileThePaperUsesStandIns(t *testing.T) {
	for _, variable := range []string{"DEFLOW_DATA", "XDG_CACHE_HOME", "HOME"} {
		t.Setenv(variable, t.TempDir())
	}
	t.Setenv("DEFLOW_OFFLINE", "1")
	paper := Must(Paper())
	if !paper.StandIn || paper.Small.Name() != "ta011" || paper.Large.Name() != "ta071" || !strings.Contains(paper.Notice, "flowshop1.txt") {
		t.Errorf("got %+v", paper)
	}
}

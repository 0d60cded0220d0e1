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
	cells := append(Must(paper.Sweep.inner().Plan()), Must(paper.Taguchi.inner().Plan())...)
	if len(cells) != 190 || paper.Sweep.Runs != 50 || paper.Taguchi.Runs != 50 {
		t.Errorf("%d settings, of %d and %d runs", len(cells), paper.Sweep.Runs, paper.Taguchi.Runs)
	}
	for _, c := range cells {
		if c.Param("decode") != "sort" || c.Param("exp") != "block" || c.Setting.Stop != (Stop{Generations: 2000}) {
			t.Fatalf("a setting is %+v", c.Setting)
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

func TestTable7HoldsThePapersFourWinners(t *testing.T) {
	winners := PaperStudy{}.Printed(7).Table
	wantNumbers(t, winners, "strategy", 8, 6, 9, 9)
	wantNumbers(t, winners, "mean", 138.3, 519.44, 137.76, 518.56)
}

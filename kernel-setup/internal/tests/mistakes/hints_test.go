//go:build unix

package mistakes_test

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deflow/deflow/kernel-setup/internal/harness"
)

func TestMain(m *testing.M) { harness.Main(m) }

func TestCommonErrorsComeWithAHint(t *testing.T) {
	kernel := harness.Installed(t)
	const importDeflow = `import "` + harness.ModulePath + `/deflow"` + "\n"
	// The cells run in this order. One that wants no hint must not get any.
	cells := []struct {
		source string
		want   []string
	}{
		{"%%\nlow, high := 1, 2\nfmt.Println(low + high)", []string{"3"}},
		{"%%\nfmt.Println(high)", []string{"undefined: high", "Hint: an earlier cell declared high below %%"}},
		{"%%\nfmt.Println(hig)", []string{"Hint: check the spelling. If another cell declares hig, run"}},
		{"%%\ndeflow.Nothing()", []string{"Hint: ", importDeflow}},
		{importDeflow + "%%\ndeflow.Nothing()", []string{"undefined: deflow.Nothing"}},
		{"%%\nidle := 1", []string{"Hint: idle ends with this cell"}},
		{"import \"example.com/absent/tool\"\n%%\ntool.Use()", []string{"Hint: ", "!*go get example.com/absent/tool"}},
		{importDeflow + "%%\ndeflow.Must(deflow.Load(`absent.csv`))", []string{"absent.csv"}},
		{
			"var size = 3\nfunc load() *deflow.Shop { return deflow.Must(deflow.Load(`absent.csv`)) }\n" +
				"var shops = []*deflow.Shop{\nload(),\n}",
			[]string{"absent.csv", "Hint: this happened in var shops, at", "Line 4", "%rm shops\n"},
		},
		{"%rm shops", []string{"removed var shops"}},
		{
			"var halt = deflow.Custom(`halt`, 1, func(t *deflow.Tracker) {\n" +
				"syscall.Kill(os.Getpid(), syscall.SIGINT)\n" +
				"for ok := true; ok; ok = t.Next() { t.Evaluate(t.Rand().Perm(20)) }\n})\n" +
				"var run, failure = deflow.Solve(context.Background(), deflow.Must(deflow.Load(`ta001`)),\n" +
				"deflow.Options{Algorithm: halt, Stop: deflow.Stop{Time: time.Minute}})",
			[]string{"Hint: this happened in var run, failure, at", "%rm run failure\n"},
		},
		{"%rm run failure\n%%\nfmt.Println(`hello`, size)", []string{"hello 3"}},
	}
	args := []string{"-I", harness.Must(filepath.Abs("testdata/cells.py"))(t)}
	for _, cell := range cells {
		args = append(args, cell.source)
	}
	u := harness.NewUser(t, "JUPYTER_PATH="+kernel.Data, "DEFLOW_HEADLESS=1")
	u.Expect(0, filepath.Join(kernel.Venv, "bin", "python"), args...)
	var shown []string
	if err := json.Unmarshal([]byte(harness.Read(t, u.Path("shown.json"))), &shown); err != nil {
		t.Fatal(err)
	}
	for i, cell := range cells {
		harness.WantAll(t, shown[i], cell.want...)
		got, want := strings.Count(shown[i], "Hint"), strings.Count(strings.Join(cell.want, ""), "Hint")
		if got != want {
			t.Errorf("cell %d has %d hints, want %d", i+1, got, want)
		}
	}
}

package deflow_test

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/deflow/deflow/deflow"
)

func ExamplePlot_Save() {
	shop := deflow.Must(deflow.NewShop("bakery", [][]int{{3, 5}, {4, 1}, {2, 6}}))
	chart := deflow.Must(shop.ScheduleByNumber(3, 1, 2)).Gantt()
	chart.Panels()[0].X.Label.Text = "hours"

	folder := deflow.Must(os.MkdirTemp("", "plots"))
	defer func() { _ = os.RemoveAll(folder) }()
	fmt.Println(chart, chart.Sized(16, 0).Save(filepath.Join(folder, "gantt.pdf")))
	// Output: [plot: bakery: makespan 14] <nil>
}

func ExampleShow() {
	shop := deflow.Must(deflow.NewShop("bakery", [][]float64{{3, 5}, {4, 1.5}}, deflow.Names{Jobs: []string{"Rye", "Bagel"}, Machines: []string{"mix", "bake"}}))
	deflow.Show(shop, deflow.Must(shop.Schedule("Rye", "Bagel")))
	deflow.Say("The shop has **%d** jobs.", shop.Jobs())
	// Output:
	// bakery: 2 jobs × 2 machines, a row per job
	// job    mix  bake
	// Rye      3   5.0
	// Bagel    4   1.5
	// Makespan 9.5: Rye, Bagel
	// The shop has 2 jobs.
}

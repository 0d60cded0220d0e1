package deflow

import (
	"context"
	"fmt"
	"testing"

	"github.com/deflow/deflow/deflow/internal/display"
)

func ExampleLive() {
	shop := Must(Load("ta001"))
	setting := DE{F: 0.5, Cr: 0.1}
	// In JupyterLab, the sliders appear above the output. Anywhere else, it is drawn once.
	err := Live(context.Background(), func(ctx context.Context) error {
		run := Must(Solve(ctx, shop, Options{Algorithm: setting}))
		Show(run.ConvergencePlot())
		return nil
	}, Slide("F", &setting.F, 0.05, 1, 0.05), SlideAmong("Cr", &setting.Cr, 0.1, 0.5, 0.9))
	fmt.Println(err)
	// Output:
	// F = 0.5, Cr = 0.1
	// [plot: Convergence]
	// <nil>
}

func TestLiveDEDrawsTheRunThatSolveMakes(t *testing.T) {
	shop := Must(Load("ta051"))
	var err error
	shown := display.Collect(func() { err = LiveDE(t.Context(), shop, DE{Cr: 0.1}) })
	if err != nil || len(shown) != 3 {
		t.Fatalf("got %v, error %v", shown, err)
	}
	run := Must(Solve(t.Context(), shop, Options{Algorithm: DE{F: 0.5, Cr: 0.1}}))
	wantMention(t, shown[0].Text, "strategy = 7 rand/1/bin, F = 0.5, Cr = 0.1, Np = 50")
	wantMention(t, shown[2].Text, fmt.Sprint("makespan ", run.Makespan))
}

// BenchmarkLiveRedraw is the work of one move of LiveDE on 100 jobs: the run, and both pictures as SVG.
func BenchmarkLiveRedraw(b *testing.B) {
	shop := Must(Load("ta071"))
	for _, np := range []int{50, 200} {
		b.Run(fmt.Sprint("np=", np), func(b *testing.B) {
			for b.Loop() {
				run := Must(Solve(b.Context(), shop, Options{Algorithm: DE{F: 0.5, Cr: 0.1, Np: np}}))
				for _, plot := range []Plot{run.ConvergencePlot().Sized(0, liveCurveHeight), run.Schedule().Gantt()} {
					Must(plot.figure.SVG())
				}
			}
		})
	}
}

package deflow

import (
	"cmp"
	"context"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/live"
)

// A Slider lets the reader of a notebook set a variable; see [Live].
type Slider struct{ inner live.Slider }

// Slide returns a slider that sets a variable from low to high in steps. It starts at the variable's value.
func Slide[T ~int | ~int64 | ~uint64 | ~float64](label string, variable *T, low, high, step T) Slider {
	return Slider{live.Between(label, variable, low, high, step)}
}

// SlideAmong returns a slider that sets a variable to one of the values. It starts at the variable's value.
func SlideAmong[T comparable](label string, variable *T, values ...T) Slider {
	return Slider{live.Among(label, variable, values...)}
}

// Live shows sliders, and calls draw at first and after they move. What draw displays with [Show] and [Say]
// replaces what it displayed before:
//
//	setting := DE{Strategy: 7, F: 0.5, Cr: 0.1}
//	Live(ctx, func(ctx context.Context) error {
//		run := Must(Solve(ctx, shop, Options{Algorithm: setting}))
//		Show(run.ConvergencePlot(), run.Schedule().Gantt())
//		return nil
//	}, Slide("F", &setting.F, 0.05, 1, 0.05), Slide("Cr", &setting.Cr, 0, 1, 0.05))
//
// An error or panic of draw, or a failed Must, is displayed in its place, and the sliders go on. Live ends at its
// Done button, the stop button, the end of ctx, or after two minutes without a move (sooner if the sliders are
// out of view). The last picture stays, and the variables keep its values. With no browser, as in a headless run
// or a program, Live draws once and returns.
//
// It returns the error of the last drawing or of a slider, which it has also displayed.
func Live(ctx context.Context, draw func(ctx context.Context) error, sliders ...Slider) error {
	return live.Run(ctx, draw, frame.Map(sliders, func(s Slider) live.Slider { return s.inner }))
}

// liveCurveHeight, in centimetres, lets the sliders and both pictures share a screen.
const liveCurveHeight = 6.5

// LiveDE is [Live] for classic DE on a shop: sliders for strategy, F, Cr and Np redraw one run's convergence curve
// and Gantt chart. They start at the given setting, with 0.5 for an F of zero.
func LiveDE(ctx context.Context, shop *Shop, setting DE) error {
	setting.Strategy = cmp.Or(setting.Strategy, de.Rand1Bin)
	setting.F, setting.Np = cmp.Or(setting.F, 0.5), cmp.Or(setting.Np, 50)
	draw := func(ctx context.Context) error {
		run, err := Solve(ctx, shop, Options{Algorithm: setting})
		if err == nil {
			Show(run.ConvergencePlot().Sized(0, liveCurveHeight), run.Schedule().Gantt())
		}
		return err
	}
	return Live(ctx, draw,
		Slide("strategy", &setting.Strategy, de.Best1Exp, de.Rand2Bin, 1),
		Slide("F", &setting.F, 0.05, 2, 0.05),
		Slide("Cr", &setting.Cr, 0, 1, 0.05),
		Slide("Np", &setting.Np, 10, max(200, setting.Np), 5))
}

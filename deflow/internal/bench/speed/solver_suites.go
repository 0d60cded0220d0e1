package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/simd"
)

// rivals times rand/1/bin on four instances: pagmo, SciPy on the small two, and each of this CPU's paths.
func (b *bench) rivals(ctx context.Context) error {
	pagmo, err := b.buildPagmo(ctx)
	if err != nil {
		return err
	}
	hasSciPy := exec.CommandContext(ctx, b.python, "-c", "import scipy.optimize").Run() == nil
	if !hasSciPy {
		fmt.Printf("\nSciPy is left out, since %s cannot import it: "+
			"pip install scipy, or name another Python with -python.\n", b.python)
	}
	heading("rand/1/bin, F 0.2, Cr 0.1, Np 50",
		"instance", "program", "CPU ms a run", "speed against pagmo", "makespan")
	for _, c := range []struct {
		name                   string
		jobs, machines, rounds int
	}{{"hel1", 100, 10, 3}, {"hel2", 20, 10, 3}, {"ta111", 500, 20, 1}, {"vrf800_60_1", 800, 60, 1}} {
		instance, err := load(c.name, c.jobs, c.machines)
		if err != nil {
			return err
		}
		names, contenders := []string{"pagmo"}, []contender{pagmo}
		if hasSciPy && c.jobs <= 100 {
			names, contenders = append(names, "SciPy"), append(contenders, program(b.python, "-c", scipySource))
		}
		for _, level := range simd.Available() {
			names, contenders = append(names, "deflow, "+pathName(level)), append(contenders, deflowOn(level))
		}
		outcomes, err := race(ctx, work{instance, headline, b.generations}, c.rounds, contenders...)
		if err != nil {
			return err
		}
		title := fmt.Sprintf("%s (%d×%d)", instance.Name(), c.jobs, c.machines)
		for i, o := range outcomes {
			row(title, names[i], milliseconds(o.seconds), times(outcomes[0].seconds/o.seconds), fmt.Sprint(o.makespan))
		}
	}
	return nil
}

func pathName(level simd.Level) string {
	return map[simd.Level]string{
		simd.Off: "portable", simd.AVX2: "AVX2", simd.AVX512: "AVX-512", simd.NEON: "NEON",
	}[level]
}

// strategies times all ten on hel1, at a low and a high crossover rate.
// pagmo's exponential crossover is the geometric one.
func (b *bench) strategies(ctx context.Context) error {
	pagmo, err := b.buildPagmo(ctx)
	if err != nil {
		return err
	}
	instance, err := load("hel1", 100, 10)
	if err != nil {
		return err
	}
	heading(fmt.Sprintf("The ten strategies on %s, F 0.2, Np 50, %s", instance.Name(), pathName(b.level)),
		"strategy", "Cr 0.1: pagmo ms", "deflow ms", "speed", "Cr 0.9: pagmo ms", "deflow ms", "speed")
	means, err := strategyRows(func(setting de.Classic) (float64, []string, error) {
		o, err := race(ctx, work{instance, setting, b.generations}, 3, pagmo, deflowOn(b.level))
		if err != nil {
			return 0, nil, err
		}
		speed := o[0].seconds / o[1].seconds
		return speed, []string{milliseconds(o[0].seconds), milliseconds(o[1].seconds), times(speed)}, nil
	})
	if err != nil {
		return err
	}
	row("geometric mean", "", "", times(means[0]), "", "", times(means[1]))
	return nil
}

// strategyRows prints a row for each of the ten strategies, with the cells that measure gives at Cr 0.1 and at 0.9.
// It returns the geometric mean of the speeds at each rate.
func strategyRows(measure func(de.Classic) (speed float64, cells []string, err error)) ([2]float64, error) {
	setting, products := headline, [2]float64{1, 1}
	for setting.Strategy = de.Best1Exp; setting.Strategy <= de.Rand2Bin; setting.Strategy++ {
		cells := []string{setting.Strategy.String()}
		for i, cr := range []float64{0.1, 0.9} {
			setting.Cr = cr
			speed, measured, err := measure(setting)
			if err != nil {
				return [2]float64{}, err
			}
			products[i] *= speed
			cells = append(cells, measured...)
		}
		row(cells...)
	}
	return [2]float64{math.Pow(products[0], 0.1), math.Pow(products[1], 0.1)}, nil
}

// cycles gives the processor's cycles for a trial on hel1. Runs take turns with readings of the clock rate, and the
// quickest of each counts, since a virtual core shares its units with others.
func (b *bench) cycles(ctx context.Context) error {
	const rounds = 101
	instance, err := load("hel1", 100, 10)
	if err != nil {
		return err
	}
	heading(fmt.Sprintf("A trial on %s, F 0.2, Cr 0.1, Np 50", instance.Name()), "strategy", "ns", "GHz", "cycles")
	for _, strategy := range []de.Strategy{de.Rand1Bin, de.Rand1Exp} {
		w, seconds, hertz := work{instance, headline, b.generations}, math.Inf(1), 0.0
		w.setting.Strategy = strategy
		for range rounds {
			o, err := deflowOn(b.level)(ctx, w, 1)
			if err != nil {
				return err
			}
			seconds, hertz = min(seconds, o.seconds/float64(w.setting.Np*(b.generations+1))), max(hertz, clockRate())
		}
		row(strategy.String(), fmt.Sprintf("%.0f", seconds*1e9), fmt.Sprintf("%.2f", hertz/1e9),
			fmt.Sprintf("%.0f", seconds*hertz))
	}
	return nil
}

// clockRate times a chain of multiplications. Each takes three cycles on AMD's Zen and Intel's Core.
func clockRate() float64 {
	const multiplications, latency = 1 << 20, 3
	started, product := time.Now(), uint64(os.Getpid()) // unknown to the compiler
	for range multiplications {
		product *= product
	}
	runtime.KeepAlive(product)
	return multiplications * latency / time.Since(started).Seconds()
}

package deflow

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
	"github.com/deflow/deflow/deflow/solver"
)

// A Target is the makespan that counts as a success. Give one field at most: the zero Target is
// each instance's best known makespan or, where there is none, the best in the results.
type Target struct {
	Gap      float64 // how far above that makespan a success may be, in percent
	Makespan int64   // in ticks, for results on one instance
}

// An attempt is how a setting's runs on one shop fared against a target.
type attempt struct {
	runSample
	target               int64
	hits                 []solver.Improvement // the moment at which each successful run got there
	evaluations, seconds float64              // spent by all runs, each up to its success or its end
}

func (r Results) attempts(target Target) ([]attempt, error) {
	samples, err := r.samples(Stop{})
	switch {
	case err != nil:
		return nil, err
	case !(target.Gap >= 0 && target.Gap <= 1000) || target.Makespan < 0 || target.Gap > 0 && target.Makespan > 0:
		return nil, fmt.Errorf("the target is %+v: give either a Gap from 0 to 1000 percent, or a positive Makespan", target)
	case target.Makespan > 0 && slices.ContainsFunc(samples, func(s runSample) bool { return s.shop.Name() != samples[0].shop.Name() }):
		return nil, fmt.Errorf("one makespan cannot be the target on several instances: give a Gap, or choose one, as in Where(\"instance\", %q)", samples[0].shop.Name())
	}
	return frame.Map(samples, func(s runSample) attempt {
		// The slack keeps a margin that is a whole number of ticks from rounding down.
		a := attempt{runSample: s, target: cmp.Or(target.Makespan, int64(s.reference)+int64(s.reference*target.Gap/100+1e-9))}
		for i := range s.runs {
			run := &s.runs[i]
			end := solver.Improvement{Generation: run.Generations, Evaluations: run.Evaluations, Seconds: run.Seconds}
			if run.Makespan <= a.target {
				trace := run.Result().Trace
				if first := slices.IndexFunc(trace, func(step solver.Improvement) bool { return step.Makespan <= a.target }); first >= 0 {
					end = trace[first]
				}
				a.hits = append(a.hits, end)
			}
			a.evaluations, a.seconds = a.evaluations+float64(end.Evaluations), a.seconds+end.Seconds
		}
		return a
	}), nil
}

// Success returns how often and how soon the runs reached a target, in a row for each instance and setting:
//
//	runs, target     the target as a makespan, in the shop's unit
//	successes, rate  the rate from 0 to 1
//	low, high        its exact 95% interval (Clopper and Pearson)
//	ert_evaluations  the expected running time with restarts: what all runs spent, each up to its success
//	ert_seconds      or its end, divided by the successes; infinite if there were none
func (r Results) Success(target Target) dataframe.DataFrame {
	attempts, err := r.attempts(target)
	if err != nil {
		return frame.Failed(err)
	}
	perSuccess := func(name string, spent func(attempt) float64) series.Series {
		return frame.Floats(name, frame.Map(attempts, func(a attempt) float64 {
			if len(a.hits) == 0 {
				return math.Inf(1)
			}
			return spent(a) / float64(len(a.hits))
		}))
	}
	return dataframe.New(slices.Concat(
		sampleColumns(frame.Map(attempts, func(a attempt) runSample { return a.runSample })),
		[]series.Series{
			frame.Floats("target", frame.Map(attempts, func(a attempt) float64 { return a.inUnit(float64(a.target)) })),
			frame.Ints("successes", frame.Map(attempts, func(a attempt) int { return len(a.hits) })),
			frame.Floats("rate", frame.Map(attempts, func(a attempt) float64 { return float64(len(a.hits)) / float64(len(a.runs)) })),
		},
		intervalColumns(frame.Map(attempts, func(a attempt) (ends [2]float64) {
			ends[0], ends[1] = stats.Proportion(len(a.hits), len(a.runs))
			return ends
		})),
		[]series.Series{
			perSuccess("ert_evaluations", func(a attempt) float64 { return a.evaluations }),
			perSuccess("ert_seconds", func(a attempt) float64 { return a.seconds }),
		},
	)...)
}

// A runLengthCurve is the share of a setting's runs, over all instances, that had reached the target after each effort.
type runLengthCurve struct {
	label           string
	efforts, shares []float64
	runs            int
	longest         float64 // the effort of the longest run
}

func (r Results) runLengthCurves(target Target, effort string) ([]*runLengthCurve, error) {
	attempts, err := r.attempts(target)
	if err != nil {
		return nil, err
	}
	measure, known := map[string]func(solver.Improvement) float64{
		"generations": func(step solver.Improvement) float64 { return float64(step.Generation) },
		"evaluations": func(step solver.Improvement) float64 { return float64(step.Evaluations) },
		"seconds":     func(step solver.Improvement) float64 { return step.Seconds },
	}[effort]
	if !known {
		return nil, fmt.Errorf("cannot measure run lengths in %q: choose from generations, evaluations, seconds", effort)
	}
	var curves []*runLengthCurve
	byLabel := map[string]*runLengthCurve{}
	for _, a := range attempts {
		if byLabel[a.label] == nil {
			byLabel[a.label] = &runLengthCurve{label: a.label}
			curves = append(curves, byLabel[a.label])
		}
		c := byLabel[a.label]
		c.efforts, c.runs = append(c.efforts, frame.Map(a.hits, measure)...), c.runs+len(a.runs)
		for _, run := range a.runs {
			c.longest = max(c.longest, measure(solver.Improvement{Generation: run.Generations, Evaluations: run.Evaluations, Seconds: run.Seconds}))
		}
	}
	for _, c := range curves {
		slices.Sort(c.efforts)
		for i, spent := range c.efforts {
			if i+1 == len(c.efforts) || c.efforts[i+1] != spent {
				c.shares = append(c.shares, float64(i+1)/float64(c.runs))
			}
		}
		c.efforts = slices.Compact(c.efforts)
	}
	return curves, nil
}

// RunLengths returns the empirical distribution of the effort, in "generations", "evaluations" or "seconds", that
// each setting took to reach a target: setting, the effort, and the share of its runs on all instances that had succeeded by then.
// A setting that never succeeded has no rows.
func (r Results) RunLengths(target Target, effort string) dataframe.DataFrame {
	curves, err := r.runLengthCurves(target, effort)
	if err != nil {
		return frame.Failed(err)
	}
	labels, efforts, shares := []string{}, []float64{}, []float64{}
	for _, c := range curves {
		labels = append(labels, slices.Repeat([]string{c.label}, len(c.efforts))...)
		efforts, shares = append(efforts, c.efforts...), append(shares, c.shares...)
	}
	return dataframe.New(frame.Strings("setting", labels), frame.Floats(effort, efforts), frame.Floats("share", shares))
}

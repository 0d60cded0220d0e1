package deflow

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/solver"
)

const (
	mostCurveRuns   = 1000 // behind one line; of more, an even choice is drawn
	mostCurvePoints = 120
)

// ConvergencePlot draws the best makespan so far against the generation, on a logarithmic axis: the mean of
// each setting's runs, in a band from their 10th to their 90th percentile. A run that has ended keeps its
// last value. Columns group the runs as in [Results.BoxPlot].
func (r Results) ConvergencePlot(by ...string) Plot {
	// A logarithmic axis has no generation 0, so the initial population shows only where generation 1 did no better.
	return r.bestSoFarPlot("Convergence", "generation", by, func(i solver.Improvement) float64 { return float64(max(i.Generation, 1)) })
}

// AnytimePlot is [Results.ConvergencePlot] against seconds, which is fair between different algorithms.
// A line starts once all its runs have a sequence.
func (r Results) AnytimePlot(by ...string) Plot {
	return r.bestSoFarPlot("Quality over time", "seconds", by, func(i solver.Improvement) float64 { return max(i.Seconds, 1e-6) })
}

// AdaptationPlot draws what adaptive DE did with F and Cr over the generations, a panel for each, and for
// anything else that an algorithm gave to [Tracker.Note]. Lines and bands are as in [Results.ConvergencePlot].
func (r Results) AdaptationPlot(by ...string) Plot {
	facets, columns, err := r.facets(by)
	if err != nil {
		return failedPlot(err)
	}
	var panels []chart.Panel
	for _, f := range facets {
		var names []string
		lines := map[string][]chart.Line{}
		for _, s := range f.strands {
			courses := map[string][]course{}
			s.eachSampled(func(_ *group, result solver.Result) {
				for _, series := range result.Series {
					if !slices.Contains(names, series.Name) {
						names = append(names, series.Name)
					}
					courses[series.Name] = append(courses[series.Name], courseOfSeries(series))
				}
			})
			for name, each := range courses {
				lines[name] = append(lines[name], meanLine(columns.name(s.key, true), each, false))
			}
		}
		for _, name := range names {
			y := chart.Axis{Label: runColumn{name: name}.spelling()}
			panels = append(panels, chart.Lines(chart.Axis{Label: "generation"}, y, lines[name]).Titled(y.Label+" on "+f.title))
		}
	}
	if len(panels) == 0 {
		return failedPlot(errors.New("none of the runs adapted a parameter: run JDE, JADE or LSHADE"))
	}
	return plotOf(chart.New("Parameters over time", curveCaption(facets), panels...))
}

// ConvergencePlot draws the run's best makespan so far against the generation.
func (r Run) ConvergencePlot() Plot { return r.alone().ConvergencePlot() }

// AnytimePlot draws the run's best makespan so far against seconds.
func (r Run) AnytimePlot() Plot { return r.alone().AnytimePlot() }

// AdaptationPlot draws what a run of adaptive DE did with F and Cr.
func (r Run) AdaptationPlot() Plot { return r.alone().AdaptationPlot() }

func (r Run) alone() Results {
	if r.Shop.empty() {
		return Results{err: errors.New("the run is empty: get one from Solve")}
	}
	return Results{groups: []group{{
		shop: r.Shop, setting: store.Setting{Description: r.Setting}, label: cmp.Or(r.Label, r.Setting.Name),
		runs: []store.Run{store.Pack(r.Result, r.Number, &store.Origin{})},
	}}}
}

func (r Results) bestSoFarPlot(title, clock string, by []string, moment func(solver.Improvement) float64) Plot {
	facets, columns, err := r.facets(by)
	if err != nil {
		return failedPlot(err)
	}
	var panels []chart.Panel
	for _, f := range facets {
		if len(f.strands) > chart.MaxLines {
			return failedPlot(fmt.Errorf("%d lines are too many to read in one plot: keep %d or fewer with Where or Pick, or plot by a column such as %q",
				len(f.strands), chart.MaxLines, "algorithm"))
		}
		var lines []chart.Line
		for _, s := range f.strands {
			courses := f.bestSoFar(s, moment)
			if len(courses) == 0 {
				return failedPlot(errors.New("the runs have no trace of their improvements, which a CSV file lacks: read them from the store"))
			}
			lines = append(lines, meanLine(columns.name(s.key, true), courses, true))
		}
		holdToEnd(lines)
		panels = append(panels, chart.Lines(chart.Axis{Label: clock, Log: true}, f.axis, lines).Titled(f.title).RuleY(f.bestKnown, "best known"))
	}
	return plotOf(chart.New(title, curveCaption(facets), panels...))
}

func (f *facet) bestSoFar(s *strand, moment func(solver.Improvement) float64) (courses []course) {
	s.eachSampled(func(g *group, result solver.Result) {
		if len(result.Trace) == 0 {
			return
		}
		trace := append(result.Trace, solver.Improvement{Generation: result.Generations, Seconds: result.Seconds, Makespan: result.Makespan})
		courses = append(courses, course{
			frame.Map(trace, moment),
			frame.Map(trace, func(i solver.Improvement) float64 { return f.value(g, i.Makespan) }),
		})
	})
	return courses
}

func curveCaption(facets []*facet) string {
	each := runsEach(facets)
	if each == countOf(1, "run") {
		return ""
	}
	caption := fmt.Sprintf("A line is the mean of %s; its band holds the middle 80%% of them.", each)
	for _, f := range facets {
		if slices.ContainsFunc(f.strands, func(s *strand) bool { return s.runs > mostCurveRuns }) {
			return fmt.Sprintf("%s Of more than %d runs, a sample of that many is drawn.", caption, mostCurveRuns)
		}
	}
	return caption
}

// eachSampled unpacks a strand's runs, or mostCurveRuns of them evenly spread.
func (s *strand) eachSampled(use func(*group, solver.Result)) {
	seen := 0
	for _, piece := range s.pieces {
		for i := range piece.runs {
			if seen++; seen*mostCurveRuns/s.runs > (seen-1)*mostCurveRuns/s.runs {
				use(piece.group, piece.runs[i].Result())
			}
		}
	}
}

// A course is a quantity in one run. Each value holds from its moment until the next.
type course struct{ moments, values []float64 }

func courseOfSeries(series solver.Series) course {
	return course{
		frame.Map(series.Samples, func(s solver.Sample) float64 { return float64(s.Generation) }),
		frame.Map(series.Samples, func(s solver.Sample) float64 { return s.Value }),
	}
}

func (c course) at(moment float64) float64 {
	return c.values[sort.Search(len(c.moments), func(i int) bool { return c.moments[i] > moment })-1]
}

// meanLine averages courses from the moment when all have begun.
func meanLine(name string, courses []course, logarithmic bool) chart.Line {
	courses = slices.DeleteFunc(courses, func(c course) bool { return len(c.moments) == 0 })
	line := chart.Line{Name: name, X: sharedMoments(courses)}
	if len(courses) > 1 && len(line.X) > mostCurvePoints {
		line.X = spreadMoments(line.X, logarithmic)
	} else {
		line.Step = logarithmic // a best makespan changes in steps, and all of them are here
	}
	for _, moment := range line.X {
		values := frame.Map(courses, func(c course) float64 { return c.at(moment) })
		line.Y = append(line.Y, stat.Mean(values, nil))
		if slices.Sort(values); len(values) > 1 {
			line.Low, line.High = append(line.Low, stats.Quantile(values, 0.1)), append(line.High, stats.Quantile(values, 0.9))
		}
	}
	return line
}

// sharedMoments returns every moment at which a course changes, once all have begun.
func sharedMoments(courses []course) (moments []float64) {
	start := math.Inf(-1)
	for _, c := range courses {
		start, moments = max(start, c.moments[0]), append(moments, c.moments...)
	}
	moments = slices.DeleteFunc(moments, func(moment float64) bool { return moment < start })
	slices.Sort(moments)
	return slices.Compact(moments)
}

// spreadMoments chooses mostCurvePoints or fewer of the moments, evenly along the axis.
func spreadMoments(moments []float64, logarithmic bool) (chosen []float64) {
	start, end := moments[0], moments[len(moments)-1]
	for i := range mostCurvePoints - 1 {
		share := float64(i) / (mostCurvePoints - 1)
		wanted := start + share*(end-start)
		if logarithmic {
			wanted = start * math.Pow(end/start, share)
		}
		chosen = append(chosen, moments[min(sort.SearchFloat64s(moments, wanted), len(moments)-1)])
	}
	return slices.Compact(append(chosen, end))
}

// holdToEnd carries each line on to the end of the longest, since a result once found is still there.
func holdToEnd(lines []chart.Line) {
	end := 0.0
	for _, line := range lines {
		end = slices.Max(append([]float64{end}, line.X...))
	}
	for i := range lines {
		if l, last := &lines[i], len(lines[i].X)-1; last >= 0 && l.X[last] < end {
			l.X, l.Y = append(l.X, end), append(l.Y, l.Y[last])
			if l.Low != nil {
				l.Low, l.High = append(l.Low, l.Low[last]), append(l.High, l.High[last])
			}
		}
	}
}

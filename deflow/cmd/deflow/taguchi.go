package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/taguchi"
)

type taguchiFlags struct {
	factors, pool                         []string
	response, goal, report, measure, plot string
}

func taguchiCommand() *cobra.Command {
	var flags taguchiFlags
	command := &cobra.Command{
		Use:   "taguchi FILE --factors a,b --response y --goal smaller|larger|nominal",
		Short: "Analyse an experiment of your own by the Taguchi method",
		Long: `Analyse an experiment of your own by the Taguchi method.

FILE is a CSV or a workbook in long form: a column for each factor and one for the response,
with replicates as repeated rows. The result has a row for each level of each factor, in which
mean and sn are averages over the design rows at that level.`,
		Example: `  deflow taguchi oven.csv --factors heat,time,flour --response height --goal larger
  deflow taguchi oven.csv --factors heat,time,flour --response height --goal larger --report anova --pool flour`,
		Args: takes("a file of measurements"),
		RunE: func(command *cobra.Command, arguments []string) error { return flags.run(command, arguments[0]) },
	}
	set := command.Flags()
	set.StringSliceVar(&flags.factors, "factors", nil, "the columns that hold the levels")
	set.StringVar(&flags.response, "response", "", "the column that holds the measurements")
	set.StringVar(&flags.goal, "goal", "", "smaller, larger, nominal, or smallest-run for the S/N of each row's least value")
	set.StringVar(&flags.report, "report", "levels", "levels, rows, response, anova or prediction")
	set.StringVar(&flags.measure, "measure", "sn", "what response, anova, the best levels and the plot go by: sn, mean, ls_sn or ls_mean")
	set.StringSliceVar(&flags.pool, "pool", nil, "factors to count as error in anova and prediction")
	set.StringVar(&flags.plot, "plot", "", "save the main-effects plot in this .svg, .png or .pdf file")
	return command
}

type taguchiReport func(*taguchi.Analysis, taguchi.Measure) dataframe.DataFrame

func taguchiReports() map[string]taguchiReport {
	return map[string]taguchiReport{
		"levels":   func(a *taguchi.Analysis, _ taguchi.Measure) dataframe.DataFrame { return a.Levels() },
		"rows":     func(a *taguchi.Analysis, _ taguchi.Measure) dataframe.DataFrame { return a.Rows() },
		"response": (*taguchi.Analysis).ResponseTable,
		"anova":    (*taguchi.Analysis).ANOVA,
		"prediction": func(a *taguchi.Analysis, measure taguchi.Measure) dataframe.DataFrame {
			best, err := a.Best(measure)
			if err != nil {
				return frame.Failed(err)
			}
			return a.Predict(best)
		},
	}
}

func (f taguchiFlags) check() error {
	if len(f.factors) == 0 || f.response == "" || f.goal == "" {
		return usage("taguchi needs --factors, --response and --goal")
	}
	if _, err := taguchi.Goal(f.goal).SN(1, 2); err != nil {
		return usageError{err}
	}
	if taguchiReports()[f.report] == nil {
		return usage("there is no report %q: choose from %s", f.report, strings.Join(slices.Sorted(maps.Keys(taguchiReports())), ", "))
	}
	if !slices.Contains([]taguchi.Measure{taguchi.SN, taguchi.Mean, taguchi.LeastSquaresSN, taguchi.LeastSquaresMean}, taguchi.Measure(f.measure)) {
		return usage("there is no measure %q: choose from sn, mean, ls_sn, ls_mean", f.measure)
	}
	return nil
}

func (f taguchiFlags) run(command *cobra.Command, path string) error {
	f.factors, f.pool = frame.Map(f.factors, strings.TrimSpace), frame.Map(f.pool, strings.TrimSpace)
	f.goal = strings.ToLower(f.goal)
	if err := f.check(); err != nil {
		return err
	}
	data, notes, err := readExperiment(path, f.factors, f.response)
	if err != nil {
		return err
	}
	analysis, err := taguchi.Analyze(data, taguchi.Options{Factors: f.factors, Response: f.response, Goal: taguchi.Goal(f.goal)})
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if analysis, err = analysis.Pool(f.pool...); err != nil {
		return usageError{err}
	}
	measure := taguchi.Measure(f.measure)
	command.PrintErrln(analysis.Diagnosis())
	for _, note := range append(notes, analysis.Notes()...) {
		command.PrintErrln(printable(note))
	}
	if best, err := analysis.Best(measure); err == nil {
		command.PrintErrf("Best by %s: %s\n", measure, strings.Join(frame.Map(f.factors, func(name string) string { return fmt.Sprintf("%s=%q", name, best[name]) }), " "))
	}
	err = printTable(command, taguchiReports()[f.report](analysis, measure))
	if f.plot != "" {
		err = cmp.Or(err, deflow.MainEffectsPlot(analysis, measure).Save(f.plot))
	}
	return err
}

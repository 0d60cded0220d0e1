package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/experiments"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/table"
	"github.com/deflow/deflow/deflow/taguchi"
)

type designFlags struct {
	factors []string
	plan    taguchi.PlanOptions
	sheet   experiments.RunSheet
	output  string
	aliases bool
}

func designCommand() *cobra.Command {
	var flags designFlags
	command := &cobra.Command{
		Use:   "design --factor NAME=LEVEL,LEVEL,... ... [--output FILE]",
		Short: "Plan an experiment, and write its run sheet",
		Long: `Plan an experiment on an orthogonal array, and write its run sheet.

The sheet has a line for each run, in a random order, and an empty column for the measurements.
Fill that in, and give the file to deflow taguchi. Without --output the sheet is printed.`,
		Example: `  deflow design --factor heat=180,200,220 --factor flour=wheat,rye,spelt --replicates 3 -o oven.xlsx
  deflow design --factor A=1,2 --factor B=1,2 --factor C=1,2 --factor D=1,2 --interactions "A*B,A*C" --aliases`,
		Args: func(_ *cobra.Command, arguments []string) error {
			if len(arguments) > 0 {
				return usage("design takes no argument, and was given %q: put --factor before each factor, "+
					"and --output before the file", arguments[0])
			}
			return nil
		},
		RunE: func(command *cobra.Command, _ []string) error { return flags.run(command) },
	}
	set := command.Flags()
	set.StringArrayVar(&flags.factors, "factor", nil, "a factor, as `NAME=LEVEL,LEVEL,...`; once for each")
	set.StringSliceVar(&flags.plan.Interactions, "interactions", nil, `pairs to keep columns for, as "A*B,A*C"`)
	set.StringVar(&flags.plan.Array, "array", "",
		"an array such as L18, in the order that textbooks print (default: the smallest that fits)")
	set.IntSliceVar(&flags.plan.Columns, "columns", nil, "the column of --array for each factor, as 1,2,4,7")
	set.IntVar(&flags.sheet.Replicates, "replicates", 1, "how often each row of the array is run")
	set.BoolVar(&flags.sheet.Wide, "wide", false, "put replicates in columns y1, y2, ..., not in lines of their own")
	set.StringVar(&flags.sheet.Response, "response", "y", "the heading of the measurements")
	set.Uint64Var(&flags.sheet.Seed, "seed", 0, "what chooses the order of the runs")
	set.BoolVar(&flags.sheet.InOrder, "in-order", false, "keep the array's order, instead of a random one")
	set.StringVarP(&flags.output, "output", "o", "", "save the run sheet to this .csv or .xlsx `FILE`")
	set.BoolVar(&flags.sheet.Overwrite, "overwrite", false, "replace that file, with any measurements in it")
	set.BoolVar(&flags.aliases, "aliases", false, "print the alias table, instead of the run sheet")
	return command
}

// readFactor reads "heat=180,200,220". A level with a comma is quoted, as in CSV.
func readFactor(text string) (taguchi.Factor, error) {
	name, list, _ := strings.Cut(text, "=")
	reader := csv.NewReader(strings.NewReader(list))
	reader.TrimLeadingSpace, reader.LazyQuotes = true, true
	records, err := reader.ReadAll()
	if err != nil || len(records) != 1 {
		return taguchi.Factor{}, fmt.Errorf("--factor %q has no list of levels: write it as heat=180,200,220", text)
	}
	return taguchi.Factor{Name: strings.TrimSpace(name), Levels: frame.Map(records[0], strings.TrimSpace)}, nil
}

func (f designFlags) design() (taguchi.Design, error) {
	switch {
	case len(f.factors) == 0:
		return taguchi.Design{}, errors.New("design needs a --factor for each factor, as --factor heat=180,200,220")
	case f.sheet.Replicates < 1:
		return taguchi.Design{}, fmt.Errorf("--replicates is %d: give 1 or more", f.sheet.Replicates)
	}
	var factors []taguchi.Factor
	for _, text := range f.factors {
		factor, err := readFactor(text)
		if err != nil {
			return taguchi.Design{}, err
		}
		factors = append(factors, factor)
	}
	return taguchi.PlanWith(f.plan, factors...)
}

func (f designFlags) run(command *cobra.Command) error {
	design, err := f.design()
	if err != nil {
		return usageError{err}
	}
	f.sheet.Design = design
	runs := f.sheet.Frame()
	if runs.Err != nil {
		return usageError{runs.Err}
	}
	if f.output != "" {
		err = f.sheet.Save(f.output)
	}
	if errors.Is(err, experiments.ErrExists) {
		return fmt.Errorf("%s %w: choose another name, or add --overwrite", f.output, experiments.ErrExists)
	}
	if err != nil {
		return err
	}
	if err := f.describe(command); err != nil {
		return err
	}
	switch {
	case f.aliases:
		return printTable(command, design.Aliases())
	case f.output == "":
		return printTable(command, runs)
	}
	return nil
}

// describe tells what was planned, and what to do next.
func (f designFlags) describe(command *cobra.Command) error {
	design, order := f.sheet.Design, fmt.Sprintf("in the random order of --seed %d", f.sheet.Seed)
	if f.sheet.InOrder {
		order = "in the array's order"
	}
	command.PrintErrf("%s: %d rows, and %d runs %s.\n",
		design.Array, design.Rows.Nrow(), design.Rows.Nrow()*f.sheet.Replicates, order)
	for _, note := range design.Notes {
		display.Remark(note)
	}
	isPlain := f.plan.Array == "" && len(f.plan.Interactions) == 0
	if isPlain && slices.Contains([]string{"L12", "L18", "L50"}, design.Array) {
		command.PrintErrf("For the rows and columns that textbooks print, add --array %s.\n", design.Array)
	}
	if len(f.plan.Interactions) > 0 && !f.aliases {
		if err := table.Write(command.ErrOrStderr(), design.Aliases(), "text"); err != nil {
			return err
		}
	}
	if f.output != "" {
		next := display.Printable(f.analysisCommand())
		command.PrintErrln("Fill in the measurements, choose the goal, and run:\n ", next)
	}
	return nil
}

func (f designFlags) analysisCommand() string {
	path := f.output
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	words := []string{"deflow", "taguchi", path, "--factors", commaList(f.sheet.Design.Rows.Names())}
	for _, response := range f.sheet.Responses() {
		words = append(words, "--response", response)
	}
	if len(f.plan.Interactions) > 0 {
		words = append(words, "--interactions", commaList(f.plan.Interactions))
	}
	return strings.Join(frame.Map(words, shellWord), " ") + " --goal larger"
}

// commaList writes a flag's list, which is read as CSV.
func commaList(items []string) string {
	return strings.Join(frame.Map(items, func(item string) string {
		if strings.ContainsAny(item, `,"`) {
			return `"` + strings.ReplaceAll(item, `"`, `""`) + `"`
		}
		return item
	}), ",")
}

// shellWord quotes a word, unless a shell would take it as it is.
func shellWord(word string) string {
	if strings.Trim(strings.ToLower(word), "abcdefghijklmnopqrstuvwxyz0123456789_-.,/") == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

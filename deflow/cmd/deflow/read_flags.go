package main

import (
	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/internal/formats"
)

// readFlags overrule how a shop's file is read.
type readFlags struct {
	layout string
	as     deflow.ReadAs
}

func (f *readFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.layout, "layout", "",
		"what a row of the file is, where the file leaves that open: `jobs|machines`")
	flags.StringVar(&f.as.Job, "job", "", "the `COLUMN` that names the jobs: a heading, or \"column 3\"")
	flags.StringSliceVar(&f.as.Machines, "machines", nil,
		"the machines in the order of the route, as `A,B,C`; or the column that names them, with a row per operation")
	flags.StringVar(&f.as.Duration, "duration", "", "the `COLUMN` of times, with a row per operation")
	flags.StringSliceVar(&f.as.Ignore, "ignore", nil,
		"columns and rows to leave out: `NAMES` such as Setup, \"column 3\", \"line 7\" or hidden")
	flags.StringSliceVar(&f.as.Keep, "keep", nil, "`NAMES` of columns and rows that are machines or jobs after all")
	flags.StringVar(&f.as.Quantity, "quantity", "", "the `COLUMN` to multiply by, where the times are for one piece")
	flags.StringVar(&f.as.Unit, "unit", "", "convert the times to this unit, which those with none are in: `s|min|h|d`")
}

func (f *readFlags) check() error {
	switch deflow.Layout(f.layout) {
	case "", deflow.RowPerJob, deflow.RowPerMachine:
	default:
		return usage("--layout is %q: it must be %s or %s", f.layout, deflow.RowPerJob, deflow.RowPerMachine)
	}
	if (formats.Options{Unit: f.as.Unit}).Check() != nil {
		return usage("--unit is %q: it must be s, min, h or d", f.as.Unit)
	}
	return nil
}

func (f *readFlags) options() []deflow.LoadOption {
	return []deflow.LoadOption{deflow.Layout(f.layout), f.as}
}

package main

import (
	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
)

func listCommand() *cobra.Command {
	var layout string
	command := &cobra.Command{
		Use:   "list FILE",
		Short: "List the instances in a file, and how each is read",
		Args:  takes("the file"),
		RunE: func(command *cobra.Command, arguments []string) error {
			if err := checkLayout(layout); err != nil {
				return err
			}
			return printTable(command, deflow.ListInstances(arguments[0], deflow.Layout(layout)))
		},
	}
	addLayoutFlag(command, &layout)
	return command
}

func addLayoutFlag(command *cobra.Command, layout *string) {
	command.Flags().StringVar(layout, "layout", "", "what a row of the file is, where the file leaves that open: `jobs|machines`")
}

func checkLayout(layout string) error {
	switch deflow.Layout(layout) {
	case "", deflow.RowPerJob, deflow.RowPerMachine:
		return nil
	}
	return usage("--layout is %q: it must be %s or %s", layout, deflow.RowPerJob, deflow.RowPerMachine)
}

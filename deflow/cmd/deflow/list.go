package main

import (
	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
)

func listCommand() *cobra.Command {
	var read readFlags
	var reading bool
	command := &cobra.Command{
		Use:   "list FILE",
		Short: "List the instances in a file, and how each is read",
		Args:  takes("the file"),
		RunE: func(command *cobra.Command, arguments []string) error {
			if err := read.check(); err != nil {
				return err
			}
			if !reading {
				return printTable(command, deflow.ListInstances(arguments[0], read.options()...))
			}
			shop, err := deflow.Load(arguments[0], read.options()...)
			if err != nil {
				return err
			}
			return printTable(command, shop.Reading())
		},
	}
	command.Flags().SortFlags = false
	command.Flags().BoolVar(&reading, "reading", false, "list what each row and column of one instance is taken for")
	read.add(command)
	return command
}

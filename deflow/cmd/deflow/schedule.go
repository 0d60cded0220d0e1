package main

import (
	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
)

type scheduleFlags struct{}

func (f *scheduleFlags) add(*cobra.Command)                    {}
func (f *scheduleFlags) check() error                          { return nil }
func (f *scheduleFlags) orderBefore(*deflow.Shop) (int, error) { return 0, nil }
func (f *scheduleFlags) report(command *cobra.Command, best deflow.Run, _ int) error {
	command.PrintErrln(best)
	return nil
}

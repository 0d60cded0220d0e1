package main

import (
	"errors"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/internal/frame"
)

type paperFlags struct {
	machineFlags
	runs, generations int
	seed              uint64
}

func paperCommand() *cobra.Command {
	var f paperFlags
	command := &cobra.Command{
		Use:   "paper",
		Short: "Run the 2017 study, and print a row for each of its 190 settings",
		Args:  cobra.NoArgs,
		RunE:  func(command *cobra.Command, _ []string) error { return f.run(command) },
	}
	f.add(command)
	command.Flags().IntVar(&f.runs, "runs", 50, "runs of each setting")
	command.Flags().IntVar(&f.generations, "generations", 2000, "generations of each run")
	command.Flags().Uint64Var(&f.seed, "seed", 0, "what the runs' seeds derive from")
	return command
}

func (f *paperFlags) run(command *cobra.Command) error {
	if err := refuseZero(command, "runs", "generations"); err != nil {
		return err
	}
	paper, err := deflow.Paper()
	if err != nil {
		return err
	}
	if paper.StandIn {
		command.PrintErrln(paper.Notice)
	}
	sweep, err := f.stage(command, "sweep", paper.Sweep)
	if err != nil {
		return err
	}
	taguchi, err := f.stage(command, "taguchi", paper.Taguchi)
	if err != nil {
		return err
	}
	return printTable(command, sweep.RBind(taguchi))
}

func (f *paperFlags) stage(command *cobra.Command, name string, study deflow.Study) (dataframe.DataFrame, error) {
	study.Runs, study.Stop.Generations, study.Seed = f.runs, f.generations, f.seed
	study, err := f.apply(study)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	results, err := study.Run(command.Context())
	if err == nil && results.Len() == 0 {
		err = errors.New("this shard has no runs: use fewer shards")
	}
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	summary := results.Summary("strategy", "f", "cr", "np")
	stage := frame.Strings("stage", slices.Repeat([]string{name}, summary.Nrow()))
	return summary.Mutate(stage).Select(slices.Insert(summary.Names(), 1, "stage")), summary.Err
}

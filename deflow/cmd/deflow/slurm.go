package main

import (
	"context"

	"github.com/go-gota/gota/dataframe"
	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/internal/frame"
)

type slurmFlags struct {
	cluster deflow.Slurm
	store   string
}

func slurmCommand() *cobra.Command {
	var f slurmFlags
	command := &cobra.Command{
		Use:   "slurm",
		Short: "Run a study as a Slurm job array",
		Example: `  deflow slurm submit sweep.toml --store runs.db --partition short --time 1:00:00
  deflow slurm wait sweep.toml --store runs.db --summary`,
		RunE: needsCommand,
	}
	command.PersistentFlags().StringVar(&f.cluster.Dir, "dir", "deflow-slurm",
		"a `FOLDER` that the compute nodes can reach")
	command.PersistentFlags().StringVar(&f.store, "store", "",
		"the `FILE` that collects the runs (default: one in the job's folder)")

	submit := f.progressCommand("submit", "Queue the runs that are neither done nor queued", deflow.SlurmJob.Submit)
	submit.Flags().StringVar(&f.cluster.Partition, "partition", "", "for sbatch")
	submit.Flags().StringVar(&f.cluster.Account, "account", "", "for sbatch")
	submit.Flags().StringVar(&f.cluster.Time, "time", "", "for sbatch: each task's limit, such as 2:00:00")
	submit.Flags().StringArrayVar(&f.cluster.Options, "option", nil,
		"one more option for sbatch, as in --option=--mem=2G; may be repeated")
	submit.Flags().IntVar(&f.cluster.Tasks, "tasks", 0,
		"how many tasks (default: one for each half hour of work, and at least 8)")

	command.AddCommand(submit,
		f.progressCommand("status", "Say how far the job has come", deflow.SlurmJob.Progress),
		f.runsCommand("wait", "Wait for the job's end, then collect", deflow.SlurmJob.Wait),
		f.runsCommand("collect", "Merge the ended tasks into the store, and print the runs", deflow.SlurmJob.Collect),
		f.jobCommand("cancel", "End the job's tasks; their finished runs are kept",
			func(command *cobra.Command, job deflow.SlurmJob) error {
				return job.Cancel(command.Context())
			}))
	return command
}

func (f *slurmFlags) jobCommand(name, help string, act func(*cobra.Command, deflow.SlurmJob) error) *cobra.Command {
	return &cobra.Command{
		Use: name + " FILE", Short: help, Args: takes("the study file"),
		RunE: func(command *cobra.Command, arguments []string) error {
			study, err := deflow.LoadStudy(arguments[0])
			if err != nil {
				return err
			}
			study.Store = storeOrNone(f.store)
			return act(command, study.OnSlurm(f.cluster))
		},
	}
}

func (f *slurmFlags) progressCommand(
	name, help string, act func(deflow.SlurmJob, context.Context) (deflow.SlurmProgress, error),
) *cobra.Command {
	return f.jobCommand(name, help, func(command *cobra.Command, job deflow.SlurmJob) error {
		p, err := act(job, command.Context())
		if err != nil {
			return err
		}
		return printTable(command, dataframe.New(
			frame.Ints("runs_done", []int{p.Done}), frame.Ints("runs", []int{p.Total}),
			frame.Ints("tasks_running", []int{p.Running}), frame.Ints("tasks_pending", []int{p.Pending}),
		))
	})
}

func (f *slurmFlags) runsCommand(
	name, help string, act func(deflow.SlurmJob, context.Context) (deflow.Results, error),
) *cobra.Command {
	command := f.jobCommand(name, help, func(command *cobra.Command, job deflow.SlurmJob) error {
		results, err := act(job, command.Context())
		return printRuns(command, results, err)
	})
	addSummaryFlag(command)
	return command
}

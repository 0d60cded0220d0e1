package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
)

func exportCommand() *cobra.Command {
	var store string
	command := &cobra.Command{
		Use:     "export --store FILE",
		Short:   "Print every stored run",
		Example: "  deflow export --store runs.db --format csv > runs.csv",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			results, err := deflow.ReadStore(store)
			return printRuns(command, results, err)
		},
	}
	requireStore(command, &store, "the `FILE` to read")
	addSummaryFlag(command)
	return command
}

func mergeCommand() *cobra.Command {
	var store string
	command := &cobra.Command{
		Use:     "merge --store FILE PART...",
		Short:   "Copy the runs of other stores into one; safe to repeat",
		Example: "  deflow merge --store runs.db part-*.db",
		RunE: func(command *cobra.Command, parts []string) error {
			if len(parts) == 0 {
				return usage("name at least one store to merge from")
			}
			added, err := deflow.Merge(store, parts...)
			if err == nil || added > 0 {
				command.PrintErrf("%s: %d new runs\n", store, added)
			}
			return err
		},
	}
	requireStore(command, &store, "the `FILE` to merge into")
	return command
}

func verifyCommand() *cobra.Command {
	var store string
	var sample int
	var seed uint64
	command := &cobra.Command{
		Use:   "verify --store FILE",
		Short: "Compute a sample of the stored runs again, and fail if any differs",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if sample < 1 {
				return usage("--sample is %d: it must be 1 or more", sample)
			}
			results, err := deflow.ReadStore(store)
			if err != nil {
				return err
			}
			report, err := results.Verify(command.Context(), sample, seed)
			if report.Err != nil {
				return err
			}
			verdicts := report.Col("verdict").Records()
			count := func(verdict string) int {
				return len(slices.DeleteFunc(slices.Clone(verdicts), func(other string) bool { return other != verdict }))
			}
			err = errors.Join(err, printTable(command, report))
			command.PrintErrf("%d the same, %d different, %d not repeatable and only evaluated\n", count("same"), count("differs"), count("evaluated"))
			return err
		},
	}
	requireStore(command, &store, "the `FILE` to check")
	command.Flags().IntVar(&sample, "sample", 20, "how many runs to compute again")
	command.Flags().Uint64Var(&seed, "seed", 0, "what chooses the sample")
	return command
}

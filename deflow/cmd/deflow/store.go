package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/internal/table"
)

func exportCommand() *cobra.Command {
	var path string
	var salvage bool
	command := &cobra.Command{
		Use:     "export --store FILE",
		Short:   "Print every stored run",
		Example: "  deflow export --store runs.db --format csv > runs.csv",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			return export(command, store.Path(path), salvage)
		},
	}
	requireStore(command, &path, "the `FILE` to read")
	addSummaryFlag(command)
	command.Flags().BoolVar(&salvage, "salvage", false, "print what is left of a damaged store, and count the rest")
	return command
}

// export streams the runs where the format allows it.
func export(command *cobra.Command, path string, salvage bool) error {
	streams := !wantsSummary(command) && table.CheckStreams(formatOf(command)) == nil
	stream := func(listing *store.Listing) error {
		return runs.Export(command.OutOrStdout(), listing, formatOf(command))
	}
	switch {
	case streams && salvage:
		return runs.ListSalvaged(path, stream)
	case streams:
		return store.List(path, stream)
	}
	read := runs.ReadStore
	if salvage {
		read = runs.ReadSalvaged
	}
	set, err := read(path)
	return printRuns(command, set, err)
}

func mergeCommand() *cobra.Command {
	var into string
	var salvage bool
	command := &cobra.Command{
		Use:     "merge --store FILE PART...",
		Short:   "Copy the runs of other stores into one; safe to repeat",
		Example: "  deflow merge --store runs.db part-*.db",
		RunE: func(command *cobra.Command, parts []string) error {
			if len(parts) == 0 {
				return usage("name at least one store to merge from")
			}
			var added int
			var err error
			if salvage {
				added, _, err = deflow.Salvage(into, parts...)
			} else {
				added, err = deflow.Merge(into, parts...)
			}
			if err == nil || added > 0 {
				command.PrintErrf("%s: %d new runs\n", into, added)
			}
			return err
		},
	}
	requireStore(command, &into, "the `FILE` to merge into")
	command.Flags().BoolVar(&salvage, "salvage", false, "copy what is left of damaged stores, and count the rest")
	return command
}

func verifyCommand() *cobra.Command {
	var path string
	var sample int
	var seed uint64
	command := &cobra.Command{
		Use:   "verify --store FILE",
		Short: "Check every stored row, compute a sample of the runs again, and fail if any differs",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if sample < 1 {
				return usage("--sample is %d: it must be 1 or more", sample)
			}
			results, err := deflow.ReadStore(path)
			if err != nil {
				return err
			}
			report, err := results.Verify(command.Context(), sample, seed)
			if report.Err != nil {
				return err
			}
			verdicts := report.Col("verdict").Records()
			count := func(verdict string) int {
				return len(frame.Keep(verdicts, func(other string) bool { return other == verdict }))
			}
			err = errors.Join(err, printTable(command, report))
			command.PrintErrf("%d the same, %d different, %d not repeatable and only evaluated\n",
				count("same"), count("differs"), count("evaluated"))
			return err
		},
	}
	requireStore(command, &path, "the `FILE` to check")
	command.Flags().IntVar(&sample, "sample", 20, "how many runs to compute again")
	command.Flags().Uint64Var(&seed, "seed", 0, "what chooses the sample")
	return command
}

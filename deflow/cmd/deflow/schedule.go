package main

import (
	"errors"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/atomicfile"
	"github.com/deflow/deflow/deflow/internal/runner"
)

// scheduleFlags say what to make of the best run.
type scheduleFlags struct {
	schedule, gantt string
	order           []string
	fromOrder       bool
}

func (f *scheduleFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.schedule, "schedule", "", "save the best schedule to this .csv, .xlsx or .json `FILE`")
	flags.StringVar(&f.gantt, "gantt", "", "save its Gantt chart to this .svg, .png or .pdf `FILE`")
	flags.StringSliceVar(&f.order, "order", nil,
		"your own order of the `JOBS`, by name and with commas, to improve on (default: the file's)")
	flags.BoolVar(&f.fromOrder, "from-order", false, "start from that order, as hybrid does without being told")
}

// check refuses, before a long search, a file that could not be saved or that would replace an input.
func (f *scheduleFlags) check(instance, store string) error {
	inputs := []string{store, instance}
	for at := range len(instance) {
		if instance[at] == '#' {
			inputs = append(inputs, instance[:at])
		}
	}
	return errors.Join(
		checkOutput("schedule", f.schedule, inputs, ".csv", ".xlsx", ".json"),
		checkOutput("gantt", f.gantt, inputs, ".svg", ".png", ".pdf"))
}

func checkOutput(flag, path string, inputs []string, extensions ...string) error {
	if path == "" {
		return nil
	}
	if !slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
		return usage("--%s is %q: end the name in one of %s", flag, path, strings.Join(extensions, ", "))
	}
	for _, input := range inputs {
		read, readErr := os.Stat(input)
		written, writtenErr := os.Stat(path)
		if input == path || readErr == nil && writtenErr == nil && os.SameFile(read, written) {
			return usage("--%s would replace %s, which this command reads: choose another name", flag, path)
		}
	}
	return atomicfile.Check(path)
}

// startingFrom gives the algorithm the user's order to start from, where that is wanted.
func (f *scheduleFlags) startingFrom(before deflow.Schedule, algorithm deflow.Algorithm) deflow.Algorithm {
	isDefault := algorithm.Describe().Name == algorithms.Default().Describe().Name
	if f.fromOrder || isDefault && len(f.order) > 0 {
		return deflow.StartFrom(algorithm, before.Sequence())
	}
	return algorithm
}

// outliveReaders keeps the command going, if it has files to save, when whatever reads its output has ended.
func (f *scheduleFlags) outliveReaders() {
	if f.schedule != "" || f.gantt != "" {
		signal.Ignore(syscall.SIGPIPE)
	}
}

func (f *scheduleFlags) save(schedule deflow.Schedule) error {
	var scheduleErr, ganttErr error
	if f.schedule != "" {
		scheduleErr = schedule.Save(f.schedule)
	}
	if f.gantt != "" {
		ganttErr = schedule.Gantt().Save(f.gantt)
	}
	return errors.Join(scheduleErr, ganttErr)
}

// report says how the best run compares with the order before.
func (f *scheduleFlags) report(command *cobra.Command, best deflow.Run, before deflow.Schedule) {
	command.PrintErrln(printable(best.String()))
	unit, whose := best.Shop.Unit(), "the order as listed"
	if len(f.order) > 0 {
		whose = "your order"
	}
	switch saved := before.Makespan() - best.Makespan; {
	case saved > 0:
		command.PrintErrf("%s takes %s, so this saves %s (%.1f%%)\n",
			whose, unit.Format(before.Makespan()), unit.Format(saved), 100*float64(saved)/float64(before.Makespan()))
	case saved == 0:
		command.PrintErrf("%s takes %s, so this saves nothing\n", whose, unit.Format(before.Makespan()))
	default:
		runner.WarnIfWorse(best.Setting.Name, best.Makespan, whose, before.Makespan(), unit)
	}
	if len(f.order) > 0 {
		listed, _ := best.Shop.Schedule() // the listed order always fits
		runner.WarnIfWorse(best.Setting.Name, best.Makespan, "the order as listed", listed.Makespan(), unit)
	}
	if names := best.Schedule().Order(); !slices.Equal(names, strings.Fields(best.Sequence.String())) {
		command.PrintErrln("by name:", printable(strings.Join(names, ", ")))
	}
}

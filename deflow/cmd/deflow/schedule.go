package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/deflow/deflow/deflow"
)

// scheduleFlags say what to make of the best run.
type scheduleFlags struct {
	schedule, gantt string
	order           []string
}

func (f *scheduleFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.schedule, "schedule", "", "save the best schedule to this .csv, .xlsx or .json `FILE`")
	flags.StringVar(&f.gantt, "gantt", "", "save its Gantt chart to this .svg, .png or .pdf `FILE`")
	flags.StringSliceVar(&f.order, "order", nil, "your own order of the `JOBS`, by name and with commas, to compare with (default: the file's)")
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
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return errors.New("cannot write " + path + ": create its folder first")
	}
	for _, input := range inputs {
		read, readErr := os.Stat(input)
		written, writtenErr := os.Stat(path)
		if input == path || readErr == nil && writtenErr == nil && os.SameFile(read, written) {
			return usage("--%s would replace %s, which this command reads: choose another name", flag, path)
		}
	}
	return nil
}

// report says what the best run saves over the order before, and writes the files.
func (f *scheduleFlags) report(command *cobra.Command, best deflow.Run, before deflow.Schedule) error {
	command.PrintErrln(printable(best.String()))
	schedule, unit, whose := best.Schedule(), best.Shop.Unit(), "the order as listed"
	if len(f.order) > 0 {
		whose = "your order"
	}
	if saved := before.Makespan() - best.Makespan; saved > 0 {
		command.PrintErrf("%s takes %s, so this saves %s (%.1f%%)\n",
			whose, unit.Format(before.Makespan()), unit.Format(saved), 100*float64(saved)/float64(before.Makespan()))
	} else {
		command.PrintErrf("%s takes %s, so this saves nothing\n", whose, unit.Format(before.Makespan()))
	}
	if !slices.Equal(schedule.Order(), strings.Fields(best.Sequence.String())) {
		command.PrintErrln("by name:", printable(strings.Join(schedule.Order(), ", ")))
	}
	var scheduleErr, ganttErr error
	if f.schedule != "" {
		scheduleErr = schedule.Save(f.schedule)
	}
	if f.gantt != "" {
		ganttErr = schedule.Gantt().Save(f.gantt)
	}
	return errors.Join(scheduleErr, ganttErr)
}

package figures

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/schedules"
	"github.com/deflow/deflow/deflow/internal/shops"
)

// Gantt draws a schedule.
func Gantt(s schedules.Schedule) chart.Figure {
	if err := s.Err(); err != nil {
		return failed(err)
	}
	title := s.Timed.Instance().Name()
	if s.Name != "" {
		title += ", " + s.Name
	}
	panels, caption := chart.Gantts(timetable(s))
	return chart.New(title+": makespan "+s.MakespanText(), caption, panels...)
}

// Gantts draws schedules of the same jobs and machines on one time axis.
func Gantts(all []schedules.Schedule) chart.Figure {
	if len(all) == 0 {
		return failed(errors.New("there are no schedules to draw: give one or more"))
	}
	for _, s := range all {
		if err := s.Err(); err != nil {
			return failed(err)
		}
		if first := all[0].Shop; !sameLabels(first, s.Shop) {
			return failed(fmt.Errorf("the schedules are of shops (%s, %s) that differ in their jobs, machines or unit, "+
				"so they cannot share a chart: draw each with Gantt", first.Name(), s.Shop.Name()))
		}
	}
	panels, caption := chart.Gantts(frame.Map(all, timetable)...)
	for i, s := range all {
		panels[i] = panels[i].Titled(cmp.Or(s.Name, fmt.Sprint("schedule ", i+1)) + ": makespan " + s.MakespanText())
	}
	names := frame.Map(all, func(s schedules.Schedule) string { return s.Shop.Name() })
	return chart.New(strings.Join(slices.Compact(names), ", "), caption, panels...)
}

func sameLabels(a, b *shops.Shop) bool {
	return a.UnitName() == b.UnitName() && slices.Equal(jobsOf(a.Instance), jobsOf(b.Instance)) &&
		slices.Equal(machinesOf(a.Instance), machinesOf(b.Instance))
}

func jobsOf(in *flowshop.Instance) []string { return frame.Map(frame.Indexes(in.Jobs()), in.JobName) }

func machinesOf(in *flowshop.Instance) []string {
	return frame.Map(frame.Indexes(in.Machines()), in.MachineName)
}

func timetable(s schedules.Schedule) chart.Timetable {
	unit, sequence := s.Timed.Instance().Unit(), s.Timed.Sequence()
	critical := map[[2]int]bool{}
	for _, operation := range s.Timed.CriticalPath() {
		critical[[2]int{operation.Job, operation.Machine}] = true
	}
	return chart.Timetable{
		Jobs:     s.Order(),
		Indexes:  sequence,
		Machines: machinesOf(s.Timed.Instance()),
		Time:     timeAxis("time", s.Shop),
		Span: func(position, machine int) (start, end float64) {
			operation := s.Timed.Operation(position, machine)
			return unit.Value(operation.Start), unit.Value(operation.End)
		},
		Critical: func(position, machine int) bool { return critical[[2]int{sequence[position], machine}] },
	}
}

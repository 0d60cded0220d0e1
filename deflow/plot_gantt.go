package deflow

import (
	"fmt"

	"github.com/deflow/deflow/deflow/internal/chart"
)

// Gantt draws the schedule with the shop's names and unit: a row for each machine, a colour for each job,
// and the critical path underlined. Past 60 jobs a colour stands for a block of consecutive ones.
func (s Schedule) Gantt() Plot {
	if err := s.check(); err != nil {
		return failedPlot(err)
	}
	instance, sequence := s.timed.Instance(), s.timed.Sequence()
	unit := instance.Unit()
	critical := map[[2]int]bool{}
	for _, operation := range s.timed.CriticalPath() {
		critical[[2]int{operation.Job, operation.Machine}] = true
	}
	table := chart.Timetable{
		Jobs: s.Order(), Indexes: sequence, Time: chart.Axis{Label: "time", Clock: unit.Clock},
		Span: func(position, machine int) (start, end float64) {
			operation := s.timed.Operation(position, machine)
			return unit.Value(operation.Start), unit.Value(operation.End)
		},
		Critical: func(position, machine int) bool { return critical[[2]int{sequence[position], machine}] },
	}
	for machine := range instance.Machines() {
		table.Machines = append(table.Machines, instance.MachineName(machine))
	}
	panel, caption := chart.Gantt(table)
	return plotOf(chart.New(fmt.Sprintf("%s: makespan %s", instance.Name(), unit.Format(s.Makespan())), caption, panel))
}

package figures

import (
	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/schedules"
)

// Gantt draws a schedule.
func Gantt(s schedules.Schedule) chart.Figure {
	if err := s.Err(); err != nil {
		return failed(err)
	}
	instance, sequence := s.Timed.Instance(), s.Timed.Sequence()
	unit := instance.Unit()
	critical := map[[2]int]bool{}
	for _, operation := range s.Timed.CriticalPath() {
		critical[[2]int{operation.Job, operation.Machine}] = true
	}
	panel, caption := chart.Gantt(chart.Timetable{
		Jobs:     s.Order(),
		Indexes:  sequence,
		Machines: frame.Map(frame.Indexes(instance.Machines()), instance.MachineName),
		Time:     chart.Axis{Label: "time", Clock: unit.Clock},
		Span: func(position, machine int) (start, end float64) {
			operation := s.Timed.Operation(position, machine)
			return unit.Value(operation.Start), unit.Value(operation.End)
		},
		Critical: func(position, machine int) bool { return critical[[2]int{sequence[position], machine}] },
	})
	return chart.New(instance.Name()+": makespan "+s.MakespanText(), caption, panel)
}

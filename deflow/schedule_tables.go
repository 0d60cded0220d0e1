package deflow

import (
	"errors"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// A scheduleColumn holds names, times or percentages. Times stay ticks, since a frame and a workbook write them differently.
type scheduleColumn struct {
	name     string
	names    []string
	ticks    []int64
	percents []float64
}

func (c scheduleColumn) series(unit flowshop.Unit) series.Series {
	switch {
	case c.names != nil:
		return frame.Strings(c.name, c.names)
	case c.percents != nil:
		return frame.Floats(c.name, c.percents)
	case unit.Clock:
		return frame.Strings(c.name, frame.Map(c.ticks, unit.Format))
	case unit.Decimals > 0:
		return frame.Floats(c.name, frame.Map(c.ticks, unit.Value))
	}
	return frame.Ints(c.name, frame.Map(c.ticks, func(ticks int64) int { return int(ticks) }))
}

func (s Schedule) table(columns func() []scheduleColumn) dataframe.DataFrame {
	if err := s.check(); err != nil {
		return frame.Failed(err)
	}
	return dataframe.New(frame.Map(columns(), func(c scheduleColumn) series.Series { return c.series(s.Shop.Unit()) })...)
}

// Frame returns a row for each operation, job by job in the order in which they run: job, machine, start, end.
func (s Schedule) Frame() dataframe.DataFrame { return s.table(s.operationColumns) }

// CriticalPath returns, in the columns of [Schedule.Frame], a chain of operations that leads from time 0 to
// the makespan without a pause. A delay in any of them delays the whole schedule.
func (s Schedule) CriticalPath() dataframe.DataFrame { return s.table(s.criticalColumns) }

// Utilisation returns a row for each machine:
//
//	busy          the sum of its times
//	idle          the makespan less busy
//	idle_between  the part of idle between its first job and its last
//	utilisation   busy, in percent of the makespan
func (s Schedule) Utilisation() dataframe.DataFrame { return s.table(s.machineColumns) }

// SavingOver sets the makespan against that of another schedule of the same shop, such as today's order.
// It returns one row: before, after, saved, and percent of before.
func (s Schedule) SavingOver(before Schedule) dataframe.DataFrame {
	if err := before.check(); err != nil {
		return frame.Failed(err)
	}
	if s.check() == nil && (s.Shop.Hash() != before.Shop.Hash() || s.Shop.Unit() != before.Shop.Unit()) {
		return frame.Failed(errors.New("the two schedules are of shops with different times: compare two orders of one shop"))
	}
	saved := before.Makespan() - s.Makespan()
	return s.table(func() []scheduleColumn {
		return []scheduleColumn{
			{name: "before", ticks: []int64{before.Makespan()}},
			{name: "after", ticks: []int64{s.Makespan()}},
			{name: "saved", ticks: []int64{saved}},
			{name: "percent", percents: []float64{before.percentOfMakespan(saved)}},
		}
	})
}

func (s Schedule) percentOfMakespan(ticks int64) float64 {
	return 100 * float64(ticks) / float64(max(s.Makespan(), 1))
}

func (s Schedule) operationColumns() []scheduleColumn {
	return s.columnsOf(slices.Collect(s.timed.Operations()))
}

func (s Schedule) criticalColumns() []scheduleColumn { return s.columnsOf(s.timed.CriticalPath()) }

func (s Schedule) columnsOf(operations []flowshop.Operation) []scheduleColumn {
	in := s.timed.Instance()
	return []scheduleColumn{
		{name: "job", names: frame.Map(operations, func(o flowshop.Operation) string { return in.JobName(o.Job) })},
		{name: "machine", names: frame.Map(operations, func(o flowshop.Operation) string { return in.MachineName(o.Machine) })},
		{name: "start", ticks: frame.Map(operations, func(o flowshop.Operation) int64 { return o.Start })},
		{name: "end", ticks: frame.Map(operations, func(o flowshop.Operation) int64 { return o.End })},
	}
}

func (s Schedule) machineColumns() []scheduleColumn {
	in := s.timed.Instance()
	names, busy := make([]string, in.Machines()), make([]int64, in.Machines())
	idle, between := make([]int64, in.Machines()), make([]int64, in.Machines())
	for operation := range s.timed.Operations() {
		busy[operation.Machine] += operation.End - operation.Start
	}
	for machine := range names {
		names[machine] = in.MachineName(machine)
		idle[machine] = s.Makespan() - busy[machine]
		between[machine] = s.timed.Operation(in.Jobs()-1, machine).End - s.timed.Operation(0, machine).Start - busy[machine]
	}
	return []scheduleColumn{
		{name: "machine", names: names},
		{name: "busy", ticks: busy},
		{name: "idle", ticks: idle},
		{name: "idle_between", ticks: between},
		{name: "utilisation", percents: frame.Map(busy, s.percentOfMakespan)},
	}
}

package schedules

import (
	"cmp"
	"errors"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/shops"
)

// A column holds names, times or percentages. Times stay ticks, since a frame and a workbook write them differently.
type column struct {
	name     string
	names    []string
	ticks    []int64
	percents []float64
}

func (c column) series(unit flowshop.Unit) series.Series {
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

func frameOf(columns []column, unit flowshop.Unit) dataframe.DataFrame {
	return dataframe.New(frame.Map(columns, func(c column) series.Series { return c.series(unit) })...)
}

// Times returns the processing times of a shop's first jobs on its first machines, a row for each job.
func Times(shop *shops.Shop, jobs, machines int) dataframe.DataFrame {
	rows := frame.Indexes(jobs)
	columns := []column{{name: "job", names: frame.Map(rows, shop.JobName)}}
	for machine := range machines {
		ticks := frame.Map(rows, func(job int) int64 { return shop.Time(job, machine) })
		columns = append(columns, column{name: shop.MachineName(machine), ticks: ticks})
	}
	return frameOf(columns, shop.Unit())
}

func (s Schedule) table(columns func() []column) dataframe.DataFrame {
	if err := s.Err(); err != nil {
		return frame.Failed(err)
	}
	return frameOf(columns(), s.Shop.Unit())
}

// Operations returns a row for each operation.
func (s Schedule) Operations() dataframe.DataFrame { return s.table(s.operationColumns) }

// CriticalPath returns a row for each operation on the critical path.
func (s Schedule) CriticalPath() dataframe.DataFrame { return s.table(s.criticalColumns) }

// Utilisation returns a row for each machine.
func (s Schedule) Utilisation() dataframe.DataFrame { return s.table(s.machineColumns) }

// SavingOver sets the makespan against that of another schedule of the same shop, in one row.
func (s Schedule) SavingOver(before Schedule) dataframe.DataFrame {
	if err := cmp.Or(before.Err(), s.Err()); err != nil {
		return frame.Failed(err)
	}
	if !s.Shop.SameTimes(before.Shop) {
		return frame.Failed(errors.New("the two schedules are of shops with different times: " +
			"compare two orders of one shop"))
	}
	saved := before.Timed.Makespan() - s.Timed.Makespan()
	return frameOf([]column{
		{name: "before", ticks: []int64{before.Timed.Makespan()}},
		{name: "after", ticks: []int64{s.Timed.Makespan()}},
		{name: "saved", ticks: []int64{saved}},
		{name: "percent", percents: []float64{before.percentOfMakespan(saved)}},
	}, s.Shop.Unit())
}

func (s Schedule) percentOfMakespan(ticks int64) float64 {
	return 100 * float64(ticks) / float64(max(s.Timed.Makespan(), 1))
}

func (s Schedule) operationColumns() []column {
	return s.columnsOf(slices.Collect(s.Timed.Operations()))
}

func (s Schedule) criticalColumns() []column { return s.columnsOf(s.Timed.CriticalPath()) }

func (s Schedule) columnsOf(operations []flowshop.Operation) []column {
	in := s.Timed.Instance()
	job := func(o flowshop.Operation) string { return in.JobName(o.Job) }
	machine := func(o flowshop.Operation) string { return in.MachineName(o.Machine) }
	return []column{
		{name: "job", names: frame.Map(operations, job)},
		{name: "machine", names: frame.Map(operations, machine)},
		{name: "start", ticks: frame.Map(operations, func(o flowshop.Operation) int64 { return o.Start })},
		{name: "end", ticks: frame.Map(operations, func(o flowshop.Operation) int64 { return o.End })},
	}
}

func (s Schedule) machineColumns() []column {
	in := s.Timed.Instance()
	busy, idle, between := make([]int64, in.Machines()), make([]int64, in.Machines()), make([]int64, in.Machines())
	for operation := range s.Timed.Operations() {
		busy[operation.Machine] += operation.End - operation.Start
	}
	for machine := range in.Machines() {
		first, last := s.Timed.Operation(0, machine), s.Timed.Operation(in.Jobs()-1, machine)
		idle[machine] = s.Timed.Makespan() - busy[machine]
		between[machine] = last.End - first.Start - busy[machine]
	}
	return []column{
		{name: "machine", names: frame.Map(frame.Indexes(in.Machines()), in.MachineName)},
		{name: "busy", ticks: busy},
		{name: "idle", ticks: idle},
		{name: "idle_between", ticks: between},
		{name: "utilisation", percents: frame.Map(busy, s.percentOfMakespan)},
	}
}

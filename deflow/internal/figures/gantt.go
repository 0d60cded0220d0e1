package figures

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/schedules"
	"github.com/deflow/deflow/deflow/internal/shops"
)

// Gantt draws a schedule.
func Gantt(s schedules.Schedule) chart.Figure {
	if err := s.Check(); err != nil {
		return failed(err)
	}
	title := s.Timed.Instance().Name()
	if s.Name != "" {
		title += ", " + s.Name
	}
	panels, caption := chart.Gantts(timetable(s, planAxis(s)))
	return chart.New(title+": "+s.Headline(), caption, panels...)
}

// Gantts draws schedules of the same jobs and machines on one time axis.
func Gantts(all []schedules.Schedule) chart.Figure {
	if len(all) == 0 {
		return failed(errors.New("there are no schedules to draw: give one or more"))
	}
	for _, s := range all {
		if err := s.Check(); err != nil {
			return failed(err)
		}
		if first := all[0].Shop; !sameLabels(first, s.Shop) {
			return failed(fmt.Errorf("the schedules are of shops (%s, %s) "+
				"that differ in their jobs, machines or unit, so they cannot share a chart: draw each with Gantt",
				first.Name(), s.Shop.Name()))
		}
	}
	axis := planAxis(all...)
	tables := frame.Map(all, func(s schedules.Schedule) chart.Timetable { return timetable(s, axis) })
	panels, caption := chart.Gantts(tables...)
	for i, s := range all {
		panels[i] = panels[i].Titled(cmp.Or(s.Name, fmt.Sprint("schedule ", i+1)) + ": " + s.Headline())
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

// planAxis shows clock times if the schedules share a calendar.
func planAxis(all ...schedules.Schedule) chart.Axis {
	shop := all[0].Shop
	calendar, tick := shop.Calendar()
	differs := func(s schedules.Schedule) bool {
		other, _ := s.Shop.Calendar()
		return !reflect.DeepEqual(calendar, other)
	}
	if calendar == nil || slices.ContainsFunc(all, differs) {
		return timeAxis("time", shop)
	}
	axis := chart.Axis{Label: "time"}
	if calendar.Pauses() {
		axis.Label = "time (working hours only)"
	}
	axis.Dates = &chart.Dates{Calendar: calendar, Unit: time.Duration(math.Pow10(shop.Unit().Decimals)) * tick}
	return axis
}

func timetable(s schedules.Schedule, axis chart.Axis) chart.Timetable {
	in, stations, positions := s.Timed.Instance(), s.Stations(), s.Positions()
	value := in.Unit().Value
	table := chart.Timetable{
		Jobs: s.Order(), Indexes: s.Timed.Sequence(), Time: axis, Makespan: value(s.Timed.Makespan()),
	}
	for _, station := range stations {
		name := in.MachineName(station.Machine)
		if in.Lanes(station.Machine) > 1 {
			name += fmt.Sprintf(" (%d)", station.Lane+1)
		}
		table.Machines = append(table.Machines, name)
	}
	for position, job := range table.Indexes {
		if due := in.Due(job); due != flowshop.NoDue {
			promise := chart.Promise{Position: position, Due: value(due), End: value(s.Timed.End(job))}
			table.Promises = append(table.Promises, promise)
		}
	}
	critical := map[flowshop.Operation]bool{}
	if in.Objective() == flowshop.Makespan { // the path explains no other objective
		for _, o := range s.Timed.CriticalPath() {
			critical[o] = true
		}
	}
	table.Stays = func(row int) (stays []chart.Stay) {
		for o := range stations[row].Operations {
			stays = append(stays, chart.Stay{
				Position: positions[o.Job], Start: value(o.Start), End: value(o.End),
				Setup: value(o.Setup), Blocked: value(o.Blocked),
				Critical: critical[o], Late: s.Late(o.Job) && o.End == s.Timed.End(o.Job),
			})
		}
		return stays
	}
	return table
}

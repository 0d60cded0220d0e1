package deflow

import (
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/figures"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/schedules"
)

// A Schedule gives every operation of a shop its start and end, each as early as the order of the jobs allows.
// Get one from [Run.Schedule], or for an order of your own from [Shop.Schedule].
//
// Its frames hold times in the shop's own unit: numbers, or h:mm:ss text for a shop that was given so.
type Schedule struct {
	Shop  *Shop
	timed schedules.Schedule
}

func scheduleOf(s schedules.Schedule) (Schedule, error) {
	return Schedule{shopOf(s.Shop), s}, s.Err()
}

func (s Schedule) inner() schedules.Schedule {
	s.timed.Shop = s.Shop.inner()
	return s.timed
}

// Schedule times an order of your own, given by the names of all the jobs. Letter case and accents
// matter only where they tell two jobs apart. With no names, the jobs run in the order of the file.
func (s *Shop) Schedule(jobs ...string) (Schedule, error) {
	return scheduleOf(schedules.ByName(s.inner(), jobs))
}

// ScheduleByNumber is [Shop.Schedule] with the jobs numbered from 1 in the order of the file, whatever their names.
func (s *Shop) ScheduleByNumber(jobs ...int) (Schedule, error) {
	return scheduleOf(schedules.ByNumber(s.inner(), jobs))
}

// Makespan returns when the last job is done, in ticks. Shop.Unit().Format writes it in the shop's unit.
func (s Schedule) Makespan() int64 { return s.timed.Timed.Makespan() }

// Order returns the names of the jobs, in the order in which they run.
func (s Schedule) Order() []string { return s.inner().Order() }

// Sequence returns the jobs' indexes, in the order in which they run.
func (s Schedule) Sequence() Sequence { return s.timed.Timed.Sequence() }

// Frame returns a row for each operation, job by job in the order in which they run: job, machine, start, end.
func (s Schedule) Frame() dataframe.DataFrame { return s.inner().Operations() }

// CriticalPath returns, in the columns of [Schedule.Frame], a chain of operations that leads from time 0 to
// the makespan without a pause. A delay in any of them delays the whole schedule.
func (s Schedule) CriticalPath() dataframe.DataFrame { return s.inner().CriticalPath() }

// Utilisation returns a row for each machine:
//
//	busy          the sum of its times
//	idle          the makespan less busy
//	idle_between  the part of idle between its first job and its last
//	utilisation   busy, in percent of the makespan
func (s Schedule) Utilisation() dataframe.DataFrame { return s.inner().Utilisation() }

// SavingOver sets the makespan against that of another schedule of the same shop, such as today's order.
// It returns one row: before, after, saved, and percent of before.
func (s Schedule) SavingOver(before Schedule) dataframe.DataFrame {
	return s.inner().SavingOver(before.inner())
}

// Gantt draws the schedule with the shop's names and unit: a row for each machine, and the critical path underlined.
// A job has the same colour and number in every chart of its shop. Past 150 jobs a colour stands for a block of
// consecutive places instead.
func (s Schedule) Gantt() Plot { return plotOf(figures.Gantt(s.inner())) }

// Named returns the schedule under a label, which heads its chart in [Schedule.Gantt] and [Gantts].
func (s Schedule) Named(label string) Schedule {
	s.timed.Name = label
	return s
}

// Gantts draws schedules of the same jobs and machines one above the other, on one time axis:
//
//	Show(Gantts(today.Named("before"), run.Schedule().Named("after")))
func Gantts(schedules ...Schedule) Plot {
	return plotOf(figures.Gantts(frame.Map(schedules, Schedule.inner)))
}

// Save writes the schedule in the format that the path's extension names:
//
//	.csv   the rows of Frame
//	.xlsx  Frame, Utilisation and CriticalPath, a sheet each
//	.json  an object with shop, makespan, order, operations, machines and critical_path
//
// Names stay text, even "=SUM(A1)". After an error, a file that was there is as it was.
func (s Schedule) Save(path string) error { return s.inner().Save(path) }

// String returns the makespan and the order, as in "makespan 12.5: Rye, Bagel, Scone".
func (s Schedule) String() string {
	if err := s.inner().Err(); err != nil {
		return err.Error()
	}
	return "makespan " + s.inner().MakespanText() + ": " + strings.Join(s.Order(), ", ")
}

func (s Schedule) show() {
	if err := s.inner().Err(); err != nil {
		Show(err)
		return
	}
	s.showOrder("Makespan " + s.inner().MakespanText())
}

func (s Schedule) showOrder(lead string) {
	const mostJobs = 500
	order := s.Order()
	if len(order) > mostJobs {
		order = append(order[:mostJobs], "…")
	}
	Say("**%s:** %s", lead, strings.Join(order, ", "))
}

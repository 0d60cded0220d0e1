package deflow

import (
	"errors"
	"fmt"
	"strings"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// A Schedule gives every operation of a shop its start and end, each as early as the order of the jobs allows.
// Get one from [Run.Schedule], or for an order of your own from [Shop.Schedule].
//
// Its frames hold times in the shop's own unit: numbers, or h:mm:ss text for a shop that was given so.
type Schedule struct {
	Shop  *Shop
	timed flowshop.Schedule
	err   error
}

var errEmptyShop = errors.New("the shop is empty: get one from Load or NewShop")

func newSchedule(shop *Shop, sequence flowshop.Sequence) Schedule {
	if shop.empty() {
		return Schedule{err: errEmptyShop}
	}
	timed, err := flowshop.NewSchedule(shop.Instance, sequence)
	return Schedule{shop, timed, err}
}

func (s Schedule) check() error {
	if s.err == nil && (s.timed.Instance() == nil || s.Shop.empty()) {
		return errors.New("the schedule is empty: get one from a Run or a Shop")
	}
	return s.err
}

// Schedule times an order of your own, given by the names of all the jobs. Letter case and accents
// matter only where they tell two jobs apart. With no names, the jobs run in the order of the file.
func (s *Shop) Schedule(jobs ...string) (Schedule, error) {
	if s.empty() {
		return Schedule{}, errEmptyShop
	}
	const shared = -1
	exact, loose := make(map[string]int, s.Jobs()), make(map[string]int, s.Jobs())
	var sequence flowshop.Sequence
	for job := range s.Jobs() {
		exact[s.JobName(job)] = job
		key := formats.Fold(s.JobName(job))
		if _, taken := loose[key]; taken {
			loose[key] = shared
		} else {
			loose[key] = job
		}
		if len(jobs) == 0 {
			sequence = append(sequence, job)
		}
	}
	for _, name := range jobs {
		job, found := exact[name]
		if !found {
			job, found = loose[formats.Fold(name)]
		}
		if !found || job == shared {
			return Schedule{}, fmt.Errorf("%s has no job %q: give each name as the shop spells it, such as %q", s.Name(), name, s.JobName(0))
		}
		sequence = append(sequence, job)
	}
	schedule := newSchedule(s, sequence)
	return schedule, schedule.err
}

// ScheduleByNumber is [Shop.Schedule] with the jobs numbered from 1 in the order of the file, whatever their names.
func (s *Shop) ScheduleByNumber(jobs ...int) (Schedule, error) {
	if s.empty() || len(jobs) == 0 {
		return s.Schedule()
	}
	for _, job := range jobs {
		if job < 1 || job > s.Jobs() {
			return Schedule{}, fmt.Errorf("%s has no job number %d: number the jobs from 1 to %d", s.Name(), job, s.Jobs())
		}
	}
	schedule := newSchedule(s, frame.Map(jobs, func(job int) int { return job - 1 }))
	return schedule, schedule.err
}

// Makespan returns when the last job is done, in ticks. Shop.Unit().Format writes it in the shop's unit.
func (s Schedule) Makespan() int64 { return s.timed.Makespan() }

// Order returns the names of the jobs, in the order in which they run.
func (s Schedule) Order() []string { return frame.Map(s.timed.Sequence(), s.timed.Instance().JobName) }

// String returns the makespan and the order, as in "makespan 12.5: Rye, Bagel, Scone".
func (s Schedule) String() string {
	if err := s.check(); err != nil {
		return err.Error()
	}
	return "makespan " + s.Shop.Unit().Format(s.Makespan()) + ": " + strings.Join(s.Order(), ", ")
}

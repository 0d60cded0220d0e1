package deflow

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/taguchi"
)

// mostShownJobs is the longest order that Show spells out.
const mostShownJobs = 500

func (s *Shop) show() {
	if s.empty() {
		Show(errEmptyShop)
		return
	}
	jobs, machines := s.Jobs(), min(s.Machines(), 20)
	if jobs > 25 {
		jobs = 10
	}
	columns := make([]scheduleColumn, 1+machines)
	for job := range jobs {
		columns[0].name, columns[0].names = "job", append(columns[0].names, s.JobName(job))
		for machine := range machines {
			c := &columns[1+machine]
			c.name, c.ticks = s.MachineName(machine), append(c.ticks, s.Time(job, machine))
		}
	}
	if jobs == s.Jobs() && machines == s.Machines() {
		Say("%v", s)
	} else {
		Say("%v. The times of the first %d jobs on %s:", s, jobs, countOf(machines, "machine"))
	}
	Show(dataframe.New(frame.Map(columns, func(c scheduleColumn) series.Series { return c.series(s.Unit()) })...))
}

func (r Run) show() {
	schedule := newSchedule(r.Shop, r.Sequence)
	if Say("%v", r); schedule.check() == nil {
		schedule.showOrder("Order")
	}
}

func (s Schedule) show() {
	if err := s.check(); err != nil {
		Show(err)
		return
	}
	s.showOrder("Makespan " + s.Shop.Unit().Format(s.Makespan()))
}

func (s Schedule) showOrder(lead string) {
	order := s.Order()
	if len(order) > mostShownJobs {
		order = append(order[:mostShownJobs], "…")
	}
	Say("**%s:** %s", lead, strings.Join(order, ", "))
}

// show leaves out the parameters that all settings share, and names them once.
func (r Results) show() {
	summary := r.Summary()
	if summary.Err != nil || len(r.groups) == 0 {
		Show(cmp.Or(r.err, summary.Err, errNoRuns))
		return
	}
	var shared, dropped []string
	for _, column := range r.columns() {
		first := &r.groups[0]
		if column.kind == paramColumn && !slices.ContainsFunc(r.groups, func(g group) bool { return column.text(&g, nil) != column.text(first, nil) }) {
			shared, dropped = append(shared, column.name+"="+column.text(first, nil)), append(dropped, column.name)
		}
	}
	if len(shared) == 0 {
		Say("%v.", r)
		Show(summary)
		return
	}
	Say("%v, all with %s.", r, strings.Join(shared, ", "))
	Show(summary.Drop(dropped))
}

func (s Study) show() {
	cells, err := s.plan()
	if err != nil {
		Show(err)
		return
	}
	shops := map[*Shop]bool{}
	for _, c := range cells {
		shops[c.shop] = true
	}
	Say("A study of %s × %s × %s.", countOf(len(shops), "instance"), countOf(len(cells)/max(len(shops), 1), "setting"), countOf(cmp.Or(s.Runs, 1), "run"))
}

func showSettings(settings Settings) {
	list, err := settings.Algorithms()
	if err == nil && slices.Contains(list, nil) {
		err = errors.New("a setting is nil: pass one such as DE{F: 0.2, Cr: 0.1}")
	}
	if err != nil {
		Show(err)
		return
	}
	Show(dataframe.New(frame.Strings("setting", frame.Map(list, func(a Algorithm) string { return a.Describe().String() }))))
}

func showDesign(design taguchi.Design) {
	if design.Rows.Nrow() == 0 {
		Show(errors.New("the design is empty: make one with taguchi.Plan"))
		return
	}
	Say("**%s**, of %d rows.", design.Array, design.Rows.Nrow())
	Notice(strings.Join(design.Notes, " "))
	Show(design.Rows)
}

func showAnalysis(analysis *taguchi.Analysis) {
	levels := analysis.Levels()
	if levels.Err == nil {
		Say("%v", analysis.Diagnosis())
	}
	Notice(strings.Join(analysis.Notes(), " "))
	Show(levels)
}

package deflow

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// A Finding is a table and a picture with their reading in words. Any part may be missing; [Show] displays the rest.
type Finding struct {
	Table dataframe.DataFrame
	Plot  Plot
	Text  string
}

func failedFinding(err error) Finding { return Finding{Table: frame.Failed(err)} }

func (f Finding) show() {
	if f.Table.Err != nil || f.Table.Ncol() > 0 {
		Show(f.Table)
	}
	if f.Plot.Err != nil || len(f.Plot.Panels()) > 0 {
		Show(f.Plot)
	}
	if f.Text != "" {
		Say("%s", f.Text)
	}
}

// A Generation is one step of classic DE laid open, for teaching. Members count from 1.
type Generation struct {
	Population Finding   // each member's keys, order and makespan
	Trials     []Finding // how each member's trial was made
	Selection  Finding   // which trials replace their targets
}

func (g Generation) show() { Show(g.Population, g.Selection) }

// mostExplained is the most jobs, and the most members, that a Generation lays out.
const mostExplained = 100

// FirstGeneration returns the first generation of the run that [Solve] makes with this setting and seed.
func FirstGeneration(shop *Shop, setting DE, seed uint64) (Generation, error) {
	if shop.empty() {
		return Generation{}, errEmptyShop
	}
	if max(shop.Jobs(), setting.Np) > mostExplained {
		return Generation{}, fmt.Errorf("%d jobs at Np %d are too many to lay out: use at most %d of each", shop.Jobs(), setting.Np, mostExplained)
	}
	description := setting.Describe()
	steps, err := setting.FirstGeneration(shop.Instance, runSeed(seed, description.String(), 1))
	if err != nil {
		return Generation{}, err
	}
	if len(steps) == 0 {
		return Generation{}, fmt.Errorf("the run on %s ended before its first generation: try another shop or seed", shop.Name())
	}
	l := lesson{shop, setting, steps}
	generation := Generation{Population: l.population(), Selection: l.selection()}
	for member := range steps {
		generation.Trials = append(generation.Trials, l.trial(member))
	}
	return generation, nil
}

type lesson struct {
	shop    *Shop
	setting DE
	steps   []de.Step
}

func (l lesson) order(m de.Member) string {
	return strings.Join(frame.Map(m.Sequence, l.shop.JobName), " ")
}

func (l lesson) makespan(m de.Member) string { return l.shop.Unit().Format(m.Makespan) }

// A keyRow is a line of a table with a column for each job.
type keyRow struct {
	name            string
	cells           []string
	order, makespan string
}

func keyTexts(keys []float64) []string {
	return frame.Map(keys, func(key float64) string { return strconv.FormatFloat(key, 'f', 2, 64) })
}

func (l lesson) memberRow(name string, m de.Member) keyRow {
	return keyRow{name, keyTexts(m.Keys), l.order(m), l.makespan(m)}
}

func (l lesson) keyTable(heading string, rows []keyRow) dataframe.DataFrame {
	columns := []series.Series{frame.Strings(heading, frame.Map(rows, func(r keyRow) string { return r.name }))}
	for job := range l.shop.Jobs() {
		columns = append(columns, frame.Strings("key "+l.shop.JobName(job), frame.Map(rows, func(r keyRow) string { return r.cells[job] })))
	}
	return dataframe.New(append(columns,
		frame.Strings("order", frame.Map(rows, func(r keyRow) string { return r.order })),
		frame.Inferred("makespan", frame.Map(rows, func(r keyRow) string { return r.makespan })))...)
}

func (l lesson) population() Finding {
	var rows []keyRow
	for member, step := range l.steps {
		rows = append(rows, l.memberRow(strconv.Itoa(member+1), step.Target))
	}
	best := l.steps[0].Best
	return Finding{
		Table: l.keyTable("member", rows),
		Text:  fmt.Sprintf("The best of the %d is member %d, with makespan %s.", len(rows), best+1, l.makespan(l.steps[best].Target)),
	}
}

func (l lesson) trial(member int) Finding {
	step := l.steps[member]
	var rows []keyRow
	if strings.Contains(l.setting.Strategy.String(), "best") {
		rows = append(rows, keyRow{name: fmt.Sprintf("best: member %d", step.Best+1), cells: keyTexts(l.steps[step.Best].Target.Keys)})
	}
	for i, parent := range step.Parents {
		rows = append(rows, keyRow{name: fmt.Sprintf("r%d: member %d", i, parent+1), cells: keyTexts(l.steps[parent].Target.Keys)})
	}
	sources := frame.Map(step.FromDonor, func(donated bool) string { return map[bool]string{true: "donor", false: "target"}[donated] })
	rows = append(rows,
		keyRow{name: "donor", cells: keyTexts(step.Donor)},
		l.memberRow(fmt.Sprintf("target: member %d", member+1), step.Target),
		keyRow{name: "taken from", cells: sources},
		l.memberRow("trial", step.Trial))
	donated := len(slices.DeleteFunc(slices.Clone(step.FromDonor), func(donated bool) bool { return !donated }))
	outcome := "is dropped"
	if step.Replaces {
		outcome = "takes the target's place"
	}
	return Finding{
		Table: l.keyTable("vector", rows),
		Text: fmt.Sprintf("The trial has %d of its %d keys from the donor. Its makespan is %s against the target's %s, so it %s.",
			donated, l.shop.Jobs(), l.makespan(step.Trial), l.makespan(step.Target), outcome),
	}
}

func (l lesson) selection() Finding {
	var (
		members            []int
		survivors          []string
		replaced           int
		before, after      float64
		unit               = l.shop.Unit()
		bestOld, bestAfter = l.steps[l.steps[0].Best].Target.Makespan, l.steps[0].Target.Makespan
	)
	for member, step := range l.steps {
		survivor, kept := "target", step.Target.Makespan
		if step.Replaces {
			survivor, kept, replaced = "trial", step.Trial.Makespan, replaced+1
		}
		if step.Replaces && kept == step.Target.Makespan {
			survivor += " (a tie)"
		}
		members, survivors = append(members, member+1), append(survivors, survivor)
		before, after, bestAfter = before+unit.Value(step.Target.Makespan), after+unit.Value(kept), min(bestAfter, kept)
	}
	size := float64(len(l.steps))
	return Finding{
		Table: dataframe.New(
			frame.Ints("member", members),
			frame.Strings("target order", frame.Map(l.steps, func(s de.Step) string { return l.order(s.Target) })),
			frame.Inferred("target makespan", frame.Map(l.steps, func(s de.Step) string { return l.makespan(s.Target) })),
			frame.Strings("trial order", frame.Map(l.steps, func(s de.Step) string { return l.order(s.Trial) })),
			frame.Inferred("trial makespan", frame.Map(l.steps, func(s de.Step) string { return l.makespan(s.Trial) })),
			frame.Strings("survivor", survivors)),
		Text: fmt.Sprintf("Trials replace %d of the %d targets. The mean makespan was %.1f and is now %.1f; the best was %s and is now %s.",
			replaced, len(l.steps), before/size, after/size, unit.Format(bestOld), unit.Format(bestAfter)),
	}
}

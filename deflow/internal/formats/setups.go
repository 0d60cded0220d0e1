package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/words"
)

// A setupTable has a row for what a machine has just worked on, and a column for what comes next.
type setupTable struct {
	what string // as the user knows it: `key "setups"`, `paint.csv`
	patch
	unit     unitLabel
	from, to []string // the names of its rows and columns; nil if they are in the order of the jobs
	families []int    // given from Go: each job's row and column
	how      string   // how from and to were told apart
	doubts   []string

	// These say which machines it is for. With neither it is for all, or for the next machine of the route.
	machines []string // their names
	titles   []string // texts that may name them, the nearest first
}

// A fittedTable is a setupTable with its place in a shop.
type fittedTable struct {
	setupTable
	rows, columns []int  // for each job
	on            []int  // its machines, or nil for all
	by            string // "by job"
}

func (t *termsReader) readSetups() error {
	tables, err := t.setupTables()
	if err != nil || len(tables) == 0 {
		if err == nil && t.Family != "" {
			return errors.New("--family names the column that a table of setups goes by: give that table with --setups")
		}
		return err
	}
	fitted := make([]*fittedTable, len(tables))
	for i, table := range tables {
		fitted[i] = &fittedTable{setupTable: table}
		if err := cmp.Or(t.findJobs(fitted[i]), t.findMachines(fitted[i])); err != nil {
			return fmt.Errorf("the setups from %s: %w", table.what, err)
		}
	}
	byMachine, err := t.byMachine(fitted)
	if err != nil {
		return err
	}
	t.describeSetups(fitted)
	return t.fillSetups(byMachine)
}

// setupTables returns the tables that the options give, or else those of the shop's own file.
func (t *termsReader) setupTables() ([]setupTable, error) {
	tables := slices.Clone(t.setupFile.tables)
	for _, given := range t.Given {
		if given.err != nil {
			return nil, given.err
		}
		if given.setups != nil {
			tables = append(tables, *given.setups)
		}
	}
	if len(tables) > 0 {
		return t.cutStacks(tables), nil
	}
	jobs, machines, found := t.in.Jobs(), t.in.Machines(), t.about(setups)
	advice := fmt.Sprintf("give a table of %d × %[1]d from job to job, for all machines or for each of the %d",
		jobs, machines)
	for _, e := range found {
		if e.width != jobs || e.height != jobs && (e.height != jobs*machines || len(found) > 1) {
			return nil, e.errShape(advice)
		}
		// A lone table under a label such as "M2" is hardly meant for all machines.
		if len(found) != machines && (len(found) > 1 || e.height == jobs && e.guess != "") {
			return nil, e.errShape(advice)
		}
		table := setupTable{what: e.what, patch: e.patch, unit: e.unit, how: fromRows}
		if jobs == machines && e.height == jobs && len(found) == 1 && !e.hasZeroDiagonal() {
			table.doubts = []string{fmt.Sprintf("%s was taken for setups from job to job, but may have one for each "+
				"job and machine: write 0 from each job to itself if it is right, or else give --ignore %q",
				e.what, e.handle)}
		}
		tables = append(tables, table)
	}
	return t.cutStacks(tables), nil
}

// cutStacks cuts bare rows of numbers that hold a table for each machine.
func (t *termsReader) cutStacks(tables []setupTable) []setupTable {
	whole, jobs := setupTable{}, t.in.Jobs()
	if len(tables) == 1 {
		whole = tables[0]
	}
	if whole.from != nil || whole.fromGo || whole.height != jobs*t.in.Machines() || whole.width != jobs {
		return tables
	}
	tables = nil
	for machine := range t.in.Machines() {
		table := whole
		table.patch = whole.rowsFrom(machine*jobs, jobs)
		tables = append(tables, table)
	}
	return tables
}

// findJobs finds each job's row and column: by its place, by its name, or by its family.
func (t *termsReader) findJobs(f *fittedTable) error {
	jobs := t.in.Jobs()
	switch {
	case f.families != nil:
		if len(f.families) != jobs || slices.Min(f.families) < 0 || slices.Max(f.families) >= f.height {
			return fmt.Errorf("give each of the %d jobs a family from 0 to %d", jobs, f.height-1)
		}
		f.rows, f.columns, f.by = f.families, f.families, "by family"
	case f.from != nil:
		return t.matchNames(f)
	case f.height != jobs || f.width != jobs:
		return fmt.Errorf("the table is %d × %d, and the shop has %s: give it a row and a column for each, "+
			"or head them with the names of jobs or families", f.height, f.width, words.Count(jobs, "job"))
	default:
		f.rows, f.columns, f.by = span(0, jobs), span(0, jobs), "by job"
	}
	return nil
}

// A naming gives each job a name by which a table of setups may know it: its own, or its family's.
type naming struct {
	source *extra // nil for the jobs' own names
	names  []string
}

func (t *termsReader) namings() ([]naming, error) {
	if t.Family != "" {
		e, err := t.named("--family", t.Family)
		if err == nil {
			e, err = t.byJob(e)
		}
		if err != nil {
			return nil, err
		}
		return []naming{{&e, e.texts()}}, nil
	}
	all := []naming{{nil, t.jobNames()}}
	for _, e := range t.about(unknownTopic) {
		// Numbers would match a table's numbered jobs by chance.
		e, err := t.byJob(e)
		if err == nil && countFunc(e.texts(), looksNumeric) < e.length() {
			all = append(all, naming{&e, e.texts()})
		}
	}
	return all, nil
}

// matchNames goes by the jobs' names if the table has them all, and else by the one column whose names it has.
func (t *termsReader) matchNames(f *fittedTable) error {
	namings, err := t.namings()
	if err != nil {
		return err
	}
	var fits []naming
	nearest, most := namings[0], 0
	for _, n := range namings {
		_, missing := placesOf(n.names, f.from)
		_, unknown := placesOf(f.from, n.names)
		if missing == nil {
			fits = append(fits, n)
		}
		if known := len(f.from) - len(unknown); known > most {
			nearest, most = n, known
		}
	}
	differs := func(n naming) bool { return !slices.Equal(foldAll(n.names), foldAll(fits[0].names)) }
	if len(fits) > 0 {
		nearest = fits[0]
	}
	other := slices.IndexFunc(fits, differs)
	if other > 0 && nearest.source != nil {
		return fmt.Errorf("both %s and %s have its names: give --family %q or --family %q",
			nearest.source.what, fits[other].source.what, nearest.source.handle, fits[other].source.handle)
	}
	if other > 0 {
		e := fits[other].source
		f.doubts = append(slices.Clip(f.doubts), fmt.Sprintf("the setups from %s go by the jobs' names, though %s "+
			"has its names too: give --family %q to go by that, or else --ignore %[3]q", f.what, e.what, e.handle))
	}
	return t.matchNaming(f, nearest)
}

func (t *termsReader) matchNaming(f *fittedTable, n naming) error {
	var missing []string
	f.rows, missing = placesOf(n.names, f.from)
	f.columns, _ = placesOf(n.names, f.to)
	_, unknown := placesOf(f.from, n.names)
	switch blank := slices.Index(n.names, ""); {
	case n.source == nil && len(unknown) == len(f.from):
		return fmt.Errorf("its names (%s) are unknown: they are neither the jobs' nor in a column of the shop; "+
			"correct them, or name the column of families with --family", few(unknown))
	case n.source == nil && unknown != nil:
		return fmt.Errorf("it has the unknown name %s, which is no job of the shop%s: give it a row and a column "+
			"for each job and no others, or name a column of families with --family",
			few(unknown), reasonIf(missing != nil, ", and lacks "+few(missing)))
	case n.source == nil && missing != nil:
		return fmt.Errorf("the table is %d × %d, and the shop has %s: add a row and a column for %s",
			f.height, f.width, words.Count(t.in.Jobs(), "job"), few(missing))
	case n.source == nil:
		f.by = "by job"
		return nil
	case blank >= 0:
		return fmt.Errorf("job %q has no family in %s: give it one", t.in.JobName(blank), n.source.what)
	case missing != nil:
		return fmt.Errorf("it lacks %s of %s%s: give it a row and a column for each family", few(missing),
			n.source.what, reasonIf(unknown != nil, ", and has the unknown name "+few(unknown)))
	}
	f.by = "by " + n.source.what
	if !slices.ContainsFunc(t.parts, func(p Part) bool { return p.What == n.source.what && p.Role == Families }) {
		t.use(*n.source, Families, "of the setups")
	}
	return nil
}

// findMachines finds the machines that a table names, or else those in the nearest of its titles that has any.
func (t *termsReader) findMachines(f *fittedTable) error {
	route := make([]string, t.in.Machines())
	for machine := range route {
		route[machine] = t.in.MachineName(machine)
	}
	for _, name := range f.machines {
		isCalled := func(own string) bool { return Fold(withoutUnit(own)) == Fold(withoutUnit(name)) }
		machine := slices.IndexFunc(route, isCalled)
		if machine < 0 {
			return fmt.Errorf("%q is an unknown machine: the shop has %s", name, words.Few(route, maxSections))
		}
		f.on = append(f.on, machine)
	}
	for _, title := range f.titles {
		if f.on != nil || slices.Contains(wordsOf(title), "all") {
			return nil
		}
		f.on = machinesIn(title, route)
		if f.on == nil && namesSomeMachine(title) {
			return fmt.Errorf("%s seems to name a machine, but the shop has only %s: write one of those there, "+
				"or \"all machines\"", quote(title), words.Few(route, maxSections))
		}
	}
	hinted := machinesIn(t.setupFile.name, route)
	if f.on == nil && hinted != nil && !f.fromGo && f.from != nil {
		f.doubts = append(slices.Clip(f.doubts), fmt.Sprintf("the setups from %s are taken for all machines, "+
			"though the file's name has %q: write that, or \"all machines\", above the table",
			f.what, route[hinted[0]]))
	}
	return nil
}

// machinesIn returns the machines whose names a text has, but not "Weld" where the text has "Weld 2".
func machinesIn(text string, route []string) (found []int) {
	spaced := func(text string) string { return " " + strings.Join(wordsOf(withoutUnit(text)), " ") + " " }
	rest := spaced(text)
	byLength := slices.SortedStableFunc(slices.Values(span(0, len(route))), func(a, b int) int {
		return len(route[b]) - len(route[a])
	})
	for _, machine := range byLength {
		name := spaced(route[machine])
		// A lone letter or number may be anything in a longer text, such as the 1 of "Sheet1".
		isVague := areTokens([]string{route[machine]}) && rest != name && memberOf(text) != machineRole
		if !isVague && strings.TrimSpace(name) != "" && strings.Contains(rest, name) {
			found, rest = append(found, machine), strings.Replace(rest, name, " ", 1)
		}
	}
	slices.Sort(found)
	return found
}

// namesSomeMachine holds for "Painting" and "Setups on M7".
func namesSomeMachine(title string) bool {
	all := wordsOf(title)
	return slices.ContainsFunc(span(0, len(all)), func(i int) bool {
		return memberOf(strings.Join(all[i:min(i+2, len(all))], " ")) == machineRole
	})
}

// byMachine returns each machine's table, which may be nil, or a single one for all.
func (t *termsReader) byMachine(tables []*fittedTable) ([]*fittedTable, error) {
	machines := t.in.Machines()
	if !slices.ContainsFunc(tables, func(f *fittedTable) bool { return f.on != nil || f.fromGo }) {
		if len(tables) != 1 && len(tables) != machines {
			return nil, fmt.Errorf("there are %d tables of setups for %d machines: "+
				"write each table's machine above it, or name its sheet so", len(tables), machines)
		}
		for machine, f := range tables[:len(tables)/machines*machines] {
			f.on = []int{machine}
		}
		return tables, nil
	}
	byMachine := make([]*fittedTable, machines)
	for _, f := range tables {
		if f.on == nil && !f.fromGo && len(t.setupFile.tables) > 1 {
			return nil, fmt.Errorf("the setups from %s name no machine, as the other tables do: write it above them",
				f.what)
		}
		for machine, taken := range byMachine {
			if f.on != nil && !slices.Contains(f.on, machine) {
				continue
			}
			if taken != nil && !f.fromGo { // a table from Go replaces those before it
				return nil, fmt.Errorf("both %s and %s have setups for %s: keep one", taken.what, f.what,
					t.in.MachineName(machine))
			}
			byMachine[machine] = f
		}
	}
	if len(slices.Compact(slices.Clone(byMachine))) == 1 {
		return byMachine[:1], nil
	}
	return byMachine, nil
}

func (t *termsReader) describeSetups(tables []*fittedTable) {
	var phrases []string
	for i, f := range tables {
		on := "all machines"
		if f.on != nil {
			var names []string
			for _, machine := range f.on {
				names = append(names, t.in.MachineName(machine))
			}
			on = strings.Join(names, ", ")
		}
		if len(tables) == t.in.Machines() && len(tables) > 1 && tables[len(tables)-1].what == tables[0].what {
			on = "each machine"
			if i > 0 {
				continue
			}
		}
		t.use(extra{what: f.what}, Setups, fmt.Sprintf("%s, on %s; %s", f.by, on, f.how))
		t.doubts = append(t.doubts, f.doubts...)
		phrases = append(phrases, fmt.Sprintf("%s on %s from %s", f.by, on, f.what))
	}
	t.say("setups %s", words.Few(phrases, mostNamed))
}

// familiesOf puts the jobs that every table treats alike into one family. It also returns each family's first job.
func familiesOf(jobs int, tables []*fittedTable) (families, firsts []int) {
	families = make([]int, jobs)
	for _, f := range tables {
		if f == nil {
			continue
		}
		numbers := make(map[[2]int]int)
		firsts = nil
		for job, before := range families {
			key := [2]int{before, f.rows[job]}
			if _, known := numbers[key]; !known {
				numbers[key], firsts = len(firsts), append(firsts, job)
			}
			families[job] = numbers[key]
		}
	}
	return families, firsts
}

func (t *termsReader) fillSetups(tables []*fittedTable) error {
	families, firsts := familiesOf(t.in.Jobs(), tables)
	size := len(firsts)
	if entries := len(tables) * size * size; entries > flowshop.MaxSetups {
		return fmt.Errorf("the setups have %d entries, and the limit is %d: give them by family",
			entries, flowshop.MaxSetups)
	}
	m := &matrix{}
	for _, f := range tables {
		if f == nil {
			m.ticks = slices.AppendSeq(m.ticks, slices.Chunk(make([]int64, size*size), size))
		} else if err := t.addSetups(m, f, firsts); err != nil {
			return fmt.Errorf("the setups from %s: %w", f.what, err)
		}
	}
	if size == t.in.Jobs() {
		families = nil
	}
	t.later(m, func() {
		t.terms.Setups = flowshop.Setups{Times: slices.Collect(slices.Chunk(m.ticks, size)), Families: families}
	})
	return nil
}

// addSetups adds to m a row for each of some jobs, with its setups to each of them.
func (t *termsReader) addSetups(m *matrix, f *fittedTable, jobs []int) error {
	cells, blanks, example := t.cellsOf(f.patch, f.unit), 0, ""
	for _, before := range jobs {
		m.startRow(len(jobs))
		for _, next := range jobs {
			row, column := f.at(f.rows[before], f.columns[next])
			var a amount
			var negative bool
			var err error
			switch text := f.grid.cell(row, column); {
			case text != "" && !isDash(text) && !strings.EqualFold(text, "x") || f.fromGo:
				a, negative, _, err = cells.time(row, column)
			case f.rows[before] != f.rows[next]:
				blanks++
				if example == "" {
					example = fmt.Sprintf("from job %q to job %q", t.in.JobName(before), t.in.JobName(next))
				}
			}
			if negative {
				err = f.grid.faultAt(row, column, errNegative)
			}
			if err == nil {
				err = f.grid.faultAt(row, column, m.add(a))
			}
			if err != nil {
				return err
			}
		}
	}
	doubt := fmt.Sprintf("the setups from %s lack %s, such as that %s, which count as 0: write 0 where there is none",
		f.what, words.Count(blanks, "time"), example)
	if blanks > 0 && !slices.Contains(t.doubts, doubt) {
		t.doubts = append(t.doubts, doubt)
	}
	return nil
}

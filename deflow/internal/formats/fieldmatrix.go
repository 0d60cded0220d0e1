package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A sizedMatrix is the times of some shopFields as cells, with what the other fields say of the jobs and machines.
type sizedMatrix struct {
	*grid
	shopFields
	jobSide, machineSide side
	height, columns      int
}

// readMatrix reads times that are a list of rows or one flat list, in which every cell is a time.
func (f shopFields) readMatrix(o overrules) (Entry, error) {
	var found findings
	if err := f.setOthersAside(&found, o); err != nil {
		return Entry{}, err
	}
	m, err := f.cutMatrix()
	if err != nil {
		return Entry{}, err
	}
	r, err := m.read(o.Layout)
	if err != nil {
		return Entry{}, err
	}
	r.include(found)
	return o.build(r)
}

func (f shopFields) cutMatrix() (m sizedMatrix, err error) {
	var jobErr, machineErr error
	m.shopFields = f
	m.jobSide, jobErr = sideOf(f.jobs, "job")
	m.machineSide, machineErr = sideOf(f.machines, "machine")
	rows := f.times
	if !rows.isTable() {
		rows = value{kind: list, items: []value{rows}}
	}
	m.grid, err = rowsOf(rows)
	if err = cmp.Or(jobErr, machineErr, err); err != nil {
		return m, err
	}
	m.height, m.columns = len(m.rows), m.width(0)
	for row := range m.height {
		if m.width(row) > m.columns {
			return m, m.errorAt(row, m.columns,
				"the row has %d values, but the first has %d: give every job one time per machine",
				m.width(row), m.columns)
		}
	}
	return m, nil
}

func (m sizedMatrix) fits(jobs, machines int) bool {
	return m.jobSide.allows(jobs) && m.machineSide.allows(machines)
}

func inPlace(i, j int) (row, column int) { return i, j }

func (m sizedMatrix) read(layout Layout) (r *Reading, err error) {
	jobs, machines := m.jobSide.count, m.machineSide.count
	rows := m.times
	switch {
	case rows.first().first().isList() || machines > 1 && m.columns == 2*machines && m.jobSide.allows(m.height):
		if m.columns%2 != 0 || !m.fits(m.height, m.columns/2) {
			return nil, m.misfit()
		}
		r, err = m.readPairs(m.height, m.columns/2, inPlace, layout)
	case m.fits(m.height, m.columns) || m.fits(m.columns, m.height):
		r, err = m.readRows(layout)
	case jobs*machines == m.height*m.columns && (m.declared || m.height == 1):
		r = m.readFlat(layout)
	default:
		return nil, m.misfit()
	}
	if err != nil {
		return nil, err
	}
	m.name(r)
	return r, nil
}

func (m sizedMatrix) misfit() error {
	var given []string
	for _, v := range []value{m.jobs, m.machines} {
		if v.exists() {
			given = append(given, fmt.Sprintf("%q on line %d", shorten(v.key), v.line))
		}
	}
	return m.times.errorf("the times have %d rows and %d columns, which does not fit %s: correct one",
		m.height, m.columns, strings.Join(append(given, "the layout"), ", "))
}

// readRows goes by the user's layout, then by the counts, then by the labels, and last by the shape.
func (m sizedMatrix) readRows(given Layout) (*Reading, error) {
	byJob, byMachine := m.fits(m.height, m.columns), m.fits(m.columns, m.height)
	// Some authors count the jobs with m and the machines with n.
	byLetters := m.declared && len(m.jobs.key) == 1 && len(m.machines.key) == 1 && !m.jobs.isList()
	layout := given
	switch {
	case given != Detect:
		if !byLetters && (given == RowPerJob && !byJob || given == RowPerMachine && !byMachine) {
			return nil, m.misfit()
		}
	case !byMachine:
		layout = RowPerJob
	case !byJob:
		layout = RowPerMachine
	case m.byLabels() != Detect:
		layout = m.byLabels()
	case m.height < m.columns || m.height == m.columns && m.height > 1 && m.declared:
		return nil, errLayout(fmt.Sprintf(`the times have %d rows and %d columns, `+
			`and no "jobs", "machines" or "layout" tells them apart`, m.height, m.columns))
	default:
		layout = RowPerJob
	}
	r := m.reading(m.height, m.columns, inPlace, layout)
	if given == Detect && byLetters && m.machineSide.count > m.jobSide.count {
		r.doubt("%q was taken to count the jobs and %q the machines, of which there are more: "+
			"give --layout %s if it is the other way round, or --layout %s if not",
			m.jobs.key, m.machines.key, layout.opposite(), layout)
	}
	return r, nil
}

// labelsOf returns the labels of a list's items, or nil if they have none or are only numbered.
func labelsOf(v value) (labels []string) {
	for _, item := range v.items {
		if item.key == "" {
			return nil
		}
		labels = append(labels, item.key)
	}
	if countsUp(labels) {
		return nil
	}
	return labels
}

func (m sizedMatrix) byLabels() Layout {
	rows, columns := labelsOf(m.times), labelsOf(m.times.first())
	switch {
	case rows != nil && slices.Equal(rows, m.jobSide.names),
		columns != nil && slices.Equal(columns, m.machineSide.names):
		return RowPerJob
	case rows != nil && slices.Equal(rows, m.machineSide.names),
		columns != nil && slices.Equal(columns, m.jobSide.names):
		return RowPerMachine
	}
	return cmp.Or(membersOf(rows).rows(), membersOf(columns).rows().opposite(),
		countedBy(m.times.key).rows())
}

// readFlat cuts one list into rows. Nothing shows where they end.
func (m sizedMatrix) readFlat(given Layout) *Reading {
	layout, height, width := cmp.Or(given, RowPerJob), m.jobSide.count, m.machineSide.count
	if layout == RowPerMachine {
		height, width = width, height
	}
	r := m.reading(height, width, func(i, j int) (int, int) {
		return (i*width + j) / m.columns, (i*width + j) % m.columns
	}, layout)
	r.how = "one list, " + layout.runs()
	if given == Detect {
		r.doubt("the list %q was taken to run job by job: give --layout jobs if it does, or --layout machines if not",
			shorten(m.times.key))
	}
	return r
}

// name gives the jobs and machines the names that the file lists, or else the labels of the times.
func (m sizedMatrix) name(r *Reading) {
	jobs, machines := labelsOf(m.times), labelsOf(m.times.first())
	if r.layout == RowPerMachine {
		jobs, machines = machines, jobs
	}
	choose := func(lists ...[]string) []string {
		for _, names := range lists {
			if names != nil && (!m.declared || !countsUp(names)) { // a model's set 1, 2, 3 only numbers them
				return names
			}
		}
		return nil
	}
	r.jobs, r.machines = choose(jobs, m.jobSide.names), choose(machines, m.machineSide.names, r.machines)
}

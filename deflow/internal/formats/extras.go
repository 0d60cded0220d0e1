package formats

import (
	"fmt"
	"slices"
)

// An extra is a part of a file that holds something other than the processing times.
type extra struct {
	what    string // as the user knows it: `line 3`, `key "due"`
	handle  string // what a flag calls it: "line 3", "due"
	topic   topic
	largest float64 // of its numbers

	// The rest serves an extra that may become a term of the shop.
	patch
	aliases  []string     // further folded names by which a flag may call it
	unit     unitLabel    // that its label states
	guess    string       // why its topic is doubtful: "by the size of its numbers"; "" if it is not
	declared bool         // it is under a key of the shop, and so counts without a flag
	check    func() error // finds a fault that matters only if the extra is used; may be nil
}

// A patch is a rectangle of cells. The zero patch has none.
type patch struct {
	grid          *grid
	height, width int
	at            cellAt
	keys          []string // the job of each cell, where they are not in the order of the jobs
	fromGo        bool     // its bare numbers are in the shop's own unit, even if that is a clock's seconds
}

// patchOf returns a list of cells.
func (g *grid) patchOf(length int, at func(i int) (row, column int)) patch {
	return patch{grid: g, height: length, width: 1, at: func(i, _ int) (int, int) { return at(i) }}
}

// length counts the cells of a patch that is one row or one column, and is 0 for any other.
func (p patch) length() int {
	if min(p.height, p.width) != 1 {
		return 0
	}
	return p.height * p.width
}

// item returns the cell at a place in the patch, counted row by row.
func (p patch) item(i int) (row, column int) { return p.at(i/p.width, i%p.width) }

func (p patch) texts() []string {
	texts := make([]string, p.height*p.width)
	for i := range texts {
		texts[i] = p.grid.cell(p.item(i))
	}
	return texts
}

func (p patch) notation() notation {
	return p.grid.notation(func(yield func(row, column int) bool) {
		for i := range p.height * p.width {
			if !yield(p.item(i)) {
				return
			}
		}
	})
}

// rowsFrom returns some of the patch's rows.
func (p patch) rowsFrom(first, height int) patch {
	at := p.at
	p.height, p.at = height, func(i, j int) (int, int) { return at(first+i, j) }
	return p
}

func (p patch) hasZeroDiagonal() bool {
	for i := range p.height {
		if statsOf([]string{p.grid.cell(p.at(i, i%p.width))}).largest > 0 {
			return false
		}
	}
	return true
}

func (e extra) isCalled(name string) bool {
	return Fold(name) == Fold(e.handle) || slices.Contains(e.aliases, Fold(name))
}

// errShape refuses setups or parallel machines that do not fit the shop.
func (e extra) errShape(advice string) error {
	return fmt.Errorf("the file seems to give %s in %s, but they do not fit the shop: %s, "+
		"or give --ignore %q to schedule the processing times alone", topics[e.topic].noun, e.what, advice, e.handle)
}

func (e extra) unusedRelease() string {
	return fmt.Sprintf("left out the release dates in %s, so every job may start at 0: "+
		"give --release %q to use them, or else --ignore %[2]q", e.what, e.handle)
}

// setAside decides what becomes of an extra. One of another problem is refused, and one that may change the problem
// unseen is a doubt. Any with cells is kept for [Entry.With], which may yet find a use for it.
func (f *findings) setAside(e extra, o overrules) error {
	noun := topics[e.topic].noun
	switch {
	case o.ignores(e.handle):
		f.leaveOut(e.what, byIgnore)
		return nil
	case o.namesTerm(e.handle):
	case e.topic == unknownTopic:
		f.doubt("left out %s, whose numbers may change the problem: if they do not, give --ignore %q", e.what, e.handle)
	case e.largest <= topics[e.topic].neutral && e.topic.shapesTheShop():
		f.leaveOut(e.what, noun)
		return nil
	case e.topic == releaseDates && !e.declared && e.largest > 0:
		f.doubt("%s", e.unusedRelease())
	case e.topic == factories || e.topic == maintenance:
		return fmt.Errorf("the file seems to give %s in %s, which deflow does not schedule: "+
			"to schedule the processing times alone, give --ignore %q", noun, e.what, e.handle)
	}
	f.leaveOut(e.what, noun)
	f.extras = append(f.extras, e)
	return nil
}

// keepWords keeps an extra that has no numbers, and may hold dates or families. The shop's line does not list it.
func (f *findings) keepWords(e extra, o overrules) {
	if e.grid != nil && !e.topic.shapesTheShop() && !o.ignores(e.handle) {
		f.extras = append(f.extras, e)
	}
}

// extraOf describes a row or a column of a table, in which each job has the cell that at gives.
func (s strip) extraOf(jobs int, at func(job int) (row, column int)) extra {
	e := extra{what: s.String(), patch: s.r.patchOf(jobs, at), aliases: s.aliases(), unit: s.unit().unitLabel}
	e.handle, e.topic = s.handle(), topicOfHeading(s.label())
	if e.topic == weights && priorityWords.hasAny(wordsOf(s.label())) {
		e.guess = byPriority
	}
	return e
}

// keepExtras keeps the rows or columns that cross the jobs and hold no times.
func (w *wideTable) keepExtras() {
	d, jobs := w.machines(), *w.jobs().places()
	places := w.allColumns()
	if d.rows {
		places = span(w.header+1, min(len(w.rows), maxSide))
	}
	isMachine := make(map[int]bool)
	for _, at := range *d.places() {
		isMachine[at] = true
	}
	for _, at := range places {
		s := strip{w.tableReader, d.rows, at}
		if !isMachine[at] && s.mayBeExtra() {
			w.extras = append(w.extras, s.extraOf(len(jobs), func(job int) (int, int) { return s.cellAt(jobs[job]) }))
		}
	}
}

func (s strip) mayBeExtra() bool {
	flag := s.r.flagOf(s)
	return slices.Contains(termFlags, flag) || flag != "--ignore" && len(s.r.extras) < headRows
}

// keepExtras keeps the columns that hold no times. A job's cell is the first that one of its rows fills.
func (l *longTable) keepExtras(o operations) {
	for _, column := range l.allColumns() {
		s := l.column(column)
		if l.uses(column) || !s.mayBeExtra() {
			continue
		}
		e := s.extraOf(len(o.visits), func(job int) (int, int) {
			filled := slices.IndexFunc(o.visits[job], func(i int32) bool { return l.cell(l.body[i], column) != "" })
			return l.body[o.visits[job][max(filled, 0)]], column
		})
		e.check = func() error {
			for i, row := range l.body {
				job, cell := int(o.jobs.of[i]), l.cell(row, column)
				if cell != "" && cell != l.cell(e.item(job)) {
					return l.errorAt(row, column, "%s differs from another row of job %s: give each job one",
						quote(cell), quote(o.jobs.names[job]))
				}
			}
			return nil
		}
		l.extras = append(l.extras, e)
	}
}

// patchOfRows returns the numbers of some equally wide rows, less any label in front.
func (g *grid) patchOfRows(first, end int) patch {
	b := block{grid: g, first: first, step: 1}
	skip := 0
	if !looksNumeric(g.cell(first, g.firstFilled(first))) {
		skip = 1
	}
	if g.endOfRun(first) < end {
		return patch{}
	}
	return patch{grid: g, height: end - first, width: len(g.filled(first)) - skip, at: b.cellsOfRows(skip)}
}

// patchOfValue returns the cells of a list, of lists of equally long lists, or of an object with a member for each job.
// It returns the zero patch for any other value.
func patchOfValue(v value) patch {
	g := &grid{origin: fromJSON}
	p := patch{grid: g, at: inPlace}
	var add func(v value) bool
	add = func(v value) bool {
		if v.isTable() {
			return !slices.ContainsFunc(v.items, func(inner value) bool { return !inner.isList() || !add(inner) })
		}
		g.startRow(int(v.line))
		count := 0
		for i, item := range v.each() {
			if item.isNested() || g.put(i, item.cellOrDash()) != nil {
				return false
			}
			count++
		}
		fits := count > 0 && (p.height == 0 || count == p.width)
		p.height, p.width = p.height+1, count
		return fits
	}
	if !add(v) {
		return patch{}
	}
	for _, member := range v.members() {
		p.keys = append(p.keys, member.key)
	}
	return p
}

// patchOfKey returns the cell that each of some records has under a key.
func patchOfKey(records value, key string) patch {
	g := &grid{origin: fromJSON}
	for _, record := range records.items {
		var found value
		if at := slices.IndexFunc(record.members(), func(v value) bool { return v.key == key }); at >= 0 {
			found = record.items[at]
		}
		g.startRow(int(record.line))
		if g.put(0, found.cellOrDash()) != nil {
			return patch{}
		}
	}
	return g.patchOf(len(g.rows), func(i int) (int, int) { return i, 0 })
}

package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const jsonForms = `write {"jobs": ["A", "B"], "machines": ["Cut", "Weld"], "times": [[3, 5], [4, 1]]}, or a list of records`

func readJSON(text []byte, layout Layout) ([]Entry, error) {
	root, err := parseJSON(text)
	if err != nil {
		return nil, err
	}
	if first := root.first(); !root.isArray() || !first.isObject() || !holdsShop(first) || operationsOf(first).text != nil {
		entry, err := jsonEntry(root, layout)
		return []Entry{entry}, err
	}
	var entries []Entry
	for i, item := range root.items() {
		if i == maxInstances {
			return nil, errTooManyInstances
		}
		entry, err := jsonEntry(item, layout)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// holdsShop tells an object with a table in it from a record, which is one row.
func holdsShop(object jsonValue) bool {
	for _, value := range object.members() {
		if value.first().isNested() {
			return true
		}
	}
	return false
}

func jsonEntry(value jsonValue, layout Layout) (Entry, error) {
	if value.isObject() {
		return jsonObject(value, layout)
	}
	if value.first().isObject() {
		return jsonRecords(value, nil, layout)
	}
	g, err := jsonRows(value)
	if err != nil {
		return Entry{}, err
	}
	t, err := g.table()
	if err != nil {
		return Entry{}, err
	}
	return t.entry(Options{Layout: layout})
}

// jsonRows makes a grid of an array of arrays.
func jsonRows(array jsonValue) (*grid, error) {
	g := &grid{origin: fromJSON, holdsShop: true}
	for i, row := range array.items() {
		if !row.isArray() {
			return nil, row.errorf("%s is not a row of times: %s", shorten(string(row.text)), jsonForms)
		}
		g.startRow(row.line)
		if err := g.putItems(0, row); err != nil {
			return nil, err
		}
		if len(g.rows) <= i {
			return nil, row.errorf("row %d is empty: give every job one time per machine", i+1)
		}
	}
	return g, nil
}

func (g *grid) putItems(column int, array jsonValue) error {
	for i, item := range array.items() {
		// A null at the end of a row must not shorten it.
		cell := item.cell()
		if cell == nil {
			cell = item.text
		}
		if err := g.put(column+i, cell); err != nil {
			return err
		}
	}
	return nil
}

// shopFields are the members of an object that describes a shop.
type shopFields struct{ name, layout, jobs, machines, times jsonValue }

func fieldsOf(object jsonValue) (shopFields, error) {
	var f shopFields
	var tables []jsonValue
	for key, value := range object.members() {
		var field *jsonValue
		switch word := strings.Join(wordsOf(key), ""); {
		case vocabulary(" name nome instance ").has(word) && !value.isNested():
			field = &f.name
		case word == "layout":
			field = &f.layout
		case value.first().isNested():
			if tables = append(tables, value); len(tables) > headRows {
				return f, value.errorf("the object holds many tables: %s", jsonForms)
			}
			if says(key, timeWords) {
				field = &f.times
			} else if says(key, " machines maquinas ") {
				field = &f.machines
				tables = tables[:len(tables)-1]
			}
		case word == "n" || says(key, " jobs tarefas ", " n nb ", idWords) || word == "jobnames":
			field = &f.jobs
		case word == "m" || says(key, " machines maquinas ", " n nb ", idWords) || word == "machinenames":
			field = &f.machines
		}
		switch {
		case field == nil, field.isArray() && !value.isNested() && field != &f.times: // a count beside the names
		case field.text != nil && field.isNested() == value.isNested():
			return f, value.errorf("%q repeats what line %d gives: keep one", shorten(key), field.line)
		default:
			*field = value
		}
	}
	if f.times.text == nil && len(tables) == 1 {
		f.times = tables[0]
	}
	return f, nil
}

func jsonObject(object jsonValue, layout Layout) (Entry, error) {
	f, err := fieldsOf(object)
	if err != nil {
		return Entry{}, err
	}
	if own := Layout(Fold(string(f.layout.cell()))); own == Detect || own == RowPerJob || own == RowPerMachine {
		layout = cmp.Or(layout, own)
	} else {
		return Entry{}, f.layout.errorf("the layout is %s: write %q or %q", shorten(string(f.layout.text)), RowPerJob, RowPerMachine)
	}
	var entry Entry
	switch {
	case f.times.first().isObject():
		entry, err = jsonRecords(f.times, &f.machines, layout)
	case f.times.text != nil:
		entry, err = f.matrix(layout)
	default:
		return f.keyed(object, layout)
	}
	entry.Name = strings.TrimSpace(string(f.name.cell()))
	return entry, err
}

// side reads "jobs" or "machines", which is a count or a list of names. It returns none for no count.
func side(value jsonValue, kind string) (count int, names []string, err error) {
	if value.cell() == nil {
		return none, nil, nil
	}
	if !value.isArray() {
		if count, err = strconv.Atoi(string(value.cell())); err != nil || count < 1 {
			return 0, nil, value.errorf("%s is neither a number of %ss nor a list of their names", shorten(string(value.text)), kind)
		}
		return count, nil, nil
	}
	g := &grid{origin: fromJSON}
	g.startRow(value.line)
	for i, item := range value.items() {
		if item.isNested() || len(trim(item.cell())) == 0 {
			return 0, nil, item.errorf("%s is not a %s's name: %s", shorten(string(item.text)), kind, jsonForms)
		}
		if err := g.put(i, item.cell()); err != nil {
			return 0, nil, err
		}
		count++
	}
	names, err = g.labels(kind, count, func(i int) (int, int) { return 0, i })
	return count, names, err
}

// matrix reads "times", in which every cell is a time. It has a row per job, unless the counts or the layout say otherwise.
func (f shopFields) matrix(layout Layout) (Entry, error) {
	jobs, jobNames, jobErr := side(f.jobs, "job")
	machines, machineNames, machineErr := side(f.machines, "machine")
	g, err := jsonRows(f.times)
	if err = cmp.Or(jobErr, machineErr, err); err != nil {
		return Entry{}, err
	}
	height, width := len(g.rows), g.width(0)
	if row := slices.IndexFunc(span(0, height), func(row int) bool { return g.width(row) > width }); row >= 0 {
		return Entry{}, g.errorAt(row, width, "the row has %d values, but the first has %d: give every job one time per machine", g.width(row), width)
	}
	m, err := g.times(height, width, func(i, j int) (int, int) { return i, j })
	if err != nil {
		return Entry{}, err
	}
	fits := func(n, m int) bool { return (jobs == none || jobs == n) && (machines == none || machines == m) }
	switch {
	case layout == Detect && jobs == none && machines == none && height < width:
		return Entry{}, errLayout(fmt.Sprintf("the times have %d rows and %d columns, and there is no \"jobs\", \"machines\" or \"layout\"", height, width))
	case layout != RowPerMachine && fits(height, width):
		layout = RowPerJob
	case layout != RowPerJob && fits(width, height):
		layout = RowPerMachine
		m.transpose()
	default:
		return Entry{}, f.times.errorf("the times have %d rows and %d columns, which does not fit \"jobs\", \"machines\" and the layout: correct one", height, width)
	}
	return m.entry(jobNames, machineNames, layout.describe())
}

// jsonRecords reads a list of objects as a table with a column for each key. A list of times in
// a record spreads over a column for each machine.
func jsonRecords(array jsonValue, machines *jsonValue, layout Layout) (Entry, error) {
	if operationsOf(array.first()).text != nil {
		return jsonOperations(array, layout)
	}
	header, columns, err := recordHeader(array.first(), machines)
	if err != nil {
		return Entry{}, err
	}
	g := &grid{origin: fromJSON, holdsShop: true}
	cells := make([][]byte, len(header))
	putRow := func(line int) error {
		g.startRow(line)
		for column, cell := range cells {
			if err := g.put(column, cell); err != nil {
				return err
			}
		}
		clear(cells)
		return nil
	}
	for column, heading := range header {
		cells[column] = []byte(heading)
	}
	if err := putRow(array.first().line); err != nil {
		return Entry{}, err
	}
	for _, record := range array.items() {
		rows := len(g.rows)
		if err := cmp.Or(fillRecord(cells, record, columns), putRow(record.line)); err != nil {
			return Entry{}, err
		}
		if len(g.rows) == rows {
			return Entry{}, record.errorf("%s is not a record with times in it: %s", shorten(string(record.text)), jsonForms)
		}
	}
	return g.headed().entry(Options{Layout: layout})
}

// A recordKey is where the values of one key go: in one column, or in count columns from it.
type recordKey struct{ column, count int }

func recordHeader(first jsonValue, machines *jsonValue) (header []string, keys map[string]recordKey, err error) {
	keys = make(map[string]recordKey)
	for key, value := range first.members() {
		times := value.count()
		keys[key] = recordKey{len(header), times}
		if len(header)+times >= maxSide {
			return nil, nil, tooLarge("its first record has too many values")
		}
		if !value.isArray() {
			header = append(header, key)
			continue
		}
		count, names := none, []string(nil)
		if machines != nil {
			if count, names, err = side(*machines, "machine"); err != nil {
				return nil, nil, err
			}
		}
		if count != none && count != times {
			return nil, nil, value.errorf("%q has %d times for %d machines: give one each", shorten(key), times, count)
		}
		for machine := len(names); machine < times; machine++ {
			names = append(names, "M"+strconv.Itoa(machine+1))
		}
		header = append(header, names...)
	}
	return header, keys, nil
}

func fillRecord(cells [][]byte, record jsonValue, keys map[string]recordKey) error {
	for name, value := range record.members() {
		key, known := keys[name]
		switch {
		case !known:
			return value.errorf("the first record has no %q: give every record the same keys", shorten(name))
		case value.isObject() || value.isArray() && key.count == 0:
			return value.errorf("%q holds neither a time, a name nor a list of times: %s", shorten(name), jsonForms)
		case value.count() != key.count:
			return value.errorf("%q has %d times, but in the first record it has %d: give every job one time per machine", shorten(name), value.count(), key.count)
		case cells[key.column] != nil:
			return value.errorf("the record has %q twice: keep one", shorten(name))
		case !value.isArray():
			cells[key.column] = value.cell()
		}
		for i, item := range value.items() {
			cells[key.column+i] = item.cell()
		}
	}
	return nil
}

package formats

import (
	"cmp"
	"slices"
	"strconv"
)

// keyed reads an object with no list of rows in it, whose names are keys: its own, or those of its "jobs" or "times".
func (f shopFields) keyed(object jsonValue, layout Layout) (Entry, error) {
	for key, value := range object.members() {
		isJobs := says(key, " jobs tarefas ")
		if !value.isObject() || !isJobs && !says(key, timeWords) || !firstValue(value).isNested() {
			continue
		}
		if isJobs || f.machines.isArray() {
			layout = cmp.Or(layout, RowPerJob)
		}
		entry, err := jsonNamedRows(value, f.machines, layout)
		entry.Name = string(trim(f.name.cell()))
		return entry, err
	}
	if f.machines.text != nil {
		return Entry{}, f.machines.errorf("there are machines, but no \"times\": %s", jsonForms)
	}
	return jsonNamedRows(object, jsonValue{}, layout)
}

func firstValue(object jsonValue) jsonValue {
	for _, value := range object.members() {
		return value
	}
	return jsonValue{}
}

// jsonNamedRows reads {"A": [3, 5], "B": [4, 1]} and {"A": {"Cut": 3, "Weld": 5}}, whose keys may as well be machines as jobs.
// With a key such as "job", they are the headings of columns.
func jsonNamedRows(object, machines jsonValue, layout Layout) (Entry, error) {
	g := &grid{origin: fromJSON, holdsShop: true}
	t := &table{grid: g, header: none, units: none, keyed: true}
	var inner keyOrder
	first := firstValue(object)
	if first.isObject() {
		inner = orderOf(first)
	} else if machines.isArray() {
		_, names, err := side(machines, "machine")
		if err != nil {
			return Entry{}, err
		}
		inner.keys = names
	}
	if len(inner.keys) > 0 {
		if err := g.putRow(first.line, append([]string{""}, inner.keys...)); err != nil {
			return Entry{}, err
		}
		t.header = len(g.rows) - 1 // none if the keys are blank
	}
	areColumns := false
	for key, row := range object.members() {
		var err error
		switch {
		case key == "" || !row.isNested() || row.isObject() != first.isObject():
			err = row.errorf("there are no \"times\", and %q is not a row of times: %s", shorten(key), jsonForms)
		case row.isObject():
			err = inner.putRecord(g, key, row)
		default:
			g.startRow(row.line)
			err = cmp.Or(g.put(0, []byte(key)), g.putItems(1, row))
		}
		if err != nil {
			return Entry{}, err
		}
		areColumns = areColumns || roleOf(key) != noRole
	}
	t.body = span(t.header+1, len(g.rows))
	if areColumns {
		return t.asColumns(layout)
	}
	return t.entry(Options{Layout: layout})
}

// asColumns reads each row of the body as a column with its heading.
func (t *table) asColumns(layout Layout) (Entry, error) {
	height := t.width(t.body[0])
	if i := slices.IndexFunc(t.body, func(row int) bool { return t.width(row) != height }); i >= 0 {
		return Entry{}, t.errorAt(t.body[i], 0, "%q has %d values, but %q has %d: give every key as many",
			shorten(t.cell(t.body[i], 0)), t.width(t.body[i])-1, shorten(t.cell(t.body[0], 0)), height-1)
	}
	return FromColumns(t.columnCells(t.body, 0), height-1, func(row, column int) string { return t.cell(t.body[column], row+1) }, Options{Layout: layout})
}

func (g *grid) putRow(line int, cells []string) error {
	g.startRow(line)
	for column, cell := range cells {
		if err := g.put(column, []byte(cell)); err != nil {
			return err
		}
	}
	return nil
}

// A keyOrder lines up the values of objects by the keys of the first.
type keyOrder struct {
	keys   []string
	places map[string]int
}

func orderOf(first jsonValue) keyOrder {
	order := keyOrder{places: make(map[string]int)}
	for key := range first.members() {
		if len(order.keys) > maxSide {
			break // the grid refuses so many
		}
		order.places[key], order.keys = len(order.keys), append(order.keys, key)
	}
	return order
}

// putRecord adds a row of a name and a record's values.
func (o keyOrder) putRecord(g *grid, name string, record jsonValue) error {
	// A record may lack a key, but many nearly empty ones would cost time out of all proportion to the file.
	if has := record.count() / 2; 2*has < len(o.keys) {
		return record.errorf("the record has %d values, but the first has %d: give every record the same keys", has, len(o.keys))
	}
	cells := make([]string, 1+len(o.keys))
	cells[0] = name
	for key, value := range record.members() {
		place, known := o.places[key]
		if !known {
			return value.errorf("the first record has no %q: give every record the same keys", shorten(key))
		}
		if cells[1+place] != "" {
			return value.errorf("the record has %q twice: keep one", shorten(key))
		}
		cells[1+place] = string(value.cell())
	}
	return g.putRow(record.line, cells)
}

// operationsOf returns what a job's record holds as [{"machine": "Cut", "time": 3}] or as "times": {"Cut": 3}, if anything.
func operationsOf(record jsonValue) jsonValue {
	for key, value := range record.members() {
		if value.isObject() && says(key, timeWords) && !firstValue(value).isNested() {
			return value
		}
		machine, job := false, false
		for inner, content := range value.first().members() {
			machine = machine || roleOf(inner) == machineRole && !content.isNested()
			job = job || roleOf(inner) == jobRole || content.isNested()
		}
		if machine && !job {
			return value
		}
	}
	return jsonValue{}
}

// jsonOperations reads records of jobs, each with its operations, as a long table.
func jsonOperations(array jsonValue, layout Layout) (Entry, error) {
	g := &grid{origin: fromJSON, holdsShop: true}
	first := operationsOf(array.first())
	order := keyOrder{keys: []string{"machine", "time"}}
	if first.isArray() {
		order = orderOf(first.first())
	}
	if err := g.putRow(first.line, append([]string{"job"}, order.keys...)); err != nil {
		return Entry{}, err
	}
	for i, record := range array.items() {
		name, err := jobName(record)
		if err != nil {
			return Entry{}, err
		}
		name = cmp.Or(name, strconv.Itoa(i+1))
		operations := operationsOf(record)
		if operations.count() == 0 || operations.isArray() != first.isArray() {
			return Entry{}, record.errorf("job %q has no operations like the first job's: give every job a time on every machine", shorten(name))
		}
		if err := g.putOperations(name, operations, order); err != nil {
			return Entry{}, err
		}
	}
	return g.headed().entry(Options{Layout: layout})
}

// jobName returns "" for a record that has none.
func jobName(record jsonValue) (name string, err error) {
	best := noRole
	for key, value := range record.members() {
		if isQuantity(key) {
			return "", value.errorf(quantityFault, shorten(key))
		}
		if role := roleOf(key); role > best && role != machineRole && !value.isNested() {
			name, best = string(trim(value.cell())), role
		}
	}
	return name, nil
}

func (g *grid) putOperations(job string, operations jsonValue, order keyOrder) error {
	if operations.isObject() {
		for machine, time := range operations.members() {
			if err := g.putRow(time.line, []string{job, machine, string(time.cell())}); err != nil {
				return err
			}
		}
		return nil
	}
	for _, operation := range operations.items() {
		if err := order.putRecord(g, job, operation); err != nil {
			return err
		}
	}
	return nil
}

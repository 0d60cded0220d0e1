package formats

import (
	"cmp"
	"slices"
)

// readNamedRows reads {"A": [3, 5], "B": [4, 1]} and {"A": {"Cut": 3, "Weld": 5}}, whose keys may be jobs or machines.
// If one key is a heading such as "job", they all head columns.
func readNamedRows(rows, machines value, o overrules, found findings) (Entry, error) {
	first := rows.first()
	inner := orderOf(first)
	if !first.isObject() && machines.isList() {
		s, err := sideOf(machines, "machine")
		if err != nil {
			return Entry{}, err
		}
		inner.keys = s.names
	}
	g := &grid{origin: fromJSON, holdsShop: true}
	if err := g.putRow(first.line, append([]string{""}, inner.keys...)); err != nil {
		return Entry{}, err
	}
	t := &table{grid: g, header: len(g.rows) - 1, units: none, keyed: true} // the header is none if there are no keys
	for _, row := range rows.items {
		if err := g.putNamedRow(row, first, inner); err != nil {
			return Entry{}, err
		}
	}
	t.body = span(t.header+1, len(g.rows))
	if !slices.ContainsFunc(rows.items, func(row value) bool { return roleOf(row.key) != noRole }) {
		return t.entryWith(found, o)
	}
	columns, err := t.turned()
	if err != nil {
		return Entry{}, err
	}
	return columns.entryWith(found, o)
}

func (g *grid) putNamedRow(row, first value, inner keyOrder) error {
	switch {
	case row.key == "" || !row.isNested() || row.isObject() != first.isObject():
		return row.errorf("there are no \"times\", and %q is not a row of times: %s", shorten(row.key), jsonForms)
	case row.isObject():
		return inner.putRecord(g, row.key, row)
	}
	g.startRow(int(row.line))
	return cmp.Or(g.put(0, []byte(row.key)), g.putItems(1, row))
}

// turned returns a table with a column for each row of the body, headed by that row's first cell.
func (t *table) turned() (*table, error) {
	top := t.body[0]
	for _, row := range t.body {
		if t.width(row) != t.width(top) {
			return nil, t.errorAt(row, 0, "%q has %d values, but %q has %d: give every key as many",
				shorten(t.cell(row, 0)), t.width(row)-1, shorten(t.cell(top, 0)), t.width(top)-1)
		}
	}
	g := &grid{origin: fromMemory}
	for column := range t.width(top) {
		if err := g.putRow(int32(column+1), t.columnCells(t.body, column)); err != nil {
			return nil, err
		}
	}
	return g.headed(), nil
}

// A keyOrder lines up the values of objects by the keys of the first.
type keyOrder struct {
	keys   []string
	places map[string]int
}

func orderOf(first value) keyOrder {
	order := keyOrder{places: make(map[string]int)}
	for i, member := range first.members() {
		order.places[member.key], order.keys = i, append(order.keys, member.key)
	}
	return order
}

// putRecord adds a row of a name and a record's values.
func (o keyOrder) putRecord(g *grid, name string, record value) error {
	// A record may lack a key, but many nearly empty ones would cost time out of all proportion to the file.
	members := record.members()
	if 2*len(members) < len(o.keys) {
		return record.errorf("the record has %d values, but the first has %d: give every record the same keys",
			len(members), len(o.keys))
	}
	cells := make([]string, 1+len(o.keys))
	cells[0] = name
	for _, member := range members {
		place, known := o.places[member.key]
		if !known {
			return errUnknownKey(member)
		}
		if cells[1+place] != "" {
			return errRepeatedKey(member)
		}
		cells[1+place] = string(member.cell())
	}
	return g.putRow(record.line, cells)
}

package formats

import (
	"bytes"
	"maps"
	"slices"
	"strings"
)

// isAMPL holds for a statement of AMPL's data, which GLPK and Pyomo share. MiniZinc's "set of int" is none.
func isAMPL(text []byte) bool {
	return starts(text, "param:") || starts(text, "param ") || starts(text, "param\t") ||
		starts(text, "set ") && !starts(text, "set of ")
}

var amplMarks = strings.NewReplacer(":=", " = ", "=", " = ", ":", " : ", "[", " [ ", "]", " ] ", "(tr)", " (tr) ",
	",", " ", ";", " ", `"`, "", "'", "")

// parseAMPL reads a set or a parameter. A parameter with two indices becomes a list of rows, labelled by them.
func parseAMPL(s statement, known scope) ([]value, error) {
	text, _, _ := bytes.Cut(s.text, []byte(";"))
	words := strings.Fields(amplMarks.Replace(string(text)))
	assignment := slices.Index(words, "=")
	if assignment < 2 {
		return nil, nil // a declaration with no data
	}
	name, data := words[1], words[assignment+1:]
	p := parameter{line: s.line, cells: map[[2]string]string{}}
	switch {
	case words[0] == "set" || len(data) == 1:
		return known.named(name, p.list(data)), nil
	case name == ":":
		return p.columns(words[2:assignment], data, known)
	case slices.Contains(words, ":"):
		p.readTables(words[2:])
	case slices.Contains(data, "["):
		p.readSlices(words[2:])
	default:
		p.readTriples(data)
	}
	return p.values(name, data, known)
}

// A parameter gathers the values of an AMPL parameter with two indices.
type parameter struct {
	line    int32
	cells   map[[2]string]string
	indices [2][]string // in the order in which they come
	seen    [2]map[string]bool
	faulty  bool // a value came twice, or some words were left over
}

func (p *parameter) list(words []string) value {
	return value{kind: plainList, line: p.line, text: []byte(strings.Join(words, " "))}
}

func (p *parameter) set(at [2]string, cell string) {
	p.faulty = p.faulty || p.cells[at] != ""
	p.cells[at] = cell
	for axis, index := range at {
		if p.seen[axis] == nil {
			p.seen[axis] = map[string]bool{}
		}
		if !p.seen[axis][index] {
			p.seen[axis][index], p.indices[axis] = true, append(p.indices[axis], index)
		}
	}
}

// records cuts words into records of a given length.
func (p *parameter) records(words []string, length int) [][]string {
	p.faulty = p.faulty || len(words)%length != 0
	return slices.Collect(slices.Chunk(words[:len(words)-len(words)%length], length))
}

// until parts words before the first mark, or at their end.
func until(words []string, mark string) (before, rest []string) {
	at := slices.Index(words, mark)
	if at < 0 {
		return words, nil
	}
	return words[:at], words[at+1:]
}

// readTables reads ": 1 2 := A 14 6  B 9 31", which a wide table repeats for further columns.
func (p *parameter) readTables(words []string) {
	for _, rest := until(words, ":"); rest != nil; {
		var columns, rows []string
		columns, rest = until(rest, "=")
		rows, rest = until(rest, ":")
		for _, row := range p.records(rows, 1+len(columns)) {
			for j, column := range columns {
				p.set([2]string{row[0], column}, row[1+j])
			}
		}
	}
}

// readSlices reads "[A,*] 1 14 2 6" and "[A,1] 14".
func (p *parameter) readSlices(words []string) {
	for _, rest := until(words, "["); rest != nil && !p.faulty; {
		var template, entries []string
		template, rest = until(rest, "]")
		entries, rest = until(rest, "[")
		if len(template) != 2 {
			p.faulty = true
			return
		}
		for _, record := range p.records(entries, 1+strings.Count(strings.Join(template, ""), "*")) {
			at := [2]string(template)
			for axis := range at {
				if at[axis] == "*" {
					at[axis], record = record[0], record[1:]
				}
			}
			p.set(at, record[0])
		}
	}
}

// readTriples reads "A 1 14  A 2 6".
func (p *parameter) readTriples(words []string) {
	for _, record := range p.records(words, 3) {
		p.set([2]string(record), record[2])
	}
}

// values returns the parameter as a table if it has a value for each pair of indices. Any other becomes a list of
// every second word, which are its values if it has one index, and numbers to judge it by if it has more.
func (p *parameter) values(name string, data []string, known scope) ([]value, error) {
	rows, columns := known.inOrder(p.indices[0]), known.inOrder(p.indices[1])
	if p.faulty || len(p.cells) != len(rows)*len(columns) || len(p.cells) < 2 {
		if isTimesKey(name) {
			return nil, p.list(nil).errorf("%q does not give one time for each job on each machine: "+
				"check that no value is missing or repeated", shorten(name))
		}
		var cells []string
		for i := 1; i < len(data); i += 2 {
			cells = append(cells, data[i])
		}
		return known.named(name, p.list(cells)), nil
	}
	table := value{kind: list, line: p.line, key: name}
	for _, label := range rows {
		row := value{kind: list, line: p.line, key: label}
		for _, column := range columns {
			cell := p.cells[[2]string{label, column}]
			row.items = append(row.items, value{kind: scalar, line: p.line, key: column, text: []byte(cell)})
		}
		table.items = append(table.items, row)
	}
	return []value{table}, nil
}

// columns reads "param : due weight := A 70 2  B 95 5", which gives several parameters at once.
func (p *parameter) columns(names, data []string, known scope) (values []value, err error) {
	if _, after := until(names, ":"); after != nil {
		names = after // "param : JOBS : due" also declares the set
	}
	if len(names) == 1 {
		p.readTriples(data)
		return p.values(names[0], data, known)
	}
	records := p.records(data, 1+len(names))
	for j, name := range names {
		cells := make([]string, len(records))
		for i, record := range records {
			cells[i] = record[1+j]
		}
		values = append(values, known.named(name, p.list(cells))...)
	}
	if p.faulty {
		return nil, p.list(nil).errorf("the table has %d columns, but its rows do not: "+
			"give each a label and a value for each", len(names))
	}
	return values, nil
}

// inOrder sorts indices as the set of jobs or machines that has just those members does, or else by their numbers.
func (known scope) inOrder(indices []string) []string {
	sorted := slices.SortedFunc(slices.Values(indices), byValue)
	for _, name := range slices.Sorted(maps.Keys(known)) {
		set := known[name]
		isSide := set.kind == plainList && countedBy(name) != noRole
		if isSide && slices.Equal(slices.SortedFunc(slices.Values(set.cells()), byValue), sorted) {
			return set.cells()
		}
	}
	if allDigits(strings.Join(indices, "")) {
		return sorted
	}
	return indices
}

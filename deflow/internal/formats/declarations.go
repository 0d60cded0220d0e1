package formats

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Modelling languages and home-made formats give a shop as named values: "n = 6; p = [[14, 6], …];" in OPL,
// "p = [| 14, 6 | … |];" in MiniZinc, "param p : …;" in AMPL, or "JOBS: 6" above labelled rows of numbers.
// This file turns them into the object that the same shop would be in JSON.

// A statement is a name with what follows it, up to the next name.
type statement struct {
	text []byte
	line int32
}

var (
	// comments leaves out "#[", which opens an array in OPL, and "#12", which is a name.
	comments = regexp.MustCompile(`(?sm)"[^"\n]*"|/\*.*?\*/|(//|%|#[^\[\d\n]|#$)[^\n]*`)
	// modelSyntax is what no table has: a list that is assigned to a name, or one of AMPL's parameters.
	modelSyntax = regexp.MustCompile(`(?m)[\w\]][ \t]*=\s*([\w.]+\(\s*)?[\[{]\s*[\[{|<(\d"']` +
		`|=\s*array2d|^\s*param\b[^;]*:=`)
	dataSection = regexp.MustCompile(`(?m)^\s*data\s*;`)
)

// readDeclarations reports false for a text that is better read as cells.
func readDeclarations(text []byte, options Options) (entries []Entry, ok bool, err error) {
	const headBytes = 8 << 10
	head := withoutComments(text[:min(len(text), headBytes)])
	certain := modelSyntax.Match(head)
	if !certain && !declaresSize(head) {
		return nil, false, nil
	}
	shops, err := parseDeclarations(withoutComments(text))
	if err != nil {
		return nil, certain, err
	}
	for _, shop := range shops {
		if !certain && !addsUp(shop) || certain && !declaresTimes(shop) {
			return nil, false, nil
		}
	}
	entries, err = readEach(shops, func(shop value) (Entry, error) {
		return declaredEntry(shop, newOverrules(options))
	})
	return entries, true, err
}

// declaresTimes is false for a plain table under a note such as "order = [3, 1, 2]".
func declaresTimes(shop value) bool {
	f, err := declaredFields(shop)
	return err != nil || f.times.exists() || slices.ContainsFunc(f.others, func(v value) bool {
		return v.isTable() || isTimesKey(v.key)
	})
}

func withoutComments(text []byte) []byte {
	if !bytes.ContainsAny(text, "/%#") {
		return text
	}
	return comments.ReplaceAllFunc(text, func(found []byte) []byte {
		if found[0] == '"' {
			return found
		}
		return bytes.Repeat([]byte("\n"), bytes.Count(found, []byte("\n")))
	})
}

// declaresSize holds for a text that counts its jobs or machines under a name, near its top.
func declaresSize(head []byte) bool {
	return slices.ContainsFunc(statementsOf(head), func(s statement) bool {
		key, body, _ := s.cut()
		word, _ := cutWord(body)
		return countedBy(key) != noRole && allDigits(string(word))
	})
}

// addsUp holds where the declared numbers of jobs and machines account for the times. A table under a title
// such as "Jobs: 12" often looks like declarations, but with its header, names or totals it does not add up.
func addsUp(shop value) bool {
	f, err := declaredFields(shop)
	if err != nil || !f.times.exists() || f.times.key != "" && !isTimesKey(f.times.key) {
		return false
	}
	m, err := f.cutMatrix()
	cells := m.jobSide.count * m.machineSide.count
	return err == nil && (cells == m.height*m.columns || 2*cells == m.height*m.columns && m.areRoutings(0, 1))
}

func declaredFields(shop value) (shopFields, error) {
	f, err := fieldsOf(shop)
	f.declared = true
	if !f.times.exists() {
		f.joinSeries()
	}
	return f, err
}

func declaredEntry(shop value, o overrules) (Entry, error) {
	f, err := declaredFields(shop)
	if err != nil {
		return Entry{}, err
	}
	if !f.times.exists() {
		return Entry{}, shop.errorf("none of the values declared from here on is clearly the processing times: " +
			"call them p or times, with a row for each job")
	}
	if o.Layout, err = f.layoutOr(o.Layout); err != nil {
		return Entry{}, err
	}
	entry, err := f.readMatrix(o)
	entry.Name = string(trim(f.name.cell()))
	return entry, err
}

// joinSeries makes the times of lists with numbered names, such as row1, row2 and row3.
func (f *shopFields) joinSeries() {
	stem := func(v value) string { return strings.TrimRight(v.key, digits) }
	isRow := func(v value) bool { return v.isList() && stem(v) != v.key && topicOf(v.key) == unknownTopic }
	at := slices.IndexFunc(f.others, isRow)
	if at < 0 {
		return
	}
	first := f.others[at]
	inSeries := func(v value) bool { return isRow(v) && stem(v) == stem(first) }
	rows := slices.DeleteFunc(slices.Clone(f.others), func(v value) bool { return !inSeries(v) })
	slices.SortStableFunc(rows, func(a, b value) int { return byValue(a.key, b.key) })
	for i := range rows {
		if memberOf(first.key) == noRole {
			rows[i].key = "" // "row1" names no job and no machine
		}
	}
	f.times, f.others = value{kind: list, line: first.line, items: rows}, slices.DeleteFunc(f.others, inSeries)
}

// parseDeclarations returns an object for each instance. A second count of jobs or machines starts another.
func parseDeclarations(text []byte) ([]value, error) {
	if at := dataSection.FindIndex(text); at != nil { // a model may come before its data
		text = slices.Concat(bytes.Repeat([]byte("\n"), bytes.Count(text[:at[1]], []byte("\n"))), text[at[1]:])
	}
	statements := statementsOf(text)
	if len(statements) > maxSide {
		return nil, tooLarge("it declares too many values")
	}
	shops, known := []value{{kind: object, line: 1}}, scope{}
	for _, s := range statements {
		values, err := s.parse(known)
		if err != nil {
			return nil, err
		}
		for _, v := range values {
			if known[v.key].exists() && (countedBy(v.key) != noRole || isNameKey(v.key)) {
				shops, known = append(shops, value{kind: object, line: v.line}), scope{}
			}
			last := &shops[len(shops)-1]
			last.items, known[v.key] = append(last.items, v), v
		}
	}
	return shops, nil
}

// A scope holds the values that have been declared so far.
type scope map[string]value

// count returns how many members a set has, given as "6", "n", "1..n" or by its name, or else 0.
func (known scope) count(text string) int {
	number := func(word string) int { return cmp.Or(countIn(word), countIn(string(known[word].cell()))) }
	if from, to, isRange := strings.Cut(text, ".."); isRange && number(to) > 0 {
		return max(number(to)-number(from)+1, 0)
	}
	return cmp.Or(number(text), known[text].count())
}

func startsWithLetter(text []byte) bool {
	r, _ := utf8.DecodeRune(text)
	return unicode.IsLetter(r)
}

// statementsOf cuts a text wherever a line, or what follows a semicolon, starts with a letter outside all brackets.
// A statement of AMPL has labels at the starts of its lines, and ends only at a semicolon.
func statementsOf(text []byte) (statements []statement) {
	start, depth, line, fresh, inAMPL := 0, 0, int32(1), true, false
	current := statement{line: 1}
	for at, b := range text {
		if fresh && depth == 0 && b > '9' && startsWithLetter(text[at:]) && len(statements) <= maxSide {
			current.text = text[start:at]
			statements = append(statements, current)
			start, current.line, inAMPL = at, line, isAMPL(text[at:])
		}
		switch b {
		case '\n':
			line, fresh = line+1, fresh || !inAMPL
		case ';':
			fresh, inAMPL = true, false
		case ' ', '\t':
		case '[', '{', '(':
			depth, fresh = depth+1, false
		case ']', '}', ')':
			depth, fresh = max(depth-1, 0), false
		default:
			fresh = false
		}
	}
	current.text = text[start:]
	return append(statements, current)
}

// decoration is what typed languages put around a name: "int: n", "array[1..n] of int: d", "int p[Jobs][Machines]".
var decoration = regexp.MustCompile(`^.*:|\[[^\]]*\]`)

// cut parts a statement into its name and the text of its value. Without "=" or ":", the name is the words before
// the first number. It also reports whether the value is assigned with "=".
func (s statement) cut() (key string, body []byte, assigned bool) {
	top, _, _ := bytes.Cut(s.text, []byte("\n"))
	if at := bytes.IndexByte(top, '='); at >= 0 {
		name := decoration.ReplaceAll(bytes.TrimSuffix(top[:at], []byte(":")), nil)
		return string(bytes.TrimSpace(name)), s.text[at+1:], true
	}
	if at := bytes.IndexByte(top, ':'); at >= 0 {
		return string(bytes.TrimSpace(top[:at])), s.text[at+1:], false
	}
	rest := top
	for {
		word, after := cutWord(rest)
		if len(word) == 0 || isDigit(word[0]) {
			end := len(top) - len(rest)
			return string(top[:end]), s.text[end:], false
		}
		rest = after
	}
}

// parse returns the values that a statement declares: mostly one, and none for prose.
func (s statement) parse(known scope) ([]value, error) {
	if isAMPL(s.text) {
		return parseAMPL(s, known)
	}
	key, body, assigned := s.cut()
	if !assigned && strings.TrimRight(key, digits) != key && !isTimesKey(key) {
		key += ":" // "J1 3 5" is a row of a table, and stays out of any series
	}
	p := &listParser{rest: body, line: s.line}
	if opening := listOpening.Find(body); opening != nil {
		p.advance(len(opening) - 1)
		v, err := p.list(0)
		v = known.unwrap(v, bytes.HasSuffix(opening, []byte("(")))
		v.key = key
		return []value{v}, err
	}
	top, below, _ := bytes.Cut(body, []byte("\n"))
	first := rowsAt(top, s.line, "\n")
	if first.count() != 1 && !isNameKey(key) {
		return known.named(key, rowsAt(body, s.line, "\n")), nil
	}
	// Rows under a single value have no name, as under "machines = 3".
	return append(known.named(key, first), known.named("", rowsAt(below, s.line+1, "\n"))...), nil
}

// named returns some bare numbers or words as a value under a key, or nothing if they say nothing of the shop.
func (known scope) named(key string, v value) []value {
	v.key = key
	switch {
	case v.count() == 0:
		return nil
	case v.kind != plainList || v.count() > 1 && !isNameKey(key):
		return []value{v}
	}
	v.kind, v.text = scalar, bytes.Trim(v.text, " \t\n;,\"'")
	isCount := countedBy(key) != noRole
	if !isCount && !bytes.Contains(v.text, []byte("..")) {
		return []value{v}
	}
	count := known.count(v.String())
	v.text = []byte(strconv.Itoa(count))
	if isCount && count > 0 { // and not "...", or an expression
		return []value{v}
	}
	known[key] = v // a range such as "STEP = 1..m", which array2d may refer to
	return nil
}

// unwrap returns the list inside a call such as "np.array([…])", and gives that of "array2d(1..n, 1..m, […])" its rows.
func (known scope) unwrap(v value, isCall bool) value {
	at := slices.IndexFunc(v.items, value.isList)
	if !isCall || at < 0 {
		return v
	}
	inner := v.items[at]
	if at != 2 {
		return inner
	}
	cells := inner.flattened()
	height, width := known.count(v.items[0].String()), known.count(v.items[1].String())
	if height*width != len(cells) || width == 0 {
		return inner
	}
	rows := value{kind: list, line: inner.line}
	for row := range slices.Chunk(cells, width) {
		rows.items = append(rows.items, value{kind: plainList, line: inner.line, text: []byte(strings.Join(row, " "))})
	}
	return rows
}

func (v value) flattened() (cells []string) {
	if !v.isTable() {
		return v.cells()
	}
	for _, row := range v.items {
		cells = append(cells, row.cells()...)
	}
	return cells
}

package formats

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/deflow/deflow/deflow/flowshop"
)

const jsonForms = `write {"jobs": ["A", "B"], "machines": ["Cut", "Weld"], "times": [[3, 5], [4, 1]]}, ` +
	"or a list of records"

// isJSON tells JSON from a table that starts with a bracket, as in "[draft] Week 12".
func isJSON(text []byte) bool {
	text = bytes.TrimSpace(text)
	switch {
	case starts(text, "//") || starts(text, "/*") || starts(text, "```"):
		return bytes.Contains(text, []byte(`":`)) // not valid JSON, but best refused as such
	case starts(text, "["):
		inside := bytes.TrimSpace(text[1:])
		return len(inside) == 0 || bytes.IndexByte([]byte(`[{]`), inside[0]) >= 0 || json.Valid(text)
	}
	return starts(text, "{")
}

// A jsonParser makes values of the tokens of a valid JSON text.
type jsonParser struct {
	*json.Decoder
	text    []byte
	at      int // where the latest value starts
	line    int32
	skipped json.RawMessage
}

func parseJSON(text []byte) (value, error) {
	if !json.Valid(text) {
		return value{}, jsonFault(text)
	}
	p := jsonParser{Decoder: json.NewDecoder(bytes.NewReader(text)), text: text, line: 1}
	return p.value()
}

func jsonFault(text []byte) error {
	err := json.Unmarshal(text, new(struct{}))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return err
	}
	before := text[:max(syntax.Offset-1, 0)]
	column := 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
	return fmt.Errorf("line %d, column %d: this is not valid JSON: %w",
		1+bytes.Count(before, []byte("\n")), column, err)
}

// upcoming returns the text from the next value on, and counts the lines up to it.
func (p *jsonParser) upcoming() []byte {
	rest := bytes.TrimLeft(p.text[p.InputOffset():], " \t\n,:")
	start := len(p.text) - len(rest)
	p.line, p.at = p.line+int32(bytes.Count(p.text[p.at:start], []byte("\n"))), start
	return rest
}

func (p *jsonParser) value() (value, error) {
	rest := p.upcoming()
	if rest[0] == '{' && !isPlainRecord(rest) || rest[0] == '[' && !isPlainList(rest) {
		return p.nested()
	}
	// Decoding a row whole is several times faster than by tokens, and pointing into the text keeps every digit.
	err := p.Decode(&p.skipped)
	v := value{kind: scalar, line: p.line, text: rest[:len(p.skipped)]}
	switch rest[0] {
	case '[':
		v.kind, v.text = plainList, v.text[1:len(v.text)-1]
	case '{':
		v = plainRecord(v.text[1:len(v.text)-1], v.line)
	case 'n':
		v.text = nil
	case '"':
		v.text = unquoteJSON(v.text)
	}
	return v, err
}

// isPlainList holds for a list that has no list, object, string or null in it.
func isPlainList(text []byte) bool { return text[1+bytes.IndexAny(text[1:], `[{"n]`)] == ']' }

// isPlainRecord holds for an object that has no list, object, escape or null in it.
func isPlainRecord(text []byte) bool {
	inside := text[1 : 1+bytes.IndexAny(text[1:], `[{\}`)]
	closed := text[1+len(inside)] == '}' && bytes.Count(inside, []byte(`"`))%2 == 0
	return closed && !bytes.Contains(inside, []byte("null"))
}

// plainRecord cuts the inside of such an object at its quotes.
func plainRecord(text []byte, line int32) value {
	record := value{kind: object, line: line, items: make([]value, 0, bytes.Count(text, []byte(":")))}
	quoted := func() []byte {
		start := bytes.IndexByte(text, '"') + 1
		end := start + bytes.IndexByte(text[start:], '"')
		content := text[start:end]
		line, text = line+int32(bytes.Count(text[:start], []byte("\n"))), text[end+1:]
		return content
	}
	for bytes.IndexByte(text, '"') >= 0 {
		key := string(quoted())
		member := value{kind: scalar, line: line, key: key}
		member.text, _ = cutWord(text[bytes.IndexByte(text, ':')+1:])
		if member.text[0] == '"' {
			member.text = quoted()
		}
		record.items = append(record.items, member)
	}
	return record
}

func unquoteJSON(quoted []byte) []byte {
	if bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1]
	}
	var content string
	_ = json.Unmarshal(quoted, &content) // the text is valid
	return []byte(content)
}

func (p *jsonParser) nested() (value, error) {
	v := value{kind: list, line: p.line}
	opening, err := p.Token()
	if opening == json.Delim('{') {
		v.kind = object
	}
	for err == nil && p.More() {
		var key json.Token
		if v.isObject() {
			key, _ = p.Token() // its error would come again from the value
		}
		var item value
		item, err = p.value()
		item.key, _ = key.(string)
		v.items = append(v.items, item)
	}
	_, closing := p.Token()
	return v, cmp.Or(err, closing)
}

func readJSON(text []byte, options Options) ([]Entry, error) {
	root, err := parseJSON(text)
	if err != nil {
		return nil, err
	}
	return readEach(shopsIn(root), func(shop value) (Entry, error) { return jsonEntry(shop, newOverrules(options)) })
}

func readEach(shops []value, read func(value) (Entry, error)) ([]Entry, error) {
	if len(shops) > maxInstances {
		return nil, errTooManyInstances
	}
	entries := make([]Entry, len(shops))
	for i, shop := range shops {
		var err error
		if entries[i], err = read(shop); err != nil {
			return nil, err
		}
		entries[i].Name = cmp.Or(entries[i].Name, shop.key)
	}
	return entries, nil
}

// isShop tells an object with a table in it from a record, which is one row.
func isShop(v value) bool {
	return slices.ContainsFunc(v.members(), value.isTable) && !operationsOf(v).exists()
}

// shopsIn returns the instances of a file: the file itself, the items of its list, or those that its object wraps,
// as in {"problems": [{…}, {…}]} and {"ta001": {…}, "ta002": {…}}.
func shopsIn(root value) []value {
	if root.isList() && isShop(root.first()) {
		return root.items
	}
	var shops, shared []value
	for _, member := range root.members() {
		switch {
		case isShop(member):
			shops = append(shops, member)
		case member.isList() && isShop(member.first()) && countedBy(member.key) == noRole:
			shops = append(shops, member.items...)
		case member.isTable() || member.isObject() && isTimesKey(member.key):
			return []value{root}
		case !isNameKey(member.key):
			shared = append(shared, member)
		}
	}
	if len(shops) == 0 || len(shared) > headRows {
		return []value{root}
	}
	for i := range shops[:min(len(shops), maxInstances)] {
		shops[i].items = slices.Concat(shops[i].items, shared)
	}
	if len(shops) == 1 {
		shops[0].key = "" // such as "data", which names nothing
	}
	return shops
}

func jsonEntry(v value, o overrules) (Entry, error) {
	switch {
	case v.isObject():
		return jsonObject(v, o)
	case v.first().isObject():
		return readRecords(v, value{}, o, findings{})
	}
	g, err := rowsOf(v)
	if err != nil {
		return Entry{}, err
	}
	t, err := g.table()
	if err != nil {
		return Entry{}, err
	}
	return t.entry(o.Options)
}

func jsonObject(v value, o overrules) (Entry, error) {
	f, err := fieldsOf(v)
	if err != nil {
		return Entry{}, err
	}
	if o.Layout, err = f.layoutOr(o.Layout); err != nil {
		return Entry{}, err
	}
	var entry Entry
	switch {
	case !f.times.exists() && says(f.machines.key, " m machines maquinas ", countFillers, idWords):
		return Entry{}, f.machines.errorf("there are machines, but no \"times\": %s", jsonForms)
	case !f.times.exists():
		return readNamedRows(v, value{}, o, findings{})
	case f.times.isObject() || f.times.first().isObject():
		entry, err = f.readTable(o)
		if err == nil && len(o.Machines) == 0 && !operationsOf(f.times.first()).isList() {
			entry.Doubts = append(entry.Doubts, doubtKeyOrder(v, entry.Instance)...)
		}
	default:
		entry, err = f.readMatrix(o)
	}
	entry.Name = string(trim(f.name.cell()))
	return entry, err
}

// readTable reads times that are records, or rows under their names.
func (f shopFields) readTable(o overrules) (Entry, error) {
	var found findings
	if err := f.setOthersAside(&found, o); err != nil {
		return Entry{}, err
	}
	if !f.times.isObject() {
		return readRecords(f.times, f.machines, o, found)
	}
	if countedBy(f.times.key) == jobRole || f.machines.isList() {
		o.Layout = cmp.Or(o.Layout, RowPerJob)
	}
	return readNamedRows(f.times, f.machines, o, found)
}

// doubtKeyOrder warns of a list that has the machines in another order than the keys of the times,
// which many programs sort when they write JSON.
func doubtKeyOrder(shop value, in *flowshop.Instance) []string {
	route := make([]string, in.Machines())
	for machine := range route {
		route[machine] = in.MachineName(machine)
	}
	sorted := slices.Sorted(slices.Values(route))
	for _, member := range shop.members() {
		if !member.isList() || member.count() != len(route) {
			continue
		}
		names := member.cells()
		if !slices.Equal(names, route) && slices.Equal(slices.Sorted(slices.Values(names)), sorted) {
			return []string{fmt.Sprintf("the route is taken from the keys of the times, but %q has another order: "+
				"give --machines %q if that is right, or else --machines %q",
				shorten(member.key), strings.Join(names, ","), strings.Join(route, ","))}
		}
	}
	return nil
}

package formats

import (
	"fmt"
	"iter"
	"strconv"
)

type valueKind uint8

const (
	absent valueKind = iota
	scalar
	list
	plainList // a list of numbers, which stays as text because a value for each would take far more memory
	object
)

// A value is a part of a JSON file or of a file of declarations. Numbers keep their digits, and keys their order.
type value struct {
	kind  valueKind
	line  int32
	key   string  // under which it stands in an object, or its label in a list
	text  []byte  // of a scalar, which is empty for null, or of a plainList
	items []value // of a list or an object
}

func (v value) exists() bool   { return v.kind != absent }
func (v value) isList() bool   { return v.kind == list || v.kind == plainList }
func (v value) isObject() bool { return v.kind == object }
func (v value) isNested() bool { return v.isList() || v.isObject() }

// isTable holds for a list of lists or of objects.
func (v value) isTable() bool { return v.kind == list && v.first().isNested() }

// each yields the items of a list or the members of an object.
func (v value) each() iter.Seq2[int, value] {
	return func(yield func(int, value) bool) {
		for i, item := range v.items {
			if !yield(i, item) {
				return
			}
		}
		for i, rest := 0, v.text; v.kind == plainList; i++ {
			var word []byte
			word, rest = cutWord(rest)
			if len(word) == 0 || !yield(i, value{kind: scalar, line: v.line, text: word}) {
				return
			}
		}
	}
}

// cutWord returns the first item of a plainList, and what follows it.
func cutWord(text []byte) (word, rest []byte) {
	parts := func(b byte) bool { return b <= ' ' || b == ',' || b == ';' || b == '|' }
	start := 0
	for start < len(text) && parts(text[start]) {
		start++
	}
	end := start
	for end < len(text) && !parts(text[end]) {
		end++
	}
	return text[start:end], text[end:]
}

// members returns nothing for any value but an object.
func (v value) members() []value {
	if !v.isObject() {
		return nil
	}
	return v.items
}

func (v value) first() value {
	for _, item := range v.each() {
		return item
	}
	return value{}
}

func (v value) count() int {
	if v.kind != plainList {
		return len(v.items)
	}
	count := 0
	for range v.each() {
		count++
	}
	return count
}

// cells returns the items of a list as text.
func (v value) cells() (texts []string) {
	for _, item := range v.each() {
		texts = append(texts, item.String())
	}
	return texts
}

// cell returns a value as the content of a cell, which is empty for null.
func (v value) cell() []byte {
	if v.isNested() {
		return []byte(v.String())
	}
	return v.text
}

// cellOrDash returns a dash for an empty cell, which would leave no trace in a grid.
func (v value) cellOrDash() []byte {
	if len(trim(v.cell())) == 0 {
		return []byte("-")
	}
	return v.cell()
}

func (v value) String() string {
	switch {
	case v.isList():
		return "[…]"
	case v.isObject():
		return "{…}"
	case v.kind == scalar && v.text == nil:
		return "null"
	}
	return string(v.text)
}

// addNumbers adds all the numbers in a value to some stats. True counts as 1, since it switches something on.
func (v value) addNumbers(to *stats) {
	if v.kind == scalar && string(v.text) == "true" {
		to.add("1")
	} else if v.kind == scalar {
		to.add(string(v.text))
	}
	for _, item := range v.each() {
		item.addNumbers(to)
	}
}

func (v value) errorf(format string, values ...any) error {
	return fmt.Errorf("line %d: %s", v.line, fmt.Sprintf(format, values...))
}

// extraUnder describes the numbers under a key.
func extraUnder(key string, numbers stats) extra {
	e := extra{what: "key " + strconv.Quote(shorten(key)), handle: key, topic: topicOf(key), largest: numbers.largest}
	e.unit = unitLabelIn(key)
	switch {
	case letterTopics[key] != unknownTopic:
		e.topic, e.guess = letterTopics[key], "by its letter"
	case e.topic == weights && priorityWords.hasAny(wordsOf(key)):
		e.guess = byPriority
	}
	return e
}

// letterTopics are the letters that scheduling papers use.
var letterTopics = map[string]topic{"d": dueDates, "r": releaseDates, "w": weights}

// rowsOf makes a grid of a list of lists.
func rowsOf(rows value) (*grid, error) {
	g := &grid{origin: fromJSON, holdsShop: true}
	for i, row := range rows.each() {
		if !row.isList() {
			return nil, row.errorf("%s is not a row of times: %s", shorten(row.String()), jsonForms)
		}
		g.startRow(int(row.line))
		if err := g.putItems(0, row); err != nil {
			return nil, err
		}
		if len(g.rows) <= i {
			return nil, row.errorf("row %d is empty: give every job one time per machine", i+1)
		}
	}
	return g, nil
}

// putItems puts a list into the newest row, from a column on. A list of pairs takes two columns for each.
func (g *grid) putItems(column int, row value) error {
	for _, item := range row.each() {
		var err error
		switch {
		case item.isList() && item.count() == 2 && !item.isTable():
			err = g.putItems(column, item)
			column++
		case item.cell() == nil:
			err = g.put(column, item.cellOrDash())
		default:
			err = g.put(column, item.cell())
		}
		if err != nil {
			return err
		}
		column++
	}
	return nil
}

func (g *grid) putRow(line int32, cells []string) error {
	g.startRow(int(line))
	for column, cell := range cells {
		if err := g.put(column, []byte(cell)); err != nil {
			return err
		}
	}
	return nil
}

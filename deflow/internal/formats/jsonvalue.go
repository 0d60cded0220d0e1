package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"unicode/utf8"
)

// isJSON tells JSON from a table that starts with a bracket, as in "[draft] Week 12".
func isJSON(text []byte) bool {
	text = bytes.TrimSpace(text)
	if starts(text, "//") || starts(text, "/*") || starts(text, "```") { // no JSON, but best refused as such
		return bytes.Contains(text, []byte(`":`))
	}
	inside := bytes.TrimSpace(text[min(1, len(text)):])
	return starts(text, "{") || starts(text, "[") && (len(inside) == 0 || bytes.IndexByte([]byte(`[{]`), inside[0]) >= 0 || json.Valid(text))
}

// A jsonValue is a part of a valid JSON text. Walking the text itself, in place of a decoded tree,
// keeps the digits of each number and its line, and takes no memory.
type jsonValue struct {
	text []byte
	line int
}

func parseJSON(text []byte) (jsonValue, error) {
	if json.Valid(text) {
		trimmed := bytes.TrimLeft(text, " \t\n")
		return jsonValue{bytes.TrimSpace(trimmed), 1 + bytes.Count(text[:len(text)-len(trimmed)], []byte("\n"))}, nil
	}
	err := json.Unmarshal(text, new(struct{}))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		before := text[:max(syntax.Offset-1, 0)]
		column := 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
		err = fmt.Errorf("line %d, column %d: this is not valid JSON: %w", 1+bytes.Count(before, []byte("\n")), column, err)
	}
	return jsonValue{}, err
}

func (v jsonValue) isArray() bool  { return starts(v.text, "[") }
func (v jsonValue) isObject() bool { return starts(v.text, "{") }
func (v jsonValue) isNested() bool { return v.isArray() || v.isObject() }

// items yields an array's elements, or an object's keys and values in turn.
func (v jsonValue) items() iter.Seq2[int, jsonValue] {
	return func(yield func(int, jsonValue) bool) {
		if !v.isNested() {
			return
		}
		text, line, count := v.text[1:len(v.text)-1], v.line, 0
		for len(text) > 0 {
			length := 1
			switch text[0] {
			case '\n':
				line++
			case ' ', '\t', ',', ':':
			default:
				length = valueLength(text)
				if !yield(count, jsonValue{text[:length], line}) {
					return
				}
				line, count = line+bytes.Count(text[:length], []byte("\n")), count+1
			}
			text = text[length:]
		}
	}
}

func valueLength(text []byte) int {
	depth := 0
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			for at++; text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case ' ', '\t', '\n', ',', ':':
			if depth == 0 {
				return at
			}
		}
	}
	return len(text)
}

func (v jsonValue) first() jsonValue {
	for _, item := range v.items() {
		return item
	}
	return jsonValue{}
}

func (v jsonValue) count() int {
	count := 0
	for range v.items() {
		count++
	}
	return count
}

// members yields an object's keys with their values.
func (v jsonValue) members() iter.Seq2[string, jsonValue] {
	return func(yield func(string, jsonValue) bool) {
		var key string
		for i, item := range v.items() {
			if i%2 == 0 {
				key = string(item.cell())
			} else if v.isObject() && !yield(key, item) {
				return
			}
		}
	}
}

// cell returns a string's content, nothing for null, and any other value as it is written.
func (v jsonValue) cell() []byte {
	switch {
	case string(v.text) == "null":
		return nil
	case !starts(v.text, `"`):
		return v.text
	case bytes.IndexByte(v.text, '\\') < 0:
		return v.text[1 : len(v.text)-1]
	}
	var content string
	_ = json.Unmarshal(v.text, &content) // the text is valid
	return []byte(content)
}

func (v jsonValue) errorf(format string, values ...any) error {
	return fmt.Errorf("line %d: %s", v.line, fmt.Sprintf(format, values...))
}

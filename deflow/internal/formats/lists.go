package formats

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A listParser reads the bracketed lists of OPL, MiniZinc, Python, MATLAB and C, in which commas are optional.
type listParser struct {
	rest []byte
	line int32
}

const (
	openers  = "[{(<"
	closers  = "]})>"
	quotes   = `"'`
	maxDepth = 8 // of lists in lists; setup times need three, and a call around them one more
)

var listOpening = regexp.MustCompile(`^\s*([\w.]*\(|[\[{])`)

func (p *listParser) advance(length int) []byte {
	passed := p.rest[:length]
	p.rest, p.line = p.rest[length:], p.line+int32(bytes.Count(passed, []byte("\n")))
	return passed
}

// list reads the list that opens at the start of the rest.
func (p *listParser) list(depth int) (value, error) {
	v := value{kind: list, line: p.line}
	closer := closers[strings.IndexByte(openers, p.advance(1)[0])]
	for {
		end := bytes.IndexAny(p.rest, openers+closers+quotes)
		if end < 0 || depth > maxDepth || p.rest[end] != closer && strings.IndexByte(closers, p.rest[end]) >= 0 {
			return v, fmt.Errorf("line %d: the list that opens here is not closed by %q: check its brackets",
				v.line, closer)
		}
		words := value{kind: plainList, line: p.line}
		words.text = p.advance(end)
		if p.rest[0] == closer && v.items == nil {
			p.advance(1)
			return bracketedRows(words), nil
		}
		for _, word := range words.each() {
			v.items = append(v.items, word)
		}
		if p.rest[0] == closer {
			p.advance(1)
			return v, nil
		}
		item, err := p.item(depth)
		if err != nil {
			return v, err
		}
		v.items = append(v.items, item)
	}
}

// item reads a list or a quoted name.
func (p *listParser) item(depth int) (value, error) {
	if strings.IndexByte(quotes, p.rest[0]) < 0 {
		return p.list(depth + 1)
	}
	v := value{kind: scalar, line: p.line}
	length := bytes.IndexByte(p.rest[1:], p.rest[0])
	if length < 0 {
		return v, v.errorf("a quote opens here and never closes: close or remove it")
	}
	v.text = p.advance(length + 2)[1 : length+1]
	return v, nil
}

// bracketedRows cuts the numbers between two brackets into rows at MiniZinc's bars, MATLAB's semicolons or line ends.
func bracketedRows(words value) value {
	for _, mark := range []string{"|", ";"} {
		if bytes.Contains(words.text, []byte(mark)) {
			return rowsAt(words.text, words.line, mark)
		}
	}
	return rowsAt(words.text, words.line, "\n")
}

// rowsAt cuts numbers into rows at a mark. They stay one list if that gives one row, or lines that are not
// a matrix: of one number each, or of unequal lengths.
func rowsAt(text []byte, line int32, mark string) value {
	whole, rows := value{kind: plainList, line: line, text: text}, value{kind: list, line: line}
	for part := range bytes.SplitSeq(text, []byte(mark)) {
		row := value{kind: plainList, line: line, text: part}
		if row.first().exists() {
			rows.items = append(rows.items, row)
		}
		line += int32(bytes.Count(part, []byte("\n")) + strings.Count(mark, "\n"))
		if len(rows.items) > maxSide {
			return whole
		}
	}
	width := rows.first().count()
	uneven := func(row value) bool { return row.count() != width }
	if len(rows.items) < 2 || mark == "\n" && (width == 1 || slices.ContainsFunc(rows.items, uneven)) {
		return whole
	}
	return rows
}

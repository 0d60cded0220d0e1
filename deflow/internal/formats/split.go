package formats

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// separators are in order of precedence: a comma may well be a decimal mark, and a space part of a name.
const separators = "\t;|, "

// split cuts a text into cells at the separator that it finds there.
func (g *grid) split(text []byte) error {
	line := 1
	// Excel's own way to name the separator.
	first, rest, _ := bytes.Cut(text, []byte("\n"))
	hint := bytes.Trim(first, `"`)
	if len(hint) >= 5 && len(hint) < headRows && bytes.EqualFold(hint[:4], []byte("sep=")) {
		g.separator, text, line = hint[4], rest, 2
	} else {
		g.separator = findSeparator(text)
	}
	cells := countCells(text, g.separator)
	if cells > maxCells {
		return tooLarge("it has too many cells")
	}
	// Allocating once saves copying. A text that may be refused as too tall or too wide grows as it is read instead.
	lines := 1 + bytes.Count(text, []byte("\n"))
	if lines < maxSide && cells/lines < maxSide {
		g.ends = make([]uint32, 0, cells)
		g.text.Grow(len(text))
	}
	return g.splitFrom(text, line)
}

// countCells is a quick estimate, ahead of any allocation.
func countCells(text []byte, separator byte) int {
	count, before := 0, byte('\n')
	for _, b := range text {
		startsCell := b > ' ' && (before == '\n' || before <= ' ' && separator == spaces)
		if startsCell || b == separator && separator != spaces {
			count++
		}
		before = b
	}
	return count
}

// findSeparator tries each separator on the head of the text. It takes the first that
// gives at least half as many sound rows as the best.
func findSeparator(text []byte) byte {
	const headBytes = 32 << 10
	if len(text) > headBytes {
		// Whole lines if there are some, and else the start of a very long one.
		if end := bytes.LastIndexByte(text[:headBytes], '\n'); end > headBytes/2 {
			text = text[:end]
		} else {
			text = text[:headBytes]
		}
	}
	var scores [len(separators)]int
	best := 0
	for i := range scores {
		trial := &grid{separator: separators[i]}
		_ = trial.splitFrom(text, 1) // the rows before an error still count
		scores[i] = trial.soundRows(text)
		best = max(best, scores[i])
	}
	for i, score := range scores {
		// A tie goes to any separator but the comma, which then is more likely a decimal mark.
		if 2*score > best || score > 0 && 2*score == best && separators[i] != ',' {
			return separators[i]
		}
	}
	for _, separator := range []byte(separators) {
		if bytes.IndexByte(text, separator) >= 0 {
			return separator
		}
	}
	return ','
}

// isEvenTable holds if the separator cuts three cells or more from a header of words, and as many from every other row.
func (g *grid) isEvenTable() bool {
	if g.separator == spaces || len(g.rows) < 2 || g.shape(0).filled < 3 || g.shape(0).numeric > 0 {
		return false
	}
	for row := range g.rows {
		if g.length(row) != g.length(0) {
			return false
		}
	}
	return true
}

// soundRows counts the rows that the separator has cut well: into several cells, with a number among them.
// Only an even table may have a cell such as "030 1234 56".
func (g *grid) soundRows(text []byte) int {
	lines, count, isEven := bytes.Split(text, []byte("\n")), 0, g.isEvenTable()
	for row := range g.rows {
		s := g.shape(row)
		separated := g.separator == spaces || bytes.IndexByte(lines[g.rows[row].line-1], g.separator) >= 0
		if separated && s.numeric > 0 && s.filled > 1 &&
			(isEven || !slices.ContainsFunc(g.cells(row, g.filled(row)), joinsNumbers)) {
			count++
		}
	}
	return count
}

// joinsNumbers holds for a cell such as "3;5" or "3 5", which another separator would have cut.
func joinsNumbers(cell string) bool {
	return strings.ContainsAny(cell, separators) && !looksNumeric(cell) &&
		strings.Trim(cell, digits+".:"+separators) == "" && !dottedMoment.MatchString(cell)
}

// dottedMoment matches "09.03.2026 10:30" and "9.3. 10:30".
var dottedMoment = regexp.MustCompile(`^\d+\.\d\d?\.\d*,? +\d\d?[:.]\d\d[\d:.]*$`)

func (g *grid) splitFrom(text []byte, line int) error {
	for ; len(text) > 0; line++ {
		g.startRow(line)
		content, rest, _ := bytes.Cut(text, []byte("\n"))
		var err error
		switch whole := bytes.IndexByte(content, g.separator) < 0; {
		case len(content) == 0 || isRule(content):
		case g.separator == spaces:
			err = g.splitAtSpaces(uncomment(content))
		case whole && starts(content, "# "):
		case whole && len(bytes.Trim(content, "0123456789 ")) == 0:
			err = g.splitAtSpaces(content) // an "n m" line is often typed so, above rows of any kind
		default:
			rest, err = g.splitRecord(text, line)
			line += bytes.Count(bytes.TrimSuffix(text[:len(text)-len(rest)], []byte("\n")), []byte("\n"))
		}
		if err != nil {
			return err
		}
		text = rest
	}
	return nil
}

// isRule holds for a line drawn with characters, such as the one under a Markdown header.
func isRule(line []byte) bool {
	return len(bytes.TrimLeft(line, "-=+_*|: \t")) == 0 && len(line) > 2 || starts(line, "```")
}

// uncomment drops a comment after a row of whole numbers, and a line of comment unless it is NumPy's header.
func uncomment(line []byte) []byte {
	tail := bytes.TrimLeft(line, digits+" \t")
	numbers := line[:len(line)-len(tail)]
	if bytes.ContainsAny(numbers, digits) && (starts(tail, "# ") || starts(tail, "//")) {
		return numbers
	}
	rest, found := bytes.CutPrefix(bytes.TrimLeft(line, " \t"), []byte("#"))
	if !found || len(rest) > 0 && rest[0] != ' ' && bytes.ContainsAny(rest, "0123456789") {
		return line // "#12" is a job's name
	}
	first, _, _ := bytes.Cut(bytes.TrimSpace(rest), []byte(" "))
	if roleOf(string(first)) != noRole && !isSentence(string(rest)) {
		return rest
	}
	return nil
}

func (g *grid) splitAtSpaces(line []byte) error {
	for column := 0; ; column++ {
		line = bytes.TrimLeftFunc(line, isBlank)
		if len(line) == 0 {
			return nil
		}
		cell, rest, closed := unquote(line)
		next, _ := utf8.DecodeRune(rest)
		if !closed || len(rest) > 0 && !isBlank(next) {
			cell, rest = line, nil
			if end := bytes.IndexFunc(line, isBlank); end >= 0 {
				cell, rest = line[:end], line[end:]
			}
		}
		if err := g.put(column, cell); err != nil {
			return err
		}
		line = rest
	}
}

// splitRecord reads the row at the start of text, which quotes may carry over several lines, and returns what follows.
// Unlike encoding/csv it allows spaces around quotes, and holds no row in memory that is past the limits.
func (g *grid) splitRecord(text []byte, line int) ([]byte, error) {
	for column := 0; ; column++ {
		cell, rest, ok := g.cutCell(skipSpaces(text))
		if !ok {
			return nil, fmt.Errorf("line %d, column %d: a quote opens here and never closes: close or remove it",
				line, column+1)
		}
		if err := g.put(column, cell); err != nil || len(rest) == 0 {
			return nil, err
		}
		text = rest[1:]
		if rest[0] == '\n' {
			return text, nil
		}
	}
}

// cutCell returns the cell at the start of text, and the rest from its separator on. It fails at an unclosed quote.
func (g *grid) cutCell(text []byte) (cell, rest []byte, ok bool) {
	ends := func(b byte) bool { return b == g.separator || b == '\n' }
	if len(text) > 0 && text[0] == '"' {
		cell, rest, ok = unquote(text)
		rest = skipSpaces(rest)
		if !ok || len(rest) == 0 || ends(rest[0]) {
			return cell, rest, ok
		}
	}
	end := 0
	for end < len(text) && !ends(text[end]) {
		end++
	}
	return text[:end], text[end:], true
}

func skipSpaces(text []byte) []byte {
	for len(text) > 0 && text[0] == ' ' {
		text = text[1:]
	}
	return text
}

// unquote reads the quoted cell at the start of text, in which "" stands for a quote.
func unquote(text []byte) (cell, rest []byte, closed bool) {
	if len(text) == 0 || text[0] != '"' {
		return nil, nil, false
	}
	for end := 1; end < len(text); end++ {
		if text[end] != '"' {
			continue
		}
		if end+1 == len(text) || text[end+1] != '"' {
			return bytes.ReplaceAll(text[1:end], []byte(`""`), []byte(`"`)), text[end+1:], true
		}
		end++
	}
	return nil, nil, false
}

package formats

import (
	"bytes"
	"fmt"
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
	if hint := bytes.Trim(first, `"`); len(hint) >= 5 && len(hint) < headRows && bytes.EqualFold(hint[:4], []byte("sep=")) {
		g.separator, text, line = hint[4], rest, 2
	} else {
		g.separator = findSeparator(text)
	}
	cells := countCells(text, g.separator)
	if cells > maxCells {
		return tooLarge("it has too many cells")
	}
	// Room for all at once saves copying, but a text that may yet be refused for its height or width gets none.
	if lines := 1 + bytes.Count(text, []byte("\n")); lines < maxSide && cells/lines < maxSide {
		g.ends = make([]uint32, 0, cells)
		g.text.Grow(len(text))
	}
	return g.splitFrom(text, line)
}

// countCells is a quick estimate, ahead of any allocation.
func countCells(text []byte, separator byte) int {
	count, before := 0, byte('\n')
	for _, b := range text {
		if b == separator && separator != spaces || b > ' ' && (before == '\n' || before <= ' ' && separator == spaces) {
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

// soundRows counts the rows that the separator has parted, with a number in them and no numbers left joined.
func (g *grid) soundRows(text []byte) int {
	lines, count := bytes.Split(text, []byte("\n")), 0
	for row := range g.rows {
		s := g.shape(row)
		sound := s.numeric > 0 && s.filled > 1 && (g.separator == spaces || bytes.IndexByte(lines[g.rows[row].line-1], g.separator) >= 0)
		for column := 0; sound && column < g.width(row); column++ {
			cell := g.cell(row, column)
			sound = !strings.ContainsAny(cell, separators) || looksNumeric(cell) || strings.Trim(cell, "0123456789.:"+separators) != ""
		}
		if sound {
			count++
		}
	}
	return count
}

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

// uncomment drops a comment line, unless it is a header such as NumPy writes.
func uncomment(line []byte) []byte {
	rest, found := bytes.CutPrefix(bytes.TrimLeft(line, " \t"), []byte("#"))
	if !found || len(rest) > 0 && rest[0] != ' ' && bytes.ContainsAny(rest, "0123456789") {
		return line // "#12" is a job's name
	}
	if first, _, _ := bytes.Cut(bytes.TrimSpace(rest), []byte(" ")); roleOf(string(first)) != noRole && !isSentence(string(rest)) {
		return rest
	}
	return nil
}

func (g *grid) splitAtSpaces(line []byte) error {
	for column := 0; ; column++ {
		if line = bytes.TrimLeftFunc(line, isBlank); len(line) == 0 {
			return nil
		}
		cell, rest, closed := unquote(line)
		if next, _ := utf8.DecodeRune(rest); !closed || len(rest) > 0 && !isBlank(next) {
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
	ends := func(b byte) bool { return b == g.separator || b == '\n' }
	for column := 0; ; column++ {
		text = skipSpaces(text)
		cell, rest, closed := unquote(text)
		if !closed && starts(text, `"`) {
			return nil, fmt.Errorf("line %d, column %d: a quote opens here and never closes: close or remove it", line, column+1)
		}
		if rest = skipSpaces(rest); !closed || len(rest) > 0 && !ends(rest[0]) {
			end := 0
			for end < len(text) && !ends(text[end]) {
				end++
			}
			cell, rest = text[:end], text[end:]
		}
		if err := g.put(column, cell); err != nil || len(rest) == 0 {
			return nil, err
		}
		if text = rest[1:]; rest[0] == '\n' {
			return text, nil
		}
	}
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

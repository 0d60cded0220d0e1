package experiments

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// readLevels returns each factor's level in each row. An empty cell has the level above it, as a merged one does.
func (r *reader) readLevels() ([][]string, error) {
	levels := make([][]string, len(r.factors))
	for i, factor := range r.factors {
		levels[i] = r.spellings(factor)
		for at, level := range levels[i] {
			switch {
			case level != "":
			case at == 0:
				return nil, r.noLevel(r.rows[0])
			default:
				levels[i][at] = levels[i][at-1]
			}
		}
		r.doubtStrayLevels(factor.name, levels[i])
	}
	r.doubtEncoding(slices.Concat(levels...))
	filled := frame.Keep(r.rows, r.lacksLevel)
	switch {
	case len(filled) == 0:
	case isBalanced(levels):
		r.note("Took the empty levels on %s from the row above.", lines(r.cells, filled))
	case len(filled) == 1:
		return nil, r.noLevel(filled[0])
	default:
		r.doubt("took the empty levels on %s from the row above, which leaves some levels with more rows than others: "+
			"check that no level was forgotten, and that no total is among them", lines(r.cells, filled))
	}
	return levels, nil
}

func (r *reader) noLevel(row int) error {
	factor := r.factors[slices.IndexFunc(r.factors, func(factor column) bool { return r.level(row, factor) == "" })]
	return fmt.Errorf("%s: there is no level of %s: fill it in, or remove the row if it is a total or a note",
		r.cells.Place(row, factor.index), factor.name)
}

// isBalanced reports whether each factor has all its levels equally often. A wrongly filled cell would spoil that.
func isBalanced(levels [][]string) bool {
	for _, factor := range levels {
		rows := map[string]int{}
		for _, level := range factor {
			rows[level]++
		}
		if counts := slices.Collect(maps.Values(rows)); slices.Min(counts) != slices.Max(counts) {
			return false
		}
	}
	return true
}

// spellings returns a factor's cells. Equal numbers, such as 0,5 and 0.50, get one spelling: the first, with a point.
func (r *reader) spellings(factor column) []string {
	levels := make([]string, len(r.rows))
	cells := make([]formats.Cell, len(r.rows))
	for i, row := range r.rows {
		levels[i], cells[i] = r.level(row, factor), r.cells.Cell(row, factor.index)
		if levels[i] == "" {
			cells[i].Text = ""
		}
		if share, err := strconv.ParseFloat(levels[i], 64); err == nil && r.cells.IsPercent(row, factor.index) {
			levels[i] = frame.Number(percent(share)) + "%"
			cells[i].Text = levels[i]
		}
	}
	numbers, err := r.cells.Numbers(cells)
	if err != nil {
		return levels // which are words
	}
	spelt := map[float64]string{}
	for i, number := range numbers {
		if math.IsNaN(number) {
			continue
		}
		if spelt[number] == "" {
			spelt[number] = strings.Replace(levels[i], ",", ".", 1)
			if same, err := strconv.ParseFloat(spelt[number], 64); err != nil || same != number {
				spelt[number] = frame.Number(number)
			}
		}
		levels[i] = spelt[number]
	}
	return levels
}

// doubtStrayLevels points out a slip of the keyboard, which would otherwise pass for a level of its own.
func (r *reader) doubtStrayLevels(factor string, levels []string) {
	first := map[string]string{}
	var number, word string
	for _, level := range levels {
		folded := strings.ReplaceAll(strings.TrimRight(strings.ToLower(norm.NFKC.String(level)), "."), " ", "")
		if earlier := first[folded]; earlier != "" && earlier != level {
			r.doubt("%s has the levels %q and %q, which count as two: spell them alike if they are one",
				factor, earlier, level)
			return
		}
		first[folded] = level
		if formats.LooksNumeric(level) {
			number = level
		} else {
			word = level
		}
	}
	if number != "" && word != "" {
		r.doubt("%s has numbers such as %q among its levels, and also %q: check that this is meant as a level",
			factor, number, word)
	} else if lone, meant := loneLevel(levels); lone != "" {
		r.doubt("%s has the level %q only once, and %q once less than the others: correct it if it is a slip",
			factor, lone, meant)
	}
}

// loneLevel returns a level that only one row has, if the factor would be balanced with another level in its place.
func loneLevel(levels []string) (lone, meant string) {
	groups := frame.Split(levels, func(level string) string { return level })
	slices.SortStableFunc(groups, func(a, b []string) int { return len(a) - len(b) })
	if len(groups) < 3 || len(groups[0]) > 1 || len(groups[1]) == 1 {
		return "", ""
	}
	if full := len(groups[1]) + 1; len(groups[2]) != full || len(groups[len(groups)-1]) != full {
		return "", ""
	}
	return groups[0][0], groups[1][0]
}

// doubtEncoding warns of a level that is mostly accents and signs, as another script is when read as Windows-1252.
func (r *reader) doubtEncoding(levels []string) {
	at := slices.IndexFunc(levels, func(level string) bool {
		letters := []rune(level)
		foreign := len(frame.Keep(letters, func(letter rune) bool { return letter > unicode.MaxASCII }))
		return r.cells.Guessed && 2*foreign >= len(letters)
	})
	if at >= 0 {
		r.doubt("the file is not Unicode, and was read as Windows-1252: if %.40q is garbled, save it as UTF-8",
			levels[at])
	}
}

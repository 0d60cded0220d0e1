package formats

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// A content is what the cells of a row or a column hold, whatever its label says. It is also why it is left out.
type content string

const (
	mayBeTimes  content = ""
	nothing     content = "empty"
	someWords   content = "words"
	someDates   content = "dates"
	money       content = "money"
	percentages content = "percentages"
	measures    content = "amounts that are no times"
	unitWords   content = "units"
)

// isAmount holds for numbers that are known to be no times.
func (c content) isAmount() bool { return c == money || c == percentages || c == measures }

// content judges a strip by its first filled cells. It is mayBeTimes if one of them may be a time, even a faulty one,
// unless most are words.
func (s strip) content() content {
	found, filled := nothing, 0
	for _, crossing := range s.crossings() {
		own := s.r.contentAt(s.cellAt(crossing))
		if own != nothing {
			filled++
		}
		switch {
		case filled > headRows:
			return found
		case own == mayBeTimes && !looksLikeTime(s.r.cell(s.cellAt(crossing))) && s.isMostlyWords():
			return someWords
		case own == mayBeTimes:
			return mayBeTimes
		case own == nothing:
		case found == nothing:
			found = own
		case found != own:
			found = someWords
		}
	}
	return found
}

// isMostlyWords holds for words among which stand a few dashes or codes, such as "316L", but no time.
func (s strip) isMostlyWords() bool {
	cells := slices.DeleteFunc(s.sample(), isEmptyCell)
	return !slices.ContainsFunc(cells, looksLikeTime) && 2*countFunc(cells, isWord) > len(cells)
}

func (g *grid) contentAt(row, column int) content {
	text, format := g.cell(row, column), g.format(row, column)
	switch {
	case text == "":
		return nothing
	case format.kind == moneyCell:
		return money
	case format.kind == percentCell:
		return percentages
	case format.unit != "":
		return contentOfSuffix(format.unit)
	case allDigits(text), text[0] == '=':
		return mayBeTimes
	case format.kind == dateCell, isDate(text):
		return someDates
	}
	return contentOfText(text)
}

func contentOfText(text string) content {
	_, suffix := cutSuffix(text)
	switch {
	case suffix != "":
		return contentOfSuffix(suffix)
	case strings.ContainsFunc(text, isCurrency) && strings.ContainsAny(text, digits):
		return money
	case unitLabelSpelt(text).isStated():
		return unitWords
	case isWord(text), len(text) == 1 && unicode.IsLetter(rune(text[0])): // a size or a grade
		return someWords
	}
	return mayBeTimes
}

// contentOfSuffix judges what follows a number. A suffix that is not known may be a unit of time.
func contentOfSuffix(suffix string) content {
	switch {
	case suffix == "%":
		return percentages
	case strings.ContainsFunc(suffix, isCurrency):
		return money
	case measureWords.hasAny(wordsOf(suffix)):
		return measures
	}
	return mayBeTimes
}

func isCurrency(r rune) bool { return unicode.Is(unicode.Sc, r) }

// sample returns a strip's first cells, which are enough to judge it by and keep reading linear.
func (s strip) sample() []string {
	crossings := s.crossings()
	cells := make([]string, min(len(crossings), headRows))
	for i := range cells {
		cells[i] = s.r.cell(s.cellAt(crossings[i]))
	}
	return cells
}

// holdsUnits tells a column of units from one of sizes or grades, such as S and H.
func (s strip) holdsUnits() bool {
	isPlainUnit := func(cell string) bool { return len(cell) > 1 || unitOf(cell) != noUnit }
	return s.content() == unitWords && (headsUnits(s.label()) || slices.ContainsFunc(s.sample(), isPlainUnit))
}

func headsUnits(heading string) bool {
	return says(heading, " unit unidade unidad unite einheit zeiteinheit uom ", timeWords) || heading == "UoM"
}

// mixesUnits holds for a column of units of which only some are known.
func (s strip) mixesUnits() bool {
	cells := s.sample()
	known := countFunc(cells, func(cell string) bool { return len(cell) > 1 && unitSpelt(cell) != noUnit })
	slices.Sort(cells)
	return known > 0 && len(slices.Compact(cells)) <= len(unitNames) && s.content() == someWords
}

// The years in which a number is taken for a date.
const firstYear, lastYear = 2015, 2045

// isNumberedDate holds for a date that is saved as a number: 20260304, a spreadsheet's 46085, or Unix time.
func isNumberedDate(text string) bool {
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || !(value > 0 && value < 1e10) {
		return false
	}
	compact, _ := time.Parse("20060102", text) // year 1 if it is none
	serial := time.Date(1899, time.December, 30+int(min(value, 1e6)), 0, 0, 0, 0, time.UTC)
	return slices.ContainsFunc([]time.Time{compact, serial, time.Unix(int64(value), 0)}, func(date time.Time) bool {
		return firstYear <= date.Year() && date.Year() <= lastYear
	})
}

// holdsNumberedDates holds where all cells are such dates, and the times beside them have fewer digits.
func (s strip) holdsNumberedDates() bool {
	cells := slices.DeleteFunc(s.sample(), func(cell string) bool { return cell == "" })
	if len(cells) < 2 || slices.ContainsFunc(cells, func(cell string) bool { return !isNumberedDate(cell) }) {
		return false
	}
	own, peers := countDigits(slices.Values(cells)).longest, axis{s.r, s.isRow}
	shorter := 0
	for i := range min(peers.len(), headRows) {
		peer := peers.strip(i).sample()
		if looksLikeTime(peer[0]) && countDigits(slices.Values(peer)).longest < own-1 {
			shorter++
		}
	}
	return shorter > 0 && 2*shorter >= min(peers.len(), headRows)-1
}

package explore

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// Levels sort rows into a few groups by one column, for the colours, panels or categories of a plot.
// Numbers come in rising order, and text in order of appearance. The rows without a value come last.
type Levels struct {
	Names  []string
	Of     []int  // the level of each row
	Named  int    // how many levels stand for values; one more may follow, for the rows without
	Ranged bool   // the levels are ranges of numbers
	Note   string // how values were brought together, if they were
}

// A Limit says how many levels a plot has room for.
type Limit struct {
	Texts   int // past this, the rarest texts share the last level
	Numbers int // past this, numbers are cut into ranges
	Ranges  int // about the most such ranges
}

// OneLevel puts so many rows in one level without a name.
func OneLevel(rows int) Levels { return Levels{Names: []string{""}, Of: make([]int, rows), Named: 1} }

const noLevel = -1

// LevelsOf groups some rows of a column. Of is indexed like rows.
func LevelsOf(column series.Series, rows []int, limit Limit) Levels {
	var levels Levels
	var values []float64
	if holdsNumbers(column) {
		values = At(column.Float(), rows)
	}
	// Whole numbers past 2⁵³, such as serial numbers, can be equal as floats.
	huge := func(value float64) bool { return math.Abs(value) >= 1<<53 }
	inexact := column.Type() == series.Int && slices.ContainsFunc(values, huge)
	if holdsNumbers(column) && !inexact {
		levels = numberLevels(column.Name, values, limit)
	} else {
		levels = textLevels(column.Name, At(texts(column), rows), limit.Texts)
	}
	levels.Named = len(levels.Names)
	if slices.Contains(levels.Of, noLevel) {
		levels.Names = append(levels.Names, "no "+column.Name)
	}
	for row, level := range levels.Of {
		if level == noLevel {
			levels.Of[row] = levels.Named
		}
	}
	return levels
}

// At returns the values at some rows.
func At[Value float64 | string](values []Value, rows []int) []Value {
	return frame.Map(rows, func(row int) Value { return values[row] })
}

func numberLevels(name string, values []float64, limit Limit) Levels {
	var levels Levels
	distinct := Distinct(frame.Keep(values, Usable))
	levelOf := func(value float64) int {
		level, _ := slices.BinarySearch(distinct, value)
		return level
	}
	if len(distinct) <= limit.Numbers {
		levels.Names = numberNames(distinct)
	} else {
		low, high := distinct[0], distinct[len(distinct)-1]
		edges := RoundEdges(low, high, (high-low)/float64(max(limit.Ranges-1, 1)))
		for i := range edges[1:] {
			levels.Names = append(levels.Names, frame.Number(edges[i])+" to "+frame.Number(edges[i+1]))
		}
		levelOf, levels.Ranged = edges.Bin, true
		levels.Note = fmt.Sprintf("A range of %s holds its lower end.", name)
	}
	levels.Of = frame.Map(values, func(value float64) int {
		if !Usable(value) {
			return noLevel
		}
		return levelOf(value)
	})
	return levels
}

// Distinct returns each value once, in rising order.
func Distinct(values []float64) []float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return slices.Compact(sorted)
}

// numberNames rounds fractions to six digits, unless two of the rising values would then read the same.
func numberNames(values []float64) []string {
	names := frame.Map(values, func(value float64) string {
		if value != math.Trunc(value) {
			value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 6, 64), 64)
		}
		return frame.Number(value + 0) // adding zero turns −0 into 0
	})
	if len(slices.Compact(slices.Clone(names))) < len(names) {
		return frame.Map(values, frame.Number)
	}
	return names
}

// tally numbers the texts in order of appearance, and counts each. An empty one has no level.
func tally(values []string) (levels Levels, counts []int) {
	places := map[string]int{"": noLevel}
	levels.Of = frame.Map(values, func(value string) int {
		level, seen := places[value]
		if !seen {
			level = len(counts)
			places[value], levels.Names, counts = level, append(levels.Names, value), append(counts, 0)
		}
		if level != noLevel {
			counts[level]++
		}
		return level
	})
	return levels, counts
}

func textLevels(name string, values []string, most int) Levels {
	levels, counts := tally(values)
	if len(counts) <= most {
		return levels
	}
	kept := frame.Indexes(len(counts))
	slices.SortFunc(kept, func(a, b int) int {
		if counts[a] == counts[b] {
			return a - b
		}
		return counts[b] - counts[a]
	})
	kept = kept[:most-1]
	slices.Sort(kept)
	places := slices.Repeat([]int{len(kept)}, len(counts))
	for place, level := range kept {
		places[level] = place
	}
	for row, level := range levels.Of {
		if level != noLevel {
			levels.Of[row] = places[level]
		}
	}
	levels.Names = append(At(levels.Names, kept), fmt.Sprintf("%d others", len(counts)-len(kept)))
	levels.Note = fmt.Sprintf("Of %d values of %s, all but the %d commonest are pooled.", len(counts), name, len(kept))
	return levels
}

// Split returns those of some rows that each level holds.
func (l Levels) Split(rows []int) [][]int {
	parts := make([][]int, len(l.Names))
	for _, row := range rows {
		parts[l.Of[row]] = append(parts[l.Of[row]], row)
	}
	return parts
}

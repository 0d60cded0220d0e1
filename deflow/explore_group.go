package deflow

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
)

// maxPivotCells keeps a pivot on two columns of measurements from filling memory.
const maxPivotCells = 5_000_000

// Group names the columns by whose values [Table.Aggregate] gathers the rows.
func (t Table) Group(columns ...string) Table {
	if _, err := t.columns(columns); err != nil {
		return failedTable(err)
	}
	return Table{t.df, slices.Clone(columns)}
}

// partition numbers the distinct combinations of the columns' values in order of appearance.
// It returns each row's number, and the first row of each.
func partition(rows int, columns ...series.Series) (parts, firsts []int) {
	parts, firsts = make([]int, rows), []int{}
	seen := map[string]int{}
	var key []byte
	for row := range parts {
		key = key[:0]
		for _, column := range columns {
			text := frame.Text(column.Elem(row))
			if text == "-0" && holdsNumbers(column) {
				text = "0"
			}
			key = append(append(strconv.AppendInt(key, int64(len(text)), 10), ':'), text...)
		}
		part, ok := seen[string(key)]
		if !ok {
			part, firsts = len(firsts), append(firsts, row)
			seen[string(key)] = part
		}
		parts[row] = part
	}
	return parts, firsts
}

// Aggregate returns a row for each group, in order of appearance, with statistics of a column, each under its own name:
// count, sum, mean, sd (n−1), min, q1, median, q3 and max. With none named it gives count, mean and sd.
// Missing numbers are left out. Without [Table.Group], all rows are one group.
func (t Table) Aggregate(column string, statistics ...string) Table {
	values, err := t.numbers(column)
	keys, keysErr := t.columns(t.keys)
	if err := cmp.Or(err, keysErr); err != nil {
		return failedTable(err)
	}
	parts, firsts := partition(len(values), keys...)
	samples := make([][]float64, len(firsts))
	for row, value := range values {
		if !math.IsNaN(value) {
			samples[parts[row]] = append(samples[parts[row]], value)
		}
	}
	for _, sample := range samples {
		slices.Sort(sample)
	}
	columns := frame.Map(keys, func(key series.Series) series.Series { return key.Subset(firsts) })
	if len(statistics) == 0 {
		statistics = []string{"count", "mean", "sd"}
	}
	for _, name := range statistics {
		aggregated, err := aggregate(name, samples)
		if err != nil {
			return failedTable(err)
		}
		columns = append(columns, aggregated)
	}
	return tableOf(columns, nil)
}

func aggregate(name string, sorted [][]float64) (series.Series, error) {
	var of func([]float64) float64
	switch quartile := slices.Index([]string{"min", "q1", "median", "q3", "max"}, name); {
	case name == "count":
		return frame.Ints(name, frame.Map(sorted, func(sample []float64) int { return len(sample) })), nil
	case name == "sum":
		of = floats.SumCompensated
	case name == "mean":
		of = average
	case name == "sd":
		of = func(sample []float64) float64 { return stat.StdDev(sample, nil) }
	case quartile >= 0:
		of = func(sample []float64) float64 { return stats.Quantile(sample, float64(quartile)/4) }
	default:
		return series.Series{}, fmt.Errorf("there is no statistic %q: choose from count, sum, mean, sd, min, q1, median, q3, max", name)
	}
	return frame.Floats(name, frame.Map(sorted, func(sample []float64) float64 {
		if len(sample) == 0 {
			return math.NaN()
		}
		return of(sample)
	})), nil
}

// average adds in order, so that it gives the same digits on every processor.
func average(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// Pivot returns a row for each value of one column and a column for each value of another, both in order of appearance,
// filled from a third. A pair that does not occur is missing; one that occurs twice is an error, so aggregate first.
func (t Table) Pivot(rows, columns, values string) Table {
	chosen, err := t.columns([]string{rows, columns, values})
	if err != nil {
		return failedTable(err)
	}
	side, top, cells := chosen[0], chosen[1], chosen[2]
	rowOf, firstOfRow := partition(cells.Len(), side)
	columnOf, firstOfColumn := partition(cells.Len(), top)
	if len(firstOfRow)*len(firstOfColumn) > maxPivotCells {
		return failedTable(fmt.Errorf("the pivot would have %d rows and %d columns, past the limit of %d cells: pivot on columns with fewer values", len(firstOfRow), len(firstOfColumn), maxPivotCells))
	}
	grid := frame.Map(firstOfColumn, func(int) []int { return slices.Repeat([]int{-1}, len(firstOfRow)) })
	for row := range rowOf {
		place := &grid[columnOf[row]][rowOf[row]]
		if *place >= 0 {
			return failedTable(fmt.Errorf("several rows have %s %s and %s %s: make them one first, as in Group(%q, %q).Aggregate(%q, \"mean\")",
				rows, frame.Text(side.Elem(row)), columns, frame.Text(top.Elem(row)), rows, columns, values))
		}
		*place = row
	}
	pivoted := []series.Series{side.Subset(firstOfRow)}
	for i, sources := range grid {
		// Through text, which keeps every digit, and in which nothing stands for a missing value of any type.
		texts := frame.Map(sources, func(row int) string {
			if row < 0 {
				return ""
			}
			return frame.Text(cells.Elem(row))
		})
		name := frame.Text(top.Elem(firstOfColumn[i]))
		if strings.TrimSpace(name) == "" || name == rows {
			name = columns + "=" + name
		}
		pivoted = append(pivoted, series.New(texts, cells.Type(), name))
	}
	return tableOf(pivoted, nil)
}

package explore

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
)

// maxPivotCells keeps a pivot on two columns of measurements from filling memory.
const maxPivotCells = 5_000_000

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
			// The length keeps "a", "bc" apart from "ab", "c".
			key = strconv.AppendInt(key, int64(len(text)), 10)
			key = append(append(key, ':'), text...)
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

// Aggregate returns statistics of a column, in a row for each combination of the values of the columns by.
func Aggregate(df dataframe.DataFrame, by []string, name string, statistics ...string) dataframe.DataFrame {
	values, valuesErr := Numbers(df, name)
	keys, keysErr := Columns(df, by)
	if err := cmp.Or(valuesErr, keysErr); err != nil {
		return frame.Failed(err)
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
	for _, statistic := range statistics {
		aggregated, err := aggregate(statistic, samples)
		if err != nil {
			return frame.Failed(err)
		}
		columns = append(columns, aggregated)
	}
	return frameOf(columns)
}

func aggregate(name string, sorted [][]float64) (series.Series, error) {
	var of func([]float64) float64
	switch quartile := slices.Index([]string{"min", "q1", "median", "q3", "max"}, name); {
	case name == "count":
		return frame.Ints(name, frame.Map(sorted, func(sample []float64) int { return len(sample) })), nil
	case name == "sum":
		of = floats.SumCompensated
	case name == "mean":
		of = stats.Mean
	case name == "sd":
		of = func(sample []float64) float64 { return stat.StdDev(sample, nil) }
	case quartile >= 0:
		of = func(sample []float64) float64 { return stats.Quantile(sample, float64(quartile)/4) }
	default:
		return series.Series{}, fmt.Errorf("there is no statistic %q: "+
			"choose from count, sum, mean, sd, min, q1, median, q3, max", name)
	}
	return frame.Floats(name, frame.Map(sorted, func(sample []float64) float64 {
		if len(sample) == 0 {
			return math.NaN()
		}
		return of(sample)
	})), nil
}

// Pivot returns a row for each value of one column and a column for each value of another, filled from a third.
func Pivot(df dataframe.DataFrame, rows, columns, values string) dataframe.DataFrame {
	chosen, err := Columns(df, []string{rows, columns, values})
	if err != nil {
		return frame.Failed(err)
	}
	side, top, cells := chosen[0], chosen[1], chosen[2]
	rowOf, firstOfRow := partition(cells.Len(), side)
	columnOf, firstOfColumn := partition(cells.Len(), top)
	if len(firstOfRow)*len(firstOfColumn) > maxPivotCells {
		return frame.Failed(fmt.Errorf("the pivot would have %d rows and %d columns, past the limit of %d cells: "+
			"pivot on columns with fewer values", len(firstOfRow), len(firstOfColumn), maxPivotCells))
	}
	// sources[column][row] is the row of df that fills a cell, or -1.
	sources := frame.Map(firstOfColumn, func(int) []int { return slices.Repeat([]int{-1}, len(firstOfRow)) })
	for row := range rowOf {
		source := &sources[columnOf[row]][rowOf[row]]
		if *source >= 0 {
			return frame.Failed(fmt.Errorf("several rows have %s %s and %s %s: make them one first, "+
				`as in Group(%q, %q).Aggregate(%q, "mean")`,
				rows, frame.Text(side.Elem(row)), columns, frame.Text(top.Elem(row)), rows, columns, values))
		}
		*source = row
	}
	pivoted := []series.Series{side.Subset(firstOfRow)}
	for i, first := range firstOfColumn {
		name := frame.Text(top.Elem(first))
		if strings.TrimSpace(name) == "" || name == rows {
			name = columns + "=" + name
		}
		pivoted = append(pivoted, pick(cells, sources[i], name))
	}
	return frameOf(pivoted)
}

// pick returns the given rows of a column, with a missing value for -1. The values go through text,
// which keeps every digit, and whose empty string is the missing value of any type.
func pick(column series.Series, rows []int, name string) series.Series {
	return series.New(frame.Map(rows, func(row int) string {
		if row < 0 {
			return ""
		}
		return frame.Text(column.Elem(row))
	}), column.Type(), name)
}

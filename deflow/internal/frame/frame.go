// Package frame builds and reads gota DataFrames without losing precision or turning text into NaN.
package frame

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// Ints returns a column of whole numbers.
func Ints(name string, values []int) series.Series { return series.New(values, series.Int, name) }

// Floats returns a column of real numbers, in which NaN stands for a missing value.
func Floats(name string, values []float64) series.Series {
	return series.New(values, series.Float, name)
}

// Strings returns a column of text.
func Strings(name string, values []string) series.Series {
	return series.New(values, series.String, name)
}

// Bools returns a column of truth values.
func Bools(name string, values []bool) series.Series { return series.New(values, series.Bool, name) }

// Inferred returns whole numbers, real numbers or text: the first that gives every value back
// as it is spelt, so that "007" stays text. Among numbers, an empty value is a missing one.
func Inferred(name string, values []string) series.Series {
	numbers, whole, present := make([]float64, len(values)), true, false
	for i, value := range values {
		if value == "" {
			numbers[i], whole = math.NaN(), false
			continue
		}
		number, err := strconv.ParseFloat(value, 64)
		if err != nil || math.IsNaN(number) || math.IsInf(number, 0) || Number(number) != value {
			return Strings(name, values)
		}
		numbers[i], present = number, true
		whole = whole && number == math.Trunc(number) && math.Abs(number) <= 1<<53
	}
	switch {
	case !present:
		return Strings(name, values)
	case whole:
		return Ints(name, Map(numbers, func(number float64) int { return int(number) }))
	}
	return Floats(name, numbers)
}

// Failed returns a frame that carries an error, as gota's own calls do.
func Failed(err error) dataframe.DataFrame { return dataframe.DataFrame{Err: err} }

// Column returns the named column, or an error that lists the columns there are.
func Column(df dataframe.DataFrame, name string) (series.Series, error) {
	if df.Err != nil {
		return series.Series{}, df.Err
	}
	if !slices.Contains(df.Names(), name) {
		return series.Series{}, fmt.Errorf("there is no column %q: choose from %s",
			name, strings.Join(df.Names(), ", "))
	}
	return df.Col(name), nil
}

// Number writes the shortest text that reads back as the same float64; NaN is written as nothing.
func Number(value float64) string {
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return ""
	case size != 0 && (size < 1e-6 || size >= 1e21):
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// Text writes one cell at full precision; a missing number is written as nothing.
func Text(cell series.Element) string {
	switch {
	case cell.Type() == series.Float:
		return Number(cell.Float())
	case cell.Type() != series.String && cell.IsNA():
		return ""
	}
	return cell.String()
}

// Texts writes a column as Text does.
func Texts(column series.Series) []string {
	texts := make([]string, column.Len())
	for i := range texts {
		texts[i] = Text(column.Elem(i))
	}
	return texts
}

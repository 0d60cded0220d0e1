// Package explore filters, sorts, groups and pivots gota frames, with every digit and in a stable order,
// which gota's own calls do not keep. It also works out the bins, curves and surfaces of exploratory plots.
// Each function passes on the error that a frame carries.
package explore

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// Checked gives a frame without columns an error.
func Checked(df dataframe.DataFrame) dataframe.DataFrame {
	if df.Err == nil && df.Ncol() == 0 {
		return frame.Failed(errors.New("the table is empty: start with Explore and a frame"))
	}
	return df
}

func column(df dataframe.DataFrame, name string) (series.Series, error) {
	return frame.Column(Checked(df), name)
}

// Columns returns the named columns.
func Columns(df dataframe.DataFrame, names []string) ([]series.Series, error) {
	columns := make([]series.Series, len(names))
	for i, name := range names {
		found, err := column(df, name)
		if err != nil {
			return nil, err
		}
		columns[i] = found
	}
	return columns, Checked(df).Err
}

func holdsNumbers(column series.Series) bool {
	return column.Type() == series.Int || column.Type() == series.Float
}

// Numbers returns a column of numbers, with NaN for a missing one. True is 1, and false is 0.
func Numbers(df dataframe.DataFrame, name string) ([]float64, error) {
	found, err := column(df, name)
	if err != nil {
		return nil, err
	}
	if found.Type() == series.String {
		return textAsNumbers(name, texts(found))
	}
	return found.Float(), nil
}

// textAsNumbers refuses a column of text, and points to a cell that is no number. An empty column has no text.
func textAsNumbers(name string, cells []string) ([]float64, error) {
	for row, cell := range cells {
		if _, err := strconv.ParseFloat(cell, 64); err != nil && cell != "" {
			return nil, fmt.Errorf("the column %q holds text, such as %.40q in row %d: name a column of numbers",
				name, cell, row+1)
		}
	}
	if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
		return nil, fmt.Errorf("the column %q holds text that looks like numbers: "+
			"give it the type series.Float, or name a column of numbers", name)
	}
	return slices.Repeat([]float64{math.NaN()}, len(cells)), nil
}

// Texts returns any column as text, with every digit, and with an empty text for a missing value.
func Texts(df dataframe.DataFrame, name string) ([]string, error) {
	found, err := column(df, name)
	if err != nil {
		return nil, err
	}
	return texts(found), nil
}

func texts(column series.Series) []string {
	cells := make([]string, column.Len())
	for row := range cells {
		if cell := column.Elem(row); !cell.IsNA() {
			cells[row] = frame.Text(cell)
		}
	}
	return cells
}

// largest bounds the numbers that are plotted, so that their ranges and ratios stay finite.
const largest = 1e100

// Usable reports whether a number can be plotted: it is not missing, infinite or absurdly large.
func Usable(value float64) bool { return math.Abs(value) < largest }

// Select keeps the columns, in this order.
func Select(df dataframe.DataFrame, names ...string) dataframe.DataFrame {
	chosen, err := Columns(df, names)
	if err != nil {
		return frame.Failed(err)
	}
	if len(chosen) == 0 {
		return frame.Failed(errors.New("no columns to select: name some"))
	}
	return frameOf(chosen)
}

// frameOf refuses two columns of one name, both of which gota would rename.
func frameOf(columns []series.Series) dataframe.DataFrame {
	seen := map[string]bool{}
	for _, column := range columns {
		if seen[column.Name] {
			return frame.Failed(fmt.Errorf("two columns would be named %q: "+
				"name each once, or rename one with the frame's Rename", column.Name))
		}
		seen[column.Name] = true
	}
	return dataframe.New(columns...)
}

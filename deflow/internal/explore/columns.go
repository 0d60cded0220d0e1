// Package explore filters, sorts, groups and pivots gota frames, with every digit and in a stable order,
// which gota's own calls do not keep. Each function passes on the error that a frame carries.
package explore

import (
	"errors"
	"fmt"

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

func numbers(df dataframe.DataFrame, name string) ([]float64, error) {
	found, err := column(df, name)
	if err != nil {
		return nil, err
	}
	if found.Type() == series.String {
		return nil, fmt.Errorf("the column %q holds text: name a column of numbers", name)
	}
	return found.Float(), nil
}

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

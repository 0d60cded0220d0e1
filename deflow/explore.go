package deflow

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// A Table filters, sorts, groups and pivots a frame. Unlike gota's own calls, it keeps every digit and
// a stable order. Each method returns a new Table, which carries the first error on to [Table.Frame] or [Show].
type Table struct {
	df   dataframe.DataFrame
	keys []string // from Group
}

// Explore starts a chain of steps on a frame, such as a summary of results.
func Explore(df dataframe.DataFrame) Table { return Table{df: df} }

// Frame returns the result of the steps.
func (t Table) Frame() dataframe.DataFrame {
	if t.df.Err == nil && t.df.Ncol() == 0 {
		return frame.Failed(errors.New("the table is empty: start with Explore and a frame"))
	}
	return t.df
}

func failedTable(err error) Table { return Table{df: frame.Failed(err)} }

func (t Table) column(name string) (series.Series, error) { return frame.Column(t.Frame(), name) }

func holdsNumbers(column series.Series) bool {
	return column.Type() == series.Int || column.Type() == series.Float
}

func (t Table) numbers(name string) ([]float64, error) {
	column, err := t.column(name)
	if err != nil {
		return nil, err
	}
	if column.Type() == series.String {
		return nil, fmt.Errorf("the column %q holds text: name a column of numbers", name)
	}
	return column.Float(), nil
}

func (t Table) subset(rows []int) Table {
	if df := t.Frame(); df.Err != nil {
		return Table{df: df}
	}
	return Table{t.df.Subset(rows), t.keys}
}

// rowsWhere returns the numbers below count that keep accepts.
func rowsWhere(count int, keep func(row int) bool) []int {
	rows := []int{}
	for row := range count {
		if keep(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

func firstRows(count int) []int { return rowsWhere(count, func(int) bool { return true }) }

// Where keeps the rows, if any, whose column has one of the values. In a column of numbers, "0.20" finds 0.2.
func (t Table) Where(column string, values ...string) Table {
	cells, err := t.column(column)
	if err != nil {
		return failedTable(err)
	}
	if len(values) == 0 {
		return failedTable(fmt.Errorf("no values of %q to keep: name some", column))
	}
	wanted := map[string]bool{}
	for _, value := range values {
		wanted[value] = true
		if !holdsNumbers(cells) || value == "" {
			continue
		}
		number, err := strconv.ParseFloat(value, 64)
		if err != nil {
			return failedTable(fmt.Errorf("the column %q holds numbers, and %q is not one", column, value))
		}
		if cells.Type() == series.Float || math.Abs(number) < 1<<53 {
			wanted[frame.Number(number)] = true
		}
	}
	return t.subset(rowsWhere(cells.Len(), func(row int) bool { return wanted[frame.Text(cells.Elem(row))] }))
}

// Filter keeps the rows whose number in the column passes the test. Rows without a number are dropped.
func (t Table) Filter(column string, keep func(float64) bool) Table {
	values, err := t.numbers(column)
	if err != nil {
		return failedTable(err)
	}
	if keep == nil {
		return failedTable(errors.New("the filter is nil: pass a function that says which numbers to keep"))
	}
	return t.subset(rowsWhere(len(values), func(row int) bool { return !math.IsNaN(values[row]) && keep(values[row]) }))
}

// Sort orders the rows by the columns, each rising or, with a minus before its name, falling.
// Equal rows keep their order, and missing numbers come last.
func (t Table) Sort(columns ...string) Table {
	var orders []func(a, b int) int
	for _, name := range columns {
		sign := 1
		if rest, falling := strings.CutPrefix(name, "-"); falling && !slices.Contains(t.df.Names(), name) {
			name, sign = rest, -1
		}
		column, err := t.column(name)
		if err != nil {
			return failedTable(err)
		}
		orders = append(orders, rowOrder(column, sign))
	}
	rows := firstRows(t.df.Nrow())
	slices.SortFunc(rows, func(a, b int) int {
		for _, order := range orders {
			if verdict := order(a, b); verdict != 0 {
				return verdict
			}
		}
		return a - b
	})
	return t.subset(rows)
}

func rowOrder(column series.Series, sign int) func(a, b int) int {
	if column.Type() == series.String {
		texts := frame.Texts(column)
		return func(a, b int) int { return sign * strings.Compare(texts[a], texts[b]) }
	}
	values := column.Float()
	return func(a, b int) int {
		switch order := cmp.Compare(values[a], values[b]); {
		case math.IsNaN(values[a]) || math.IsNaN(values[b]):
			return -order // Compare puts NaN first
		case order == 0 && column.Type() == series.Int:
			// Whole numbers past 2⁵³ can be equal as floats.
			first, _ := column.Elem(a).Int()
			second, _ := column.Elem(b).Int()
			return sign * cmp.Compare(first, second)
		default:
			return sign * order
		}
	}
}

// Head keeps the first rows.
func (t Table) Head(rows int) Table {
	if rows < 0 {
		return failedTable(cmp.Or(t.df.Err, fmt.Errorf("cannot keep %d rows: give 0 or more", rows)))
	}
	return t.subset(firstRows(min(rows, t.df.Nrow())))
}

// Select keeps the columns, in this order.
func (t Table) Select(columns ...string) Table {
	chosen, err := t.columns(columns)
	if err != nil {
		return failedTable(err)
	}
	if len(chosen) == 0 {
		return failedTable(errors.New("no columns to select: name some"))
	}
	return tableOf(chosen, t.keys)
}

// tableOf refuses two columns of one name, both of which gota would rename.
func tableOf(columns []series.Series, keys []string) Table {
	seen := map[string]bool{}
	for _, column := range columns {
		if seen[column.Name] {
			return failedTable(fmt.Errorf("two columns would be named %q: name each once, or rename one with the frame's Rename", column.Name))
		}
		seen[column.Name] = true
	}
	return Table{dataframe.New(columns...), keys}
}

func (t Table) columns(names []string) ([]series.Series, error) {
	columns := make([]series.Series, len(names))
	for i, name := range names {
		var err error
		if columns[i], err = t.column(name); err != nil {
			return nil, err
		}
	}
	return columns, t.Frame().Err
}

package explore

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

func subset(df dataframe.DataFrame, rows []int) dataframe.DataFrame {
	if checked := Checked(df); checked.Err != nil {
		return checked
	}
	return df.Subset(rows)
}

func keepRows(df dataframe.DataFrame, keep func(row int) bool) dataframe.DataFrame {
	return subset(df, frame.Keep(frame.Indexes(df.Nrow()), keep))
}

// Where keeps the rows whose column has one of the values.
func Where(df dataframe.DataFrame, name string, values ...string) dataframe.DataFrame {
	cells, err := column(df, name)
	if err != nil {
		return frame.Failed(err)
	}
	if len(values) == 0 {
		return frame.Failed(fmt.Errorf("no values of %q to keep: name some", name))
	}
	wanted := map[string]bool{}
	for _, value := range values {
		wanted[value] = true
		if !holdsNumbers(cells) || value == "" {
			continue
		}
		number, err := strconv.ParseFloat(value, 64)
		if err != nil {
			return frame.Failed(fmt.Errorf("the column %q holds numbers, and %q is not one", name, value))
		}
		// Past 2⁵³ a whole number may have been rounded to its neighbour.
		if cells.Type() == series.Float || math.Abs(number) < 1<<53 {
			wanted[frame.Number(number)] = true
		}
	}
	return keepRows(df, func(row int) bool { return wanted[frame.Text(cells.Elem(row))] })
}

// Filter keeps the rows whose number in the column passes a test.
func Filter(df dataframe.DataFrame, name string, keep func(float64) bool) dataframe.DataFrame {
	values, err := Numbers(df, name)
	if err != nil {
		return frame.Failed(err)
	}
	if keep == nil {
		return frame.Failed(errors.New("the filter is nil: pass a function that says which numbers to keep"))
	}
	return keepRows(df, func(row int) bool { return !math.IsNaN(values[row]) && keep(values[row]) })
}

// Within returns the test for numbers from low to high, both included.
func Within(low, high float64) (func(float64) bool, error) {
	if !(low <= high) {
		return nil, fmt.Errorf("no number lies from %v to %v: give the lower end first", low, high)
	}
	return func(value float64) bool { return low <= value && value <= high }, nil
}

// Between keeps the rows whose number in the column is from low to high, both included.
func Between(df dataframe.DataFrame, name string, low, high float64) dataframe.DataFrame {
	within, err := Within(low, high)
	if err != nil {
		return frame.Failed(cmp.Or(df.Err, err))
	}
	return Filter(df, name, within)
}

// Head keeps the first rows.
func Head(df dataframe.DataFrame, rows int) dataframe.DataFrame {
	if rows < 0 {
		return frame.Failed(cmp.Or(df.Err, fmt.Errorf("cannot keep %d rows: give 0 or more", rows)))
	}
	return subset(df, frame.Indexes(min(rows, df.Nrow())))
}

// Sort orders the rows by the columns, each rising or, with a minus before its name, falling.
func Sort(df dataframe.DataFrame, names ...string) dataframe.DataFrame {
	var orders []func(a, b int) int
	for _, name := range names {
		sign := 1
		if rest, falling := strings.CutPrefix(name, "-"); falling && !slices.Contains(df.Names(), name) {
			name, sign = rest, -1
		}
		key, err := column(df, name)
		if err != nil {
			return frame.Failed(err)
		}
		orders = append(orders, rowOrder(key, sign))
	}
	rows := frame.Indexes(df.Nrow())
	slices.SortFunc(rows, func(a, b int) int {
		for _, order := range orders {
			if verdict := order(a, b); verdict != 0 {
				return verdict
			}
		}
		return a - b
	})
	return subset(df, rows)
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
			return -order // Compare puts NaN first, and it belongs last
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

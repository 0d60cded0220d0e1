package deflow

import (
	"io"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/atomicfile"
	"github.com/deflow/deflow/deflow/internal/explore"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/table"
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
func (t Table) Frame() dataframe.DataFrame { return explore.Checked(t.df) }

// Where keeps the rows, if any, whose column has one of the values. In a column of numbers, "0.20" finds 0.2.
func (t Table) Where(column string, values ...string) Table {
	return Table{explore.Where(t.df, column, values...), t.keys}
}

// Filter keeps the rows whose number in the column passes the test. Rows without a number are dropped.
func (t Table) Filter(column string, keep func(float64) bool) Table {
	return Table{explore.Filter(t.df, column, keep), t.keys}
}

// Between keeps the rows, if any, whose number in the column is from low to high, both included.
func (t Table) Between(column string, low, high float64) Table {
	return Table{explore.Between(t.df, column, low, high), t.keys}
}

// Sort orders the rows by the columns, each rising or, with a minus before its name, falling.
// Equal rows keep their order, and missing numbers come last.
func (t Table) Sort(columns ...string) Table { return Table{explore.Sort(t.df, columns...), t.keys} }

// Head keeps the first rows.
func (t Table) Head(rows int) Table { return Table{explore.Head(t.df, rows), t.keys} }

// Select keeps the columns, in this order.
func (t Table) Select(columns ...string) Table {
	return Table{explore.Select(t.df, columns...), t.keys}
}

// Group names the columns by whose values [Table.Aggregate] gathers the rows.
func (t Table) Group(columns ...string) Table {
	if _, err := explore.Columns(t.df, columns); err != nil {
		return Explore(frame.Failed(err))
	}
	return Table{t.df, slices.Clone(columns)}
}

// Aggregate returns a row for each group, in order of appearance, with statistics of a column, each under its own name:
// count, sum, mean, sd (n−1), min, q1, median, q3 and max. With none named it gives count, mean and sd.
// Missing numbers are left out. Without [Table.Group], all rows are one group.
func (t Table) Aggregate(column string, statistics ...string) Table {
	return Explore(explore.Aggregate(t.df, t.keys, column, statistics...))
}

// Pivot returns a row for each value of one column and a column for each value of another, both in order of appearance,
// filled from a third. A pair that does not occur is missing; one that occurs twice is an error, so aggregate first.
func (t Table) Pivot(rows, columns, values string) Table {
	return Explore(explore.Pivot(t.df, rows, columns, values))
}

// WriteTable writes a frame as "csv", "json", "markdown", "latex" (booktabs) or aligned "text".
// CSV and JSON keep every digit; the others round for reading. Text stays text in each: in CSV,
// a cell that a spreadsheet would run as a formula gets a leading apostrophe.
func WriteTable(w io.Writer, df dataframe.DataFrame, format string) error {
	return table.Write(w, df, format)
}

// SaveTable writes a frame as [WriteTable] does, in the format that the path's extension names:
// .csv, .json, .md, .tex or .txt. After an error, a file that was there is as it was.
func SaveTable(path string, df dataframe.DataFrame) error {
	format, err := table.FormatOf(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return table.Write(w, df, format) })
}

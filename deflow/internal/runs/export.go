package runs

import (
	"io"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/internal/table"
)

// runsAtATime keeps an export's frames to a few megabytes, for hundreds of jobs too.
const runsAtATime = 1000

// Export writes the listed runs as [table.Write] would write their [Set.Frame], in a format that streams.
// It holds only a few of them at a time.
func Export(w io.Writer, listing *store.Listing, format string) error {
	set, order := outline(listing)
	if len(order) == 0 {
		return table.Write(w, set.Frame(), format)
	}
	columns, groupOf := set.columns(), make([]*Group, len(order))
	for i, index := range order {
		groupOf[index] = &set.Groups[i]
	}
	// Whether a parameter is a number depends on all of its values.
	paramTypes := map[string]series.Type{}
	for _, column := range set.paramColumns() {
		values := frame.Map(set.Groups, func(g Group) string { return column.Text(&g, nil) })
		slices.Sort(values)
		paramTypes[column.Name] = column.ofTexts(slices.Compact(values)).Type()
	}
	return table.Stream(w, format, func(write func(dataframe.DataFrame) error) error {
		return listing.Read(order, runsAtATime, func(parts []store.Part) error {
			some := Set{Groups: frame.Map(parts, func(part store.Part) Group {
				g := *groupOf[part.Case]
				g.Runs = part.Runs
				return g
			})}
			return write(dataframe.New(frame.Map(columns, func(column Column) series.Series {
				if column.kind == paramColumn {
					return series.New(gather(some, true, column.text), paramTypes[column.Name], column.Name)
				}
				return column.of(some)
			})...))
		})
	})
}

package paper

import (
	"fmt"
	"math"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/words"
)

// slip says how a printed row contradicts itself or its table, or returns "" if it does not.
func (r printedRow) slip() string {
	if r.mean < float64(r.min) || r.mean > float64(r.max) {
		return fmt.Sprintf("its mean lies outside its own range, %d to %d", r.min, r.max)
	}
	for _, other := range printedRows {
		if other == r || other.instance != r.instance || other.estimate() != r.estimate() || other.max != r.max {
			continue
		}
		if other.seconds == r.seconds && other.convergence == r.convergence {
			return fmt.Sprintf("every column equals that of strategy %d, even the seconds", int(other.strategy))
		}
		return fmt.Sprintf("min, mean, max and sd equal those of strategy %d", int(other.strategy))
	}
	return ""
}

type slipRow struct {
	place, what   string
	printed, ours float64
}

func (r Reproduction) slipRows() (rows []slipRow) {
	for _, row := range r.replicas {
		if slip := row.slip(); slip != "" {
			place := fmt.Sprintf("Table %d, strategy %d", row.table, int(row.strategy))
			rows = append(rows, slipRow{place, slip, row.mean, estimate(row.pooled).Mean})
		}
		if row.table == taguchiTable && row.instance == benchmarks[0].name {
			what, ours := fmt.Sprintf("it gives Cr %v for Table 6's %v", concludedCr, row.cr), math.NaN()
			if g := groupOf(r.sweep, r.study.Small, Setting(row.strategy, row.f, concludedCr, row.np)); g != nil {
				ours = estimate(g).Mean
			}
			rows = append(rows, slipRow{"Conclusion", what, math.NaN(), ours})
		}
	}
	return rows
}

// Slips lists where the paper contradicts itself.
func (r Reproduction) Slips() Finding {
	rows := r.slipRows()
	table := dataframe.New(
		frame.Strings("where", frame.Map(rows, func(s slipRow) string { return s.place })),
		frame.Strings("slip", frame.Map(rows, func(s slipRow) string { return s.what })))
	if r.study.StandIn {
		return Finding{Table: table, Text: "These slips show in the paper itself, so they need none of our runs."}
	}
	table = table.
		Mutate(frame.Floats("paper mean", frame.Map(rows, func(s slipRow) float64 { return s.printed }))).
		Mutate(frame.Floats("our mean", frame.Map(rows, func(s slipRow) float64 { return s.ours })))
	text := "No printed mean was found to differ from ours, with a slip or without."
	if far := graded(r.replicas, differs); len(far) > 0 {
		slipped := frame.Keep(far, func(row replica) bool { return row.slip() != "" })
		text = fmt.Sprintf("Rows with a slip account for %d of the %s found to differ from ours.",
			len(slipped), words.Count(len(far), "printed mean"))
	}
	text += fmt.Sprintf(" In the conclusion's row, our mean is the one at Cr %v.", concludedCr)
	return Finding{Table: table, Text: text}
}

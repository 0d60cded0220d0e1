package deflow

import (
	"fmt"
	"math"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// slip says how a printed row contradicts itself or its table, or returns "" if it does not.
func (r printedRow) slip() string {
	if r.mean < float64(r.min) || r.mean > float64(r.max) {
		return fmt.Sprintf("its mean lies outside its own range, %d to %d", r.min, r.max)
	}
	for _, other := range printedRows {
		if other == r || other.instance != r.instance || other.meanEstimate() != r.meanEstimate() || other.max != r.max {
			continue
		}
		if other.seconds == r.seconds && other.convergence == r.convergence {
			return fmt.Sprintf("every column equals that of strategy %d, even the seconds", int(other.strategy))
		}
		return fmt.Sprintf("min, mean, max and sd equal those of strategy %d", int(other.strategy))
	}
	return ""
}

// concludedCr is what the paper's conclusion gives for the 20-job winner of Table 6.
const concludedCr = 0.5

type slipRow struct {
	place, what   string
	printed, ours float64
}

func (r reproducer) slips() Finding {
	var (
		rows []slipRow
		far  int
	)
	for _, row := range r.replicas {
		if slip := row.slip(); slip != "" {
			place := fmt.Sprintf("Table %d, strategy %d", row.table, int(row.strategy))
			rows = append(rows, slipRow{place, slip, row.mean, row.ours.meanEstimate().mean})
			if row.grade() == differs {
				far++
			}
		}
		if row.table == 6 && row.instance == paperCases[0].instance {
			conclusion := slipRow{"Conclusion", fmt.Sprintf("it gives Cr %v for Table 6's %v", concludedCr, row.cr), math.NaN(), math.NaN()}
			if g := r.sweep.groupOf(r.Small, r.Setting(row.strategy, row.f, concludedCr, row.np)); g != nil {
				conclusion.ours = g.meanEstimate().mean
			}
			rows = append(rows, conclusion)
		}
	}
	table := dataframe.New(
		frame.Strings("where", frame.Map(rows, func(s slipRow) string { return s.place })),
		frame.Strings("slip", frame.Map(rows, func(s slipRow) string { return s.what })))
	if r.StandIn {
		return Finding{Table: table, Text: "These slips show in the paper itself, so they need none of our runs."}
	}
	text := "No printed mean was found to differ from ours, with a slip or without."
	if all := len(graded(r.replicas, differs)); all > 0 {
		text = fmt.Sprintf("Rows with a slip account for %d of the %s found to differ from ours.", far, countOf(all, "printed mean"))
	}
	return Finding{Text: text + fmt.Sprintf(" In the conclusion's row, our mean is the one at Cr %v.", concludedCr), Table: table.
		Mutate(frame.Floats("paper mean", frame.Map(rows, func(s slipRow) float64 { return s.printed }))).
		Mutate(frame.Floats("our mean", frame.Map(rows, func(s slipRow) float64 { return s.ours })))}
}

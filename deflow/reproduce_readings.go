package deflow

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/chart"
)

// Two readings of the paper's text, each run on the printed settings that it affects. The preset is that of Paper.
type readings struct {
	reproducer
	title, preset, other string
	affected             []replica
	runs                 func(replica) *group // under the other reading
}

func (r reproducer) decodings() readings {
	return readings{r, "Two ways to turn keys into an order", "sort", "rank", r.replicas, func(r replica) *group { return r.ranked }}
}

func (r reproducer) crossovers() readings {
	exponential := slices.DeleteFunc(slices.Clone(r.replicas), func(r replica) bool { return r.geometric == nil })
	return readings{r, "Two exponential crossovers", "block", "geometric", exponential, func(r replica) *group { return r.geometric }}
}

func (r readings) change(row replica) meanDifference {
	return r.runs(row).meanEstimate().minus(row.ours.meanEstimate())
}

func (r readings) finding() Finding {
	columns := replicaNames(r.affected)
	if !r.StandIn {
		columns = append(columns, replicaNumbers("paper", r.affected, func(row replica) float64 { return row.mean }))
	}
	columns = append(columns,
		replicaNumbers(r.preset, r.affected, func(row replica) float64 { return row.ours.meanEstimate().mean }),
		replicaNumbers(r.other, r.affected, func(row replica) float64 { return r.runs(row).meanEstimate().mean }),
		replicaNumbers(r.other+" − "+r.preset, r.affected, func(row replica) float64 { return r.change(row).size }),
		replicaNumbers("±", r.affected, func(row replica) float64 { return r.change(row).margin }))
	plot := r.replicaPlot(r.title, r.affected, func(row replica) []chart.Dot {
		return []chart.Dot{row.ours.meanEstimate().dot(row.name(), r.preset), r.runs(row).meanEstimate().dot(row.name(), r.other)}
	})
	var better, worse int
	for _, row := range r.affected {
		if change := r.change(row); change.clear() && change.size < 0 {
			better++
		} else if change.clear() {
			worse++
		}
	}
	var outcomes []string
	for i, count := range []int{worse, better} {
		if count > 0 {
			outcomes = append(outcomes, fmt.Sprintf("%s gives the shorter schedules in %d", []string{r.preset, r.other}[i], count))
		}
	}
	if alike := len(r.affected) - better - worse; alike > 0 {
		outcomes = append(outcomes, fmt.Sprintf("the two cannot be told apart in %d", alike))
	}
	text := fmt.Sprintf("Of the %d settings, %s.", len(r.affected), strings.Join(outcomes, ", and "))
	if !r.StandIn {
		fit, presetFits := r.fit()
		text += fmt.Sprintf("\n\n%s The tables fit %s better.", fit, map[bool]string{true: r.preset, false: r.other}[presetFits])
	}
	return Finding{dataframe.New(columns...), plot, text}
}

// fit says how far the printed means lie from each reading's, and whether the preset is the nearer.
func (r readings) fit() (text string, presetFits bool) {
	var preset, other float64
	for _, row := range r.affected {
		preset += math.Abs(row.mean-row.ours.meanEstimate().mean) / float64(len(r.affected))
		other += math.Abs(row.mean-r.runs(row).meanEstimate().mean) / float64(len(r.affected))
	}
	return fmt.Sprintf("On average a printed mean lies %.2f from ours under %s, and %.2f under %s.", preset, r.preset, other, r.other), preset <= other
}

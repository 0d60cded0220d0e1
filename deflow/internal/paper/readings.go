package paper

import (
	"fmt"
	"math"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/stats"
)

// An ambiguity is a place where the paper's text has two readings: ours, which [Setting] follows, and another.
type ambiguity struct {
	title, ours, other string
	affected           []replica
	runs               func(replica) *runs.Group // under the other reading
}

func (r Reproduction) decodings() ambiguity {
	ranked := func(r replica) *runs.Group { return r.ranked }
	return ambiguity{"Two ways to turn keys into an order", "sort", "rank", r.replicas, ranked}
}

// Decodings sets sort against rank.
func (r Reproduction) Decodings() Finding { return r.explain(r.decodings()) }

// Crossovers sets the block form of the exponential crossover against the geometric one.
func (r Reproduction) Crossovers() Finding {
	exponential := frame.Keep(r.replicas, func(r replica) bool { return r.geometric != nil })
	geometric := func(r replica) *runs.Group { return r.geometric }
	return r.explain(ambiguity{"Two exponential crossovers", "block", "geometric", exponential, geometric})
}

func (a ambiguity) change(row replica) stats.Difference {
	return estimate(a.runs(row)).Minus(estimate(row.ours))
}

func (r Reproduction) explain(a ambiguity) Finding {
	number := func(name string, of func(replica) float64) series.Series { return replicaNumbers(name, a.affected, of) }
	columns, text := replicaNames(a.affected), a.outcome()
	if !r.study.StandIn {
		columns = append(columns, number("paper", func(row replica) float64 { return row.mean }))
		fit, nearer := a.fit()
		text += fmt.Sprintf("\n\n%s The tables fit %s better.", fit, nearer)
	}
	columns = append(columns,
		number(a.ours, func(row replica) float64 { return estimate(row.ours).Mean }),
		number(a.other, func(row replica) float64 { return estimate(a.runs(row)).Mean }),
		number(a.other+" − "+a.ours, func(row replica) float64 { return a.change(row).Size }),
		number("±", func(row replica) float64 { return a.change(row).Margin }))
	figure := r.dotFigure(a.title, a.affected, func(row replica) []chart.Dot {
		return []chart.Dot{row.dot(a.ours, estimate(row.ours)), row.dot(a.other, estimate(a.runs(row)))}
	})
	return Finding{dataframe.New(columns...), figure, text}
}

// outcome counts the settings in which each reading gives the shorter schedules.
func (a ambiguity) outcome() string {
	wins, alike := map[string]int{}, 0
	for _, row := range a.affected {
		switch change := a.change(row); {
		case !change.Significant():
			alike++
		case change.Size < 0:
			wins[a.other]++
		default:
			wins[a.ours]++
		}
	}
	var outcomes []string
	for _, reading := range []string{a.ours, a.other} {
		if wins[reading] > 0 {
			outcomes = append(outcomes, fmt.Sprintf("%s gives the shorter schedules in %d", reading, wins[reading]))
		}
	}
	if alike > 0 {
		outcomes = append(outcomes, fmt.Sprintf("the two cannot be told apart in %d", alike))
	}
	return fmt.Sprintf("Of the %d settings, %s.", len(a.affected), strings.Join(outcomes, ", and "))
}

// fit says how far the printed means lie from each reading's, and names the nearer reading.
func (a ambiguity) fit() (text, nearer string) {
	var ours, other float64
	for _, row := range a.affected {
		ours += math.Abs(row.mean-estimate(row.ours).Mean) / float64(len(a.affected))
		other += math.Abs(row.mean-estimate(a.runs(row)).Mean) / float64(len(a.affected))
	}
	text = fmt.Sprintf("On average a printed mean lies %.2f from ours under %s, and %.2f under %s.",
		ours, a.ours, other, a.other)
	if ours <= other {
		return text, a.ours
	}
	return text, a.other
}

package taguchi

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// Notes returns what a reader of the tables must know: missing responses, confounding, a saturated design, ties.
func (a *Analysis) Notes() []string {
	if a.check() != nil {
		return nil
	}
	notes := slices.Clone(a.notes)
	counts := frame.Map(a.replicates, func(values []float64) int { return len(values) })
	if fewest, most := slices.Min(counts), slices.Max(counts); fewest < most {
		notes = append(notes, fmt.Sprintf("The rows have from %d to %d replicates; each row weighs the same.", fewest, most))
	}
	const skewed = "The design is not orthogonal (is a row missing?), so the plain averages mean and sn mix the effects of several factors"
	switch d := diagnose(a.full); {
	case a.full.confounded():
		notes = append(notes, skewed+"; and "+confounding(a.full).Error()+".")
	case !d.Orthogonal:
		notes = append(notes, skewed+": prefer the least-squares ls_mean and ls_sn. Contributions need not add up to 100%.")
	}
	if a.kept.residualDF() == 0 {
		notes = append(notes, "The design is "+saturated+".")
	}
	return append(notes, a.tieNotes()...)
}

// tieNotes names the factors whose best level is best only for coming first.
func (a *Analysis) tieNotes() (notes []string) {
	for _, measure := range []Measure{SN, Mean} {
		leaders, _ := a.leaders(measure) // a nominal goal has no best mean
		var tied []string
		for i, levels := range leaders {
			if len(levels) > 1 {
				tied = append(tied, a.factors[i].Name)
			}
		}
		if len(tied) > 0 {
			notes = append(notes, fmt.Sprintf("By %s, several levels of %s tie for best, and the first is taken.", measure, list(tied)))
		}
	}
	return notes
}

// levelNotes names the levels that left the analysis with their missing responses, and those that look like one level twice.
func levelNotes(data dataframe.DataFrame, factors []Factor) (notes []string) {
	for _, factor := range factors {
		lost := slices.DeleteFunc(distinctLevels(frame.Texts(data.Col(factor.Name))), func(level string) bool {
			return level == "" || slices.Contains(factor.Levels, level)
		})
		if len(lost) > 0 {
			notes = append(notes, fmt.Sprintf("%s has no response at %s, so the tables say nothing of it there.", factor.Name, list(frame.Map(lost, strconv.Quote))))
		}
		spellings := map[float64]string{}
		for _, level := range factor.Levels {
			number, err := strconv.ParseFloat(level, 64)
			if err != nil {
				continue
			}
			if earlier, seen := spellings[number]; seen {
				notes = append(notes, fmt.Sprintf("%s has the levels %q and %q, which count as two: spell them alike if they are one.", factor.Name, earlier, level))
				break
			}
			spellings[number] = level
		}
	}
	return notes
}

package reported

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/words"
)

// Rivals' makespans or costs on one instance are as a rule within nearRatio of each other, and never farRatio apart.
const nearRatio, farRatio = 1.5, 5

// mayBeTiny are the values of which one algorithm may well reach a small part of another's, or 0.
const mayBeTiny = isPercent | isTime | isTardiness | isLateJobs

func areNear(a, b float64) bool { return min(a, b) > 0 && max(a, b) <= nearRatio*min(a, b) }

// areAlike reports whether two rows or columns have numbers of much the same size, in three places of four.
func areAlike(a, b []formats.Cell) bool {
	near := frame.Keep(frame.Indexes(len(a)), func(i int) bool { return areNear(roughNumber(a[i]), roughNumber(b[i])) })
	return 4*len(near) >= 3*len(a)
}

const leftOutByName = "left out %s for its name, though the numbers look like results: give --keep or --ignore"

func (e entry) number() float64 { return e.value }

func byInstance(entries []entry) [][]entry {
	return frame.Split(entries, func(e entry) string { return e.instance })
}

// withoutImpossible leaves out the values that their objective cannot have, as programs write for a failed run.
func (t *table) withoutImpossible(entries []entry) ([]entry, error) {
	var failed []entry
	stated := headingOf(t.statedMeasure()).traits
	entries = slices.DeleteFunc(entries, func(e entry) bool {
		traits := e.traits | stated
		if e.role != noRole || traits&(isPercent|isDerived) != 0 || t.options.Measure == string(runs.OtherValues) {
			return false
		}
		isImpossible := e.value <= 0 && traits&(isMakespan|isFlowTime) != 0 ||
			e.value < 0 && traits&isOtherObjective != 0
		if isImpossible {
			failed = append(failed, e)
		}
		return isImpossible
	})
	if len(failed) == 0 {
		return entries, nil
	}
	if len(results(entries)) == 0 {
		return nil, t.errorf("no schedule has such values (%s): correct them, or give --measure other", listed(failed))
	}
	t.doubt("left out values that no schedule has (%s): if runs failed there, that flatters their algorithm; "+
		"if they are results, give --measure other", listed(failed))
	return entries, nil
}

func listed(entries []entry) string {
	return words.Some(frame.Map(entries, func(e entry) string {
		return fmt.Sprintf("%s for %s on %s", e.cell.Text, e.algorithm, e.instance)
	}))
}

var (
	// hugeMark is what programs write for infinity: nines, a power of ten, or the largest integer of 32 or 64 bits.
	hugeMark     = whole(`9{4,}|10{5,}|2147483647|4294967295|92233\d{14}|18446\d{15}`)
	failedStatus = whole(`(?i)fail(ed|ure)?|error|crash(ed)?|infeasible|invalid|aborted|killed`)
	validHeading = whole(`(is ?)?(feasible|feasibility|valid|zulassig|viavel|factible|realisable)`)
	saysNo       = whole(`(?i)f(alse|alsch|also|aux)?|n(o|on|ein|ão)?|0([.,]0)?`)
	saysYes      = whole(`(?i)t(rue)?|wahr|y(es)?|ja|1([.,]0)?`)
)

// failureMark returns what a column such as "feasible" or "failed" says of a failed run, and nil for other columns.
func failureMark(label string) *regexp.Regexp {
	switch phrase := strings.Join(wordsOf(label), " "); {
	case validHeading().MatchString(phrase):
		return saysNo()
	case phrase != "error" && failedStatus().MatchString(strings.TrimPrefix(phrase, "is ")): // an error may be a result
		return saysYes()
	}
	return nil
}

// doubtFailures warns of values that may stand for a failed run.
func (t *table) doubtFailures(entries []entry, traits trait) {
	// Results as small as this are not far from a true 0.
	const small = 10
	isHuge := func(value float64) bool {
		return value > small && hugeMark().MatchString(strconv.FormatFloat(value, 'f', -1, 64))
	}
	var marks, zeros []entry
	clearOfZero, compared := traits&mayBeTiny == 0, false
	for _, rivals := range byInstance(entries) {
		usual := slices.DeleteFunc(frame.Map(rivals, entry.number), func(v float64) bool { return v <= 0 || isHuge(v) })
		if len(usual) == 0 {
			continue
		}
		least, most := slices.Min(usual), slices.Max(usual)
		clearOfZero, compared = clearOfZero && least > small && areNear(least, most), compared || len(usual) > 1
		zeros = append(zeros, frame.Keep(rivals, func(e entry) bool { return e.value <= 0 })...)
		marks = append(marks, frame.Keep(rivals, func(e entry) bool {
			return math.Abs(e.value) > nearRatio*most && isHuge(math.Abs(e.value))
		})...)
	}
	if len(marks) == 0 && clearOfZero && compared {
		marks = zeros
	}
	if len(marks) > 0 {
		t.doubt("values far from the others count as results (%s): write - if a run failed", listed(marks))
	}
}

// doubtStatus warns of rows that say that their run failed.
func (t *table) doubtStatus(entries []entry) {
	for _, c := range t.with(noRole, asideRole) {
		mark := failureMark(c.label)
		failed := frame.Keep(entries, func(e entry) bool {
			text := e.row.cell(c.at).Text
			return failedStatus().MatchString(text) || mark != nil && mark.MatchString(text)
		})
		if len(failed) > 0 && !slices.Contains(t.values, c) && !t.ignores(c.label, c.position()) {
			t.doubt("%v says %q, but the values count (%s): write - for them, or give --ignore with the column",
				c, failed[0].row.cell(c.at).Text, listed(failed))
		}
	}
}

// A series is an algorithm's entries by instance, the first of each.
type series struct {
	algorithm string
	on        map[string]entry
}

// always reports whether a test holds on every instance that the three series have, and there are enough of them.
func always(a, b, c series, fewest int, test func(a entry, b, c float64) bool) bool {
	for instance, own := range a.on {
		second, hasSecond := b.on[instance]
		third, hasThird := c.on[instance]
		if hasSecond && hasThird {
			if !test(own, second.value, third.value) {
				return false
			}
			fewest--
		}
	}
	return fewest <= 0
}

// derivations are what people compute from the results of two algorithms.
var derivations = []func(b, c float64) float64{
	func(b, c float64) float64 { return b - c },
	func(b, c float64) float64 { return math.Abs(b - c) },
	func(b, c float64) float64 { return b / c },
	func(b, c float64) float64 { return 100 * b / c },
	func(b, c float64) float64 { return (b - c) / b },
	func(b, c float64) float64 { return (b - c) / c },
	func(b, c float64) float64 { return 100 * (b - c) / b },
	func(b, c float64) float64 { return 100 * (b - c) / c },
}

// isComputed reports whether a follows from b and c, to the digits that it is printed with.
func isComputed(a, b, c series) bool {
	const fewest, noise = 4, 1e-9 // instances, since fewer may fit by chance; and the error of floating point
	return slices.ContainsFunc(derivations, func(derive func(b, c float64) float64) bool {
		fitted := map[float64]bool{}
		return always(a, b, c, fewest, func(own entry, b, c float64) bool {
			if own.value != b && own.value != 0 {
				fitted[own.value] = true
			}
			_, decimals, _ := strings.Cut(strconv.FormatFloat(own.value, 'f', -1, 64), ".")
			return math.Abs(derive(b, c)-own.value) <= math.Pow10(-len(decimals))/2+noise*math.Abs(own.value)
		}) && len(fitted) >= fewest-1
	})
}

// doubtAlgorithms warns of a column, or a row, that was taken for an algorithm but holds other numbers: a difference
// or ratio of two earlier ones, or anything that is always far below two that agree, as a time or a spread is.
func (t *table) doubtAlgorithms(entries []entry, traits trait) {
	const most = 30 // algorithms, since every three are tried
	algorithms := frame.Split(entries, func(e entry) string { return e.algorithm })
	// A long table names its algorithms, but one without runs may be a wide one that was melted.
	hasRuns := len(entries) > len(algorithms)*len(byInstance(entries))
	areNamed := t.layout == rowPerRun && (hasRuns || !t.namesInstances())
	if areNamed || len(t.options.Value) > 0 || len(algorithms) > most {
		return
	}
	all := frame.Map(algorithms, func(own []entry) series {
		s := series{own[0].algorithm, map[string]entry{}}
		for _, e := range slices.Backward(own) {
			s.on[e.instance] = e
		}
		return s
	})
	isFarBelow := func(own entry, b, c float64) bool { return areNear(b, c) && farRatio*own.value < b }
	fault := func(at int) string {
		for i, b := range all {
			for j, c := range all {
				switch {
				case i == j || i == at || j == at:
				case max(i, j) < at && isComputed(all[at], b, c):
					return fmt.Sprintf("is a difference or ratio of %s and %s", b.algorithm, c.algorithm)
				case traits&mayBeTiny == 0 && always(all[at], b, c, 1, isFarBelow):
					return fmt.Sprintf("is always far below %s and %s", b.algorithm, c.algorithm)
				}
			}
		}
		return ""
	}
	for at, a := range all {
		if found := fault(at); found != "" && !t.keeps(a.algorithm) {
			t.doubt("%s was taken for an algorithm, but %s: give --ignore %[1]q if it is none, or else --keep",
				a.algorithm, found)
		}
	}
}

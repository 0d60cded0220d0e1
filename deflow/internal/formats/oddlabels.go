package formats

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Each function here returns, for every machine, why its label is unlike the others, or "". Nil stands for no reasons.

func (w *wideTable) oddWords() []string {
	labels := w.machines().labels()
	if labels == nil || countFunc(labels[:min(len(labels), headRows)], doubtStems.occursIn) == len(labels) {
		return nil
	}
	areLetters := slices.ContainsFunc(labels, isMachineLetter)
	namesWork := slices.ContainsFunc(labels, func(label string) bool { return !namesNoWork(label) })
	reasons := make([]string, len(labels))
	for i, label := range labels {
		switch {
		case setupStems.occursIn(label), i > 1 && i == len(labels)-1 && isPreparation(label):
			reasons[i] = "its label speaks of setups"
		case isSymbol(label) && areLetters:
		case hintedTopic(label) == releaseDates:
			reasons[i] = "its label speaks of release times"
		case hintedTopic(label) != unknownTopic:
			reasons[i] = "its label speaks of " + topics[hintedTopic(label)].noun
		case doubtStems.occursIn(label), dateWords.hasAny(wordsOf(label)):
			reasons[i] = "its label speaks of dates or amounts"
		case namesNoWork(label) && namesWork:
			reasons[i] = "its label names a figure, and no work"
		}
	}
	return reasons
}

// symbols are the letters by which textbooks head a job's due date, weight and release time.
var symbols = map[string]topic{"d": dueDates, "dd": dueDates, "w": weights, "r": releaseDates, "rd": releaseDates}

// topicOfSymbol knows "d", "dj", "w_j" and "r(i)".
func topicOfSymbol(label string) topic {
	symbol := strings.Join(wordsOf(withoutUnit(label)), "")
	return symbols[strings.TrimSuffix(strings.TrimSuffix(symbol, "j"), "i")]
}

func isSymbol(label string) bool { return topicOfSymbol(label) != unknownTopic }

// isMachineLetter holds for the A of machines A to D, but not for the p that heads the times beside d and w.
func isMachineLetter(label string) bool {
	label = withoutUnit(label)
	return len(label) == 1 && !allDigits(label) && label != "p" && !isSymbol(label)
}

// hintedTopic returns the term of a job that a label may head, though it may also be a machine's.
func hintedTopic(label string) topic {
	label = withoutUnit(label)
	switch words := wordsOf(label); {
	case isArrival(label):
		return releaseDates
	case says(label, importanceWords, jobWords, " level factor "):
		return weights
	case says(label, targetWords+dueWords, timeWords, dateWords, " finish end completion at "),
		len(words) == 2 && words[1] == "by": // "Ship by"
		return dueDates
	}
	return topicOfSymbol(label)
}

// namesNoWork holds for "Lead time", "Hours" and "Duration", but not for "Cutting time" or the symbol "p".
func namesNoWork(label string) bool {
	label = withoutUnit(label)
	return len(label) > len("pij") && says(label, figureWords+timeWords, jobWords)
}

// isArrival holds for "Ready time (h)" and "Earliest start", but not for "Arrival inspection".
func isArrival(label string) bool {
	return says(withoutUnit(label), arrivalWords, timeWords, dateWords, jobWords, " start from at ")
}

func isPreparation(label string) bool {
	return len(wordsOf(label)) == 1 && preparationStems.occursIn(label)
}

// seriesOf returns what the labels of one series share: "m#" for "M1" and "M2 Saw", "line #" for "Line B".
// It returns "" for a label that is not numbered.
func seriesOf(label string) string {
	label = Fold(label)
	isNumeral := func(r rune) bool {
		return unicode.IsDigit(r) || strings.ContainsRune("一二三四五六七八九十", r)
	}
	if at := strings.IndexFunc(label, isNumeral); at >= 0 {
		return strings.TrimRight(label[:at], " -_") + "#"
	}
	if at := strings.LastIndexAny(label, " -_"); at > 0 && utf8.RuneCountInString(label[at+1:]) == 1 {
		return label[:at] + "#"
	}
	return ""
}

// oddInSeries finds the labels outside a series such as M1, M2, M3. "Lathe 1, Lathe 2" is no series in that sense:
// it takes three, or two of something as general as "M" or "Machine".
func oddInSeries(labels []string) []string {
	keys := make([]string, len(labels))
	for i, label := range labels {
		keys[i] = seriesOf(label)
	}
	series, members := commonest(keys)
	if members < 2 || 2*members < len(labels) {
		return nil
	}
	first, stem := slices.Index(keys, series), strings.TrimSuffix(series, "#")
	isGeneral := len(stem) < 2 || machineWords.has(stem)
	if !isGeneral && (members < 3 || 2*members == len(labels) || memberOf(stem) == machineRole) {
		return nil
	}
	reasons := make([]string, len(labels))
	for i, label := range labels {
		if keys[i] == "" && memberOf(label) != machineRole {
			reasons[i] = "its label is outside the series that starts with " + quote(labels[first])
		}
	}
	return reasons
}

// commonest returns the first of the commonest keys other than "", and its count.
func commonest(keys []string) (key string, most int) {
	counts := make(map[string]int)
	for _, own := range keys {
		counts[own]++
		if own != "" && counts[own] > most {
			key, most = own, counts[own]
		}
	}
	return key, most
}

// timeMark stands for any known unit of time, and for the word "time".
const timeMark = "time"

// mark returns what a machine has for a unit: in its label, under its heading or in its number format.
// Any text in brackets counts, so that the units of an unknown language can still be compared.
func (s strip) mark() string {
	label, format := Fold(s.label()), s.r.format(s.cellAt(s.crossings()[0]))
	_, typed := cutUnit(s.r.cell(s.cellAt(s.crossings()[0])))
	switch bracket := strings.LastIndexAny(label, "(["); {
	case s.unit().isStated(), unitSpelt(format.unit) != noUnit, typed != noUnit:
		return timeMark
	case format.unit != "":
		return format.unit
	case bracket > 0:
		return label[bracket:]
	case speaksOfTime(label):
		return timeMark
	case !s.isRow && s.r.units != none:
		return s.r.cell(s.r.units, s.at)
	}
	return ""
}

// speaksOfTime holds for "Cutting time", and for one word that ends in "time", as in German or Chinese.
func speaksOfTime(label string) bool {
	for word := range strings.FieldsSeq(string(timeWords)) {
		if len(word) > 3 && (strings.HasSuffix(label, word) || strings.HasPrefix(label, word+" ")) {
			return true
		}
	}
	return false
}

// oddUnits finds the machines that lack the unit which at least two, and half of all, have.
// It also finds one whose number format has a unit that is not known, where the others have none.
func (w *wideTable) oddUnits() []string {
	d := w.machines()
	marks := make([]string, d.len())
	for i := range marks {
		marks[i] = d.strip(i).mark()
	}
	usual, count := commonest(marks)
	isShared := count > 1 && 2*count >= len(marks)
	reasons := make([]string, len(marks))
	for i, mark := range marks {
		s := d.strip(i)
		switch shown := w.format(s.cellAt(s.crossings()[0])).unit; {
		case mark == timeMark, isShared && mark == usual:
		case shown != "" && len(marks) > 1:
			reasons[i] = fmt.Sprintf("its numbers are shown in %s, unlike the others", quote(shown))
		case isShared && (mark != "" || memberOf(s.label()) != machineRole):
			reasons[i] = fmt.Sprintf("it lacks the unit of %s", d.strip(slices.Index(marks, usual)))
		}
	}
	return reasons
}

// oddFirstColumn finds what may be the jobs' numbers, in a table with no other names for them: a first column of
// whole numbers that all differ. Its heading must speak of orders. Or else its numbers must have one length, and
// be well above the times or have the only heading that is no machine's.
func (w *wideTable) oddFirstColumn() []string {
	d := w.machines()
	if d.rows || w.names != none || w.header == none || d.len() < 2 {
		return nil
	}
	labels := d.labels()
	shortest, longest := codeLengths(d.strip(0).sample())
	if shortest == 0 || belongs(labels, 0) || d.strip(0).mark() == timeMark {
		return nil
	}
	isMachine := func(label string) bool { return memberOf(label) == machineRole }
	areAlike := shortest > 1 && shortest == longest && d.len() > 2 && len(w.body) >= enoughCodes
	standOut := areAlike && (countFunc(labels, isMachine) == d.len()-1 || w.firstIsLarger())
	reasons := make([]string, d.len())
	reasons[0] = reasonIf(standOut || orderStems.occursIn(labels[0]),
		"its numbers all differ, and no other column names the jobs")
	return reasons
}

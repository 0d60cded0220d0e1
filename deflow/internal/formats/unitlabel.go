package formats

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// A unitLabel is what a heading says about the times under it.
type unitLabel struct {
	unit timeUnit
	form timeForm
}

// A timeForm is a way of giving times that a unit alone does not describe.
type timeForm uint8

const (
	usualForm       timeForm = iota
	hoursClock               // h:mm or h:mm:ss
	minutesClock             // mm:ss
	dottedClock              // h.mm or mm.ss
	perManyPieces            // min/100 pcs
	rate                     // pcs/h
	unconvertedUnit          // ms or weeks
	timeForms
)

const slash = "slash" // the word that stands for "/"

var (
	// clockLabel matches the end of a heading in lower case. Its first groups are a clock's first field and mark.
	clockLabel = regexp.MustCompile(`(?:^|[\s(\[_])(hh?|hrs?|hours|std|mm?|min|minutes)([:.,])` +
		`(mm|min|minutes|ss?|se[ckg]|seconds)(:ss?|:se[ckg])?\W*$`)
	perWords         = vocabularyOf(slash + ` per por pro je par each ea cada`)
	pieceWords       = quantityWords + vocabularyOf(`pc piece parts items un peças teile pièces`)
	unconvertedWords = vocabularyOf(`ms msec milliseconds weeks wks wochen semanas semaines months monate meses`)
)

// unitLabelIn reads "Cut (min)", "bake_hours", "Cut (s/pc)", "Due (hours from now)" and "Weld (mm:ss)".
func unitLabelIn(label string) unitLabel {
	if len(label) > longestLabel {
		return unitLabel{}
	}
	switch clock := clockLabel.FindStringSubmatch(strings.ToLower(label)); {
	case clock == nil:
	case clock[2] != ":":
		return unitLabel{form: dottedClock}
	case clock[1][0] == 'm':
		return unitLabel{form: minutesClock}
	default:
		return unitLabel{form: hoursClock}
	}
	bracket := strings.LastIndexAny(label, "([（")
	words := wordsOf(strings.ReplaceAll(label[max(bracket, 0):], "/", " "+slash+" "))
	return unitLabelOfWords(words, bracket >= 0)
}

// unitLabelSpelt is unitLabelIn for a cell that holds nothing else: "min", "min/pc", "[mm:ss]".
func unitLabelSpelt(text string) unitLabel {
	if unit := unitSpelt(text); unit != noUnit || text == "" {
		return unitLabel{unit: unit}
	}
	words := wordsOf(text)
	isPhrase := strings.ContainsAny(text, "/:") && !strings.Contains(text, " ") || len(words) == 1 ||
		len(words) == 3 && perWords.has(words[1])
	if !isPhrase {
		return unitLabel{}
	}
	return unitLabelIn("(" + text)
}

// unitLabelOfWords takes the words in a heading's last brackets, or all if it has none.
func unitLabelOfWords(words []string, inBrackets bool) unitLabel {
	// A lone letter needs brackets, since "Oven H" has no unit, and so does a word that means both "hour" and "time".
	unitAt := func(i int) unitLabel {
		switch {
		case i < 0, !inBrackets && (len(words[i]) == 1 || words[i] == "с" || timeWords.has(words[i])):
			return unitLabel{}
		case unconvertedWords.has(words[i]) && (inBrackets || i > 0):
			return unitLabel{form: unconvertedUnit}
		}
		return unitLabel{unit: unitOf(words[i])}
	}
	last, per := len(words)-1, slices.IndexFunc(words, perWords.has)
	switch {
	case unitAt(per-1).isStated() && (len(words[last]) > 1 || len(words[per-1]) > 1): // but not "(S/M)"
		own := unitAt(per - 1)
		if per < last && allDigits(words[per+1]) && words[per+1] != "1" && own.form == usualForm {
			own.form = perManyPieces
		}
		return own
	// Outside brackets, "Time/min" is a time in minutes.
	case per >= 0 && per == last-1 && unitOf(words[last]) != noUnit &&
		(inBrackets || words[per] != slash || per > 0 && pieceWords.has(words[per-1])):
		return unitLabel{form: rate}
	case inBrackets && last > 0 && !unitAt(last).isStated() && len(words[0]) > len("min"): // which may be "minimum"
		return unitAt(0)
	}
	return unitAt(last)
}

func (l unitLabel) isStated() bool { return l != unitLabel{} }

var (
	errRate = errors.New("is a rate by its heading, and no time: write the time that a piece takes, " +
		"and head it as in \"Cut (min)\"")
	errDotted = errors.New("has minutes or seconds after the point, by its heading: write it as h:mm:ss")
)

// timeUnder is [notation.amount] for a time under a heading.
func (n notation) timeUnder(label unitLabel, row, column int, text string) (amount, error) {
	if label.form == minutesClock && strings.Count(text, ":") == 1 {
		return minutesAmount(text)
	}
	a, err := n.amount(row, column, text)
	switch {
	case err != nil, a.spelling != plainNumber:
	case label.form == rate:
		err = errRate
	case label.form == dottedClock && a.decimals > 0:
		err = errDotted
	}
	return a, err
}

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
	perBatch                 // min/batch
	rate                     // pcs/h
	unconvertedUnit          // ms or weeks
	timeForms
)

const slash = "slash" // the word that stands for "/"

var (
	// clockLabel matches the end of a heading in lower case. Its first groups are a clock's first field and mark.
	clockLabel = regexp.MustCompile(`(?:^|[\s(\[_])(hh?|hrs?|hours|std|mm?|min|minutes)([:.,])` +
		`(mm|min|minutes|ss?|se[ckg]|seconds)(:ss?|:se[ckg])?\W*$`)
	letterUnit    = regexp.MustCompile(`[ _][hs](/\pL+\.?)?$`)
	perManyLabel  = regexp.MustCompile(`(?i)\b(per|por|pro|je|par) 1[.,]?0`)
	perBatchLabel = regexp.MustCompile(`(?i)(/|\b(per|por|pro|je|par) ) ?(batch|lote?|los|charge|order|auftrag)\b`)

	limitWords       = vocabularyOf(`max maximum min minimum up bis até`) // as in "Oven (max 8 h)"
	rateWords        = vocabularyOf(`uph pph jph`)                        // units, parts and jobs per hour
	shiftWords       = vocabularyOf(`shift schicht turno`)
	perWords         = vocabularyOf(slash + ` per por pro je par each ea cada`)
	pieceWords       = quantityWords + vocabularyOf(`pc piece parts items un peças teile pièces`)
	unconvertedWords = vocabularyOf(`ms msec milliseconds cmin tmu weeks wks wochen semanas semaines
		months monate meses`)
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
	own := unitLabelOfWords(label)
	switch {
	case own.form != usualForm:
	case perManyLabel.MatchString(label):
		own.form = perManyPieces
	case own.unit != noUnit && perBatchLabel.MatchString(label):
		own.form = perBatch
	}
	return own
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

// unitLabelOfWords goes by the words in a heading's last brackets, or by all if it has none.
func unitLabelOfWords(label string) unitLabel {
	bracket := strings.LastIndexAny(label, "([（")
	words := wordsOf(strings.ReplaceAll(label[max(bracket, 0):], "/", " "+slash+" "))
	inBrackets := bracket >= 0
	unitAt := func(i int) unitLabel {
		switch {
		case i < 0, words[i] == "ms" && !strings.Contains(label, "ms"): // "GC-MS" is a name
			return unitLabel{}
		case unconvertedWords.has(words[i]) && (inBrackets || i > 0):
			return unitLabel{form: unconvertedUnit}
		case words[i] == "hs" && strings.Contains(label, "hs"): // short for horas, while "Mill HS" is a name
			return unitLabel{unit: hours}
		case inBrackets, endsInLetterUnit(label):
		case len(words[i]) == 1, words[i] == "с", timeWords.has(words[i]): // "Oven H", or "time" as well as "hour"
			return unitLabel{}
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
	case isRate(words, inBrackets):
		return unitLabel{form: rate}
	case inBrackets && last > 1 && allDigits(words[last-1]) && limitWords.has(words[0]):
		return unitLabel{}
	case inBrackets && last > 0 && !unitAt(last).isStated() && len(words[0]) > len("min") && words[0] != "second":
		return unitAt(0) // "(hours from now)", but not "(min 2 people)" or "(second coat)"
	}
	return unitAt(last)
}

// endsInLetterUnit holds for "oven_h", "Zeit in s" and "Cut s/pc", but not for the names "Oven H" and "machine_h".
func endsInLetterUnit(label string) bool {
	end := letterUnit.FindStringIndex(label)
	if end == nil {
		return false
	}
	stem := Fold(label[:end[0]])
	return len(stem) > 1 && !machineWords.has(stem) && !jobWords.has(stem)
}

// isRate holds for "Cut per hour", "Cut pcs/min", "(m/min)" and "(UPH)", but not for "Cut/min" or "(time/min)".
func isRate(words []string, inBrackets bool) bool {
	if len(words) < 2 {
		return len(words) == 1 && inBrackets && rateWords.has(words[0])
	}
	last := len(words) - 1
	counted, per, period := words[max(last-2, 0)], words[last-1], words[last]
	switch {
	case unitOf(period) == noUnit && !shiftWords.has(period):
		return rateWords.has(period)
	case len(counted) > 1 && timeWords.has(counted):
		return false
	case per == slash:
		return inBrackets || pieceWords.has(counted)
	}
	return perWords.has(per) && per != "each"
}

// titleUnit returns the unit that a line such as "All times in minutes" gives the times that state none.
func (t *table) titleUnit() statedUnit {
	const others vocabulary = " all are alle todos os tous les en "
	for _, row := range slices.Concat(t.titles, t.notes) {
		title := t.sentence(row)
		if unit := unitLabelIn(title).unit; unit != noUnit && says(title, timeWords, others) {
			return statedUnit{unitLabel{unit: unit}, row, t.firstFilled(row), quote(title)}
		}
	}
	return statedUnit{}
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

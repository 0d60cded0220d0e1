package formats

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestLabel is the length in bytes beyond which a text is prose, and is not searched for words.
const longestLabel = 200

// wordsOf cuts a label into folded words and numbers: "JobID_2" gives job, id, 2. A long text has none.
func wordsOf(label string) []string {
	if len(label) > longestLabel {
		return nil
	}
	var parted strings.Builder
	var before rune
	for _, r := range label {
		if unicode.IsDigit(r) != unicode.IsDigit(before) || unicode.IsUpper(r) && unicode.IsLower(before) {
			parted.WriteByte(' ')
		}
		parted.WriteRune(r)
		before = r
	}
	parts := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '∑' }
	return strings.FieldsFunc(Fold(parted.String()), parts)
}

// says reports whether a label has a word of key, and otherwise only fillers, units and words of the others.
func says(label string, key vocabulary, others ...vocabulary) bool {
	words := wordsOf(label)
	// A lone letter is a unit in "Time (h)" and "Total h", but a name in "Job H".
	lettersAreUnits := key == timeWords || key == summaryWords
	isStrange := func(word string) bool {
		isUnit := unitOf(word) != noUnit && (len(word) > 1 || lettersAreUnits)
		isOther := slices.ContainsFunc(others, func(v vocabulary) bool { return v.has(word) })
		return !key.has(word) && !fillerWords.has(word) && !isUnit && !isOther
	}
	return key.hasAny(words) && !slices.ContainsFunc(words, isStrange)
}

// A role is what a label is about.
type role int

const (
	noRole role = iota
	idRole
	jobRole
	machineRole
)

// rows returns the layout of a table whose rows have this role.
func (r role) rows() Layout {
	switch r {
	case jobRole:
		return RowPerJob
	case machineRole:
		return RowPerMachine
	default:
		return Detect
	}
}

// roleOf tells what the cells under a heading are: jobs under "Job ID", and under "Job \ Machine" too.
func roleOf(heading string) role {
	if says(heading, jobWords, machineWords, idWords) || says(heading, machineWords, idWords) {
		for _, word := range wordsOf(heading) {
			if jobWords.has(word) && word != "work" { // "work order", but "work centre"
				return jobRole
			}
			if machineWords.has(word) {
				return machineRole
			}
		}
	}
	isSign := heading == "#" || heading == "N°" || strings.HasPrefix(heading, "Unnamed: 0") // the last is pandas's
	if isSign || says(heading, idWords) && heading != "#REF!" || isOrderCode(heading) {
		return idRole
	}
	return noRole
}

// isOrderCode holds for "OP", "O.P." and "Nº OS".
func isOrderCode(heading string) bool {
	return says(strings.ReplaceAll(heading, ".", ""), orderCodes, idWords, " n ") &&
		(heading == strings.ToUpper(heading) || !isSentence(heading))
}

// memberOf tells what a name is one of: "J3" and "Order 17" are jobs; "M3", "Station B" and "Welding" are machines.
func memberOf(name string) role {
	words := wordsOf(name)
	counted := len(words) > 1 && (allDigits(words[1]) || len(words[1]) == 1)
	switch {
	case counted && (jobWords.has(words[0]) || words[0] == "j" && allDigits(words[1])):
		return jobRole
	case counted && (machineWords.has(words[0]) || words[0] == "m" && allDigits(words[1])),
		processWords.hasAny(words) && !dateWords.has(words[len(words)-1]): // but not "Finish date"
		return machineRole
	}
	return noRole
}

// membersOf returns the role that at least half of the names have, and more of them than have the other.
func membersOf(names []string) role {
	names = names[:min(len(names), headRows)]
	count := make(map[role]int)
	for _, name := range names {
		count[memberOf(name)]++
	}
	switch jobs, machines := count[jobRole], count[machineRole]; {
	case jobs > machines && 2*jobs >= len(names):
		return jobRole
	case machines > jobs && 2*machines >= len(names):
		return machineRole
	}
	return noRole
}

func isSummary(label string) bool {
	return says(label, summaryWords, timeWords, jobWords, machineWords)
}

func isAside(label string) bool {
	if t := topicOf(label); t == dueDates || t == releaseDates {
		label = withoutUnit(label) // says takes the h of "Due (h)" for a name
	}
	return says(label, asideWords+planningWords, idWords, jobWords, timeWords) || isMeasure(label)
}

// isMeasure holds for "Value (R$)" and "Steel (kg)", but not for the machines "Drill (mm)" and "Laser 8 mm".
func isMeasure(label string) bool {
	words := wordsOf(label)
	if len(words) == 0 || strings.ContainsAny(label, digits) || memberOf(label) != noRole ||
		timeWords.hasAny(words[:len(words)-1]) {
		return false
	}
	end, _ := utf8.DecodeLastRuneInString(strings.TrimRight(label, ")] "))
	return strings.ContainsRune("%$€£", end) || len(words) > 1 && measureWords.has(words[len(words)-1])
}

func isQuantity(label string) bool {
	words := wordsOf(label)
	return says(label, quantityWords, jobWords, " no nb number nombre ordered planned commandee ") ||
		says(label, " size tamanho tamano taille ", jobWords) && jobWords.hasAny(words)
}

// spelledDate matches 04.03., 4-Mar, 4 March 2026 and 2026年3月4日.
var spelledDate = regexp.MustCompile(
	`^(\d\d?\.\d\d?\.( |$)|\d\d?-\pL{3}$|\d\d?\.?[- ]\pL{3,9}\.?[- ]\d{2,4}$|(\d{4}年)?\d\d?月\d\d?日)`)

// isDate holds for 2026-01-05, 5/1/26 and the like, with or without a time of day.
func isDate(text string) bool {
	day, _, _ := strings.Cut(strings.Replace(text, "T", " ", 1), " ")
	parts := strings.FieldsFunc(day, func(r rune) bool { return r == '-' || r == '/' || r == '.' })
	return len(parts) == 3 && len(parts[1]) <= 2 && allDigits(strings.Join(parts, "")) || spelledDate.MatchString(text)
}

// isWord holds for a name or a description, and not for what stands in for a time that is missing.
func isWord(text string) bool {
	return len(text) > 1 && text[0] != '#' && !isDigit(text[0]) && strings.ContainsFunc(text, unicode.IsLetter) &&
		!missingWords.has(strings.ToLower(text))
}

func isSentence(text string) bool { return proseWords.hasAny(wordsOf(text)) }

// stepOf returns the constant step of whole numbers such as 101, 102, 103, or 0.
func stepOf(texts []string) int {
	step, before := 0, 0
	for i, text := range texts {
		value, err := strconv.Atoi(text)
		if err != nil || i > 1 && value-before != step {
			return 0
		}
		if i > 0 {
			step = value - before
		}
		before = value
	}
	return step
}

// countsUp holds for 1, 2, 3 and for 0, 1, 2.
func countsUp(texts []string) bool {
	return stepOf(texts) == 1 && slices.Contains([]string{"", "1"}, strings.TrimLeft(texts[0], "0"))
}

// areTokens holds for names that say nothing of what they name: numbers and single letters.
func areTokens(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return len(name) > 1 && !allDigits(name) })
}

// areSiblings holds for two names of one series, such as "J1" and "J12", or "A" and "B".
func areSiblings(a, b string) bool {
	return strings.EqualFold(strings.TrimRight(a, digits), strings.TrimRight(b, digits)) || len(a) == 1 && len(b) == 1
}

// belongs holds for a name that is a job's or a machine's, or of one series with its neighbour.
func belongs(names []string, i int) bool {
	neighbour := i - 1
	if i == 0 {
		neighbour = 1
	}
	if memberOf(withoutUnit(names[i])) != noRole {
		return true
	}
	return neighbour < len(names) && areSiblings(names[i], names[neighbour])
}

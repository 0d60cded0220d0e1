package formats

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A pairing finds two columns for each machine, as in "Saw setup, Saw run, Mill setup, Mill run"
// or "Saw, Mill, setup Saw, setup Mill".
type pairing struct {
	names  []string  // of the machines
	groups [][]int   // the two indexes of each machine
	kinds  [2]string // what tells the two apart, such as "setup" and "run"
}

// findPairs returns nil unless all the labels pair up, and the same two words tell each pair apart.
func findPairs(labels []string) *pairing {
	half := len(labels) / 2
	if half < 2 || len(labels)%2 != 0 {
		return nil
	}
	sideBySide := func(k int) []int { return []int{2 * k, 2*k + 1} }
	inHalves := func(k int) []int { return []int{k, half + k} }
	for _, group := range []func(int) []int{sideBySide, inHalves} {
		for _, part := range []func(a, b string) (string, [2]string){sharedStart, sharedEnd} {
			if p := pairUp(labels, group, part); p != nil {
				return p
			}
		}
	}
	return nil
}

func pairUp(labels []string, group func(int) []int, part func(a, b string) (string, [2]string)) *pairing {
	p := &pairing{}
	for k := range len(labels) / 2 {
		both := group(k)
		name, kinds := part(tidy(labels[both[0]]), tidy(labels[both[1]]))
		if name == "" || k > 0 && kinds != p.kinds || slices.Contains(p.names, name) {
			return nil
		}
		p.names, p.groups, p.kinds = append(p.names, name), append(p.groups, both), kinds
	}
	// "Lathe 1, Lathe 2" and "Rough turning, Finish turning" are machines of their own.
	isMachine := func(kind string) bool { return memberOf(kind) != noRole }
	isToken := func(kind string) bool { return len(kind) < 2 || strings.Trim(kind, digits+"IVX") == "" }
	if slices.ContainsFunc(p.kinds[:], isMachine) || isToken(p.kinds[0]) && isToken(p.kinds[1]) {
		return nil
	}
	return p
}

func trimMarks(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// sharedStart parts "Saw setup" and "Saw run" into "Saw", and "setup" and "run".
func sharedStart(a, b string) (shared string, rests [2]string) {
	end := 0
	for end < min(len(a), len(b)) && a[end] == b[end] {
		end++
	}
	for end > 0 && (!canCut(a, end) || !canCut(b, end)) {
		end--
	}
	return trimMarks(a[:end]), [2]string{trimMarks(a[end:]), trimMarks(b[end:])}
}

// sharedEnd parts "Saw" and "setup Saw" into "Saw", and "" and "setup".
func sharedEnd(a, b string) (shared string, rests [2]string) {
	size := 0
	for size < min(len(a), len(b)) && a[len(a)-1-size] == b[len(b)-1-size] {
		size++
	}
	for size > 0 && (!canCut(a, len(a)-size) || !canCut(b, len(b)-size)) {
		size--
	}
	return trimMarks(a[len(a)-size:]), [2]string{trimMarks(a[:len(a)-size]), trimMarks(b[:len(b)-size])}
}

// canCut holds between two words, and between any two characters of a script that has no spaces.
func canCut(text string, at int) bool {
	if at == 0 || at == len(text) {
		return true
	}
	before, _ := utf8.DecodeLastRuneInString(text[:at])
	after, _ := utf8.DecodeRuneInString(text[at:])
	joins := func(r rune) bool { return unicode.IsLetter(r) && !unicode.Is(unicode.Han, r) }
	return utf8.RuneStart(text[at]) && (!joins(before) || !joins(after))
}

func (p *pairing) machineOf(index int) int {
	return slices.IndexFunc(p.groups, func(group []int) bool { return slices.Contains(group, index) })
}

func (p *pairing) named(name string) int {
	return slices.IndexFunc(p.names, func(own string) bool { return Fold(own) == Fold(name) })
}

// areNamed holds where --machines gives the names of pairs, and those are no headings too.
func (p *pairing) areNamed(names []string) bool {
	isOther := func(name string) bool { return p.named(name) < 0 }
	return !slices.Contains(p.kinds[:], "") && !slices.ContainsFunc(names, isOther)
}

// obeyPairs keeps both columns of each machine that --machines names, to be added up.
func (w *wideTable) obeyPairs(all *pairing) {
	var route []int
	w.paired = &pairing{kinds: all.kinds}
	for _, name := range w.Machines {
		machine := all.named(name)
		w.found[Fold(name)] = true
		w.paired.names = append(w.paired.names, all.names[machine])
		w.paired.groups = append(w.paired.groups, []int{len(route), len(route) + 1})
		for _, i := range all.groups[machine] {
			route = append(route, w.machines().strip(i).at)
		}
	}
	w.keepRoute(route)
}

// doubtPairs warns of two columns for each machine, and reports whether there are. A setup and a run are added up.
func (w *wideTable) doubtPairs() bool {
	d := w.machines()
	p := findPairs(d.labels())
	if p == nil {
		return false
	}
	first, second := d.strip(p.groups[0][0]), d.strip(p.groups[0][1])
	if first.isKept() || second.isKept() {
		return false
	}
	taken, advice := "are read as two machines", "name the columns that hold the times with --machines"
	if p.areNamed(p.names) {
		advice += ", or give --machines " + quoteList(p.names) + " to add up each pair"
		if slices.ContainsFunc(p.kinds[:], setupStems.occursIn) {
			w.paired, taken = p, "are added up"
		}
	}
	w.doubt("%s and %s %s, like each such pair: %s", first, second, taken, advice)
	return true
}

func quoteList(names []string) string { return `"` + strings.Join(names, ",") + `"` }

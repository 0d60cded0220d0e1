package formats

import (
	"fmt"
	"slices"
)

// chooseMachines narrows the axis that lists the machines down to them: by --machines, or by labels and contents.
func (w *wideTable) chooseMachines() error {
	if len(w.Machines) > 0 {
		return w.obeyMachines()
	}
	d := w.machines()
	labels, contents := d.labels(), make([]content, d.len())
	for i := range contents {
		contents[i] = d.strip(i).content()
	}
	// A format that is on all the times, as that for money may be, tells nothing.
	formatsTell := slices.Contains(contents, mayBeTimes)
	d.drop(func(i int, s strip) string {
		switch isNamed := labels != nil && labels[i] != ""; {
		case isAside(s.label()) && (!isQuantity(s.label()) || contents[i] != mayBeTimes):
			w.leftByLabel = append(w.leftByLabel, s)
			return "by its label"
		case contents[i] == mayBeTimes:
			return w.doubtDates(s)
		case !formatsTell, !isNamed && w.jobs().len() < 2, isNamed && belongs(labels, i) && !contents[i].isAmount():
			return "" // a machine whose times are faulty, to be refused
		}
		return string(contents[i])
	})
	return inTurn(w.checkTimesRemain, w.checkMachineLabels, w.checkLoneWithoutUnit)
}

// doubtDates returns a reason to leave out numbers that look like dates, and warns of it.
func (w *wideTable) doubtDates(s strip) string {
	if !s.holdsNumberedDates() || s.isKept() {
		return ""
	}
	w.doubt("%s is left out, as numbers such as %s look like dates: %s", s, slices.Max(s.sample()),
		s.ignoreOrKeep("machine"))
	return string(someDates)
}

// obeyMachines keeps the machines that --machines names, in its order.
func (w *wideTable) obeyMachines() error {
	d := w.machines()
	if pairs := findPairs(d.labels()); pairs != nil && pairs.areNamed(w.Machines) {
		w.obeyPairs(pairs)
		return nil
	}
	route := make([]int, len(w.Machines))
	for k, name := range w.Machines {
		s, err := d.need("--machines", name)
		if err != nil {
			return err
		}
		if slices.Contains(route[:k], s.at) {
			return fmt.Errorf("--machines names %s twice: a job passes each machine once", s)
		}
		route[k] = s.at
	}
	w.keepRoute(route)
	return nil
}

// keepRoute makes the given rows or columns the machines, and leaves out the rest.
func (w *wideTable) keepRoute(route []int) {
	d := w.machines()
	for i := range d.len() {
		if s := d.strip(i); !slices.Contains(route, s.at) {
			w.leaveOut(s.String(), "not in --machines")
		}
	}
	*d.places() = route
}

// checkMachineLabels refuses numbers that would change the answer if they were left out, and are surely no times.
func (w *wideTable) checkMachineLabels() error {
	d := w.machines()
	for i := range d.len() {
		switch s := d.strip(i); {
		case s.isKept():
		case isQuantity(s.label()):
			return s.errQuantity()
		case planningWords.hasAny(wordsOf(s.label())):
			return s.errorf("%s does not sound like a machine: %s", quote(s.label()), s.ignoreOrKeep("machine"))
		}
	}
	return nil
}

// checkLoneWithoutUnit refuses the one label that lacks a unit of time, among three or more that have one.
func (w *wideTable) checkLoneWithoutUnit() error {
	d := w.machines()
	var bare []strip
	for i := range d.len() {
		if s := d.strip(i); !s.unit().isStated() {
			bare = append(bare, s)
		}
	}
	if len(bare) != 1 || d.len() < 4 {
		return nil
	}
	s := bare[0]
	if s.isKept() || s.label() == "" || memberOf(s.label()) != noRole {
		return nil
	}
	return s.errorf("%s alone has no unit of time: %s, or --quantity %s if it counts pieces",
		quote(s.label()), s.ignoreOrKeep("machine"), s.argument())
}

// doubtMachines warns of each machine that is unlike the others. It stays a machine, as it may well be one.
func (w *wideTable) doubtMachines() {
	d := w.machines()
	if len(w.Machines) > 0 || w.doubtPairs() {
		return
	}
	signs := [][]string{
		w.oddWords(), oddInSeries(d.labels()), w.oddUnits(), w.oddScales(), w.oddFirstColumn(), w.oddLast(),
		w.oddLeadingTotal(),
	}
	for i := range d.len() {
		at := slices.IndexFunc(signs, func(reasons []string) bool { return reasons != nil && reasons[i] != "" })
		s := d.strip(i)
		if at < 0 || s.isKept() {
			continue
		}
		advice := s.ignoreOrKeep("machine")
		switch hinted := hintedTopic(s.label()); {
		case i == 0 && !w.jobs().isLabelled() && !s.isRow:
			advice += ", or --job " + s.argument() + " if it numbers the jobs"
		case hinted == releaseDates:
			advice += ", or --release " + s.argument() + " if no job may start before it"
		case hinted == dueDates:
			advice += ", or --due " + s.argument() + " if it holds the due dates"
		case hinted == weights:
			advice += ", or --weight " + s.argument() + " if it says how much each job counts"
		case w.quantity == nil && !setupStems.occursIn(s.label()):
			advice += ", or --quantity " + s.argument() + " if it counts pieces"
		}
		w.doubt("%s is read as a machine, but %s: %s", s, signs[at][i], advice)
	}
}

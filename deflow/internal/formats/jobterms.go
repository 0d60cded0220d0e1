package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/words"
)

// This file reads the terms that have a value for each job: due dates, weights and release times.

// mostNamed is how many jobs or other names a message lists.
const mostNamed = 5

// chosen returns the extra of a topic that the user gave from Go or named with a flag, if there is one.
func (t *termsReader) chosen(wanted topic, flag, name string) (e extra, ok bool, err error) {
	for _, given := range slices.Backward(t.Given) {
		if given.extra.topic == wanted {
			return given.extra, true, nil
		}
	}
	if name == "" {
		return extra{}, false, nil
	}
	e, err = t.named(flag, name)
	return e, true, err
}

func (t *termsReader) named(flag, name string) (extra, error) {
	at := slices.IndexFunc(t.extras, func(e extra) bool { return e.isCalled(name) })
	if at < 0 {
		return extra{}, fmt.Errorf("%s names %q, but the shop has no such column or key beside its times: "+
			"correct the name, or give it when loading the shop if it was read as a machine", flag, name)
	}
	e := t.extras[at]
	e.guess = ""
	return e, nil
}

// found returns the one extra that the file has on a topic. One that is sure goes before those that are guessed.
func (t *termsReader) found(wanted topic, flag string) (extra, error) {
	all := t.about(wanted)
	if sure := slices.DeleteFunc(slices.Clone(all), func(e extra) bool { return e.guess != "" }); len(sure) > 0 {
		all = sure
	}
	switch noun := topics[wanted].noun; {
	case len(all) == 0:
		return extra{}, fmt.Errorf("the objective %v needs %s, and the shop has none: "+
			"add a column %q with one for each job, or name their column with %s",
			t.terms.Objective, noun, flag[2:], flag)
	case len(all) > 1:
		return extra{}, fmt.Errorf("both %s and %s may hold the %s: give %s %q or %[4]s %[6]q",
			all[0].what, all[1].what, noun, flag, all[0].handle, all[1].handle)
	}
	return all[0], nil
}

// byJob returns an extra with its cells in the order of the jobs, or says why they are not one for each.
func (t *termsReader) byJob(e extra) (extra, error) {
	jobs := t.in.Jobs()
	switch {
	case e.length() == 0:
		return e, fmt.Errorf("it is no list of %d values: give one for each job", jobs)
	case e.length() != jobs:
		return e, fmt.Errorf("there are %s for %s: give one for each", words.Count(e.length(), "value"),
			words.Count(jobs, "job"))
	case e.check != nil:
		return e, e.check()
	case e.keys == nil:
		return e, nil
	}
	places, missing := placesOf(t.jobNames(), e.keys)
	if missing != nil {
		return e, fmt.Errorf("it lacks %s: give a value under each job's name", few(missing))
	}
	listed := e.patch
	e.patch = e.grid.patchOf(jobs, func(job int) (int, int) { return listed.item(places[job]) })
	return e, nil
}

func (t *termsReader) jobNames() []string {
	names := make([]string, t.in.Jobs())
	for job := range names {
		names[job] = t.in.JobName(job)
	}
	return names
}

// placesOf finds each wanted name among some names: as it is spelt, or else in any letter case.
func placesOf(wanted, names []string) (places []int, missing []string) {
	exact, folded, reported := make(map[string]int), make(map[string]int), make(map[string]bool)
	for i, name := range names {
		exact[tidy(name)], folded[Fold(name)] = i, i
	}
	for _, name := range wanted {
		place, found := exact[tidy(name)]
		if !found {
			place, found = folded[Fold(name)]
		}
		if !found && !reported[name] {
			missing, reported[name] = append(missing, name), true
		}
		places = append(places, place)
	}
	return places, missing
}

func few(names []string) string { return words.Few(quoteAll(names), mostNamed) }

func inExtra(noun string, e extra, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the %s from %s: %w", noun, e.what, err)
}

// declared returns the extra of a topic that counts without a flag, if there is one.
func (t *termsReader) declared(wanted topic, flag string) (e extra, ok bool, err error) {
	if !slices.ContainsFunc(t.about(wanted), func(e extra) bool { return e.declared }) {
		return extra{}, false, nil
	}
	e, err = t.found(wanted, flag)
	return e, true, err
}

func (t *termsReader) readRelease() error {
	e, ok, err := t.chosen(releaseDates, "--release", t.Release)
	if !ok {
		e, ok, err = t.declared(releaseDates, "--release")
	}
	if !ok {
		for _, unused := range t.about(releaseDates) {
			t.use(unused, LeftOut, "release times count only with --release")
			t.doubtUnusedRelease(unused)
		}
	}
	if !ok || err != nil {
		return err
	}
	times, err := t.momentsOf(e, false)
	if err != nil {
		return inExtra("release times", e, err)
	}
	t.adopt(e, ReleaseTimes, times)
	t.later(&times.sizes, func() { t.terms.Release = times.ticks(0, 0) }) // one before the start is at hand
	return nil
}

// doubtUnusedRelease doubts release times that a plan by dates or by the jobs' ends would ignore.
func (t *termsReader) doubtUnusedRelease(e extra) {
	holdsBack := func(text string) bool { return strings.ContainsAny(text, "123456789") }
	isPlain := t.calendar == nil && t.terms.Objective == flowshop.Makespan
	if isPlain || t.terms.Release != nil || e.grid == nil || !slices.ContainsFunc(e.texts(), holdsBack) {
		return
	}
	if doubt := e.unusedRelease(); !slices.Contains(t.doubts, doubt) {
		t.doubts = append(t.doubts, doubt)
	}
}

func (t *termsReader) readWeights() error {
	e, ok, err := t.chosen(weights, "--weight", t.Weight)
	if !ok && t.terms.Objective.NeedsWeights() && t.terms.Weights == nil {
		ok = true
		e, err = t.found(weights, "--weight")
	}
	if !ok || err != nil {
		return err
	}
	m, err := t.weightsOf(e)
	if err != nil {
		return inExtra("weights", e, err)
	}
	t.terms.Weights, t.terms.WeightDecimals = m.ticks[0], m.decimals
	t.use(e, Weights, "a larger one counts more")
	t.say("weights from %s", e.what)
	t.doubtGuess(e, "the weights", fmt.Sprintf("--weight %q", e.handle))
	return nil
}

var errNoWeight = errors.New("is not a weight: give every job a number, 0 or more, that is larger the more it counts")

func (t *termsReader) weightsOf(e extra) (*matrix, error) {
	e, err := t.byJob(e)
	if err != nil {
		return nil, err
	}
	m, numbers := &matrix{}, e.notation()
	m.startRow(e.length())
	for job := range e.length() {
		row, column := e.item(job)
		a, err := numbers.amount(row, column, e.grid.cell(row, column))
		if errors.Is(err, errNoTime) || errors.Is(err, errNegative) || a.spelling > plainNumber {
			err = errNoWeight
		}
		if err == nil {
			err = m.add(a)
		}
		if err != nil {
			return nil, e.grid.faultAt(row, column, err)
		}
	}
	return m, nil
}

func (t *termsReader) readDue() error {
	e, ok, err := t.chosen(dueDates, "--due", t.Due)
	switch {
	case ok:
	case t.terms.Due != nil:
		return nil
	case t.terms.Objective.NeedsDue():
		e, err = t.found(dueDates, "--due")
	default:
		t.labelDue()
		return nil
	}
	if err != nil {
		return err
	}
	due, err := t.momentsOf(e, true)
	if err != nil {
		return inExtra("due dates", e, err)
	}
	if len(due.blank) == t.in.Jobs() {
		return inExtra("due dates", e, errors.New("every cell is empty: give the jobs their due dates"))
	}
	t.doubtGuess(e, "the due dates", fmt.Sprintf("--due %q", e.handle))
	if names := t.namesOf(due.blank); names != "" {
		t.doubt("there is no due date for %s in %s: such a job is never late, so fill in any that is missing",
			names, e.what)
	}
	if names := t.namesOf(due.early); names != "" {
		t.doubt("the due date is before the start for %s in %s: such a job is late in every plan, "+
			"so check the date and --start", names, e.what)
	}
	t.keepDue(e, due)
	return nil
}

func (t *termsReader) namesOf(jobs []int) string {
	if len(jobs) == 0 {
		return ""
	}
	names := make([]string, len(jobs))
	for i, job := range jobs {
		names[i] = t.in.JobName(job)
	}
	return fmt.Sprintf("%s (%s)", words.Count(len(jobs), "job"), few(names))
}

// labelDue keeps due dates that the objective does not use, so that a plan shows lateness.
// Nobody asked for them, so they must be beyond doubt, and must not change the ticks, and with them the hash.
func (t *termsReader) labelDue() {
	e, err := t.found(dueDates, "--due")
	if err != nil || e.guess != "" {
		return
	}
	due, err := t.momentsOf(e, true)
	switch {
	case errors.Is(err, errNoStart):
		t.use(e, LeftOut, "due dates, which need --start")
	case err == nil && len(due.blank) == t.in.Jobs():
	case err == nil && due.doubts == nil && due.sizes.decimals <= t.decimals && due.sizes.fits(t.decimals):
		t.keepDue(e, due)
	case t.calendar != nil:
		t.doubt("the due dates in %s are left out, so the plan shows no lateness: "+
			"give --due %q to use them, or to see what is wrong with them", e.what, e.handle)
	}
}

func (t *termsReader) keepDue(e extra, due *moments) {
	t.adopt(e, DueDates, due)
	if t.rounded { // the errors of the other times add up, which a due date's own does not
		finer := seconds
		if t.unit > minutes {
			finer = minutes
		}
		t.doubt("some times are rounded, so a job that ends just at its due date may count as late: "+
			"give --unit %s if they were converted, or else write them in a unit that holds them", finer.short())
	}
	t.later(&due.sizes, func() { t.terms.Due = due.ticks(flowshop.NoDue, -1) })
}

// adopt records that an extra gives the due dates or the release times.
func (t *termsReader) adopt(e extra, role Role, times *moments) {
	why := "from the start of the plan"
	switch {
	case times.dated:
		why = "dates, as working time from the start"
	case times.unit != noUnit && times.unit != t.unit && !t.in.Unit().Clock:
		why += ", converted to " + t.unit.String()
	}
	t.use(e, role, why)
	t.say("%s from %s", role, e.what)
	t.doubts = append(t.doubts, times.doubts...)
	isAroundTheClock := t.calendar != nil && t.Hours == ""
	if times.unit == days && t.unit != days && !isAroundTheClock {
		t.doubtDays(fmt.Sprintf("the %s from %s", role, e.what))
	}
}

// topicOfHeading is stricter than topicOf, since "Weight (kg)" and "Due week" head no terms.
func topicOfHeading(heading string) topic {
	const others vocabulary = " at on to am d dt dj wj rj j i "
	for _, t := range []topic{dueDates, releaseDates, weights} {
		key := topics[t].words + map[topic]vocabulary{dueDates: dueWords, weights: priorityWords}[t]
		if says(withoutUnit(heading), key, dateWords, timeWords, jobWords, others, " data ") {
			return t
		}
	}
	return unknownTopic
}

// withoutUnit returns "Cut" for "Cut (min)" and "Cut_h".
func withoutUnit(label string) string {
	if bracket := strings.LastIndexAny(label, "([（"); bracket > 0 && unitLabelIn(label).isStated() {
		return strings.TrimSpace(label[:bracket])
	}
	if endsInLetterUnit(label) {
		return letterUnit.ReplaceAllString(label, "")
	}
	return label
}

package formats

import "slices"

// A runningSum adds up jobs, machine by machine.
type runningSum struct {
	times []int64
	jobs  int
}

func (s *runningSum) add(d axis, job int) {
	for k := range s.times {
		s.times[k] = cappedSum(s.times[k], d.time(job, k))
	}
	s.jobs++
}

func (s *runningSum) equals(d axis, job int) bool {
	for k, added := range s.times {
		if !isRoundedSum(d.time(job, k), added, s.jobs) {
			return false
		}
	}
	return s.jobs > 0 && slices.Max(s.times) > 0
}

// findSubtotals returns the jobs that add up those since the last such job, or all before them.
// Unless its label allows for a total, it must add up two or more, and be unlikely to do so by chance.
func (d axis) findSubtotals(labels []string) []int {
	machines := d.other().len()
	group, all := runningSum{times: make([]int64, machines)}, runningSum{times: make([]int64, machines)}
	isRare := d.chanceOfMatch()*float64(d.len()) < 10*rareChance
	var found []int
	for job := range d.len() {
		isSum := group.equals(d, job) || all.equals(d, job)
		if isSum && !allowsTotal(labels, job) {
			isSum = isRare && group.jobs != 1 && (labels == nil || !belongs(labels, job)) && !d.isMultiple(job, job-1)
		}
		if isSum && !d.strip(job).isKept() {
			found, group.jobs = append(found, job), 0
			clear(group.times)
			continue
		}
		group.add(d, job)
		all.add(d, job)
	}
	return found
}

func allowsTotal(labels []string, job int) bool { return labels != nil && mayLabelTotal(labels[job]) }

// isMultiple holds for two sizes of one product, among which 30 pieces take as long as 10 and 20 together.
func (d axis) isMultiple(job, other int) bool {
	for k := range d.other().len() {
		if float64(d.time(job, k))*float64(d.time(other, 0)) != float64(d.time(other, k))*float64(d.time(job, 0)) {
			return false
		}
	}
	return true
}

// dropSubtotals leaves out the sums that are labelled as totals, and all of them where they divide the whole table
// into groups. It returns the rows or columns of the other sums.
func (w *wideTable) dropSubtotals() (suspects []int) {
	d := w.jobs()
	labels := d.labels()
	found := d.findSubtotals(labels)
	divideAll := len(found) > 1 && found[len(found)-1] == d.len()-1
	var sure []int
	for _, job := range found {
		if divideAll || allowsTotal(labels, job) {
			sure = append(sure, job)
		} else {
			suspects = append(suspects, d.strip(job).at)
		}
	}
	if sure != nil {
		suspects = append(suspects, d.staleTotals(labels, found)...)
		d.dropAt(totals, sure...)
	}
	return suspects
}

// staleTotals returns the rows or columns that are labelled like the subtotals, but do not add up.
func (d axis) staleTotals(labels []string, found []int) (stale []int) {
	for job, label := range labels {
		if _, adds := slices.BinarySearch(found, job); !adds && label != "" && mayLabelTotal(label) {
			stale = append(stale, d.strip(job).at)
		}
	}
	return stale
}

func (w *wideTable) doubtSubtotals(suspects []int) {
	d := w.jobs()
	for _, at := range suspects {
		s := strip{w.tableReader, d.rows, at}
		if _, remains := slices.BinarySearch(*d.places(), at); remains && !s.isKept() {
			w.doubt("%s is read as a job, but looks like the sum of those before it: %s", s, s.ignoreOrKeep("job"))
		}
	}
}

package search

const (
	// leastWidthStep is the least by which the limit on a trial's width rises in each generation.
	leastWidthStep = 6
	// Each of the scout's passes is scoutGrowth times as wide as the one before.
	scoutGrowth = 3
	// maxScoutPercent limits the scout's rows, for every 100 of the population's.
	maxScoutPercent = 400
)

// beamSettings say how the hybrid uses a kind of beam, in its trials and in the wide passes of its [scout].
type beamSettings struct {
	maxTrialWidth int
	// How far the guide may differ from the fitted one: in a trial, and in a pass that would otherwise repeat another.
	trialSpread, passSpread float32
	// The scout gets next to no work up to idleScoutJobs jobs, and as much as the population on evenScoutJobs.
	idleScoutJobs, evenScoutJobs int64
}

var (
	// plainBeam was chosen on random shops of 50 to 200 jobs.
	plainBeam = beamSettings{
		maxTrialWidth: 2048, trialSpread: 0.12, passSpread: 0.3, idleScoutJobs: 85, evenScoutJobs: 180,
	}
	// forwardBeam was chosen on shops of 50 to 200 jobs.
	forwardBeam = beamSettings{maxTrialWidth: 512, trialSpread: 0.3, passSpread: 0.1, evenScoutJobs: 100}
)

// scoutPercent grows with n², since one wide pass beats many narrow ones on hundreds of jobs, and not on dozens.
func (s beamSettings) scoutPercent(jobs int) int64 {
	n, even := max(int64(jobs)-s.idleScoutJobs, 0), s.evenScoutJobs-s.idleScoutJobs
	return min(max(100*n*n/(even*even), 1), maxScoutPercent)
}

// drawWidth returns a random width for the trial's beam. Its limit rises by a step in each generation, up to the
// widest, so that the first generations are quick.
func (t trial) drawWidth(step, widest int) int {
	return 1 + t.random.IntN(min(widest, step*(min(t.generation, widest)+1)))
}

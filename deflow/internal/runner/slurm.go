package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/slurm"
	"github.com/deflow/deflow/deflow/internal/words"
)

// Slurm says how a study goes to a cluster. deflow.Slurm documents the fields.
type Slurm struct {
	Dir       string
	Partition string
	Account   string
	Time      string
	Tasks     int
	Options   []string
}

// A SlurmJob is a study on a cluster. Its state lives in its folder and in Slurm.
type SlurmJob struct {
	Study   Study
	Cluster Slurm
}

// SlurmProgress says how far a job has come.
type SlurmProgress struct {
	Done, Total      int // runs
	Running, Pending int // tasks
}

func (p SlurmProgress) String() string {
	return fmt.Sprintf("%d of %d runs done; %s running, %d pending",
		p.Done, p.Total, words.Count(p.Running, "task"), p.Pending)
}

// ErrIncomplete comes with the results of a cluster job that still lacks runs.
var ErrIncomplete = errors.New("the study is incomplete")

// Submit queues the runs that are neither done nor already queued.
func (j SlurmJob) Submit(ctx context.Context) (SlurmProgress, error) {
	options, err := j.Cluster.sbatchOptions()
	if err != nil {
		return SlurmProgress{}, err
	}
	state, err := j.survey(ctx)
	if err != nil {
		return SlurmProgress{}, err
	}
	if err := state.submit(ctx, j.Cluster.Tasks, options); err != nil {
		return SlurmProgress{}, err
	}
	err = state.refresh(ctx)
	return state.progress(), err
}

func (s Slurm) sbatchOptions() ([]string, error) {
	if s.Tasks < 0 {
		return nil, fmt.Errorf("tasks is %d: it must be 1 or more, or 0 to let deflow choose", s.Tasks)
	}
	var options []string
	for _, option := range [][2]string{{"--partition=", s.Partition}, {"--account=", s.Account}, {"--time=", s.Time}} {
		if option[1] != "" {
			options = append(options, option[0]+option[1])
		}
	}
	return append(options, s.Options...), slurm.CheckOptions(s.Options)
}

// Progress returns how far the job has come.
func (j SlurmJob) Progress(ctx context.Context) (SlurmProgress, error) {
	state, err := j.survey(ctx)
	if err != nil {
		return SlurmProgress{}, err
	}
	return state.progress(), nil
}

// Collect returns the runs of the tasks that have ended, with [ErrIncomplete] if the study has more.
func (j SlurmJob) Collect(ctx context.Context) (runs.Set, error) {
	state, err := j.survey(ctx)
	if err != nil {
		return runs.Set{}, err
	}
	return state.results()
}

// longestSilence is how long Wait outlasts a controller that does not answer, as during its restart.
const longestSilence = 30 * time.Minute

// Wait shows a progress bar until no task is left, and then collects.
func (j SlurmJob) Wait(ctx context.Context) (runs.Set, error) {
	ctx, stop := display.Interruptible(ctx)
	defer stop()
	state, err := j.survey(ctx)
	if err != nil {
		return runs.Set{}, err
	}
	bar := display.NewProgress("On Slurm", float64(state.total))
	defer bar.Close()
	answered, warned := time.Now(), false
	// The pauses grow, since one controller answers everybody on the cluster.
	for pause := time.Second / 2; ; pause = min(pause*5/4, 30*time.Second) {
		progress := state.progress()
		bar.Update(float64(progress.Done), progress.String())
		if len(state.active) == 0 {
			return state.results()
		}
		select {
		case <-ctx.Done():
			const advice = "stopped waiting; the job goes on, so wait or collect again later"
			return Collect(state.cells), Interruption{advice, ctx.Err()}
		case <-time.After(pause):
		}
		switch err := state.refresh(ctx); {
		case err == nil || ctx.Err() != nil:
			answered = time.Now()
		case !errors.Is(err, slurm.ErrNoAnswer) || time.Since(answered) > longestSilence:
			return Collect(state.cells), err
		case !warned:
			display.Warn(fmt.Sprintf("squeue does not answer; deflow keeps asking for %.0f minutes",
				longestSilence.Minutes()))
			warned = true
		}
	}
}

// Cancel ends the job's tasks.
func (j SlurmJob) Cancel(ctx context.Context) error {
	state, err := j.locate()
	if err != nil {
		return err
	}
	rounds, err := readRounds(state.dir)
	for _, round := range rounds {
		err = cmp.Or(err, round.Place.Cancel(cmp.Or(ctx, context.Background()), round.Name))
	}
	return err
}

package deflow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/slurm"
)

// Slurm says how a study goes to a cluster. An empty Partition, Account or Time leaves the cluster's default.
type Slurm struct {
	Dir       string // a folder that the compute nodes can reach; empty means deflow-slurm
	Partition string
	Account   string
	Time      string   // each task's limit, as sbatch spells it: "2:00:00"
	Tasks     int      // zero means one for each half hour of expected work, and at least 8
	Options   []string // more for sbatch, each as one word: "--mem=2G"
}

// A SlurmJob is a study on a cluster. Its state lives in its folder and in Slurm, so the same study
// and Dir find the same job again, from any later cell or process.
//
// Each task writes a file of its own. Every method but Cancel first merges the files of the ended
// tasks into the study's store; that is safe to repeat.
type SlurmJob struct {
	study   Study
	cluster Slurm
}

// OnSlurm names the study's job on a cluster. It submits nothing.
func (s Study) OnSlurm(cluster Slurm) SlurmJob { return SlurmJob{s, cluster} }

// SlurmProgress says how far a job has come.
type SlurmProgress struct {
	Done, Total      int // runs
	Running, Pending int // tasks
}

// String says it in a line.
func (p SlurmProgress) String() string {
	return fmt.Sprintf("%d of %d runs done; %s running, %d pending", p.Done, p.Total, countOf(p.Running, "task"), p.Pending)
}

// ErrIncomplete comes with the results of a cluster job that still lacks runs.
var ErrIncomplete = errors.New("the study is incomplete")

// Submit queues the runs that are neither done nor already queued, as tasks of about equal cost.
// Tasks beyond the cluster's MaxArraySize go into further arrays.
func (j SlurmJob) Submit(ctx context.Context) (SlurmProgress, error) {
	options, err := j.cluster.sbatchOptions()
	if err != nil {
		return SlurmProgress{}, err
	}
	state, err := j.survey(ctx)
	if err != nil {
		return SlurmProgress{}, err
	}
	if err := state.submit(ctx, j.cluster.Tasks, options); err != nil {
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
func (j SlurmJob) Collect(ctx context.Context) (Results, error) {
	state, err := j.survey(ctx)
	if err != nil {
		return Results{}, err
	}
	return state.results()
}

// Wait shows a progress bar until no task is left, and then collects. Interrupting it leaves the job running.
func (j SlurmJob) Wait(ctx context.Context) (Results, error) {
	ctx, stop := interruptible(ctx)
	defer stop()
	state, err := j.survey(ctx)
	if err != nil {
		return Results{}, err
	}
	bar := display.NewProgress("On Slurm", float64(state.progress().Total))
	defer bar.Close()
	// Ever longer pauses, as the controller serves the whole cluster.
	for pause := time.Second / 2; ; pause = min(pause*5/4, 30*time.Second) {
		progress := state.progress()
		bar.Update(float64(progress.Done), progress.String())
		if len(state.active) == 0 {
			return state.results()
		}
		select {
		case <-ctx.Done():
			return resultsOf(state.cells), interruption{"stopped waiting; the job goes on, so wait or collect again later", ctx.Err()}
		case <-time.After(pause):
		}
		if err := state.refresh(ctx); err != nil && ctx.Err() == nil {
			return resultsOf(state.cells), err
		}
	}
}

// Cancel ends the job's tasks. The runs that they finished are kept, and Submit queues the rest again.
func (j SlurmJob) Cancel(ctx context.Context) error {
	state, err := j.locate()
	if err != nil {
		return err
	}
	rounds, err := readRounds(state.dir)
	for _, round := range rounds {
		err = cmp.Or(err, slurm.Cancel(cmp.Or(ctx, context.Background()), round.Name))
	}
	return err
}

package runner

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/slurm"
	"github.com/deflow/deflow/deflow/internal/words"
)

// Unless the user says otherwise, a job has a task for each taskWork of expected work, and at least leastTasks.
const (
	taskWork   = 30 * time.Minute
	leastTasks = 8
)

// submit queues the missing runs that no active task has.
func (s *jobState) submit(ctx context.Context, tasks int, options []string) error {
	ctx = cmp.Or(ctx, context.Background())
	cells := without(s.cells, frame.Map(s.active, func(task activeTask) []taskShare {
		return task.round.Tasks[task.index]
	}))
	work := missingRuns(cells)
	if work.Runs == 0 {
		return nil
	}
	plan, err := newRound(cells)
	if err != nil {
		return err
	}
	limit, err := plan.Place.MaxTasks(ctx)
	if err != nil {
		return err
	}
	worker, err := installWorker(s.dir)
	if err != nil {
		return err
	}
	if tasks == 0 {
		tasks = max(leastTasks, int(work.cost/float64(taskWork.Microseconds()))+1)
	}
	tasks = min(tasks, work.Runs)
	queued := 0
	for dealt := shares(cells, tasks); len(dealt) > 0; {
		plan.Tasks = dealt[:min(limit, len(dealt))]
		switch err := plan.submit(ctx, s.dir, worker, options); {
		case err == nil:
			cells, dealt, queued = without(cells, plan.Tasks), dealt[len(plan.Tasks):], queued+len(plan.Tasks)
		case !errors.Is(err, slurm.ErrTooMany):
			return err
		case len(plan.Tasks) > 1:
			// The limit is not known, nor how much of it the user's other jobs take.
			dealt = shares(cells, len(plan.Tasks)/2)
		default:
			return fmt.Errorf("%d of %s could not be queued, so submit again when some of your jobs have ended; %w",
				missingRuns(cells).Runs, words.Count(work.Runs, "run"), err)
		}
	}
	if queued < tasks {
		display.Warn(fmt.Sprintf("the cluster limits how many jobs you have queued (MaxSubmitJobs), so the runs went "+
			"into %s instead of %d; if one reaches its time limit, submit again", words.Count(queued, "task"), tasks))
	}
	return nil
}

// without returns copies of the cells, less the runs of the tasks.
func without(cells []*Cell, tasks [][]taskShare) []*Cell {
	queued := map[[2]int]bool{}
	for _, share := range slices.Concat(tasks...) {
		for _, number := range share.Runs {
			queued[[2]int{share.Cell, number}] = true
		}
	}
	rest := make([]*Cell, len(cells))
	for i, c := range cells {
		rest[i] = new(*c)
		rest[i].missing = frame.Keep(c.missing, func(number int) bool { return !queued[[2]int{i, number}] })
	}
	return rest
}

// shares deals the missing runs to tasks.
func shares(cells []*Cell, tasks int) [][]taskShare {
	dealt := make([][]taskShare, tasks)
	deal(cells, tasks, func(task, cell, number int) {
		if own := dealt[task]; len(own) == 0 || own[len(own)-1].Cell != cell {
			dealt[task] = append(own, taskShare{Cell: cell})
		}
		last := &dealt[task][len(dealt[task])-1]
		last.Runs = append(last.Runs, number)
	})
	return dealt
}

// submit writes the round's folder before it calls sbatch, so that no job runs unrecorded.
func (r round) submit(ctx context.Context, jobDir, worker string, options []string) error {
	dir, err := makeRoundDir(jobDir)
	if err != nil {
		return err
	}
	r.dir, r.Name = dir, "deflow-"+strings.ToLower(rand.Text()[:12])
	cores := slices.Max(frame.Map(r.Cells, func(c roundCell) int { return c.Threads }))
	if cores > 1 {
		options = append([]string{"--cpus-per-task=" + strconv.Itoa(cores)}, options...)
	}
	if err := r.save(); err != nil {
		return errors.Join(err, os.RemoveAll(dir))
	}
	place, err := slurm.Submit(ctx, slurm.Array{
		Name: r.Name, Dir: dir, Tasks: len(r.Tasks), Script: workerScript(worker), Options: options, Place: r.Place,
	})
	switch {
	case errors.Is(err, slurm.ErrUnconfirmed):
		return r.confirm(ctx, err)
	case err != nil:
		return errors.Join(err, os.RemoveAll(dir))
	case place != r.Place:
		r.Place = place
		return r.save()
	}
	return nil
}

// confirm looks for a job that sbatch may have queued, as when it timed out or was interrupted. The folder stays
// in any case: a busy controller can take the job later still, and no other array may then have that folder.
func (r *round) confirm(ctx context.Context, doubt error) error {
	tasks, _ := r.Place.Active(ctx, []string{r.Name}) // without an answer the doubt stands
	_, notStarted := os.Stat(r.taskFile(0, ".db"))
	if len(tasks) == 0 && notStarted != nil {
		return fmt.Errorf("%w, and it could not be found in the queue; submit again in a minute, "+
			"which queues only the runs that are then neither done nor queued", doubt)
	}
	display.Warn(fmt.Sprintf("%v, but it was queued", doubt))
	return nil
}

// makeRoundDir creates the first folder round-001, round-002, … that does not exist.
func makeRoundDir(jobDir string) (string, error) {
	for number := 1; ; number++ {
		dir := filepath.Join(jobDir, fmt.Sprintf("round-%03d", number))
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, os.ErrExist) {
			return dir, err
		}
	}
}

package runner

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/deflow/deflow/deflow/internal/atomicfile"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/slurm"
)

// Unless the user says otherwise, a job has a task for each taskWork of expected work, and at least leastTasks.
const (
	taskWork   = 30 * time.Minute
	leastTasks = 8
)

// submit queues the missing runs that no active task has.
func (s *jobState) submit(ctx context.Context, tasks int, options []string) error {
	ctx = cmp.Or(ctx, context.Background())
	cells := s.unqueued()
	work := missingRuns(cells)
	if work.Runs == 0 {
		return nil
	}
	plan, err := newRound(cells)
	if err != nil {
		return err
	}
	limit, err := slurm.MaxTasks(ctx)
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
	for part := range slices.Chunk(shares(cells, min(tasks, work.Runs)), limit) {
		plan.Tasks = part
		if err := plan.submit(ctx, s.dir, worker, options); err != nil {
			return err
		}
	}
	return nil
}

// unqueued returns copies of the cells, less the runs of the active tasks.
func (s *jobState) unqueued() []*Cell {
	queued := map[[2]int]bool{}
	for _, task := range s.active {
		for _, share := range task.round.Tasks[task.index] {
			for _, number := range share.Runs {
				queued[[2]int{share.Cell, number}] = true
			}
		}
	}
	cells := make([]*Cell, len(s.cells))
	for i, c := range s.cells {
		missing := frame.Keep(c.missing, func(number int) bool { return !queued[[2]int{i, number}] })
		cells[i] = &Cell{c.Group, c.studySeed, missing}
	}
	return cells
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
	r.Name = "deflow-" + strings.ToLower(rand.Text()[:12])
	cores := slices.Max(frame.Map(r.Cells, func(c roundCell) int { return c.Threads }))
	if cores > 1 {
		options = append([]string{"--cpus-per-task=" + strconv.Itoa(cores)}, options...)
	}
	err = atomicfile.Write(filepath.Join(dir, roundFile), func(w io.Writer) error {
		return json.NewEncoder(w).Encode(r)
	})
	if err == nil {
		_, err = slurm.Submit(ctx, slurm.Array{
			Name: r.Name, Dir: dir, Tasks: len(r.Tasks), Script: workerScript(worker), Options: options,
		})
	}
	// After an interrupt the folder stays, since sbatch may have queued the job.
	if err != nil && ctx.Err() == nil {
		return errors.Join(err, os.RemoveAll(dir))
	}
	return err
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

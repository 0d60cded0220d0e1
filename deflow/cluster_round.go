package deflow

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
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
	"github.com/deflow/deflow/deflow/internal/slurm"
	"github.com/deflow/deflow/deflow/internal/store"
)

const (
	roundFormat = 1
	roundFile   = "round.json"
	leastTasks  = 8
	taskWork    = 30 * time.Minute
)

// A round is one job array, in a folder that holds all that its tasks need.
type round struct {
	Format    int           `json:"format"`
	Name      string        `json:"name"`
	Seed      uint64        `json:"seed"`
	Instances []string      `json:"instances"` // as the store spells them
	Cells     []roundCell   `json:"cells"`     // in the study's order
	Tasks     [][]taskShare `json:"tasks"`
	dir       string
}

type roundCell struct {
	Instance int    `json:"instance"`
	Setting  string `json:"setting"`
	Threads  int    `json:"threads"`
}

// A taskShare is the runs of one cell that fall to a task.
type taskShare struct {
	Cell int   `json:"cell"`
	Runs []int `json:"runs"`
}

func (r *round) taskFile(index int, extension string) string {
	return filepath.Join(r.dir, "task-"+strconv.Itoa(index)+extension)
}

// runsDone returns what a task last reported; one that has not started has reported nothing.
func (r *round) runsDone(index int) int {
	text, _ := os.ReadFile(r.taskFile(index, ".done"))
	done, _ := strconv.Atoi(strings.TrimSpace(string(text)))
	return done
}

func readRound(dir string) (*round, error) {
	path := filepath.Join(dir, roundFile)
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	r := &round{dir: dir}
	if err := json.Unmarshal(text, r); err != nil || r.Name == "" {
		return nil, fmt.Errorf("%s is damaged: merge the folder's task files by hand, and move the folder aside", path)
	}
	if r.Format > roundFormat {
		return nil, fmt.Errorf("%s has format %d and this deflow reads up to %d: update deflow", path, r.Format, roundFormat)
	}
	return r, nil
}

func readRounds(jobDir string) ([]*round, error) {
	entries, err := os.ReadDir(jobDir)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	var rounds []*round
	for _, entry := range entries {
		if !entry.IsDir() {
			continue
		}
		r, err := readRound(filepath.Join(jobDir, entry.Name()))
		if err == nil {
			rounds = append(rounds, r)
		} else if !errors.Is(err, os.ErrNotExist) { // without its file a round was never submitted
			return nil, err
		}
	}
	return rounds, nil
}

// submit queues the missing runs that no active task has.
func (s *jobState) submit(ctx context.Context, tasks int, options []string) error {
	ctx = cmp.Or(ctx, context.Background())
	cells := s.unqueued()
	work := missingRuns(cells)
	if work.runs == 0 {
		return nil
	}
	plan, err := describeCells(cells)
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
	tasks = min(cmp.Or(tasks, max(leastTasks, int(work.cost/float64(taskWork.Microseconds()))+1)), work.runs)
	for part := range slices.Chunk(shares(cells, tasks), limit) {
		plan.Tasks = part
		if err := plan.submit(ctx, s.dir, worker, options); err != nil {
			return err
		}
	}
	return nil
}

// unqueued returns copies of the cells, less the runs of the active tasks.
func (s *jobState) unqueued() []*cell {
	queued := map[[2]int]bool{}
	for _, task := range s.active {
		for _, share := range task.round.Tasks[task.index] {
			for _, number := range share.Runs {
				queued[[2]int{share.Cell, number}] = true
			}
		}
	}
	cells := make([]*cell, len(s.cells))
	for i, c := range s.cells {
		missing := slices.DeleteFunc(slices.Clone(c.missing), func(number int) bool { return queued[[2]int{i, number}] })
		cells[i] = &cell{c.group, c.seed, missing}
	}
	return cells
}

func shares(cells []*cell, tasks int) [][]taskShare {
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

// describeCells returns a round with no tasks yet.
func describeCells(cells []*cell) (round, error) {
	r := round{Format: roundFormat, Seed: cells[0].seed}
	for i, c := range cells {
		if _, err := rebuild(c.setting.Description); err != nil {
			return round{}, err
		}
		if i == 0 || c.shop != cells[i-1].shop {
			instance, err := store.EncodeInstance(c.shop.Instance)
			if err != nil {
				return round{}, err
			}
			r.Instances = append(r.Instances, instance)
		}
		setting, err := store.EncodeSetting(c.setting)
		if err != nil {
			return round{}, err
		}
		r.Cells = append(r.Cells, roundCell{len(r.Instances) - 1, setting, threads(c.algorithm)})
	}
	return r, nil
}

// submit writes the round's folder before it calls sbatch, so that no job runs unrecorded.
func (r round) submit(ctx context.Context, jobDir, worker string, options []string) error {
	for number := 1; ; number++ {
		r.dir = filepath.Join(jobDir, fmt.Sprintf("round-%03d", number))
		if err := os.Mkdir(r.dir, 0o777); err == nil {
			break
		} else if !errors.Is(err, os.ErrExist) {
			return err
		}
	}
	r.Name = "deflow-" + strings.ToLower(rand.Text()[:12])
	if cpus := slices.MaxFunc(r.Cells, func(a, b roundCell) int { return a.Threads - b.Threads }).Threads; cpus > 1 {
		options = append([]string{"--cpus-per-task=" + strconv.Itoa(cpus)}, options...)
	}
	err := atomicfile.Write(filepath.Join(r.dir, roundFile), func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
	if err == nil {
		script := "#!/bin/sh\nexec ../" + worker + " " + taskFlag + "\n"
		_, err = slurm.Submit(ctx, slurm.Array{Name: r.Name, Dir: r.dir, Tasks: len(r.Tasks), Script: script, Options: options})
	}
	if err != nil && ctx.Err() == nil { // an interrupted sbatch may have queued it
		return errors.Join(err, os.RemoveAll(r.dir))
	}
	return err
}

// installWorker copies the running program, which a notebook replaces with every cell, into the job's folder.
func installWorker(jobDir string) (name string, err error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	digest := sha256.Sum256(program)
	name = fmt.Sprintf("worker-%x", digest[:6])
	path = filepath.Join(jobDir, name)
	if _, err := os.Stat(path); err != nil {
		if err := atomicfile.Write(path, func(w io.Writer) error { _, err := w.Write(program); return err }); err != nil {
			return "", err
		}
	}
	return name, os.Chmod(path, 0o755)
}

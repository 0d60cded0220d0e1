package deflow

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"
	"syscall"

	"github.com/deflow/deflow/deflow/internal/atomicfile"
	"github.com/deflow/deflow/deflow/internal/store"
)

const taskFlag = "--deflow-slurm-task"

// A task runs a copy of the program that submitted it, so a notebook needs nothing installed on the
// cluster and both sides have the same solver. The copy ends here, before any of that program's own code.
func init() {
	if len(os.Args) != 2 || os.Args[1] != taskFlag {
		return
	}
	if err := runTask(); err != nil {
		fmt.Fprintln(os.Stderr, "deflow:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

func runTask() error {
	r, err := readRound(".")
	if err != nil {
		return err
	}
	index, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if err != nil || index < 0 || index >= len(r.Tasks) {
		return fmt.Errorf("SLURM_ARRAY_TASK_ID is %q, and this round has tasks 0 to %d", os.Getenv("SLURM_ARRAY_TASK_ID"), len(r.Tasks)-1)
	}
	cells, err := r.cellsOf(index)
	if err != nil {
		return err
	}
	// Where nothing confines a task, it sees all of the node's cores.
	cpus, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK"))
	share := missingRuns(cells).runs
	runner := runner{workers: max(cpus/widest(cells), 1), watch: func(left tally) (func(tally), func()) {
		reported := -1
		return func(done tally) {
			if runs := share - left.runs + done.runs; runs != reported {
				reported = runs
				// Only the progress bar depends on it.
				_ = atomicfile.Write(r.taskFile(index, ".done"), func(w io.Writer) error { _, err := fmt.Fprintln(w, runs); return err })
			}
		}, func() {}
	}}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	return withStore(r.taskFile(index, ".db"), func(db *store.Store) error { return runner.complete(ctx, cells, db) })
}

func (r *round) cellsOf(task int) ([]*cell, error) {
	shops := map[int]*Shop{}
	var cells []*cell
	for _, share := range r.Tasks[task] {
		planned := r.Cells[share.Cell]
		if shops[planned.Instance] == nil {
			instance, err := store.DecodeInstance(r.Instances[planned.Instance])
			if err != nil {
				return nil, err
			}
			shops[planned.Instance] = shopOf(instance)
		}
		setting, err := store.DecodeSetting(planned.Setting)
		if err != nil {
			return nil, err
		}
		algorithm, err := rebuild(setting.Description)
		if err != nil {
			return nil, err
		}
		if hybrid, ok := algorithm.(Hybrid); ok {
			hybrid.Workers = planned.Threads
			algorithm = hybrid
		}
		cells = append(cells, &cell{group{shop: shops[planned.Instance], algorithm: algorithm, setting: setting}, r.Seed, share.Runs})
	}
	return cells, nil
}

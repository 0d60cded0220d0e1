package deflow

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/provenance"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/solver"
)

// flushEvery bounds what a killed process loses.
const flushEvery = 500 * time.Millisecond

// A tally counts runs, and their expected cost.
type tally struct {
	runs int
	cost float64
}

func (t *tally) add(c *cell, runs int) {
	t.runs += runs
	t.cost += float64(runs) * float64(c.cost())
}

func missingRuns(cells []*cell) (total tally) {
	for _, c := range cells {
		total.add(c, len(c.missing))
	}
	return total
}

// A watcher is told the work to do, and returns what to call after each flush and at the end.
type watcher func(total tally) (update func(done tally), end func())

func showProgress(total tally) (update func(tally), end func()) {
	bar := display.NewProgress("Running", total.cost)
	return func(done tally) { bar.Update(done.cost, fmt.Sprintf("%d of %d runs", done.runs, total.runs)) }, bar.Close
}

// A runner computes the missing runs of cells on several goroutines, and stores them from one.
type runner struct {
	workers int
	watch   watcher

	mutex    sync.Mutex
	finished map[*cell][]store.Run // since the last flush
	inFlight map[task]time.Time    // when each began
	done     tally
}

// A task is one run to compute.
type task struct {
	cell   *cell
	number int
}

// complete fills each cell's runs, from db (which may be nil) or by computing them.
func (r *runner) complete(ctx context.Context, cells []*cell, db *store.Store) error {
	if err := takeStored(cells, db); err != nil {
		return err
	}
	total := missingRuns(cells)
	if total.runs == 0 {
		return nil
	}
	if db != nil {
		if err := db.CheckSound(); err != nil {
			return err
		}
	}
	update := func(tally) {}
	if r.watch != nil {
		var end func()
		update, end = r.watch(total)
		defer end()
		update(tally{})
	}
	work, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	r.finished, r.inFlight = map[*cell][]store.Run{}, map[task]time.Time{}
	ended := r.start(work, fail, cells)
	ticker := time.NewTicker(flushEvery)
	defer ticker.Stop()
	var storeErr error
	for running := true; running; {
		select {
		case <-ticker.C:
		case <-ended:
			running = false
		}
		if err := r.flush(cells, db); err != nil {
			storeErr, db = err, nil
			fail(err)
		}
		update(r.progress())
	}
	switch {
	case storeErr != nil || r.done.runs == total.runs:
		return storeErr
	case ctx.Err() == nil:
		return context.Cause(work)
	case db == nil:
		return interruption{fmt.Sprintf("interrupted after %d of %d runs", r.done.runs, total.runs), ctx.Err()}
	}
	return interruption{fmt.Sprintf("interrupted after %d of %d runs, which are stored: run it again to go on", r.done.runs, total.runs), ctx.Err()}
}

// An interruption reads as advice, and still matches context.Canceled.
type interruption struct {
	message string
	cause   error
}

func (i interruption) Error() string { return i.message }
func (i interruption) Unwrap() error { return i.cause }

// takeStored moves the wanted runs that db holds into their cells.
func takeStored(cells []*cell, db *store.Store) error {
	if db == nil {
		return nil
	}
	for _, c := range cells {
		if len(c.missing) == 0 {
			continue
		}
		stored, err := db.Runs(c.storeCase())
		if err != nil {
			return err
		}
		if len(stored) == 0 {
			continue
		}
		bySeed := make(map[uint64]int, len(stored))
		for i := range stored {
			bySeed[stored[i].Seed] = i
		}
		var missing []int
		for _, number := range c.missing {
			if i, found := bySeed[c.seedOf(number)]; found {
				stored[i].Number = number // a replayed run has another number here
				c.runs = append(c.runs, stored[i])
			} else {
				missing = append(missing, number)
			}
		}
		c.missing = missing
	}
	return nil
}

// start sets the workers going, and returns a channel that closes when all have ended.
func (r *runner) start(ctx context.Context, fail func(error), cells []*cell) <-chan struct{} {
	var tasks []task
	for _, c := range cells {
		for _, number := range c.missing {
			tasks = append(tasks, task{c, number})
		}
	}
	origin := &store.Origin{Deflow: provenance.Version(), Go: runtime.Version(), CPU: provenance.CPU()}
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(cmp.Or(r.workers, max(runtime.GOMAXPROCS(0)/widest(cells), 1)), len(tasks)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(tasks)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				if err := r.compute(ctx, tasks[i], origin); err != nil {
					fail(err)
				}
			}
		})
	}
	ended := make(chan struct{})
	go func() {
		workers.Wait()
		close(ended)
	}()
	return ended
}

func (r *runner) compute(ctx context.Context, t task, origin *store.Origin) error {
	r.mutex.Lock()
	r.inFlight[t] = time.Now()
	r.mutex.Unlock()
	result, err := solver.Solve(ctx, t.cell.algorithm, t.cell.shop.Instance, t.cell.setting.Stop, t.cell.seedOf(t.number))
	r.mutex.Lock()
	defer r.mutex.Unlock()
	delete(r.inFlight, t)
	if err == nil {
		r.finished[t.cell] = append(r.finished[t.cell], store.Pack(result, t.number, origin))
	}
	return err
}

// progress adds to what is done the used share of each time limit, so that one long run moves the bar too.
func (r *runner) progress() tally {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	progress := r.done
	for t, began := range r.inFlight {
		if limit := t.cell.setting.Stop.Time; limit > 0 {
			progress.cost += float64(t.cell.cost()) * min(time.Since(began).Seconds()/limit.Seconds(), 1)
		}
	}
	return progress
}

// widest returns the most cores that one run takes.
func widest(cells []*cell) int {
	cores := 1
	for _, c := range cells {
		cores = max(cores, threads(c.algorithm))
	}
	return cores
}

// flush moves the finished runs into their cells and, but for the cancelled ones, into db.
func (r *runner) flush(cells []*cell, db *store.Store) error {
	r.mutex.Lock()
	finished := r.finished
	r.finished = map[*cell][]store.Run{}
	r.mutex.Unlock()
	var batches []store.Batch
	for _, c := range cells {
		runs := finished[c]
		c.runs = append(c.runs, runs...)
		if runs = slices.DeleteFunc(runs, func(run store.Run) bool { return run.Status == solver.Cancelled }); len(runs) > 0 {
			batches = append(batches, store.Batch{Case: c.storeCase(), Runs: runs})
			r.done.add(c, len(runs))
		}
	}
	if db == nil || len(batches) == 0 {
		return nil
	}
	_, err := db.Add(batches)
	return err
}

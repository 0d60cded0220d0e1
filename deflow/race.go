package deflow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
	"github.com/deflow/deflow/deflow/internal/store"
)

// RaceOptions say how readily a race drops a setting.
type RaceOptions struct {
	Alpha     float64 // the level of each test; zero means 0.05
	FirstTest int     // the steps before the first test, 2 or more; zero means 5, or one on each instance if there are more, up to 10
}

// Race looks for the best of a study's settings by F-race (Birattari, Stützle, Paquete and Varrentrapp 2002), and spends
// few runs on poor ones. At each step every setting still in makes one run on the next instance. If Friedman's test then finds
// differences, those that Conover's test puts behind the leader are dropped; the last two meet in Wilcoxon's test.
// The race ends with one setting left, or after the study's Runs on each instance.
//
// Its runs are those that [Study.Run] would make, in the same store. The instances take turns in a shuffled order, fixed by
// the study's Seed, so that a list sorted by size does not judge every setting on the smallest.
//
// As usual in racing, the tests are not corrected for their number: confirm the winner with [Compare] on fresh seeds.
// After an error or a cancellation, the standings so far come with the error.
func Race(ctx context.Context, study Study, options RaceOptions) (Standings, error) {
	r, err := newRace(study, options)
	if err != nil {
		return Standings{}, err
	}
	ctx, stop := interruptible(ctx)
	defer stop()
	err = withStore(study.storePath(), func(db *store.Store) error { return r.run(ctx, db) })
	if _, interrupted := errors.AsType[interruption](err); interrupted {
		err = interruption{fmt.Sprintf("the race was interrupted after %d of at most %d steps: with a store, run it again to go on", r.step, r.steps), ctx.Err()}
	}
	return r.standings(), err
}

// A racer is one setting in a race.
type racer struct {
	cells  []*cell   // on each instance, in the order of their turns
	scores []float64 // at each step that it took part in
	rank   float64   // its mean rank at the last of them
}

type race struct {
	RaceOptions
	study       Study
	cells       []*cell
	stored      map[*cell][]store.Run
	all, alive  []*racer
	step, steps int // done, and at most

	bar      *display.Progress // nil while the store has every run
	computed int               // runs
}

func newRace(study Study, options RaceOptions) (*race, error) {
	if study.shard != nil {
		return nil, errors.New("a race cannot be sharded, as each step depends on the last: race the whole study")
	}
	cells, err := study.plan()
	if err != nil {
		return nil, err
	}
	settings := slices.IndexFunc(cells, func(c *cell) bool { return c.shop != cells[0].shop })
	if settings < 0 {
		settings = len(cells)
	}
	shops := slices.Collect(slices.Chunk(cells, settings))
	turn := func(shop []*cell) uint64 { return runSeed(study.Seed, shop[0].shop.Hash(), 0) }
	slices.SortStableFunc(shops, func(a, b []*cell) int { return cmp.Compare(turn(a), turn(b)) })

	r := &race{study: study, cells: cells, stored: map[*cell][]store.Run{}, steps: len(shops) * cmp.Or(study.Runs, 1)}
	r.Alpha, r.FirstTest = cmp.Or(options.Alpha, significance), cmp.Or(options.FirstTest, min(max(len(shops), 5), 10))
	switch {
	case settings < 2:
		return nil, errors.New("the study has one setting: a race needs two or more")
	case !(r.Alpha > 0 && r.Alpha < 1):
		return nil, fmt.Errorf("alpha is %v: it must be between 0 and 1", r.Alpha)
	case r.FirstTest < 2:
		return nil, fmt.Errorf("the first test is at step %d: it must be at 2 or later", r.FirstTest)
	case r.steps < r.FirstTest:
		return nil, fmt.Errorf("the study allows %s (instances × runs), and the first test is at step %d: raise its Runs", countOf(r.steps, "step"), r.FirstTest)
	}
	for i := range settings {
		r.all = append(r.all, &racer{cells: frame.Map(shops, func(shop []*cell) *cell { return shop[i] })})
	}
	r.alive = slices.Clone(r.all)
	return r, nil
}

func (r *race) run(ctx context.Context, db *store.Store) (err error) {
	for err == nil && r.step < r.steps && len(r.alive) > 1 {
		if err = r.advance(ctx, db, r.nextTest()); err == nil {
			r.drop()
		}
	}
	if r.bar != nil {
		if err == nil {
			r.bar.Update(1, countOf(r.step, "step"))
		}
		r.bar.Close()
	}
	return err
}

func (r *race) nextTest() int { return max(r.step+1, r.FirstTest) }

// watch keeps one bar over all steps, and reckons what is left as if no more settings were dropped.
func (r *race) watch(batch tally) (update func(tally), end func()) {
	if r.bar == nil {
		r.bar = display.NewProgress("Racing", 1)
	}
	before := r.computed
	total := before + batch.runs + len(r.alive)*(r.steps-r.nextTest())
	return func(done tally) {
		r.computed = before + done.runs
		r.bar.Update(float64(r.computed)/float64(total), fmt.Sprintf("step %d, %s still in", r.nextTest(), countOf(len(r.alive), "setting")))
	}, func() {}
}

// advance runs the settings still in, up to a step.
func (r *race) advance(ctx context.Context, db *store.Store, until int) error {
	var cells []*cell
	for _, one := range r.alive {
		for step := r.step; step < until; step++ {
			c := one.cells[step%len(one.cells)]
			if step < r.step+len(one.cells) {
				c.missing, cells = nil, append(cells, c)
			}
			if err := r.want(c, step/len(one.cells)+1, db); err != nil {
				return err
			}
		}
	}
	stepper := runner{workers: r.study.Workers}
	if !r.study.quiet {
		stepper.watch = r.watch
	}
	if err := stepper.complete(ctx, cells, db); err != nil {
		return err
	}
	for _, c := range cells {
		slices.SortFunc(c.runs, func(a, b store.Run) int { return cmp.Compare(a.Number, b.Number) })
	}
	for ; r.step < until; r.step++ {
		shops := len(r.alive[0].cells)
		scale := yardstick(r.alive[0].cells[r.step%shops].shop)
		for _, one := range r.alive {
			one.scores = append(one.scores, float64(one.cells[r.step%shops].runs[r.step/shops].Makespan)/scale)
		}
	}
	return nil
}

// want gives a cell one more run from the store, or marks it as missing. It reads each cell's runs once, not at every step.
func (r *race) want(c *cell, number int, db *store.Store) (err error) {
	stored, read := r.stored[c]
	if !read && db != nil {
		if stored, err = db.Runs(c.storeCase()); err != nil {
			return err
		}
		r.stored[c] = stored
	}
	seed := c.seedOf(number)
	if at := slices.IndexFunc(stored, func(run store.Run) bool { return run.Seed == seed }); at >= 0 {
		stored[at].Number = number // a replayed run has another number here
		c.runs = append(c.runs, stored[at])
	} else {
		c.missing = append(c.missing, number)
	}
	return nil
}

// drop ranks the settings still in, and removes those that are behind the leader.
func (r *race) drop() {
	friedman := stats.NewFriedman(frame.Map(r.alive, func(one *racer) []float64 { return one.scores }))
	for i, one := range r.alive {
		one.rank = friedman.MeanRanks[i]
	}
	if len(r.alive) == 2 {
		if test := stats.Wilcoxon(r.alive[0].scores, r.alive[1].scores); test.P <= r.Alpha && test.Statistic < 0 {
			r.alive = r.alive[:1]
		} else if test.P <= r.Alpha {
			r.alive = r.alive[1:]
		}
		return
	}
	if friedman.P > r.Alpha {
		return
	}
	leader := slices.Index(friedman.MeanRanks, slices.Min(friedman.MeanRanks))
	kept := rowsWhere(len(r.alive), func(i int) bool { return friedman.Conover(leader, i) > r.Alpha })
	r.alive = frame.Map(kept, func(i int) *racer { return r.alive[i] })
}

package deflow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/store"
	"github.com/deflow/deflow/deflow/solver"
)

// ErrDiffers comes with the table of a [Results.Verify] in which some run differs.
var ErrDiffers = errors.New("stored runs differ from what is computed now")

// Verify computes a random sample of the runs again; seed chooses the sample. It returns a row for each,
// with instance, setting, run, seed, makespan, verdict and detail, and [ErrDiffers] if any differs.
//
// The verdict is "same", "differs", or "evaluated" for a run that cannot be repeated, of which only the
// makespan of the sequence is checked: one under a time limit, of another revision, or of code that is not here.
func (r Results) Verify(ctx context.Context, sample int, seed uint64) (dataframe.DataFrame, error) {
	fail := func(err error) (dataframe.DataFrame, error) { return frame.Failed(err), err }
	switch {
	case r.err != nil || r.Len() == 0:
		return fail(cmp.Or(r.err, errNoRuns))
	case sample < 1:
		return fail(fmt.Errorf("sample is %d: it must be 1 or more", sample))
	}
	left, wanted, random := r.Len(), sample, rand.New(rand.NewPCG(seed, 0))
	chosen := r.keep(func(*group, *store.Run) bool { // Knuth's selection sampling
		take := random.IntN(left) < wanted
		if left--; take {
			wanted--
		}
		return take
	})
	ctx, stop := interruptible(ctx)
	defer stop()
	bar := display.NewProgress("Verifying", float64(chosen.Len()))
	defer bar.Close()
	var verdicts, details []string
	differing := 0
	for _, g := range chosen.groups {
		for i := range g.runs {
			bar.Update(float64(len(verdicts)), fmt.Sprintf("%d of %d runs", len(verdicts), chosen.Len()))
			verdict, detail, err := g.verify(ctx, g.runs[i].Result())
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return fail(err)
			}
			if verdicts, details = append(verdicts, verdict), append(details, detail); verdict == "differs" {
				differing++
			}
		}
	}
	bar.Update(float64(len(verdicts)), countOf(len(verdicts), "run"))
	report := chosen.Select("instance", "setting", "run", "seed", "makespan").
		Mutate(frame.Strings("verdict", verdicts)).Mutate(frame.Strings("detail", details))
	if differing > 0 {
		return report, fmt.Errorf("%w: %d of the %d sampled; if your own algorithm changed, raise its revision", ErrDiffers, differing, len(verdicts))
	}
	return report, nil
}

func (g *group) verify(ctx context.Context, stored solver.Result) (verdict, detail string, err error) {
	unit := g.shop.Unit()
	switch makespan, fault := g.shop.Makespan(stored.Sequence); {
	case fault != nil:
		return "differs", fault.Error(), nil //nolint:nilerr // the fault is the finding
	case makespan != stored.Makespan:
		return "differs", "its sequence has makespan " + unit.Format(makespan), nil
	case stored.Status == solver.Cancelled:
		return "evaluated", "it was cancelled", nil
	case g.setting.Stop.Time > 0:
		return "evaluated", "it had a time limit", nil
	}
	algorithm := g.algorithm
	if algorithm == nil {
		if algorithm, _ = rebuild(g.setting.Description); algorithm == nil {
			return "evaluated", fmt.Sprintf("%s at revision %d is not in this deflow", g.setting.Description.Name, g.setting.Description.Revision), nil
		}
	}
	fresh, err := solver.Solve(ctx, algorithm, g.shop.Instance, g.setting.Stop, stored.Seed)
	switch {
	case err != nil:
		return "", "", err
	case fresh.Makespan != stored.Makespan:
		return "differs", "the makespan is now " + unit.Format(fresh.Makespan), nil
	case !slices.Equal(fresh.Sequence, stored.Sequence):
		return "differs", "the sequence is now " + fresh.Sequence.String(), nil
	case fresh.FoundAt != stored.FoundAt || fresh.Evaluations != stored.Evaluations:
		return "differs", fmt.Sprintf("it is now found at generation %d, with %d evaluations in all", fresh.FoundAt, fresh.Evaluations), nil
	}
	return "same", "", nil
}

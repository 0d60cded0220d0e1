// Package solver holds what every algorithm shares: when a run stops, what it records, and [Solve].
// It depends on the standard library and flowshop alone.
package solver

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/deflow/deflow/deflow/flowshop"
)

// An Algorithm is a method together with its parameters.
//
// It may also be a [Supporter], a [Checker], [Budgeted], [Constructive], [Parallel] or [Configurable].
type Algorithm interface {
	// Describe names the setting. Equal descriptions must give equal runs for equal seeds.
	Describe() Description
	// Search reports sequences to the tracker until it is done or the tracker stops it.
	// It may be called from several goroutines at once, each with its own tracker.
	Search(t *Tracker) error
}

// A Description identifies a setting in stores, study files and tables.
type Description struct {
	Name     string
	Revision int     // raised whenever a seed comes to produce something else
	Params   []Param // with defaults filled in
}

// A Param is one parameter of a setting, and a column of its results.
type Param struct{ Name, Value string }

// String returns the name and parameters, as in "de strategy=7 f=0.2".
func (d Description) String() string {
	words := []string{d.Name}
	for _, p := range d.Params {
		words = append(words, p.Name+"="+p.Value)
	}
	return strings.Join(words, " ")
}

// Check returns the error that Solve would give before it starts to search.
func Check(algorithm Algorithm, instance *flowshop.Instance, stop Stop) error {
	if algorithm == nil {
		return errors.New("the algorithm is nil: pass a setting such as de.Classic{F: 0.2, Cr: 0.1}")
	}
	if instance == nil || instance.Jobs() == 0 {
		return errors.New("the instance is empty: load one, or make one with flowshop.New")
	}
	if err := stop.check(); err != nil {
		return err
	}
	if !Supports(algorithm, instance) {
		return fmt.Errorf("%s cannot solve %s (%s): use hybrid, ig, neh or a kind of DE, or in Go an algorithm that "+
			"is a solver.Supporter", algorithm.Describe().Name, instance.Name(), instance.Variant())
	}
	if checker, ok := algorithm.(Checker); ok {
		return checker.Check(instance)
	}
	return nil
}

// Solve makes one run. A cancelled run is no error: it returns its best sequence with status [Cancelled].
//
// The answer is checked by a [flowshop.Timer], and an algorithm's panic comes back as an error.
func Solve(
	ctx context.Context, algorithm Algorithm, instance *flowshop.Instance, stop Stop, seed uint64,
) (Result, error) {
	return SolveWatched(ctx, algorithm, instance, stop, seed, nil)
}

// SolveWatched is [Solve], and calls improved, unless it is nil, with each better value as it is found.
// The search waits for the call, and is otherwise the same. A plain shop's values are unchecked until the search ends.
func SolveWatched(
	ctx context.Context, algorithm Algorithm, instance *flowshop.Instance, stop Stop, seed uint64,
	improved func(Improvement),
) (Result, error) {
	if err := Check(algorithm, instance, stop); err != nil {
		return Result{}, err
	}
	tracker := newTracker(ctx, instance, stop.Resolve(algorithm, instance), seed)
	tracker.improved = improved
	err := search(algorithm, tracker)
	if err == nil {
		err = tracker.verify()
	}
	if err != nil {
		return Result{}, fmt.Errorf("%s on %s: %w", algorithm.Describe().Name, instance.Name(), err)
	}
	return tracker.finish(), nil
}

func search(algorithm Algorithm, tracker *Tracker) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the algorithm panicked: %v", cause)
		}
	}()
	return algorithm.Search(tracker)
}

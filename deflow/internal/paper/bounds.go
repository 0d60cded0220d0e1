package paper

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/shops"
)

// An attainment is the least makespan in the sweep and the Taguchi experiment on one shop.
type attainment struct {
	benchmark
	shop       *shops.Shop
	least      int
	hits, runs int
	known      float64 // the best known makespan, or NaN
	proven     bool    // whether that is the optimum
}

func (r Reproduction) attainments() (found []attainment) {
	all := runs.Join(r.sweep, r.design)
	for i, shop := range r.study.instances() {
		a := attainment{benchmark: benchmarks[i], shop: shop, least: math.MaxInt, known: math.NaN()}
		if known, ok := shop.BestKnown(); ok {
			a.known, a.proven = float64(known), known == shop.KnownLowerBound()
		}
		for _, g := range all.Where("instance", shop.Name()).Groups {
			for _, run := range g.Runs {
				a.add(int(run.Makespan))
			}
		}
		found = append(found, a)
	}
	return found
}

func (a *attainment) add(makespan int) {
	a.runs++
	if makespan < a.least {
		a.least, a.hits = makespan, 0
	}
	if makespan == a.least {
		a.hits++
	}
}

// Bounds sets the paper's bounds and best makespans against ours and the optima.
func (r Reproduction) Bounds() Finding {
	found, reference := r.attainments(), "optimum"
	if slices.ContainsFunc(found, func(a attainment) bool { return !a.proven }) {
		reference = "best known"
	}
	table := dataframe.New(
		frame.Strings("instance", frame.Map(found, func(a attainment) string { return a.shop.Name() })),
		frame.Ints("paper bound", frame.Map(found, func(a attainment) int { return a.bound })),
		frame.Ints("paper best", frame.Map(found, func(a attainment) int { return a.best })),
		frame.Ints("our best", frame.Map(found, func(a attainment) int { return a.least })),
		frame.Floats(reference, frame.Map(found, func(a attainment) float64 { return a.known })))
	if r.study.StandIn {
		table = table.Drop([]string{"paper bound", "paper best"})
	}
	paragraphs := frame.Map(found, func(a attainment) string {
		standing := func(makespan int) string {
			if float64(makespan) == a.known {
				return "is the " + reference
			}
			return fmt.Sprintf("is %v above the %s", float64(makespan)-a.known, reference)
		}
		text := fmt.Sprintf("On %s, DE's best in the two experiments, reached in %d of %d runs, %s.",
			a.shop.Name(), a.hits, a.runs, standing(a.least))
		if !r.study.StandIn {
			text += fmt.Sprintf(" The paper's best %s, and its bound %s.", standing(a.best), standing(a.bound))
		}
		return text
	})
	return Finding{Table: table, Text: strings.Join(paragraphs, "\n\n")}
}

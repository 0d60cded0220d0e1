package deflow

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/taguchi"
)

// A paperCase is an instance with the bound that the paper sets out to beat, and the best that it finds.
type paperCase struct {
	instance    string
	bound, best int
}

var paperCases = [2]paperCase{{"hel2", 136, 135}, {"hel1", 516, 515}}

// An attainment is the least makespan in the sweep and the Taguchi experiment on one shop.
type attainment struct {
	paperCase
	shop        *Shop
	least       int
	hits, runs  int
	known, open float64 // the best known makespan, and how far it may be above the optimum; NaN if there is none
}

func (r reproducer) attainments() []attainment {
	all := r.sweep.Join(r.design)
	var found []attainment
	for i, shop := range []*Shop{r.Small, r.Large} {
		a := attainment{paperCase: paperCases[i], shop: shop, least: math.MaxInt, known: math.NaN(), open: math.NaN()}
		if known, ok := shop.BestKnown(); ok {
			a.known, a.open = float64(known), float64(known-shop.KnownLowerBound())
		}
		for _, g := range all.Where("instance", shop.Name()).groups {
			for _, run := range g.runs {
				if int(run.Makespan) < a.least {
					a.least, a.hits = int(run.Makespan), 0
				}
				if a.runs++; int(run.Makespan) == a.least {
					a.hits++
				}
			}
		}
		found = append(found, a)
	}
	return found
}

func (r reproducer) bounds() Finding {
	found := r.attainments()
	reference := "optimum"
	if slices.ContainsFunc(found, func(a attainment) bool { return a.open != 0 }) {
		reference = "best known"
	}
	table := dataframe.New(
		frame.Strings("instance", frame.Map(found, func(a attainment) string { return a.shop.Name() })),
		frame.Ints("paper bound", frame.Map(found, func(a attainment) int { return a.bound })),
		frame.Ints("paper best", frame.Map(found, func(a attainment) int { return a.best })),
		frame.Ints("our best", frame.Map(found, func(a attainment) int { return a.least })),
		frame.Floats(reference, frame.Map(found, func(a attainment) float64 { return a.known })))
	if r.StandIn {
		table = table.Drop([]string{"paper bound", "paper best"})
	}
	return Finding{Table: table, Text: strings.Join(frame.Map(found, func(a attainment) string {
		standing := func(makespan int) string {
			if float64(makespan) == a.known {
				return "is the " + reference
			}
			return fmt.Sprintf("is %v above the %s", float64(makespan)-a.known, reference)
		}
		text := fmt.Sprintf("On %s, DE's best in the two experiments, reached in %d of %d runs, %s.", a.shop.Name(), a.hits, a.runs, standing(a.least))
		if !r.StandIn {
			text += fmt.Sprintf(" The paper's best %s, and its bound %s.", standing(a.best), standing(a.bound))
		}
		return text
	}), "\n\n")}
}

// A claim is a statement of the paper's, with what our runs say of it.
type claim struct{ statement, verdict, evidence string }

const (
	claimHolds  = "holds"
	claimMostly = "mostly holds"
	claimFails  = "does not hold"
	claimUnseen = "not shown"
)

func holdsIf(holds bool, otherwise string) string {
	if holds {
		return claimHolds
	}
	return otherwise
}

// holdsIn grades a claim about many cases by how many bear it out.
func holdsIn(count, cases int) string {
	if 5*count >= 4*cases {
		return holdsIf(count == cases, claimMostly)
	}
	return claimFails
}

func (r reproducer) verdict(decodings readings) Finding {
	if r.StandIn {
		return Finding{Text: "There is no verdict without Heller's instances. The note at the top says where to get them."}
	}
	fit, sortFits := decodings.fit()
	claims := []claim{
		r.meansClaim(), r.boundsClaim(), r.minimumClaim(),
		{"Keys become an order by their ranks", holdsIf(!sortFits, claimFails), fit},
	}
	for _, row := range r.replicas {
		if row.won() && row.table != 6 {
			claims = append(claims, r.winnerClaim(row))
		}
	}
	for _, row := range r.replicas {
		if row.table == 6 {
			picked, err := r.taguchiClaim(row)
			if err != nil {
				return failedFinding(err)
			}
			claims = append(claims, picked)
		}
	}
	claims = append(claims, r.sizeClaim())
	borneOut := len(slices.DeleteFunc(slices.Clone(claims), func(c claim) bool { return c.verdict != claimHolds && c.verdict != claimMostly }))
	return Finding{
		Table: dataframe.New(
			frame.Strings("claim", frame.Map(claims, func(c claim) string { return c.statement })),
			frame.Strings("verdict", frame.Map(claims, func(c claim) string { return c.verdict })),
			frame.Strings("evidence", frame.Map(claims, func(c claim) string { return c.evidence }))),
		Text: fmt.Sprintf("Our runs bear out %d of the %d claims, wholly or mostly.", borneOut, len(claims)),
	}
}

func (r reproducer) meansClaim() claim {
	// A row that contradicts the paper itself says nothing about the algorithm.
	sound := slices.DeleteFunc(slices.Clone(r.replicas), func(row replica) bool { return row.slip() != "" })
	near := len(sound) - len(graded(sound, differs))
	return claim{"The printed means, slips aside, are what this DE gives", holdsIn(near, len(sound)), fmt.Sprintf(
		"Of the %d rows with no slip, %d are within one unit or sampling error of ours under sort and block, and %d within sampling error. With the slips, it is %d of %d.",
		len(sound), near, len(graded(sound, withinError)), len(r.replicas)-len(graded(r.replicas, differs)), len(r.replicas))}
}

func (r reproducer) boundsClaim() claim {
	found := r.attainments()
	beaten := !slices.ContainsFunc(found, func(a attainment) bool { return a.least >= a.bound })
	return claim{"DE beats the bounds that the paper starts from", holdsIf(beaten, claimFails), strings.Join(frame.Map(found, func(a attainment) string {
		return fmt.Sprintf("%d against %d on %s", a.least, a.bound, a.instance)
	}), "; ") + "."}
}

func (r reproducer) minimumClaim() claim {
	var reached, cases int
	var evidence []string
	for _, groups := range r.sweep.Pick(ByConvergence, "strategy").byShop() {
		best := int64(paperCases[0].best)
		if groups[0].shop.Name() == r.Large.Name() {
			best = int64(paperCases[1].best)
		}
		count := 0
		for _, g := range groups {
			if least, _ := g.fastest(); least <= best {
				count++
			}
		}
		reached, cases = reached+count, cases+len(groups)
		evidence = append(evidence, fmt.Sprintf("%d of %d reach %d or less on %s", count, len(groups), best, groups[0].shop.Name()))
	}
	return claim{"Every strategy reaches the paper's best makespan", holdsIn(reached, cases), strings.Join(evidence, "; ") + "."}
}

// ranking returns the sweep's settings on a shop, the lowest mean first.
func (r reproducer) ranking(shop *Shop) []*group {
	groups := slices.Concat(r.sweep.Where("instance", shop.Name()).byShop()...)
	slices.SortStableFunc(groups, ByMean.compare)
	return groups
}

func (r reproducer) winnerClaim(row replica) claim {
	ranking := r.ranking(row.ours.shop)
	statement := fmt.Sprintf("On %s the sweep's best is %s", row.instance, row.name())
	if len(ranking) == 0 {
		return claim{statement, claimUnseen, "The sweep has no runs on it."}
	}
	ahead := len(slices.DeleteFunc(slices.Clone(ranking), func(g *group) bool { return ByMean.compare(g, row.ours) >= 0 }))
	behind := row.ours.meanEstimate().minus(ranking[0].meanEstimate())
	return claim{statement, holdsIf(behind.size <= 0 || !behind.clear(), claimFails), fmt.Sprintf(
		"By mean it is number %d of %d, %v behind %s. On our runs the paper's own rule picks %s.",
		ahead+1, len(ranking), behind, ranking[0].settingName(), slices.MinFunc(ranking, ByConvergence.compare).settingName())}
}

func (r reproducer) taguchiClaim(row replica) (claim, error) {
	factors := []string{"strategy", "f", "cr", "np"}
	runs := r.design.Where("instance", row.ours.shop.Name()).Select(append(slices.Clone(factors), "makespan")...)
	analysis, err := taguchi.Analyze(runs, taguchi.Options{Factors: factors, Response: "makespan", Goal: taguchi.SmallestRun})
	if err != nil {
		return claim{}, err
	}
	levels, err := analysis.Best(taguchi.SN)
	if err != nil {
		return claim{}, err
	}
	shared := len(slices.DeleteFunc(slices.Clone(factors), func(factor string) bool { return levels[factor] != row.ours.param(factor) }))
	return claim{
		fmt.Sprintf("On %s the 25 rows choose strategy %d, F %v, Cr %v, Np %d", row.instance, int(row.strategy), row.f, row.cr, row.np),
		holdsIf(shared == len(factors), claimFails),
		fmt.Sprintf("On our runs they choose strategy %s, F %s, Cr %s, Np %s: the same level for %d of the %d factors.",
			levels["strategy"], levels["f"], levels["cr"], levels["np"], shared, len(factors)),
	}, nil
}

// sizeClaim looks for a setting that serves both sizes: finding one does not refute the claim, but leaves it unshown.
func (r reproducer) sizeClaim() claim {
	var both []string
	leads := map[string]int{}
	for _, shop := range []*Shop{r.Small, r.Large} {
		ranking := r.ranking(shop)
		for _, g := range ranking {
			if !g.meanEstimate().minus(ranking[0].meanEstimate()).clear() {
				if leads[g.settingName()]++; leads[g.settingName()] == 2 {
					both = append(both, g.settingName())
				}
			}
		}
	}
	evidence := "No setting of the sweep is within sampling error of the lowest mean on both instances."
	if len(both) > 0 {
		evidence = fmt.Sprintf("Within sampling error of the lowest mean on both instances: %s.", strings.Join(both[:min(len(both), 3)], "; "))
	}
	evidence += " Two instances cannot show that size is the cause of a difference."
	return claim{"The two sizes call for different settings", holdsIf(len(both) == 0, claimUnseen), evidence}
}

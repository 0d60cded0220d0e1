package paper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/shops"
	"github.com/deflow/deflow/deflow/internal/words"
	"github.com/deflow/deflow/deflow/taguchi"
)

// A claim is a statement of the paper's, with what our runs say of it.
type claim struct{ statement, verdict, evidence string }

const (
	holds       = "holds"
	mostlyHolds = "mostly holds"
	fails       = "does not hold"
	notShown    = "not shown"
)

func holdsIf(condition bool, otherwise string) string {
	if condition {
		return holds
	}
	return otherwise
}

// holdsIn grades a claim about many cases: it mostly holds if four in five bear it out.
func holdsIn(count, cases int) string {
	if 5*count >= 4*cases {
		return holdsIf(count == cases, mostlyHolds)
	}
	return fails
}

// Verdict lists each claim, and whether it holds.
func (r Reproduction) Verdict() Finding {
	if r.study.StandIn {
		return Finding{Text: "There is no verdict without Heller's instances. " +
			"The note at the top says where to get them."}
	}
	claims, err := r.claims()
	if err != nil {
		return failedFinding(err)
	}
	borneOut := frame.Keep(claims, func(c claim) bool { return c.verdict == holds || c.verdict == mostlyHolds })
	return Finding{
		Table: dataframe.New(
			frame.Strings("claim", frame.Map(claims, func(c claim) string { return c.statement })),
			frame.Strings("verdict", frame.Map(claims, func(c claim) string { return c.verdict })),
			frame.Strings("evidence", frame.Map(claims, func(c claim) string { return c.evidence }))),
		Text: fmt.Sprintf("Our runs bear out %d of the %d claims, wholly or mostly.", len(borneOut), len(claims)),
	}
}

func (r Reproduction) claims() ([]claim, error) {
	claims := []claim{r.meansClaim(), r.boundsClaim(), r.minimumClaim(), r.ranksClaim()}
	for _, row := range r.replicas {
		if row.won() && row.table != taguchiTable {
			claims = append(claims, r.winnerClaim(row))
		}
	}
	for _, row := range r.replicas {
		if row.table == taguchiTable {
			chosen, err := r.taguchiClaim(row)
			if err != nil {
				return nil, err
			}
			claims = append(claims, chosen)
		}
	}
	return append(claims,
		reversalClaim("The best setting differs between the paper's two instances", r.sizeTrials.onPair),
		reversalClaim("The best setting depends on size, over ten instances of each", r.sizeTrials.onClasses),
		r.populationClaim()), nil
}

func (r Reproduction) meansClaim() claim {
	near := len(r.replicas) - len(graded(r.replicas, differs))
	evidence := fmt.Sprintf("Of the %d rows, %d are within sampling error or one unit of ours under sort and block.",
		len(r.replicas), near)
	if open := len(frame.Keep(r.replicas, replica.doubtful)); open > 0 {
		evidence += fmt.Sprintf(" More runs could still move %s across that limit.", words.Count(open, "row"))
	}
	return claim{"The printed means are what this DE gives", holdsIn(near, len(r.replicas)), evidence}
}

func (r Reproduction) boundsClaim() claim {
	found := r.attainments()
	beaten := !slices.ContainsFunc(found, func(a attainment) bool { return a.least >= a.bound })
	evidence := strings.Join(frame.Map(found, func(a attainment) string {
		return fmt.Sprintf("%d against %d on %s", a.least, a.bound, a.name)
	}), "; ")
	return claim{"DE beats the bounds that the paper starts from", holdsIf(beaten, fails), evidence + "."}
}

func (r Reproduction) minimumClaim() claim {
	var reached, cases int
	var evidence []string
	for _, groups := range r.sweep.Pick(runs.ByConvergence, "strategy").ByShop() {
		shop, best := groups[0].Shop.Name(), int64(benchmarks[0].best)
		if shop == r.study.Large.Name() {
			best = int64(benchmarks[1].best)
		}
		count := len(frame.Keep(groups, func(g *runs.Group) bool { return g.Convergence().Least <= best }))
		reached += count
		cases += len(groups)
		evidence = append(evidence, fmt.Sprintf("%d of %d reach %d or less on %s", count, len(groups), best, shop))
	}
	const statement = "Every strategy reaches the paper's best makespan"
	return claim{statement, holdsIn(reached, cases), strings.Join(evidence, "; ") + "."}
}

func (r Reproduction) ranksClaim() claim {
	evidence, nearer := r.decodings().fit()
	return claim{"Keys become an order by their ranks", holdsIf(nearer == string(de.Rank), fails), evidence}
}

// ranking returns the sweep's settings on a shop, the lowest mean first.
func (r Reproduction) ranking(shop *shops.Shop) []*runs.Group {
	groups := slices.Concat(r.sweep.Where("instance", shop.Name()).ByShop()...)
	slices.SortStableFunc(groups, runs.ByMean)
	return groups
}

func (r Reproduction) winnerClaim(row replica) claim {
	ranking := r.ranking(row.ours.Shop)
	statement := fmt.Sprintf("On %s the sweep's best is %s", row.instance, row.name())
	if len(ranking) == 0 {
		return claim{statement, notShown, "The sweep has no runs on it."}
	}
	ahead := frame.Keep(ranking, func(g *runs.Group) bool { return runs.ByMean(g, row.ours) < 0 })
	behind := estimate(row.ours).Minus(estimate(ranking[0]))
	evidence := fmt.Sprintf("By mean it is number %d of %d, %v behind %s. On our runs the paper's own rule picks %s.",
		len(ahead)+1, len(ranking), behind, settingName(ranking[0]),
		settingName(slices.MinFunc(ranking, runs.ByConvergence)))
	return claim{statement, holdsIf(behind.Size <= 0 || !behind.Significant(), fails), evidence}
}

func (r Reproduction) taguchiClaim(row replica) (claim, error) {
	factors := []string{"strategy", "f", "cr", "np"}
	data := r.design.Where("instance", row.ours.Shop.Name()).Select(append(slices.Clone(factors), "makespan")...)
	options := taguchi.Options{Factors: factors, Response: "makespan", Goal: taguchi.SmallestRun}
	analyzed, err := taguchi.Analyze(data, options)
	if err != nil {
		return claim{}, err
	}
	levels, err := analyzed.Best(taguchi.SN)
	if err != nil {
		return claim{}, err
	}
	agreed := frame.Keep(factors, func(factor string) bool { return levels[factor] == row.ours.Param(factor) })
	return claim{
		fmt.Sprintf("On %s the 25 rows choose strategy %d, F %v, Cr %v, Np %d",
			row.instance, int(row.strategy), row.f, row.cr, row.np),
		holdsIf(len(agreed) == len(factors), fails),
		fmt.Sprintf("On our runs they choose strategy %s, F %s, Cr %s, Np %s: the same level for %d of the %d factors.",
			levels["strategy"], levels["f"], levels["cr"], levels["np"], len(agreed), len(factors)),
	}, nil
}

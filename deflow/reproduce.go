package deflow

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// The protocol behind the printed figures.
const paperRuns, paperGenerations = 50, 2000

// A Reproduction sets our runs against the paper. On stand-ins it holds our side alone.
type Reproduction struct {
	Rows       Finding // each printed row beside ours, with sampling error
	Decodings  Finding // sort against rank
	Crossovers Finding // block against geometric
	Slips      Finding // where the paper contradicts itself
	Bounds     Finding // its bounds against the optima
	Verdict    Finding // each claim, and whether it holds
}

func (r Reproduction) show() { Show(r.Rows, r.Decodings, r.Crossovers, r.Slips, r.Bounds, r.Verdict) }

const leftOut = "The paper's figures are for Heller's instances, so they are left out here."

// Printed returns the paper's Table 4, 5, 6 or 7 as printed, slips included, or on stand-ins a line that it is left out.
func (p PaperStudy) Printed(table int) Finding {
	var rows []int
	for i, row := range printedRows {
		if row.table == table || table == 7 && row.won() {
			rows = append(rows, i)
		}
	}
	switch {
	case len(rows) == 0:
		return failedFinding(fmt.Errorf("the paper has no Table %d of results: choose 4, 5, 6 or 7", table))
	case p.StandIn:
		return Finding{Text: leftOut}
	}
	printed := p.Tables().Subset(rows)
	if table != 6 {
		printed = printed.Drop("sn")
	}
	sources := frame.Map(rows, func(i int) string {
		source := fmt.Sprintf("the paper's Table %d", table)
		if table == 7 {
			source += map[bool]string{true: ": Taguchi", false: ": sweep"}[printedRows[i].table == 6]
		}
		return source
	})
	return Finding{Table: printed.Mutate(frame.Strings("table", sources)).Rename("source", "table")}
}

// won reports whether the paper names this row as the winner of its sweep or of its Taguchi experiment.
func (r printedRow) won() bool {
	return r.table == 6 || r.table == 4 && r.strategy == 8 || r.table == 5 && r.strategy == 6
}

func (r printedRow) meanEstimate() meanEstimate { return meanEstimate{r.mean, r.sd, paperRuns} }

// A replica is a printed row with our runs of its setting.
type replica struct {
	printedRow
	ours, ranked *group
	geometric    *group // nil for a binomial strategy
}

func (r replica) name() string {
	if r.table == 6 {
		return r.ours.settingName() + " (Table 6)"
	}
	return r.ours.settingName()
}

// A reproducer holds all the runs that a Reproduction reads.
type reproducer struct {
	PaperStudy
	sweep, design Results
	replicas      []replica
}

// Reproduce checks the paper's figures and claims. It takes the sweep and the Taguchi experiment from the store,
// running what is missing, and adds the printed settings under the other decoding and the other exponential crossover.
func (p PaperStudy) Reproduce(ctx context.Context) (Reproduction, error) {
	if p.Small.empty() || p.Large.empty() {
		return Reproduction{}, errNoPaper
	}
	if min(p.Sweep.Runs, p.Taguchi.Runs) < 2 {
		return Reproduction{}, errors.New("one run of a setting gives no sampling error: set the Runs of Sweep and Taguchi to 2 or more")
	}
	r := reproducer{PaperStudy: p}
	var err error
	if r.sweep, err = p.Sweep.Run(ctx); err != nil {
		return Reproduction{}, err
	}
	if r.design, err = p.Taguchi.Run(ctx); err != nil {
		return Reproduction{}, err
	}
	for i, shop := range []*Shop{p.Small, p.Large} {
		if err := r.replicate(ctx, paperCases[i].instance, shop); err != nil {
			return Reproduction{}, err
		}
	}
	decodings, crossovers := r.decodings(), r.crossovers()
	return Reproduction{r.rows(), decodings.finding(), crossovers.finding(), r.slips(), r.bounds(), r.verdict(decodings)}, nil
}

// replicate runs the printed rows of one of Heller's instances on a shop, on the sweep's seeds.
func (r *reproducer) replicate(ctx context.Context, instance string, shop *Shop) error {
	rows := slices.DeleteFunc(slices.Clone(printedRows), func(row printedRow) bool { return row.instance != instance })
	readings := func(row printedRow) (ours, ranked, geometric DE) {
		ours = r.Setting(row.strategy, row.f, row.cr, row.np)
		ranked, geometric = ours, ours
		ranked.Decode, geometric.Exp = de.Rank, de.Geometric
		return ours, ranked, geometric
	}
	var settings List
	for _, row := range rows {
		ours, ranked, geometric := readings(row)
		if settings = append(settings, ours, ranked); row.strategy <= de.Rand2Exp {
			settings = append(settings, geometric)
		}
	}
	results, err := r.runOn(ctx, shop, settings, r.Sweep.Seed)
	if err != nil {
		return err
	}
	for _, row := range rows {
		ours, ranked, geometric := readings(row)
		replica := replica{printedRow: row, ours: results.groupOf(shop, ours), ranked: results.groupOf(shop, ranked)}
		if row.strategy <= de.Rand2Exp {
			replica.geometric = results.groupOf(shop, geometric)
		}
		r.replicas = append(r.replicas, replica)
	}
	return nil
}

// groupOf returns the runs of a setting on a shop, or nil.
func (r Results) groupOf(shop *Shop, setting DE) *group {
	wanted := setting.Describe().String()
	for i := range r.groups {
		if g := &r.groups[i]; g.shop.Name() == shop.Name() && g.setting.Description.String() == wanted {
			return g
		}
	}
	return nil
}

func replicaNumbers(name string, replicas []replica, of func(replica) float64) series.Series {
	return frame.Floats(name, frame.Map(replicas, func(r replica) float64 { return math.Round(100*of(r)) / 100 }))
}

func replicaNames(replicas []replica) []series.Series {
	return []series.Series{
		frame.Strings("instance", frame.Map(replicas, func(r replica) string { return r.ours.shop.Name() })),
		frame.Strings("setting", frame.Map(replicas, replica.name)),
	}
}

// replicaPlot draws a panel for each instance, with the printed mean after each row's own dots.
func (r reproducer) replicaPlot(title string, replicas []replica, dots func(replica) []chart.Dot) Plot {
	var panels []chart.Panel
	for _, shop := range []*Shop{r.Small, r.Large} {
		var all []chart.Dot
		var f *facet
		for _, replica := range replicas {
			if replica.ours.shop.Name() != shop.Name() {
				continue
			}
			if f, all = shopFacet(replica.ours), append(all, dots(replica)...); !r.StandIn {
				all = append(all, replica.meanEstimate().dot(replica.name(), "the paper"))
			}
		}
		panels = append(panels, chart.Dots(chart.Axis{Label: "mean makespan"}, all).Titled(f.title))
	}
	return plotOf(chart.New(title, "A dot is a mean, and its bar the mean's 95% interval.", panels...))
}

// The grades of a printed mean against ours.
const (
	withinError = "agrees"
	withinUnit  = "close"
	differs     = "differs"
)

func (r replica) offPrinted() meanDifference { return r.ours.meanEstimate().minus(r.meanEstimate()) }

func (r replica) grade() string {
	switch difference := r.offPrinted(); {
	case !difference.clear():
		return withinError
	case math.Abs(difference.size) <= 1:
		return withinUnit
	}
	return differs
}

func graded(replicas []replica, grade string) []replica {
	return slices.DeleteFunc(slices.Clone(replicas), func(r replica) bool { return r.grade() != grade })
}

func (r reproducer) rows() Finding {
	number := func(name string, of func(replica) float64) series.Series { return replicaNumbers(name, r.replicas, of) }
	least := number("min", func(r replica) float64 { return slices.Min(r.ours.makespans()) })
	mean := number("mean", func(r replica) float64 { return r.ours.meanEstimate().mean })
	sd := number("sd", func(r replica) float64 { return r.ours.meanEstimate().sd })
	plot := r.replicaPlot("The settings of Tables 4, 5 and 6", r.replicas, func(r replica) []chart.Dot {
		return []chart.Dot{r.ours.meanEstimate().dot(r.name(), "ours")}
	})
	if r.StandIn {
		return Finding{dataframe.New(append(replicaNames(r.replicas), least, mean, sd)...), plot, leftOut}
	}
	far := graded(r.replicas, differs)
	text := fmt.Sprintf("Of the %d printed means, %d agree with ours to within sampling error, and %d more are close: within one unit of time.",
		len(r.replicas), len(graded(r.replicas, withinError)), len(graded(r.replicas, withinUnit)))
	if len(far) > 0 {
		text += "\n\nFurther off: " + strings.Join(frame.Map(far, func(r replica) string {
			return fmt.Sprintf("Table %d, strategy %d on %s (%.2f printed, %.2f here)", r.table, int(r.strategy), r.instance, r.mean, r.ours.meanEstimate().mean)
		}), "; ") + "."
	}
	return Finding{dataframe.New(append(replicaNames(r.replicas),
		number("paper min", func(r replica) float64 { return float64(r.min) }), least,
		number("paper sd", func(r replica) float64 { return r.sd }), sd,
		number("paper mean", func(r replica) float64 { return r.mean }), mean,
		number("off by", func(r replica) float64 { return r.offPrinted().size }),
		number("±", func(r replica) float64 { return r.offPrinted().margin }),
		frame.Strings("verdict", frame.Map(r.replicas, replica.grade)))...), plot, text}
}

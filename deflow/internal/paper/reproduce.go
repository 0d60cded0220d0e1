package paper

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/figures"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/shops"
	"github.com/deflow/deflow/deflow/internal/stats"
	"github.com/deflow/deflow/deflow/solver"
)

// A Reproduction holds all the runs that are set against the paper. Its methods give the findings.
type Reproduction struct {
	study         Study
	sweep, design runs.Set
	replicas      []replica
	sizeTrials    sizeTrials
}

// A replica is a printed row with our runs of its setting, under each reading of the paper's text.
type replica struct {
	printedRow
	ours, ranked *runs.Group
	geometric    *runs.Group // nil for a binomial strategy
	pooled       *runs.Group // ours, with the runs on further seeds
}

func (r replica) name() string {
	if r.table == taguchiTable {
		return settingName(r.ours) + " (Table 6)"
	}
	return settingName(r.ours)
}

// Reproduce runs the sweep, the Taguchi experiment, the printed settings on more seeds and under
// the other readings, and the tests of the conclusion on size.
func (p Study) Reproduce(ctx context.Context) (Reproduction, error) {
	if err := p.Check(); err != nil {
		return Reproduction{}, err
	}
	if min(p.Sweep.Runs, p.Taguchi.Runs) < 2 {
		return Reproduction{}, errors.New("one run of a setting gives no sampling error: " +
			"set the Runs of Sweep and Taguchi to 2 or more")
	}
	sweep, err := p.Sweep.Run(ctx)
	if err != nil {
		return Reproduction{}, err
	}
	design, err := p.Taguchi.Run(ctx)
	if err != nil {
		return Reproduction{}, err
	}
	r := Reproduction{study: p, sweep: sweep, design: design}
	for i, shop := range p.instances() {
		replicas, err := p.replicate(ctx, benchmarks[i].name, shop)
		if err != nil {
			return Reproduction{}, err
		}
		r.replicas = append(r.replicas, replicas...)
	}
	if p.StandIn {
		return r, nil
	}
	r.sizeTrials, err = r.trySizes(ctx)
	return r, err
}

// readings returns the setting as we read the paper, and with the other decoding and the other crossover.
func (s setting) readings() (ours, ranked, geometric de.Classic) {
	ours, ranked, geometric = s.classic(), s.classic(), s.classic()
	ranked.Decode, geometric.Exp = de.Rank, de.Geometric
	return ours, ranked, geometric
}

// replicate runs the printed rows of one of Heller's instances on a shop, on the sweep's seeds.
func (p Study) replicate(ctx context.Context, instance string, shop *shops.Shop) ([]replica, error) {
	rows := frame.Keep(printedRows, func(row printedRow) bool { return row.instance == instance })
	var settings algorithms.List
	for _, row := range rows {
		ours, ranked, geometric := row.readings()
		settings = append(settings, ours, ranked)
		if row.strategy <= de.Rand2Exp {
			settings = append(settings, geometric)
		}
	}
	set, err := p.runOn(ctx, shop, settings, p.Sweep.Seed)
	if err != nil {
		return nil, err
	}
	replicas := frame.Map(rows, func(row printedRow) replica {
		ours, ranked, geometric := row.readings()
		own := groupOf(set, shop, ours)
		return replica{row, own, groupOf(set, shop, ranked), groupOf(set, shop, geometric), own}
	})
	if p.StandIn {
		return replicas, nil
	}
	if err := p.pool(ctx, replicas, p.Sweep.Runs, func(replica) bool { return true }); err != nil {
		return nil, err
	}
	return replicas, p.pool(ctx, replicas, doubtFactor*p.Sweep.Runs, replica.doubtful)
}

// At 50 runs of ours, the number of printed means that are near changes with the seed. So each row runs on several
// seeds, and a doubtful one gets more runs on each. Notebook 4 does the same.
const (
	pooledSeeds = 5
	doubtFactor = 8
)

// pool gives the chosen replicas, all of one shop, this many runs on each of the pooled seeds.
func (p Study) pool(ctx context.Context, replicas []replica, runsEach int, chosen func(replica) bool) error {
	rows := frame.Keep(replicas, chosen)
	if len(rows) == 0 {
		return nil
	}
	shop := rows[0].ours.Shop
	settings := frame.Map(rows, func(row replica) solver.Algorithm { return row.classic() })
	p.Sweep.Runs = runsEach
	var all runs.Set
	for offset := range uint64(pooledSeeds) {
		set, err := p.runOn(ctx, shop, settings, p.Sweep.Seed+offset)
		if err != nil {
			return err
		}
		all = runs.Join(all, set)
	}
	for i, row := range replicas {
		replicas[i].pooled = cmp.Or(groupOf(all, shop, row.classic()), row.pooled)
	}
	return all.Err
}

// groupOf returns the runs of a setting on a shop, or nil.
func groupOf(set runs.Set, shop *shops.Shop, setting de.Classic) *runs.Group {
	wanted := setting.Describe().String()
	for i := range set.Groups {
		if g := &set.Groups[i]; g.Shop.Name() == shop.Name() && g.Setting.Description.String() == wanted {
			return g
		}
	}
	return nil
}

// replicaNumbers is a column rounded to two decimals, as the paper prints its means.
func replicaNumbers(name string, replicas []replica, of func(replica) float64) series.Series {
	return frame.Floats(name, frame.Map(replicas, func(r replica) float64 { return math.Round(100*of(r)) / 100 }))
}

func replicaNames(replicas []replica) []series.Series {
	return []series.Series{
		frame.Strings("instance", frame.Map(replicas, func(r replica) string { return r.ours.Shop.Name() })),
		frame.Strings("setting", frame.Map(replicas, replica.name)),
	}
}

func (r replica) dot(series string, e stats.Estimate) chart.Dot {
	margin := e.Margin()
	return chart.Dot{Name: r.name(), Series: series, Value: e.Mean, Low: e.Mean - margin, High: e.Mean + margin}
}

// dotFigure draws a panel for each instance, with the printed mean after each row's own dots.
func (r Reproduction) dotFigure(title string, replicas []replica, dots func(replica) []chart.Dot) *chart.Figure {
	var panels []chart.Panel
	for _, shop := range r.study.instances() {
		var all []chart.Dot
		for _, row := range replicas {
			if row.ours.Shop.Name() != shop.Name() {
				continue
			}
			all = append(all, dots(row)...)
			if !r.study.StandIn {
				all = append(all, row.dot("the paper", row.estimate()))
			}
		}
		panels = append(panels, chart.Dots(chart.Axis{Label: "mean makespan"}, all).Titled(figures.ShopTitle(shop)))
	}
	figure := chart.New(title, "A dot is a mean, and its bar the mean's 95% interval.", panels...)
	return &figure
}

package deflow

import (
	"fmt"
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/store"
)

// Summary returns a row for each instance and setting or, given columns such as "strategy", for each
// instance and combination of their values. Rows keep the order of the runs. The statistics are:
//
//	runs            how many
//	min, mean, max  of the makespan
//	sd              its sample standard deviation (n−1); NaN for one run
//	gap             the mean's percentage above the best known makespan; NaN where there is none
//	hit_rate        the share of runs, 0 to 1, that reached the best known makespan
//	found_at        the mean generation at which a run reached its own best
//	convergence     the earliest generation at which any run reached min: the paper's measure
//	seconds         the mean time of a run
func (r Results) Summary(by ...string) dataframe.DataFrame {
	keys, err := r.summaryKeys(by)
	if err != nil {
		return frame.Failed(err)
	}
	rows := r.pool(keys)
	var columns []series.Series
	for i, key := range keys {
		texts := frame.Map(rows, func(p *pooled) string { return p.key[i] })
		if key.kind != textColumn {
			key.kind = paramColumn
		}
		columns = append(columns, key.ofTexts(texts))
	}
	for _, statistic := range summaryStatistics() {
		columns = append(columns, runColumn{name: statistic.name, kind: statistic.kind}.ofNumbers(frame.Map(rows, statistic.of)))
	}
	return dataframe.New(columns...)
}

func (r Results) summaryKeys(by []string) ([]runColumn, error) {
	if len(by) == 0 {
		by = []string{"algorithm"}
		for _, column := range r.columns() {
			if column.kind == paramColumn {
				by = append(by, column.name)
			}
		}
		// Runs from a whole store may differ in their budget or revision alone.
		if keys, err := r.summaryKeys(by); err != nil || len(r.pool(keys)) == len(r.groups) {
			return keys, err
		}
		by = append(by, "stop", "revision")
	}
	var keys []runColumn
	for _, name := range append([]string{"instance"}, by...) {
		key, err := r.column(name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(summaryNames(), name) {
			return nil, fmt.Errorf("%s is one of the summary's statistics: summarise by a setting's column, such as algorithm", name)
		}
		if columnIndex(keys, name) < 0 {
			keys = append(keys, key)
		}
	}
	return keys, nil
}

// pool gathers the runs that agree on the keys.
func (r Results) pool(keys []runColumn) []*pooled {
	perGroup := !slices.ContainsFunc(keys, func(key runColumn) bool { return !key.perGroup })
	var rows []*pooled
	byKey := map[string]*pooled{}
	for i := range r.groups {
		g := &r.groups[i]
		best := g.bestKnown()
		var row *pooled
		for k := range g.runs {
			if k == 0 || !perGroup {
				texts := frame.Map(keys, func(key runColumn) string { return key.text(g, &g.runs[k]) })
				id := fmt.Sprintf("%q", texts)
				if byKey[id] == nil {
					byKey[id] = &pooled{key: texts, first: g, origin: g.runs[k].Makespan, least: math.MaxInt64}
					rows = append(rows, byKey[id])
				}
				row = byKey[id]
			}
			row.add(&g.runs[k], best)
		}
	}
	return rows
}

// pooled holds the sums over one row's runs. Makespans are measured from origin, the first of them,
// so that the sums stay exact for long makespans.
type pooled struct {
	key                            []string
	first                          *group
	origin, least, most            int64
	runs, hits, convergence        int
	sum, squares, foundAt, seconds float64
}

func (p *pooled) add(run *store.Run, bestKnown float64) {
	offset := float64(run.Makespan - p.origin)
	p.runs++
	p.sum += offset
	p.squares += float64(offset * offset) // rounded here, as a fused multiply-add would not
	p.foundAt += float64(run.FoundAt)
	p.seconds += run.Seconds
	p.most = max(p.most, run.Makespan)
	if float64(run.Makespan) <= bestKnown {
		p.hits++
	}
	if run.Makespan < p.least || run.Makespan == p.least && run.FoundAt < p.convergence {
		p.least, p.convergence = run.Makespan, run.FoundAt
	}
}

func (p *pooled) mean() float64 {
	return (float64(float64(p.origin)*float64(p.runs)) + p.sum) / float64(p.runs)
}

// inUnit turns ticks into the shop's unit.
func (p *pooled) inUnit(ticks float64) float64 {
	return ticks / math.Pow10(p.first.shop.Unit().Decimals)
}

type summaryStatistic struct {
	name string
	kind columnKind
	of   func(*pooled) float64
}

func summaryStatistics() []summaryStatistic {
	return []summaryStatistic{
		{"runs", countColumn, func(p *pooled) float64 { return float64(p.runs) }},
		{"min", timeColumn, func(p *pooled) float64 { return p.inUnit(float64(p.least)) }},
		{"mean", realColumn, func(p *pooled) float64 { return p.inUnit(p.mean()) }},
		{"max", timeColumn, func(p *pooled) float64 { return p.inUnit(float64(p.most)) }},
		{"sd", realColumn, func(p *pooled) float64 {
			return p.inUnit(math.Sqrt(max(p.squares-p.sum*p.sum/float64(p.runs), 0) / float64(p.runs-1)))
		}},
		{"gap", realColumn, func(p *pooled) float64 { return percentAbove(p.mean(), p.first.bestKnown()) }},
		{"hit_rate", realColumn, func(p *pooled) float64 {
			if math.IsNaN(p.first.bestKnown()) {
				return math.NaN()
			}
			return float64(p.hits) / float64(p.runs)
		}},
		{"found_at", realColumn, func(p *pooled) float64 { return p.foundAt / float64(p.runs) }},
		{"convergence", countColumn, func(p *pooled) float64 { return float64(p.convergence) }},
		{"seconds", realColumn, func(p *pooled) float64 { return p.seconds / float64(p.runs) }},
	}
}

func summaryNames() []string {
	return frame.Map(summaryStatistics(), func(s summaryStatistic) string { return s.name })
}

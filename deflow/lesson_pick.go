package deflow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// A Rule says which setting wins; see [Results.Pick].
type Rule int

const (
	// ByMean picks the lowest mean makespan.
	ByMean Rule = iota
	// ByConvergence is the paper's rule: the lowest minimum and, among equals, the setting
	// in which a run reached it at the earliest generation.
	ByConvergence
)

func (rule Rule) compare(a, b *group) int {
	if rule == ByMean {
		return cmp.Compare(a.meanEstimate().mean, b.meanEstimate().mean)
	}
	leastA, generationA := a.fastest()
	leastB, generationB := b.fastest()
	return cmp.Or(cmp.Compare(leastA, leastB), cmp.Compare(generationA, generationB))
}

// Pick keeps the runs of the winning setting on each instance or, given columns such as "strategy", of the winner
// for each of their values. Of tied settings the first wins. A winner's own runs flatter it, since they are
// why it won: judge it on fresh seeds.
func (r Results) Pick(rule Rule, by ...string) Results {
	if rule != ByMean && rule != ByConvergence {
		return Results{err: fmt.Errorf("there is no rule %d: use ByMean or ByConvergence", rule)}
	}
	if _, err := r.samples(Stop{}); err != nil {
		return Results{err: err} // none, or interrupted ones
	}
	var columns []runColumn
	for _, name := range append([]string{"instance"}, by...) {
		column, err := r.column(name)
		if err == nil && !column.perGroup {
			err = fmt.Errorf("%s differs between the runs of one setting: pick by a setting's column, such as strategy", name)
		}
		if err != nil {
			return Results{err: err}
		}
		columns = append(columns, column)
	}
	var winners []group
	places := map[string]int{}
	for _, g := range r.groups {
		key := fmt.Sprintf("%q", frame.Map(columns, func(c runColumn) string { return c.text(&g, nil) }))
		if place, seen := places[key]; !seen {
			places[key], winners = len(winners), append(winners, g)
		} else if rule.compare(&g, &winners[place]) < 0 {
			winners[place] = g
		}
	}
	return Results{groups: winners}
}

// Rerun runs each setting of the results again on its instance, by the paper's protocol but on fresh seeds.
func (p PaperStudy) Rerun(ctx context.Context, results Results) (Results, error) {
	if results.err != nil || len(results.groups) == 0 {
		return Results{}, cmp.Or(results.err, errNoRuns)
	}
	var again Results
	for _, groups := range results.byShop() {
		var settings List
		for _, g := range groups {
			algorithm, err := g.algorithm, error(nil)
			if algorithm == nil {
				algorithm, err = rebuild(g.setting.Description)
			}
			if err != nil {
				return Results{}, err
			}
			settings = append(settings, algorithm)
		}
		runs, err := p.runOn(ctx, groups[0].shop, settings, p.Sweep.Seed+1)
		if again = again.Join(runs); err != nil {
			return again, err
		}
	}
	return again, again.err
}

// Confirm makes the confirmation run of a Taguchi experiment: the paper's DE at these levels of
// strategy, f, cr and np, on the fresh seeds of [PaperStudy.Rerun].
func (p PaperStudy) Confirm(ctx context.Context, shop *Shop, levels map[string]string) (Results, error) {
	params := map[string]string{"exp": "block"}
	maps.Copy(params, levels)
	setting, err := NewAlgorithm("de", params)
	if err != nil {
		return Results{}, err
	}
	return p.runOn(ctx, shop, List{setting}, p.Sweep.Seed+1)
}

func (p PaperStudy) runOn(ctx context.Context, shop *Shop, settings List, seed uint64) (Results, error) {
	study := p.Sweep
	study.Instances, study.Settings, study.Seed = []*Shop{shop}, settings, seed
	return study.Run(ctx)
}

// byShop returns the groups of each instance.
func (r Results) byShop() (shops [][]*group) {
	for i := range r.groups {
		g := &r.groups[i]
		at := slices.IndexFunc(shops, func(groups []*group) bool { return groups[0].shop.Name() == g.shop.Name() })
		if at < 0 {
			at, shops = len(shops), append(shops, nil)
		}
		shops[at] = append(shops[at], g)
	}
	return shops
}

// Versus sets two choices side by side, as the paper's Table 7 does, and says on each instance whether their means
// differ by more than sampling error (Welch's 95% interval). Each must hold one setting for each instance.
func (PaperStudy) Versus(name string, choice Results, otherName string, other Results) Finding {
	if err := cmp.Or(choice.err, other.err); err != nil {
		return failedFinding(err)
	}
	var (
		table     dataframe.DataFrame
		panels    []chart.Panel
		sentences []string
	)
	if len(choice.groups) == 0 || len(choice.byShop()) != len(choice.groups) || len(other.groups) != len(choice.groups) {
		return failedFinding(errUnpaired)
	}
	for i := range choice.groups {
		a := &choice.groups[i]
		at := slices.IndexFunc(other.groups, func(g group) bool { return g.shop.Name() == a.shop.Name() })
		if at < 0 {
			return failedFinding(errUnpaired)
		}
		b, f := &other.groups[at], shopFacet(a)
		if rows := choiceRow(name, a).Concat(choiceRow(otherName, b)); i == 0 {
			table = rows
		} else {
			table = table.Concat(rows)
		}
		boxes := []chart.Group{{Name: name, Values: a.makespans()}, {Name: otherName, Values: b.makespans()}}
		panels = append(panels, chart.Boxes(chart.Axis{}, f.axis, boxes).Titled(f.title).RuleY(f.bestKnown, "best known"))
		sentences = append(sentences, versusSentence(name, a, otherName, b))
	}
	figure := chart.New("Chosen by "+name+" and by "+otherName, "", panels...)
	return Finding{table, plotOf(figure), strings.Join(sentences, "\n\n")}
}

var errUnpaired = errors.New("the two sides need one setting each on the same instances: narrow them with Pick or Where")

func choiceRow(name string, g *group) dataframe.DataFrame {
	summary := Results{groups: []group{*g}}.Summary("algorithm").Select([]string{"min", "mean", "max", "sd", "convergence", "seconds"})
	return dataframe.New(
		frame.Strings("instance", []string{g.shop.Name()}),
		frame.Strings("chosen by", []string{name}),
		frame.Strings("setting", []string{g.settingName()}),
	).CBind(summary)
}

func versusSentence(name string, a *group, otherName string, b *group) string {
	difference := a.meanEstimate().minus(b.meanEstimate())
	switch {
	case a.setting.Description.String() == b.setting.Description.String() && a.setting.Stop == b.setting.Stop:
		return fmt.Sprintf("On %s, %s and %s choose the same setting.", a.shop.Name(), name, otherName)
	case min(len(a.runs), len(b.runs)) < 2:
		return fmt.Sprintf("On %s the means differ by %.2f, but one run gives no sampling error: make two or more of each.", a.shop.Name(), math.Abs(difference.size))
	case !difference.clear():
		return fmt.Sprintf("On %s the two choices cannot be told apart: their means differ by %v (95%% interval).", a.shop.Name(), difference)
	case difference.size > 0:
		name = otherName
	}
	return fmt.Sprintf("On %s, %s makes the better choice: its mean makespan is lower by %v (95%% interval).", a.shop.Name(), name, difference)
}

func (p PaperStudy) show() {
	if p.Small.empty() || p.Large.empty() {
		Show(errNoPaper)
		return
	}
	Notice(p.Notice)
	if p.Sweep.Runs < paperRuns || p.Sweep.Stop.Generations < paperGenerations {
		Notice(fmt.Sprintf("This is a reduced scale. The paper has %d runs of %d generations, so draw no conclusion about it from these results.",
			paperRuns, paperGenerations))
	}
	Say("Each setting gets **%s of %d generations** on each of two instances:\n%v\n%v",
		countOf(p.Sweep.Runs, "run"), p.Sweep.Stop.Generations, p.Small, p.Large)
}

var errNoPaper = errors.New("the paper's study is empty: get it from Paper")

package studyfile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/algorithms"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/solver"
)

// A settingTable gives an algorithm and its parameters. Each may be a list, which makes a grid.
type settingTable map[string]values

func expandAll(tables []settingTable) (algorithms.List, error) {
	all := algorithms.List{}
	for i, table := range tables {
		more, err := table.expand()
		if err == nil {
			err = algorithms.CheckSize(len(all) + len(more))
		}
		if err != nil {
			return nil, fmt.Errorf("setting %d: %w", i+1, err)
		}
		all = append(all, more...)
	}
	return all, nil
}

func (t settingTable) keys() []string { return slices.Sorted(maps.Keys(t)) }

func (t settingTable) check() error {
	if t["algorithm"] == nil {
		return fmt.Errorf(`it has the keys %s but no algorithm: add one, as in algorithm = "de"`,
			strings.Join(t.keys(), ", "))
	}
	if t["pairs"] != nil && (t["f"] != nil || t["cr"] != nil) {
		return errors.New("it has pairs as well as f or cr: give one or the other")
	}
	for _, pair := range t["pairs"] {
		if len(strings.Fields(pair)) != 2 {
			return fmt.Errorf("pairs holds %q: write each as [F, Cr], as in pairs = [[0.2, 0.1], [0.5, 0.5]]", pair)
		}
	}
	return algorithms.CheckSize(frame.Map(t.keys(), func(key string) int { return len(t[key]) })...)
}

// expand returns every combination of the table's values, in the order that a Grid gives them.
func (t settingTable) expand() (algorithms.List, error) {
	if err := t.check(); err != nil {
		return nil, err
	}
	var settings algorithms.List
	for _, name := range t["algorithm"] {
		order, err := algorithms.ParamNames(name)
		if err != nil {
			return nil, err
		}
		for _, params := range t.combinations(order) {
			algorithm, err := algorithms.New(name, params)
			if err != nil {
				return nil, err
			}
			settings = append(settings, algorithm)
		}
	}
	return settings, nil
}

// combinations crosses the table's keys in the given order, in which pairs takes the place of f.
func (t settingTable) combinations(order []string) []map[string]string {
	order = slices.Insert(order, slices.Index(order, "f")+1, "pairs")
	keys := frame.Keep(t.keys(), func(key string) bool { return key != "algorithm" })
	slices.SortStableFunc(keys, func(a, b string) int { return slices.Index(order, a) - slices.Index(order, b) })
	settings := []map[string]string{{}}
	for _, key := range keys {
		settings = algorithms.Cross(settings, t[key], func(setting *map[string]string, value string) {
			params := maps.Clone(*setting)
			if key == "pairs" {
				params["f"], params["cr"], _ = strings.Cut(value, " ")
			} else {
				params[key] = value
			}
			*setting = params
		})
	}
	return settings
}

// settingLines writes a grid as one table, and other settings one by one.
func settingLines(settings algorithms.Settings, distinct algorithms.List) ([]string, error) {
	if grid, ok := settings.(algorithms.Grid); ok {
		return append([]string{"", "[[settings]]", `algorithm = "de"`}, gridEntries(grid)...), nil
	}
	var tables []string
	for _, algorithm := range distinct {
		description := algorithm.Describe()
		if _, err := algorithms.Rebuild(description); err != nil {
			return nil, err
		}
		entries := []string{"algorithm = " + quoted(description.Name)}
		for _, p := range description.Params {
			entries = append(entries, p.Name+" = "+scalar(p.Value))
		}
		if threads := solver.Threads(algorithm); threads > 1 {
			entries = append(entries, fmt.Sprint("workers = ", threads))
		}
		tables = append(tables, inlineTable(entries))
	}
	return []string{"settings = " + longList(tables)}, nil
}

func gridEntries(g algorithms.Grid) []string {
	var entries []string
	add := func(key string, items []string) {
		if len(items) > 0 {
			entries = append(entries, key+" = "+list(items))
		}
	}
	// These go through DE's own description, which spells out what a zero value stands for.
	described := func(key string, settings []de.Classic) {
		add(key, frame.Map(settings, func(s de.Classic) string { return scalar(algorithms.Param(s.Describe(), key)) }))
	}
	described("strategy", frame.Map(g.Strategies, func(s de.Strategy) de.Classic { return de.Classic{Strategy: s} }))
	add("f", frame.Map(g.F, frame.Number))
	add("cr", frame.Map(g.Cr, frame.Number))
	add("pairs", frame.Map(g.Pairs, func(pair [2]float64) string { return list(frame.Map(pair[:], frame.Number)) }))
	described("np", frame.Map(g.Np, func(np int) de.Classic { return de.Classic{Np: np} }))
	described("decode", frame.Map(g.Decode, func(d de.Decoding) de.Classic { return de.Classic{Decode: d} }))
	described("exp", frame.Map(g.Exp, func(e de.Exponential) de.Classic { return de.Classic{Exp: e} }))
	add("seed_neh", frame.Map(g.SeedNEH, strconv.FormatBool))
	return entries
}

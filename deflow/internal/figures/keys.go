package figures

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
)

// A key is the values that some runs have in a plot's columns. This file orders and names keys.

// sortByKey orders by each column in turn: numbers by size, and words as they first appear.
func sortByKey[Item any](items []Item, key func(Item) []string) {
	orders := frame.Map(frame.Indexes(len(key(items[0]))), func(column int) map[string]float64 {
		return orderOf(frame.Map(items, func(item Item) string { return key(item)[column] }))
	})
	slices.SortStableFunc(items, func(a, b Item) (order int) {
		for column, places := range orders {
			order = cmp.Or(order, cmp.Compare(places[key(a)[column]], places[key(b)[column]]))
		}
		return order
	})
}

// orderOf gives each text a number to sort by. Among numbers, a missing one comes last.
func orderOf(texts []string) map[string]float64 {
	sizes, places := map[string]float64{}, map[string]float64{}
	for _, text := range texts {
		if _, seen := places[text]; !seen {
			places[text] = float64(len(places))
		}
		if size, err := strconv.ParseFloat(cmp.Or(text, "Inf"), 64); err == nil {
			sizes[text] = size
		}
	}
	if len(sizes) == len(places) {
		return sizes
	}
	return places
}

// spelling writes a parameter's name as the literature does.
func spelling(name string) string {
	return cmp.Or(map[string]string{"f": "F", "cr": "Cr", "np": "Np"}[name], name)
}

func heading(columns runs.Columns) string {
	return strings.Join(frame.Map(columns, func(c runs.Column) string { return spelling(c.Name) }), ", ")
}

// keyName writes a key. If labelled, each number follows its column's name, as in "7 rand/1/bin, F 0.2".
func keyName(columns runs.Columns, key []string, labelled bool) string {
	var parts []string
	for i, value := range key {
		var strategy de.Strategy
		_, notNumber := strconv.ParseFloat(value, 64)
		switch {
		case value == "":
			continue
		case columns[i].Name == "strategy" && strategy.UnmarshalText([]byte(value)) == nil:
			value = fmt.Sprintf("%d %v", int(strategy), strategy)
		case labelled && !columns[i].AlwaysText() && (notNumber == nil || value == "true" || value == "false"):
			value = spelling(columns[i].Name) + " " + value
		}
		parts = append(parts, value)
	}
	return cmp.Or(strings.Join(parts, ", "), "no "+heading(columns))
}

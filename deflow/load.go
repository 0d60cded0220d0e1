package deflow

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/catalog"
	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// ErrUnavailable is wrapped in the error of [Load] when a benchmark's file is not on this computer
// and cannot be downloaded. The message says where to get it and where to put it.
var ErrUnavailable = catalog.ErrUnavailable

// A LoadOption settles what a file leaves open. A [Layout] is one.
type LoadOption interface{ apply(*loadOptions) }

type loadOptions struct{ layout Layout }

// A Layout says what a row of times stands for. The zero Layout leaves that to the file.
type Layout string

// The layouts, which are also the values of the command line's --layout.
const (
	RowPerJob     Layout = "jobs"
	RowPerMachine Layout = "machines"
)

func (l Layout) apply(options *loadOptions) { options.layout = l }

func layoutFrom(options []LoadOption) (Layout, error) {
	var chosen loadOptions
	for _, option := range options {
		if option != nil {
			option.apply(&chosen)
		}
	}
	if l := chosen.layout; l != "" && l != RowPerJob && l != RowPerMachine {
		return "", fmt.Errorf("the layout is %q: use %q for a row per job, or %q for a row per machine", l, RowPerJob, RowPerMachine)
	}
	return chosen.layout, nil
}

// Load returns a benchmark by its name ("ta051", "hel2", "vrf100_20_1"), or the shop in a file:
// OR-Library, Taillard, VRF, a bare matrix, CSV, TSV, xlsx or JSON. Of a file with several instances or
// sheets, "path#name" or "path#3" chooses one. A file goes before a benchmark of the same name.
//
// Print the shop to see how it was read. docs/formats.md has the rules and limits.
func Load(nameOrPath string, options ...LoadOption) (*Shop, error) {
	found, err := findShops(nameOrPath, options)
	if err != nil {
		return nil, err
	}
	if len(found) > 1 {
		return nil, fmt.Errorf("%s holds %d instances: choose one, as in %q, from %s",
			nameOrPath, len(found), nameOrPath+"#"+found[0].name, foundNames(found))
	}
	return found[0].shop, found[0].err
}

// LoadAll is [Load] for many shops. A file stands for all its instances, and "ta001..ta010" for those ten.
func LoadAll(namesOrPaths ...string) ([]*Shop, error) {
	var shops []*Shop
	for _, nameOrRange := range namesOrPaths {
		for _, name := range expandBenchmarks(nameOrRange) {
			found, err := findShops(name, nil)
			if err != nil {
				return nil, err
			}
			for _, one := range found {
				if one.err != nil {
					return nil, one.err
				}
				shops = append(shops, one.shop)
			}
		}
	}
	return shops, nil
}

// ListInstances returns a row for each instance of a file: number, name, jobs, machines, best_known,
// and read, which says how it was read or why it was not.
func ListInstances(path string, options ...LoadOption) dataframe.DataFrame {
	found, err := findShops(path, options)
	if err != nil {
		return frame.Failed(err)
	}
	size := len(found)
	jobs, machines, best, read := make([]int, size), make([]int, size), make([]float64, size), make([]string, size)
	for i, one := range found {
		best[i] = math.NaN()
		if one.err != nil {
			read[i] = one.err.Error()
			continue
		}
		jobs[i], machines[i], read[i] = one.shop.Jobs(), one.shop.Machines(), one.shop.how
		if ticks, known := one.shop.BestKnown(); known {
			best[i] = one.shop.Unit().Value(ticks)
		}
	}
	return dataframe.New(
		frame.Ints("number", frame.Map(found, func(f foundShop) int { return f.number })),
		frame.Strings("name", frame.Map(found, func(f foundShop) string { return f.name })),
		frame.Ints("jobs", jobs), frame.Ints("machines", machines), frame.Floats("best_known", best), frame.Strings("read", read),
	)
}

// A foundShop is an instance of a file, which may have failed to read while its neighbours did not.
type foundShop struct {
	number int
	name   string
	sheet  string
	shop   *Shop
	err    error
}

// findShops returns at least one.
func findShops(nameOrPath string, options []LoadOption) ([]foundShop, error) {
	layout, err := layoutFrom(options)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(nameOrPath) == "" {
		return nil, errors.New("no instance was named: give a file's path, or one of " + catalog.Names)
	}
	if isDataFile(nameOrPath) {
		return shopsInFile(nameOrPath, layout)
	}
	if name, ok := catalog.Canonical(nameOrPath); ok {
		instance, origin, err := catalog.Load(name)
		if err != nil {
			return nil, err
		}
		return []foundShop{{number: 1, name: name, shop: &Shop{Instance: instance, source: name, how: origin}}}, nil
	}
	// Both a path and a sheet's name may hold a '#'.
	for at := range len(nameOrPath) {
		if nameOrPath[at] == '#' && isDataFile(nameOrPath[:at]) {
			return chosenShop(nameOrPath[:at], nameOrPath[at+1:], layout)
		}
	}
	switch _, err := os.Stat(nameOrPath); {
	case err == nil:
		return nil, fmt.Errorf("%s is a folder: name a file in it", nameOrPath)
	case errors.Is(err, os.ErrPermission):
		return nil, err
	}
	return nil, fmt.Errorf("%q is neither a file (%w) nor a benchmark (%s)", nameOrPath, os.ErrNotExist, catalog.Names)
}

func isDataFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func shopsInFile(path string, layout Layout) ([]foundShop, error) {
	entries, err := formats.ReadFile(path, formats.Layout(layout))
	if err != nil {
		return nil, err
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	found := make([]foundShop, len(entries))
	for i, entry := range entries {
		name, source := entry.Name, absolute
		if name == "" && len(entries) > 1 {
			name = entry.Sheet
		}
		if name == "" {
			name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
			if len(entries) > 1 {
				name += "_" + strconv.Itoa(i+1)
			}
		}
		if len(entries) > 1 {
			source += "#" + strconv.Itoa(i+1)
		}
		found[i] = foundShop{number: i + 1, name: name, sheet: entry.Sheet, err: entry.Err}
		if entry.Err != nil {
			continue
		}
		if b, known := catalog.Identify(entry.Instance); known {
			// Taillard's files give no names, and the other sets spell theirs in several ways.
			if canonical, _ := catalog.Canonical(name); canonical == b.Name || entry.Name+entry.Sheet == "" && len(entries) > 1 {
				found[i].name = b.Name
			}
		}
		found[i].shop = &Shop{entry.Instance.WithName(found[i].name), source, layout, entry.How}
	}
	return found, nil
}

func chosenShop(path, choice string, layout Layout) ([]foundShop, error) {
	found, err := shopsInFile(path, layout)
	if err != nil {
		return nil, err
	}
	choice = strings.TrimSpace(choice)
	canonical, isBenchmark := catalog.Canonical(choice)
	for _, matches := range []func(foundShop) bool{
		func(f foundShop) bool { return strconv.Itoa(f.number) == choice },
		func(f foundShop) bool { return f.name == choice },
		func(f foundShop) bool {
			return formats.Fold(f.name) == formats.Fold(choice) || isBenchmark && f.name == canonical
		},
		func(f foundShop) bool { return choice != "" && formats.Fold(f.sheet) == formats.Fold(choice) },
	} {
		switch chosen := slices.DeleteFunc(slices.Clone(found), func(f foundShop) bool { return !matches(f) }); {
		case len(chosen) == 1:
			return chosen, nil
		case len(chosen) > 1:
			return nil, fmt.Errorf("%s holds %d instances named %q: choose by number, as in #%d", path, len(chosen), choice, chosen[0].number)
		}
	}
	return nil, fmt.Errorf("%s holds no instance %q: choose a number from 1 to %d, or one of %s", path, choice, len(found), foundNames(found))
}

func foundNames(found []foundShop) string {
	const most = 40
	names := strings.Join(frame.Map(found[:min(len(found), most)], func(f foundShop) string { return f.name }), ", ")
	if len(found) > most {
		names += ", …"
	}
	return names
}

// expandBenchmarks returns the names in a range such as "ta001..ta010", or else the text itself.
func expandBenchmarks(text string) []string {
	if names := catalog.Range(text); names != nil && !isDataFile(text) {
		return names
	}
	return []string{text}
}

package deflow

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/catalog"
)

const (
	studyFormat   = 1
	maxStudyBytes = 64 << 20
)

// A studyFile is a study in TOML; docs/studies.md describes it.
type studyFile struct {
	Instances []toml.Primitive        `toml:"instances"`
	Runs      *int                    `toml:"runs"`
	Seed      tomlValues              `toml:"seed"`
	Stop      stopTable               `toml:"stop"`
	Settings  []map[string]tomlValues `toml:"settings"`
	Format    int                     `toml:"format"`
}

type stopTable struct {
	Generations      int    `toml:"generations"`
	Evaluations      int64  `toml:"evaluations"`
	Time             string `toml:"time"`
	TimePerOperation string `toml:"time_per_operation"`
	Target           int64  `toml:"target"`
	Stagnation       int    `toml:"stagnation"`
}

// A shopTable is a file with a layout, or a shop written out in full.
type shopTable struct {
	Path     string    `toml:"path"`
	Layout   Layout    `toml:"layout"`
	Name     string    `toml:"name"`
	Jobs     []string  `toml:"jobs"`
	Machines []string  `toml:"machines"`
	Decimals int       `toml:"decimals"`
	Clock    bool      `toml:"clock"`
	Ticks    [][]int64 `toml:"ticks"`
}

// tomlValues are a value, or the items of a list, as text. An inner list has its items joined by spaces.
type tomlValues []string

func (v *tomlValues) UnmarshalTOML(value any) error {
	items, isList := value.([]any)
	if !isList {
		items = []any{value}
	}
	if len(items) == 0 {
		return errors.New("the list is empty: give at least one value")
	}
	for _, item := range items {
		*v = append(*v, strings.Trim(fmt.Sprint(item), "[]"))
	}
	return nil
}

// LoadStudy reads a study file, as [Study.Save] writes it or a person does. An unknown key is an error.
// Paths in it are relative to the file.
func LoadStudy(path string) (Study, error) {
	study, err := readStudy(path)
	if err == nil {
		err = study.Check()
	}
	if err != nil {
		return Study{}, fmt.Errorf("study file %s: %w", path, err)
	}
	return study, nil
}

func readStudy(path string) (Study, error) {
	text, err := readStudyText(path)
	if err != nil {
		return Study{}, err
	}
	// The format first, as a newer one may spell the rest otherwise.
	var head struct{ Format int }
	if _, err := toml.Decode(text, &head); err != nil {
		return Study{}, fmt.Errorf("%w (a study is written in TOML; see docs/studies.md)", err)
	}
	if head.Format > studyFormat {
		return Study{}, fmt.Errorf("it has format %d and this deflow reads up to %d: update deflow", head.Format, studyFormat)
	}
	var file studyFile
	keys, err := toml.Decode(text, &file)
	if err != nil {
		return Study{}, err
	}
	sources, err := file.sources(&keys)
	if err != nil {
		return Study{}, err
	}
	if unknown := keys.Undecoded(); len(unknown) > 0 {
		return Study{}, unknownKey(unknown[0])
	}
	var study Study
	if file.Runs != nil {
		if study.Runs = *file.Runs; study.Runs == 0 {
			return Study{}, errors.New("runs is 0: it must be 1 or more")
		}
	}
	if seed := strings.Join(file.Seed, " "); seed != "" {
		if study.Seed, err = strconv.ParseUint(seed, 10, 64); err != nil {
			return Study{}, fmt.Errorf("seed is %s: it must be one whole number, 0 or more", seed)
		}
	}
	if study.Stop, err = file.Stop.stop(); err != nil {
		return Study{}, err
	}
	if keys.IsDefined("settings") || len(file.Settings) > 0 {
		if study.Settings, err = file.algorithms(); err != nil {
			return Study{}, err
		}
	}
	for _, source := range sources {
		shops, err := source.load(filepath.Dir(path))
		if err != nil {
			return Study{}, err
		}
		study.Instances = append(study.Instances, shops...)
	}
	return study, nil
}

// readStudyText also takes what Windows editors save: UTF-16, and a byte-order mark.
func readStudyText(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", fmt.Errorf("%w: check the path", errors.Unwrap(err))
	}
	defer func() { _ = file.Close() }() // only read
	text, err := io.ReadAll(transform.NewReader(io.LimitReader(file, maxStudyBytes+1), unicode.BOMOverride(encoding.Nop.NewDecoder())))
	if len(text) > maxStudyBytes {
		return "", fmt.Errorf("it is over %d MB: keep large shops in files of their own", maxStudyBytes>>20)
	}
	return string(bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))), err
}

func unknownKey(key toml.Key) error {
	known := "format, instances, runs, seed, stop, settings"
	switch {
	case len(key) > 1 && key[0] == "stop":
		known = "generations, evaluations, time, time_per_operation, target, stagnation"
	case len(key) > 1 && key[0] == "instances":
		known = "path, layout, name, jobs, machines, decimals, clock, ticks"
	}
	return fmt.Errorf("unknown key %q: choose from %s", key.String(), known)
}

func (f studyFile) sources(keys *toml.MetaData) ([]shopTable, error) {
	sources := make([]shopTable, len(f.Instances))
	for i, entry := range f.Instances {
		if keys.PrimitiveDecode(entry, &sources[i].Path) != nil {
			if err := keys.PrimitiveDecode(entry, &sources[i]); err != nil {
				return nil, fmt.Errorf("instance %d is neither a name in quotes nor a table: %w", i+1, err)
			}
		}
	}
	return sources, nil
}

func (t shopTable) load(dir string) ([]*Shop, error) {
	if t.Ticks != nil && t.Path == "" && t.Layout == "" {
		instance, err := flowshop.New(cmp.Or(t.Name, unnamedShop), t.Ticks)
		if err == nil {
			instance, err = instance.WithLabels(flowshop.Labels{Jobs: t.Jobs, Machines: t.Machines, Unit: flowshop.Unit{Decimals: t.Decimals, Clock: t.Clock}})
		}
		return []*Shop{shopOf(instance)}, err
	}
	if t.Ticks != nil || t.Name != "" || t.Jobs != nil || t.Machines != nil || t.Decimals != 0 || t.Clock {
		return nil, errors.New("an instance has either a path and a layout, or ticks with their names and unit: leave out one kind")
	}
	path := filepath.FromSlash(t.Path)
	if _, benchmark := catalog.Canonical(expandBenchmarks(t.Path)[0]); !filepath.IsAbs(path) && path != "" {
		if beside := filepath.Join(dir, path); !benchmark || isDataFile(beside) {
			path = beside
		}
	}
	if t.Layout == "" {
		return LoadAll(path)
	}
	shop, err := Load(path, t.Layout)
	return []*Shop{shop}, err
}

func (t stopTable) stop() (Stop, error) {
	stop := Stop{Generations: t.Generations, Evaluations: t.Evaluations, Target: t.Target, Stagnation: t.Stagnation}
	var err, perOperationErr error
	stop.Time, err = time.ParseDuration(cmp.Or(t.Time, "0"))
	stop.TimePerOperation, perOperationErr = time.ParseDuration(cmp.Or(t.TimePerOperation, "0"))
	if err = cmp.Or(err, perOperationErr); err != nil {
		return Stop{}, fmt.Errorf(`%w: write it as "2s", "3ms" or "1h30m"`, err)
	}
	return stop, nil
}

func (f studyFile) algorithms() (List, error) {
	list := List{}
	for i, table := range f.Settings {
		more, err := expandSetting(table)
		if err == nil {
			err = checkGridSize(len(list) + len(more))
		}
		if err != nil {
			return nil, fmt.Errorf("setting %d: %w", i+1, err)
		}
		list = append(list, more...)
	}
	return list, nil
}

// expandSetting returns every combination of a table's values, in the order that a Grid gives them.
func expandSetting(table map[string]tomlValues) (List, error) {
	if table["algorithm"] == nil {
		return nil, fmt.Errorf(`it has the keys %s but no algorithm: add one, as in algorithm = "de"`, strings.Join(slices.Sorted(maps.Keys(table)), ", "))
	}
	if table["pairs"] != nil && (table["f"] != nil || table["cr"] != nil) {
		return nil, errors.New("it has pairs as well as f or cr: give one or the other")
	}
	for _, pair := range table["pairs"] {
		if len(strings.Fields(pair)) != 2 {
			return nil, fmt.Errorf("pairs holds %q: write each as [F, Cr], as in pairs = [[0.2, 0.1], [0.5, 0.5]]", pair)
		}
	}
	var lengths []int
	for _, values := range table {
		lengths = append(lengths, len(values))
	}
	if err := checkGridSize(lengths...); err != nil {
		return nil, err
	}
	var list List
	for _, name := range table["algorithm"] {
		blank, err := builtIn(name)
		if err != nil {
			return nil, err
		}
		for _, params := range combinations(table, paramNames(blank)) {
			algorithm, err := NewAlgorithm(name, params)
			if err != nil {
				return nil, err
			}
			list = append(list, algorithm)
		}
	}
	return list, nil
}

// combinations crosses the table's keys in the given order, in which pairs takes the place of f.
func combinations(table map[string]tomlValues, order []string) []map[string]string {
	order = slices.Insert(order, slices.Index(order, "f")+1, "pairs")
	keys := slices.DeleteFunc(slices.Sorted(maps.Keys(table)), func(key string) bool { return key == "algorithm" })
	slices.SortStableFunc(keys, func(a, b string) int { return slices.Index(order, a) - slices.Index(order, b) })
	settings := []map[string]string{{}}
	for _, key := range keys {
		settings = cross(settings, table[key], func(params *map[string]string, value string) {
			if *params = maps.Clone(*params); key == "pairs" {
				(*params)["f"], (*params)["cr"], _ = strings.Cut(value, " ")
			} else {
				(*params)[key] = value
			}
		})
	}
	return settings
}

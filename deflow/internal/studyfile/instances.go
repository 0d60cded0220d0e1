package studyfile

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/shops"
)

// A shopTable is a file with the options for reading it, or a shop written out in full.
type shopTable struct {
	Path     string         `toml:"path"`
	Layout   formats.Layout `toml:"layout"`
	Job      string         `toml:"job"`
	Duration string         `toml:"duration"`
	Ignore   []string       `toml:"ignore"`
	Keep     []string       `toml:"keep"`
	Quantity string         `toml:"quantity"`
	Unit     string         `toml:"unit"`

	Name     string    `toml:"name"`
	Jobs     []string  `toml:"jobs"`
	Machines []string  `toml:"machines"` // beside a path, the option of that name
	Decimals int       `toml:"decimals"`
	Clock    bool      `toml:"clock"`
	Ticks    [][]int64 `toml:"ticks"`
}

// shopTables decodes the entries of instances, each a path alone or a table.
func shopTables(entries []toml.Primitive, keys *toml.MetaData) ([]shopTable, error) {
	tables := make([]shopTable, len(entries))
	for i, entry := range entries {
		if err := keys.PrimitiveDecode(entry, &tables[i].Path); err == nil {
			continue
		}
		if err := keys.PrimitiveDecode(entry, &tables[i]); err != nil {
			return nil, fmt.Errorf("instance %d is neither a name in quotes nor a table: %w", i+1, err)
		}
	}
	return tables, nil
}

func (t shopTable) options() shops.Options {
	options := shops.Options{
		Layout: t.Layout, Job: t.Job, Duration: t.Duration, Ignore: t.Ignore, Keep: t.Keep,
		Quantity: t.Quantity, Unit: t.Unit,
	}
	if t.Ticks == nil {
		options.Machines = t.Machines
	}
	return options
}

func (t shopTable) load(dir string) ([]*shops.Shop, error) {
	switch {
	case t.Ticks != nil && t.Path == "" && t.options().IsZero():
		instance, err := t.instance()
		return []*shops.Shop{shops.Of(instance)}, err
	case t.Ticks != nil || t.Name != "" || t.Jobs != nil || t.Decimals != 0 || t.Clock:
		return nil, errors.New("an instance has either a path and a layout or other options for reading it, " +
			"or ticks with their names and unit: leave out one kind")
	case t.options().IsZero():
		return shops.LoadAll(shops.Resolve(dir, t.Path))
	}
	shop, err := shops.Load(shops.Resolve(dir, t.Path), t.options())
	return []*shops.Shop{shop}, err
}

func (t shopTable) instance() (*flowshop.Instance, error) {
	instance, err := flowshop.New(cmp.Or(t.Name, shops.Unnamed), t.Ticks)
	if err != nil {
		return nil, err
	}
	unit := flowshop.Unit{Decimals: t.Decimals, Clock: t.Clock}
	return instance.WithLabels(flowshop.Labels{Jobs: t.Jobs, Machines: t.Machines, Unit: unit})
}

// shopEntry names the shop as Load would find it from dir, or else writes it out.
func shopEntry(shop *shops.Shop, dir string) string {
	source, options := shop.Source()
	if relative, err := filepath.Rel(dir, source); err == nil && filepath.IsAbs(source) {
		source = filepath.ToSlash(relative)
	}
	switch {
	case source == "":
		return shopInFull(shop)
	case !options.IsZero():
		return inlineTable(append([]string{"path = " + quoted(source)}, optionKeys(options)...))
	}
	return quoted(source)
}

// optionKeys writes the options that are set.
func optionKeys(options shops.Options) (keys []string) {
	one := func(key, value string) {
		if value != "" {
			keys = append(keys, key+" = "+quoted(value))
		}
	}
	many := func(key string, values []string) {
		if len(values) > 0 {
			keys = append(keys, key+" = "+list(frame.Map(values, quoted)))
		}
	}
	one("layout", string(options.Layout))
	one("job", options.Job)
	many("machines", options.Machines)
	one("duration", options.Duration)
	many("ignore", options.Ignore)
	many("keep", options.Keep)
	one("quantity", options.Quantity)
	one("unit", options.Unit)
	return keys
}

func shopInFull(shop *shops.Shop) string {
	jobs, machines := frame.Indexes(shop.Jobs()), frame.Indexes(shop.Machines())
	rows := frame.Map(jobs, func(job int) string {
		return list(frame.Map(machines, func(machine int) string { return fmt.Sprint(shop.Time(job, machine)) }))
	})
	return inlineTable([]string{
		"name = " + quoted(shop.Name()),
		"jobs = " + list(frame.Map(frame.Map(jobs, shop.JobName), quoted)),
		"machines = " + list(frame.Map(frame.Map(machines, shop.MachineName), quoted)),
		fmt.Sprint("decimals = ", shop.Unit().Decimals),
		fmt.Sprint("clock = ", shop.Unit().Clock),
		"ticks = [\n    " + strings.Join(rows, ",\n    ") + ",\n  ]",
	})
}

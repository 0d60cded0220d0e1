package deflow

import (
	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/catalog"
	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/shops"
)

// ErrUnavailable is wrapped in the error of [Load] when a benchmark's file is not on this computer
// and cannot be downloaded. The message says where to get it and where to put it.
var ErrUnavailable = catalog.ErrUnavailable

// A LoadOption settles what a file leaves open. A [Layout] is one.
type LoadOption interface{ apply(*shops.Options) }

// A Layout says what a row of times stands for. The zero Layout leaves that to the file.
type Layout string

// The layouts, which are also the values of the command line's --layout.
const (
	RowPerJob     Layout = "jobs"
	RowPerMachine Layout = "machines"
)

func (l Layout) apply(options *shops.Options) { options.Layout = formats.Layout(l) }

func loadOptions(options []LoadOption) (chosen shops.Options) {
	for _, option := range options {
		if option != nil {
			option.apply(&chosen)
		}
	}
	return chosen
}

// Load returns a benchmark by its name ("ta051", "hel2", "vrf100_20_1"), or the shop in a file:
// OR-Library, Taillard, VRF, a bare matrix, CSV, TSV, xlsx or JSON. Of a file with several instances or
// sheets, "path#name" or "path#3" chooses one. A file goes before a benchmark of the same name.
//
// Print the shop to see how it was read. docs/formats.md has the rules and limits.
func Load(nameOrPath string, options ...LoadOption) (*Shop, error) {
	return shopOrError(shops.Load(nameOrPath, loadOptions(options)))
}

// LoadAll is [Load] for many shops. A file stands for all its instances, and "ta001..ta010" for those ten.
func LoadAll(namesOrPaths ...string) ([]*Shop, error) {
	all, err := shops.LoadAll(namesOrPaths...)
	if err != nil {
		return nil, err
	}
	return frame.Map(all, shopOf), nil
}

// ListInstances returns a row for each instance of a file: number, name, jobs, machines, best_known,
// and read, which says how it was read or why it was not.
func ListInstances(path string, options ...LoadOption) dataframe.DataFrame {
	return shops.List(path, loadOptions(options))
}

// Package reported reads tables of results as the values of runs: other programs', a paper's, or deflow's exports.
//
// A table is read in steps: its header and rows (table.go), what each column is (layout.go), an entry for each
// value (entries.go, values.go), a sample for each instance and algorithm (samples.go), and what the values measure
// (measure.go, goal.go). What it was taken for is said in a remark. Each doubtful guess draws a warning, and so do
// numbers that may be no results (oddvalues.go).
package reported

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/words"
)

// Options overrule the reader's guesses. deflow.ResultsAs documents the fields.
type Options struct {
	Goal, Measure, Layout      string
	Algorithm, Instance, Value []string
	Run, Sheet                 string
	Ignore, Keep               []string
}

// The goals, and the layouts, which say what a row stands for.
const (
	smaller, larger = "smaller", "larger"

	rowPerRun, rowPerInstance, rowPerAlgorithm = "runs", "instances", "algorithms"
)

// measures lists the built-in objectives, and then the other measures.
func measures() (names []string) {
	for objective := range flowshop.Own {
		names = append(names, objective.String())
	}
	return append(names, string(runs.Percentages), string(runs.OtherValues))
}

// Check refuses options that no table could satisfy.
func (o Options) Check() error {
	choose := func(name, given string, choices ...string) error {
		if given == "" || slices.Contains(choices, given) {
			return nil
		}
		return fmt.Errorf("there is no %s %q: choose %s", name, given, words.Or(choices))
	}
	if o.Goal == larger && (runs.Measure(o.Measure).IsObjective() || o.Measure == string(runs.Percentages)) {
		return fmt.Errorf("of the measure %q less is better: for larger values, give the measure other", o.Measure)
	}
	return cmp.Or(choose("goal", o.Goal, smaller, larger), choose("measure", o.Measure, measures()...),
		choose("layout", o.Layout, rowPerRun, rowPerInstance, rowPerAlgorithm))
}

// Read returns the results in a file: a table, an export or a store.
func Read(path string, options Options) (runs.Set, error) {
	if err := options.Check(); err != nil {
		return failed(err)
	}
	if isStore(path) {
		return readStore(path, options)
	}
	sheets, err := formats.ReadSheets(path)
	if err != nil {
		return failed(err)
	}
	return firstTable(sheets, options)
}

// FromFrame returns the results in a frame, as [Read] would from the same table in a file.
func FromFrame(name string, df dataframe.DataFrame, options Options) (runs.Set, error) {
	if err := cmp.Or(df.Err, options.Check()); err != nil {
		return failed(err)
	}
	cell := func(row, column int) string { return frame.Text(df.Elem(row, column)) }
	cells, err := formats.CellsOf(cmp.Or(name, "table"), df.Names(), df.Nrow(), cell)
	if err != nil {
		return failed(err)
	}
	return firstTable([]*formats.Cells{cells}, options)
}

func failed(err error) (runs.Set, error) { return runs.Set{Err: err}, err }

func readStore(path string, options Options) (runs.Set, error) {
	set, err := runs.ReadStore(path)
	if err := cmp.Or(err, options.checkForRuns(path, set.Samples())); err != nil {
		return failed(err)
	}
	set.Groups = slices.DeleteFunc(set.Groups, func(g runs.Group) bool {
		isNamed := func(name string) bool { return sameName(name, g.Label) || sameName(name, g.Shop.Name()) }
		return slices.ContainsFunc(options.Ignore, isNamed)
	})
	return set, nil
}

// checkForRuns refuses options that contradict what deflow's own runs are, and warns of those that do not apply.
func (o Options) checkForRuns(source string, samples []runs.Sample) error {
	isMeant := func(s runs.Sample) bool { return o.Measure == "" || o.Measure == string(s.Measure) }
	if len(samples) > 0 && (o.Goal == larger || !slices.ContainsFunc(samples, isMeant)) {
		return fmt.Errorf("%s holds deflow's %s, of which smaller is better: "+
			"give no other --goal or --measure for it", source, valuesOf(samples))
	}
	if len(o.Value)+len(o.Algorithm)+len(o.Instance) > 0 {
		display.Warn(source + " holds deflow's runs, which are compared by setting, instance and value: " +
			"--algorithm, --instance and --value apply only to other tables")
	}
	return nil
}

// valuesOf says what the values of deflow's own runs are, as in "makespans and flow times".
func valuesOf(samples []runs.Sample) string {
	return strings.Join(frame.Distinct(frame.Map(samples, func(s runs.Sample) string {
		return runs.Measure(s.Objective).Plural()
	})), " and ")
}

// isStore looks only into regular files, since a pipe can be read but once.
func isStore(path string) bool {
	const magic = "SQLite format 3\x00"
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, int64(len(magic))))
	return string(head) == magic
}

// firstTable reads the chosen sheet, or else the first that holds results.
func firstTable(sheets []*formats.Cells, options Options) (runs.Set, error) {
	if options.Sheet != "" && sheets[0].Sheet != "" {
		chosen, err := formats.ChooseSheet(sheets, options.Sheet)
		if err != nil {
			return failed(err)
		}
		sheets = chosen
	}
	var tables []*table
	var faults []error
	for _, cells := range sheets {
		t, err := newTable(cells, options)
		if err == nil {
			tables = append(tables, t)
		}
		faults = append(faults, err)
	}
	if len(tables) == 0 {
		return failed(errors.Join(faults...))
	}
	t := tables[0]
	if len(tables) > 1 {
		others := frame.Map(tables[1:], func(other *table) string { return other.Sheet })
		t.doubt("only this sheet was read, though %s also may hold results: give --sheet", words.Some(others))
	}
	samples, err := t.read()
	if err != nil {
		return failed(err)
	}
	set := runs.Set{Reported: slices.Concat(runs.ByInstance(samples)...)}
	display.Remark(t.reading(set))
	for _, doubt := range t.doubts {
		display.Warn(t.Source + ": " + doubt)
	}
	return set, nil
}

func (t *table) read() ([]runs.Sample, error) {
	if t.isExport() {
		return t.readExport()
	}
	if err := t.findLayout(); err != nil {
		return nil, err
	}
	entries, err := t.entries()
	if err != nil {
		return nil, err
	}
	if entries, err = t.withValues(entries); err != nil {
		return nil, err
	}
	if entries, err = t.withoutImpossible(entries); err != nil {
		return nil, err
	}
	samples, err := t.samplesOf(entries)
	if err != nil {
		return nil, err
	}
	return samples, t.settleMeasure(samples, entries)
}

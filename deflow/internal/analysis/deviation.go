package analysis

import (
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/runs"
	"github.com/deflow/deflow/deflow/internal/stats"
	"github.com/deflow/deflow/deflow/solver"
)

// Deviation returns each setting's mean gap by "instance", by "class" or over "all".
func Deviation(set runs.Set, by string) dataframe.DataFrame {
	samples, err := samplesOf(set, solver.Stop{})
	if err != nil {
		return frame.Failed(err)
	}
	key, known := map[string]func(sample) string{
		"instance": func(s sample) string { return s.instance },
		"class":    func(s sample) string { return fmt.Sprintf("%dx%d", s.group.Shop.Jobs(), s.group.Shop.Machines()) },
		"all":      func(sample) string { return "all" },
	}[by]
	if !known {
		return frame.Failed(fmt.Errorf("cannot give the deviation by %q: choose from instance, class, all", by))
	}
	records := slices.Concat(frame.Map(frame.Split(samples, key), bySetting)...)
	columns := []series.Series{
		frame.Strings(by, frame.Map(records, func(r record) string { return key(r[0]) })),
		frame.Strings("setting", frame.Map(records, record.label)),
		frame.Ints("instances", frame.Map(records, func(r record) int { return len(r) })),
		frame.Ints("runs", frame.Map(records, record.runs)),
	}
	if by == "all" {
		columns = columns[1:]
	}
	return dataframe.New(append(columns, gapColumns(records, record.overInstances)...)...)
}

// QualityAt returns what the runs had reached within a budget, in a row for each instance and setting.
func QualityAt(set runs.Set, budget solver.Stop) dataframe.DataFrame {
	samples, err := samplesOf(set, budget)
	if err != nil {
		return frame.Failed(err)
	}
	statistic := func(name string, of func([]float64) float64) series.Series {
		return frame.Floats(name, frame.Map(samples, func(s sample) float64 { return s.group.InUnit(of(s.values)) }))
	}
	return dataframe.New(slices.Concat(
		sampleColumns(samples),
		[]series.Series{statistic("min", slices.Min), statistic("mean", stats.Mean)},
		gapColumns(frame.Map(samples, func(s sample) record { return record{s} }), record.overInstances),
	)...)
}

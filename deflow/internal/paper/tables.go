package paper

import (
	"cmp"
	"fmt"
	"math"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
)

// The figures in this file are those printed by Boaretto, Moraes and Coelho (2017), slips included.

type setting struct {
	strategy de.Strategy
	f, cr    float64
	np       int
}

func (s setting) classic() de.Classic { return Setting(s.strategy, s.f, s.cr, s.np) }

// A benchmark is an instance with the bound that the paper sets out to beat, and the best makespan that it finds.
type benchmark struct {
	name        string
	bound, best int
}

var benchmarks = [2]benchmark{{"hel2", 136, 135}, {"hel1", 516, 515}}

// taguchiTable holds the settings that the Taguchi experiment chose. Tables 4 and 5 are the sweep's.
const taguchiTable = 6

// concludedCr is what the paper's conclusion gives for the 20-job winner of Table 6.
const concludedCr = 0.5

var design = []setting{
	{4, 0.1, 0.1, 30}, {2, 0.1, 0.2, 70}, {6, 0.1, 0.5, 100}, {8, 0.1, 0.5, 50}, {1, 0.1, 0.9, 90},
	{6, 0.2, 0.1, 90}, {10, 0.2, 0.2, 100}, {1, 0.2, 0.5, 30}, {7, 0.2, 0.8, 50}, {3, 0.2, 0.9, 70},
	{9, 0.5, 0.1, 70}, {6, 0.5, 0.2, 50}, {7, 0.5, 0.5, 90}, {8, 0.5, 0.8, 100}, {5, 0.5, 0.9, 30},
	{5, 0.8, 0.1, 100}, {8, 0.8, 0.2, 70}, {9, 0.8, 0.2, 90}, {3, 0.8, 0.8, 30}, {10, 0.8, 0.8, 70},
	{2, 0.9, 0.9, 50}, {3, 0.9, 0.1, 50}, {4, 0.9, 0.5, 70}, {5, 0.9, 0.8, 90}, {7, 0.9, 0.9, 30},
}

type printedRow struct {
	table    int
	instance string
	setting
	min         int
	mean        float64
	max         int
	sd, seconds float64
	convergence int
	sn          float64 // zero where none is printed
}

var printedRows = []printedRow{
	{4, "hel2", setting{1, 0.9, 0.1, 50}, 135, 136.88, 139, 0.5584, 1.66134, 1793, 0},
	{4, "hel2", setting{2, 0.5, 0.5, 50}, 135, 136.92, 137, 0.3405, 2.17038, 762, 0},
	{4, "hel2", setting{3, 0.4, 0.3, 50}, 135, 137.28, 139, 0.783503, 11.05248, 314, 0},
	{4, "hel2", setting{4, 0.4, 0.2, 50}, 135, 136.94, 138, 0.424264, 9.08054, 905, 0},
	{4, "hel2", setting{5, 0.2, 0.1, 50}, 135, 135.94, 137, 0.6197, 1.6174, 1165, 0},
	{4, "hel2", setting{6, 0.9, 0.1, 50}, 135, 136.88, 139, 0.5584, 1.81724, 1261, 0},
	{4, "hel2", setting{7, 0.2, 0.1, 50}, 135, 135.84, 137, 0.7103, 1.60958, 858, 0},
	{4, "hel2", setting{8, 0.5, 0.5, 50}, 135, 138.3, 141, 1.4604, 1.76288, 280, 0},
	{4, "hel2", setting{9, 0.2, 0.1, 50}, 135, 136.04, 137, 0.6376, 1.90456, 1475, 0},
	{4, "hel2", setting{10, 0.2, 0.1, 50}, 135, 136.04, 137, 0.6376, 1.90456, 1475, 0},
	{5, "hel1", setting{1, 0.2, 0.1, 50}, 515, 520.1, 526, 2.7939, 25.8182, 720, 0},
	{5, "hel1", setting{2, 0.2, 0.1, 50}, 515, 515.98, 520, 0.8449, 24.08228, 1600, 0},
	{5, "hel1", setting{3, 0.4, 0.3, 50}, 515, 521.7, 527, 2.873169, 19.51416, 1149, 0},
	{5, "hel1", setting{4, 0.2, 0.1, 50}, 515, 519.2, 524, 2.733018, 27.75638, 1879, 0},
	{5, "hel1", setting{5, 0.2, 0.1, 50}, 515, 516.38, 518, 0.635353, 20.6304, 1483, 0},
	{5, "hel1", setting{6, 0.2, 0.1, 50}, 515, 519.44, 524, 2.921839, 25.2105, 607, 0},
	{5, "hel1", setting{7, 0.2, 0.1, 50}, 515, 515.74, 517, 0.527218, 25.77904, 1596, 0},
	{5, "hel1", setting{8, 0.4, 0.3, 50}, 515, 519.56, 524, 2.572698, 20.95454, 995, 0},
	{5, "hel1", setting{9, 0.2, 0.1, 50}, 515, 517.82, 524, 2.446906, 27.23632, 963, 0},
	{5, "hel1", setting{10, 0.2, 0.1, 50}, 515, 515.98, 517, 0.318799, 16.39993, 1239, 0},
	{6, "hel2", setting{9, 0.5, 0.2, 50}, 135, 137.76, 137, 0.5175, 1.65746, 1376, -42.61},
	{6, "hel1", setting{9, 0.8, 0.1, 50}, 516, 518.56, 521, 1.2643, 16.4285, 1745, -54.25},
}

// won reports whether the paper names this row as the winner of its sweep or of its Taguchi experiment.
func (r printedRow) won() bool {
	return r.table == taguchiTable || r.table == 4 && r.strategy == 8 || r.table == 5 && r.strategy == 6
}

func (r printedRow) estimate() stats.Estimate {
	return stats.Estimate{Mean: r.mean, SD: r.sd, Size: Runs}
}

func settingColumns(settings []setting) []series.Series {
	return []series.Series{
		frame.Ints("strategy", frame.Map(settings, func(s setting) int { return int(s.strategy) })),
		frame.Floats("f", frame.Map(settings, func(s setting) float64 { return s.f })),
		frame.Floats("cr", frame.Map(settings, func(s setting) float64 { return s.cr })),
		frame.Ints("np", frame.Map(settings, func(s setting) int { return s.np })),
	}
}

// Design returns the 25 rows of the Taguchi experiment.
func Design() dataframe.DataFrame {
	numbers := frame.Ints("row", frame.Indexes(len(design) + 1)[1:])
	return dataframe.New(append([]series.Series{numbers}, settingColumns(design)...)...)
}

// Tables returns Tables 4, 5 and 6.
func Tables() dataframe.DataFrame { return tableOf(printedRows) }

func tableOf(rows []printedRow) dataframe.DataFrame {
	columns := []series.Series{
		frame.Ints("table", frame.Map(rows, func(r printedRow) int { return r.table })),
		frame.Strings("instance", frame.Map(rows, func(r printedRow) string { return r.instance })),
	}
	columns = append(columns, settingColumns(frame.Map(rows, func(r printedRow) setting { return r.setting }))...)
	return dataframe.New(append(columns,
		frame.Ints("min", frame.Map(rows, func(r printedRow) int { return r.min })),
		frame.Floats("mean", frame.Map(rows, func(r printedRow) float64 { return r.mean })),
		frame.Ints("max", frame.Map(rows, func(r printedRow) int { return r.max })),
		frame.Floats("sd", frame.Map(rows, func(r printedRow) float64 { return r.sd })),
		frame.Floats("seconds", frame.Map(rows, func(r printedRow) float64 { return r.seconds })),
		frame.Ints("convergence", frame.Map(rows, func(r printedRow) int { return r.convergence })),
		frame.Floats("sn", frame.Map(rows, func(r printedRow) float64 { return cmp.Or(r.sn, math.NaN()) })),
	)...)
}

const leftOut = "The paper's figures are for Heller's instances, so they are left out here."

// Printed returns Table 4, 5, 6 or 7. The last sets the winners of the other three side by side.
func (p Study) Printed(number int) Finding {
	const winnersTable = 7
	rows := frame.Keep(printedRows, func(r printedRow) bool {
		return r.table == number || number == winnersTable && r.won()
	})
	switch {
	case len(rows) == 0:
		return failedFinding(fmt.Errorf("the paper has no Table %d of results: choose 4, 5, 6 or 7", number))
	case p.StandIn:
		return Finding{Text: leftOut}
	}
	printed := tableOf(rows)
	if number != taguchiTable {
		printed = printed.Drop("sn")
	}
	sources := frame.Map(rows, func(r printedRow) string {
		source := fmt.Sprintf("the paper's Table %d", number)
		switch {
		case number != winnersTable:
			return source
		case r.table == taguchiTable:
			return source + ": Taguchi"
		}
		return source + ": sweep"
	})
	return Finding{Table: printed.Mutate(frame.Strings("table", sources)).Rename("source", "table")}
}

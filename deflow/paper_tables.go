package deflow

import (
	"math"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// The figures in this file are those printed by Boaretto, Moraes and Coelho (2017), slips included.

type paperSetting struct {
	strategy Strategy
	f, cr    float64
	np       int
}

var paperDesign = []paperSetting{
	{4, 0.1, 0.1, 30}, {2, 0.1, 0.2, 70}, {6, 0.1, 0.5, 100}, {8, 0.1, 0.5, 50}, {1, 0.1, 0.9, 90},
	{6, 0.2, 0.1, 90}, {10, 0.2, 0.2, 100}, {1, 0.2, 0.5, 30}, {7, 0.2, 0.8, 50}, {3, 0.2, 0.9, 70},
	{9, 0.5, 0.1, 70}, {6, 0.5, 0.2, 50}, {7, 0.5, 0.5, 90}, {8, 0.5, 0.8, 100}, {5, 0.5, 0.9, 30},
	{5, 0.8, 0.1, 100}, {8, 0.8, 0.2, 70}, {9, 0.8, 0.2, 90}, {3, 0.8, 0.8, 30}, {10, 0.8, 0.8, 70},
	{2, 0.9, 0.9, 50}, {3, 0.9, 0.1, 50}, {4, 0.9, 0.5, 70}, {5, 0.9, 0.8, 90}, {7, 0.9, 0.9, 30},
}

type printedRow struct {
	table    int
	instance string
	paperSetting
	min         int
	mean        float64
	max         int
	sd, seconds float64
	convergence int
	sn          float64 // zero where none is printed
}

var printedRows = []printedRow{
	{4, "hel2", paperSetting{1, 0.9, 0.1, 50}, 135, 136.88, 139, 0.5584, 1.66134, 1793, 0},
	{4, "hel2", paperSetting{2, 0.5, 0.5, 50}, 135, 136.92, 137, 0.3405, 2.17038, 762, 0},
	{4, "hel2", paperSetting{3, 0.4, 0.3, 50}, 135, 137.28, 139, 0.783503, 11.05248, 314, 0},
	{4, "hel2", paperSetting{4, 0.4, 0.2, 50}, 135, 136.94, 138, 0.424264, 9.08054, 905, 0},
	{4, "hel2", paperSetting{5, 0.2, 0.1, 50}, 135, 135.94, 137, 0.6197, 1.6174, 1165, 0},
	{4, "hel2", paperSetting{6, 0.9, 0.1, 50}, 135, 136.88, 139, 0.5584, 1.81724, 1261, 0},
	{4, "hel2", paperSetting{7, 0.2, 0.1, 50}, 135, 135.84, 137, 0.7103, 1.60958, 858, 0},
	{4, "hel2", paperSetting{8, 0.5, 0.5, 50}, 135, 138.3, 141, 1.4604, 1.76288, 280, 0},
	{4, "hel2", paperSetting{9, 0.2, 0.1, 50}, 135, 136.04, 137, 0.6376, 1.90456, 1475, 0},
	{4, "hel2", paperSetting{10, 0.2, 0.1, 50}, 135, 136.04, 137, 0.6376, 1.90456, 1475, 0},
	{5, "hel1", paperSetting{1, 0.2, 0.1, 50}, 515, 520.1, 526, 2.7939, 25.8182, 720, 0},
	{5, "hel1", paperSetting{2, 0.2, 0.1, 50}, 515, 515.98, 520, 0.8449, 24.08228, 1600, 0},
	{5, "hel1", paperSetting{3, 0.4, 0.3, 50}, 515, 521.7, 527, 2.873169, 19.51416, 1149, 0},
	{5, "hel1", paperSetting{4, 0.2, 0.1, 50}, 515, 519.2, 524, 2.733018, 27.75638, 1879, 0},
	{5, "hel1", paperSetting{5, 0.2, 0.1, 50}, 515, 516.38, 518, 0.635353, 20.6304, 1483, 0},
	{5, "hel1", paperSetting{6, 0.2, 0.1, 50}, 515, 519.44, 524, 2.921839, 25.2105, 607, 0},
	{5, "hel1", paperSetting{7, 0.2, 0.1, 50}, 515, 515.74, 517, 0.527218, 25.77904, 1596, 0},
	{5, "hel1", paperSetting{8, 0.4, 0.3, 50}, 515, 519.56, 524, 2.572698, 20.95454, 995, 0},
	{5, "hel1", paperSetting{9, 0.2, 0.1, 50}, 515, 517.82, 524, 2.446906, 27.23632, 963, 0},
	{5, "hel1", paperSetting{10, 0.2, 0.1, 50}, 515, 515.98, 517, 0.318799, 16.39993, 1239, 0},
	{6, "hel2", paperSetting{9, 0.5, 0.2, 50}, 135, 137.76, 137, 0.5175, 1.65746, 1376, -42.61},
	{6, "hel1", paperSetting{9, 0.8, 0.1, 50}, 516, 518.56, 521, 1.2643, 16.4285, 1745, -54.25},
}

func paperSettingColumns(settings []paperSetting) []series.Series {
	return []series.Series{
		frame.Ints("strategy", frame.Map(settings, func(s paperSetting) int { return int(s.strategy) })),
		frame.Floats("f", frame.Map(settings, func(s paperSetting) float64 { return s.f })),
		frame.Floats("cr", frame.Map(settings, func(s paperSetting) float64 { return s.cr })),
		frame.Ints("np", frame.Map(settings, func(s paperSetting) int { return s.np })),
	}
}

// Design returns the 25 rows of the paper's Taguchi experiment: row, strategy, f, cr and np.
func (PaperStudy) Design() dataframe.DataFrame {
	numbers := make([]int, len(paperDesign))
	for i := range numbers {
		numbers[i] = i + 1
	}
	return dataframe.New(append([]series.Series{frame.Ints("row", numbers)}, paperSettingColumns(paperDesign)...)...)
}

// Tables returns the paper's Tables 4, 5 and 6 as printed, slips included: table, instance, strategy, f, cr,
// np, min, mean, max, sd, seconds, convergence and sn.
func (PaperStudy) Tables() dataframe.DataFrame {
	columns := []series.Series{
		frame.Ints("table", frame.Map(printedRows, func(r printedRow) int { return r.table })),
		frame.Strings("instance", frame.Map(printedRows, func(r printedRow) string { return r.instance })),
	}
	columns = append(columns, paperSettingColumns(frame.Map(printedRows, func(r printedRow) paperSetting { return r.paperSetting }))...)
	return dataframe.New(append(columns,
		frame.Ints("min", frame.Map(printedRows, func(r printedRow) int { return r.min })),
		frame.Floats("mean", frame.Map(printedRows, func(r printedRow) float64 { return r.mean })),
		frame.Ints("max", frame.Map(printedRows, func(r printedRow) int { return r.max })),
		frame.Floats("sd", frame.Map(printedRows, func(r printedRow) float64 { return r.sd })),
		frame.Floats("seconds", frame.Map(printedRows, func(r printedRow) float64 { return r.seconds })),
		frame.Ints("convergence", frame.Map(printedRows, func(r printedRow) int { return r.convergence })),
		frame.Floats("sn", frame.Map(printedRows, func(r printedRow) float64 {
			if r.sn == 0 {
				return math.NaN()
			}
			return r.sn
		})),
	)...)
}

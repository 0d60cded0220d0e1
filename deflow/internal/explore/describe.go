package explore

import (
	"math"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/stat"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/stats"
	"github.com/deflow/deflow/deflow/internal/table"
)

// A Description summarises the columns of a frame. deflow.Description documents the frames.
// A part that no column belongs in is the zero frame.
type Description struct {
	Numbers, Texts, Correlations dataframe.DataFrame
}

func describedStatistics() []string {
	return []string{"mean", "sd", "min", "q1", "median", "q3", "max"}
}

// Describe summarises every column of a frame.
func Describe(df dataframe.DataFrame) (d Description, err error) {
	columns, err := Columns(df, df.Names())
	if err != nil {
		return d, err
	}
	isText := func(column series.Series) bool { return column.Type() == series.String }
	if worded := frame.Keep(columns, isText); len(worded) > 0 {
		d.Texts = describeTexts(worded)
	}
	columns = slices.DeleteFunc(columns, isText)
	names, values := namesOf(columns), frame.Map(columns, series.Series.Float)
	if len(columns) > 0 {
		d.Numbers = describeNumbers(names, values)
	}
	if len(columns) > 1 {
		d.Correlations = correlations(names, values)
	}
	return d, nil
}

func namesOf(columns []series.Series) []string {
	return frame.Map(columns, func(column series.Series) string { return column.Name })
}

func describeNumbers(names []string, values [][]float64) dataframe.DataFrame {
	samples := frame.Map(values, func(column []float64) []float64 {
		sample := frame.Keep(column, finite)
		slices.Sort(sample)
		return sample
	})
	described := []series.Series{
		frame.Strings("column", names),
		frame.Ints("count", frame.Map(samples, func(sample []float64) int { return len(sample) })),
		frame.Ints("missing", frame.Map(samples, func(sample []float64) int { return len(values[0]) - len(sample) })),
	}
	for _, name := range describedStatistics() {
		statistic, err := aggregate(name, samples)
		if err != nil {
			return frame.Failed(err)
		}
		described = append(described, statistic)
	}
	return frameOf(described)
}

func describeTexts(columns []series.Series) dataframe.DataFrame {
	count, missing := make([]int, len(columns)), make([]int, len(columns))
	distinct, times := make([]int, len(columns)), make([]int, len(columns))
	commonest := make([]string, len(columns))
	for i, column := range columns {
		levels, counts := tally(texts(column))
		for level, rows := range counts {
			count[i] += rows
			if rows > times[i] {
				commonest[i], times[i] = levels.Names[level], rows
			}
		}
		missing[i], distinct[i] = column.Len()-count[i], len(counts)
	}
	return dataframe.New(frame.Strings("column", namesOf(columns)), frame.Ints("count", count),
		frame.Ints("missing", missing), frame.Ints("distinct", distinct),
		frame.Strings("commonest", commonest), frame.Ints("times", times))
}

func correlations(names []string, values [][]float64) dataframe.DataFrame {
	matrix := frame.Map(names, func(string) []float64 { return make([]float64, len(names)) })
	for i := range names {
		for j := range i + 1 {
			matrix[i][j] = correlation(values[i], values[j])
			matrix[j][i] = matrix[i][j]
		}
	}
	heading := "column"
	for slices.Contains(names, heading) {
		heading += "_"
	}
	columns := []series.Series{frame.Strings(heading, names)}
	for i, name := range names {
		columns = append(columns, frame.Floats(name, matrix[i]))
	}
	return frameOf(columns)
}

// correlation is Pearson's, over the rows that have both values. It is NaN if either does not vary there.
func correlation(a, b []float64) float64 {
	x, y := make([]float64, 0, len(a)), make([]float64, 0, len(a))
	for row := range a {
		if finite(a[row]) && finite(b[row]) {
			x, y = append(x, a[row]), append(y, b[row])
		}
	}
	if constant(x) || constant(y) {
		return math.NaN()
	}
	// Further digits are rounding error, which would show a balanced design's 0 as 5e-17. Adding zero turns −0 into 0.
	const digits = 1e12
	return math.Round(digits*stat.Correlation(standardised(x), standardised(y), nil))/digits + 0
}

// standardised moves values to between 0 and 1, where their products neither overflow nor vanish.
func standardised(values []float64) []float64 {
	low, high := slices.Min(values), slices.Max(values)
	for i, value := range values {
		values[i] = (value - low) / (high - low)
	}
	return values
}

// Rounded writes the Numbers of a Description for reading. Each row has a unit of its own, and so its own decimals.
func Rounded(numbers dataframe.DataFrame) dataframe.DataFrame {
	names := describedStatistics()
	statistics, err := Columns(numbers, names)
	if err != nil {
		return numbers
	}
	rows := frame.Map(frame.Indexes(numbers.Nrow()), func(row int) []string {
		values := frame.Map(statistics, func(column series.Series) float64 { return column.Elem(row).Float() })
		return table.Readable(frame.Floats("", values))
	})
	for i, name := range names {
		numbers = numbers.Mutate(frame.Strings(name, frame.Map(rows, func(row []string) string { return row[i] })))
	}
	return numbers
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

// quantile is NaN for an empty sample.
func quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	return stats.Quantile(sorted, p)
}

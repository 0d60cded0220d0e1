package taguchi

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"gonum.org/v1/gonum/stat"

	"github.com/deflow/deflow/deflow/internal/frame"
)

// maxResponse keeps sums of squares finite.
const maxResponse = 1e100

// Options say what to analyse.
type Options struct {
	Factors  []string // the columns that hold the levels
	Response string   // the column that holds the measurements
	Goal     Goal
}

// An Analysis holds an experiment reduced to a mean and a signal-to-noise ratio for each row of its design.
// Every design row weighs the same, however many replicates it has.
type Analysis struct {
	layout
	options    Options
	replicates [][]float64 // of each row
	means, sns []float64
	full       model
	kept       model // without the pooled factors
	notes      []string
}

// Analyze reads an experiment in long form: a line for each measurement, with replicates as repeated rows.
// A line with no response is left out, with a note. Read [Analysis.Notes] before the tables.
func Analyze(data dataframe.DataFrame, options Options) (*Analysis, error) {
	if err := options.Goal.check(); err != nil {
		return nil, err
	}
	switch {
	case data.Err == nil && data.Nrow() == 0:
		return nil, errors.New("the data have no rows: give one for each measurement")
	case options.Response == "":
		return nil, errors.New("there is no Response: name the column that holds the measurements")
	case slices.Contains(options.Factors, options.Response):
		return nil, fmt.Errorf("%q is both a factor and the response: leave it out of the factors", options.Response)
	}
	lines, responses, err := readResponses(data, options.Response)
	if err != nil {
		return nil, err
	}
	l, rowOf, err := readLayout(data, options.Factors, lines)
	if err != nil {
		return nil, err
	}
	a := &Analysis{layout: l, options: options, replicates: make([][]float64, len(l.rows)), full: newModel(l, l.all())}
	a.kept = a.full
	for i, row := range rowOf {
		a.replicates[row] = append(a.replicates[row], responses[i])
	}
	for row, replicates := range a.replicates {
		sn, err := options.Goal.SN(replicates...)
		if err != nil {
			return nil, fmt.Errorf("at %s: %w", l.describe(l.rows[row]), err)
		}
		a.means, a.sns = append(a.means, stat.Mean(replicates, nil)), append(a.sns, sn)
	}
	if missing := data.Nrow() - len(lines); missing > 0 {
		a.notes = append(a.notes, fmt.Sprintf("Left out for want of a response: %d of the %d rows of the data.", missing, data.Nrow()))
	}
	a.notes = append(a.notes, levelNotes(data, l.factors)...)
	return a, nil
}

func readResponses(data dataframe.DataFrame, name string) (lines []int, responses []float64, err error) {
	column, err := frame.Column(data, name)
	if err != nil {
		return nil, nil, err
	}
	for line, text := range frame.Texts(column) {
		if text = strings.TrimSpace(text); text == "" || text == "NaN" || text == "NA" {
			continue
		}
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || !(math.Abs(value) <= maxResponse) {
			return nil, nil, fmt.Errorf("row %d of the data has %q for %s: a response is a number within ±%g", line+1, text, name, maxResponse)
		}
		lines, responses = append(lines, line), append(responses, value)
	}
	if len(lines) == 0 {
		return nil, nil, fmt.Errorf("the column %q holds no responses: name the one with the measurements", name)
	}
	return lines, responses, nil
}

func (a *Analysis) check() error {
	if a == nil || len(a.rows) == 0 {
		return errors.New("the analysis is empty: make one with taguchi.Analyze")
	}
	return nil
}

// Response returns the name of the column that was analysed.
func (a *Analysis) Response() string {
	if a == nil {
		return ""
	}
	return a.options.Response
}

const saturated = "saturated: pool the weakest factors, or add rows, to get F, p and intervals"

func confounding(m model) error {
	return fmt.Errorf("the rows tell apart only %d of the %d parameters, so there are no least-squares effects: add rows, or leave a factor out", m.rank, m.parameters())
}

// Rows returns the design with a summary of each row: the factors, then replicates, mean, sd and sn.
// The sd of a single replicate is missing. A factor with the name of another column gets "_level" after it.
func (a *Analysis) Rows() dataframe.DataFrame {
	if err := a.check(); err != nil {
		return frame.Failed(err)
	}
	var columns []series.Series
	for i, factor := range a.factors {
		columns = append(columns, frame.Inferred(a.heading(i, "replicates", "mean", "sd", "sn"), frame.Map(a.rows, func(row []int) string { return factor.Levels[row[i]] })))
	}
	return dataframe.New(append(columns,
		frame.Ints("replicates", frame.Map(a.replicates, func(values []float64) int { return len(values) })),
		frame.Floats("mean", a.means),
		frame.Floats("sd", frame.Map(a.replicates, func(values []float64) float64 { return stat.StdDev(values, nil) })),
		frame.Floats("sn", a.sns),
	)...)
}

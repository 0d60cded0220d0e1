package runs

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/table"
	"github.com/deflow/deflow/deflow/internal/textfile"
)

// ReadCSV reads exported runs back into the frame that [Set.Frame] gave.
func ReadCSV(path string) (dataframe.DataFrame, error) {
	df, err := readCSV(path)
	if err != nil {
		err = fmt.Errorf("runs in %s: %w", path, err)
		return frame.Failed(err), err
	}
	return df, nil
}

func readCSV(path string) (dataframe.DataFrame, error) {
	text, err := textfile.Read(path, math.MaxInt64)
	if err != nil {
		return dataframe.DataFrame{}, err
	}
	rows, err := exportedRows(text)
	if err != nil {
		return dataframe.DataFrame{}, fmt.Errorf("%w: give the file as deflow exported it, "+
			"with commas between its columns", err)
	}
	known := append(fixedColumns(), clockColumn())
	columns := make([]series.Series, len(rows[0]))
	for i, name := range rows[0] {
		column := Column{Name: table.Unguard(name), kind: paramColumn}
		if at := known.index(name); at >= 0 {
			column = known[at]
		}
		columns[i], err = column.parse(frame.Map(rows[1:], func(row []string) string { return table.Unguard(row[i]) }))
		if err != nil {
			return dataframe.DataFrame{}, err
		}
	}
	df := dataframe.New(columns...)
	return df, df.Err
}

func exportedRows(text []byte) ([][]string, error) {
	if !utf8.Valid(text) {
		return nil, errors.New("it is not UTF-8")
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	switch {
	case err != nil:
		return nil, err
	case len(rows) == 0 || !slices.Contains(rows[0], "makespan"):
		return nil, errors.New("its first line names no column makespan")
	case strings.Contains(strings.Join(rows[0], ""), "\r"):
		return nil, errors.New("its lines end in a carriage return alone")
	}
	return rows, nil
}

func (c Column) parse(texts []string) (series.Series, error) {
	const firstRow = 2 // as a spreadsheet counts, below the header
	required := slices.Contains([]string{"algorithm", "setting", "status", "sequence"}, c.Name)
	if row := slices.Index(texts, ""); required && row >= 0 {
		return series.Series{}, fmt.Errorf("row %d has no %s, so it is not a run: delete the row", firstRow+row, c.Name)
	}
	if c.number == nil {
		return c.ofTexts(texts), nil
	}
	numbers := make([]float64, len(texts))
	for row, text := range texts {
		number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		fault := ""
		switch {
		case text == "" && (c.Name == "gap" || c.Name == "best_known"):
			number = math.NaN()
		case err != nil || math.IsInf(number, 0) || math.IsNaN(number):
			fault = "is no number"
		case c.kind == countColumn && strings.ContainsAny(text, "eE."):
			fault = "a spreadsheet may have rounded"
		}
		if fault != "" {
			return series.Series{}, fmt.Errorf("row %d has %q for %s, which %s: export the runs again",
				firstRow+row, text, c.Name, fault)
		}
		numbers[row] = number
	}
	return c.ofNumbers(numbers), nil
}

package deflow

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/table"
)

// ReadRuns reads runs that `deflow export` or [SaveTable] wrote as CSV, back into the frame that
// [Results.Frame] gave: the same columns, types and digits. gota's own reader would keep none of the three.
func ReadRuns(path string) (dataframe.DataFrame, error) {
	df, err := readRuns(path)
	if err != nil {
		err = fmt.Errorf("runs in %s: %w", path, err)
		return frame.Failed(err), err
	}
	return df, nil
}

func readRuns(path string) (dataframe.DataFrame, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return dataframe.DataFrame{}, fmt.Errorf("%w: check the path", errors.Unwrap(err))
	}
	rows, err := exportedRows(text)
	if err != nil {
		return dataframe.DataFrame{}, fmt.Errorf("%w: give the file as deflow exported it, with commas between its columns", err)
	}
	known := append(fixedColumns(), clockColumn())
	columns := make([]series.Series, len(rows[0]))
	for i, name := range rows[0] {
		column := runColumn{name: table.Unguard(name), kind: paramColumn}
		if at := columnIndex(known, name); at >= 0 {
			column = known[at]
		}
		texts := frame.Map(rows[1:], func(row []string) string { return table.Unguard(row[i]) })
		if columns[i], err = column.parse(texts); err != nil {
			return dataframe.DataFrame{}, err
		}
	}
	df := dataframe.New(columns...)
	return df, df.Err
}

func exportedRows(saved []byte) ([][]string, error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), saved)
	if err != nil || !utf8.Valid(text) {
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

func (c runColumn) parse(texts []string) (series.Series, error) {
	if row := slices.Index(texts, ""); row >= 0 && slices.Contains([]string{"algorithm", "setting", "status", "sequence"}, c.name) {
		return series.Series{}, fmt.Errorf("row %d has no %s, so it is not a run: delete the row", row+2, c.name)
	}
	if c.number == nil {
		return c.ofTexts(texts), nil
	}
	numbers := make([]float64, len(texts))
	for row, text := range texts {
		number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		switch {
		case text == "" && (c.name == "gap" || c.name == "best_known"):
			number = math.NaN()
		case err != nil || math.IsInf(number, 0) || math.IsNaN(number):
			return series.Series{}, fmt.Errorf("row %d has %q for %s, which is no number: export the runs again", row+2, text, c.name)
		case c.kind == countColumn && strings.ContainsAny(text, "eE."):
			return series.Series{}, fmt.Errorf("row %d has %q for %s, which a spreadsheet may have rounded: export the runs again", row+2, text, c.name)
		}
		numbers[row] = number
	}
	return c.ofNumbers(numbers), nil
}

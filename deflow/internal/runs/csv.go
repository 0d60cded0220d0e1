package runs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/table"
)

// ReadCSV reads exported runs back into the frame that [Set.Frame] gave. A spreadsheet may have saved them again,
// as text or as a workbook. A column of counts that has lost digits that way is left out, with a warning.
func ReadCSV(path string) (dataframe.DataFrame, error) {
	df, doubts, err := readCSV(path)
	if err != nil {
		err = fmt.Errorf("runs in %s: %w", path, err)
		return frame.Failed(err), err
	}
	for _, doubt := range doubts {
		display.Warn(fmt.Sprintf("runs in %s: %s", path, doubt))
	}
	return df, nil
}

func readCSV(path string) (df dataframe.DataFrame, doubts []string, err error) {
	s, err := readSheet(path)
	if err != nil {
		return df, nil, err
	}
	columns := s.columns()
	if err := s.findDecimalMark(columns); err != nil {
		return df, nil, err
	}
	var parsed []series.Series
	for i, column := range columns {
		if s.header[i] == "" && !slices.ContainsFunc(s.rows, func(row []string) bool { return row[i] != "" }) {
			continue
		}
		values, err := s.parse(column, i)
		if err != nil {
			return df, nil, err
		}
		parsed = append(parsed, values...)
	}
	df = dataframe.New(parsed...)
	return df, s.doubts, df.Err
}

// columns returns what each heading stands for. Parameters stand between "setting" and "run", and one may have the name
// of a column that the first release lacked.
func (s *sheet) columns() Columns {
	released := append(fixedColumns(), clockColumn())
	always := func(func(*flowshop.Instance) bool) bool { return true }
	all := slices.Concat(released, valueColumns(), termColumns(always))
	setting, run := slices.Index(s.header, "setting"), slices.Index(s.header, "run")
	return frame.Map(frame.Indexes(len(s.header)), func(i int) Column {
		known := all
		if setting < i && i < run {
			known = released
		}
		if at := known.index(s.header[i]); at >= 0 {
			return known[at]
		}
		return Column{Name: table.Unguard(s.header[i]), kind: paramColumn}
	})
}

// parse returns the series of a column, or none if it is left out.
func (s *sheet) parse(c Column, at int) ([]series.Series, error) {
	texts := frame.Map(s.rows, func(row []string) string { return table.Unguard(row[at]) })
	required := slices.Contains([]string{"algorithm", "setting", "status", "sequence"}, c.Name)
	if row := slices.Index(texts, ""); required && row >= 0 {
		return nil, fmt.Errorf("row %d has no %s, so it is not a run: delete the row", s.numbers[row], c.Name)
	}
	if c.kind == paramColumn {
		s.restoreParams(texts)
	}
	if c.number == nil {
		return []series.Series{c.ofTexts(texts)}, nil
	}
	numbers := make([]float64, len(texts))
	for row, text := range texts {
		var fault error
		numbers[row], fault = s.value(c, text)
		switch {
		case errors.Is(fault, errLostDigits) && c.kind == countColumn:
			s.doubts = append(s.doubts, fmt.Sprintf("row %d has %q for %s, which %v, so that column is left out: "+
				"export the runs again to get it back", s.numbers[row], text, c.Name, fault))
			return nil, nil
		case fault != nil:
			return nil, fmt.Errorf("row %d has %q for %s, which %w: export the runs again",
				s.numbers[row], text, c.Name, fault)
		}
	}
	return []series.Series{c.ofNumbers(numbers)}, nil
}

// value reads a cell of a column of numbers. Its error continues a sentence that ends in "which".
func (s *sheet) value(c Column, text string) (float64, error) {
	text = strings.TrimSpace(text)
	if text == "" && slices.Contains([]string{"gap", "best_known", "lower_bound", "bound_gap"}, c.Name) {
		return math.NaN(), nil
	}
	number, err := s.number(text)
	switch {
	case err != nil:
		return 0, err
	case c.kind != realColumn && s.hasLostDigits(text, number):
		return 0, errLostDigits
	case c.kind == countColumn && number != math.Trunc(number):
		return 0, errNotWhole
	}
	return number, nil
}

// truthValues are as spreadsheets write them in English, German, French, Spanish, Portuguese and Italian.
var truthValues = map[string]string{
	"TRUE": "true", "WAHR": "true", "VRAI": "true", "VERDADERO": "true", "VERDADEIRO": "true", "VERO": "true",
	"FALSE": "false", "FALSCH": "false", "FAUX": "false", "FALSO": "false",
}

// restoreParams spells a parameter's values as the export did. Since a parameter may be any text, the run's setting
// decides where it lists the value, as in "f=0.2". Elsewhere only what a spreadsheet would write is changed.
func (s *sheet) restoreParams(texts []string) {
	setting := slices.Index(s.header, "setting")
	for row, text := range texts {
		listed := func(value string) bool {
			return setting >= 0 && strings.Contains(s.rows[row][setting]+" ", "="+value+" ")
		}
		restored, isTruth := truthValues[text]
		number, err := s.number(strings.TrimSpace(text))
		if err == nil {
			restored = frame.Number(number)
		}
		respelt := isTruth || strings.ContainsAny(text, ",E") || s.decimal == ',' && strings.Contains(text, ".")
		if restored != "" && restored != text && !listed(text) && (respelt || listed(restored)) {
			texts[row] = restored
		}
	}
}

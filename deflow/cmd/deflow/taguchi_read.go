package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
	"golang.org/x/text/unicode/norm"

	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
)

// readExperiment returns the named columns of a file, under those names, with notes on what looks like a slip.
func readExperiment(path string, factors []string, response string) (df dataframe.DataFrame, notes []string, err error) {
	records, err := formats.ReadRecords(path)
	if err != nil {
		return df, nil, err
	}
	var columns []series.Series
	var taken []int
	for i, name := range slices.Concat(factors, []string{response}) {
		column, err := findHeading(records.Header, name)
		if err != nil {
			return df, nil, fmt.Errorf("%s: %w", path, err)
		}
		if slices.Contains(taken, column) {
			return df, nil, usage("the column %q is named twice in --factors and --response", name)
		}
		taken = append(taken, column)
		if i == len(factors) {
			values, err := records.Numbers(column)
			if err != nil {
				return df, nil, fmt.Errorf("%w; leave the cell empty if the measurement is missing", err)
			}
			columns = append(columns, frame.Floats(name, values))
			break
		}
		levels, err := readLevels(records, column)
		if err != nil {
			return df, nil, err
		}
		columns, notes = append(columns, frame.Strings(name, levels)), append(notes, strayLevels(name, levels)...)
	}
	return dataframe.New(columns...), notes, nil
}

// findHeading takes the exact spelling, or else any letter case.
func findHeading(header []string, name string) (int, error) {
	for _, matches := range []func(string) bool{
		func(heading string) bool { return heading == name },
		func(heading string) bool { return strings.EqualFold(heading, name) },
	} {
		if column := slices.IndexFunc(header, matches); column >= 0 {
			if slices.ContainsFunc(header[column+1:], matches) {
				return 0, fmt.Errorf("two columns are headed %q: rename one, or put replicates in rows of their own", name)
			}
			return column, nil
		}
	}
	return 0, fmt.Errorf("there is no column %q: choose from %q", name, header)
}

// readLevels gives equal numbers, such as 0,5 and 0.50, one spelling: the first, with a decimal point.
func readLevels(records *formats.Records, column int) ([]string, error) {
	levels := records.Texts(column)
	if empty := slices.Index(levels, ""); empty >= 0 {
		return nil, fmt.Errorf("%s: there is no level: fill it in, or remove the row if it is a total or a note", records.Place(empty, column))
	}
	if numbers, err := records.Numbers(column); err == nil {
		spellings := map[float64]string{}
		for row, number := range numbers {
			if spellings[number] == "" {
				spellings[number] = strings.Replace(levels[row], ",", ".", 1)
				if same, err := strconv.ParseFloat(spellings[number], 64); err != nil || same != number {
					spellings[number] = frame.Number(number)
				}
			}
			levels[row] = spellings[number]
		}
	}
	return levels, nil
}

// strayLevels points out a slip of the keyboard, which would otherwise pass for a level of its own.
func strayLevels(factor string, levels []string) []string {
	first := map[string]string{}
	var number, word string
	for _, level := range levels {
		folded := strings.TrimRight(strings.ToLower(norm.NFKC.String(level)), ".")
		if earlier, seen := first[folded]; seen && earlier != level {
			return []string{fmt.Sprintf("%s has the levels %q and %q, which count as two: spell them alike if they are one.", factor, earlier, level)}
		}
		first[folded] = level
		if value, err := strconv.ParseFloat(strings.Replace(level, ",", ".", 1), 64); err == nil && !math.IsNaN(value) && !math.IsInf(value, 0) {
			number = level
		} else {
			word = level
		}
	}
	if number != "" && word != "" {
		return []string{fmt.Sprintf("%s has numbers such as %q among its levels, and also %q: check that this is meant as a level.", factor, number, word)}
	}
	return nil
}

// Package table writes DataFrames: in full for programs (CSV, JSON), and rounded for people (text, Markdown, LaTeX).
package table

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// A writer leaves errors to the bufio.Writer, which keeps the first until it is flushed.
type writer func(w *bufio.Writer, columns []series.Series)

func writerFor(format string) (writer, error) {
	switch strings.ToLower(format) {
	case "csv", "json":
		return exactFormats[strings.ToLower(format)].write, nil
	case "markdown", "md":
		return writeMarkdown, nil
	case "latex", "tex":
		return writeLaTeX, nil
	case "text", "table", "txt":
		return writeText, nil
	}
	return nil, fmt.Errorf("there is no table format %q: choose from text, csv, json, markdown, latex", format)
}

// CheckFormat returns the error that Write would give for this format, so that a command can fail before it computes.
func CheckFormat(format string) error {
	_, err := writerFor(format)
	return err
}

// FormatOf returns the format that a file's extension names.
func FormatOf(path string) (string, error) {
	format := strings.TrimPrefix(filepath.Ext(path), ".")
	if CheckFormat(format) != nil {
		return "", fmt.Errorf("cannot tell the format of %s: end its name in .csv, .json, .md, .tex or .txt", path)
	}
	return format, nil
}

// Write writes the frame as "csv", "json", "markdown", "latex" or "text" (also called "table").
func Write(w io.Writer, df dataframe.DataFrame, format string) error {
	write, err := writerFor(format)
	if err != nil {
		return err
	}
	columns, err := columnsToWrite(w, df)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(w)
	write(buffered, columns)
	return buffered.Flush()
}

// Stream writes a table whose rows come in several frames, at least one and none of them empty, as [Write] would write
// them together. The format is "csv" or "json"; the others need all rows to line them up.
func Stream(w io.Writer, format string, produce func(write func(dataframe.DataFrame) error) error) error {
	if err := CheckStreams(format); err != nil {
		return err
	}
	exact, buffered, first := exactFormats[strings.ToLower(format)], bufio.NewWriter(w), true
	err := produce(func(df dataframe.DataFrame) error {
		columns, err := columnsToWrite(w, df)
		if err != nil {
			return err
		}
		if first {
			exact.start(buffered, columns)
		}
		exact.rows(buffered, columns, first)
		first = false
		return buffered.Flush()
	})
	if err != nil {
		return err
	}
	put(buffered, exact.end)
	return buffered.Flush()
}

// CheckStreams returns the error that Stream would give for this format.
func CheckStreams(format string) error {
	if _, ok := exactFormats[strings.ToLower(format)]; !ok {
		return fmt.Errorf("the format %q cannot be written row by row: choose csv or json", format)
	}
	return nil
}

func columnsToWrite(w io.Writer, df dataframe.DataFrame) ([]series.Series, error) {
	switch {
	case df.Err != nil:
		return nil, df.Err
	case df.Ncol() == 0:
		return nil, errors.New("the table has no columns")
	case w == nil:
		return nil, errors.New("there is nowhere to write the table: the writer is nil")
	}
	columns := make([]series.Series, df.Ncol())
	for i, name := range df.Names() {
		columns[i] = df.Col(name)
	}
	return columns, nil
}

func numeric(column series.Series) bool {
	return column.Type() == series.Int || column.Type() == series.Float
}

func put(w *bufio.Writer, texts ...string) {
	for _, text := range texts {
		_, _ = w.WriteString(text) // Flush reports it
	}
}

package deflow

import (
	"io"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/atomicfile"
	"github.com/deflow/deflow/deflow/internal/table"
)

// WriteTable writes a frame as "csv", "json", "markdown", "latex" (booktabs) or aligned "text".
// CSV and JSON keep every digit; the others round for reading. Text stays text in each: in CSV,
// a cell that a spreadsheet would run as a formula gets a leading apostrophe.
func WriteTable(w io.Writer, df dataframe.DataFrame, format string) error {
	return table.Write(w, df, format)
}

// SaveTable writes a frame as [WriteTable] does, in the format that the path's extension names:
// .csv, .json, .md, .tex or .txt. After an error, a file that was there is as it was.
func SaveTable(path string, df dataframe.DataFrame) error {
	format, err := table.FormatOf(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return table.Write(w, df, format) })
}

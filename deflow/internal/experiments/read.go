// Package experiments reads the sheets in which people keep a designed experiment, and writes run sheets to fill in.
// docs/experiment-sheets.md has the rules.
package experiments

import (
	"errors"
	"fmt"
	"slices"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/display"
	"github.com/deflow/deflow/deflow/internal/formats"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/words"
)

// ErrNamedTwice is wrapped in the error of [Read] when two names stand for one column.
var ErrNamedTwice = errors.New("is named twice among the factors and responses: name it once")

// An Experiment is the named columns of a sheet, with what the user should know of how they were read.
type Experiment struct {
	Data      dataframe.DataFrame // the factors as text and the responses as numbers, under the names that were given
	Responses []string
	Notes     []string
	Doubts    []string // each a warning
}

// Tell shows the notes and doubts to the user.
func (e Experiment) Tell() {
	for _, note := range e.Notes {
		display.Remark(note)
	}
	display.WarnEach(e.Doubts...)
}

// A reader takes an experiment from the rows under a header.
type reader struct {
	Experiment
	header
	rows []int // of the cells: those that are still taken for measurements
}

// Read returns the named columns of a text file or workbook. "path#name" or "path#2" chooses a sheet.
// A response such as "y1,y2" that heads no column stands for the columns between its commas.
func Read(path string, factors, responses []string) (Experiment, error) {
	if len(factors) == 0 || len(responses) == 0 || slices.Contains(slices.Concat(factors, responses), "") {
		return Experiment{}, errors.New("name the columns of the factors and of the response, with no empty name")
	}
	sheets, err := formats.ReadSheets(path)
	if err != nil {
		return Experiment{}, err
	}
	headers, err := findHeaders(sheets, factors, responses)
	if err != nil {
		return Experiment{}, err
	}
	r := reader{header: headers[0]}
	if len(headers) > 1 {
		r.doubt("the sheets %q all have these columns, and only the first is read: choose one, as in %q",
			frame.Map(headers, func(h header) string { return h.cells.Sheet }), path+"#"+headers[1].cells.Sheet)
	} else if len(sheets) > 1 {
		r.note("Read the sheet %q.", r.cells.Sheet)
	}
	if err := r.read(); err != nil {
		return Experiment{}, err
	}
	return r.Experiment, nil
}

func (r *reader) read() error {
	if err := r.findRows(); err != nil {
		return err
	}
	levels, err := r.readLevels()
	if err != nil {
		return err
	}
	values, err := r.readMeasurements()
	if err != nil {
		return err
	}
	r.doubtUnlabelledSummaries(values)
	r.doubtStrayMeasurement(values)
	r.doubtReplicates(values)
	var columns []series.Series
	for i, factor := range r.factors {
		columns = append(columns, frame.Strings(factor.name, levels[i]))
	}
	for i, response := range r.responses {
		columns = append(columns, frame.Floats(response.name, values[i]))
		r.Responses = append(r.Responses, response.name)
	}
	r.Data = dataframe.New(append(columns, r.arrayRows()...)...)
	return r.Data.Err
}

// rowHeading heads the column of a run sheet by which an analysis tells apart the rows of an array that coincide.
const rowHeading = "row"

// arrayRows returns that column, if the sheet has it and it was not named.
func (r *reader) arrayRows() []series.Series {
	at := r.headed(rowHeading)
	isTaken := func(c column) bool { return c.name == rowHeading || c.index == at[0] }
	if len(at) != 1 || slices.ContainsFunc(r.columns(), isTaken) {
		return nil
	}
	labels := frame.Map(r.rows, func(row int) string { return r.text(row, at[0]) })
	return []series.Series{frame.Strings(rowHeading, labels)}
}

func (r *reader) note(format string, values ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, values...))
}

func (r *reader) doubt(format string, values ...any) {
	r.Doubts = append(r.Doubts, fmt.Sprintf(format, values...))
}

// lines names rows for a message, as in "lines 4, 9, 12 and 6 more".
func lines(cells *formats.Cells, rows []int) string {
	if len(rows) == 1 {
		return fmt.Sprint("line ", cells.Line(rows[0]))
	}
	return "lines " + words.Few(frame.Map(rows, func(row int) string { return fmt.Sprint(cells.Line(row)) }), 3)
}

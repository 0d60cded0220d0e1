package deflow

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/atomicfile"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/table"
	"github.com/deflow/deflow/deflow/internal/xlsx"
)

// Save writes the schedule in the format that the path's extension names:
//
//	.csv   the rows of Frame
//	.xlsx  Frame, Utilisation and CriticalPath, a sheet each
//	.json  an object with shop, makespan, order, operations, machines and critical_path
//
// Names stay text, even "=SUM(A1)". After an error, a file that was there is as it was.
func (s Schedule) Save(path string) error {
	write, err := scheduleWriter(path)
	if err == nil {
		err = s.check()
	}
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(s, w) })
}

func scheduleWriter(path string) (func(Schedule, io.Writer) error, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		return Schedule.writeCSV, nil
	case ".xlsx":
		return Schedule.writeWorkbook, nil
	case ".json":
		return Schedule.writeJSON, nil
	}
	return nil, fmt.Errorf("cannot tell the format of %s: end its name in .csv, .xlsx or .json", path)
}

func (s Schedule) writeCSV(w io.Writer) error { return table.Write(w, s.Frame(), "csv") }

func (s Schedule) writeWorkbook(w io.Writer) error {
	unit := s.Shop.Unit()
	sheet := func(name string, columns []scheduleColumn) xlsx.Sheet {
		return xlsx.Sheet{
			Name: name, Header: frame.Map(columns, func(c scheduleColumn) string { return c.name }), Rows: len(columns[0].names),
			Cell: func(row, column int) xlsx.Cell {
				switch c := columns[column]; {
				case c.names != nil:
					return xlsx.Text(c.names[row])
				case c.percents != nil:
					return xlsx.Number(c.percents[row])
				case unit.Clock:
					return xlsx.Duration(unit.Value(c.ticks[row]))
				default:
					return xlsx.Number(unit.Value(c.ticks[row]))
				}
			},
		}
	}
	return xlsx.Write(w, sheet("Schedule", s.operationColumns()), sheet("Machines", s.machineColumns()), sheet("Critical path", s.criticalColumns()))
}

func (s Schedule) writeJSON(w io.Writer) error {
	document := struct {
		Shop         string          `json:"shop"`
		Makespan     json.RawMessage `json:"makespan"`
		Order        []string        `json:"order"`
		Operations   jsonRows        `json:"operations"`
		Machines     jsonRows        `json:"machines"`
		CriticalPath jsonRows        `json:"critical_path"`
	}{
		s.Shop.Name(), []byte(s.Shop.Unit().Format(s.Makespan())), s.Order(),
		jsonRows(s.Frame()), jsonRows(s.Utilisation()), jsonRows(s.CriticalPath()),
	}
	if s.Shop.Unit().Clock {
		document.Makespan = fmt.Appendf(nil, `"%s"`, document.Makespan)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// jsonRows encodes a frame as an array with an object for each row.
type jsonRows dataframe.DataFrame

func (rows jsonRows) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	err := table.Write(&text, dataframe.DataFrame(rows), "json")
	return text.Bytes(), err
}

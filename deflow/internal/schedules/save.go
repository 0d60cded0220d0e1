package schedules

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/atomicfile"
	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/internal/table"
	"github.com/deflow/deflow/deflow/internal/xlsx"
)

// Save writes the schedule as CSV, xlsx or JSON, by the path's extension.
func (s Schedule) Save(path string) error {
	writers := map[string]func(io.Writer) error{".csv": s.writeCSV, ".xlsx": s.writeWorkbook, ".json": s.writeJSON}
	write, known := writers[strings.ToLower(filepath.Ext(path))]
	if !known {
		return fmt.Errorf("cannot tell the format of %s: end its name in .csv, .xlsx or .json", path)
	}
	if err := s.Err(); err != nil {
		return err
	}
	return atomicfile.Write(path, write)
}

func (s Schedule) writeCSV(w io.Writer) error { return table.Write(w, s.Operations(), "csv") }

func (s Schedule) writeWorkbook(w io.Writer) error {
	return xlsx.Write(w,
		s.sheet("Schedule", s.operationColumns()),
		s.sheet("Machines", s.machineColumns()),
		s.sheet("Critical path", s.criticalColumns()))
}

func (s Schedule) sheet(name string, columns []column) xlsx.Sheet {
	unit := s.Shop.Unit()
	return xlsx.Sheet{
		Name:   name,
		Header: frame.Map(columns, func(c column) string { return c.name }),
		Rows:   len(columns[0].names),
		Cell: func(row, at int) xlsx.Cell {
			switch c := columns[at]; {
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

func (s Schedule) writeJSON(w io.Writer) error {
	makespan := s.MakespanText()
	if s.Shop.Unit().Clock {
		makespan = strconv.Quote(makespan)
	}
	document := struct {
		Shop         string          `json:"shop"`
		Makespan     json.RawMessage `json:"makespan"`
		Order        []string        `json:"order"`
		Operations   jsonRows        `json:"operations"`
		Machines     jsonRows        `json:"machines"`
		CriticalPath jsonRows        `json:"critical_path"`
	}{
		s.Shop.Name(), []byte(makespan), s.Order(),
		jsonRows(s.Operations()), jsonRows(s.Utilisation()), jsonRows(s.CriticalPath()),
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

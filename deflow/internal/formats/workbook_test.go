package formats

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// A book builds a workbook with excelize, which shares no code with our reader.
type book struct {
	*excelize.File
	t *testing.T
}

func (b book) do(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b book) sheet(name string, rows ...[]any) {
	_, err := b.NewSheet(name)
	b.do(err)
	for i, row := range rows {
		cell, err := excelize.CoordinatesToCellName(2, i+3)
		b.do(err)
		b.do(b.SetSheetRow(name, cell, &row))
	}
}

func (b book) style(from, to string, style excelize.Style) {
	id, err := b.NewStyle(&style)
	b.do(err)
	b.do(b.SetCellStyle("Times", from, to, id))
}

func (b book) read() []Entry {
	data, err := b.WriteToBuffer()
	b.do(err)
	entries, err := Read("shop.xlsx", data.Bytes(), Options{})
	b.do(err)
	return entries
}

func TestWorkbookValuesAreReadAsShown(t *testing.T) {
	custom := func(code string) excelize.Style { return excelize.Style{CustomNumFmt: &code} }
	for want, change := range map[string]func(book){
		"Cut Weld | Pão 0.0625 1.125 | 7 1.5 0.3": func(b book) {
			b.style("C4", "D5", custom(`0.0 "hours";[Red]0.0`))
			b.do(b.SetCellRichText("Times", "C3", []excelize.RichTextRun{{Text: "C", Font: &excelize.Font{Bold: true}}, {Text: "ut"}}))
		},
		"Cut Weld | Pão 0.0625 1.125 | 007 2.5 0.3": func(b book) {
			b.style("B5", "B5", custom("000"))
			b.do(b.SetCellStr("Times", "C5", "2,5"))
		},
		"Cut Weld | Pão 1:30:00 27:00:00 | 7 36:00:00 7:12:00": func(b book) {
			b.style("C4", "C5", excelize.Style{NumFmt: 46})
			b.style("D4", "D5", custom(`[$-F400]h:mm:ss\ AM/PM`))
		},
		`line 5, column 3 (cell C5): "2024-05-02" is not a time`: func(b book) {
			b.do(b.SetCellInt("Times", "C5", 45414))
			b.style("C5", "C5", excelize.Style{NumFmt: 16})
		},
		`(cell D4): "=C4*2" is a formula with no saved result`: func(b book) {
			b.do(b.SetCellDefault("Times", "D4", ""))
			b.do(b.SetCellFormula("Times", "D4", "C4*2"))
		},
		`(cell C5): "1.200" may have a decimal mark`: func(b book) { b.do(b.SetCellStr("Times", "C5", "1.200")) },
		"Cut Weld | Pão 0.0625 1.125 | 7 1200 2.5":   func(b book) { b.do(b.SetSheetRow("Times", "C5", &[]string{"1.200", "2,5"})) },
		`(cell D4): "TRUE" is not a time`:            func(b book) { b.do(b.SetCellBool("Times", "D4", true)) },
	} {
		b := book{excelize.NewFile(), t}
		b.sheet("Times", []any{"Job", "Cut", "Weld", "Total"}, []any{"Pão", 0.0625, 1.125}, []any{7, 1.5, 0.30000000000000004})
		b.do(b.SetCellStr("Times", "A1", "Week 12"))
		b.do(b.SetCellFormula("Times", "E4", "SUM(C4:D4)"))
		change(b)
		entries := b.read()
		if err := entries[0].Err; err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		} else if err == nil && picture(entries[0].Instance) != want {
			t.Errorf("got %s, want %s", picture(entries[0].Instance), want)
		}
	}
}

func TestEachVisibleSheetWithTimesIsAnEntry(t *testing.T) {
	b := book{excelize.NewFile(), t}
	b.sheet("Cover", []any{"Plan"}, []any{"Version", 2})
	b.sheet("Monday", []any{"job", "M1", "M2"}, []any{"A", 3, 5})
	b.sheet("Old", []any{"job", "M1", "M2"}, []any{"A", 9, 9})
	b.sheet("Tuesday", []any{"job", "M1", "M2"}, []any{"A", 3, -5})
	b.do(b.SetSheetVisible("Old", false))
	entries := b.read()
	if len(entries) != 2 || entries[0].Sheet != "Monday" || picture(entries[0].Instance) != "M1 M2 | A 3 5" ||
		entries[1].Err == nil || !strings.Contains(entries[1].Err.Error(), `sheet "Tuesday": line 4, column 4`) {
		t.Errorf("got %+v", entries)
	}
}

package formats

import (
	"slices"
	"strings"
	"testing"
)

// linesOf takes a text with " / " between its lines.
func linesOf(text string) []byte { return []byte(strings.ReplaceAll(text, " / ", "\n")) }

// A sheetOutcome is the times that a text must give, and a part of its warning or error if it must have one.
type sheetOutcome struct {
	text       string // as linesOf takes it
	options    Options
	want, flag string
}

func checkOutcomes(t *testing.T, cases []sheetOutcome) {
	t.Helper()
	for _, c := range cases {
		times, flags := outcomeOf(linesOf(c.text), c.options)
		if times != c.want || !strings.Contains(flags, c.flag) || c.flag == "" && flags != "" {
			t.Errorf("%s with %+v: got %q and %q, want %q and %q", c.text, c.options, times, flags, c.want, c.flag)
		}
	}
}

func TestSheetsAsPlannersExportThem(t *testing.T) {
	inMinutes, byQuantity := Options{Unit: "min"}, Options{Quantity: "Qty"}
	byDates := Options{Objective: "tardiness", Start: "2026-03-02 00:00", Unit: "min"}
	checkOutcomes(t, []sheetOutcome{
		{"Job,Cut,Weld,Material / A,1,3,MS / B,4,2,MS", inMinutes, "1 3|4 2", ""},
		{"Job,Prep,GC-MS / A,1,3 / B,4,2", inMinutes, "1 3|4 2", ""},
		{"Job,cut_min,oven_h / A,20,2 / B,40,3", inMinutes, "20 120|40 180", ""},
		{"All times in hours / Job,Cut,Weld / A,1,3 / B,4,2", inMinutes, "60 180|240 120", ""},
		{"Zeiten in Stunden / job;machine;time / A;Cut;1 / A;Weld;3 / B;Cut;4 / B;Weld;2", inMinutes, "60 180|240 120", ""},
		{"Lead times in days / Job,Cut,Weld / A,1,3 / B,4,2", inMinutes, "1 3|4 2", ""},
		{"job,machine,time,UoM / A,Cut,1,H / A,Weld,3,H / B,Cut,4,H / B,Weld,2,H", inMinutes, "60 180|240 120", ""},

		{"Job\tQty\tCut\tWeld / A\t1,200\t1.5\t3 / B\t2,500\t4\t2", byQuantity, "1800 3600|10000 5000", ""},
		{"Job;Qty;Cut;Weld / A;1.200;1,5;3 / B;50;4;2", byQuantity, "1800 3600|200 100", ""},
		{"Job;Qty;Cut;Weld / A;12,000;1,5;3 / B;50,000;4;2", byQuantity, "18 36|200 100", ""},
		{"Job\tQty\tCut\tWeld / A\t1,200\t1\t3 / B\t2,500\t4\t2", byQuantity, "", "thousands separator"},
		{"Job,Qty,Cut (min/pc),Oven (min/batch) / A,50,2,60 / B,70,4,45", byQuantity, "", "whole batch"},
		{"Job,Qty,Cut (min/batch),Oven (min/batch) / A,2,3,60 / B,3,4,45", byQuantity, "6 120|12 135", ""},
		{"Job,Cut,Weld,Nb pièces / A,1,3,5 / B,4,2,8", Options{}, "", "--quantity"},
		{"Job,Cut,Weld,Sollmenge / A,1,3,5 / B,4,2,3", Options{}, "1 3 5|4 2 3", "--quantity"},

		{"OP;Centro de trabalho;Tempo / 7;Corte;5 / 7;Solda;6 / 9;Corte;3 / 9;Solda;8", Options{}, "5 6|3 8", ""},
		{
			"Auftrag;Termin;Maschine;te / 71;20.03.2026;Säge;5 / 71;20.03.2026;Ofen;6 / 93;21.03.2026;Säge;3 / " +
				"93;21.03.2026;Ofen;8", byDates, "5 6|3 8", "",
		},
		{"Job,Cut,Weld,Colour / A,1,3,Red / B,4,2,- / C,5,6,Blue", Options{}, "1 3|4 2|5 6", ""},
		{"Job,Cut,Weld,Alloy / A,1,3,Brass / B,4,2,316L / C,5,6,S355", Options{}, "1 3|4 2|5 6", ""},
		{"Job,Cut,Weld,Finish date / A,1,3,2026-03-20 / B,4,2,2026-03-21", Options{}, "1 3|4 2", ""},
		{"Plan, week 9, north / A;1,5;3,5 / B;4,5;2,5 / C;1,5;2,5", Options{}, "1.5 3.5|4.5 2.5|1.5 2.5", ""},

		{"Job;Cut;Weld;Fällig am / A;1;3;20.03.2026 0:00 / B;4;2;21.03.2026 0:00", byDates, "1 3|4 2", "00:00"},
		{"Job,Cut,Weld,Due / A,1,3,3/20/2026 12:00:00 AM / B,4,2,3/21/2026 12:00:00 AM", byDates, "1 3|4 2", "00:00"},
		{"Job,Cut,Weld,Due / A,1,3,3/20/2026 12:00 PM / B,4,2,3/21/2026 12:00 PM", byDates, "1 3|4 2", ""},
	})
}

func TestDueDatesGoByTheirUnitAndTheTimesDecimalMark(t *testing.T) {
	for _, text := range []string{
		"Job,cut_min,weld_min,due_h / A,1.5,300,20 / B,400,2,40",
		"Job\tCut\tWeld\tDue / A\t1.5\t300\t1,200 / B\t400\t2\t2,400",
		"Job;Cut;Weld;Due / A;1,5;300;1.200 / B;400;2;2.400",
	} {
		entries, err := Read("sheet", linesOf(text), Options{Objective: "tardiness"})
		if err != nil {
			t.Fatal(err)
		}
		if due := entries[0].Instance.Terms().Due; !slices.Equal(due, []int64{12000, 24000}) {
			t.Errorf("%q gives the due dates %v in tenths, want 1200 and 2400", text, due)
		}
	}
}

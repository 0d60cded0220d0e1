package formats

import (
	"testing"
)

func TestWhatAHeadingSaysOfItsTimes(t *testing.T) {
	for want, labels := range map[unitLabel][]string{
		{unit: minutes}: {
			"Cut (min)", "Cut (min/pc)", "Cut min/pc", "Cut [min per piece]", "Cut (min each)", "Zeit/min",
			"Cut/Weld min", "Cut/Weld (min)", "Säge (Min./Stk.)", "Cut (minutes, approx.)", "Cut (min/1 pc)",
			"Säge (Zeit/min)", "Cut (each, min)",
		},
		{unit: seconds}:          {"Weld (s/pc)", "Weld (sec per unit)", "Weld (s)", "weld_s", "Weld s/pc"},
		{unit: hours}:            {"bake_hours", "Due (hours from now)", "oven_h", "Zeit in h", "M1 h", "Corte (hs)"},
		{hours, perBatch}:        {"Oven (h/batch)", "Ofen (Std. pro Los)"},
		{unit: days}:             {"Due (working days)", "Prazo (dias úteis)", "Termin (Arbeitstage)"},
		{minutes, perManyPieces}: {"Cut (min/100 pcs)", "Cut per 1,000 pcs (min)"},
		{form: rate}: {
			"Cut (pcs/h)", "Cut (parts per hour)", "Cut pcs/min", "Feed (m/min)", "Cut per hour", "Cut (UPH)",
			"Cut (pcs/shift)",
		},
		{form: minutesClock}:    {"Cut (mm:ss)", "Cut [min:sec]", "Cut M:SS"},
		{form: hoursClock}:      {"Cut (h:mm)", "Cut (hh:mm:ss)", "Cut (h:min)"},
		{form: dottedClock}:     {"Cut (h.mm)", "Cut (mm,ss)"},
		{form: unconvertedUnit}: {"Cut (ms)", "Cut (cmin)", "Due (weeks)", "cut_ms"},
		{}: {
			"", "Oven H", "Oven (max 8 h)", "Saw (S/M)", "Cut/Weld", "Press (min 2 people)", "Width (mm)", "MS", "Cut/", "GC-MS",
			"Assay (MS)", "Mill HS", "Paint (second coat)", "machine_h", "m_h", "Night shift",
		},
	} {
		for _, label := range labels {
			if got := unitLabelIn(label); got != want {
				t.Errorf("%q gives %+v, want %+v", label, got, want)
			}
		}
	}
}

func TestTimesAreReadAsTheirHeadingsSay(t *testing.T) {
	inSeconds, inMinutes := Options{Unit: "s"}, Options{Unit: "min"}
	checkOutcomes(t, []sheetOutcome{
		{"Job,Cut (min/pc),Weld (s/pc) / A,2,30 / B,4,110", inSeconds, "120 30|240 110", ""},
		{"Job,Cut (min/pc),Weld (s/pc) / A,2,30 / B,4,110", Options{}, "", "--unit s"},
		{"Job,Cut,Weld / ,min/pc,s/pc / A,2,30 / B,4,110", inSeconds, "120 30|240 110", ""},
		{"job,machine,time,unit / A,Cut,2,min/pc / A,Weld,30,s/pc / B,Cut,4,min/pc / B,Weld,9,s/pc", inSeconds, "120 30|240 9", ""},
		{"Job,Cut (pcs/h),Weld (pcs/h) / A,120,30 / B,45,110", inMinutes, "", "is a rate"},
		{"Job,Cut,Weld,Output (pcs/h) / A,1,3,30 / B,4,2,110", Options{Ignore: []string{"Output"}}, "1 3|4 2", ""},
		{"Job,Qty,Cut (min/100),Weld (min/100) / A,50,2,3 / B,70,4,1", Options{Quantity: "Qty"}, "", "several pieces"},
		{"Job,Cut (mm:ss),Weld (mm:ss) / A,1:20,0:30 / B,75:00,1:10", Options{}, "80 30|4500 70", ""},
		{"Job,Cut,Weld / ,mm:ss,mm:ss / A,1:20,0:30 / B,0:45,1:10", Options{}, "80 30|45 70", ""},
		{"Job,Cut (mm:ss),Weld (s) / A,1:20,30 / B,0:45,70", inSeconds, "80 30|45 70", ""},
		{"Job,Cut (mm:ss),Weld (mm:ss) / A,0:01:20,0:00:30 / B,0:02:00,0:01:10", Options{}, "80 30|120 70", ""},
		{"Job,Cut (mm:ss),Weld (mm:ss) / A,1:20:00,0:30:00 / B,0:45:00,1:10:00", Options{}, "4800 1800|2700 4200", "0:01:20"},
		{"Job,Cut (min),Weld (min) / A,1:20,0:30 / B,0:45,1:10", Options{}, "4800 1800|2700 4200", "0:01:20"},
		{"Job,Cut (h:min),Weld (h:min) / A,1:20,0:30 / B,0:45,1:10", Options{}, "4800 1800|2700 4200", ""},
		{"Job,Cut (h.mm),Weld (h.mm) / A,1.20,0.30 / B,0.45,1.10", Options{}, "", "after the point"},
		{"Job,Cut (ms),Weld (ms) / A,120,30 / B,45,110", Options{}, "120 30|45 110", ""},
		{"Job,Cut (ms),Weld (s) / A,120,30 / B,45,110", Options{}, "", "cannot be converted"},
		{"Job,Cut (weeks),Weld (weeks) / A,1,3 / B,4,1", Options{Unit: "d"}, "", "cannot be converted"},
		{"Job,Cut (d),Weld (d),Due (weeks) / A,1,3,1 / B,4,1,2", Options{Objective: "tardiness", Due: "Due"}, "", "cannot be converted"},
		{"Job,Cut (min),Weld (min),Due (working days) / A,1,3,1 / B,4,1,2", Options{Objective: "tardiness"}, "1 3|4 1", "24 hours"},
	})
}

func TestAColumnOfNumbersInPiecesDoesNotChangeTheSeparator(t *testing.T) {
	for _, text := range []string{
		"Order;Due;Cut;Weld\nA;09.03.2026 10:30;43;27,5\nB;20.03.2026 12:30;92;72,5\n",
		"Week 11\nOrder;Due;Cut;Weld\nA;09.03.2026 10:30;43;27,5\nB;20.03.2026 12:30;92;72,5\n",
		"Order;Customer;Cut;Weld\nA;030 1234 56;43;27,5\nB;040 77 1;92;72,5\n",
		"Order,Notes,Cut,Weld\nA,1;2;3,43,27.5\nB,4;5;6,92,72.5\n",
	} {
		if times, flags := outcomeOf([]byte(text), Options{}); times != "43 27.5|92 72.5" {
			t.Errorf("%q gives %q and %q", text, times, flags)
		}
	}
}

package formats

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/flowshop"
)

// barred writes the times alone, a job between bars, and durations in seconds.
func barred(in *flowshop.Instance) string {
	jobs := make([]string, in.Jobs())
	for job := range jobs {
		for machine := range in.Machines() {
			jobs[job] += fmt.Sprint(" ", in.Unit().Value(in.Time(job, machine)))
		}
		jobs[job] = jobs[job][1:]
	}
	return strings.Join(jobs, "|")
}

// outcomeOf returns the times of a file's first instance, and its warnings or why it was refused.
func outcomeOf(data []byte, options Options) (times, flags string) {
	entries, err := Read("sheet", data, options)
	if err == nil {
		err = entries[0].Err
	}
	if err != nil {
		return "", err.Error()
	}
	return barred(entries[0].Instance), strings.Join(entries[0].Doubts, "\n")
}

func caseFile(t *testing.T, name string) []byte {
	data, err := os.ReadFile(filepath.Join("testdata", "shops", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestEachCaseGivesItsListedOutcome(t *testing.T) {
	cases, err := csv.NewReader(strings.NewReader(string(caseFile(t, "cases.csv")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases[1:] {
		name, outcome, named, want := c[0], c[1], c[2], c[3]
		name = strings.TrimSuffix(name, "#1") // outcomeOf takes the first instance
		times, flags := outcomeOf(caseFile(t, name), Options{})
		read := strings.HasPrefix(outcome, "read") && times == want && flags == ""
		flagged := strings.HasSuffix(outcome, "flag") && strings.Contains(flags, named)
		if !read && !flagged {
			t.Errorf("%s gave %q and %q, want %s: %q, %q", name, times, flags, outcome, want, named)
		}
	}
}

// fence is the shop of most sheets here.
const fence = "12 30 8|7 14 10|22 9 17|5 26 11|16 13 21|31 18 6"

const fenceNames = "Gate Rail Frame Bench Shelf Stair"

// fenceRows writes each job by a format whose values are its three times, and then its word of each list.
func fenceRows(format string, lists ...string) string {
	var text strings.Builder
	for job, times := range strings.Split(fence, "|") {
		var values []any
		for _, time := range strings.Fields(times) {
			values = append(values, time)
		}
		for _, list := range lists {
			values = append(values, strings.Fields(list)[job])
		}
		fmt.Fprintf(&text, format+"\n", values...)
	}
	return text.String()
}

// sheet is a header above the named jobs of fence, with a last column for each list.
func sheet(header string, lists ...string) string {
	format := "%[4]s,%[1]s,%[2]s,%[3]s"
	for i := range lists {
		format += fmt.Sprintf(",%%[%d]s", 5+i)
	}
	return header + "\n" + fenceRows(format, append([]string{fenceNames}, lists...)...)
}

// longSheet has a row per operation, with the machines α, β and γ. The format gets the job, machine, step and time.
func longSheet(header, format string) string {
	text := header + "\n"
	for job, times := range strings.Split(fence, "|") {
		for step, time := range strings.Fields(times) {
			machine := []string{"Alfa", "Beta", "Gama"}[step]
			text += fmt.Sprintf(format+"\n", strings.Fields(fenceNames)[job], machine, 10*(step+1), time)
		}
	}
	return text
}

// Polish, Dutch, Finnish, Greek and Hungarian stand for the languages of which the reader knows next to no word.
const (
	dutch   = "Opdracht,Zagen,Lassen,Lakken"
	finnish = "Tilaus,Sahaus,Hitsaus,Maalaus"
	dues    = "120 90 200 150 60 240"
	counts  = "40 5 120 25 60 10"
)

func TestSheetsInAnyLanguageAreReadInSilence(t *testing.T) {
	subtotals := strings.Replace(sheet(finnish), "Bench", "Välisumma A,41,53,35\nBench", 1) +
		"Välisumma B,52,57,38\nYhteensä,93,110,73\n"
	for name, data := range map[string]string{
		"Arabic":               sheet("الطلب,القطع,اللحام,الطلاء"),
		"Greek":                sheet("Παραγγελία,Κοπή,Συγκόλληση,Βαφή"),
		"Japanese units":       sheet("製品,切断（分）,溶接（分）,塗装（分）"),
		"unknown units":        sheet("Rendelés,Vágás (perc),Hegesztés (perc),Festés (perc)"),
		"two lathes":           sheet("Työ,Sorvi 1,Sorvi 2,Maalaus"),
		"Russian totals":       sheet("Заказ,Резка,Сварка,Покраска") + "Итого,93,110,73\n",
		"Finnish totals":       sheet(finnish+",Yhteensä", "50 31 48 42 50 55") + "Yhteensä,93,110,73,276\n",
		"Finnish subtotals":    subtotals,
		"euros":                sheet(dutch+",Waarde", "199€ 85€ 240€ 60€ 310€ 99€"),
		"percent and weight":   sheet(dutch+",Klaar,Staal", "10% 50% 0% 5% 75% 20%", "120kg 3kg 95kg 7kg 8kg 9kg"),
		"dates with no year":   sheet(dutch+",Ophalen", "04.03. 04.03. 09.03. 11.03. 09.03. 17.03."),
		"Chinese dates":        sheet("订单,切割,焊接,喷漆,发运", "3月4日 3月4日 3月9日 3月11日 3月9日 3月17日"),
		"empty column":         sheet(dutch + ",Opmerking"),
		"notes":                sheet(dutch) + "\nPloegduur,480\n\nAkkoord,Jan,Datum,02-03-2026\n",
		"unknown row of units": sheet(finnish + "\n,minuuttia,minuuttia,minuuttia"),
		"numbered notes":       sheet(dutch) + "\n1) Tijden zonder omstellen\n2 ploegen,960\n",
		"subtotals, no names":  regexp.MustCompile(`(?m)^.*?,`).ReplaceAllString(subtotals, ""),
		"codes under names":    sheet(finnish + "\n,K1,K2,K3"),
		"groups of jobs":       strings.NewReplacer("Frame", "\nFrame", "Shelf", "\nShelf").Replace(sheet(dutch)),
		"units in cells": "Заказ;Резка;Сварка;Окраска\n" +
			fenceRows("%[4]s;%[1]s мин;%[2]s мин.;%[3]s,0 мин", fenceNames),
		"units with no space": "製品,切断,溶接,塗装\n" + fenceRows("%[4]s,%[1]s分,%[2]s分,%[3]s分", fenceNames),
		"repeated products": "Ürün,Kesim,Kaynak,Boya\n" + fenceRows("%[4]s,%[1]s,%[2]s,%[3]s",
			"Kapı Kapı Ray Ray Kapı Raf"),
		"products and orders": "Tuote,Tilaus,Sahaus,Hitsaus,Maalaus\n" +
			fenceRows("%[4]s,%[5]s,%[1]s,%[2]s,%[3]s", "Ovi Ovi Aita Aita Ovi Hylly", "1043 1017 1102 1088 1051 1099"),
		"Arabic digits": strings.NewReplacer("1", "١", "2", "٢", "3", "٣", "0", "٠").
			Replace(sheet("الطلب,القطع,اللحام,الطلاء")),
		"long, with a note":   longSheet("Tilaus,Kone,Kesto", "%[1]s,%[2]s,%[4]s") + "\nVuoro,480\n",
		"long, Chinese":       longSheet("工件,机器,加工时间", "%[1]s,%[2]s,%[4]s"),
		"long, Finnish":       longSheet("Tilaus,Kone,Kesto", "%[1]s,%[2]s,%[4]s"),
		"long, steps, a unit": longSheet("Tilaus,Vaihe,Kone,Kesto,Yksikkö", "%[1]s,%[3]d,%[2]s,%[4]s,min"),
	} {
		if times, flags := outcomeOf([]byte(data), Options{}); times != fence || flags != "" {
			t.Errorf("%s gave %q and %q", name, times, flags)
		}
	}
}

func ignoring(names ...string) Options { return Options{Ignore: names} }

func TestEachDoubtNamesItsCauseAndItsFlagSettlesIt(t *testing.T) {
	const small = "5 3 8 2 4 6"
	file := func(name string) string { return string(caseFile(t, name)) }
	pairs := "Tilaus,Saha asetus,Saha ajo,Hitsi asetus,Hitsi ajo\n" +
		"A,1,11,2,28\nB,3,4,4,10\nC,2,20,1,8\nD,1,2,3,5\nE,9,1,9,2\n"
	for _, c := range []struct {
		data, flag string
		options    Options
		times      string // fence, if empty
	}{
		{sheet("Tilaus,Kone 1,Kone 2,Kone 3,Kpl", small), `--ignore "Kpl"`, ignoring("kpl"), ""},
		{sheet("工件,工序一,工序二,工序三,批量", small), `--ignore "批量"`, ignoring("column 5"), ""},
		{sheet("Rendelés,Vágás (perc),Fúrás (perc),Festés (perc),Súly (q)", small), "lacks the unit",
			ignoring("Súly (q)"), ""},
		{sheet("Auftrag,Sägezeit,Bohrzeit,Lackierzeit,Lose", small), `--ignore "Lose"`, ignoring("Lose"), ""},
		{sheet(finnish+",Määräaika", dues), `--ignore "Määräaika"`, ignoring("Maaraaika"), ""},
		{sheet(dutch+",Stuks,Uiterlijk", counts, dues), `--quantity "Stuks"`, ignoring("Stuks", "Uiterlijk"), ""},
		{sheet(dutch+",Uiterlijk", "52 71 98 133 164 207"), "rise", ignoring("Uiterlijk"), ""},
		{sheet(dutch+",Waarde", "199.9 85 240.5 60 310 99"), "decimals", ignoring("Waarde"), ""},
		{sheet(dutch+",Tekening", "4711 1043 2290 1017 3888 2501"), "another scale", ignoring("Tekening"), ""},
		{sheet(dutch+",Beloofd", "46085 46085 46090 46092 46090 46098"), "look like dates", ignoring("Beloofd"), ""},
		{sheet("Auftrag,Sägen,Bohren,Fräsen,Rüstzeit", small), "setups", Options{Machines: []string{"Sägen",
			"Bohren", "Fräsen"}}, ""},
		{sheet("Job,Mix,Fill,Cap,Batch", small), `--keep "Batch"`, ignoring("Batch"), ""},
		{sheet(dutch) + "\nPloeg,48,50,42\n", `--ignore "Ploeg"`, ignoring("line 9"), ""},
		{sheet(dutch) + "\nHek,48,50,42\n", "stands apart", Options{Keep: []string{"Hek"}}, fence + "|48 50 42"},
		{sheet(finnish) + "Kapasiteetti,480,480,420\n", `--ignore "Kapasiteetti"`, ignoring("Kapasiteetti"), ""},
		{sheet(finnish) + "Keskiarvo,15.5,18.3,12.2\n", "average", ignoring("Keskiarvo"), ""},
		{strings.Replace(sheet(finnish), "Bench", "Asiakas,41,53,35\nBench", 1), "sum", ignoring("Asiakas"), ""},
		{finnish + "\n" + fenceRows("%[4]s,%[1]s,%[2]s,%[3]s", "Ovi Ovi Aita Katto Ovi Hylly"),
			`--job "Tilaus"`, Options{Job: "Tilaus"}, ""},
		{"Hull,Cut,Weld,Paint\n" + fenceRows("%[4]s,%[1]s,%[2]s,%[3]s", "17 42 23 58 31 64"), `--job "Hull"`,
			Options{Job: "Hull"}, ""},
		{"Tilaus,Saha,,Hitsi,\n,Asetus,Ajo,Asetus,Ajo" + pairs[strings.Index(pairs, "\n"):], "Saha Asetus",
			Options{Machines: []string{"Saha Ajo", "Hitsi Ajo"}}, "11 28|4 10|20 8|2 5|1 2"},
		{"ID,Väri,Koko,Saha,Hitsi\n1,Puna,S,3,5\n2,Puna,L,4,1\n3,Sini,S,9,7\n4,Sini,L,2,8\n", "every pair",
			Options{Machines: []string{"Saha", "Hitsi"}}, "3 5|4 1|9 7|2 8"},
		{sheet(dutch) + "\nHek,?,?,?\n", `"?" is not a time`, ignoring("Hek"), ""},
		{sheet(dutch+",Rang", "3 1 6 2 5 4"), "ranks", ignoring("Rang"), ""},
		{sheet("Pedido,Corte,Lijado,Pintura,Preparación", small), "setups", ignoring("preparacion"), ""},
		{sheet("Commande,Sciage,Soudage,Vernis,Date limite", small), "dates", ignoring("Date limite"), ""},
		{finnish + "\n" + fenceRows("%[4]s,%[1]s,%[2]s,%[3]s", "17 42 23 58 31 64"), `--job "Tilaus"`,
			Options{Job: "Tilaus"}, ""},
		{sheet(finnish+",Yksikkö", "min min tuntia min min min"), "different units", ignoring("Yksikkö"), ""},
		{strings.Replace(longSheet("Työ,Kone,Kesto,Yks", "%[1]s,%[2]s,%[4]s,min"), "8,min", "8,tuntia", 1),
			"the unit differs", ignoring("Yks"), ""},
		{pairs, "Saha asetus", Options{Machines: []string{"Saha", "Hitsi"}}, "12 30|7 14|22 9|3 8|10 11"},
		{longSheet("Tilaus,Kone,Erä,Kesto", "%[1]s,%[2]s,4,%[4]s"), `--quantity "Erä"`, ignoring("Erä"), ""},
		{longSheet("Tilaus,Kone,Odotus,Kesto", "%[1]s,%[2]s,1%[4]s,%[4]s"), `--duration "Kesto"`,
			Options{Duration: "Kesto"}, ""},
		{longSheet("Kone,Tilaus,Kesto", "%[2]s,%[1]s,%[4]s"), `--job "Tilaus"`, Options{Job: "Tilaus"}, ""},
		{file("machines-in-rows.csv"), "--layout machines", Options{Layout: RowPerMachine}, ""},
		{file("machines-in-rows.csv"), "more machines", Options{Machines: []string{"Laser", "Brake", "Booth"}}, ""},
		{file("filtered-row.xlsx"), "--ignore hidden", ignoring("hidden"), ""},
		{file("setup-run-two-headers.xlsx"), "--machines", Options{Machines: []string{"Cutting", "Welding",
			"Painting"}}, ""},
		{file("long-mixed-units-es.csv"), "--unit min", Options{Unit: "min"},
			"12 30 480|7 14 600|22 9 1020|5 26 660|16 13 1260|31 18 360"},
		{file("mixed-units-format.xlsx"), "--unit min", Options{Unit: "min"},
			"12 30 480|7 14 600|22 9 1020|5 26 660|16 13 1260|31 18 360"},
		{file("quantity-cant-es.csv"), `--quantity "Cant."`, Options{Quantity: "Cant."},
			"480 1200 320|35 70 50|2640 1080 2040|125 650 275|960 780 1260|310 180 60"},
	} {
		if _, flags := outcomeOf([]byte(c.data), Options{}); !strings.Contains(flags, c.flag) {
			t.Errorf("%.200q drew %q, want %s", c.data, flags, c.flag)
		}
		if times, flags := outcomeOf([]byte(c.data), c.options); times != cmp.Or(c.times, fence) || flags != "" {
			t.Errorf("%.200q with %+v gave %q and %q", c.data, c.options, times, flags)
		}
	}
}

func TestOptionsOverruleAnyPartOfAReading(t *testing.T) {
	const (
		wide = "Order,Part,Cut (min),Bake (h),Weight,Qty\n7,Gate,1.5,2,9,4\n8,Rail,6,0.25,3,0.5\n"
		long = "job,machine,time,qty\nA,X,1,2\nA,Y,2,2\nA,Z,3,2\nB,Z,6,10\nB,Y,5,10\nB,X,4,10\n"
	)
	for _, c := range []struct {
		data    string
		options Options
		want    string // a picture, or a part of the error
	}{
		{wide, Options{Unit: "min", Quantity: "qty"}, "Cut (min) Bake (h) | 7 6 480 | 8 3 7.5"},
		{wide, Options{Unit: "h", Job: "Part", Machines: []string{"Bake", "Cut"}},
			"Bake (h) Cut (min) | Gate 2 0.025 | Rail 0.25 0.1"},
		{wide, Options{Keep: []string{"Weight"}, Ignore: []string{"Qty", "Bake", "8"}}, "Cut (min) Weight | 7 1.5 9"},
		{"job,M1,M2\nA,90 s,2\nB,1:30,0\n", Options{Unit: "min"}, "M1 M2 | A 1.5 2 | B 90 0"},
		{"job,M1,M2,Unit\nA,1,2,h\nB,3,4,min\n", Options{Unit: "min"}, "M1 M2 | A 60 120 | B 3 4"},
		{"job,X setup,X run,Y setup,Y run,Lot\nA,5,2,7,0.5,10\n", Options{Quantity: "Lot"}, "X Y | A 25 12"},
		{"job,M1,Lot\nA,0:00:45,4\n", Options{Quantity: "Lot"}, "M1 | A 0:03:00"},
		{"machine,A,B\nCut,1,2\nWeld,3,4\nPieces,10,100\n", Options{Quantity: "Pieces"},
			"Cut Weld | A 10 30 | B 200 400"},
		{"job,M1\nA,1\nTotal,7\n", Options{Keep: []string{"line 3"}}, "M1 | A 1 | Total 7"},
		{"job,M1\nA,1\nA,2\nA (2),3\n", Options{Job: "job"}, "M1 | A 1 | A (3) 2 | A (2) 3"},
		{"job,M1,M10,M2\nA,1,2,3\n", Options{Machines: []string{"M1", "M2", "M10"}}, "M1 M2 M10 | A 1 3 2"},
		{long, Options{Quantity: "qty", Machines: []string{"Y", "X"}}, "Y X | A 4 2 | B 50 40"},
		{long, Options{Ignore: []string{"qty", "A", "Y"}}, "Z X | B 6 4"},
		{"a,b,c\n1,1,3\n1,2,5\n2,1,4\n2,2,1\n", Options{Job: "b", Duration: "c"}, "1 2 | 1 3 4 | 2 5 1"},
		{"a,b,c\n1,1,3\n1,2,5\n2,1,4\n2,2,1\n", Options{Machines: []string{"a", "b", "c"}},
			"a b c | 1 1 1 3 | 2 1 2 5 | 3 2 1 4 | 4 2 2 1"},

		{"job,M1,M2,Unit\nA,1,2,h\nB,3,4,min\n", Options{}, "--unit min"},
		{"job,M1\nA,1\n", ignoring("M3"), `--ignore names "M3", which the table lacks`},
		{"job,M1\nA,1\n", Options{Machines: []string{"M3"}}, `the headings are "job", "M1"`},
		{"job,M1\nA,1\n", ignoring("M1"), "no processing times"},
		{"job,1,2\n1,5,6\n2,7,8\n", ignoring("2"), "may mean a row or a column"},
		{"job,M1,M2\nA,1,2\n", Options{Duration: "M1"}, "--duration is for a table with a row per operation"},
		{"job,M1,Qty\nA,1,\n", Options{Quantity: "Qty"}, `line 2, column 3: "" is not a quantity`},
		{strings.Replace(long, "5,10", "5,9", 1), Options{Quantity: "qty"}, "differs between the rows of one job"},
		{long, Options{Machines: []string{"X", "W"}, Ignore: []string{"qty"}}, `--machines names "W"`},
	} {
		entries, err := Read("sheet", []byte(c.data), c.options)
		if err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q with %+v gave %v, want %s", c.data, c.options, err, c.want)
		} else if err == nil && picture(entries[0].Instance) != c.want {
			t.Errorf("%q with %+v gave %s, want %s", c.data, c.options, picture(entries[0].Instance), c.want)
		}
	}
}

func TestTheWholeReadingIsTold(t *testing.T) {
	route := strings.Fields("Saw Drill Mill Lathe Grind Weld Polish Paint Dry Pack")
	entry := readOne(t, "job,"+strings.Join(route, ",")+"\nA"+strings.Repeat(",1", len(route)), Detect)
	if want := "a row per job, through " + strings.Join(route, ", "); entry.How != want {
		t.Errorf("got %q, want %q", entry.How, want)
	}
}

// Options reach code that the fuzzers, which give none, do not.
func TestScrambledSheetsWithAnyOptionsGiveAnErrorOrAShop(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join("testdata", "shops", "*.csv"))
	if err != nil {
		t.Fatal(err)
	}
	token, read := regexp.MustCompile(`[^,\n]+|[,\n]`), 0
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 12))
		tokens := token.FindAllString(string(caseFile(t, filepath.Base(anyOf(random, paths...)))), 300)
		tokens = tokens[:anyOf(random, len(tokens), 1+random.IntN(len(tokens)))]
		for range random.IntN(3) {
			tokens[random.IntN(len(tokens))] = anyOf(random, "", "\n", ",", "Total", "0", anyOf(random, tokens...))
		}
		name := func() string {
			return anyOf(random, "", "", "", "", "", "", anyOf(random, tokens[:min(len(tokens), 14)]...),
				fmt.Sprint(anyOf(random, "line ", "column "), 1+random.IntN(5)))
		}
		options := Options{
			Layout: anyOf(random, Detect, Detect, RowPerJob, RowPerMachine), Unit: anyOf(random, "", "min"),
			Job: name(), Duration: name(), Quantity: name(), Keep: listOfOne(name()),
			Machines: append(listOfOne(name()), listOfOne(name())...), Ignore: listOfOne(name()),
		}
		if options.Check() != nil {
			continue
		}
		times, flags := outcomeOf([]byte(strings.Join(tokens, "")), options)
		if times == "" && flags == "" || strings.Contains(flags, "%!") {
			t.Errorf("seed %d gave %q and %q", seed, times, flags)
		}
		read += min(len(times), 1)
	}
	if read < 100 {
		t.Errorf("only %d sheets were read", read)
	}
}

// cleanHeaders name the jobs, and then up to six machines.
var cleanHeaders = []string{
	"Job Saw Drill Paint Deburr Anodise Label", "Auftrag Sägen Bohren Entgraten Härten Prüfen Verpacken",
	"Commande Découpe Pliage Soudure Ponçage Peinture Contrôle",
	"Pedido Corte Plegado Lijado Barnizado Control Embalaje",
	"Sipariş Kesim Büküm Kaynak Taşlama Boya Paketleme", "Заказ Резка Гибка Сварка Шлифовка Окраска Упаковка",
	"订单 切割 折弯 焊接 打磨 喷漆 包装", "製品 切断 曲げ 溶接 研磨 塗装 検査", "الطلب القطع الثني اللحام الصقل الطلاء التغليف",
	"Tilaus Sahaus Poraus Hitsaus Hionta Maalaus Pakkaus", "Εργασία Μ1 Μ2 Μ3 Μ4 Μ5 Μ6",
}

// Each machine has a scale of its own, of up to twenty times another's.
func TestCleanTablesDrawNoWarning(t *testing.T) {
	names := strings.Fields("Ash Birch Cedar Elm Fir Hazel Larch Maple Oak Pine Rowan Teak Willow Yew")
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 11))
		scales := make([]int, 2+random.IntN(5))
		for machine := range scales {
			scales[machine] = anyOf(random, 20, 30, 60, 99, 400)
		}
		text := strings.Join(strings.Fields(anyOf(random, cleanHeaders...))[:1+len(scales)], ",")
		step, numbered := anyOf(random, 1, 1, 5, 0.5), random.IntN(2) == 0
		var want []string
		for job := range len(scales) + 1 + random.IntN(8) {
			var times []string
			for _, scale := range scales {
				times = append(times, fmt.Sprint(step*float64(1+random.IntN(scale))))
			}
			name := names[job]
			if numbered {
				name = fmt.Sprint("Z-", job+1)
			}
			text += "\n" + name + "," + strings.Join(times, ",")
			want = append(want, strings.Join(times, " "))
		}
		if times, flags := outcomeOf([]byte(text), Options{}); times != strings.Join(want, "|") || flags != "" {
			t.Errorf("seed %d: %q gave %q and %q", seed, text, times, flags)
		}
	}
}

func TestMeansGradesAndLargeLastColumnsAreDoubtedInAnyLanguage(t *testing.T) {
	const jobs = "A,12,30,8,1\nB,7,14,10,3\nC,22,9,17,2\nD,5,26,11,1\nE,16,13,21,2\n"
	for label, sheet := range map[string]string{
		"Átlag":      "Munka,Fűrész,Fúró,Festő\nA,12,30,8\nB,7,14,10\nC,22,9,17\nD,5,26,11\nÁtlag,12,20,12\n",
		"Důležitost": "Zakázka,Řezání,Svařování,Lakování,Důležitost\n" + jobs,
		"Quote":      "Job,Saw,Drill,Quote\nA,35,20,480\nB,42.5,35,350\nC,20,25,290\nD,45,40,210\nE,12.5,15,60\n",
		"Tenggat":    "Pesanan,Potong,Las,Cat,Tenggat\nA,12,30,8,187\nB,7,14,10,243\nC,22,9,17,161\nD,5,26,11,298\nE,16,13,21,205\n",
	} {
		if _, flags := outcomeOf([]byte(sheet), Options{}); !strings.Contains(flags, `--ignore "`+label) {
			t.Errorf("%s: got %q", label, flags)
		}
		if _, flags := outcomeOf([]byte(sheet), Options{Keep: []string{label}}); flags != "" {
			t.Errorf("%s, kept: got %q", label, flags)
		}
	}
}

func TestKeepMayNameARowThatWasNeverInDoubt(t *testing.T) {
	const sheet = "Job,Saw,Drill\nA,1,2\nB,3,5\nC,8,4\nD,6,9\nE,2,2\nF,7,1\n"
	if times, flags := outcomeOf([]byte(sheet), Options{Keep: []string{"B"}}); times == "" || flags != "" {
		t.Errorf("got %q and %q", times, flags)
	}
}

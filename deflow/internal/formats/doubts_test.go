package formats

import (
	"strings"
	"testing"
)

func TestAFlagSettlesADoubtfulRouteOrLastColumn(t *testing.T) {
	const (
		steps = "job,Vaihe,machine,time\nA,10,Saha,12\nA,30,Maali,8\nA,20,Hitsi,30\n" +
			"B,10,Saha,7\nB,30,Maali,10\nB,20,Hitsi,14\n"
		two = "12 30 8|7 14 10"
	)
	route := Options{Machines: []string{"Saha", "Hitsi", "Maali"}}
	for _, c := range []struct {
		name, text, named string
		settled           Options
		want              string
	}{
		{"steps against the rows", steps, `"Vaihe"`, route, two},
		{"rows against the steps", steps, `"Vaihe"`, Options{Ignore: []string{"Vaihe"}}, "12 8 30|7 10 14"},
		{
			"setups that rise as steps do", longSheet("job,machine,setup,time", "%s,%s,%d,%s"),
			`"setup"`, Options{Duration: "time"}, fence,
		},
		{
			"sorted keys in records", `{"machines": ["Saha", "Hitsi", "Maali"], "jobs": [
				{"name": "A", "times": {"Hitsi": 30, "Maali": 8, "Saha": 12}},
				{"name": "B", "times": {"Hitsi": 14, "Maali": 10, "Saha": 7}}]}`,
			`--machines "Saha,Hitsi,Maali"`, route, two,
		},
		{
			"sorted keys in named rows", `{"route": ["Saha", "Hitsi", "Maali"], "jobs": {
				"A": {"Hitsi": 30, "Maali": 8, "Saha": 12}, "B": {"Hitsi": 14, "Maali": 10, "Saha": 7}}}`,
			`--machines "Saha,Hitsi,Maali"`, route, two,
		},
		{
			"a column of averages", sheet(dutch+",Keskiarvo", "16.67 10.33 16 14 16.67 18.33"),
			"average", Options{Ignore: []string{"Keskiarvo"}}, fence,
		},
		{
			"a column of maxima", sheet(dutch+",Suurin", "30 14 22 26 21 31"),
			"greatest", Options{Ignore: []string{"Suurin"}}, fence,
		},
		{
			"rows of maxima and minima",
			"Työ,Saha,Pora,Maali\nA,12,30,8\nB,7,14,10\nC,22,9,17\nD,8,26,11\nSuurin,22,30,17\nPienin,7,9,8\n",
			`"Pienin"`, Options{Ignore: []string{"Suurin", "Pienin"}}, two + "|22 9 17|8 26 11",
		},
		{
			"a table beside the times", sheet(dutch+",,Viikko", ",14 ,9 ,23 ,11 ,17 ,28"),
			"empty column", Options{Ignore: []string{"Viikko"}}, fence,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			if times, flags := outcomeOf([]byte(c.text), Options{}); times == "" || !strings.Contains(flags, c.named) {
				t.Errorf("got %q and %q, want a warning with %s", times, flags, c.named)
			}
			if times, flags := outcomeOf([]byte(c.text), c.settled); times != c.want || flags != "" {
				t.Errorf("with %+v got %q and %q, want %q and no warning", c.settled, times, flags, c.want)
			}
		})
	}
}

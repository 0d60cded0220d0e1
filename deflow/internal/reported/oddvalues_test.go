package reported

import (
	"strings"
	"testing"
)

func TestNumbersThatAreNoResultsAreLeftOutOrDoubted(t *testing.T) {
	const (
		long     = "algorithm,instance,run,makespan\nSA,a,1,90\nSA,a,2,91\nGA,a,1,100\nGA,a,2,"
		longRead = "a/SA[90 91] a/GA[100]"
		wide     = "\na,1286,1278,8\nb,1365,1359,6"
		wideRead = "a/NEH[1286] a/GA[1278] b/NEH[1365] b/GA[1359]"
		log      = "method,iterations,makespan\nGA,1,130\nGA,2,"
		bounded  = "method,instance,makespan\nGA,a,130\nSA,a,120\n"
		counted  = "instance,GA,SA\na,5,6\nb,7,8\n"
		gaps     = "instance,NEH %,GA %,X %\na,3.3,1.2,2.1\nb,5.0,1.1,3.9\nc,3.7,2.9,0.8\nd,4.1,0.4,"
	)
	for name, c := range map[string]struct {
		text          string
		options       Options
		want, warning string
	}{
		"a makespan of -1":    {text: long + "-1", want: longRead, warning: "-1 for GA on a"},
		"a makespan of 0":     {text: long + "0", want: longRead, warning: "0 for GA on a"},
		"another measure":     {text: long + "0\nGA,a,3,7", options: Options{Measure: "other", Goal: smaller}},
		"Excel's #NV":         {text: long + "#NV", want: longRead, warning: "1 cell"},
		"nines":               {text: long + "9999999", warning: "9999999 for GA on a"},
		"the largest integer": {text: long + "9223372036854775807", warning: "far from the others"},
		"true nines":          {text: "instance,GA,SA\na,9999,9870"},
		"an unlabelled 0":     {text: "instance,GA,SA\na,0,900\nb,700,710", warning: "0 for GA on a"},
		"a true 0":            {text: "instance,GA,SA\na,0,900\nb,70,710"},
		"tardiness": {
			text: "instance,GA,SA\na,0,900\nb,-1,710", options: Options{Measure: "tardiness"},
			want: "a/GA[0] a/SA[900] b/SA[710]", warning: "(-1 for GA on b)",
		},
		"a status":      {text: "algorithm,makespan,status\nGA,50,failed\nSA,90,ok", warning: `says "failed"`},
		"a good status": {text: "algorithm,makespan,status\nGA,50,optimal\nSA,90,feasible"},

		"a difference":    {text: "instance,NEH,GA,Diff" + wide, want: wideRead},
		"a saving":        {text: "instance,NEH,GA,Saving" + wide, want: wideRead},
		"a German time":   {text: "instance,NEH,GA,Laufzeit" + wide, want: wideRead},
		"a French spread": {text: "instance,NEH,GA,GA écart-type" + wide, want: wideRead},
		"any other word":  {text: "instance,NEH,GA,Vinst" + wide, warning: "far below NEH and GA"},
		"a kept one":      {text: "instance,NEH,GA,Vinst" + wide, options: Options{Keep: []string{"Vinst"}}},
		"a melted one":    {text: "method,instance,value\nNEH,a,1286\nGA,a,1278\nDiff,a,8", warning: "Diff was taken"},
		"a row of them":   {text: "method,a,b\nNEH,1286,1365\nGA,1278,1359\nDiff,8,6", want: wideRead},
		"computed":        {text: gaps + "3.7", warning: "difference or ratio of NEH and GA"},
		"not computed":    {text: gaps + "3.6"},
		"ratios alone":    {text: "instance,GA ratio,SA ratio\na,105,106", want: "a/GA ratio[105] a/SA ratio[106]"},
		"a standard GA":   {text: "instance,Standard GA,SA\na,5,6", want: "a/Standard GA[5] a/SA[6]"},
		"a rank-based GA": {text: "instance,Rank-based GA,SA\na,5,6", warning: `left out "Rank-based GA"`},
		"a success rate":  {text: "algorithm,success rate (%)\nGA,13\nSA,42", warning: "--goal"},
		"a pivot's totals": {
			text: "instance,GA,SA,Total Geral\na,5,6,5.5\nb,7,8,7.5\nGesamtergebnis,6,7,6.5", want: plain,
		},
		"subtotals": {
			text: "instance,method,value\na,GA,5\na,SA,6\na Total,,11\nb,GA,7\nb,SA,8\nb Total,,15", want: plain,
		},
		"quartiles":      {text: "method,mean,25%,50%,75%\nGA,5,4,6,7", want: "the instance/GA[5]"},
		"a sorted index": {text: ",instance,GA,SA\n7,a,5,6\n3,b,7,8", want: plain},
		"dimensions": {
			text: "method,function,dim,value\nGA,a,10,5\nGA,a,30,7\nSA,a,10,6\nSA,a,30,8",
			want: "10 a/GA[5] 10 a/SA[6] 30 a/GA[7] 30 a/SA[8]",
		},
		"sizes as runs":  {text: "method,jobs,value\nGA,20,500\nGA,50,900", warning: `"jobs" differs`},
		"limits as runs": {text: "method,time limit,value\nGA,20,500\nGA,50,400", warning: `"time limit" differs`},

		"a namesake":     {text: "instance,DE,Diff DE\na,500,510", warning: `left out "Diff DE"`},
		"Diff in a name": {text: "instance,DiffEvo,Diff DE\na,500,510", want: "a/DiffEvo[500] a/Diff DE[510]"},
		"with its best":  {text: "instance,Diff Evo best,Diff Evo avg\na,500,510", want: "a/Diff Evo avg[510]"},
		"a row's name":   {text: "method,a,b\nGA,500,700\nSaving,510,710", warning: `left out row "Saving"`},
		"DE's mean":      {text: "method,a,b\nDE mean,5,7", want: "a/DE mean[5] b/DE mean[7]"},

		"hours":            {text: "instance,GA,SA\na,1:30,2:00", want: "a/GA[5400] a/SA[7200]"},
		"a stopwatch":      {text: "instance,GA,SA\na,59:30,1:02:10", warning: "59:30 for GA on a"},
		"headed m:ss":      {text: "instance,GA (mm:ss),SA\na,59:30,1:02:10", want: "a/GA[3570] a/SA[3730]"},
		"headed h:mm:ss":   {text: "method,cost (h:mm:ss)\nGA,1:30", want: "the instance/GA[5400]"},
		"a long BKS":       {text: bounded + "BKS,a,110\nLB,a,100\nLB,b,-", want: "a/GA[130]@110 a/SA[120]@110"},
		"a long LB":        {text: bounded + "LB,a,125", want: "a/GA[130] a/SA[120]", warning: "lower bound"},
		"runs of an OPT":   {text: bounded + "OPT,a,110\nOPT,a,111", want: "a/GA[130] a/SA[120] a/OPT[110 111]"},
		"a log":            {text: log + "100", warning: "the log of one run"},
		"two logs":         {text: log + "100\nGA,1,140\nGA,2,110", warning: "the log of one run"},
		"a log of a walk":  {text: log + "135\nGA,3,120\nGA,4,125\nGA,5,110\nGA,6,115", warning: "the log of"},
		"a log by time":    {text: "method,time,cost\nA,1,9\nA,2,8\nA,3,8\nA,5,7\nA,8,6\nA,9,5", warning: "the log"},
		"runs' iterations": {text: log + "100\nGA,2,120"},
		"runs' times":      {text: "method,seconds,makespan\nGA,1.1,130\nGA,1.2,100"},
		"not feasible":     {text: "method,makespan,feasible\nGA,50,False\nSA,90,True", warning: "(50 for GA on"},
		"feasible":         {text: "instance,GA,SA,feasible\na,5,6,1\nb,7,8,1", want: plain},
		"failed":           {text: "method,makespan,failed\nGA,50,0\nSA,90,1", warning: "(90 for SA on"},
		"tallies":          {text: counted + "N,2,2\nBest count,2,0\nWins,2,0\n+/=/-,2/0/0,-\nTies,0,0", want: plain},
		"a row for a sign": {text: counted + "-,0,2\n+,2,0\n≈,0,0", want: plain},
		"tallies, turned":  {text: "method,a,b,Best count\nGA,5,7,2\nSA,6,8,0\nTies,0,0,0", want: plain},
		"an instance N":    {text: counted + "N,6,7", warning: `left out row "N"`},
		"M and N":          {text: "instance,GA\nM,5\nN,2", want: "M/GA[5] N/GA[2]"},
	} {
		set, warnings, err := readText(t, c.text, c.options)
		if err != nil || c.want != "" && spelt(set) != c.want {
			t.Errorf("%s: got %s, %v, want %s", name, spelt(set), err, c.want)
		}
		if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: warned %q, want %q", name, warnings, c.warning)
		}
	}
}

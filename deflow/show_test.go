package deflow

import (
	"testing"

	"github.com/go-gota/gota/dataframe"

	"github.com/deflow/deflow/deflow/internal/frame"
	"github.com/deflow/deflow/deflow/taguchi"
)

func TestShowGivesWordsAndTablesInsteadOfStructs(t *testing.T) {
	design := Must(taguchi.Plan(taguchi.NewFactor("hours", 0.5, 0.75), taguchi.NewFactor("flour", "wheat", "rye")))
	data := design.Rows.Mutate(frame.Floats("y", []float64{1, 1, 1, 1}))
	analysis := Must(taguchi.Analyze(data, taguchi.Options{Factors: design.Rows.Names(), Response: "y", Goal: taguchi.Smaller}))
	shops := Must(LoadAll("ta001", "ta002"))
	for want, value := range map[string]any{
		"L4, of 4 rows.\nhours  flour\n 0.50  wheat": design,
		"tie for best":                      analysis,
		"factor  level  rows  mean  sn":     analysis,
		"ig destroy=6 ":                     IG{Destroy: 6},
		"setting\nneh\njohnson\n":           List{NEH{}, Johnson{}},
		"f=0.5 cr=0.1":                      Grid{F: []float64{0.2, 0.5}, Cr: []float64{0.1}},
		"2 instances × 1 setting × 3 runs.": Study{Instances: shops, Runs: 3},
		"shop\nta001: 20 jobs":              shops,
		"one\ntwo\n":                        []Finding{{Text: "one"}, {Text: "two"}},
		"a     b\n面包  1\n":                  dataframe.New(frame.Strings("a", []string{"面包"}), frame.Ints("b", []int{1})),
		"Error: the design is empty":        taguchi.Design{},
		"Error: the analysis is empty":      &taguchi.Analysis{},
		"the diagnosis is empty":            taguchi.Diagnosis{},
		"Error: a setting is nil":           List{nil},
		"Error: the study has no instances": Study{},
	} {
		wantMention(t, shownText(t, value), want)
	}
}

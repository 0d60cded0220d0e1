package taguchi_test

import (
	"fmt"
	"log"

	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/taguchi"
)

func ExamplePlan() {
	design, err := taguchi.Plan(
		taguchi.NewFactor("heat", 180, 220),
		taguchi.NewFactor("hours", 0.5, 0.75),
		taguchi.NewFactor("flour", "wheat", "rye"),
	)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(design.Array, design.Rows.Nrow(), design.Rows.Col("flour"))
	fmt.Println(taguchi.Diagnose(design.Rows))
	// Output:
	// L4 4 [wheat rye rye wheat]
	// The 4 rows are an orthogonal array. The main effects take 4 parameters; degrees of freedom left for error: 0. <nil>
}

func ExampleAnalyze() {
	heights := series.New([]float64{7.1, 8.0, 7.4, 8.3, 9.1, 8.6, 9.2, 9.9, 9.0}, series.Float, "height")
	data := taguchi.Array("L9").Mutate(heights)
	analysis, err := taguchi.Analyze(data, taguchi.Options{Factors: []string{"c1", "c2"}, Response: "height", Goal: taguchi.Larger})
	if err != nil {
		log.Fatal(err)
	}
	best, err := analysis.Best(taguchi.SN)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v should give %.2f\n", best, analysis.Predict(best).Col("predicted").Elem(0).Float())
	// Output: map[c1:3 c2:2] should give 9.86
}

func ExampleDiagnose() {
	lacksARow := taguchi.Array("L9").Subset([]int{0, 1, 2, 3, 4, 5, 6, 7})
	diagnosis, err := taguchi.Diagnose(lacksARow, "c1", "c2")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(diagnosis.Orthogonal, diagnosis.ResidualDF, diagnosis.Balance.Col("rows_per_level").Elem(0))
	// Output: false 3 3 3 2
}

// Three factors saturate L4. Pooling the weakest gives the others an error to be tested against.
func ExampleAnalysis_Pool() {
	data := taguchi.Array("L4").Mutate(series.New([]float64{10, 14, 20, 28}, series.Float, "yield"))
	analysis, err := taguchi.Analyze(data, taguchi.Options{Factors: []string{"c1", "c2", "c3"}, Response: "yield", Goal: taguchi.Larger})
	if err != nil {
		log.Fatal(err)
	}
	if analysis, err = analysis.Pool("c3"); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("F: %.0f\n", analysis.ANOVA(taguchi.Mean).Col("f").Float()[:2])
	fmt.Println(analysis.Confirm(map[string]string{"c1": "2", "c2": "2"}, 26, 29).Col("verdict").Elem(0))
	// Output:
	// F: [36 9]
	// within the interval
}

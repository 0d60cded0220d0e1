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

package de_test

import (
	"context"
	"fmt"
	"log"

	"github.com/deflow/deflow/deflow/de"
	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/solver"
)

func ExampleClassic() {
	shop, err := flowshop.New("five jobs", [][]int64{{3, 6}, {5, 2}, {1, 2}, {6, 6}, {7, 5}})
	if err != nil {
		log.Fatal(err)
	}
	setting := de.Classic{Strategy: de.Rand1Bin, F: 0.5, Cr: 0.2, Np: 10}
	result, err := solver.Solve(context.Background(), setting, shop, solver.Stop{Generations: 50}, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Makespan, "after", result.Evaluations, "evaluations")
	// Output: 24 after 510 evaluations
}

func ExampleDecoding_Order() {
	keys := []float64{0.7, 0.1, 0.9, 0.4}
	fmt.Println(de.Sort.Order(keys))
	fmt.Println(de.Rank.Order(keys))
	// Output:
	// 2 4 1 3
	// 3 1 4 2
}

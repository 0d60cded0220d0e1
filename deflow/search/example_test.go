package search_test

import (
	"context"
	"fmt"
	"log"

	"github.com/deflow/deflow/deflow/flowshop"
	"github.com/deflow/deflow/deflow/search"
	"github.com/deflow/deflow/deflow/solver"
)

func ExampleHybrid() {
	// A row for each job, and a column for each machine.
	instance, err := flowshop.New("bakery", [][]int64{{5, 9, 8}, {9, 3, 10}, {9, 4, 5}, {4, 8, 8}, {3, 5, 6}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), search.Hybrid{}, instance, solver.Stop{}, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Makespan, result.Status)
	// Output: 46 optimal
}

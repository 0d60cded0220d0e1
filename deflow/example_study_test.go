package deflow_test

import (
	"context"
	"fmt"
	"os"

	"github.com/deflow/deflow/deflow"
)

func ExampleSolve() {
	shop := deflow.Must(deflow.Load("ta001"))
	run := deflow.Must(deflow.Solve(context.Background(), shop, deflow.Options{Algorithm: deflow.Exact{}, Stop: deflow.Stop{Target: 1278}}))
	fmt.Println(run.Makespan, len(run.Sequence))
	// Output: 1278 20
}

func ExampleStudy() {
	study := deflow.Study{
		Instances: deflow.Must(deflow.LoadAll("ta001")),
		Settings:  deflow.Grid{Strategies: []deflow.Strategy{2, 7}, F: []float64{0.2}, Cr: []float64{0.1}},
		Runs:      5,
		Stop:      deflow.Stop{Generations: 100},
		Store:     deflow.NoStore,
	}
	results := deflow.Must(study.Run(context.Background()))
	fmt.Println(results)
	fmt.Println(results.Summary("strategy").Names())
	// Output:
	// 10 runs of 2 settings on 1 instance
	// [instance strategy runs min mean max sd gap hit_rate found_at convergence seconds]
}

func ExampleCustom() {
	guess := deflow.Custom("guess", 1, func(t *deflow.Tracker) {
		for ok := true; ok; ok = t.Next() {
			t.Evaluate(t.Rand().Perm(t.Instance().Jobs()))
		}
	})
	study := deflow.Study{
		Instances: deflow.Must(deflow.LoadAll("ta001")),
		Settings:  deflow.List{guess},
		Stop:      deflow.Stop{Evaluations: 1000},
		Store:     deflow.NoStore,
	}
	results := deflow.Must(study.Run(context.Background()))
	if err := deflow.WriteTable(os.Stdout, results.Select("setting", "evaluations", "status"), "csv"); err != nil {
		fmt.Println(err)
	}
	// Output:
	// setting,evaluations,status
	// guess,1000,evaluations
}

package deflow_test

import (
	"fmt"

	"github.com/deflow/deflow/deflow"
)

func ExampleLoad() {
	shop, err := deflow.Load("ta001")
	fmt.Println(shop, err)
	// Output: ta001: 20 jobs × 5 machines, generated from Taillard's seed; optimum 1278 <nil>
}

func ExampleLoadAll() {
	for _, shop := range deflow.Must(deflow.LoadAll("ta009..ta011", "ta120")) {
		fmt.Println(shop.Name(), shop.Jobs(), shop.Machines())
	}
	// Output:
	// ta009 20 5
	// ta010 20 5
	// ta011 20 10
	// ta120 500 20
}

func ExampleShop_Schedule() {
	shop := deflow.Must(deflow.NewShop("bakery", [][]float64{{3, 5.5}, {4, 1}, {9, 7}},
		deflow.Names{Jobs: []string{"Rye", "Bagel", "Scone"}, Machines: []string{"Mix", "Bake"}}))
	fmt.Println(deflow.Must(shop.Schedule()))
	fmt.Println(deflow.Must(shop.Schedule("Rye", "Scone", "Bagel")))
	// Output:
	// makespan 23: Rye, Bagel, Scone
	// makespan 20: Rye, Scone, Bagel
}

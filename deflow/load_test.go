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

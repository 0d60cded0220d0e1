package figures

import (
	"testing"

	"github.com/deflow/deflow/deflow/internal/chart"
)

func TestALogarithmicBinHoldsThePowerOfTenAtItsLowerEdge(t *testing.T) {
	for power := 10.0; power < 1e16; power *= 10 {
		edges := binsOf(chart.Axis{Log: true}, []float64{power / 7, power / 2, power}, 0)
		if bin := edges.Bin(power); edges[bin] != power {
			t.Errorf("%v is counted from %v to %v", power, edges[bin], edges[bin+1])
		}
	}
}

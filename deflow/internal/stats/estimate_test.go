package stats

import (
	"math"
	"testing"
)

func TestWelchsIntervalAgreesWithSciPy(t *testing.T) {
	// scipy.stats.ttest_ind([1278, 1330, 1334], [1278, 1280, 1279], equal_var=False).confidence_interval()
	got := NewEstimate([]float64{1278, 1330, 1334}).Minus(NewEstimate([]float64{1278, 1280, 1279}))
	if math.Abs(got.Size-35) > 1e-9 || math.Abs(got.Margin-77.49472505773504) > 1e-6 {
		t.Errorf("got %v ± %v", got.Size, got.Margin)
	}
}

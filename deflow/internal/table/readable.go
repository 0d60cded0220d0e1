package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/go-gota/gota/series"

	"github.com/deflow/deflow/deflow/internal/frame"
)

const (
	shownDigits = 4 // significant digits of a column's largest number
	minDecimals = 2
	maxDecimals = 6
)

// Readable writes a column for people. Real numbers share one count of decimals, so that they line up;
// one that would round to zero is written with an exponent, and a missing one as nothing.
func Readable(column series.Series) []string {
	if column.Type() != series.Float {
		return frame.Texts(column)
	}
	values := column.Float()
	decimals := decimalsFor(values)
	return frame.Map(values, func(value float64) string {
		switch size := math.Abs(value); {
		case math.IsNaN(value):
			return ""
		case math.IsInf(value, 0):
			return strings.TrimPrefix(frame.Number(value), "+")
		case size == 0:
			value = 0 // not −0
		case size >= 1e15 || size < math.Pow10(-decimals)/2:
			return strconv.FormatFloat(value, 'e', 1, 64)
		}
		return strconv.FormatFloat(value, 'f', decimals, 64)
	})
}

func decimalsFor(values []float64) int {
	largest, needed := 0.0, 0
	for _, value := range values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			continue
		}
		largest = max(largest, math.Abs(value))
		// Twelve digits, so that 0.1 + 0.2 needs one decimal.
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(value), 'e', 11, 64), "e")
		power, _ := strconv.Atoi(exponent)
		needed = max(needed, len(strings.TrimRight(mantissa, "0"))-2-power)
	}
	if needed <= shownDigits-1 && largest < 1000 || largest == 0 {
		return needed
	}
	whole := int(math.Floor(math.Log10(largest))) + 1
	return min(needed, maxDecimals, max(minDecimals, shownDigits-whole))
}

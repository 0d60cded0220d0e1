package frame

import (
	"slices"
	"testing"

	"github.com/go-gota/gota/series"
)

func TestInferredGivesEveryValueBackAsSpelt(t *testing.T) {
	for _, c := range []struct {
		values []string
		want   series.Type
	}{
		{[]string{"1", "999999999999999"}, series.Int},
		{[]string{"0.30000000000000004", "2", "1e-07"}, series.Float},
		{[]string{"1", ""}, series.Float},
		{[]string{"007", "8"}, series.String},
		{[]string{"1.50"}, series.String},
		{[]string{"Inf", "NaN"}, series.String},
		{[]string{"9007199254740993"}, series.String},
		{[]string{""}, series.String},
	} {
		if column := Inferred("x", c.values); column.Type() != c.want || !slices.Equal(Texts(column), c.values) {
			t.Errorf("%q became %s %q", c.values, column.Type(), Texts(column))
		}
	}
}

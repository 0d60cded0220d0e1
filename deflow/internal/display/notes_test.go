package display

import (
	"strings"
	"testing"
)

func TestAWarningIsOneHarmlessLine(t *testing.T) {
	var got strings.Builder
	defer SendNotesTo(&got)()
	Warn("the heading \"a\nb\x1b\" is odd")
	Remark("2 runs")
	if want := "warning: the heading \"a b \" is odd\n2 runs\n"; got.String() != want {
		t.Errorf("got %q, want %q", got.String(), want)
	}
}

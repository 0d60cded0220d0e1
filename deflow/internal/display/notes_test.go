package display

import (
	"fmt"
	"maps"
	"slices"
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

func TestATallyInANotebookAddsUpInOneOutput(t *testing.T) {
	tally := Tally{Sentence: func(part, whole int) string { return fmt.Sprint(part, " of ", whole) }}
	outputs := map[string]string{}
	show := func(bundle Bundle, id string) { outputs[id] = bundle.Text }
	tally.addUp(0, 5, show)
	if len(outputs) > 0 {
		t.Errorf("none of 5 shows %q", outputs)
	}
	tally.addUp(2, 3, show)
	tally.addUp(4, 4, show)
	if got := slices.Collect(maps.Values(outputs)); !slices.Equal(got, []string{"6 of 12"}) || outputs[""] != "" {
		t.Errorf("got %q", outputs)
	}
}

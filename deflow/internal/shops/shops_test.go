package shops

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Taillard's files name no instance, so the names must come from the times.
func TestInstancesOfATaillardFileGetTheirNamesAndBounds(t *testing.T) {
	var text strings.Builder
	for _, name := range []string{"ta002", "ta011"} {
		shop, err := Load(name, Options{})
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintf(&text, "number of jobs, number of machines, initial seed, upper bound and lower bound :\r\n"+
			"%d %d 1 9999 1\r\nprocessing times :\r\n", shop.Jobs(), shop.Machines())
		for machine := range shop.Machines() {
			for job := range shop.Jobs() {
				fmt.Fprintf(&text, "%3d", shop.Time(job, machine))
			}
			text.WriteString("\r\n")
		}
	}
	path := filepath.Join(t.TempDir(), "tai.txt")
	if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	// The optima are from Taillard (1993).
	want := [][]string{{"name", "best_known"}, {"ta002", "1359.000000"}, {"ta011", "1582.000000"}}
	if got := List(path, Options{}).Select(want[0]).Records(); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q", got)
	}
}

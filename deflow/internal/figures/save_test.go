package figures

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/deflow/deflow/deflow/internal/chart"
	"github.com/deflow/deflow/deflow/internal/display"
)

func TestSavingWarnsOfNumberedNames(t *testing.T) {
	figure := chart.New("", "", chart.CriticalDifference([]string{"طلب", "b"}, []float64{1, 2}, 0.5))
	for name, warns := range map[string]bool{"a.png": true, "a.pdf": true, "a.svg": false} {
		var notes strings.Builder
		restore := display.SendNotesTo(&notes)
		err := Save(figure, filepath.Join(t.TempDir(), name))
		restore()
		if err != nil || strings.Contains(notes.String(), `"طلب" is [1]. SVG shows`) != warns {
			t.Errorf("%s: notes %q, error %v", name, notes.String(), err)
		}
	}
}

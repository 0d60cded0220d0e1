package catalog

import (
	"testing"

	"github.com/deflow/deflow/deflow/internal/testenv"
)

func TestEveryBenchmarkLoadsWithItsHash(t *testing.T) {
	testenv.UseSharedData(t)
	for _, b := range All() {
		instance, _, err := Load(b.Name)
		if err != nil || instance.Hash() != b.Hash {
			t.Errorf("%s: %v", b.Name, err)
		}
	}
}

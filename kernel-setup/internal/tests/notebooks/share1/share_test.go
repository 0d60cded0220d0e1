//go:build unix

package share_test

import (
	"testing"

	"github.com/deflow/deflow/kernel-setup/internal/harness"
	"github.com/deflow/deflow/kernel-setup/internal/tests/notebooks"
)

func TestMain(m *testing.M) { harness.Main(m) }

func TestNotebooksRunAndShowTablesAndPlots(t *testing.T) { notebooks.CheckShare(t) }

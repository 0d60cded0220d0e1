package testenv

import (
	"strings"
	"testing"
)

// WantError fails the test unless there is an error whose message holds the text.
func WantError(t testing.TB, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error %v, want one with %q", err, want)
	}
}

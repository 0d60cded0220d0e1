package testenv

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// CheckProperty is rapid.Check on the same cases every time, unless -rapid.seed names others.
func CheckProperty(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		if err := seed.Value.Set("2017"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

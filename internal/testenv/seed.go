package testenv

import (
	"flag"
	"testing"
)

// RunSeeded runs a package's tests from its TestMain with a fixed seed for the
// property tests, so that every run is the same. -rapid.seed chooses another.
func RunSeeded(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

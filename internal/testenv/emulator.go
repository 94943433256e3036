package testenv

import (
	"os"
	"testing"
)

// Emulator returns the program that runs this test binary on another kind of
// processor, or "" if there is none. ROOSTER_TEST_EMULATOR names it, since the
// kernel may be unable to start such binaries by itself.
func Emulator() string { return os.Getenv("ROOSTER_TEST_EMULATOR") }

// Native skips a test under an emulator. It is for those that start many Go programs,
// or build their own.
func Native(t testing.TB) {
	t.Helper()
	if Emulator() != "" {
		t.Skip("needs a processor that is not emulated")
	}
}

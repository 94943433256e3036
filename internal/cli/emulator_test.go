package cli

import (
	"fmt"
	"os"
	"os/exec"
	"testing"

	"github.com/rooster-math/rooster/internal/testenv"
)

// emulatedTests runs the tests. Under an emulator it first replaces the copy of
// this binary that is on PATH by a script that starts it through the emulator.
type emulatedTests struct{ *testing.M }

func (m emulatedTests) Run() int {
	if emulator := testenv.Emulator(); emulator != "" {
		if err := wrapInEmulator(emulator, "rooster"); err != nil {
			fmt.Fprintln(os.Stderr, err)
			return 1
		}
	}
	return m.M.Run()
}

func wrapInEmulator(emulator, name string) error {
	path, err := exec.LookPath(name)
	if err != nil {
		return err
	}
	if err := os.Rename(path, path+".foreign"); err != nil {
		return err
	}
	// qemu's -0 sets the name by which the program sees itself called.
	return os.WriteFile(path, fmt.Appendf(nil, "#!/bin/sh\nexec '%s' -0 \"$0\" '%s.foreign' \"$@\"\n", emulator, path), 0o755)
}

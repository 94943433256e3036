package cli

import (
	"os"
	"os/exec"
	"testing"
)

func TestPictureSurvivesAClosedPipe(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err == nil {
		err = reader.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = writer.Close() }()
	cmd := exec.Command("rooster", "lll", "[[19 7][30 12]]", "--plot", "p.svg")
	cmd.Dir, cmd.Stdout = t.TempDir(), writer
	ended := cmd.Run()
	if files, err := os.ReadDir(cmd.Dir); err != nil || len(files) != 1 || files[0].Name() != "p.svg" {
		t.Errorf("ended with %v, and left %v (%v)", ended, files, err)
	}
}

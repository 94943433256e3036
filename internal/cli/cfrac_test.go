package cli

import (
	"bufio"
	"os/exec"
	"strings"
	"testing"
)

func TestEndlessTermsEndWithTheirReader(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), "rooster", "cfrac", "--root-of", "x^3-5", "--timeout", "1m")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	pipe, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	lines := bufio.NewReader(pipe)
	var line string
	for range 813 {
		line, _ = lines.ReadString('\n')
	}
	if line != "49968\n" {
		t.Errorf("term 813 is %q", line)
	}
	if err := pipe.Close(); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); err != nil || stderr.Len() > 0 {
		t.Errorf("ended with %v and %q", err, &stderr)
	}
}

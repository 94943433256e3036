package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The commands in the docs take hours, so only their suites and flags are checked.
func TestDocumentedCommands(t *testing.T) {
	if testing.Short() {
		t.Skip("sets up every suite many times")
	}
	documented := regexp.MustCompile(`(?m)^ *go run \./bench([^#\n]*)`)
	for _, page := range []string{"README.md", "../docs/performance.md"} {
		text, err := os.ReadFile(page)
		lines := documented.FindAllStringSubmatch(string(text), -1)
		if err != nil || len(lines) == 0 {
			t.Fatalf("found no commands in %s (%v)", page, err)
		}
		for _, line := range lines {
			cmd, args, err := rootCommand().Find(strings.Fields(line[1]))
			if err == nil {
				err = cmd.ParseFlags(args)
			}
			if err == nil {
				err = cmd.ValidateArgs(cmd.Flags().Args())
			}
			if err == nil && !cmd.HasParent() {
				_, err = findSuites(cmd.Flags().Args())
			}
			if err != nil {
				t.Errorf("%s: %s: %v", page, line[0], err)
			}
		}
	}
}

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/testenv"
)

var consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```")

// TestDocs runs the console blocks of the README and docs. In them a line that
// starts with "$ " is a command, and the lines below are all it prints, where
// "..." stands for any text. The commands of a page share a directory that holds
// a copy of examples.
func TestDocs(t *testing.T) {
	testenv.Native(t)
	shell, root := testenv.Program(t, "sh"), testenv.Root(t)
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md")) // the pattern is valid
	readme, _ := filepath.Glob(filepath.Join(root, "README.md"))
	if len(pages) == 0 {
		t.Fatal("found no docs")
	}
	for _, page := range append(pages, readme...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(filepath.Join(root, "examples"))); err != nil {
				t.Fatal(err)
			}
			for _, block := range consoleBlock.FindAllStringSubmatch(string(text), -1) {
				for _, example := range strings.Split("\n"+block[1], "\n$ ")[1:] {
					runExample(t, shell, dir, example)
				}
			}
		})
	}
}

func runExample(t *testing.T, shell, dir, example string) {
	t.Helper()
	line, want, _ := strings.Cut(example, "\n")
	cmd := exec.Command(shell, "-c", strings.ReplaceAll(line, "go run ./cmd/rooster", "rooster"))
	cmd.Dir = dir
	got, err := cmd.CombinedOutput()
	pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)), `\.\.\.`, ".*") + "$"
	if exitCode(err) < 0 || !regexp.MustCompile(pattern).MatchString(strings.TrimSpace(string(got))) {
		t.Errorf("$ %s\nprinted (%v):\n%s\nwant:\n%s", line, err, got, want)
	}
}

func TestEveryCommandIsDocumented(t *testing.T) {
	var docs strings.Builder
	pages, _ := filepath.Glob(filepath.Join(testenv.Root(t), "docs", "*.md")) // the pattern is valid
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		docs.Write(text)
	}
	index, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "commands.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, cmd := range newRoot(new(int)).Commands() {
		if !strings.Contains(string(index), "`"+cmd.Name()+"`") {
			t.Errorf("commands.md does not lead to %s", cmd.Name())
		}
		if usage := "rooster " + cmd.Name() + " "; !strings.Contains(cmd.Example, usage) || !strings.Contains(docs.String(), usage) {
			t.Errorf("%s needs an example in its help and in the docs", cmd.Name())
		}
	}
}

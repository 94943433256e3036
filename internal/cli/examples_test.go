package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/internal/testenv"
)

const switchingPage = "docs/from-other-tools.md"

var (
	fencedBlock  = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```")
	tableCommand = regexp.MustCompile("`(rooster [^`]*)`")
)

func readPage(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// expectAnswers runs shell commands in turn, among the files of testdata/examples.
// Each must end with an answer, which may be "no".
func expectAnswers(t *testing.T, lines []string) {
	t.Helper()
	shell, dir := testenv.Program(t, "bash"), t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/examples")); err != nil {
		t.Fatal(err)
	}
	if len(lines) == 0 {
		t.Error("found no examples")
	}
	for _, line := range lines {
		cmd := exec.Command(shell, "-o", "pipefail", "-c", line)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		// fplll's status for failure is Rooster's for "no".
		if status := exitCode(err); status != exitDone && (status != exitNo || strings.Contains(line, "rooster fplll")) {
			t.Errorf("%s: %v\n%s", line, err, out)
		}
	}
}

func TestHelpExamples(t *testing.T) {
	if testing.Short() {
		t.Skip("starts many processes")
	}
	root := Commands()
	for _, cmd := range append(root.Commands(), root) {
		t.Run(cmd.Name(), func(t *testing.T) {
			if t.Parallel(); cmd.Name() == "cluster" {
				t.Skip("TestSlurmExamples runs these")
			}
			expectAnswers(t, strings.Split(cmd.Example, "\n"))
		})
	}
}

func TestSwitchingTables(t *testing.T) {
	if testing.Short() {
		t.Skip("starts many processes")
	}
	t.Parallel()
	var commands []string
	for line := range strings.Lines(readPage(t, switchingPage)) {
		if !strings.HasPrefix(line, "|") {
			continue
		}
		for _, match := range tableCommand.FindAllStringSubmatch(line, -1) {
			commands = append(commands, strings.ReplaceAll(match[1], `\|`, "|"))
		}
	}
	expectAnswers(t, commands)
}

// interpreters run a snippet that is on their standard input.
var interpreters = map[string][]string{"python": {"python3", "-"}, "gp": {"gp", "-q", "-f"}}

// TestSnippets runs each snippet, and expects the text of the block after it.
func TestSnippets(t *testing.T) {
	blocks := fencedBlock.FindAllStringSubmatch(readPage(t, switchingPage), -1)
	for language, interpreter := range interpreters {
		t.Run(language, func(t *testing.T) {
			t.Parallel()
			program, ran := testenv.Program(t, interpreter[0]), false
			for i, block := range blocks {
				if block[1] != language {
					continue
				}
				cmd := exec.Command(program, interpreter[1:]...)
				cmd.Stdin, ran = strings.NewReader(block[2]), true
				if got, err := cmd.CombinedOutput(); err != nil || i+1 == len(blocks) || string(got) != blocks[i+1][2] {
					t.Errorf("block %d printed (%v):\n%s", i+1, err, got)
				}
			}
			if !ran {
				t.Error("found no snippet")
			}
		})
	}
}

// TestNoBlockGoesUntried keeps code out of the docs unless something runs it.
func TestNoBlockGoesUntried(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(testenv.Root(t), "docs", "*.md")) // the pattern is valid
	for i, page := range pages {
		pages[i] = "docs/" + filepath.Base(page)
	}
	checks := readPage(t, ".ci/run") + readPage(t, ".ci/routes")
	untried := func(line string) bool {
		// The benchmarks take hours: their own tests check these lines' suites and flags.
		return !strings.HasPrefix(line, "go run ./bench ") && !strings.Contains(checks, line)
	}
	for _, page := range append(pages, "README.md") {
		for _, block := range fencedBlock.FindAllStringSubmatch(readPage(t, page), -1) {
			switch language := block[1]; {
			case language == "console": // TestDocs
			case language == "text" || language == "": // not code
			case interpreters[language] != nil && page == switchingPage:
			case (language == "sh" || language == "go") && page == "README.md": // .ci/routes
			case language == "sh" && !slices.ContainsFunc(strings.Split(strings.TrimSpace(block[2]), "\n"), untried):
			default:
				t.Errorf("%s has a block that nothing runs; make it a console block or an Example:\n%s", page, block[0])
			}
		}
	}
}

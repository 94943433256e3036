package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rooster-math/rooster/internal/cli"
	"github.com/rooster-math/rooster/internal/testenv"
)

// The tarballs and binaries are tried by .ci/routes.

var someDate = time.Date(2020, 2, 29, 0, 0, 0, 0, time.UTC)

func TestManPagesShowTheExamplesUnchanged(t *testing.T) {
	if testing.Short() {
		t.Skip("starts many processes")
	}
	groff, commands := testenv.Program(t, "groff"), cli.Commands()
	commands.Example += "\n.B \\fI 'a' \"b\" `c` ~ x^-2 δ"
	pages := manPages(commands, "v1.2.3", someDate)
	for _, cmd := range append(commands.Commands(), commands) {
		i := slices.IndexFunc(pages, func(f file) bool { return f.name == "man/man1/"+pageName(cmd)+".1" })
		if i < 0 {
			t.Fatalf("%s has no page", cmd.Name())
		}
		var warnings strings.Builder
		format := exec.Command(groff, "-man", "-Tutf8", "-ww", "-P-cbou")
		format.Stdin, format.Stderr = bytes.NewReader(pages[i].data), &warnings
		text, err := format.Output()
		if err != nil || warnings.Len() > 0 {
			t.Errorf("%s: %v: %s", pages[i].name, err, &warnings)
		}
		for line := range strings.Lines(cmd.Example) {
			if !bytes.Contains(text, []byte(line)) {
				t.Errorf("%s lacks %q:\n%s", pages[i].name, line, text)
			}
		}
	}
}

func TestZipReadsBack(t *testing.T) {
	packed, err := archive{"top", someDate, []file{plain("docs/a.md", []byte("text"))}}.zip()
	if err != nil {
		t.Fatal(err)
	}
	r, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatal(err)
	}
	if text, err := fs.ReadFile(r, "top/docs/a.md"); err != nil || string(text) != "text" || !r.File[0].Modified.Equal(someDate) {
		t.Errorf("got %q (%v), dated %v", text, err, r.File[0].Modified)
	}
}

func TestBadArgumentsWriteNothing(t *testing.T) {
	dir := t.TempDir()
	for _, args := range [][]string{{"1.0"}, {"v1.0.0 -X a=b"}, {"v1.0.0", "linux/amd64", "plan9/386"}} {
		err := release(dir, args[0], args[1:])
		if left, _ := os.ReadDir(dir); err == nil || len(left) > 0 {
			t.Errorf("%q: got %v, and left %v", args, err, left)
		}
	}
}

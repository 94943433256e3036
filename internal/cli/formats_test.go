package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/rooster-math/rooster/internal/resume"
)

// The files in testdata/format1 were written in version 1 of the formats, and must
// never be written again: every release has to read them.
const format1 = "testdata/format1"

const (
	countE8   = "short e8.txt --gram --bound 24 --count"
	countOfE8 = "1604400\n" // 240·Σ σ₃(n) for n ≤ 12
	batchOut  = "[3, 3]\n[2, 0]\n[5]\n"
)

// keptRuns lists those files, each with the command that reads it. A second command
// may take up its output, which is in the file out. The last one's is want, or the
// file of that name.
var keptRuns = []struct{ file, line, then, want string }{
	{"count.checkpoint", countE8 + " --checkpoint count.checkpoint", "", countOfE8},
	{"count.plan", countE8 + " --shard 2/2 --plan count.plan", "merge count-1.json out", countOfE8},
	{"count-2.checkpoint", countE8 + " --shard 2/2 --checkpoint count-2.checkpoint", "merge count-1.json out", countOfE8},
	{"count-1.json", "merge count-1.json count-2.json", "", countOfE8},
	{"list.checkpoint", "short steep.txt --bound 250000000009 --checkpoint list.checkpoint", "", "list.txt"},
	{"list-1.json", "merge list-1.json list-2.json", "", "list.txt"},
	{"touring.checkpoint", "svp q40.txt --json --checkpoint touring.checkpoint", "", "q40-svp.txt"},
	{"svp.checkpoint", "svp q40.txt --json --checkpoint svp.checkpoint", "", "q40-svp.txt"},
	{"svp-1.json", "merge svp-1.json svp-2.json --json", "", "q40-svp.txt"},
	{"pruned.checkpoint", "svp q49.txt --json --pruned --checkpoint pruned.checkpoint", "", "q49-pruned.txt"},
	{"bkz.checkpoint", "bkz rows.txt --block-size 12 --transform --json --checkpoint bkz.checkpoint", "check out --same-as rows.txt", "reduced\nsame lattice\n"},
	{"batch.checkpoint", "svp lines.txt --batch --format pari --checkpoint batch.checkpoint", "", batchOut},
	{"batch-1.json", "merge batch-1.json batch-2.json", "", batchOut},
}

// inProcess runs a command line without signals or a console, and returns its output.
func inProcess(ctx context.Context, line string) (_ string, err error) {
	root, opts := new(cobra.Command), new(options)
	opts.declare(root.PersistentFlags())
	for _, c := range commands() {
		root.AddCommand(c.parser(opts, func(args []string) error {
			if err := errors.Join(opts.check(), opts.checkSplit(c)); err != nil {
				return err
			}
			j := &job{options: *opts, ctx: ctx, args: args, console: new(console), salvaging: new(atomic.Bool), onStop: new(atomic.Pointer[func()])}
			out := &output{path: "out"}
			defer out.discard()
			_, err := work(c, j, out)
			return errors.Join(err, out.commit())
		}))
	}
	root.SetArgs(strings.Fields(line + " --quiet --threads 1"))
	root.SetOut(io.Discard)
	root.SetErr(io.Discard)
	if err := root.Execute(); err != nil {
		return "", err
	}
	text, err := os.ReadFile("out")
	return string(text), err
}

func TestFilesOfVersion1StayReadable(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(format1)); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	for _, kept := range keptRuns {
		if text, err := os.ReadFile(kept.file); err != nil || !bytes.Contains(text, []byte(`"version":1,`)) {
			t.Fatalf("%s is not of version 1 (%v)", kept.file, err)
		}
		want := kept.want
		if strings.HasSuffix(want, ".txt") {
			text, err := os.ReadFile(want)
			if want = string(text); err != nil {
				t.Fatal(err)
			}
		}
		got, err := inProcess(t.Context(), kept.line)
		if err == nil && kept.then != "" {
			got, err = inProcess(t.Context(), kept.then)
		}
		if err != nil || got != want {
			t.Errorf("%s: got %.300q (%v), want %.300q", kept.file, got, err, want)
		}
	}
}

// reseal mends the checksum of a file, if it has one.
func reseal(text []byte) []byte {
	if before, _, sealed := resume.CutSeal(text); sealed {
		return resume.Seal(before)
	}
	return text
}

var numberInJSON = regexp.MustCompile(`[\[:,]"?(-?[0-9.]+)\b`)

// FuzzSavedFiles alters one kept file: some bytes, or if there is no patch a number.
// Nothing may panic, and unless the checksum is mended, the file must be refused and
// left alone.
func FuzzSavedFiles(f *testing.F) {
	files := map[string][]byte{}
	entries, err := os.ReadDir(format1)
	for i := 0; i < len(entries) && err == nil; i++ {
		files[entries[i].Name()], err = os.ReadFile(filepath.Join(format1, entries[i].Name()))
	}
	if err != nil {
		f.Fatal(err)
	}
	var numbers [][][]int
	for i, kept := range keptRuns {
		numbers = append(numbers, numberInJSON.FindAllSubmatchIndex(files[kept.file], -1))
		f.Add(uint8(i), uint16(1), int64(7), []byte{}, true)
		f.Add(uint8(i), uint16(100), int64(0), []byte("-"), false)
	}
	f.Fuzz(func(t *testing.T, which uint8, back uint16, value int64, patch []byte, mend bool) {
		i := int(which) % len(keptRuns)
		kept, original := keptRuns[i], files[keptRuns[i].file]
		// Counted from the end, where the state is: the bases come first.
		end := len(original) - int(back)%(len(original)+1)
		start := max(0, end-int(uint8(value)))
		if len(patch) == 0 {
			number := numbers[i][len(numbers[i])-1-int(back)%len(numbers[i])]
			start, end, patch = number[2], number[3], strconv.AppendInt(nil, value, 10)
		}
		text := slices.Concat(original[:start], patch, original[end:])
		if mend {
			text = reseal(text)
		}
		t.Chdir(t.TempDir())
		for name, content := range files {
			if name == kept.file {
				content = text
			}
			if strings.Contains(kept.line, strings.TrimSuffix(name, ".spool")) && os.WriteFile(name, content, 0o600) != nil {
				t.Fatal("cannot write", name)
			}
		}
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		_, err := inProcess(ctx, kept.line)
		if errors.Is(err, errInternal) {
			t.Fatal(err)
		}
		if mend || ctx.Err() != nil || bytes.Equal(bytes.TrimSpace(text), bytes.TrimSpace(original)) {
			return
		}
		if after, _ := os.ReadFile(kept.file); err == nil || !bytes.Equal(after, text) {
			t.Fatalf("the damaged %s was accepted or changed (%v)", kept.file, err)
		}
	})
}

package cli

import (
	"os"
	"runtime"
	"strings"
	"testing"
)

// mockFolder has an sbatch that runs the two tasks of an array before it returns.
func mockFolder(t *testing.T) *folder {
	if runtime.GOOS == "windows" {
		t.Skip("needs sh")
	}
	f := newFolder(t)
	f.env = []string{"PATH=" + f.dir + ":" + os.Getenv("PATH")}
	for name, script := range map[string]string{
		"sbatch": `until [ "$1" = --array=1-2 ]; do shift || exit; done; shift; for i in 1 2; do SLURM_ARRAY_TASK_ID=$i sh "$@"; done; echo 7`,
		"squeue": "",
	} {
		f.write(name, "#!/bin/sh\n"+script+"\n")
		if err := os.Chmod(f.path(name), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	return f
}

func TestClusterReplacesNoFileOfTheUsers(t *testing.T) {
	for _, name := range []string{scriptFile, inputFile} {
		f, args := mockFolder(t), strings.Fields("cluster --jobs 2 --dir . svp")
		f.write(name, "mine")
		c := f.start("[[3]]", args...)
		if f.expect(exitBadInput, c); f.read(name) != "mine" || !strings.Contains(c.stderr.String(), name) {
			t.Errorf("%s is now %q: %s", name, f.read(name), &c.stderr)
		}
		if err := os.Remove(f.path(name)); err != nil {
			t.Fatal(err)
		}
		for range 2 {
			if got := f.expect(exitDone, f.start("[[3]]", args...)); got != "[3]\n" {
				t.Errorf("got %q", got)
			}
		}
	}
}

func TestClusterReadsOnlyTheStreamThatIsAnInput(t *testing.T) {
	f := mockFolder(t)
	f.write("lines", "x^2-2\nx^3-2\n")
	const line = "cfrac --batch --root-of lines --terms 5"
	got := f.expect(exitDone, f.start("not for it", strings.Fields("cluster --jobs 2 --dir a "+line)...))
	if got != f.run(line) || f.read("a/input") != "" {
		t.Errorf("got %q, and kept %q", got, f.read("a/input"))
	}
	got = f.expect(exitDone, f.start("x-1", strings.Fields("cluster --jobs 2 --dir b resultant --batch lines -")...))
	if got != f.run("resultant --batch lines x-1") {
		t.Errorf("got %q", got)
	}
	c := f.start("[1]", strings.Fields("cluster --jobs 2 --dir c cvp [[2]] --target -")...)
	if f.expect(exitBadInput, c); !strings.Contains(c.stderr.String(), "save it in a file") {
		t.Error(&c.stderr)
	}
}

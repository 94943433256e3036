package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// needSlurm skips a test unless .ci/with-slurm runs it, so that none submits to a
// cluster of the user's.
func needSlurm(t *testing.T) {
	if os.Getenv("ROOSTER_TEST_SLURM") == "" {
		t.Skip("needs .ci/with-slurm")
	}
}

func (f *folder) slurm(program string, args ...string) string {
	f.Helper()
	out, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		f.Fatalf("%s: %v: %s", program, err, out)
	}
	return strings.TrimSpace(string(out))
}

// array returns the number of the job with that name, or nothing.
func (f *folder) array(name string) string {
	id, _, _ := strings.Cut(f.slurm("squeue", "--noheader", "--format=%F", "--name="+name), "\n")
	return id
}

func TestClusterWithoutSlurmPointsToShards(t *testing.T) {
	f := newFolder(t)
	f.env = []string{"PATH=" + f.dir}
	c := f.start("", "cluster", "--jobs", "2", "--dir", "run", "svp", "[[1]]")
	if f.expect(exitBadInput, c); !regexp.MustCompile("no sbatch.*GNU parallel.*Kubernetes.*--shard").Match(c.stderr.Bytes()) {
		t.Error(&c.stderr)
	}
}

func TestSlurmExamples(t *testing.T) {
	needSlurm(t)
	expectAnswers(t, strings.Split(clusterCommand(nil).Example, "\n"))
}

func TestSlurmTakesNamesAsData(t *testing.T) {
	needSlurm(t)
	const odd = "a b'c\"d $(touch x) `touch y`\n%j %a \\ ;*"
	f := newFolder(t)
	if f.dir = f.path(odd); os.Mkdir(f.dir, 0o700) != nil {
		t.Fatal("cannot make the folder")
	}
	f.write("-"+odd, f.run("gen E 7"))
	f.write(":", "[1/2 0 0 0 0 0 1/3]")
	f.write("lines"+odd, "a^2\na^3+b\n$(touch z)\n")
	for i, c := range []struct {
		status int
		args   []string
	}{
		{exitDone, []string{"short", "-" + odd, "--gram", "--target", ":", "--bound", "4", "--format", "pari"}},
		{exitDone, []string{"cvp", "# $(touch x) '\n[[2 0]\n[1 2]]", "--target", "[1/2 37]", "--json"}},
		{exitBadInput, []string{"simplify", "lines" + odd, "--batch", "--where", "a^2 - 2", "--where", "b^2 - a"}},
	} {
		want := f.expect(c.status, f.start("", c.args...))
		got := f.expect(c.status, f.start("", append([]string{"cluster", "--jobs", "3", "--dir", odd + strings.Repeat("%", i)}, c.args...)...))
		if got != want || want == "" {
			t.Errorf("%q: got %q, want %q", c.args, got, want)
		}
	}
	for _, name := range []string{"x", "y", "z"} {
		if _, err := os.Stat(f.path(name)); err == nil {
			t.Errorf("a shell has made the file %s", name)
		}
	}
}

func TestSlurmKeepsInputAndRefusesOtherJobs(t *testing.T) {
	needSlurm(t)
	f := newFolder(t)
	args := func(jobs string) []string {
		return strings.Fields("cluster lll --batch --format pari --dir run --jobs " + jobs)
	}
	const lines = "[[2]]\n[[5]]\n[[7]]\n"
	for _, submits := range []bool{true, false} {
		c := f.start(lines, args("2")...)
		if got := f.expect(exitDone, c); got != "Mat(2)\nMat(5)\nMat(7)\n" || strings.Contains(c.stderr.String(), "submitted") != submits {
			t.Errorf("got %q and %q", got, &c.stderr)
		}
	}
	f.expect(exitBadInput, f.start(lines+"[[1]]\n", args("2")...))
	f.expect(exitBadInput, f.start(lines, args("3")...))
	if f.read("run/input") != lines {
		t.Error("another job has replaced the input")
	}
	c := f.start("", strings.Fields("cluster --jobs 2 --dir refused svp [[1]] -- --partition absent")...)
	if f.expect(exitBadInput, c); !strings.Contains(c.stderr.String(), "sbatch failed") {
		t.Error(&c.stderr)
	}
}

func TestSlurmInterruptLeavesTheTasks(t *testing.T) {
	needSlurm(t)
	f := newFolder(t)
	args := strings.Fields("cluster --jobs 2 --dir run svp [[19,7],[30,12]] -- --hold --job-name held")
	first := f.start("", args...)
	first.await(func() bool { return strings.Contains(f.read("run/cluster.json"), "arrays") })
	if err := first.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	id := f.array("held")
	if f.expect(exitStopped, first); !strings.Contains(first.stderr.String(), "reattach, or cancel them with: scancel "+id+"\n") {
		t.Fatal(&first.stderr)
	}
	second := f.start("", append([]string{"--timeout", "2s"}, args...)...)
	if f.expect(exitStopped, second); !strings.Contains(second.stderr.String(), "reattached to job "+id) || strings.Contains(second.stderr.String(), "submitted") {
		t.Error(&second.stderr)
	}
	f.slurm("scontrol", "release", id)
	if got := f.expect(exitDone, f.start("", args...)); got != "[3 3]\n" {
		t.Errorf("got %q", got)
	}
}

func TestSlurmCountsLeechToNorm8DespiteACancelledTask(t *testing.T) {
	needSlurm(t)
	f := longFolder(t)
	args := strings.Fields("cluster --jobs 4 --dir run short leech --gram --bound 8 --count --checkpoint-every 300ms -- --job-name leech")
	first := f.start("", args...)
	first.await(func() bool { return strings.Contains(f.read("run/shard-2.checkpoint"), "shells") })
	f.slurm("scancel", f.array("leech")+"_2")
	if f.expect(exitStopped, first); !strings.Contains(first.stderr.String(), "shard 2/4 is unfinished") {
		t.Fatal(&first.stderr)
	}
	done, _ := filepath.Glob(f.path("run/shard-*.json")) // the pattern is valid
	saved := regexp.MustCompile(`"shells":\{[^}]*"8":\d+`).FindString(f.read("run/shard-2.checkpoint"))
	if len(done) != 3 || saved == "" || strings.Contains(f.read("run/shard-2.checkpoint"), `"done"`) {
		t.Fatalf("the task was not cancelled midway: %v are done", done)
	}
	second := f.start("", args...)
	if got := f.expect(exitDone, second); got != leechToNorm8 || !strings.Contains(second.stderr.String(), ": 1 of 4 shards") {
		t.Errorf("got %q and %q", got, &second.stderr)
	}
}

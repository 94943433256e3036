package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/internal/slurm"
)

// The files of a cluster's folder, beside those of the shards.
const (
	recordFile = "cluster.json"
	planFile   = "plan.json"
	inputFile  = "input"
	scriptFile = "task.sh"
)

// clusterRun is one run of cluster.
type clusterRun struct {
	*clusterLine
	command *command
	inner   options // as the command has them

	job    *job
	inputs []string // the tasks' positional arguments
	stdin  string   // and their standard input
	record *resume.File
}

func (r *clusterRun) path(name string) string { return filepath.Join(r.dir, name) }

func (r *clusterRun) solve(j *job) (a *answer, err error) {
	if !slurm.Installed() {
		return nil, errors.New("found no sbatch, so there is no Slurm here: with GNU parallel or a Kubernetes indexed job, run the command with --shard I/N, then rooster merge")
	}
	r.job, r.inputs, r.stdin = j, slices.Clone(j.args), os.DevNull
	if r.dir, err = filepath.Abs(r.dir); err == nil {
		err = os.MkdirAll(r.dir, 0o777)
	}
	if err != nil {
		return nil, unusable(r.dir, err)
	}
	if err = r.prepare(); err == nil {
		err = r.attend()
	}
	if err != nil {
		return nil, err
	}
	return r.merge()
}

// prepare makes the plan and the record, unless the folder has this job's already.
func (r *clusterRun) prepare() error {
	input := &output{path: r.path(inputFile)}
	defer input.discard()
	if err := r.checkOwn(scriptFile); err != nil {
		return err
	}
	digest, err := r.plan(input)
	if err != nil {
		return err
	}
	header := resume.Header{Format: resume.Cluster, Version: resume.Version, Job: digest}
	switch r.record, err = readSaved(r.path(recordFile), header); {
	case err != nil:
		return err
	case r.record == nil:
		r.record = &resume.File{Header: header, Tasks: r.jobs}
	case r.record.Tasks != r.jobs:
		return unusable(r.dir, fmt.Errorf("it was started with --jobs %d", r.record.Tasks))
	}
	if err := r.saveRecord(); err != nil {
		return err
	}
	return input.commit()
}

// checkOwn refuses to replace a file of the user's. Those that carry no checksum
// are written after the record, so only a folder with a record has its own.
func (r *clusterRun) checkOwn(name string) error {
	_, noRecord := os.Stat(r.path(recordFile))
	if _, absent := os.Lstat(r.path(name)); absent == nil && noRecord != nil {
		return unusable(r.dir, fmt.Errorf("its file %q would be replaced: pass another --dir", name))
	}
	return nil
}

func (r *clusterRun) saveRecord() error {
	text, err := r.record.Encode()
	if err != nil {
		return err
	}
	return writeWhole(r.path(recordFile), text, (*output).commit)
}

// isStream reports whether a file can be read only once, or only here.
func isStream(name string) bool {
	info, err := os.Stat(name)
	return name == "-" || err == nil && !info.IsDir() && (!info.Mode().IsRegular() || filepath.Dir(name) == "/dev" || filepath.Dir(name) == "/dev/fd")
}

// stream returns the positional argument that is a stream, if any, and makes it
// everyone's standard input.
func (r *clusterRun) stream() (name string, err error) {
	refuse := func(name string) {
		err = fmt.Errorf("the tasks cannot read %s, which is a stream: save it in a file", name)
	}
	for i, arg := range r.inputs {
		if !isStream(arg) {
			continue
		} else if name != "" {
			refuse(arg)
		}
		name, r.inputs[i] = arg, "-"
	}
	r.inner.flags.Visit(func(f *pflag.Flag) {
		for _, value := range flagValues(f) {
			if f.Name != "output" && isStream(value) {
				refuse(value)
			}
		}
	})
	return name, err
}

// keep copies a stream, and reads the copy as standard input from now on.
func (r *clusterRun) keep(stream string, kept *output) error {
	if err := r.checkOwn(inputFile); err != nil {
		return err
	}
	in, err := openInput(r.job, stream)
	if err != nil {
		return err
	}
	defer in.close()
	if err = kept.open(); err == nil {
		_, err = io.Copy(kept, in.reader())
	}
	if err = cmp.Or(err, kept.sync()); err == nil {
		os.Stdin, err = os.Open(kept.temporary)
	}
	r.stdin = kept.path
	return err
}

// plan does what the shards have in common, and returns the digest of their job.
func (r *clusterRun) plan(input *output) (digest string, err error) {
	stream, err := r.stream()
	if err == nil && stream != "" {
		err = r.keep(stream, input)
	}
	if err != nil {
		return "", err
	}
	j := *r.job
	j.options, j.args, j.identity = r.inner, r.inputs, new(identity)
	if !j.batch {
		j.plan, j.checkpoint, j.parts = r.path(planFile), r.path("plan.checkpoint"), r.jobs
	}
	if r.command.prepare != nil {
		if err := r.command.prepare(&j); err != nil {
			return "", err
		}
	}
	if len(j.args) == 0 { // only now known, since a flag may name the input
		if err := r.keep("-", input); err != nil {
			return "", err
		}
	}
	if j.batch {
		return digestBatch(r.command, &j)
	}
	a, err := r.command.solve(&j)
	if err == nil {
		err = a.print(io.Discard, &j) // which is when a listing does its work
	}
	if errors.Is(err, resume.ErrPlanned) {
		err = nil
	}
	return j.identity.digest, err
}

func (r *clusterRun) merge() (*answer, error) {
	var all []*resume.Result
	for index := 1; index <= r.jobs; index++ {
		r.job.progress("merging", float64(index-1)/float64(r.jobs))
		name := r.path(shardFile(index, ".json"))
		results, err := readResults(r.job, name)
		if err == nil && results[0].Label.Job != r.record.Job {
			err = unusable(name, errors.New("it belongs to another job"))
		}
		if err != nil {
			return nil, fmt.Errorf("%w; remove it, and run the same command again", err)
		}
		all = append(all, results...)
	}
	if r.inner.batch {
		r.job.style = format.Default // the tasks have seen to it
	}
	return merge(r.job, all)
}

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
	if err := r.keepInput(input); err != nil {
		return err
	}
	digest, err := r.plan()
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
	return cmp.Or(input.commit(), r.saveRecord())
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

// keepInput copies an input that is a stream, which then is everyone's standard input.
func (r *clusterRun) keepInput(kept *output) error {
	var streams []string
	for i := range max(1, len(r.inputs)) {
		if name := r.job.argument(i); isStream(name) {
			if streams = append(streams, name); i < len(r.inputs) {
				r.inputs[i] = "-"
			}
		}
	}
	r.inner.flags.Visit(func(f *pflag.Flag) {
		for _, value := range flagValues(f) {
			if f.Name != "output" && isStream(value) {
				streams = append(streams, "", value) // too many
			}
		}
	})
	if len(streams) == 0 {
		return nil
	} else if len(streams) > 1 {
		return fmt.Errorf("the tasks cannot read %s, which is a stream: save it in a file", streams[len(streams)-1])
	}
	in, err := openInput(r.job, streams[0])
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
func (r *clusterRun) plan() (digest string, err error) {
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

package cli

import (
	"cmp"
	_ "embed"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/internal/slurm"
)

//go:embed cluster_task.sh
var taskScript []byte

// Polls grow rarer, since all users of a cluster share its controller.
const (
	firstPoll, lastPoll = 200 * time.Millisecond, 30 * time.Second
	// maxSilence is how long squeue may fail, as it does while a controller restarts.
	maxSilence = 10 * time.Minute
)

func shardFile(index int, suffix string) string { return fmt.Sprint("shard-", index, suffix) }

// survey is the shards that have no result yet.
type survey struct {
	idle   []int // those that are not in the queue
	queued map[slurm.State]int
	arrays []string // the numbers of the jobs that hold the others
	total  int
}

func (r *clusterRun) survey() (s survey, err error) {
	// The queue comes first, so that no task can end between the two looks unseen.
	tasks, err := slurm.Queued(r.job.ctx, r.record.Arrays)
	if err != nil {
		return s, stoppedError{err}
	}
	// A network file system may remember that a name was absent, but lists afresh.
	entries, err := os.ReadDir(r.dir)
	if err != nil {
		return s, unusable(r.dir, err)
	}
	s.queued = map[slurm.State]int{}
	for index := 1; index <= r.jobs; index++ {
		if _, done := slices.BinarySearchFunc(entries, shardFile(index, ".json"), func(e os.DirEntry, name string) int { return strings.Compare(e.Name(), name) }); done {
			continue
		}
		s.total++
		if task, queued := tasks[index]; !queued {
			s.idle = append(s.idle, index)
		} else if s.queued[task.State]++; !slices.Contains(s.arrays, strconv.Itoa(task.Array)) {
			s.arrays = append(s.arrays, strconv.Itoa(task.Array))
		}
	}
	return s, nil
}

// attend submits the shards that are neither done nor queued, and waits for all.
func (r *clusterRun) attend() error {
	j := r.job
	defer func() {
		if j.ctx.Err() == nil {
			j.onStop.Store(nil)
		}
	}()
	submitted, stalled, heard := false, 0, time.Now()
	for delay := firstPoll; ; delay = min(delay+delay/8, lastPoll) {
		s, err := r.survey()
		switch {
		case err != nil && (!submitted || time.Since(heard) > maxSilence):
			return err
		case err != nil:
			j.progress("squeue does not answer", -1)
		case s.total == 0:
			return nil
		case !submitted && s.queued[slurm.Completing] == 0:
			if err := r.submit(s); err != nil {
				return err
			}
			submitted = true
		case submitted && len(s.idle) == s.total:
			if stalled++; stalled > 2 { // the last results may be slow to show
				return r.unfinished(s.idle)
			}
			delay = min(delay, time.Second)
		default:
			stalled = 0
			r.adviseOnStop(s.arrays)
			j.progress(fmt.Sprintf("%d of %d shards done, %d running", r.jobs-s.total, r.jobs, s.queued[slurm.Running]), float64(r.jobs-s.total)/float64(r.jobs))
		}
		if err == nil {
			heard = time.Now()
		}
		select {
		case <-j.ctx.Done():
			return j.ctx.Err()
		case <-time.After(delay):
		}
	}
}

func (r *clusterRun) adviseOnStop(arrays []string) {
	r.job.onStop.Store(new(func() {
		r.job.warnf("the tasks go on: run the same command to reattach, or cancel them with: scancel %s", strings.Join(arrays, " "))
	}))
}

func (r *clusterRun) submit(s survey) error {
	j := r.job
	if len(s.arrays) > 0 {
		j.notef("reattached to job %s: %d of %d shards are in the queue", strings.Join(s.arrays, ", "), s.total-len(s.idle), r.jobs)
		r.adviseOnStop(s.arrays)
	}
	if len(s.idle) == 0 {
		return nil
	}
	program, err1 := os.Executable()
	workdir, err2 := os.Getwd()
	if err := cmp.Or(err1, err2, writeWhole(r.path(scriptFile), taskScript, (*output).commit)); err != nil {
		return err
	}
	array := slurm.Array{
		Tasks: s.idle, Script: r.path(scriptFile),
		// Slurm would read a % in the name of its own log as a pattern.
		Flags: slices.Concat([]string{"--job-name=rooster", "--output=" + os.DevNull}, r.sbatch),
		Args:  []string{program, workdir, r.dir, strconv.Itoa(r.jobs), r.stdin, r.command.name()},
	}
	if !r.inner.batch {
		array.Args = append(array.Args, "--plan="+r.path(planFile))
	}
	array.Args = append(array.Args, taskArguments(&r.inner, r.inputs)...)
	j.salvaging.Store(true) // an interrupt must wait for the job's number
	defer j.salvaging.Store(false)
	id, err := array.Submit()
	if err != nil {
		return err
	}
	r.record.Arrays = append(r.record.Arrays, id)
	j.notef("submitted job %d: %d of %d shards", id, len(s.idle), r.jobs)
	r.adviseOnStop(append(s.arrays, strconv.Itoa(id)))
	return r.saveRecord()
}

// unfinished returns the error for shards whose tasks ended without a result.
func (r *clusterRun) unfinished(indices []int) error {
	var shards []resume.Shard
	for _, index := range indices {
		shards = append(shards, resume.Shard{Index: index, Count: r.jobs})
	}
	log := r.path(shardFile(indices[0], ".log"))
	if text, _ := os.ReadFile(log); len(text) > 0 {
		lines := strings.Split(strings.TrimSpace(string(text)), "\n")
		r.job.warnf("%s ends: %s", log, strings.TrimPrefix(lines[len(lines)-1], "rooster: "))
	}
	return stoppedError{fmt.Errorf("%s unfinished and no longer queued: run the same command to resubmit", resume.Describe(shards))}
}

// stoppedError is an [errLimit] whose message stands alone.
type stoppedError struct{ error }

func (stoppedError) Is(target error) bool { return target == errLimit }

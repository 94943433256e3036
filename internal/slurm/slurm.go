// Package slurm submits job arrays and asks after them, through Slurm's own
// programs. No text of the caller's passes through a shell.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// Installed reports whether sbatch is on the path.
func Installed() bool {
	_, err := exec.LookPath("sbatch")
	return err == nil
}

// Array is a job array to submit.
type Array struct {
	Tasks  []int    // rising
	Flags  []string // for sbatch
	Script string   // the absolute path
	Args   []string // for the script
}

// CheckFlags refuses the flags of sbatch that would undo an [Array].
func CheckFlags(flags []string) error {
	for _, flag := range flags {
		name, _, _ := strings.Cut(flag, "=")
		if !strings.HasPrefix(name, "--") && len(name) > 2 {
			name = name[:2]
		}
		switch name {
		case "-a", "--array", "--wrap", "-W", "--wait", "--test-only", "-Q", "--quiet":
			return fmt.Errorf("sbatch's %s cannot be used: Rooster submits the array and waits for it", name)
		case "-M", "--clusters":
			return fmt.Errorf("sbatch's %s would hide the tasks from squeue: set SLURM_CLUSTERS instead", name)
		}
	}
	return nil
}

// Submit returns the job's number.
func (a *Array) Submit() (int, error) {
	// Not to be cut short, or a job might run whose number nobody knows.
	out, err := call(context.Background(), "sbatch", slices.Concat(a.Flags, []string{"--parsable", "--array=" + ranges(a.Tasks), a.Script}, a.Args))
	if err != nil {
		return 0, err
	}
	// A site's own greetings may come first, and the cluster's name after.
	last, _, _ := strings.Cut(out[strings.LastIndexByte(out, '\n')+1:], ";")
	id, err := strconv.Atoi(last)
	if err != nil {
		return 0, fmt.Errorf("sbatch gave no job number, but %q", out)
	}
	return id, nil
}

// ranges writes rising numbers as in 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for i, first := 0, 0; i < len(numbers); i++ {
		switch {
		case i+1 < len(numbers) && numbers[i+1] == numbers[i]+1:
			continue
		case first == i:
			parts = append(parts, strconv.Itoa(numbers[i]))
		default:
			parts = append(parts, fmt.Sprintf("%d-%d", numbers[first], numbers[i]))
		}
		first = i + 1
	}
	return strings.Join(parts, ",")
}

// State is that of a task in the queue. It has more values than these.
type State string

// The states that matter here.
const (
	Running    State = "RUNNING"
	Completing State = "COMPLETING" // its processes are being ended
)

// Task is a task in the queue.
type Task struct {
	Array int
	State State
}

// Queued returns, by their index, the tasks of some arrays that have not ended.
func Queued(ctx context.Context, arrays []int) (map[int]Task, error) {
	tasks := map[int]Task{}
	if len(arrays) == 0 {
		return tasks, nil
	}
	// Asked for by number, a job that Slurm has forgotten would be an error.
	out, err := call(ctx, "squeue", []string{"--user=" + strconv.Itoa(os.Getuid()), "--all", "--array", "--noheader", "--format=%F %K %T"})
	for line := range strings.Lines(out) {
		var task Task
		var index int
		if _, err := fmt.Sscan(line, &task.Array, &index, &task.State); err == nil && slices.Contains(arrays, task.Array) {
			tasks[index] = task
		}
	}
	return tasks, err
}

func call(ctx context.Context, program string, args []string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	// The user's taste in listings must not filter ours.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") })
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		err = errors.New(strings.TrimSpace(string(exit.Stderr)))
	}
	if err != nil {
		return "", fmt.Errorf("%s failed: %w", program, err)
	}
	return strings.TrimSpace(string(out)), nil
}

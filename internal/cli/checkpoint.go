package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/rooster-math/rooster/internal/resume"
)

// checkpoint is the state of a run, which --checkpoint keeps in a file.
type checkpoint struct {
	resume.File
	job     *job
	resumed bool
	spool   *resume.Spool // nil unless the output waits there
	flush   func() error  // brings the spool up to date
	due     time.Time
	warned  bool
}

// openCheckpoint returns the saved state of the job with that digest, or its start.
// It changes no file.
func openCheckpoint(j *job, digest string) (*checkpoint, error) {
	c := &checkpoint{job: j}
	c.Header = resume.Header{Format: resume.Checkpoint, Version: resume.Version, Job: digest}
	c.Shard, c.Planning = j.shard, !j.batch && (j.sharded() || j.onlyPlans())
	if j.checkpoint == "" {
		return c, nil
	}
	saved, err := readSaved(j.checkpoint, c.Header)
	switch {
	case err != nil:
		return nil, err
	case saved == nil:
	case saved.Shard != c.Shard || !j.sharded() && saved.Planning != c.Planning:
		return nil, unusable(j.checkpoint, fmt.Errorf("it belongs to %s", partOf(saved)))
	default:
		c.File, c.resumed, c.Version = *saved, true, resume.Version
	}
	// A wrong path should not cost a long computation.
	probe := &output{path: j.checkpoint}
	defer probe.discard()
	c.postpone()
	return c, probe.open()
}

func partOf(f *resume.File) string {
	switch {
	case f.Shard.Count > 0:
		return fmt.Sprint("shard ", f.Shard)
	case f.Planning:
		return "the making of a plan"
	}
	return "a run without --shard"
}

func unusable(path string, err error) error {
	return fmt.Errorf("cannot use %s: %w", path, reason(err))
}

// readSaved returns a checkpoint or plan, or nil if there is no such file.
func readSaved(path string, want resume.Header) (*resume.File, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	var text []byte
	var f *resume.File
	if err == nil {
		text, err = os.ReadFile(path)
	}
	if err == nil {
		f, err = resume.Decode(text, want)
	}
	if err != nil {
		return nil, unusable(path, err)
	}
	return f, nil
}

// writeWhole writes a file beside path, and lets publish give it its name.
func writeWhole(path string, text []byte, publish func(*output) error) error {
	out := &output{path: path}
	defer out.discard()
	if err := out.open(); err != nil {
		return err
	}
	_, err := out.Write(text)
	if err == nil {
		err = out.sync()
	}
	if err == nil {
		err = publish(out)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// openSpool returns where the output waits, in some notation, until it is complete.
// So a run that is resumed prints all of it, once.
func (c *checkpoint) openSpool(notation string) (_ io.Writer, err error) {
	if c.Output.Bytes > 0 && c.Output.Notation != notation {
		return nil, unusable(c.job.checkpoint, fmt.Errorf("its output is in the notation %q, not %q", c.Output.Notation, notation))
	}
	c.Output.Notation = notation
	if c.spool, err = resume.OpenSpool(c.job.spool(), &c.Output); err != nil {
		return nil, unusable(c.job.spool(), err)
	}
	return writerFunc(func(p []byte) (int, error) {
		n, err := c.spool.Write(p)
		return n, outputError(err)
	}), nil
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// replay prints the spool, and closes it.
func (c *checkpoint) replay(w io.Writer) error {
	err := c.spool.Replay(w)
	if err = cmp.Or(err, c.spool.Close()); err != nil && statusOf(err) == exitBadInput {
		return unusable(c.job.spool(), err)
	}
	return err
}

func (c *checkpoint) postpone() { c.due = time.Now().Add(cmp.Or(c.job.interval, defaultInterval)) }

// mark saves the state if it is time.
func (c *checkpoint) mark() {
	if time.Now().After(c.due) {
		c.save()
	}
}

// save writes the checkpoint. A failure leaves the one before, and the work goes on.
func (c *checkpoint) save() (ok bool) {
	err := c.write()
	if err != nil && !c.warned {
		c.job.warnf("the checkpoint was not saved: %v", err)
	}
	c.warned = err != nil
	c.postpone()
	return err == nil
}

func (c *checkpoint) write() error {
	if c.spool != nil {
		if err := cmp.Or(c.flush(), c.spool.Sync()); err != nil {
			return err
		}
	}
	text, err := c.Encode()
	if err != nil {
		return err
	}
	return writeWhole(c.job.checkpoint, text, (*output).commit)
}

// stop saves the state of a run that is cut short.
func (c *checkpoint) stop() {
	if c.save() {
		c.job.notef("saved in %s: run the same command to go on", c.job.checkpoint)
	}
}

package cli

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/internal/resume"
)

// identity gathers what a job is, while its inputs are read.
type identity struct {
	names  []string // of the arguments that were read as inputs
	texts  []string // their digests
	digest string   // of a search
}

// note takes an input other than the lines of a batch. The identity may be nil.
func (id *identity) note(name string, text []byte) {
	if id != nil {
		d := resume.NewDigest()
		d.Add("text", string(text))
		id.names, id.texts = append(id.names, name), append(id.texts, d.Sum())
	}
}

// describeBatch returns the digest of all that a batch's answers depend on, but its lines.
func describeBatch(c *command, j *job) resume.Digest {
	d := resume.NewDigest()
	d.Add("batch", c.name())
	j.flags.Visit(func(f *pflag.Flag) { // by name
		switch f.Name {
		case "batch", "json", "threads", "timeout", "quiet", "output", "checkpoint", "checkpoint-every", "shard", "jobs", "dir":
			return
		}
		for _, value := range flagValues(f) {
			if slices.Contains(j.identity.names, value) {
				value = "" // what counts is the text
			}
			d.Add(f.Name, value)
		}
	})
	for _, text := range j.identity.texts {
		d.Add("input", text)
	}
	return d
}

func addLine(d resume.Digest, line batchLine) { d.Add(strconv.Itoa(line.number), string(line.text)) }

// digestBatch returns the job that the shards of a batch will name.
func digestBatch(c *command, j *job) (string, error) {
	in, err := openInput(j, j.argument(0))
	if err != nil {
		return "", err
	}
	defer in.close()
	d, lines := describeBatch(c, j), newLineReader(in.reader(), j.skipRows, roundBytes)
	lines.keep = func(line batchLine) bool { addLine(d, line); return false }
	if _, err = lines.next(); errors.Is(err, io.EOF) {
		err = nil
	}
	return d.Sum(), err
}

// batchPart is the checkpoint and shard of a batch. A checkpoint's job leaves out the
// lines, which may come from a pipe: it knows those that it has answered.
type batchPart struct {
	*checkpoint
	whole    resume.Digest // the job, with all lines so far
	inputs   int
	answered resume.Digest
	skip     int // lines that the checkpoint has answered, and that are yet to be read
	foreign  bool
}

// split confines b to the lines that are its own and still to do.
func (b *batch) split(lines *lineReader) (err error) {
	j := b.job
	p := &batchPart{whole: describeBatch(b.command, j), answered: resume.NewDigest()}
	if p.checkpoint, err = openCheckpoint(j, p.whole.Sum()); err != nil {
		return err
	}
	b.part, b.totals, p.skip, lines.keep = p, &p.Output, p.Output.Items, p.keep
	if j.checkpoint == "" {
		return nil
	}
	spool, err := p.openSpool(j.notation())
	if err != nil {
		return err
	}
	b.out = bufio.NewWriterSize(spool, 1<<16)
	p.flush = func() error {
		p.Output.Inputs = p.answered.Sum()
		return b.out.Flush()
	}
	before := p.Output.Items
	j.onStop.Store(new(func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		if p.Output.Items > before { // and so the lines before have been checked
			p.stop()
		}
	}))
	return nil
}

func (p *batchPart) keep(line batchLine) bool {
	if p.job.sharded() {
		addLine(p.whole, line)
	}
	if p.inputs++; !p.job.shard.Has(p.inputs - 1) {
		return false
	} else if p.skip == 0 {
		return true
	}
	addLine(p.answered, line)
	p.skip--
	p.foreign = p.skip == 0 && p.answered.Sum() != p.Output.Inputs
	return false
}

// check refuses a checkpoint whose answers are to other lines. A batch calls it
// before it answers any, and at the end of its input.
func (p *batchPart) check() error {
	if p != nil && (p.foreign || p.skip > 0) {
		return unusable(p.job.checkpoint, errors.New("it belongs to another job: the lines differ"))
	}
	return nil
}

// printed notes that a line's answer is in the buffer.
func (p *batchPart) printed(line batchLine) {
	if p != nil && p.spool != nil {
		addLine(p.answered, line)
		p.mark()
	}
}

// finish prints what waits in the spool, and a shard's last line.
func (b *batch) finish(out io.Writer) error {
	p, j := b.part, *b.job
	if p.spool != nil {
		b.mu.Lock()
		p.save()
		j.onStop.Store(nil)
		b.mu.Unlock()
		if err := p.replay(out); err != nil {
			return err
		}
	}
	if j.json = true; !j.sharded() {
		return nil
	}
	label := &resume.Label{Kind: resume.Batch, Job: p.whole.Sum(), Inputs: p.inputs, Status: p.Output.Status, Failures: p.Output.Failures}
	return (&answer{json: func(o *object) { o.seal(label) }}).print(out, &j)
}

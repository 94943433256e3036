package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"slices"
	"strconv"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/resume"
)

func mergeCommand() *command {
	return &command{
		use:   "merge [FILE...]",
		short: "Join the results of runs with --shard",
		long: `Print what the command would have printed without --shard. The files hold the
results of all its shards, in any order and any number to a file. A shard that is
missing, repeated, damaged or from another job is refused by name.`,
		example: `  for i in 1 2 3; do rooster svp basis.txt --shard $i/3 -o $i.json; done
  rooster merge 1.json 2.json 3.json --json`,
		maxArgs: math.MaxInt,
		solve: func(j *job) (*answer, error) {
			names := j.args
			if len(names) == 0 {
				names = []string{"-"}
			}
			var results []*resume.Result
			for i, name := range names {
				j.progress("checking", float64(i)/float64(len(names)))
				more, err := readResults(j, name)
				if err != nil {
					return nil, err
				}
				results = append(results, more...)
			}
			return merge(j, results)
		},
	}
}

// readResults reads the shards of a file, or of standard input for "-".
func readResults(j *job, name string) ([]*resume.Result, error) {
	in, err := openInput(j, name)
	if err != nil {
		return nil, err
	}
	defer in.close()
	if in.file == nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, in.notFile)
	}
	var file *io.SectionReader
	if info, err := in.file.Stat(); err == nil && info.Mode().IsRegular() && in.name != "" {
		file = io.NewSectionReader(closedFile(name), 0, info.Size())
	} else if text, err := in.readAll(); err == nil {
		file = io.NewSectionReader(bytes.NewReader(text), 0, int64(len(text)))
	} else {
		return nil, err
	}
	name = cmp.Or(in.name, "standard input")
	results, err := resume.ReadResults(name, file)
	if err != nil {
		return nil, unusable(name, err)
	}
	return results, nil
}

// closedFile is a file that is opened for each read, since shards may outnumber the
// files that a process can hold open.
type closedFile string

func (name closedFile) ReadAt(p []byte, offset int64) (int, error) {
	file, err := os.Open(string(name))
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }() // only read
	return file.ReadAt(p, offset)
}

// merge returns the answer of the run whose shards gave these results.
func merge(j *job, results []*resume.Result) (*answer, error) {
	if err := resume.Join(results); err != nil {
		return nil, err
	}
	switch results[0].Label.Kind {
	case resume.Shortest, resume.Closest:
		return mergeLeast(j, results)
	case resume.Batch:
		return mergeBatch(j, results)
	}
	theta := map[string]uint64{}
	for _, r := range results {
		for norm, text := range r.Theta {
			count, err := strconv.ParseUint(text, 10, 64)
			if _, bad := resume.ParseRat(norm); err != nil || bad != nil {
				return nil, unusable(r.Name, errors.New("it is damaged: its counts are not numbers"))
			}
			theta[norm] += count
		}
	}
	shells, err := shellsOf(theta)
	a := countAnswer(shells)
	if results[0].Label.Kind == resume.List {
		a.text = func(p *printer) { mergeList(p, results) }
		a.json = func(o *object) {
			a.text(o.key("vectors"))
			o.shells(shells)
		}
	}
	return a, err
}

// mergeLeast takes the least vector, and of several the lexicographically least.
func mergeLeast(j *job, results []*resume.Result) (*answer, error) {
	var best *leastVector
	for _, r := range results {
		norm, err1 := resume.ParseRat(cmp.Or(r.Norm, r.Distance))
		entries, err2 := resume.ParseInts(r.Vector)
		coordinates, err3 := resume.ParseInts(r.Coordinates)
		if err := cmp.Or(err1, err2, err3); err != nil {
			return nil, unusable(r.Name, err)
		}
		if best == nil || cmp.Or(norm.Cmp(best.norm), slices.CompareFunc(entries, best.entries, (*big.Int).Cmp)) < 0 {
			best = &leastVector{r.Label.Kind, entries, coordinates, norm, false}
		}
	}
	// Either all are proved for their parts, or one pruned shard searched the whole.
	if best.proved = slices.ContainsFunc(results, func(r *resume.Result) bool { return r.Proved }); !best.proved {
		j.notef(prunedNote)
	}
	return best.answer(), nil
}

// mergeList prints the runs of the shards in turn, as the plan dealt them out.
func mergeList(p *printer, results []*resume.Result) {
	first := results[0].Label
	vectors := &vectorList{printer: p, length: first.Length, columns: first.Columns}
	readers := make([]*resume.VectorReader, len(results))
	for turn, more := 0, true; more; turn++ {
		more = false
		for i, r := range results {
			if turn >= len(r.Label.Runs) {
				continue
			}
			if more = true; readers[i] == nil {
				readers[i] = resume.NewVectorReader(r.Items, first.Length)
			}
			if err := vectors.addRead(readers[i], r.Label.Runs[turn]); err != nil {
				p.fail(unusable(r.Name, err))
			}
		}
	}
	vectors.end()
}

// mergeBatch prints a line of each shard in turn.
func mergeBatch(j *job, results []*resume.Result) (*answer, error) {
	if j.style != format.Default {
		return nil, errors.New("the answers of a batch are printed already: pass --format to its shards instead")
	}
	j.json = false // they are not one object
	status, failures, inputs := exitDone, 0, results[0].Label.Inputs
	readers := make([]*bufio.Reader, min(len(results), inputs))
	for i := range readers {
		readers[i] = bufio.NewReaderSize(results[i].Items, 1<<14)
		status, failures = max(status, results[i].Label.Status), failures+results[i].Label.Failures
	}
	return &answer{status: status, text: func(p *printer) {
		for i := 0; i < inputs && p.err == nil; i++ {
			if line, err := readers[i%len(readers)].ReadBytes('\n'); err != nil {
				p.fail(unusable(results[i%len(readers)].Name, err))
			} else {
				p.wholeLine(line[:len(line)-1])
			}
		}
		if p.fail(p.Flush()); p.err == nil {
			noteFailures(j, failures, inputs)
		}
	}}, nil
}

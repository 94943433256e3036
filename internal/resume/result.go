package resume

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// Kind says how the results of shards are joined.
type Kind string

// The kinds.
const (
	Shortest Kind = "svp"
	Closest  Kind = "cvp"
	Count    Kind = "count"
	List     Kind = "list"
	Batch    Kind = "batch"
)

// Label is the member "shard" of a shard's result.
type Label struct {
	Version int  `json:"version"`
	Kind    Kind `json:"kind"`
	Shard
	Job  string `json:"job"`
	Tree string `json:"tree,omitempty"` // of a search: [State.Tree]

	// Of a list.
	Runs    []uint64 `json:"runs,omitempty"`    // its vectors in each of its spans
	Length  int      `json:"length,omitempty"`  // of a vector
	Columns bool     `json:"columns,omitempty"` // the whole list is to be printed as such

	// Of a batch.
	Inputs   int `json:"inputs,omitempty"` // of all shards together
	Status   int `json:"status,omitempty"`
	Failures int `json:"failures,omitempty"`
}

// Result is what one shard printed: an object, after the answers if it is a batch.
type Result struct {
	Label Label `json:"shard"`

	Vector      []string          `json:"vector"`
	Coordinates []string          `json:"coordinates"`
	Norm        string            `json:"norm"`
	Distance    string            `json:"distance"`
	Proved      bool              `json:"proved"`
	Theta       map[string]string `json:"theta"`

	Name string `json:"-"` // of its file
	// Items is the answers of a batch, each with its line end, or the vectors of a list
	// with commas between them. It may be too long for memory.
	Items *io.SectionReader `json:"-"`
}

// ReadResults reads and checks the results in a file, which may follow one another.
// Its errors complete the sentence "Cannot use the file:".
func ReadResults(name string, file *io.SectionReader) (results []*Result, err error) {
	r := bufio.NewReaderSize(io.NewSectionReader(file, 0, file.Size()), 1<<16)
	var tail []byte // of the line
	var start, line, at int64
	var end int64 // of the result before; only blank lines lie between that and start
	for lines, blanks := 0, 0; err == nil; {
		var chunk []byte
		chunk, err = r.ReadSlice('\n')
		at += int64(len(chunk))
		if tail = append(tail, chunk...); errors.Is(err, bufio.ErrBufferFull) {
			tail, err = append(tail[:0], tail[len(tail)-2*sealLength:]...), nil
			continue
		}
		if before, sum, sealed := CutSeal(tail); sealed {
			seal := at - int64(len(tail)-len(before))
			err := verify(io.NewSectionReader(file, start, seal-start), sum)
			if errors.Is(err, errChecksum) && blanks > 0 { // they may be a batch's first answers
				start, lines = end, lines+blanks
				err = verify(io.NewSectionReader(file, start, seal-start), sum)
			}
			if err != nil {
				return nil, err
			}
			result, err := readResult(io.NewSectionReader(file, line, at-line), io.NewSectionReader(file, start, line-start), lines)
			if err != nil {
				return nil, err
			}
			result.Name = name
			results, start, end, lines, blanks = append(results, result), at, at, 0, 0
		} else if start == line && len(bytes.TrimSpace(tail)) == 0 && (len(results) > 0 || err != nil) {
			start, blanks = at, blanks+1
		} else {
			lines++
		}
		line, tail = at, tail[:0]
	}
	switch {
	case !errors.Is(err, io.EOF):
		return nil, err
	case start < at:
		return nil, errors.New("it does not end with a shard's checksum: it is unfinished or altered, or was made without --shard")
	case len(results) == 0:
		return nil, errors.New("it is empty")
	}
	return results, nil
}

// readResult reads an object that follows that many lines of answers.
func readResult(object, answers *io.SectionReader, lines int) (*Result, error) {
	const listStart = `{"vectors":[`
	result, r := &Result{Items: answers}, bufio.NewReader(object)
	var vectors uint64
	var text []byte
	if head, _ := r.Peek(len(listStart)); string(head) == listStart {
		size, count, err := measureList(r, len(listStart))
		if err != nil {
			return nil, errors.New("it is damaged: its list does not end")
		}
		result.Items, vectors, text = io.NewSectionReader(object, int64(len(listStart)), size), count, []byte(listStart+"]")
	}
	rest, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	text = append(text, rest...)
	var head struct{ Shard *struct{ Version int } }
	if err := json.Unmarshal(text, &head); err != nil || head.Shard == nil || bytes.HasPrefix(text, []byte(`{"format":`)) {
		return nil, errors.New("it is not the result of a shard")
	} else if err := checkVersion(head.Shard.Version); err != nil {
		return nil, err
	} else if err := json.Unmarshal(text, result); err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	} else if !result.Label.fits(lines, vectors) {
		return nil, errors.New("it is damaged: its label does not match its contents")
	}
	return result, nil
}

// measureList skips some bytes, then reads vectors up to the bracket that closes
// their list. It returns their length and number.
func measureList(r *bufio.Reader, skip int) (size int64, count uint64, err error) {
	if _, err := r.Discard(skip); err != nil {
		return 0, 0, err
	}
	for start := true; ; {
		chunk, err := r.ReadSlice(']')
		if start && string(chunk) == "]" {
			return size, count, nil
		}
		size += int64(len(chunk))
		if start = err == nil; start {
			count++
		} else if !errors.Is(err, bufio.ErrBufferFull) {
			return 0, 0, err
		}
	}
}

func (l *Label) fits(lines int, vectors uint64) bool {
	const maxLength = 1 << 24
	for _, run := range l.Runs {
		if run > vectors {
			return false
		}
		vectors -= run
	}
	if !l.valid() || vectors != 0 || !validStatus(l.Status) || l.Inputs < 0 || l.Length < 0 || l.Length > maxLength {
		return false
	}
	switch l.Kind {
	case Shortest, Closest, Count, List:
		return lines == 0
	case Batch:
		own := l.Inputs / l.Count
		if l.Index <= l.Inputs%l.Count {
			own++
		}
		return lines == own
	}
	return false
}

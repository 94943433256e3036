package resume

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
)

// Format is the kind of a [File].
type Format string

// The formats.
const (
	Checkpoint Format = "rooster checkpoint"
	Plan       Format = "rooster plan"
	Cluster    Format = "rooster cluster record"
)

// Header starts a [File] of any version.
type Header struct {
	Format  Format `json:"format"`
	Version int    `json:"version"`
	Job     string `json:"job"` // the sum of a [Digest]
}

// File is a checkpoint, a plan or the record of a cluster.
type File struct {
	Header
	Shard    Shard  `json:"shard,omitzero"`
	Planning bool   `json:"planning,omitempty"` // State is on its way to a plan
	Tree     string `json:"tree,omitempty"`     // of the plan that State is a part of
	State
	Output Output `json:"output,omitzero"`

	// Of a cluster: the number of shards, and those of the job arrays submitted.
	Tasks  int   `json:"tasks,omitempty"`
	Arrays []int `json:"arrays,omitempty"`
}

// Output is what a listing or a batch has printed so far.
type Output struct {
	// The text is the start of a second file, the spool, in this notation.
	Notation string `json:"notation,omitempty"`
	Bytes    int64  `json:"bytes,omitempty"`
	CRC      uint32 `json:"crc32c,omitempty"`

	Items int `json:"items,omitempty"` // vectors or answers

	// Of a listing.
	Theta map[string]uint64 `json:"theta,omitempty"`
	More  bool              `json:"more,omitempty"` // it has met its limit

	// Of a batch.
	Inputs   string `json:"inputs,omitempty"` // the digest of the lines answered
	Status   int    `json:"status,omitempty"`
	Failures int    `json:"failures,omitempty"`
}

// Encode returns the sealed file.
func (f *File) Encode() ([]byte, error) {
	text, err := json.Marshal(f)
	if err != nil {
		return nil, err
	}
	return Seal(text[:len(text)-1]), nil
}

// Decode reads a file of the format and job that want has. Its errors complete the
// sentence "Cannot use the file:".
func Decode(text []byte, want Header) (*File, error) {
	before, sum, sealed := CutSeal(text)
	switch {
	case len(text) == 0:
		return nil, errors.New("it is empty")
	case !bytes.HasPrefix(text, []byte(`{"format":"rooster `)):
		return nil, fmt.Errorf("it is damaged, or not a %s", want.Format)
	case !sealed:
		return nil, errors.New("it is damaged: it does not end with its checksum")
	}
	if err := verify(bytes.NewReader(before), sum); err != nil {
		return nil, err
	}
	var f File
	if err := json.Unmarshal(text, &f.Header); err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	switch err := checkVersion(f.Version); {
	case err != nil:
		return nil, err
	case f.Format != want.Format:
		return nil, fmt.Errorf("it is a %s, not a %s", f.Format, want.Format)
	case f.Job != want.Job:
		return nil, errors.New("it belongs to another job: the command, the input or the flags differ")
	}
	if err := json.Unmarshal(text, &f); err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	if o := f.Output; o.Bytes < 0 || o.Items < 0 || !validStatus(o.Status) {
		return nil, errors.New("it is damaged: its output is out of range")
	}
	if f.Format == Plan && (f.Walk == nil) == (f.Trials == nil) {
		return nil, errors.New("it is damaged: it plans no search")
	}
	return &f, nil
}

func validStatus(status int) bool { return 0 <= status && status <= 3 }

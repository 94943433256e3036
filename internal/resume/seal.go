package resume

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
)

// Version is that of the formats. It rises only when an earlier release would
// misread a new file.
const Version = 1

// Every file ends with a JSON object whose last member, the seal, is the SHA-256
// of all bytes before its comma.
const (
	SealKey    = "sha256"
	sealStart  = `,"` + SealKey + `":"`
	sealEnd    = `"}`
	sealLength = len(sealStart) + 2*sha256.Size + len(sealEnd)
)

var errChecksum = errors.New("it is damaged: its checksum does not match")

// Sealer hashes what is written through it.
type Sealer struct {
	w io.Writer
	h hash.Hash
}

// NewSealer returns a writer to w.
func NewSealer(w io.Writer) *Sealer { return &Sealer{w, sha256.New()} }

func (s *Sealer) Write(p []byte) (int, error) {
	s.h.Write(p)
	return s.w.Write(p)
}

// Sum returns the value of the seal, if that comes next.
func (s *Sealer) Sum() string { return hex.EncodeToString(s.h.Sum(nil)) }

// Seal returns a file of text, which ends with an object that lacks its last brace.
func Seal(text []byte) []byte {
	return fmt.Appendf(text[:len(text):len(text)], "%s%x%s\n", sealStart, sha256.Sum256(text), sealEnd)
}

// CutSeal splits a line into what precedes its seal, and the sum there.
func CutSeal(line []byte) (before []byte, sum string, found bool) {
	line = bytes.TrimRight(line, " \t\r\n")
	at := len(line) - sealLength
	if at < 0 || !bytes.HasPrefix(line[at:], []byte(sealStart)) || !bytes.HasSuffix(line, []byte(sealEnd)) {
		return nil, "", false
	}
	return line[:at], string(line[at+len(sealStart) : len(line)-len(sealEnd)]), true
}

func verify(r io.Reader, sum string) error {
	s := NewSealer(io.Discard)
	if _, err := io.Copy(s, r); err != nil {
		return err
	} else if s.Sum() != sum {
		return errChecksum
	}
	return nil
}

func checkVersion(version int) error {
	if version > Version {
		return fmt.Errorf("its format has version %d, and this release reads only up to %d", version, Version)
	} else if version < 1 {
		return errors.New("it is damaged: it has no version")
	}
	return nil
}

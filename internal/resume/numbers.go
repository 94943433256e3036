package resume

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
)

var errList = errors.New("it is damaged: its list is not one of vectors")

// ParseRat reads a or a/b, in decimal.
func ParseRat(text string) (*big.Rat, error) {
	top, bottom, fraction := strings.Cut(text, "/")
	if !fraction {
		bottom = "1"
	}
	parts, err := ParseInts([]string{top, bottom})
	if err != nil || parts[1].Sign() <= 0 {
		return nil, fmt.Errorf("it is damaged: %.20q is not a fraction", text)
	}
	return new(big.Rat).SetFrac(parts[0], parts[1]), nil
}

// ParseInts reads decimal integers.
func ParseInts(texts []string) ([]*big.Int, error) {
	list := make([]*big.Int, len(texts))
	for i, text := range texts {
		if list[i], _ = new(big.Int).SetString(text, 10); list[i] == nil {
			return nil, fmt.Errorf("it is damaged: %.20q is not an integer", text)
		}
	}
	return list, nil
}

// VectorReader reads a JSON list of vectors as Rooster prints it, with or without
// its opening bracket.
type VectorReader struct {
	r      *bufio.Reader
	length int
}

// NewVectorReader returns a reader of vectors with that many entries.
func NewVectorReader(r io.Reader, length int) *VectorReader {
	return &VectorReader{bufio.NewReaderSize(r, 1<<14), length}
}

// Next returns the next vector, which there must be.
func (r *VectorReader) Next() ([]*big.Int, error) {
	text, err := r.r.ReadBytes(']')
	if errors.Is(err, io.EOF) || len(text) < 3*r.length {
		return nil, errList
	} else if err != nil {
		return nil, err
	}
	text = bytes.TrimLeft(text[:len(text)-1], "[,")
	v, values, words := make([]*big.Int, r.length), make([]big.Int, r.length), make([]big.Word, r.length)
	for i := range v {
		var entry []byte
		entry, text, _ = bytes.Cut(text, []byte(","))
		entry, v[i] = bytes.Trim(entry, `"`), values[i].SetBits(words[i:i:i+1])
		if small, err := strconv.ParseInt(string(entry), 10, 64); err == nil {
			v[i].SetInt64(small)
		} else if _, ok := v[i].SetString(string(entry), 10); !ok {
			return nil, errList
		}
	}
	if len(text) > 0 {
		return nil, errList
	}
	return v, nil
}

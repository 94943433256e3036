package resume

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"math/big"

	"github.com/rooster-math/rooster/intmat"
)

// Digest hashes what defines a job. Files carry the result, so neither its encoding
// nor what a command adds to it may change.
type Digest struct{ h hash.Hash }

// NewDigest returns the digest of nothing.
func NewDigest() Digest { return Digest{sha256.New()} }

// Add adds a named value.
func (d Digest) Add(name, value string) {
	fmt.Fprintf(d.h, "%s %d %s\n", name, len(value), value)
}

// AddRats adds a vector, unless it is nil.
func (d Digest) AddRats(name string, v ...*big.Rat) {
	for _, x := range v {
		d.Add(name, x.Num().Text(16)+"/"+x.Denom().Text(16))
	}
}

// AddMatrix adds a matrix.
func (d Digest) AddMatrix(m *intmat.Matrix) {
	d.Add("matrix", fmt.Sprintf("%d×%d", m.Rows(), m.Cols()))
	for i := range m.Rows() {
		for _, x := range m.Row(i) {
			fmt.Fprintf(d.h, "%x\n", x)
		}
	}
}

// Sum returns the hash so far.
func (d Digest) Sum() string { return hex.EncodeToString(d.h.Sum(nil)) }

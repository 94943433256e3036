package cli

import (
	"math/big"
	"testing"
)

// lastBytes records how each write ends.
type lastBytes []byte

func (l *lastBytes) Write(p []byte) (int, error) {
	*l = append(*l, p[len(p)-1])
	return len(p), nil
}

// A listing may be stopped between any two writes.
func TestVectorsAreWrittenInWholeLines(t *testing.T) {
	list := answer{text: func(p *printer) {
		for x := range int64(50000) {
			p.vector([]*big.Int{big.NewInt(x), big.NewInt(x * x)})
		}
	}}
	var ends lastBytes
	if err := list.print(&ends, new(job)); err != nil || len(ends) < 2 {
		t.Fatalf("%d writes, error %v", len(ends), err)
	}
	for i, b := range ends {
		if b != '\n' {
			t.Errorf("write %d ends in %q", i, b)
		}
	}
}

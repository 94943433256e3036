package certify

import (
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// ladder yields evidence of rising precision.
type ladder struct {
	team      *par.Team
	form      gso.Form
	scales    []int       // set by the first rung
	start     int         // the first precision of a Cholesky factor in fixed point
	precision int         // of the last evidence, or 0
	x         fmat.Matrix // of the first rung
	scratch   fmat.Scratch
}

// The nominal precisions of the rungs whose X comes from float64. The start must be higher.
const (
	floatsOnce  = 1
	floatsTwice = 2
)

// maxWhitening bounds a float64 X that is worth refining.
const maxWhitening = 0x1p70

func newLadder(t *par.Team, f gso.Form, start int) *ladder {
	return &ladder{team: t, form: f, start: start}
}

func (l *ladder) canWhitenTwice() bool {
	return l.precision == floatsOnce && !l.form.Gram && l.x.Bound() < maxWhitening
}

// next returns better evidence, or nil if the factorisation failed. It ends the
// life of the earlier evidence.
func (l *ladder) next() *evidence {
	if l.precision == 0 {
		l.precision = floatsOnce
		return l.inFloats()
	}
	var gram, x dyadic.Matrix
	var bits int
	var ok bool
	if l.canWhitenTwice() {
		// Then τ·κ² is no more than the rest of ε.
		l.precision, bits = floatsTwice, 2*fmat.Exponent(l.x.Bound())+54
		l.team.Both(func() { x, ok = l.whitenTwice() }, func() { gram = l.gram(bits) })
	} else {
		l.precision = max(2*l.precision, l.start)
		bits, gram = l.precision, l.gram(l.precision)
		x, ok = l.byCholesky(gram)
	}
	if l.scratch.Release(); !ok {
		return nil
	}
	return l.inFixedPoint(gram, x, bits)
}

// newEvidence also returns room for κ.
func (l *ladder) newEvidence() (*evidence, []scaled) {
	n := l.form.Len()
	numbers := make([]scaled, 3*n)
	return &evidence{epsilon: l.scratch.Values(n), x: numbers[:n], slack: numbers[n : 2*n], mu: l.scratch.Matrix(n, n)}, numbers[2*n:]
}

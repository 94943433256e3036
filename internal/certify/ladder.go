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
	scales    []int // set by the first rung
	start     int   // the first precision of a Cholesky factor in fixed point
	precision int   // of the last evidence, or 0
	scratch   fmat.Scratch
}

// The nominal precisions of the rungs whose X comes from float64. The start must be higher.
const (
	floatsOnce  = 1
	floatsTwice = 2
)

func newLadder(t *par.Team, f gso.Form, start int) *ladder {
	return &ladder{team: t, form: f, start: start}
}

// next returns better evidence, or nil if the factorisation failed. It ends the
// life of the earlier evidence.
func (l *ladder) next() *evidence {
	l.scratch.Release()
	switch {
	case l.precision == 0:
		l.precision = floatsOnce
		return l.inFloats()
	case l.precision == floatsOnce && !l.form.Gram:
		l.precision = floatsTwice
		x, ok := l.whitenTwice()
		if !ok {
			return nil
		}
		// Then τ·κ² is no more than the rest of ε.
		return l.inFixedPoint(2*max(x.MaxTop(), 0)+52, func(dyadic.Matrix) (dyadic.Matrix, bool) { return x, true })
	}
	l.precision = max(2*l.precision, l.start)
	return l.inFixedPoint(l.precision, l.byCholesky)
}

// newEvidence also returns room for κ.
func (l *ladder) newEvidence() (*evidence, []scaled) {
	n := l.form.Len()
	numbers := make([]scaled, 3*n)
	return &evidence{epsilon: l.scratch.Values(n), x: numbers[:n], slack: numbers[n : 2*n], mu: l.scratch.Matrix(n, n)}, numbers[2*n:]
}

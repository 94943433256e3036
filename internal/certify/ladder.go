package certify

import (
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// ladder yields evidence of rising precision.
type ladder struct {
	team        *par.Team
	form        gso.Form
	lengthsOnly bool  // the evidence need not have μ
	scales      []int // set by the first rung
	start       int   // the first precision of a Cholesky factor in fixed point
	precision   int   // of the last evidence, or 0

	x       whitener     // for the rungs up to narrowProducts, on a basis
	scratch fmat.Scratch // holds the last evidence
}

// The nominal precisions of the rungs whose X comes from float64. The start must be higher.
const (
	floatsOnce = 1 + iota
	floatsTwice
	exactProducts
	narrowProducts
)

// The margins of the two rungs with exact products, in bits. The first suffices for what the
// reducer aims at, with three digits in C (qary-1024). The second exposes ties.
const wideMargin, narrowMargin = 16, 42

func newLadder(t *par.Team, f gso.Form, start int) *ladder {
	return &ladder{team: t, form: f, start: start, x: whitener{team: t, form: f}}
}

func (l *ladder) release() {
	l.x.release()
	l.scratch.Release()
}

// canWhiten reports whether the next rung still takes its X from float64.
func (l *ladder) canWhiten() bool { return l.precision < narrowProducts && l.x.isUsable() }

// next returns better evidence, or nil if the factorisation failed. It ends the
// life of the earlier evidence.
func (l *ladder) next() (e *evidence) {
	l.scratch.Release()
	if l.precision != 0 && !l.canWhiten() {
		l.release()
		l.precision = max(2*l.precision, l.start)
		gram := l.gram(l.precision)
		if x, ok := l.byCholesky(gram); ok {
			return l.inFixedPoint(gram, x, l.precision)
		}
		return nil
	}
	switch l.precision++; {
	case l.form.Gram:
		e = l.ofGram()
	case l.precision == floatsOnce:
		e = l.ofBasis()
	case l.precision == floatsTwice:
		e = l.ofWhitenedBasis()
	case l.precision == exactProducts:
		e = l.byExactProducts(wideMargin)
	default:
		e = l.byExactProducts(narrowMargin)
	}
	if e == nil {
		l.x.release()
	}
	return e
}

// newEvidence takes room for μ, and also returns room for κ.
func (l *ladder) newEvidence(mu fmat.Matrix) (*evidence, []scaled) {
	n := l.form.Len()
	numbers := make([]scaled, 3*n)
	e := &evidence{
		scales: l.scales, epsilon: l.scratch.Values(n), rho: l.scratch.Values(n), leak: l.scratch.Values(n),
		x: numbers[:n], slack: numbers[n : 2*n], floor: 0x1p-290,
	}
	if !l.lengthsOnly {
		e.mu = mu
	}
	return e, numbers[2*n:]
}

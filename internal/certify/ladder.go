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

	// The X of the first rung, and what the second multiplied it by. Each is empty
	// unless it is worth refining.
	first, second fmat.Matrix
	factors       fmat.Scratch // holds those two
	scratch       fmat.Scratch // holds the last evidence
}

// The nominal precisions of the rungs whose X comes from float64. The start must be higher.
const (
	floatsOnce = 1 + iota
	floatsTwice
	exactProducts
)

// maxWhitening bounds a float64 X that is worth refining.
const maxWhitening = 0x1p70

func newLadder(t *par.Team, f gso.Form, start int) *ladder {
	return &ladder{team: t, form: f, start: start}
}

func (l *ladder) release() {
	l.first, l.second = fmat.Matrix{}, fmat.Matrix{}
	l.factors.Release()
	l.scratch.Release()
}

// canWhiten reports whether the next rung still takes its X from float64.
func (l *ladder) canWhiten() bool {
	return l.precision == floatsOnce && l.first.Rows > 0 || l.precision == floatsTwice && l.second.Rows > 0
}

// next returns better evidence, or nil if the factorisation failed. It ends the
// life of the earlier evidence.
func (l *ladder) next() *evidence {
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
		return l.ofGram()
	case l.precision == exactProducts:
		x := l.fromFactors()
		bits := 2*max(x.MaxTop(), 0) + 58 // then τ·κ² is no more than the rest of ρ
		l.release()
		return l.inFixedPoint(l.gram(bits), x, bits)
	case l.precision == floatsTwice:
		return l.ofWhitenedBasis()
	}
	return l.ofBasis()
}

// newEvidence also returns room for κ.
func (l *ladder) newEvidence() (*evidence, []scaled) {
	n := l.form.Len()
	numbers := make([]scaled, 3*n)
	e := &evidence{scales: l.scales, epsilon: l.scratch.Values(n), rho: l.scratch.Values(n), x: numbers[:n], slack: numbers[n : 2*n]}
	if !l.lengthsOnly {
		e.mu = l.scratch.Matrix(n, n)
	}
	return e, numbers[2*n:]
}

package certify

import (
	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
)

// Quotients returns, in the scratch, the unit lower triangular matrix of the μ of a basis
// whose profile falls by under 70 bits. Each should be right to 40 bits below the largest in
// its row, whatever the vectors' lengths, but that is heuristic. It reports false if it failed.
func Quotients(t *par.Team, scratch *fmat.Scratch, f gso.Form) (fmat.Matrix, bool) {
	l := newLadder(t, f, 0)
	defer l.release()
	l.lengthsOnly = true // the first rung is climbed only for its X
	l.next()
	if l.scratch.Release(); !l.canWhiten() {
		return fmat.Matrix{}, false
	}
	l.x.absorb(roughBits)
	l.lengthsOnly = false
	e := l.byExactProducts(narrowMargin)
	if l.x.release(); e == nil || !e.holds(f.Len()-1) {
		return fmat.Matrix{}, false
	}
	mu := scratch.Clone(e.mu)
	for i := range mu.Rows {
		clear(mu.Row(i)[i:])
		mu.Row(i)[i] = 1
	}
	return mu, true
}

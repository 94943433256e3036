package cfrac

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
)

// interval is the numbers from low/den to (low+width)/den, with den > 0.
type interval struct{ low, den, width *big.Int }

// expand yields the terms that all numbers of v share. The numbers with given
// first terms form an interval, so those are the terms that its ends share.
func (v *interval) expand(t *par.Team, nearest bool, yield sink) {
	e := bigint.NewEuclid(v.low, v.den, v.width)
	if !nearest {
		e.Run(t, yield)
		return
	}
	var r rounder
	if !e.Run(t, r.into(yield)) {
		return
	}
	// The ends may share nearest-integer terms beyond their regular ones. But a
	// fraction between them has just one more regular term, and the rounder holds
	// back at most two, so no more than three can be shared.
	const most = 3
	var tails [2][]*big.Int
	for i := range tails {
		keep := func(a *big.Int) bool {
			tails[i] = append(tails[i], new(big.Int).Set(a))
			return len(tails[i]) < most
		}
		x, y := e.End(i)
		if rest := r.clone(); bigint.NewEuclid(x, y, new(big.Int)).Run(t, rest.into(keep)) {
			rest.finish(keep)
		}
	}
	for i, a := range tails[0] {
		if i == len(tails[1]) || a.Cmp(tails[1][i]) != 0 || !yield(a) {
			return
		}
	}
}

package cfrac

import (
	"fmt"
	"math/big"
	"slices"
)

// rounder turns regular terms into nearest-integer ones, by the identity
// a + 1/(1 + 1/z) = (a+1) − 1/(z+1). The zero value is at the start.
type rounder struct {
	stage    stage
	negative bool    // the number still to expand is minus that of the regular terms
	held     big.Int // the integer part of the latter
}

// stage says what a rounder waits for.
type stage int

const (
	atStart  stage = iota
	holding        // the term after held, which decides the rounding
	afterOne       // the z of the identity
	atHalf         // anything after held and 2; without it the number is a tie
)

// into returns a sink for regular terms that passes the others to yield.
func (r *rounder) into(yield sink) sink {
	return func(a *big.Int) bool { return r.take(a, yield) }
}

func (r *rounder) take(a *big.Int, yield sink) bool {
	switch r.stage {
	case atStart:
		r.held.Set(a)
	case afterOne:
		r.held.Add(a, one)
	case atHalf:
		if !r.release(yield) {
			return false
		}
		r.held.SetInt64(2)
		r.stage = holding
		return r.take(a, yield)
	case holding:
		switch small := a.IsInt64(); {
		case small && a.Int64() == 1:
			return r.roundUp(yield)
		case small && a.Int64() == 2 && r.negative:
			r.stage = atHalf
			return true
		case !r.release(yield):
			return false
		}
		r.held.Set(a)
	}
	r.stage = holding
	return true
}

func (r *rounder) release(yield sink) bool {
	if r.negative {
		r.held.Neg(&r.held)
	}
	return yield(&r.held)
}

func (r *rounder) roundUp(yield sink) bool {
	r.held.Add(&r.held, one)
	more := r.release(yield)
	r.stage, r.negative = afterOne, !r.negative
	return more
}

// finish yields the last terms, once the regular expansion has ended.
func (r *rounder) finish(yield sink) {
	if r.stage != atHalf || r.roundUp(yield) && r.take(one, yield) {
		r.release(yield)
	}
}

func (r *rounder) clone() *rounder {
	c := &rounder{stage: r.stage, negative: r.negative}
	c.held.Set(&r.held)
	return c
}

// same reports whether r and s will treat all further terms alike.
func (r *rounder) same(s *rounder) bool {
	return r.stage == s.stage && r.negative == s.negative && (r.stage == afterOne || r.held.Cmp(&s.held) == 0)
}

// nearestOf converts a regular periodic expansion. The rounder has few states at
// the end of a period, so one soon comes again.
func nearestOf(e *Expansion, check func()) *Expansion {
	var r rounder
	var out collector
	feed := func(terms []*big.Int) {
		for _, a := range terms {
			check()
			r.take(a, out.add)
		}
	}
	var states []*rounder
	var lengths []int
	for feed(e.Terms); ; feed(e.Period) {
		if i := slices.IndexFunc(states, r.same); i >= 0 {
			return shortest(out.terms, lengths[i])
		}
		states, lengths = append(states, r.clone()), append(lengths, len(out.terms))
	}
}

// ToRegular returns the regular expansion of the number with the nearest-integer
// expansion e, in linear time. If e is truncated, the last regular term could
// still be lowered by what follows, and is left out.
//
// A regular e is accepted too. Anything else gives [ErrInvalid].
func ToRegular(e *Expansion) (*Expansion, error) {
	if e == nil || len(e.Terms)+len(e.Period) == 0 && !e.Truncated {
		return nil, invalid("the expansion is empty")
	}
	// A term and its two neighbours decide what it becomes.
	terms := slices.Concat(e.Terms, e.Period, e.Period, e.Period, e.Period)
	regular, err := classify(terms)
	if err != nil {
		return nil, err
	}
	var out collector
	var size big.Int
	starts := make([]int, len(terms))
	for i, a := range terms {
		starts[i] = len(out.terms)
		switch {
		case i == 0:
			out.add(a)
		case (a.Sign() < 0) == (i > 1 && terms[i-1].Sign() < 0):
			out.add(size.Abs(a))
		default:
			last := out.terms[len(out.terms)-1]
			last.Sub(last, one)
			out.add(one)
			out.add(size.Abs(a).Sub(&size, one))
		}
	}
	n := len(out.terms)
	switch period := len(e.Period); {
	case period > 0:
		return shortest(out.terms[:starts[len(terms)-period]], starts[len(terms)-2*period]), nil
	case e.Truncated && !regular && n > 0:
		n--
	case !e.Truncated && n > 1 && out.terms[n-1].Cmp(one) == 0:
		n--
		out.terms[n-1].Add(out.terms[n-1], one)
	}
	return &Expansion{Terms: out.terms[:n], Truncated: e.Truncated}, nil
}

// classify reports whether the terms can only be those of a regular expansion.
// It fails if they are of neither kind.
func classify(terms []*big.Int) (regular bool, err error) {
	if slices.Contains(terms, nil) {
		return false, invalid("a term is nil")
	}
	signed := len(terms) > 0 && slices.ContainsFunc(terms[1:], func(a *big.Int) bool { return a.Sign() < 0 })
	for i, two := 1, big.NewInt(2); i < len(terms); i++ {
		switch a := terms[i]; {
		case a.Sign() == 0:
			return false, invalid(fmt.Sprintf("term %d is 0, which only the first may be", i+1))
		case a.BitLen() == 1 && signed:
			return false, invalid(fmt.Sprintf("term %d is %d, but nearest-integer terms after the first are at least 2 in size", i+1, a))
		case a.BitLen() == 1:
			regular = true
		case a.CmpAbs(two) == 0 && i+1 < len(terms) && terms[i+1].Sign() == -a.Sign():
			return false, invalid(fmt.Sprintf("term %d is %d, so in a nearest-integer expansion the next has the same sign", i+1, a))
		}
	}
	return regular, nil
}

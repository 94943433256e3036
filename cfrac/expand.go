package cfrac

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
)

// Method is a way to expand a root of degree 3 or more. All give the same terms.
type Method int

const (
	// Auto begins with Reduced where that is cheap, and goes on with HalfGCD.
	Auto Method = iota
	// Reduced turns the polynomial into that of the next complete quotient, a term
	// at a time. The time is quadratic in the number of terms.
	Reduced
	// HalfGCD encloses the root by Newton's method and expands the enclosure. The
	// time is quasi-linear.
	HalfGCD
)

// String returns "auto", "reduced" or "half-gcd".
func (m Method) String() string {
	if m < Auto || m > HalfGCD {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return [...]string{"auto", "reduced", "half-gcd"}[m]
}

// Options adjusts [Expand] and [Terms]. A nil pointer or zero field means the default.
type Options struct {
	Terms   int  // at most this many terms; default: no limit
	Nearest bool // the nearest-integer expansion; default: the regular one
	Method  Method
	Threads int // default: all cores
}

const (
	// maxPeriod is how far Expand looks for the end of a period, unless
	// Options.Terms says. A surd of more than periodWork/maxPeriod bits gets fewer.
	maxPeriod  = 4_000_000
	periodWork = 1 << 32
	// maxTerms bounds the memory of an irrational number's Expansion by about 2 GB.
	maxTerms = 40_000_000
	// reducedWork over the square of the degree is the most terms that Auto leaves
	// to Reduced (BenchmarkMethods).
	reducedWork = 400
)

// Terms yields the terms of x, each as a new integer. For a surd or a root they
// never end, unless Options.Terms is set. An error is yielded once, and last.
func Terms(ctx context.Context, x *Number, opts *Options) iter.Seq2[*big.Int, error] {
	return func(yield func(*big.Int, error) bool) {
		var copies arena
		n, wanted := 0, true
		err := run(ctx, x, opts, func(t *par.Team, o *Options) error {
			x.expand(t, o, func(a *big.Int) bool {
				t.Check()
				n++
				wanted = yield(copies.copy(a), nil)
				return wanted && n != o.Terms
			})
			return nil
		})
		if err != nil && wanted {
			yield(nil, err)
		}
	}
}

// Expand returns the terms of x: all of a fraction's, the certain ones of an
// approximation, and a surd's up to its shortest period. The first term is never
// part of the period.
//
// With Options.Terms it returns no more than so many, and for an irrational x
// exactly so many. A surd's Period is then the block that follows them, and is
// set if the regular period ends within that many regular terms.
//
// Without it, a root of degree 3 or more gives [ErrEndless]. A surd gives
// [ErrTooLong] if its period does not end within four million regular terms, or
// proportionally fewer if √D has more than 1000 bits.
func Expand(ctx context.Context, x *Number, opts *Options) (*Expansion, error) {
	var e *Expansion
	err := run(ctx, x, opts, func(t *par.Team, o *Options) error {
		switch {
		case x.root != nil && o.Terms == 0:
			return ErrEndless
		case x.interval == nil && o.Terms > maxTerms:
			return fmt.Errorf("%w: at most %d can be held", ErrTooLong, maxTerms)
		case x.surd != nil:
			limit := cmp.Or(o.Terms, int(min(maxPeriod, periodWork/int64(x.surd.s.BitLen()))))
			if e = x.surd.periodic(t, limit); e != nil {
				if o.Nearest {
					e = nearestOf(e, t.Check)
				}
				e = e.unroll(t, o.Terms)
				return nil
			} else if o.Terms == 0 {
				return fmt.Errorf("%w: the period does not end within the first %d", ErrTooLong, limit)
			}
		}
		e = x.collect(t, o)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return e, nil
}

// run checks the arguments, and calls f with a team and the options.
func run(ctx context.Context, x *Number, opts *Options, f func(*par.Team, *Options) error) error {
	o := *cmp.Or(opts, new(Options))
	switch {
	case x == nil || *x == Number{}:
		return invalid("there is no number")
	case o.Terms < 0:
		return invalid("the number of terms is negative")
	case o.Method < Auto || o.Method > HalfGCD:
		return invalid("there is no such method")
	}
	return par.Run(ctx, o.Threads, func(t *par.Team) error { return f(t, &o) })
}

// collect returns the terms of x up to o.Terms, without a period.
func (x *Number) collect(t *par.Team, o *Options) *Expansion {
	var out collector
	exact := x.Degree() == 1
	// One more term of a fraction shows whether it is cut short.
	x.expand(t, o, func(a *big.Int) bool {
		return out.add(a) && (o.Terms == 0 || len(out.terms) < o.Terms || exact && len(out.terms) == o.Terms)
	})
	if o.Terms > 0 && len(out.terms) > o.Terms {
		return &Expansion{Terms: out.terms[:o.Terms], Truncated: true}
	}
	return &Expansion{Terms: out.terms, Truncated: !exact}
}

// unroll returns the periodic e with n terms before its period, or as it is for
// n = 0. It drops the period if that starts later.
func (e *Expansion) unroll(t *par.Team, n int) *Expansion {
	if n == 0 {
		return e
	} else if n < len(e.Terms) {
		return &Expansion{Terms: e.Terms[:n], Truncated: true}
	}
	out := collector{terms: slices.Grow(e.Terms, n-len(e.Terms))}
	for i := range n - len(e.Terms) {
		t.Check()
		out.add(e.Period[i%len(e.Period)])
	}
	k := (n - len(e.Terms)) % len(e.Period)
	return &Expansion{Terms: out.terms, Period: slices.Concat(e.Period[k:], e.Period[:k])}
}

// expand yields terms until they end or yield declines. It takes o.Terms as a hint only.
func (x *Number) expand(t *par.Team, o *Options, yield sink) {
	if x.interval != nil {
		x.interval.expand(t, o.Nearest, yield)
		return
	}
	expected := min(o.Terms, maxTerms)
	if o.Nearest {
		// Nearest-integer terms are fewer by the factor log₂ of the golden ratio, 0.694.
		yield, expected = new(rounder).into(yield), expected+expected/20*9+2
	}
	if x.surd != nil {
		x.surd.walk(t, yield, func() bool { return true })
		return
	}
	r := x.root
	cheap := reducedWork / r.f.Degree() / r.f.Degree()
	switch {
	case o.Method == Reduced:
		r.byReducing(t, yield)
	case o.Method == HalfGCD || cheap == 0 || expected > cheap || r.f.Bits() > 64:
		r.byHalving(t, expected, yield)
	default:
		given, wanted := 0, true
		r.byReducing(t, func(a *big.Int) bool {
			given++
			wanted = yield(a)
			return wanted && given < cheap
		})
		if wanted {
			r.byHalving(t, 4*cheap, func(a *big.Int) bool {
				given = max(given-1, -1)
				return given >= 0 || yield(a)
			})
		}
	}
}

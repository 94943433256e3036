package algebraic

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
)

const (
	// briefBits is the length of exact values up to which Auto does not lift, and
	// briefModulus that of the moduli it then tries (go run ./bench simplify).
	briefBits    = 1 << 17
	briefModulus = 1 << 13

	// hopefulModulus ends a lift whose result may be too large to write.
	hopefulModulus = 1 << 17
	// maxModulus ends any lift.
	maxModulus = 1 << 26
	// attemptBits exceeds log₂ of the number of candidates that one call confirms.
	attemptBits = 6
)

// Result is the answer of [Field.Simplify].
type Result struct {
	// Value has each exponent below the degree of that generator's polynomial,
	// which makes it unique.
	Value  *Polynomial
	Method Method // the one that gave it; never Auto
	Certainty
}

// Simplify writes x as a polynomial in the generators.
//
// Exact arithmetic is proved. A lift doubles the length of its modulus until
// [Field.Equal] confirms the result, and is as sure as that.
//
// A value of over 80 million digits gives [ErrTooLarge], at once if a power shows
// it. Huge powers of roots of unity are no trouble. Other huge powers must cancel
// to a short result, which only a lift can find. Other errors are as for Equal.
func (f *Field) Simplify(ctx context.Context, x *Expr, opts *Options) (*Result, error) {
	o, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	f = f.orRationals()
	p, err := compile(x, f.names)
	if err != nil {
		return nil, err
	}
	var result *Result
	err = par.Run(ctx, o.Threads, func(t *par.Team) (err error) {
		s := &simplifier{ctx: ctx, team: t, field: f, expr: x, program: p, Options: o}
		result, err = s.run()
		return err
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// lifter proposes values from signatures modulo ever longer numbers.
type lifter interface {
	nextBits() int64            // about the length of the next modulus
	next() (*Polynomial, error) // nil if that modulus shows nothing
}

// simplifier is one call of Simplify.
type simplifier struct {
	Options
	ctx     context.Context
	team    *par.Team
	field   *Field
	expr    *Expr
	program *program
	lifter  lifter // once started
}

func (s *simplifier) run() (*Result, error) {
	switch {
	case s.Method == Exact, s.Method == Auto && s.Prove:
		return s.exactly(maxBits)
	case s.Method == Auto:
		return s.auto()
	}
	// If the height allows a result too large to write, a short one is all there is
	// to hope for. Failing that, exact arithmetic tells whether a lift can end.
	value := signature(s.team, s.field, s.program, heights{s.field}, nil)
	if long := big.NewInt(maxBits); value.num.Cmp(long) > 0 || !value.whole && value.den.Cmp(long) > 0 {
		if result, err := s.lift(s.Method, s.affordable(s.Method, hopefulModulus)); result != nil || err != nil {
			return result, err
		}
		if _, err := s.exactly(maxBits); err != nil {
			return nil, err
		}
	}
	result, err := s.lift(s.Method, maxModulus)
	if result == nil && err == nil {
		err = fmt.Errorf("%w: the result does not lift from a modulus of up to 2^26 bits", ErrTooLarge)
	}
	return result, err
}

// auto makes the cheap attempts first: exact arithmetic on short values, then a
// lift to a short result, and only then each of them at length.
func (s *simplifier) auto() (*Result, error) {
	method := SmallRoot
	if len(s.field.levels) > 1 {
		method = LLL
	}
	var refusal error
	for _, round := range [...]struct{ bits, modulus int64 }{{briefBits, briefModulus}, {maxBits, hopefulModulus}} {
		result, err := s.exactly(round.bits)
		if refusal = err; !errors.Is(err, ErrTooLarge) {
			return result, err
		}
		result, err = s.lift(method, s.affordable(method, round.modulus))
		if result != nil || err != nil && !errors.Is(err, ErrTooLarge) {
			return result, err
		}
	}
	return nil, refusal
}

// affordable lowers a length of modulus where the program is long or the lattice
// large, so that an attempt that fails is over soon.
func (s *simplifier) affordable(method Method, bits int64) int64 {
	d := int64(s.field.Degree())
	work := int64(s.program.products) / 512
	if method == LLL {
		work += d * d / 256
	}
	return max(bits/(1+work), min(bits, 256))
}

func (s *simplifier) exactly(limit int64) (*Result, error) {
	a := newExact(s.team, s.field, limit)
	value, err := a.value(s.program)
	if err != nil {
		return nil, err
	}
	return &Result{a.written(value), Exact, proved}, nil
}

// lift goes on until a value is confirmed, or returns nil once the modulus would
// pass limit bits.
func (s *simplifier) lift(method Method, limit int64) (*Result, error) {
	if s.lifter == nil {
		if err := s.start(method); err != nil {
			return nil, err
		}
	}
	for s.lifter.nextBits() <= limit {
		value, err := s.lifter.next()
		if err != nil {
			return nil, err
		} else if value == nil {
			continue
		}
		v, err := s.field.compare(s.team, s.expr, value.Expr(), s.Options, errorBits+attemptBits)
		if err != nil {
			return nil, err
		} else if v.Equal {
			v.ErrorBits = max(v.ErrorBits-attemptBits, 0)
			return &Result{value, method, v.Certainty}, nil
		}
	}
	return nil, nil
}

// start rules out a division by zero, which no modulus would get past, and makes the lifter.
func (s *simplifier) start(method Method) error {
	if len(s.program.divisors) > 0 {
		// The power 0 keeps the divisors and has a value that is soon seen to be nonzero.
		if _, err := s.field.compare(s.team, Pow(s.expr, nil), nil, s.Options, errorBits); err != nil {
			return err
		}
	}
	var l lifter
	var err error
	if method == LLL {
		l, err = newLatticeLift(s.ctx, s.team, s.field, s.program)
	} else {
		l, err = newSmallRoot(newExact(s.team, s.field, maxBits), s.program)
	}
	if err == nil {
		s.lifter = l
	}
	return err
}

package relation

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

// Polynomial is the outcome of [MinimalPolynomial].
type Polynomial struct {
	// Coefficients is nil if nothing was found. Otherwise it is proved irreducible,
	// and is primitive with a positive leading coefficient.
	Coefficients zpoly.Poly
	// Exact means that the number was exact, so that the polynomial is proved.
	Exact bool
	// SpareDigits are the decimal digits that an inexact number has to spare.
	SpareDigits int

	// The other fields are set only if nothing was found.

	// Degree is the caller's bound on the degree, or the default.
	Degree int
	// ExcludedBelow is a proved lower bound on the Euclidean length of the coefficients
	// of every polynomial up to Degree that has a root within the error. It is nil if
	// there is none of any length; otherwise more digits would raise it.
	ExcludedBelow *big.Int
	// HigherDegree says that the digits suffice for a higher degree, with coefficients
	// of one digit. Without them, only a very sparse polynomial can turn up there.
	HigherDegree bool
	NearMiss     *NearMiss // may be nil
}

// The range of the highest degree that is searched if the caller gives none.
const leastDefault, mostDefault = 24, 100

// MinimalPolynomial looks for the minimal polynomial of a real, complex or p-adic
// number. The degree is an upper bound; 0 means the highest at which the digits
// suffice for coefficients of one digit, from 2 to 100. The search then goes on to
// degree 24 in any case, since a sparse polynomial needs fewer digits.
//
// Degree and precision rise together, so the time to find a polynomial depends
// little on surplus digits or on a loose bound.
func MinimalPolynomial(ctx context.Context, x Number, degree int, opts *Options) (r *Polynomial, err error) {
	if degree < 0 {
		return nil, fmt.Errorf("%w: the degree is negative", ErrParameter)
	}
	o := opts.orDefault()
	err = par.Run(ctx, o.Threads, func(t *par.Team) error {
		x, err := x.checked(t)
		if err != nil {
			return err
		}
		if x.isExact() {
			r = exactPolynomial(t, x, degree)
			return nil
		}
		s := &search{ctx: ctx, team: t, Options: o}
		if x.isPAdic() {
			s.root, s.facts = newPAdicRoot(t, x)
		} else {
			s.root, s.facts = newComplexRoot(t, x)
		}
		r, err = s.polynomial(degree)
		return err
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// exactPolynomial returns that of a rational number, or of a Gaussian one.
func exactPolynomial(t *par.Team, x Number, degree int) *Polynomial {
	f := zx.Poly{new(big.Int).Neg(x.Re), x.Denominator}
	if x.isComplex() {
		if degree == 1 {
			return &Polynomial{Degree: degree, HigherDegree: true}
		}
		f = zx.Add(zx.Mul(t, f, f), zx.Poly{bigint.Mul(t, new(big.Int), x.Im, x.Im)})
	}
	_, f = zx.Primitive(t, f)
	return &Polynomial{Coefficients: zpoly.Poly(f.Clone()), Exact: true}
}

func (s *search) polynomial(degree int) (*Polynomial, error) {
	bits := float64(s.parts) * s.matched
	supported := int((bits-margin(bits))/math.Log2(19)) - 1
	highest := degree
	if degree == 0 {
		degree = min(max(supported, 2), mostDefault)
		highest = max(degree, leastDefault)
	}
	bound := s.least
	s.degree = degree
	switch e := (evidence{1, s.matched, 0}); {
	case s.vanishes && e.suffices():
		s.found = &Polynomial{Coefficients: zpoly.FromInt64(0, 1), SpareDigits: e.spareDigits()}
	case s.root != nil:
		proved, err := s.run(highest)
		if err != nil {
			return nil, err
		}
		bound = max(bound, proved)
	}
	if s.found != nil {
		return s.found, nil
	}
	return &Polynomial{
		Degree: degree, ExcludedBelow: roundedDown(s.team, bound),
		HigherDegree: degree < supported, NearMiss: s.misses.best,
	}, nil
}

package algebraic

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/rooster-math/rooster/factor"
	"github.com/rooster-math/rooster/internal/modfactor"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/zx"
	"github.com/rooster-math/rooster/zpoly"
)

// maxNormDegree limits the polynomial over the rationals that stands for a tower.
const maxNormDegree = 2048

// ReducibleError reports a defining polynomial that has proper factors over the
// earlier generators. It wraps [ErrDefinition].
type ReducibleError struct {
	Index int // among the polynomials, from 0
	// Factors are irreducible, sorted by degree, and listed as often as they
	// divide. Their product is the polynomial, up to a nonzero constant.
	Factors []*Polynomial

	message string
}

func (e *ReducibleError) Error() string { return e.message }
func (e *ReducibleError) Unwrap() error { return ErrDefinition }

// checkIrreducible proves that the monic g, the last polynomial of next, is
// irreducible, or reports the factors of the expression e that it came from.
func (k *polynomials) checkIrreducible(ctx context.Context, next *Field, g []element, e *Expr) error {
	var factors [][]element
	var err error
	switch {
	case len(g) == 2:
		return nil
	case len(next.levels) == 1:
		factors, err = k.factorRational(ctx, next.first)
	case irreducibleAtPlaces(k.team, k.field, next.levels[len(next.levels)-1].tail):
		return nil
	default:
		factors, err = k.factorByNorm(ctx, g, next.names[len(next.names)-1])
	}
	if err = cmp.Or(err, k.err); err != nil || len(factors) == 1 {
		return err
	}
	report := &ReducibleError{Index: len(k.field.names)}
	for _, f := range factors {
		report.Factors = append(report.Factors, k.numerator(f, next.names))
	}
	slices.SortFunc(report.Factors, compareFactors)
	over := ""
	if report.Index > 0 {
		over = " over " + strings.Join(k.field.names, ", ")
	}
	report.message = fmt.Sprintf("%s is reducible%s: its factors are %s", e.brief(), over, listFactors(report.Factors))
	return report
}

// compareFactors orders by degree in the last generator, and then term by term.
func compareFactors(p, q *Polynomial) int {
	degree := func(p *Polynomial) int { return p.Terms[len(p.Terms)-1].Exponents[len(p.Generators)-1] }
	return cmp.Or(degree(p)-degree(q), slices.CompareFunc(p.Terms, q.Terms, func(s, t Term) int {
		return cmp.Or(slices.Compare(s.Exponents, t.Exponents), s.Coefficient.Cmp(t.Coefficient))
	}))
}

// listFactors writes a product, in which equal factors are neighbours.
func listFactors(factors []*Polynomial) string {
	var parts []string
	for i := 0; i < len(factors); {
		text, start := factors[i].String(), i
		for i++; i < len(factors) && factors[i].String() == text; {
			i++
		}
		if text = "(" + text + ")"; i-start > 1 {
			text += fmt.Sprint("^", i-start)
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, "*")
}

func factorOverZ(ctx context.Context, t *par.Team, f zx.Poly) ([]factor.Factor, error) {
	result, err := factor.Polynomial(ctx, zpoly.Poly(f), &factor.Options{Threads: t.Threads()})
	if err != nil {
		return nil, err
	}
	return result.Factors, nil
}

func (k *polynomials) factorRational(ctx context.Context, f zx.Poly) (factors [][]element, err error) {
	powers, err := factorOverZ(ctx, k.team, f)
	for _, power := range powers {
		var g []element
		for _, c := range power.Poly {
			g = append(g, k.integer(c))
		}
		factors = append(factors, slices.Repeat([][]element{g}, power.Multiplicity)...)
	}
	return factors, err
}

// irreducibleAtPlaces tries to prove a monic polynomial over f irreducible. A
// factor over f gives one of the same degree at every place, so it suffices that
// no proper degree is possible at all of some places.
//
// For some irreducible polynomials, such as x^4+1, no places show it. Others need
// a place at which they stay irreducible, which may be one in as many as the degree.
func irreducibleAtPlaces(t *par.Team, f *Field, tail []integral) bool {
	d := len(tail)
	var possible *big.Int // bit i is set if a factor may have degree i
	patience := 16 + 4*d
	for at := range f.places(t) {
		if r, g := f.specialise(at, tail); r.IsSquarefree(g) {
			sums := big.NewInt(1)
			for _, degree := range modfactor.NewDistinctDegree(r, g).Degrees() {
				sums.Or(sums, new(big.Int).Lsh(sums, uint(degree)))
			}
			possible = sums.And(sums, cmp.Or(possible, sums))
			if new(big.Int).Rsh(possible, 1).TrailingZeroBits() == uint(d-1) {
				return true
			}
		}
		if patience--; patience == 0 {
			break
		}
	}
	return false
}

// factorByNorm returns the monic irreducible factors of the monic g, by Trager's
// method ("Algebraic factoring and rational function integration").
//
// Modulo the squarefree part of g, the ring is a product of fields, one for each
// factor. They match the factors of the polynomial of a primitive element.
func (k *polynomials) factorByNorm(ctx context.Context, g []element, name string) (factors [][]element, err error) {
	if k.field.Degree()*(len(g)-1) > maxNormDegree {
		return nil, fmt.Errorf("%w: the polynomial of %s may be reducible, which cannot be decided in a field of degree above %d",
			ErrTooLarge, name, maxNormDegree)
	}
	squarefree, _ := k.divRem(g, k.gcd(g, k.derivative(g)))
	if k.err != nil {
		return nil, k.err
	}
	ring, err := k.extend(name, squarefree)
	if err != nil {
		return nil, err
	}
	o, top := newOrder(k.team, ring), len(ring.levels)-1
	theta, norm := o.primitive()
	powers, err := factorOverZ(ctx, k.team, norm)
	for _, power := range powers {
		var multiple []element
		scale := one
		for _, c := range ring.coefficients(valueAt(o, zx.Poly(power.Poly), theta), top) {
			multiple = append(multiple, element{o.scale(c, scale), one})
			scale = times(k.team, scale, ring.levels[top].scale)
		}
		h := k.gcd(squarefree, multiple)
		for q, r := k.divRem(g, h); len(r) == 0 && k.err == nil; q, r = k.divRem(g, h) {
			factors, g = append(factors, h), q
		}
	}
	return factors, err
}

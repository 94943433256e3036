package modpoly

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/limit"
	"github.com/rooster-math/rooster/internal/modfactor"
	"github.com/rooster-math/rooster/internal/polymod"
)

// Method is an algorithm for splitting a squarefree polynomial.
type Method int

// The methods. All give the same factors.
const (
	// Auto chooses the fastest method.
	Auto Method = iota
	// CantorZassenhaus separates the factors by degree, with Kaltofen and
	// Shoup's baby and giant steps, and then splits each degree at random.
	CantorZassenhaus
	// Berlekamp finds the kernel of a matrix. Its time is cubic in the degree
	// and its memory quadratic.
	Berlekamp
)

// String returns "auto", "cantor-zassenhaus" or "berlekamp".
func (m Method) String() string {
	switch m {
	case Auto:
		return "auto"
	case CantorZassenhaus:
		return "cantor-zassenhaus"
	case Berlekamp:
		return "berlekamp"
	}
	return fmt.Sprintf("Method(%d)", int(m))
}

// Options adjusts factorisation. A nil pointer or zero field means the default.
type Options struct {
	Method  Method // used by [Field.Factor]; default Auto
	Threads int    // default: all cores
}

// Factor is a monic polynomial and the power to which it divides another.
type Factor struct {
	Poly         Poly
	Multiplicity int
}

// Factorization is a polynomial written as Lead times the powers in Factors.
type Factorization struct {
	Lead    *big.Int // the leading coefficient, in [1, p)
	Factors []Factor // irreducible; by degree, then by coefficients from the constant term up
	Method  Method   // the one that ran; never Auto
}

// DegreePart is the product of the distinct irreducible factors of one degree.
type DegreePart struct {
	Poly   Poly
	Degree int // of each factor
}

// analyse calls body with f, unless that is zero.
func (k *Field) analyse(ctx context.Context, f Poly, opts *Options, body func(*polymod.Ring, polymod.Poly)) error {
	threads := 0
	if opts != nil {
		threads = opts.Threads
	}
	return k.run(ctx, threads, func(r *polymod.Ring) error {
		a := reduce(r, f)
		if len(a) == 0 {
			return ErrZero
		}
		body(r, a)
		return nil
	})
}

func exportPowers(r *polymod.Ring, powers []modfactor.Power) []Factor {
	factors := make([]Factor, len(powers))
	for i, p := range powers {
		factors[i] = Factor{r.Big(p.Poly), p.Exp}
	}
	return factors
}

// Factor returns the factorisation of f into irreducible polynomials, or
// [ErrZero].
func (k *Field) Factor(ctx context.Context, f Poly, opts *Options) (*Factorization, error) {
	method, split := CantorZassenhaus, modfactor.CantorZassenhaus
	switch {
	case opts == nil || opts.Method == Auto || opts.Method == CantorZassenhaus:
	case opts.Method == Berlekamp:
		method, split = Berlekamp, modfactor.Berlekamp
	default:
		return nil, fmt.Errorf("%w: %v", ErrInvalid, opts.Method)
	}
	var result *Factorization
	var tooLarge error
	err := k.analyse(ctx, f, opts, func(r *polymod.Ring, f polymod.Poly) {
		if method == Berlekamp {
			if tooLarge = checkBerlekamp(r, f); tooLarge != nil {
				return
			}
		}
		result = &Factorization{r.Coeff(f, r.Deg(f)), exportPowers(r, modfactor.Factor(r, f, split)), method}
	})
	return result, cmp.Or(err, tooLarge)
}

// checkBerlekamp refuses f if the matrix of one of its squarefree parts is too
// large. For degree n that has n rows of 2n coefficients.
func checkBerlekamp(r *polymod.Ring, f polymod.Poly) error {
	check := func(g polymod.Poly) error {
		n := float64(r.Deg(g))
		return limit.Bytes(2*n*n*8*float64(r.Width()), Berlekamp.String())
	}
	if check(f) == nil {
		return nil
	}
	for _, part := range modfactor.Squarefree(r, f) {
		if err := check(part.Poly); err != nil {
			return err
		}
	}
	return nil
}

// Squarefree writes f, made monic, as a product of powers of coprime squarefree
// polynomials, in order of increasing multiplicity, or returns [ErrZero].
func (k *Field) Squarefree(ctx context.Context, f Poly, opts *Options) (parts []Factor, err error) {
	err = k.analyse(ctx, f, opts, func(r *polymod.Ring, f polymod.Poly) {
		parts = exportPowers(r, modfactor.Squarefree(r, f))
	})
	return parts, err
}

// DistinctDegree groups the monic irreducible factors of f by increasing
// degree, taking each once whatever its multiplicity, or returns [ErrZero].
func (k *Field) DistinctDegree(ctx context.Context, f Poly, opts *Options) (parts []DegreePart, err error) {
	err = k.analyse(ctx, f, opts, func(r *polymod.Ring, f polymod.Poly) {
		radical := r.One()
		for _, part := range modfactor.Squarefree(r, f) {
			radical = r.Mul(radical, part.Poly)
		}
		d := modfactor.NewDistinctDegree(r, radical)
		d.Degrees()
		for _, part := range d.Parts() {
			parts = append(parts, DegreePart{r.Big(part.Poly), part.Degree})
		}
	})
	return parts, err
}

// Roots returns the distinct roots of f in [0, p), in increasing order, or
// [ErrZero].
func (k *Field) Roots(ctx context.Context, f Poly, opts *Options) (roots []*big.Int, err error) {
	err = k.analyse(ctx, f, opts, func(r *polymod.Ring, f polymod.Poly) {
		roots = modfactor.Roots(r, f)
	})
	return roots, err
}

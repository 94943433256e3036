package quadratic

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/rooster-math/rooster/internal/par"
)

// Method is an algorithm for the gcd. All give the same result.
type Method int

const (
	// Auto is the fastest, which at every size is [Lattice].
	Auto Method = iota
	// KAry cancels small primes from small combinations of the two elements, in
	// quadratic time. It needs one of the nine imaginary rings with unique
	// factorisation: D = −1, −2, −3, −7, −11, −19, −43, −67 or −163.
	KAry
	// Lattice reduces the ideal as a lattice of rank 2, in time that is
	// quasi-linear in the length of the elements. It works in every ring.
	Lattice
)

var methodNames = [...]string{"auto", "k-ary", "lattice"}

// String returns "auto", "k-ary" or "lattice".
func (m Method) String() string {
	if m < 0 || int(m) >= len(methodNames) {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return methodNames[m]
}

// Options adjusts [Ring.GCD]. A nil pointer or zero field means the default.
type Options struct {
	Method  Method // default Auto
	Bezout  bool   // also find the Bézout coefficients
	Threads int    // default: all cores
}

var (
	// ErrOptions reports a method that does not exist or does not suit the ring.
	ErrOptions = errors.New("invalid options")
	// ErrInternal reports an answer that failed its exact check, which only a
	// fault in this package or in the machine can cause.
	ErrInternal = errors.New("a gcd failed its exact check; please report it with the input")

	errNotPrincipal = errors.New("not principal")
)

// Result describes the ideal (x, y). Fields that do not apply have nil coordinates.
type Result struct {
	// Principal says whether one element generates the ideal.
	Principal bool
	// Norm is the index of the ideal in the ring, and 0 if x = y = 0.
	Norm *big.Int

	// GCD is the generator g = A + B·w of a principal ideal. It depends on the
	// ideal alone:
	//
	//   - for D = −1 and −3, A > 0 and B ≥ 0;
	//   - in every other ring, the first nonzero one of A and B is positive;
	//   - in a real ring, moreover, g² + ḡ² is least, and of two such, |g| > |ḡ|.
	GCD Element
	// Bezout holds u and v with u·x + v·y = g, if they were asked for and g exists.
	// If x or y is an associate of g, one of them is 0. Otherwise both coordinates
	// of u/(y/g) lie in (−1/2, 1/2].
	Bezout [2]Element
	// Ideal is the Hermite basis of an ideal that is not principal: a and b + c·w
	// with 0 ≤ b < a and c > 0. They span it over Z, and so generate it.
	Ideal [2]Element

	// Method is the one that ran, never Auto.
	Method Method
	// Fallback says that the k-ary steps stalled, and the lattice method finished.
	Fallback bool
}

// GCD returns the greatest common divisor of x and y, or their ideal if they have
// none. The result is proved: it divides both, and has the norm of their ideal.
//
// If ctx ends first, the error is ctx.Err().
func (r *Ring) GCD(ctx context.Context, x, y Element, opts *Options) (*Result, error) {
	var o Options
	if opts != nil {
		o = *opts
	}
	switch {
	case r == nil || r.d == 0:
		return nil, fmt.Errorf("%w: it must come from NewRing", ErrRing)
	case o.Method < Auto || o.Method > Lattice:
		return nil, fmt.Errorf("%w: unknown %v", ErrOptions, o.Method)
	case o.Method == KAry && r.table == nil:
		return nil, fmt.Errorf("%w: the k-ary method needs D = -1, -2, -3, -7, -11, -19, -43, -67 or -163; the lattice method takes any", ErrOptions)
	case o.Method == Auto:
		o.Method = Lattice
	}
	result := &Result{Method: o.Method}
	err := par.Run(ctx, o.Threads, func(team *par.Team) error {
		return arithmetic{r, team}.gcd(result, x.clone(), y.clone(), o.Bezout)
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// gcd fills in result, whose Method is set.
func (r arithmetic) gcd(result *Result, x, y Element, bezout bool) (err error) {
	if x.isZero() && y.isZero() {
		result.Principal, result.Norm, result.GCD = true, new(big.Int), element(0, 0)
		if bezout {
			result.Bezout = [2]Element{element(0, 0), element(0, 0)}
		}
		return nil
	}
	norm := r.idealNorm(x, y, bezout)
	result.Norm = new(big.Int).Set(norm.value)
	var g Element
	if result.Method == KAry {
		g, result.Fallback, err = r.kary(r.table(), x, y)
	} else {
		i := r.hermite(x, y, norm.value)
		if g, err = r.generator(i); errors.Is(err, errNotPrincipal) {
			result.Ideal = r.basis(i)
			return r.checkIdeal(i, x, y, norm.value)
		}
	}
	if err != nil {
		return err
	}
	result.Principal, result.GCD = true, r.rotate(g)

	// (g) holds the ideal and has the same index, so the two are equal.
	signed := r.norm(result.GCD)
	if signed.CmpAbs(norm.value) != 0 {
		return ErrInternal
	}
	x, xDivides := r.quo(x, result.GCD, signed)
	y, yDivides := r.quo(y, result.GCD, signed)
	if !xDivides || !yDivides {
		return ErrInternal
	}
	if bezout {
		result.Bezout, err = r.bezout(x, y, norm, signed.Sign())
	}
	return err
}

// checkIdeal proves that i is (x, y): it is an ideal, holds both, and has their norm.
func (r arithmetic) checkIdeal(i ideal, x, y Element, norm *big.Int) error {
	ok := r.mod(r.norm(Element{i.b, big.NewInt(1)}), i.a).Sign() == 0 &&
		r.product(i.a, r.product(i.content, i.content)).Cmp(norm) == 0
	for _, z := range [...]Element{x, y} {
		z, exact := r.shrink(z, i.content)
		ok = ok && exact && r.primitiveHolds(i, z)
	}
	if !ok {
		return ErrInternal
	}
	return nil
}

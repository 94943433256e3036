// Package lattice reduces integer lattices and proves the result.
//
// The rows of a matrix are the vectors. A basis b_1, …, b_n with Gram–Schmidt
// coefficients μ_ij and squared lengths B_i is (δ, η)-reduced if every
// |μ_ij| ≤ η and every B_i ≥ (δ − μ_{i,i−1}²)·B_{i−1}.
//
// Every function leaves its arguments unchanged, is safe for concurrent use, and
// gives the same result for any number of threads. If the context ends first,
// the error is ctx.Err().
package lattice

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"sync"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/exact"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// The causes of bad input, for [errors.Is].
var (
	ErrParameter    = errors.New("parameter out of range")
	ErrNotSquare    = errors.New("the Gram matrix is not square")
	ErrNotSymmetric = errors.New("the Gram matrix is not symmetric")
	ErrIndefinite   = errors.New("the Gram matrix is not positive semidefinite")
	ErrDependent    = errors.New("the vectors are linearly dependent")
	ErrTooLarge     = intmat.ErrTooLarge
)

// EntryError is an error at one entry of a matrix, counted from 0.
type EntryError struct {
	Row, Col int
	Err      error
}

func (e *EntryError) Error() string { return e.Err.Error() }

// Unwrap returns the cause.
func (e *EntryError) Unwrap() error { return e.Err }

var defaultGoal = sync.OnceValue(func() certify.Goal {
	return certify.NewGoal(big.NewRat(99, 100), big.NewRat(51, 100))
})

// goalOf checks δ and η, and fills in the defaults.
func goalOf(delta, eta *big.Rat) (certify.Goal, error) {
	if delta == nil && eta == nil {
		return defaultGoal(), nil
	}
	if delta == nil {
		delta = defaultGoal().Delta
	}
	if delta.Cmp(big.NewRat(1, 4)) <= 0 || delta.Cmp(big.NewRat(1, 1)) >= 0 {
		return certify.Goal{}, fmt.Errorf("%w: delta is %s, but must lie strictly between 1/4 and 1", ErrParameter, decimal(delta))
	}
	below := func(eta *big.Rat) bool { return new(big.Rat).Mul(eta, eta).Cmp(delta) < 0 }
	half := big.NewRat(1, 2)
	if eta == nil {
		if eta = defaultGoal().Eta; !below(eta) {
			eta = half
		}
	}
	if eta.Cmp(half) < 0 || !below(eta) {
		return certify.Goal{}, fmt.Errorf("%w: eta is %s, but must be at least 1/2 and below the square root of delta", ErrParameter, decimal(eta))
	}
	return certify.NewGoal(delta, eta), nil
}

// decimal writes x as a decimal if that is exact, and else as a fraction.
func decimal(x *big.Rat) string {
	if digits, isExact := x.FloatPrec(); isExact {
		return x.FloatString(digits)
	}
	return x.RatString()
}

// formOf checks what can be seen of a matrix entry by entry, and converts it.
func formOf(b *intmat.Matrix, gram bool) (gso.Form, error) {
	if b == nil {
		b = new(intmat.Matrix)
	}
	if gram && b.Rows() != b.Cols() {
		return gso.Form{}, fmt.Errorf("%w: it is %d×%d", ErrNotSquare, b.Rows(), b.Cols())
	}
	var fault error
	m := dyadic.FromInts(b.Rows(), b.Cols(), func(i, j int) *big.Int {
		x := b.At(i, j)
		if fault == nil && (gram || len(x.Bits())*bits.UintSize > dyadic.MaxBits) {
			fault = checkEntry(b, i, j, gram)
		}
		if fault != nil {
			return new(big.Int)
		}
		return x
	})
	return gso.Form{M: m, Gram: gram}, fault
}

func checkEntry(b *intmat.Matrix, i, j int, gram bool) error {
	switch x := b.At(i, j); {
	case x.BitLen() > dyadic.MaxBits:
		return &EntryError{i, j, fmt.Errorf("%w: row %d, column %d", ErrTooLarge, i+1, j+1)}
	case gram && j < i && x.Cmp(b.At(j, i)) != 0:
		return &EntryError{i, j, fmt.Errorf("%w: entry (%d, %d) differs from entry (%d, %d)", ErrNotSymmetric, i+1, j+1, j+1, i+1)}
	case gram && j == i && x.Sign() < 0:
		advice := "; if the form is negative definite, negate it"
		for k := range b.Rows() {
			if b.At(k, k).Sign() >= 0 {
				advice = ""
			}
		}
		return &EntryError{i, i, fmt.Errorf("%w: diagonal entry %d is negative%s", ErrIndefinite, i+1, advice)}
	}
	return nil
}

// explainIndefinite turns the engine's proof that a Gram matrix is indefinite,
// which may concern another basis, into an error at a row of the caller's f.
func explainIndefinite(t *par.Team, f gso.Form, err error) error {
	var found *exact.IndefiniteError
	if errors.As(err, &found) && errors.As(exact.NewGramSchmidt(t, f.Len(), f.Products(t)).Semidefinite(), &found) {
		row := found.Row
		return &EntryError{row, row, fmt.Errorf("%w: its first %d rows and columns give some vector a negative norm", ErrIndefinite, row+1)}
	}
	return err
}

func toMatrix(m dyadic.Matrix) *intmat.Matrix { return toMatrixOn(nil, m) }

func toMatrixOn(t *par.Team, m dyadic.Matrix) *intmat.Matrix {
	out := intmat.New(m.Rows(), m.Cols())
	m.ToInts(t, out.At)
	return out
}

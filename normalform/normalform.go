// Package normalform computes the integer kernel and the Hermite and Smith forms
// of integer matrices of any shape and rank. Rows are the vectors.
//
// Every result is proved: chance affects only the time. Every function leaves its
// arguments unchanged, is safe for concurrent use, and gives the same result for
// any number of threads. If the context ends first, the error is ctx.Err().
package normalform

import (
	"context"
	"math/big"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/limit"
	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
)

// ErrTooLarge reports an entry beyond the limit of 2^26 bits, or work that would
// need a square matrix, such as a transform, of more than 2^14 rows.
var ErrTooLarge = intmat.ErrTooLarge

// Options adjusts a computation. A nil pointer or zero field means the default.
type Options struct {
	Transform bool // [Hermite] and [Smith] also return their transforms
	Threads   int  // at most this many; default all cores
}

// HermiteForm is the canonical basis of the lattice that a matrix's rows generate.
type HermiteForm struct {
	// Basis has Rank rows in echelon form. Each pivot is positive, and the entries
	// above it lie in [0, pivot).
	Basis *intmat.Matrix
	Rank  int

	// Transform·input is Basis, and Kernel is as from [Kernel]. Stacked, the two
	// are unimodular. Transform is unique up to the kernel, and is size-reduced
	// against it. Both are nil unless [Options.Transform] is set.
	Transform, Kernel *intmat.Matrix
}

// SmithForm is the canonical diagonal form of a matrix.
type SmithForm struct {
	// Invariants is the diagonal, of length min(rows, columns): Rank positive
	// numbers, each dividing the next, then zeros.
	Invariants []*big.Int
	Rank       int

	// Left·input·Right is the diagonal matrix, and both are unimodular. Left's rows
	// and Right's columns from Rank on are LLL-reduced bases of the two kernels, and
	// the others are size-reduced against them. Both are nil unless
	// [Options.Transform] is set.
	Left, Right *intmat.Matrix
}

// Kernel returns a basis of all integer rows x with x·a = 0, proved LLL-reduced
// with δ = 0.99 and η = 0.51. It has no rows if those of a are independent.
func Kernel(ctx context.Context, a *intmat.Matrix, opts *Options) (*intmat.Matrix, error) {
	if err := limit.Rows(a, "the kernel"); err != nil {
		return nil, err
	}
	return run(ctx, a, opts, func(t *par.Team, a *intmat.Matrix, _ bool) *intmat.Matrix { return kernel(t, a) })
}

// Hermite returns the Hermite normal form of a under row operations.
func Hermite(ctx context.Context, a *intmat.Matrix, opts *Options) (*HermiteForm, error) {
	return run(ctx, a, opts, func(t *par.Team, a *intmat.Matrix, transform bool) *HermiteForm {
		if transform {
			h := hermiteWithTransform(t, a)
			h.Transform = sizeReduced(t, h.Transform, h.Kernel)
			return h
		}
		h, _ := hermite(t, a)
		return &HermiteForm{Basis: h, Rank: h.Rows()}
	})
}

// Smith returns the Smith normal form of a.
func Smith(ctx context.Context, a *intmat.Matrix, opts *Options) (*SmithForm, error) {
	if err := limit.Columns(a, "the transform"); err != nil && opts != nil && opts.Transform {
		return nil, err
	}
	return run(ctx, a, opts, func(t *par.Team, a *intmat.Matrix, transform bool) *SmithForm {
		s := new(SmithForm)
		if transform {
			s.Invariants, s.Left, s.Right = smithWithTransforms(t, a)
		} else {
			s.Invariants = invariants(t, a)
		}
		for s.Rank = len(s.Invariants); len(s.Invariants) < min(a.Rows(), a.Cols()); {
			s.Invariants = append(s.Invariants, new(big.Int))
		}
		return s
	})
}

func run[R *intmat.Matrix | *HermiteForm | *SmithForm](ctx context.Context, a *intmat.Matrix, opts *Options, compute func(t *par.Team, a *intmat.Matrix, transform bool) R) (result R, err error) {
	if opts == nil {
		opts = new(Options)
	}
	if a == nil {
		a = new(intmat.Matrix)
	}
	if err := limit.Rows(a, "the transform"); err != nil && opts.Transform {
		return nil, err
	}
	if linear.MaxBits(a) > dyadic.MaxBits {
		return nil, ErrTooLarge
	}
	err = par.Run(ctx, opts.Threads, func(t *par.Team) error {
		result = compute(t, a, opts.Transform)
		return nil
	})
	return result, err
}

package lattice

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/rooster-math/rooster/internal/certify"
	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/gso"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/internal/reduce"
	"github.com/rooster-math/rooster/intmat"
)

// CheckOptions adjusts [Check]. The fields are those of [Options].
type CheckOptions struct {
	Delta, Eta *big.Rat
	Gram       bool
	Threads    int
}

// ViolationKind is a way of not being reduced.
type ViolationKind int

// The kinds of violation.
const (
	Size      = ViolationKind(certify.Size)      // |μ| of Row on Other exceeds η
	Lovasz    = ViolationKind(certify.Lovasz)    // Other = Row−1 and Row fail Lovász's condition
	Dependent = ViolationKind(certify.Dependent) // Row lies in the span of the rows before it
)

// Violation is a proved reason why a basis is not reduced.
type Violation struct {
	Kind       ViolationKind
	Row, Other int // counted from 0
	// Value approximates μ for Size, and for Lovasz the largest δ that the pair meets.
	Value float64
}

// String describes the violation, counting rows from 1.
func (v *Violation) String() string {
	switch {
	case v.Kind == Size && math.IsInf(v.Value, 0):
		return fmt.Sprintf("vector %d is not size-reduced against vector %d: |mu| is above 1e308", v.Row+1, v.Other+1)
	case v.Kind == Size:
		return fmt.Sprintf("vector %d is not size-reduced against vector %d: |mu| is about %.4g, above eta", v.Row+1, v.Other+1, math.Abs(v.Value))
	case v.Kind == Lovasz:
		return fmt.Sprintf("vectors %d and %d fail Lovász's condition: they allow a delta of only about %.4g", v.Other+1, v.Row+1, v.Value)
	case v.Row == 0:
		return "vector 1 is zero"
	}
	return fmt.Sprintf("vector %d depends on the vectors before it", v.Row+1)
}

// Check returns nil if the rows of b are independent and (δ, η)-reduced, and
// otherwise the violation in the earliest row. Both answers are proved, on exact
// ties too.
func Check(ctx context.Context, b *intmat.Matrix, opts *CheckOptions) (*Violation, error) {
	if opts == nil {
		opts = new(CheckOptions)
	}
	goal, err := goalOf(opts.Delta, opts.Eta)
	if err != nil {
		return nil, err
	}
	f, err := formOf(b, opts.Gram)
	if err != nil {
		return nil, err
	}
	var violation *Violation
	err = par.Run(ctx, opts.Threads, func(t *par.Team) error {
		v, _ := certify.Search(t, f, goal, false)
		if v == nil {
			return nil
		}
		if f.Gram {
			if _, err := rank(t, f); err != nil {
				return err
			}
		}
		violation = &Violation{ViolationKind(v.Kind), v.Row, v.Other, v.Value}
		return nil
	})
	return violation, err
}

// basisOf returns a proved basis of the lattice that f generates, by a weak
// reduction.
func basisOf(t *par.Team, f gso.Form) (gso.Form, error) {
	r, err := reduce.Reduce(t, f, reduce.Options{Goal: certify.NewGoal(big.NewRat(3, 4), defaultGoal().Eta)})
	return r.Form, explainIndefinite(t, f, err)
}

// rank returns the proved rank of f, or why it is no Gram matrix.
func rank(t *par.Team, f gso.Form) (int, error) {
	if _, ok := certify.ProfileOf(t, f, 0.1, 256+f.Len()); ok {
		return f.Len(), nil
	}
	basis, err := basisOf(t, f)
	return basis.Len(), err
}

// Same reports whether the rows of a and of b generate the same lattice. Either
// may have dependent rows, and all lattices of rank 0 are the same. The answer is proved. A threads of 0 means all cores.
func Same(ctx context.Context, a, b *intmat.Matrix, threads int) (bool, error) {
	var forms [3]gso.Form
	for i, m := range []*intmat.Matrix{a, b} {
		f, err := formOf(m, false)
		if err != nil {
			return false, err
		}
		forms[i] = f
	}
	same := false
	err := par.Run(ctx, threads, func(t *par.Team) (err error) {
		for i := range 2 {
			if forms[i], err = basisOf(t, forms[i]); err != nil {
				return err
			}
		}
		first, second := forms[0].M, forms[1].M
		if same = first.Rows() == second.Rows(); !same || first.Rows() == 0 {
			return nil
		}
		if same = first.Cols() == second.Cols(); !same {
			return nil
		}
		// Each lattice has an integer index in their sum, if the ranks agree, and
		// the index is the ratio of the volumes: it is 1 or at least 2.
		if forms[2], err = basisOf(t, gso.Form{M: dyadic.Stack(first, second)}); err != nil {
			return err
		}
		var volumes [3]float64
		for i, f := range forms {
			p, _ := certify.ProfileOf(t, f, 0.1/float64(f.Len()), certify.Unlimited)
			volumes[i] = (&Profile{Log2Norms: p.Log2Norms}).Log2Volume()
		}
		same = forms[2].Len() == first.Rows() && max(volumes[0], volumes[1])-volumes[2] < 0.5
		return nil
	})
	return same && err == nil, err
}

package isometry

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/intmat"
)

// span is the sublattice of Z^n that some vectors generate, as the conditions
// that its members meet.
type span struct {
	equations   [][]int32 // v·e = 0
	congruences [][]int32 // v·c ≡ 0 modulo the exponent
	exponent    int64     // of its quotient in its saturation; below the modulus

	orthogonal *intmat.Matrix // the equations as columns
}

// saturated reports whether s holds every integer vector of its linear span.
func (s *span) saturated() bool { return s.exponent == 1 }

func (s *span) contains(v []int32) bool {
	return !slices.ContainsFunc(s.equations, func(e []int32) bool { return dot(v, e) != 0 }) &&
		!slices.ContainsFunc(s.congruences, func(c []int32) bool { return dot(v, c)%s.exponent != 0 })
}

// spanOf returns the span of a list that is not empty. It reduces a few of the
// vectors, and then a few of those that lie outside, until none does.
func (j *job) spanOf(vs *vectors) (*span, error) {
	var s *span
	basis := intmat.New(0, vs.rank)
	for next := 0; ; {
		var batch []int
		for ; next < vs.len() && len(batch) < vs.rank+8; next++ {
			if j.team.Check(); s == nil || !s.contains(vs.at(next)) {
				batch = append(batch, next)
			}
		}
		if len(batch) == 0 {
			return s, nil
		}
		more := fill(len(batch), vs.rank, func(e *big.Int, r, c int) { e.SetInt64(int64(vs.at(batch[r])[c])) })
		r, err := j.reduce(linear.Stack(basis, more), false)
		if err != nil {
			return nil, err
		}
		basis = r.Basis
		if s, err = j.conditions(basis); err != nil || len(s.equations) == 0 && s.saturated() {
			return s, err
		}
	}
}

// conditions returns the span of independent rows. Reducing the columns gives a
// unimodular (T; K) with basis·Kᵗ = 0 and basis·Tᵗ = C square, so v is a member
// exactly when v·Kᵗ = 0 and v·Tᵗ·C⁻¹ is integral.
func (j *job) conditions(basis *intmat.Matrix) (*span, error) {
	r, err := j.reduce(basis.Transpose(), false)
	if err != nil {
		return nil, err
	}
	s := &span{exponent: 1, orthogonal: r.Kernel.Transpose()}
	if s.equations, err = columnsOf(s.orthogonal); err != nil {
		return nil, err
	}
	x, d := j.over(linear.Transpose(r.Transform), linear.Transpose(r.Basis))
	if d.BitLen() > 30 {
		return nil, errCoordinates
	}
	if s.exponent = d.Int64(); s.saturated() {
		return s, nil
	}
	s.congruences, err = columnsOf(fill(x.Rows(), x.Cols(), func(e *big.Int, r, c int) { e.Mod(x.At(r, c), d) }))
	return s, err
}

// split returns a basis of the saturation of s, and rows that complete it to a
// basis of Z^n.
func (j *job) split(s *span) (inside, outside *intmat.Matrix, err error) {
	if n := s.orthogonal.Rows(); len(s.equations) == 0 {
		return intmat.Identity(n), intmat.New(0, n), nil
	}
	r, err := j.reduce(s.orthogonal, false)
	if err != nil {
		return nil, nil, err
	}
	return r.Kernel, r.Transform, nil
}

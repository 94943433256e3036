package isometry

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/intmat"
)

// quotient is a lattice projected away from a saturated sublattice.
type quotient struct {
	done, rest *intmat.Matrix // a basis of the sublattice, and its completion
	gram       *intmat.Matrix // of the projections of rest: reduced, and scaled to be primitive
	doneGram   *intmat.Matrix

	// Row i of shadow, over the denominator, is what the projection takes from row i
	// of rest, in the basis done. Its entries are at most 1/2 in size.
	shadow      *intmat.Matrix
	denominator *big.Int
}

// project returns the quotient by done, for a basis (done; rest) of the lattice.
func (j *job) project(gram, done, rest *intmat.Matrix) (*quotient, error) {
	inner, err := j.reduce(j.congruent(done, gram), true)
	if err != nil {
		return nil, err
	}
	done, doneGram := j.mul(inner.Transform, done), inner.Basis
	across := j.mul(rest, gram, linear.Transpose(done))
	x, d := j.over(across, doneGram)
	whole, lost := j.congruent(rest, gram), j.mul(x, linear.Transpose(across))
	m := rest.Rows()
	r, err := j.reduce(j.primitive(fill(m, m, func(e *big.Int, r, c int) { e.Sub(e.Mul(d, whole.At(r, c)), lost.At(r, c)) })), true)
	if err != nil {
		return nil, err
	}
	projected, u, err := j.prepare(r.Basis, r.Transform)
	if err != nil {
		return nil, err
	}
	x, rest = j.mul(u, x), j.mul(u, rest)
	half := new(big.Int).Rsh(d, 1)
	var product big.Int
	nearest := fill(m, done.Rows(), func(e *big.Int, r, c int) {
		j.team.Check()
		e.Div(e.Add(x.At(r, c), half), d)
		x.At(r, c).Sub(x.At(r, c), product.Mul(e, d))
	})
	shift := j.mul(nearest, done)
	rest = fill(m, rest.Cols(), func(e *big.Int, r, c int) { e.Sub(rest.At(r, c), shift.At(r, c)) })
	return &quotient{done: done, rest: rest, gram: projected, doneGram: doneGram, shadow: x, denominator: d}, nil
}

// addLifts appends to all, for each projected vector, the shortest lattice vectors
// that project to it. More than limit of them give ErrTooManyVectors.
func (j *job) addLifts(all *vectors, gram *intmat.Matrix, q *quotient, projected *vectors, limit int) error {
	k, m := q.done.Rows(), q.rest.Rows()
	lifts := &vectors{rank: k + m} // in the basis (done; rest)
	// The lifts depend only on the target modulo the sublattice, and the classes
	// are few where the vectors are many.
	classes := make(map[string]*vectors)
	basis := linear.Stack(q.done, q.rest)
	target, whole, x := intmat.New(1, k), make([]int64, k), make([]int64, k+m)
	var key []byte
	var sum, term, factor big.Int
	for i := range projected.len() {
		j.team.Check()
		w := projected.at(i)
		key = key[:0]
		for c := range k {
			t := target.At(0, c)
			sum.SetInt64(0)
			for r, wr := range w {
				if e := q.shadow.At(r, c); wr != 0 && e.Sign() != 0 {
					sum.Sub(&sum, term.Mul(e, factor.SetInt64(int64(wr))))
				}
			}
			term.DivMod(&sum, q.denominator, t)
			whole[c], key = term.Int64(), append(t.Append(key, 16), ' ')
		}
		copy(x, whole)
		for c, wc := range w {
			x[k+c] = int64(wc)
		}
		near := classes[string(key)]
		if near == nil {
			var err error
			opposite := j.mul(fill(1, k+m, func(e *big.Int, _, c int) { e.SetInt64(-x[c]) }), basis)
			if near, err = j.closest(j.congruent(linear.Stack(q.done, opposite), gram), limit-lifts.len()); err != nil {
				return err
			}
			// The tag is the distance within the sublattice's span, which the class shares.
			gap := fill(1, k, func(e *big.Int, _, c int) {
				e.Sub(e.Mul(e.SetInt64(int64(near.at(0)[c])), q.denominator), target.At(0, c))
			})
			near.tags = slices.Repeat([]uint32{bigResidue(j.congruent(gap, q.doneGram).At(0, 0))}, near.len())
			classes[string(key)] = near
		}
		if lifts.len()+near.len() > limit {
			return ErrTooManyVectors
		}
		for u := range near.len() {
			for c, uc := range near.at(u) {
				x[c] = whole[c] + int64(uc)
			}
			if err := lifts.add(x, uint32(mix(projected.tags[i]+uint32(k), near.tags[u]))); err != nil {
				return err
			}
		}
	}
	return all.addProducts(j, lifts, basis)
}

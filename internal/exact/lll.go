package exact

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/internal/par"
)

// Matrix is a matrix of integers, as a list of rows.
type Matrix = [][]*big.Int

// LLL reduces the generators with the symmetric Gram matrix g, which it leaves
// unchanged, to a (delta, 1/2)-reduced basis, for 1/4 < delta ≤ 1. The
// transform u is unimodular: its first zeros rows give zero vectors and the
// others the basis. If g is not positive semidefinite, the error is an
// [*IndefiniteError].
//
// Generators join one at a time, so at most one dependent vector is ever in
// play (Pohst's MLLL). Each exchange moves it towards the front or shrinks a
// product of positive integers d_i by the factor delta, and no d_i ever grows,
// so for delta < 1 time and sizes are polynomial. The relations are not reduced
// among themselves, nor the rest of u against them: its entries lengthen with
// each dependent generator that enlarges the lattice.
func LLL(t *par.Team, g Matrix, delta *big.Rat) (u Matrix, zeros int, err error) {
	entry := func(i, j int) *big.Int { return g[i][j] }
	if err := NewGramSchmidt(t, len(g), entry).Semidefinite(); err != nil {
		return nil, 0, err
	}
	r := reducer{eliminator: eliminator{team: t}, delta: delta}
	for i, products := range g {
		r.add(i, products)
		r.reduce()
	}
	u = make(Matrix, 0, len(g))
	for _, v := range slices.Concat(r.zeros, r.basis) {
		t.Check()
		row := make([]*big.Int, len(g))
		for j := range row {
			row[j] = &v.coords[j]
		}
		u = append(u, row)
	}
	return u, len(r.zeros), nil
}

// vector is a lattice vector with its Gram–Schmidt data at its present place i.
type vector struct {
	coords []big.Int  // in the generators
	lambda []*big.Int // λ_i0, …, λ_i,i−1
	d      *big.Int   // 0 if it depends on the vectors before it
}

func (v *vector) dependent() bool { return v.d.Sign() == 0 }

// reducer is the state of [LLL].
type reducer struct {
	eliminator
	delta *big.Rat
	basis []*vector
	zeros []*vector
	q     big.Int
}

// before returns D_k. The vector before k must be independent.
func (r *reducer) before(k int) *big.Int {
	if k == 0 {
		return one
	}
	return r.basis[k-1].d
}

// add appends generator i, given its row of the Gram matrix, to a basis.
func (r *reducer) add(i int, products []*big.Int) {
	v := &vector{coords: make([]big.Int, len(products)), d: new(big.Int).Set(products[i])}
	v.coords[i].SetInt64(1)
	for j, w := range r.basis {
		z := new(big.Int)
		for c := range i {
			r.team.Check()
			z.Add(z, r.x.Mul(&w.coords[c], products[c]))
		}
		for h := range j {
			r.step(z, r.basis[h].d, v.lambda[h], w.lambda[h], r.before(h))
		}
		v.lambda = append(v.lambda, z)
		r.step(v.d, w.d, z, z, r.before(j))
	}
	r.basis = append(r.basis, v)
}

// reduce makes a reduced basis of vectors that are one but for the last.
// The dependent vector always fails the Lovász test, so k never passes it.
func (r *reducer) reduce() {
	for k := len(r.basis) - 1; k < len(r.basis); {
		r.team.Check()
		v := r.basis[k]
		for j := k - 1; j >= 0; j-- {
			r.sizeReduce(v, j)
		}
		switch {
		case v.dependent() && !slices.ContainsFunc(v.lambda, func(x *big.Int) bool { return x.Sign() != 0 }):
			r.retire(k)
		case k == 0 || r.lovaszSign(r.before(k-1), r.basis[k-1].d, v.d, v.lambda[k-1], r.delta) >= 0:
			k++
		default:
			r.exchange(k)
			k--
		}
	}
}

// sizeReduce makes |μ| of v against vector j at most 1/2.
func (r *reducer) sizeReduce(v *vector, j int) {
	w := r.basis[j]
	if r.x.Lsh(v.lambda[j], 1).CmpAbs(w.d) <= 0 {
		return
	}
	r.q.DivMod(r.x.Add(&r.x, w.d), r.y.Lsh(w.d, 1), &r.r) // ⌊μ + 1/2⌋
	r.subtract(v.lambda[j], w.d)
	for h, x := range w.lambda {
		r.subtract(v.lambda[h], x)
	}
	for c := range w.coords {
		r.subtract(&v.coords[c], &w.coords[c])
	}
}

// subtract sets z −= r.q·x.
func (r *reducer) subtract(z, x *big.Int) {
	if x.Sign() != 0 {
		r.team.Check()
		z.Sub(z, r.x.Mul(&r.q, x))
	}
}

// retire moves vector k, which is zero, out of the basis.
func (r *reducer) retire(k int) {
	r.basis[k].lambda = nil
	r.zeros = append(r.zeros, r.basis[k])
	r.basis = slices.Delete(r.basis, k, k+1)
	for _, v := range r.basis[k:] {
		v.lambda = slices.Delete(v.lambda, k, k+1)
	}
}

// exchange swaps the vectors k−1 and k, of which the first is independent.
func (r *reducer) exchange(k int) {
	a, b := r.basis[k-1], r.basis[k]
	first, second, lambda := a.d, b.d, b.lambda[k-1]
	later := r.basis[k+1:]

	d := new(big.Int) // of b in its new place
	r.x.Mul(r.before(k-1), second)
	r.x.Add(&r.x, r.y.Mul(lambda, lambda))
	r.divide(d, first)

	r.basis[k-1], r.basis[k] = b, a
	a.lambda, b.lambda = append(a.lambda, lambda), b.lambda[:k-1]
	a.d, b.d = second, d

	switch {
	case second.Sign() != 0: // the plane of a and b gets new axes
		for _, v := range later {
			s, t := v.lambda[k-1], v.lambda[k]
			r.step(s, second, lambda, t, first)
			r.x.Mul(d, t)
			r.x.Add(&r.x, r.y.Mul(lambda, s))
			r.divide(t, second)
			v.lambda[k-1], v.lambda[k] = t, s
		}
	case d.Sign() == 0: // b does not depend on a, so a keeps its Gram–Schmidt vector
		a.d = first
		for _, v := range later {
			v.lambda[k-1], v.lambda[k] = v.lambda[k], v.lambda[k-1]
		}
	default: // B_k−1 shrinks by μ² = d/first, and with it every later minor
		for _, v := range later {
			r.scale(v.lambda[k-1], lambda, first)
			for _, x := range v.lambda[k+1:] {
				r.scale(x, d, first)
			}
			r.scale(v.d, d, first)
		}
	}
}

// scale sets z = z·num/den, which must be exact.
func (r *reducer) scale(z, num, den *big.Int) {
	r.x.Mul(z, num)
	r.divide(z, den)
}

package polymod

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
)

// The operations in this file work in place on runs of coefficients, which
// may end in zeros. They are all that depends on the width of the modulus,
// transforms aside.

const errNotUnit = "polymod: a leading coefficient is not a unit"

// addTo adds x to the start of z.
func (r *Ring) addTo(z, x []uint64) {
	z = z[:len(x)]
	if r.w == 1 {
		word := r.word
		for i, c := range x {
			z[i] = word.Add(z[i], c)
		}
		return
	}
	for i := 0; i < len(x); i += r.w {
		c := z[i : i+r.w]
		if addLimbs(c, x[i:]) != 0 || compareLimbs(c, r.wide.limbs) >= 0 {
			subLimbs(c, r.wide.limbs)
		}
	}
}

// subFrom subtracts x from the start of z.
func (r *Ring) subFrom(z, x []uint64) {
	z = z[:len(x)]
	if r.w == 1 {
		word := r.word
		for i, c := range x {
			z[i] = word.Sub(z[i], c)
		}
		return
	}
	for i := 0; i < len(x); i += r.w {
		if c := z[i : i+r.w]; subLimbs(c, x[i:]) != 0 {
			addLimbs(c, r.wide.limbs)
		}
	}
}

// addMul adds c·x to the start of z.
func (r *Ring) addMul(z, x, c []uint64) {
	if r.w == 1 {
		r.word.addMul(z[:len(x)], x, x, c[0], 0)
		return
	}
	r.addProduct(z[:len(x)], c, x, 0)
}

// addProduct adds coefficients lo, lo+1, … of a·b to all those of z, by the
// schoolbook method.
func (r *Ring) addProduct(z, a, b []uint64, lo int) {
	if r.w == 1 {
		r.word.addProduct(z, a, b, lo)
		return
	}
	n, step := r.Len(z), 1+grain(r.w)/(1+min(r.Len(a), r.Len(b)))
	if n < 2*step {
		r.addWideProduct(z, a, b, lo)
		return
	}
	r.team.Ranges(n, step, func(from, to int) { r.addWideProduct(z[from*r.w:to*r.w], a, b, lo+from) })
}

func (r *Ring) addWideProduct(z, a, b []uint64, lo int) {
	sum := r.wide.newSum(r.team)
	defer sum.free()
	w, na, nb := r.w, r.Len(a), r.Len(b)
	for k := lo; len(z) > 0; k, z = k+1, z[w:] {
		if i, end := max(0, k-nb+1), min(k+1, na); i < end {
			sum.start(z[:w])
			sum.add(a[i*w:end*w], b[(k+1-end)*w:(k+1-i)*w])
			sum.store(z[:w])
		}
	}
}

// inverse returns 1/c for a unit c.
func (r *Ring) inverse(c []uint64) []uint64 {
	if isOne(c) {
		return c
	}
	if r.w == 1 {
		return []uint64{r.word.Inverse(c[0])}
	}
	inv := new(big.Int).ModInverse(bigint.View(new(big.Int), c), r.wide.m)
	if inv == nil {
		panic(errNotUnit)
	}
	z := r.zeros(1)
	bigint.Fill(z, inv)
	return z
}

// negatedQuotient sets q to minus the quotient of a by b, which has as many
// coefficients, by the schoolbook method.
func (r *Ring) negatedQuotient(q, a, b []uint64) {
	if r.w == 1 {
		r.word.negatedQuotient(q, a, b, r.word.m-r.word.Inverse(b[len(b)-1]))
		return
	}
	sum := r.wide.newSum(r.team)
	defer sum.free()
	inv := r.inverse(r.lead(b))
	w, n, last := r.w, r.Deg(b), r.Deg(q)
	for i := last; i >= 0; i-- {
		k, c := min(n, last-i), r.at(q, i)
		sum.start(r.at(a, n+i))
		sum.add(q[(i+1)*w:(i+1+k)*w], b[(n-k)*w:n*w])
		if sum.store(c); !isOne(inv) {
			sum.start(nil)
			sum.add(c, inv)
			sum.store(c)
		}
		r.wide.negate(c)
	}
}

// schoolbookCost estimates the processor cycles for sums of products that have
// the given number of terms in all (BenchmarkMul).
func (r *Ring) schoolbookCost(terms float64, sums int) float64 {
	if r.w == 1 {
		return terms*r.word.termCost() + 30*float64(sums)
	}
	if r.w <= shortLimbs {
		w := float64(r.w)
		return (1.5*w*w+4*w+5)*terms + (1.7*w*w+30*w+130)*float64(sums)
	}
	term := 100 + 1.3*bigint.MulCost(r.w, r.w)
	return (terms + 2.5*float64(sums)) * term
}

// mulPower multiplies the coefficient z by c^e.
func (r *Ring) mulPower(z, c []uint64, e int) {
	if r.w == 1 {
		z[0] = r.word.Mul(z[0], r.word.Pow(c[0], uint64(e)))
		return
	}
	s := newScratch()
	defer s.free()
	s.x.Exp(bigint.View(&s.a, c), s.y.SetInt64(int64(e)), r.wide.m)
	r.set(s, z, s.y.Mul(&s.x, bigint.View(&s.a, z)))
}

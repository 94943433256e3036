package factor

import (
	"fmt"
	"slices"

	"github.com/rooster-math/rooster/internal/polymod"
	"github.com/rooster-math/rooster/internal/prime"
	"github.com/rooster-math/rooster/internal/zx"
)

// Cyclotomic polynomials are irreducible (Gauss), so one that divides f needs no
// further proof. The searches here only choose which to try.

// cyclotomicFactors divides the cyclotomic factors out of f, with f(0) ≠ 0.
func (j *job) cyclotomicFactors(f zx.Poly) (factors []zx.Poly, rest zx.Poly) {
	orders := j.vanishingOrders(f, 1, j.cyclotomicDegreeBound(f))
	polys := make([]zx.Poly, len(orders))
	j.team.For(len(orders), func(i int) { polys[i] = zx.Cyclotomic(j.team, orders[i]) })
	rest = j.divideOut(f, polys)
	for i, g := range polys {
		if g != nil {
			factors = append(factors, j.foundCyclotomic(g, orders[i])...)
		}
	}
	return factors, rest
}

// cyclotomicDegreeBound bounds the total degree of the cyclotomic factors of f.
// A root of unity ζ is conjugate to 1/ζ, and also to one of ζ², -ζ² and -ζ
// (Bradford and Davenport).
func (j *job) cyclotomicDegreeBound(f zx.Poly) int {
	const fewOrders = 32 // trying them all is quicker than three more gcds
	bound := zx.GCDDegreeBound(j.team, f, f.Reverse())
	if bound <= fewOrders || f.Bits() <= 64 && f.Terms() <= fewOrders {
		return bound
	}
	others := [...]zx.Poly{f.Inflate(2), f.Reflect().Inflate(2), f.Reflect()}
	var degrees [len(others)]int
	j.team.For(len(others), func(i int) { degrees[i] = zx.GCDDegreeBound(j.team, f, others[i]) })
	return min(bound, degrees[0]+degrees[1]+degrees[2])
}

func (j *job) foundCyclotomic(g zx.Poly, m int) []zx.Poly {
	if j.Explain == nil {
		return []zx.Poly{g}
	}
	return j.found(g, fmt.Sprint("it is the cyclotomic polynomial of order ", m))
}

// cyclotomicOrder returns m if g is the m-th cyclotomic polynomial, and else 0.
func (j *job) cyclotomicOrder(g zx.Poly) int {
	n := g.Degree()
	if g[n].Cmp(one) != 0 || g[0].CmpAbs(one) != 0 || n > 1 && !zx.Equal(g, g.Reverse()) {
		return 0
	}
	for _, m := range j.vanishingOrders(g, n, n) {
		if zx.Equal(g, zx.Cyclotomic(j.team, m)) {
			return m
		}
	}
	return 0
}

// inflateCyclotomic returns the factors of Φ_m(x^k). The k-th power of a root of
// unity has order m exactly when its own is m·k/d, for a d | k prime to m.
func (j *job) inflateCyclotomic(m, k int) []zx.Poly {
	primes := prime.Divisors(m)
	var orders []int
	for d := k; d >= 1; d-- {
		if k%d == 0 && !slices.ContainsFunc(primes, func(p int) bool { return d%p == 0 }) {
			orders = append(orders, m*(k/d))
		}
	}
	factors := make([]zx.Poly, len(orders))
	j.orderedTeam().For(len(orders), func(i int) {
		factors[i] = zx.Cyclotomic(j.team, orders[i])
		j.foundCyclotomic(factors[i], orders[i])
	})
	return factors
}

// order is the order m of a root of unity, and its degree φ(m).
type order struct{ m, degree int }

// ordersOfDegree returns the orders whose degree is in [low, high], by degree.
func ordersOfDegree(low, high int) []order {
	var primes []int
	for p := 2; p <= high+1; p = int(prime.Next(uint64(p))) {
		if low < high || high%(p-1) == 0 {
			primes = append(primes, p)
		}
	}
	var orders []order
	var extend func(o order, primes []int)
	extend = func(o order, primes []int) {
		if o.degree >= low {
			orders = append(orders, o)
		}
		for i, p := range primes {
			if p-1 > high/o.degree {
				return
			}
			for next := (order{o.m * p, o.degree * (p - 1)}); ; next = (order{next.m * p, next.degree * p}) {
				if extend(next, primes[i+1:]); p > high/next.degree {
					break
				}
			}
		}
	}
	if high > 0 {
		extend(order{1, 1}, primes)
	}
	slices.SortStableFunc(orders, func(a, b order) int { return a.degree - b.degree })
	return orders
}

// vanishingOrders returns the orders m of degree at least low for which Φ_m
// probably divides f, given that their degrees add up to at most total.
func (j *job) vanishingOrders(f zx.Poly, low, total int) []int {
	const batch = 64
	var terms []int
	for i := f.Degree(); i >= 0 && total > 0; i-- {
		if f[i].Sign() != 0 {
			terms = append(terms, i)
		}
	}
	var found []int
	for orders := range slices.Chunk(ordersOfDegree(low, total), batch) {
		var vanishes [batch]bool
		j.team.For(len(orders), func(i int) {
			vanishes[i] = orders[i].degree <= total && vanishesAtOrder(f, terms, orders[i].m)
		})
		for i, o := range orders {
			if vanishes[i] {
				found, total = append(found, o.m), total-o.degree
			}
		}
	}
	return found
}

// vanishesAtOrder evaluates f, whose terms have the given falling exponents, at
// an element of order m in a large prime field.
func vanishesAtOrder(f zx.Poly, terms []int, m int) bool {
	p := prime.NextOneMod(1<<30, uint64(m))
	w, primes := polymod.NewWord(p), prime.Divisors(m)
	root := uint64(1)
	hasLowerOrder := func(q int) bool { return w.Pow(root, uint64(m/q)) == 1 }
	for base := uint64(2); slices.ContainsFunc(primes, hasLowerOrder); base++ {
		root = w.Pow(base, (p-1)/uint64(m))
	}
	value, last := uint64(0), terms[0]+1
	for _, i := range terms {
		step := root
		if last-i > 1 {
			step = w.Pow(root, uint64(last-i))
		}
		value, last = w.Add(w.Mul(value, step), w.ReduceBig(f[i])), i
	}
	return value == 0
}

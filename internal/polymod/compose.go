package polymod

import (
	"math"
	"slices"
)

const (
	// tableBytes bounds the memory of a table of powers.
	tableBytes = 160 << 20

	// maxStrides bounds the multipliers that a Composer keeps.
	maxStrides = 24
)

// Composer evaluates polynomials at one h modulo f by Brent and Kung's method.
// It cuts a polynomial into pieces of k coefficients, evaluates them all by one
// product with the matrix of 1, h, …, h^(k−1), and joins the values with powers
// of h^k. It is safe for concurrent use.
type Composer struct {
	m       *Modulus
	k       int
	table   table
	strides []Multiplier // h^k, h^(2k), …
}

// composeShape returns the best number of rows for a Composer of degree n, and
// the processor cycles to make it and to use it once.
func (r *Ring) composeShape(n, uses int) (k int, setup, each float64) {
	mul := r.MulModCost(n)
	values, term := r.tableCost(n)
	perPiece := 0.55*float64(uses) + 1.5
	k = min(n, int(math.Sqrt(float64(n)*perPiece))+1, max(2, tableBytes/8/values/n))
	if n < shortRow && uses > 1 {
		k = n
	}
	pieces := (n + k - 1) / k
	k = (n + pieces - 1) / pieces
	setup = mul * float64(k+2*min(pieces-1, maxStrides))
	each = float64(n)*float64(n)*term + 0.55*mul*float64(pieces-1) + 300
	if pieces > 1 {
		each += 0.7 * mul
	}
	return k, setup, each
}

// ComposeCost estimates the processor cycles to make a Composer of degree n for
// that many uses, and those of each use.
func (r *Ring) ComposeCost(n, uses int) (setup, each float64) {
	_, setup, each = r.composeShape(n, uses)
	return setup, each
}

// NewComposer prepares to evaluate about uses polynomials at h.
func (m *Modulus) NewComposer(h Poly, uses int) *Composer {
	k, _, _ := m.r.composeShape(m.n, uses)
	c := &Composer{m: m, k: k, table: m.r.newTable(k, m.n)}
	pieces := (m.n + k - 1) / k
	var stride Poly
	m.powers(h, min(k+1, m.n), func(i int, power Poly) {
		if i < k {
			c.table.setRow(i, power)
		} else {
			stride = slices.Clone(power)
		}
	})
	c.strides = make([]Multiplier, min(pieces-1, maxStrides, m.maxTerms()))
	m.powers(stride, len(c.strides)+1, func(i int, power Poly) {
		if i > 0 {
			c.strides[i-1] = m.Prepare(slices.Clone(power))
		}
	})
	return c
}

// powers calls visit(i, h^i) for each i < n, in any order and possibly at once.
// The power lasts only for the call.
func (m *Modulus) powers(h Poly, n int, visit func(int, Poly)) {
	chains := 1
	if n >= 8 && float64(n)*m.plan.cost > 8*forkCost {
		chains = min(m.r.team.Threads(), int(math.Sqrt(float64(n))))
	}
	starts := []Poly{m.r.One(), h}
	for len(starts) <= chains {
		starts = append(starts, m.Mul(starts[len(starts)-1], h))
	}
	visit(0, starts[0])
	var step Multiplier
	if n > chains+1 {
		step = m.Prepare(starts[chains])
	}
	defer step.Free()
	m.r.team.For(chains, func(chain int) {
		power, spare := slices.Clone(starts[chain+1]), Poly(nil)
		for i := chain + 1; i < n; i += chains {
			if i > chains {
				power, spare = m.mulBy(spare, power, step), power
			}
			visit(i, power)
		}
	})
}

// Compose returns g(h) mod f.
func (c *Composer) Compose(g Poly) Poly {
	r, n := c.m.r, c.m.n
	if len(g) == 0 {
		return nil
	}
	if r.Len(g) <= c.k {
		z := r.zeros(n)
		c.table.combine([][]uint64{z}, g)
		return r.Trim(z)
	}
	rows := make([][]uint64, (r.Len(g)+c.k-1)/c.k)
	s := newScratch()
	defer s.free()
	all := s.room(len(rows) * n * r.w)
	for i := range rows {
		rows[i] = all[i*n*r.w:][:n*r.w]
	}
	c.table.combine(rows, g)

	// Horner's rule, on as many pieces at a time as there are strides.
	for len(rows) > 1 {
		first := (len(rows) - 2) / len(c.strides) * len(c.strides)
		pieces := make([]Poly, len(rows)-first-1)
		for i := range pieces {
			pieces[i] = r.Trim(rows[first+1+i])
		}
		r.addTo(rows[first], c.m.sum(pieces, c.strides))
		rows = rows[:first+1]
	}
	return r.Add(rows[0], nil) // a copy
}

// Free offers the memory of c for reuse. Calling it is optional.
func (c *Composer) Free() {
	for _, b := range c.strides {
		b.Free()
	}
}

package isometry

import (
	"context"
	"math/big"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/par"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// job is what all parts of one computation share.
type job struct {
	ctx  context.Context
	team *par.Team
	Options
	effort effort // of the first attempt
}

func (j *job) report(stage string, fraction float64) {
	if j.Progress != nil {
		j.Progress(lattice.Progress{Stage: stage, Fraction: fraction})
	}
}

// reduce returns an LLL-reduced form of m, with its transform and kernel.
func (j *job) reduce(m *intmat.Matrix, gram bool) (*lattice.Result, error) {
	return lattice.Reduce(j.ctx, m, &lattice.Options{Gram: gram, Transform: true, Threads: j.Threads})
}

// mul returns the product of the matrices.
func (j *job) mul(first *intmat.Matrix, rest ...*intmat.Matrix) *intmat.Matrix {
	p := dyadic.FromInts(first.Rows(), first.Cols(), first.At)
	for _, m := range rest {
		p = dyadic.Mul(j.team, p, dyadic.FromInts(m.Rows(), m.Cols(), m.At))
	}
	out := intmat.New(p.Rows(), p.Cols())
	p.ToInts(out.At)
	return out
}

// congruent returns u·g·uᵗ.
func (j *job) congruent(u, g *intmat.Matrix) *intmat.Matrix { return j.mul(u, g, u.Transpose()) }

// solve returns d = |det a| and x with a·x = d·b, for an invertible a, by
// Bareiss's fraction-free elimination.
func (j *job) solve(a, b *intmat.Matrix) (x *intmat.Matrix, d *big.Int) {
	n := a.Rows()
	a, b = a.Clone(), b.Clone()
	rows := make([][]*big.Int, n)
	for i := range rows {
		rows[i] = append(a.Row(i), b.Row(i)...)
	}
	d = big.NewInt(1)
	for k := range n {
		for i := k + 1; rows[k][k].Sign() == 0; i++ {
			rows[k], rows[i] = rows[i], rows[k]
		}
		top := rows[k]
		if top[k].Sign() < 0 {
			for _, e := range top {
				e.Neg(e)
			}
		}
		unchanged := top[k].Cmp(d) == 0
		j.team.Ranges(n, 16, func(lo, hi int) {
			var p, q big.Int
			for i, row := range rows[lo:hi] {
				if lo+i == k || unchanged && row[k].Sign() == 0 {
					continue
				}
				for c := k + 1; c < len(row); c++ {
					j.team.Check()
					p.Sub(p.Mul(row[c], top[k]), q.Mul(row[k], top[c]))
					row[c].QuoRem(&p, d, &q)
				}
			}
		})
		d.Set(top[k])
	}
	return fill(n, b.Cols(), func(e *big.Int, r, c int) { e.Set(rows[r][n+c]) }), d
}

// fill returns the matrix whose entries set gives their values.
func fill(rows, cols int, set func(entry *big.Int, r, c int)) *intmat.Matrix {
	m := intmat.New(rows, cols)
	for r := range rows {
		for c := range cols {
			set(m.At(r, c), r, c)
		}
	}
	return m
}

// stack returns the rows of a and then those of b.
func stack(a, b *intmat.Matrix) *intmat.Matrix {
	return fill(a.Rows()+b.Rows(), a.Cols(), func(e *big.Int, r, c int) {
		if r < a.Rows() {
			e.Set(a.At(r, c))
		} else {
			e.Set(b.At(r-a.Rows(), c))
		}
	})
}

// divide returns m/d, or nil if that is not integral.
func divide(m *intmat.Matrix, d *big.Int) *intmat.Matrix {
	var rest big.Int
	exact := true
	q := fill(m.Rows(), m.Cols(), func(e *big.Int, r, c int) {
		e.QuoRem(m.At(r, c), d, &rest)
		exact = exact && rest.Sign() == 0
	})
	if !exact {
		return nil
	}
	return q
}

// content returns the greatest common divisor of the entries.
func (j *job) content(m *intmat.Matrix) *big.Int {
	d := new(big.Int)
	for r := range m.Rows() {
		for c := range m.Cols() {
			j.team.Check()
			if d.GCD(nil, nil, d, m.At(r, c)); d.BitLen() == 1 {
				return d
			}
		}
	}
	return d
}

// primitive returns the nonzero m divided by its content.
func (j *job) primitive(m *intmat.Matrix) *intmat.Matrix { return divide(m, j.content(m)) }

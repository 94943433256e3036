package isometry

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/linear"
	"github.com/rooster-math/rooster/intmat"
)

// mul returns the product of the matrices.
func (j *job) mul(product *intmat.Matrix, factors ...*intmat.Matrix) *intmat.Matrix {
	for _, m := range factors {
		product = linear.Mul(j.team, product, m)
	}
	return product
}

// congruent returns u·g·uᵗ.
func (j *job) congruent(u, g *intmat.Matrix) *intmat.Matrix { return j.mul(u, g, linear.Transpose(u)) }

// over returns b·a⁻¹ in lowest terms, as x/d with d > 0.
func (j *job) over(b, a *intmat.Matrix) (x *intmat.Matrix, d *big.Int) {
	x, d = linear.NewSystem(j.team, a).Solve(b)
	common := j.gcd(d, x)
	return divide(x, common), new(big.Int).Quo(d, common)
}

func (j *job) determinant(gram *intmat.Matrix) *big.Int {
	return linear.NewSystem(j.team, gram).Volume(big.NewInt(1))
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
func (j *job) content(m *intmat.Matrix) *big.Int { return j.gcd(new(big.Int), m) }

// gcd returns the greatest common divisor of x and the entries of m.
func (j *job) gcd(x *big.Int, m *intmat.Matrix) *big.Int {
	d := new(big.Int).Set(x)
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

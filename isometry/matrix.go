package isometry

import (
	"context"
	"math/big"

	"github.com/rooster-math/rooster/internal/linear"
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

// Above blockRank, BKZ costs less than it saves the listings of a random lattice.
const (
	blockRank = 36
	blockSize = 20
)

// prepare readies an LLL-reduced Gram matrix for listing. It returns another such
// matrix, and the transform with that step added.
func (j *job) prepare(gram, transform *intmat.Matrix) (newGram, newTransform *intmat.Matrix, err error) {
	if gram.Rows() <= blockRank {
		return gram, transform, nil
	}
	r, err := lattice.BKZ(j.ctx, gram, blockSize, &lattice.BlockOptions{Gram: true, Transform: true, Tours: 4, Threads: j.Threads})
	if err != nil {
		return nil, nil, err
	}
	return r.Basis, j.mul(r.Transform, transform), nil
}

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

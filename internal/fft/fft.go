// Package fft evaluates eight complex polynomials at once at the roots of
// xⁿ − i, and interpolates them again, with a proved bound on the error.
//
// A real polynomial modulo x²ⁿ + 1 becomes a complex one modulo xⁿ − i by
// taking its upper half as the imaginary part. This is a ring isomorphism, so n
// complex points carry a product of 2n real coefficients.
package fft

import (
	"math/bits"

	"github.com/rooster-math/rooster/internal/isa"
)

// A cell holds one coefficient or value of each polynomial: Lanes real parts,
// then Lanes imaginary parts.
const (
	Lanes = 8
	Cell  = 2 * Lanes
)

// cachedCells is the length of a block that fits the first cache, and so is
// finished layer by layer instead of by recursion.
const cachedCells = 128

// Plan is a transform of one length. It is safe for concurrent use.
type Plan struct {
	level isa.Level
	n     int
	// Node v of the tree, from the root 1, splits a modulus x^2k − w² into
	// x^k − w at node 2v and x^k + w at node 2v+1, for w = roots[v].
	roots []complex128
}

// NewPlan returns the transform of n cells, a power of two.
func NewPlan(n int) Plan { return Plan{isa.Best(), n, roots(n)} }

// Forward replaces coefficients by values, in an order of its own.
func (p Plan) Forward(cells []float64) { p.forward(cells[:p.n*Cell], 1) }

// Inverse undoes Forward, but for a factor of n.
func (p Plan) Inverse(cells []float64) { p.inverse(cells[:p.n*Cell], 1) }

// layersFor returns how many layers to fuse at the top of a block of n cells.
func layersFor(n int) int { return 2 - bits.TrailingZeros(uint(n))%2 }

func (p Plan) forward(cells []float64, node int) {
	n := len(cells) / Cell
	for size := n; size > 1; {
		layers := layersFor(size)
		p.pass(false, layers, cells, size>>layers, node*(n/size))
		size >>= layers
		if n > cachedCells {
			for i := range 1 << layers {
				p.forward(cells[i*size*Cell:][:size*Cell], node<<layers+i)
			}
			return
		}
	}
}

func (p Plan) inverse(cells []float64, node int) {
	n := len(cells) / Cell
	size := 1
	if n > cachedCells {
		layers := layersFor(n)
		size = n >> layers
		for i := range 1 << layers {
			p.inverse(cells[i*size*Cell:][:size*Cell], node<<layers+i)
		}
	}
	for size < n {
		layers := min(2, bits.TrailingZeros(uint(n/size)))
		p.pass(true, layers, cells, size, node*(n/size>>layers))
		size <<= layers
	}
}

// ErrorFactor bounds the error of a sum of products. Let c = Σ aₜ·bₜ over the
// given number of terms be computed by Forward on each operand, by adding the
// real products of each point's values in any order, and by Inverse and a
// division by n. Then each coefficient of c errs by less than
// ErrorFactor·Σ‖aₜ‖₂‖bₜ‖₂, provided that the factor is below 2^−10.
//
// Proof. Write u = 2^−53, S = Σ‖aₜ‖₂‖bₜ‖₂ and L = log₂ n. A root errs by at most
// u, a complex product by √5·u and a sum by u, all relative, so a butterfly errs
// by ρ < 4.3u. A layer is √2 times a unitary map; hence Forward errs by at most
// Lρ·√n·‖a‖₂ in the 2-norm, to first order. By Cauchy–Schwarz the values of c
// have 1-norm at most nS, and inherit an error of 1-norm 2Lρ·nS. Each of their
// real and imaginary parts is a sum of 2·terms products, which adds at most
// √2·2·terms·u·nS. In Inverse every value reaches every coefficient along one
// path of L butterflies with weights of modulus 1, so a coefficient errs by at
// most the 1-norm of the values' error plus Lρ·nS. The total after division by
// n is (3Lρ + 2.83·terms·u)·S, and the constants below leave room for the terms
// of higher order.
func ErrorFactor(n, terms int) float64 {
	return float64(13*bits.TrailingZeros(uint(n))+3*terms) * 0x1p-53
}

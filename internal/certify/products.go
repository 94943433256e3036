package certify

import (
	"math"
	"math/bits"

	"github.com/rooster-math/rooster/internal/dyadic"
	"github.com/rooster-math/rooster/internal/fmat"
)

// byExactProducts refines X and returns its evidence from exact products, aiming for
// intervals with a radius of 2^−margin.
func (l *ladder) byExactProducts(margin int) *evidence {
	// Beyond mostGap, no float64 factor is accurate enough.
	const mostAccuracy, mostGap = 46, 80
	x, positive := l.x.diagonal()
	if !positive {
		return nil
	}
	gap, reach, size := 0, 0, bits.Len(uint(len(x)))
	if !l.lengthsOnly {
		gap, reach = gaps(x, l.scales)
	}
	coarse := margin + min(gap, mostGap) + size
	if !l.x.refine(min(max(margin+2, coarse/2), mostAccuracy)) {
		return nil
	}
	return l.exactEvidence(coarse, max(coarse, margin+reach+size/2+2))
}

// exactEvidence returns the evidence through C = X·B, for an X whose factors are absorbed and
// 4 ≤ coarse ≤ fine. It holds one block of long entries at a time.
func (l *ladder) exactEvidence(coarse, fine int) *evidence {
	x, positive := l.x.diagonal()
	if !positive {
		return nil
	}
	n, p := len(x), products{ladder: l, coarse: coarse, fine: fine}
	var mu fmat.Matrix
	if !l.lengthsOnly {
		mu, p.vectors = l.scratch.Matrix(n, n), l.x.leadingBits(p.fine)
	}
	e, kappa := l.newEvidence(mu)
	p.evidence, e.reach = e, l.scales
	copy(e.x, x)
	l.x.eachBlock(p.fine+1, p.addBlock)
	for j := range n {
		kappa[j] = scaled{1, 0}
		e.slack[j] = scaled{3 * (1 + math.Sqrt(float64(n))) * x[j].mantissa, x[j].exponent - l.scales[j] - p.fine}
	}
	if e.measure(scaled{3, -p.coarse}, kappa, false); !l.lengthsOnly {
		p.correct()
	}
	return e
}

// gaps returns roughly the most bits by which a Gram–Schmidt length lies below an earlier
// one, and below the whole length of a later vector.
func gaps(x []scaled, scales []int) (fall, reach int) {
	highest, lowest := math.MinInt32, math.MaxInt32
	for j, scale := range scales {
		length := scale - x[j].exponent - fmat.Exponent(x[j].mantissa)
		highest, lowest = max(highest, length), min(lowest, length)
		fall, reach = max(fall, highest-length), max(reach, scale-lowest)
	}
	return fall, reach
}

// products is the work of exactEvidence. Each row of C is within 2^−coarse of the truth
// for H, and within 2^−fine for W, as the normalized vectors are.
//
// On and above its diagonal, μ holds Pᵀ at the scale of μ: entry (t, j) is P_jt times
// about ‖b*_t‖/‖b*_j‖.
type products struct {
	*ladder
	*evidence
	coarse, fine int
	vectors      dyadic.Matrix
	earlier      []dyadic.Matrix // the blocks of C so far, transposed
}

// addBlock takes the rows [lo, hi) of C, which are within half of 2^−fine.
func (p *products) addBlock(lo, hi int, c dyadic.Matrix) {
	cut := func(precision int) dyadic.Matrix {
		return c.Truncate(dyadic.Exponents{All: cutFor(precision+1, c.Cols())}).Compact(p.team)
	}
	rows := cut(p.coarse)
	columns := rows.Transpose()
	p.earlier = append(p.earlier, columns)
	if p.fine > p.coarse && !p.lengthsOnly {
		columns = cut(p.fine).Transpose()
	}
	if !p.lengthsOnly {
		p.setColumns(lo, hi, columns)
	}
	p.setResidue(lo, hi, rows)
}

// setColumns sets the columns [lo, hi) of μ from those of Cᵀ.
func (p *products) setColumns(lo, hi int, columns dyadic.Matrix) {
	e, n := p.evidence, p.form.Len()
	exponents, mantissas := make([]int, hi-lo), make([]float64, hi-lo)
	for j, x := range e.x[lo:hi] {
		exponents[j], mantissas[j] = x.exponent-e.scales[lo+j], x.mantissa
	}
	for from, to := range dyadic.Blocks(n-lo, n) {
		tile := e.mu.View(lo+from, lo+to, lo, hi)
		dyadic.Mul(p.team, p.vectors.RowRange(lo+from, lo+to), columns).ToFloats(p.team, tile, dyadic.Exponents{Col: exponents})
		for i := range tile.Rows {
			fmat.Times(tile.Row(i), tile.Row(i), mantissas)
		}
	}
}

// setResidue notes the rows [lo, hi) of H − I, given those of C.
func (p *products) setResidue(lo, hi int, rows dyadic.Matrix) {
	var scratch fmat.Scratch
	defer scratch.Release()
	e, residue, first := p.evidence, scratch.Matrix(hi-lo, hi), 0
	for _, columns := range p.earlier {
		h := dyadic.Mul(p.team, rows, columns)
		if first == lo {
			h = dyadic.Sub(p.team, h, dyadic.Identity(hi-lo))
		}
		h.ToFloats(p.team, residue.ColRange(first, first+h.Cols()), dyadic.Exponents{})
		first += h.Cols()
	}
	if e.residue(lo, residue); p.lengthsOnly {
		return
	}
	for t := range hi {
		row, level := e.mu.Row(t), e.scales[t]-e.x[t].exponent
		for j := max(t, lo); j < hi; j++ {
			ratio := e.x[j].mantissa / e.x[t].mantissa * fmat.Pow2(max(level-e.scales[j]+e.x[j].exponent, -500))
			row[j] = residue.At(j-lo, t) * ratio
		}
		if t >= lo {
			row[t] /= 2
		}
	}
}

// correct replaces W by W·(I − P)ᵀ, which leaks only to the second order.
func (p *products) correct() {
	e, n := p.evidence, p.form.Len()
	// Then nothing overflows, and what underflowed before grows to at most the floor.
	if !(e.mu.Bound() < 0x1p100) {
		return
	}
	var scratch fmat.Scratch
	defer scratch.Release()
	right, change := scratch.Matrix(n, productRows), scratch.Matrix(n, productRows)
	// The last columns go first, since each needs the earlier ones as they were.
	for hi := n; hi > 0; hi -= productRows {
		lo := max(0, hi-productRows)
		right, change := right.View(0, hi, 0, hi-lo), change.View(0, n-lo, 0, hi-lo)
		right.Set(e.mu.View(0, hi, lo, hi))
		for t := lo; t < hi; t++ {
			clear(right.Row(t)[:t-lo])
		}
		// What a row has from its diagonal on reaches only columns that it does not keep.
		fmat.Mul(p.team, change, e.mu.View(lo, n, 0, hi), right, fmat.Set)
		for i := lo + 1; i < n; i++ {
			fmat.AddScaled(e.mu.Row(i)[lo:min(i, hi)], change.Row(i-lo), -1)
		}
	}
	e.floor = 0x1p-160
	for j, rho := range e.rho {
		rows := float64(j + 1)
		errorOfRow := atLeast(3*math.Sqrt(rows), -p.coarse) + rows*dyadic.FloatFloor
		e.leak[j] = safety * 8 / 7 * (2*rho*e.epsilon[j] + errorOfRow + (rows+32)*0x1p-53*rho)
	}
}

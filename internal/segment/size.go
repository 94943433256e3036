package segment

import (
	"math"

	"github.com/rooster-math/rooster/internal/fmat"
	"github.com/rooster-math/rooster/internal/par"
)

// group is the number of columns that are rounded by scalar code.
const group = 8

// SizeReduce makes every |l[i][j]| at most l[j][j]/2, by Babai's nearest plane
// method, and sets z to the unit lower triangular transform. The entries of z
// are rounded quotients, never sums, so z is unimodular whenever it is finite.
func SizeReduce(t *par.Team, l, z fmat.Matrix) {
	var scratch fmat.Scratch
	defer scratch.Release()
	n := l.Rows
	z.SetIdentity()
	residues := scratch.Matrix(n, group)
	for lo := (n - 1) / group * group; lo >= 0; lo -= group {
		hi := min(lo+group, n)
		var block [group][group]float64
		var inverse [group]float64
		for j := range hi - lo {
			copy(block[j][:j+1], l.Row(lo + j)[lo:])
			inverse[j] = 1 / block[j][j]
		}
		for i := lo + 1; i < hi; i++ {
			r, q := l.Row(i)[lo:], z.Row(i)[lo:]
			for j := i - lo - 1; j >= 0; j-- {
				q[j] = -math.RoundToEven(r[j] * inverse[j])
				for k, x := range block[j][:j+1] {
					r[k] += q[j] * x
				}
			}
		}
		if hi == n {
			continue
		}
		fmat.Mul(t, residues.RowRange(hi, n), z.View(hi, n, hi, n), l.View(hi, n, lo, hi), fmat.LowerA)
		for i := hi; i < n; i++ {
			roundGroup((*[group]float64)(l.Row(i)[lo:]), (*[group]float64)(z.Row(i)[lo:]), (*[group]float64)(residues.Row(i)), &block, &inverse)
		}
	}
}

// roundGroup reduces the row r against a triangular block, giving the residue
// and the multiples q of the block's rows that were added.
func roundGroup(residue, q, r *[group]float64, b *[group][group]float64, inverse *[group]float64) {
	r0, r1, r2, r3, r4, r5, r6, r7 := r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]
	x, c := math.RoundToEven(-r7*inverse[7]), &b[7]
	q[7], residue[7], r6, r5, r4, r3, r2, r1, r0 = x, r7+x*c[7], r6+x*c[6], r5+x*c[5], r4+x*c[4], r3+x*c[3], r2+x*c[2], r1+x*c[1], r0+x*c[0]
	x, c = math.RoundToEven(-r6*inverse[6]), &b[6]
	q[6], residue[6], r5, r4, r3, r2, r1, r0 = x, r6+x*c[6], r5+x*c[5], r4+x*c[4], r3+x*c[3], r2+x*c[2], r1+x*c[1], r0+x*c[0]
	x, c = math.RoundToEven(-r5*inverse[5]), &b[5]
	q[5], residue[5], r4, r3, r2, r1, r0 = x, r5+x*c[5], r4+x*c[4], r3+x*c[3], r2+x*c[2], r1+x*c[1], r0+x*c[0]
	x, c = math.RoundToEven(-r4*inverse[4]), &b[4]
	q[4], residue[4], r3, r2, r1, r0 = x, r4+x*c[4], r3+x*c[3], r2+x*c[2], r1+x*c[1], r0+x*c[0]
	x, c = math.RoundToEven(-r3*inverse[3]), &b[3]
	q[3], residue[3], r2, r1, r0 = x, r3+x*c[3], r2+x*c[2], r1+x*c[1], r0+x*c[0]
	x, c = math.RoundToEven(-r2*inverse[2]), &b[2]
	q[2], residue[2], r1, r0 = x, r2+x*c[2], r1+x*c[1], r0+x*c[0]
	x, c = math.RoundToEven(-r1*inverse[1]), &b[1]
	q[1], residue[1], r0 = x, r1+x*c[1], r0+x*c[0]
	x = math.RoundToEven(-r0 * inverse[0])
	q[0], residue[0] = x, r0+x*b[0][0]
}

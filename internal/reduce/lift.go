package reduce

import (
	"github.com/rooster-math/rooster/internal/dyadic"
)

// From the benchmarks copp-40 and simdioph-50.
const (
	leafBits = 128 // the longest lift that is taken step by step
	branches = 3   // the parts that a longer lift is cut in
)

// guardBits covers the last step of a lift, which may overshoot, and the
// condition number of the damped basis: together they fit a float64, but for
// an eighth of a bit per vector at high rank.
const guardBits = 58

// advance lowers the damping some way, and returns the transform.
func (d *damped) advance(a dyadic.Matrix) *chain {
	// A lift ends early if it may, and pays only while it can drop most bits.
	if top := a.MaxTop(); top > guardBits {
		return d.lift(a, 1+top/branches)
	}
	return d.step(nonzeroColumns(a))
}

// lift takes steps until the damping has fallen by the given number of bits, and
// returns their product. The rows of a are the lattice vectors, or enough of
// their leading bits.
//
// It is the half-gcd recursion. While the damping falls by k bits it hides all
// but the leading k bits or so of each row, so a part of the lift works on
// shorter numbers, and the whole takes time quasi-linear in k.
func (d *damped) lift(a dyadic.Matrix, bits int) *chain {
	total, end := &chain{team: d.team}, d.fallen+bits
	var last *chain // the part before, not yet in total
	var lastGrades []int
	for parts := branches; ; parts-- {
		var part *chain
		grades := d.scales
		advance := func() {
			if last != nil && !last.isIdentity() {
				a = dyadic.MulGraded(d.team, last.value(), a, lastGrades)
			}
			left := end - d.fallen
			a = nonzeroColumns(a.Truncate(dyadic.Exponents{Row: d.scales, All: -left - guardBits - a.Rows()/8}))
			if bits <= leafBits {
				part = d.step(a)
			} else {
				part = d.lift(a, min(left/max(parts, 1), bits-1))
			}
		}
		if last == nil {
			advance()
		} else {
			// Steps run mostly on one thread, and do not wait for the total.
			last.value()
			d.team.Both(advance, func() { total.append(last, lastGrades) })
			last.release()
		}
		last, lastGrades = part, grades
		if d.fallen >= end || d.state >= finished {
			if total.isIdentity() {
				return last
			}
			total.append(last, lastGrades)
			last.release()
			return total
		}
	}
}

func nonzeroColumns(a dyadic.Matrix) dyadic.Matrix {
	columns := make([]int, 0, a.Cols())
	for j := range a.Cols() {
		for i := a.Rows() - 1; i >= 0; i-- {
			if a.Sign(i, j) != 0 {
				columns = append(columns, j)
				break
			}
		}
	}
	if len(columns) == a.Cols() {
		return a
	}
	return a.PickCols(columns)
}

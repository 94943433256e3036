package reduce

import (
	"github.com/rooster-math/rooster/internal/dyadic"
)

// From the benchmarks copp-40 and simdioph-50.
const (
	leafBits = 128 // the longest lift that is taken step by step
	branches = 3   // the parts that a longer lift is cut in
)

// From largeTransform bytes, a lift's products use all threads and much room, so they go one
// at a time. At such a rank the longest stepwise lift grows too, which spares a level's
// matrices (hnp-482x521).
const largeTransform = 2 << 20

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
			left := end - d.fallen
			a = nonzeroColumns(a.Truncate(dyadic.Exponents{Row: d.scales, All: -left - guardBits - a.Rows()/8}))
			if bits <= max(leafBits, a.Rows()/2) {
				part = d.step(a)
			} else {
				part = d.lift(a, min(left/max(parts, 1), bits-1))
			}
		}
		switch {
		case last == nil:
			advance()
		case a.Rows()*a.Rows()*(bits/8+16) < largeTransform:
			// Steps run mostly on one thread, and do not wait for the total.
			last.share()
			d.team.Both(func() {
				a = last.times(a, lastGrades)
				advance()
			}, func() { total.append(last, lastGrades) })
			last.release()
		default:
			a = last.times(a, lastGrades)
			total.append(last, lastGrades)
			last.release()
			last = nil
			advance()
		}
		last, lastGrades = part, grades
		if d.fallen >= end || d.state >= finished {
			if total.isIdentity() {
				return last
			}
			a = dyadic.Matrix{}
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

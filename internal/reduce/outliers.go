package reduce

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/fmat"
)

// A planted short vector travels to the front of the basis, and one of the dual lattice
// sends a long Gram–Schmidt vector to the back. Each exchange on the way has a quotient as
// large as the gap. At a high rank the way takes several steps, in which the gap outgrows
// any float64 transform (ntru-512x60). So such rows jump.

// outlierGap is the gap, in bits, from which a row jumps (ntru-512x60).
const outlierGap = 12

// moveOutliers makes those jumps, and reports whether there were any.
func (b *basis) moveOutliers() (moved bool) {
	order, profile := indices(b.l.Rows), b.profile()
	// Short rows go first: the row before one looks long.
	for _, place := range []func(int, []int) int{b.placeIfShort, b.placeIfLong} {
		for i := 0; i < len(profile); i++ {
			if to := place(i, profile); to != i {
				b.moveRow(i, to)
				move(order, i, to)
				moved, profile = true, b.profile()
			}
		}
	}
	if moved {
		var scratch fmat.Scratch
		defer scratch.Release()
		u := scratch.Matrix(len(order), len(order))
		u.Clear()
		for i, from := range order {
			u.Row(i)[from] = 1
		}
		b.transform.push(u, nil)
	}
	return moved
}

// placeIfShort returns the first place from which all Gram–Schmidt lengths before row i
// are far longer than that whole row.
func (b *basis) placeIfShort(i int, profile []int) int {
	top := b.scales[i] + fmat.Exponent(fmat.Bound(b.l.Row(i)[:i+1]))
	for i > 0 && profile[i-1] > top+outlierGap {
		i--
	}
	return i
}

// placeIfLong returns the last place up to which the rows after row i are far shorter than
// its Gram–Schmidt length, both in that direction and in their own.
func (b *basis) placeIfLong(i int, profile []int) int {
	k := i + 1
	for k < len(profile) && max(profile[k], b.scales[k]+fmat.Exponent(b.l.At(k, i)))+outlierGap < profile[i] {
		k++
	}
	return k - 1
}

// moveRow moves a row to another place, and makes l triangular again.
func (b *basis) moveRow(from, to int) {
	move(b.scales, from, to)
	row := slices.Clone(b.l.Row(from))
	for k := from; k > to; k-- {
		copy(b.l.Row(k), b.l.Row(k-1))
	}
	for k := from; k < to; k++ {
		copy(b.l.Row(k), b.l.Row(k+1))
	}
	copy(b.l.Row(to), row)
	for j := from - 1; j >= to; j-- {
		b.reflect(to, j)
	}
	for j := from; j < to; j++ {
		b.reflect(j, j)
	}
}

// reflect mixes columns j and j+1, from row i on, so that row i has nothing in the second.
// One for each row that is passed keeps the diagonal positive.
func (b *basis) reflect(i, j int) {
	length := math.Hypot(b.l.At(i, j), b.l.At(i, j+1))
	if length == 0 {
		return
	}
	c, s := b.l.At(i, j)/length, b.l.At(i, j+1)/length
	for k := i; k < b.l.Rows; k++ {
		pair := b.l.Row(k)[j:]
		pair[0], pair[1] = c*pair[0]+s*pair[1], s*pair[0]-c*pair[1]
	}
	b.l.Row(i)[j+1] = 0
}

// move takes a value out of the list, and puts it back at another place.
func move(values []int, from, to int) {
	value := values[from]
	_ = slices.Insert(slices.Delete(values, from, from+1), to, value)
}

package lattice_test

import (
	"fmt"
	"math/big"
	"slices"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

func rats(entries ...int64) (v []*big.Rat) {
	for _, x := range entries {
		v = append(v, big.NewRat(x, 1))
	}
	return v
}

func ratsOf(entries []*big.Int) (v []*big.Rat) {
	for _, x := range entries {
		v = append(v, new(big.Rat).SetInt(x))
	}
	return v
}

func dot(a, b []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for i, x := range a {
		sum.Add(sum, new(big.Rat).Mul(x, b[i]))
	}
	return sum
}

// less returns a − q·b.
func less(a []*big.Rat, q *big.Rat, b []*big.Rat) (c []*big.Rat) {
	for i, x := range a {
		c = append(c, new(big.Rat).Sub(x, new(big.Rat).Mul(q, b[i])))
	}
	return c
}

func times(x []*big.Int, b *intmat.Matrix) []*big.Int {
	m, _ := intmat.FromRows([][]*big.Int{x})
	return mul(m, b).Row(0)
}

// ball lists, in lexicographic order, the vectors within a squared distance of the
// target. It uses rational vectors alone, and nothing of the search under test.
func ball(t rapid.TB, b *intmat.Matrix, target []*big.Rat, bound *big.Rat) (found []lattice.CloseVector) {
	r, err := lattice.Reduce(background, b, nil)
	if err != nil {
		t.Fatal(err)
	}
	var rows, stars [][]*big.Rat
	project := func(v []*big.Rat) []*big.Rat {
		for _, s := range stars {
			v = less(v, new(big.Rat).Quo(dot(v, s), dot(s, s)), s)
		}
		return v
	}
	for i := range r.Rank {
		rows = append(rows, ratsOf(r.Basis.Row(i)))
		stars = append(stars, project(rows[i]))
	}
	var visit func(level int, rest []*big.Rat, used *big.Rat) bool
	visit = func(level int, rest []*big.Rat, used *big.Rat) bool {
		if used.Cmp(bound) > 0 {
			return false
		}
		if level < 0 {
			v := lattice.CloseVector{Distance: dot(rest, rest)}
			for _, x := range less(target, big.NewRat(1, 1), rest) {
				v.Entries = append(v.Entries, x.Num())
			}
			found = append(found, v)
			return true
		}
		norm := dot(stars[level], stars[level])
		centre := new(big.Rat).Quo(dot(rest, stars[level]), norm)
		below := new(big.Rat).SetInt(new(big.Int).Div(centre.Num(), centre.Denom()))
		for _, way := range [][2]int64{{0, -1}, {1, 1}} {
			for k := way[0]; ; k += way[1] {
				x := new(big.Rat).Add(below, big.NewRat(k, 1))
				y := new(big.Rat).Sub(x, centre)
				if !visit(level-1, less(rest, x, rows[level]), y.Add(used, y.Mul(y.Mul(y, y), norm))) {
					break
				}
			}
		}
		return true
	}
	outside := project(target)
	visit(r.Rank-1, target, dot(outside, outside))
	slices.SortFunc(found, byEntries)
	return found
}

func byEntries(a, b lattice.CloseVector) int {
	return slices.CompareFunc(a.Entries, b.Entries, (*big.Int).Cmp)
}

// halfBall is ball around the origin, for the vectors whose first nonzero entry is
// positive.
func halfBall(t rapid.TB, b *intmat.Matrix, bound *big.Int) []lattice.CloseVector {
	all := ball(t, b, rats(make([]int64, b.Cols())...), new(big.Rat).SetInt(bound))
	return all[len(all)/2+1:]
}

func describe(list []lattice.CloseVector) (text string) {
	for _, v := range list {
		text += fmt.Sprintln(v.Entries, v.Distance.RatString())
	}
	return text
}

func shellsOf(list []lattice.CloseVector, weight uint64) (shells []lattice.Shell) {
	for _, v := range list {
		i, ok := slices.BinarySearchFunc(shells, v.Distance, func(s lattice.Shell, d *big.Rat) int { return s.Norm.Cmp(d) })
		if !ok {
			shells = slices.Insert(shells, i, lattice.Shell{Norm: v.Distance})
		}
		shells[i].Count += weight
	}
	return shells
}

// searchLattices draws small lattices full of ties, with their columns scaled far
// apart or all together, and the hard cases of reduction.
func searchLattices() *rapid.Generator[*intmat.Matrix] {
	return rapid.OneOf(generatorSets(5, 120), rapid.Custom(func(t *rapid.T) *intmat.Matrix {
		b := intmat.New(rapid.IntRange(1, 6).Draw(t, "rows"), rapid.IntRange(1, 5).Draw(t, "cols"))
		common := rapid.SampledFrom([]uint{0, 0, 25, 600}).Draw(t, "common")
		for j := range b.Cols() {
			shift := common + rapid.SampledFrom([]uint{0, 0, 0, 0, 9, 18, 30, 1100}).Draw(t, "shift")
			for i := range b.Rows() {
				b.At(i, j).Lsh(big.NewInt(rapid.Int64Range(-3, 3).Draw(t, "entry")), shift)
			}
		}
		if rapid.Bool().Draw(t, "nudge") {
			b.At(0, 0).Add(b.At(0, 0), big.NewInt(1))
		}
		return b
	}))
}

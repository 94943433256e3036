// Package knapsack finds the subsets of r items whose residues add up to small
// numbers, by van Hoeij's lattice method. Factoring uses it to learn which
// modular factors belong together.
//
// Call a subset wanted if its sum is small in every [Column]. The complement of
// a wanted subset must be wanted too. A subset with indicator vector v is
// represented by
//
//	weight·(r·v - |v|·(1, …, 1)),
//
// followed by one entry for each column fed so far. This projection identifies
// a subset with its complement, up to sign, and bounds the squared length by
// weight²·r³/4 where v itself would need four times as much. Of the two, the
// code works with the one that lacks the last item.
//
// The invariant is that the lattice holds the vector of every wanted subset.
// Reduction keeps the lattice, feeding maps each such vector to another whose
// length is known, and a row is dropped only when its Gram–Schmidt length is
// proved to exceed that.
package knapsack

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/rooster-math/rooster/internal/par"
)

// weight makes the subset's own entries outweigh the rounding errors of the
// columns, until there are about r of them.
const weight = 4

// Column gives each item a residue in [0, Modulus). The sum over any wanted
// subset is congruent to an integer of size at most 2^BoundBits.
type Column struct {
	Residues  []*big.Int
	Modulus   *big.Int
	BoundBits int
}

// Bits returns how many leading bits of the column cancel in a wanted sum.
func (c *Column) Bits() int { return c.Modulus.BitLen() - 1 - c.BoundBits }

// basis is the storage of the rows: [words] or [wide].
type basis interface {
	rows() int
	// extend appends k zero columns, and puts first k rows that are the identity
	// there. It returns the index of the first of those columns.
	extend(k int) int
	// grow replaces each row's entry y in a column by 2^shift·y + Σ v[i]·digit[i].
	grow(column, shift int, digits []*big.Int)
	// size returns the bit length of the largest entry in columns [lo, hi).
	size(lo, hi int) int
	// subset sets v to the combination of items that the row stands for.
	subset(row int, v []big.Int)
	// same reports whether columns i and j are equal.
	same(i, j int) bool
}

// Lattice is the state of one search.
type Lattice struct {
	ctx     context.Context
	team    *par.Team
	items   int
	columns int
	basis   basis

	// Trace, if set, is called after each reduction with the bits of the
	// current columns that have been fed, and the rows before and after.
	Trace func(fed, before, after int)
}

// New returns the lattice of all subsets of r ≥ 1 items.
func New(ctx context.Context, t *par.Team, r int) *Lattice {
	return &Lattice{ctx: ctx, team: t, items: r, basis: newWords(t, r)}
}

// Rows returns the rank. If it is 0, only the empty and the full set are wanted.
func (l *Lattice) Rows() int { return l.basis.rows() }

// Classes groups the items that no row tells apart. It is proved that each
// wanted subset is a union of classes.
func (l *Lattice) Classes() [][]int {
	var classes [][]int
next:
	for i := range l.items {
		for k, class := range classes {
			if l.basis.same(class[0], i) {
				classes[k] = append(class, i)
				continue next
			}
		}
		classes = append(classes, []int{i})
	}
	return classes
}

// slack returns e with r < 2^e ≤ 2r. A column is scaled until the wanted sums
// reach 2^e.
func (l *Lattice) slack() int { return bits.Len(uint(l.items)) }

// log2Bound bounds the length of the vector of a wanted subset.
//
// At scale s ≤ Bits + slack, item i has the entry round(2^s·c[i]/Modulus), and
// multiples of 2^s are free. A wanted subset thus reaches an entry of at most
// 2^slack for its sum, plus r/2 for the roundings.
func (l *Lattice) log2Bound() float64 {
	r := float64(l.items)
	entry := math.Ldexp(1, l.slack()) + r/2
	squared := weight*weight*r*r*r/4 + float64(l.columns)*entry*entry
	return math.Log2(squared)/2 + 1e-6 // far above the error of these few operations
}

// Satisfies reports whether every row has a small sum in c already, so that
// feeding c would teach nothing. This only saves time; no proof rests on it.
func (l *Lattice) Satisfies(c *Column) bool {
	v := make([]big.Int, l.items)
	var sum, term, other big.Int
	for row := l.Rows() - 1; row >= 0; row-- {
		l.team.Check()
		l.basis.subset(row, v)
		sum.SetInt64(0)
		size := 0
		for i := range v {
			if v[i].Sign() != 0 {
				sum.Add(&sum, term.Mul(&v[i], c.Residues[i]))
				size = max(size, v[i].BitLen())
			}
		}
		sum.Mod(&sum, c.Modulus)
		if min(sum.BitLen(), other.Sub(c.Modulus, &sum).BitLen()) > c.BoundBits+min(size+l.slack(), c.Bits()/2) {
			return false
		}
	}
	return true
}

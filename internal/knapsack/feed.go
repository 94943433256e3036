package knapsack

import (
	"math/big"

	"github.com/rooster-math/rooster/internal/bigint"
)

var one = big.NewInt(1)

const (
	// sliceBits is how far an entry may rise above the shortest Gram–Schmidt length.
	// Beyond it float64 needs more passes than the longer slice saves (S7-S8-shifted).
	sliceBits = 36
	// leastSlice is the least that is worth feeding to stay within machine words.
	leastSlice = 8
	// wideSlice is what is fed at a time beyond them.
	wideSlice = 100
)

// feeding is a column on its way into the lattice. At scale s, item i has the
// entry round(2^s·residue/modulus).
type feeding struct {
	index      int // in the basis
	scale, end int
	fractions  []*big.Int // ⌊2^(end+1)·residue/modulus⌋, which determine all entries
	entries    []big.Int  // at the present scale
	digits     []*big.Int // what the last step added to them, beyond a shift
}

func (l *Lattice) newFeeding(c *Column, index, limit int) *feeding {
	f := &feeding{index: index, end: min(c.Bits(), limit) + l.slack(), entries: make([]big.Int, l.items)}
	modulus, slab := bigint.NewDivisor(l.team, c.Modulus), make([]big.Int, l.items)
	for i, x := range c.Residues {
		fraction, _ := modulus.DivMod(l.team, slab[i].Lsh(x, uint(f.end+1)))
		f.fractions, f.digits = append(f.fractions, fraction), append(f.digits, &slab[i])
	}
	f.advance(0)
	return f
}

// advance raises the scale.
func (f *feeding) advance(shift int) {
	f.scale += shift
	for i, d := range f.digits {
		entry := &f.entries[i]
		d.Lsh(entry, uint(shift))
		entry.Rsh(f.fractions[i], uint(f.end-f.scale))
		entry.Rsh(entry.Add(entry, one), 1)
		d.Sub(entry, d)
	}
}

// Feed adds up to limit leading bits of each column to the lattice, reduces it
// and drops rows. If sliced, the bits go in a few at a time, with a reduction
// after each, so that all numbers stay within a machine word.
func (l *Lattice) Feed(columns []*Column, limit int, sliced bool) error {
	// At scale 0 the new rows make every entry free, so zeros will do.
	first := l.basis.extend(len(columns))
	l.columns += len(columns)
	feedings := make([]*feeding, len(columns))
	for k, c := range columns {
		feedings[k] = l.newFeeding(c, first+k, limit)
	}
	for more := true; more && l.Rows() > 0; {
		l.team.Check()
		more = false
		fed, standsOut := 0, false
		subset := l.basis.size(0, l.items)
		for _, f := range feedings {
			l.step(f, subset, sliced)
			fed += max(0, f.scale-l.slack())
			more = more || f.scale < f.end
			standsOut = standsOut || l.basis.size(f.index, f.index+1) > subset+2
		}
		if !standsOut {
			continue // the rows satisfy these bits
		}
		before := l.Rows()
		if err := l.reduce(); err != nil {
			return err
		}
		if l.Trace != nil {
			l.Trace(fed, before, l.Rows())
		}
	}
	return nil
}

// step feeds the next bits of a column, given the size of the subset entries.
func (l *Lattice) step(f *feeding, subset int, sliced bool) {
	shift, size := f.end-f.scale, max(subset, l.basis.size(f.index, f.index+1))
	if shift == 0 {
		return
	}
	if w, narrow := l.basis.(*words); narrow {
		if slice := w.slice(size); sliced && slice >= leastSlice {
			shift = min(shift, slice)
		} else if shift > slice {
			l.basis = w.widen(l.ctx)
		}
	}
	if sliced {
		shift = min(shift, wideSlice)
	}
	f.advance(shift)
	l.basis.grow(f.index, shift, f.digits)
}

// reduce reduces and drops rows, in machine words whenever they suffice.
func (l *Lattice) reduce() error {
	if w, narrow := l.basis.(*words); narrow {
		if w.reduce(l.log2Bound()) {
			return nil
		}
		l.basis = w.widen(l.ctx)
	}
	w := l.basis.(*wide)
	shortest, err := w.reduce(l.log2Bound())
	if err == nil && w.live > 0 {
		if narrow := (&words{team: l.team, items: l.items, shortest: shortest}); narrow.slice(w.size(0, w.b.Cols())) >= 2*leastSlice {
			narrow.load(w)
			l.basis = narrow
		}
	}
	return err
}

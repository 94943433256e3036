package enum

import (
	"math"
	"math/big"
	"slices"
)

// Shell is the number of points of one norm.
type Shell struct {
	Norm  *big.Int
	Count uint64
}

// Count returns the shells of the points that [Lattice.List] gives, by rising norm.
func (l *Lattice) Count(bound *big.Int) (shells []Shell, err error) {
	s := l.newSearch(bound)
	total := &s.walk.Shells
	if l.n == 0 {
		if s.walk.Done = true; s.holdsOrigin() {
			total.add(Tally{string(l.Babai().Norm.Bytes()): 1})
		}
	} else {
		err = s.regions(func(r *region) bool {
			s.announce(&r.Tree)
			sw := s.sweep(r, &r.Tree)
			sw.gather = func(w *Walker, h *harvest) bool { return r.count(w, sw.maxNodes, &h.shells) }
			sw.all(func(t *task) {
				total.add(t.shells)
				s.pass(r, sw, t)
			})
			return true
		})
	}
	for key, count := range *total {
		if norm := new(big.Int).SetBytes([]byte(key)); norm.Cmp(bound) <= 0 {
			shells = append(shells, Shell{norm, count})
		}
	}
	slices.SortFunc(shells, func(a, b Shell) int { return a.Norm.Cmp(b.Norm) })
	return shells, err
}

// add adds part, which it may keep.
func (t *Tally) add(part Tally) {
	if *t == nil {
		*t = part
		return
	}
	for norm, count := range part {
		(*t)[norm] += count
	}
}

// count tallies all of a walker's leaves, even those just beyond the bound, unless
// it passes maxNodes.
func (r *region) count(w *Walker, maxNodes int64, total *Tally) bool {
	var small [256]uint64
	var norm big.Int
	counts, x := Tally{}, make([]int64, len(r.B))
	if maxNodes == math.MaxInt64 && *total != nil { // there will be nothing to take back
		counts, *total = *total, nil
	}
	for leaves, ok := w.Next(); ok; leaves, ok = w.Next() {
		if w.Nodes > maxNodes {
			return false
		}
		for leaf := range leaves {
			d := w.Distance(leaf)
			if !r.sharp {
				w.Coordinates(leaf, x)
			} else if e := r.excess(d); e < int64(len(small)) {
				small[e]++
				continue
			}
			counts[string(r.norm(&norm, d, x).Bytes())]++
		}
	}
	for e, count := range small {
		if count > 0 {
			counts[string(norm.Add(norm.SetInt64(int64(e)), r.whole).Bytes())] += count
		}
	}
	total.add(counts)
	return true
}

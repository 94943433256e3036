package isometry

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// orbits is the partition of a cell under some automorphisms that keep it.
// Points are named by their places in the cell.
//
// A point v is found by its key v·r modulo 2^64, for weights r under which the
// keys in the cell differ. The key of v·g is v·(g·r), so an image costs one
// scalar product, and is exact because it is known to lie in the cell.
type orbits struct {
	space   *space
	cell    []point
	weights []uint64
	table   []entry // open addressing
	shift   int

	parent []int32 // or, at a root, minus the orbit's size
	closed []bool  // at a root: a point of the orbit has been tried
	count  int
}

func (sp *space) newOrbits(cell []point) *orbits {
	o := &orbits{
		space: sp, cell: cell, weights: make([]uint64, sp.vectors.rank),
		parent: make([]int32, len(cell)), closed: make([]bool, len(cell)), count: len(cell),
	}
	size := bits.Len(uint(len(cell) + len(cell)/4))
	o.table, o.shift = make([]entry, 1<<size), 64-size
	for random, distinct := rand.NewPCG(1, 1), false; !distinct; {
		clear(o.table)
		for c := range o.weights {
			o.weights[c] = random.Uint64()
		}
		distinct = true
		for i, p := range cell {
			sp.team.Check()
			key := o.key(p, o.weights)
			e := o.find(key)
			distinct = distinct && !e.used
			*e, o.parent[i] = entry{key, int32(i), true}, -1
		}
	}
	return o
}

type entry struct {
	key   uint64
	place int32
	used  bool
}

// find returns the entry of a key, or the unused one where it belongs.
func (o *orbits) find(key uint64) *entry {
	at := int(key * 0x9e3779b97f4a7c15 >> o.shift)
	for o.table[at].used && o.table[at].key != key {
		at = (at + 1) & (len(o.table) - 1)
	}
	return &o.table[at]
}

func (o *orbits) key(p point, weights []uint64) (key uint64) {
	for c, x := range o.space.vectors.at(int(p / 2)) {
		key += uint64(x) * weights[c]
	}
	return key * uint64(sign(p))
}

func (o *orbits) root(i int32) int32 {
	for o.parent[i] >= 0 {
		i = o.parent[i]
	}
	return i
}

func (o *orbits) size(i int32) int64 { return -int64(o.parent[o.root(i)]) }

// close marks the orbit of i as tried, and reports whether it was open.
func (o *orbits) close(i int32) bool {
	i = o.root(i)
	open := !o.closed[i]
	o.closed[i] = true
	return open
}

// weightsAfter returns the weights that give the key of a point's image under s.
func (o *orbits) weightsAfter(s symmetry) []uint64 {
	weights := make([]uint64, len(s))
	for r, row := range s {
		for c, w := range o.weights {
			weights[r] += row[c] * w
		}
	}
	return weights
}

// image returns the image of point i under the symmetry with the given weights.
func (o *orbits) image(i int32, weights []uint64) int32 {
	e := o.find(o.key(o.cell[i], weights))
	if !e.used {
		panic("isometry: an automorphism does not permute the characteristic set")
	}
	return e.place
}

// join merges the orbits that the symmetries connect. It starts with the last,
// which move the most, and stops once a single orbit is left.
func (o *orbits) join(symmetries []symmetry) {
	if n := len(o.weights); len(symmetries) > 2 && len(o.cell) > len(symmetries)*n*n {
		// Two long products often do the work of all, and here cost less than one pass.
		forward, backward := symmetries[0], symmetries[0]
		for _, s := range symmetries[1:] {
			forward, backward = forward.then(s), s.then(backward)
		}
		symmetries = append(slices.Clip(symmetries), forward, backward)
	}
	images := make([]int32, len(o.cell))
	for k := len(symmetries) - 1; k >= 0 && o.count > 1; k-- {
		weights := o.weightsAfter(symmetries[k])
		o.space.team.Check()
		o.space.team.Ranges(len(images), grain, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				images[i] = o.image(int32(i), weights)
			}
		})
		for i, image := range images {
			a, b := o.root(int32(i)), o.root(image)
			if a == b {
				continue
			}
			if o.parent[a] > o.parent[b] {
				a, b = b, a
			}
			o.parent[a], o.parent[b] = o.parent[a]+o.parent[b], a
			o.closed[a] = o.closed[a] || o.closed[b]
			o.count--
		}
	}
}

package isometry

import (
	"sync"
	"sync/atomic"
)

const (
	// grain is the number of scalar products that repays a thread.
	grain = 512
	// maxPairwise is the largest cell whose points are compared in all pairs.
	maxPairwise = 4096
	// minActive is the number of vectors below which none is set aside.
	minActive = 2048
)

// step is one refinement of a node, beyond the scalar products with its fixed
// points. A path chooses the steps for its own nodes; the nodes that are compared
// with those repeat them, and must show the same fingerprint after each.
type step struct {
	kind        stepKind
	argument    uint32
	fingerprint uint64
}

type stepKind int

const (
	// byPairs splits the cell of a colour by each point's scalar products within it,
	// which is in effect a Bacher polynomial.
	byPairs stepKind = iota
	// bySums splits all cells by their products with a weighted total of the cells'
	// vector sums.
	bySums
	// setAside drops the cells of more than some size.
	setAside
)

// settle chooses and takes the steps for a node of a path. It returns them and the
// smallest cell that remains, and leaves the census of the node.
func (sp *space) settle(nd *node) (steps []step, colour uint32, size int) {
	colour, size = sp.census.take(nd)
	take := func(kind stepKind, argument uint32) {
		sp.team.Check()
		sp.apply(nd, kind, argument)
		steps = append(steps, step{kind, argument, nd.fingerprint})
		colour, size = sp.census.take(nd)
	}
	affordable := 4 * len(nd.active)
	if largest := sp.dispensable(nd); largest > 0 {
		take(setAside, largest)
	}
	for before := 0; size > 2 && size != before && size <= maxPairwise && (sp.thorough || size*size <= affordable); {
		before = size
		take(byPairs, colour)
	}
	if sp.thorough {
		take(bySums, 0)
	}
	return steps, colour, size
}

// repeat takes the steps of another node, and reports whether nd stays like it.
func (sp *space) repeat(nd *node, steps []step) bool {
	for _, s := range steps {
		if s.kind == setAside {
			sp.census.take(nd)
		}
		if sp.apply(nd, s.kind, s.argument); nd.fingerprint != s.fingerprint {
			return false
		}
	}
	return true
}

func (sp *space) apply(nd *node, kind stepKind, argument uint32) {
	switch kind {
	case byPairs:
		sp.refineByPairs(nd, argument)
	case bySums:
		nd.fingerprint += sp.refine(nd, nd.colours, sp.weightedSum(nd))
	case setAside:
		nd.active = sp.inSmallCells(nd, argument)
	}
}

// dispensable returns a size such that the cells up to it hold a small part of the
// vectors and still generate the lattice, or 0. It needs the census of nd.
func (sp *space) dispensable(nd *node) uint32 {
	if len(nd.active) < 2*minActive {
		return 0
	}
	sizes, tried := sp.census.sizes(), uint32(0)
	for _, share := range []int{16, 2} {
		largest, room := uint32(0), 2*max(len(nd.active)/share, minActive)
		for i, size := range sizes {
			if room -= int(size); room < 0 {
				break
			}
			if i+1 == len(sizes) || sizes[i+1] > size {
				largest = size
			}
		}
		if largest == tried {
			continue
		}
		tried = largest
		kept := &vectors{rank: sp.vectors.rank}
		for _, i := range sp.inSmallCells(nd, largest) {
			kept.take(sp.vectors, int(i))
		}
		if kept.len() < kept.rank {
			continue
		}
		// An error only forgoes the saving: a cancellation shows at the next check.
		if s, err := sp.spanOf(kept); err == nil && len(s.equations) == 0 && s.saturated() {
			return largest
		}
	}
	return 0
}

// inSmallCells returns the vectors with a point in a cell of at most the given
// size. It needs the census of nd.
func (sp *space) inSmallCells(nd *node, size uint32) (kept []int32) {
	for _, i := range nd.active {
		if min(sp.census.count(nd.colours[2*i]), sp.census.count(nd.colours[2*i+1])) <= size {
			kept = append(kept, i)
		}
	}
	return kept
}

// refine colours nd by the given colours and the value of f, and returns the
// fingerprint.
func (sp *space) refine(nd *node, from []uint32, f []int32) uint64 {
	var fingerprint atomic.Uint64
	sp.team.Check()
	sp.team.Ranges(len(nd.active), grain, func(lo, hi int) {
		var sum uint64
		for _, i := range nd.active[lo:hi] {
			plus, minus := bothSigns(dot(sp.vectors.at(int(i)), f))
			a, b := mix(from[2*i], plus), mix(from[2*i+1], minus)
			nd.colours[2*i], nd.colours[2*i+1] = uint32(a), uint32(b)
			sum += a + b
		}
		fingerprint.Add(sum)
	})
	return fingerprint.Load()
}

// bothSigns returns the residues of x and −x.
func bothSigns(x int64) (plus, minus uint32) {
	plus = residue(x)
	return plus, (modulus - plus) & uint32(-int64(plus)>>63)
}

func (sp *space) refineByPairs(nd *node, colour uint32) {
	cell := nd.cell(colour)
	sp.team.Ranges(len(cell), 1+grain/(1+len(cell)), func(lo, hi int) {
		for _, p := range cell[lo:hi] {
			sp.team.Check()
			f := sp.functional(p)
			var sum uint64
			for _, q := range cell {
				sum += mix(colour, residue(sign(q)*dot(sp.vectors.at(int(q/2)), f)))
			}
			nd.colours[p] = uint32(sum)
		}
	})
	for _, p := range cell {
		nd.fingerprint += mix(nd.colours[p], 0)
	}
}

// weightedSum returns the functional of the sum of all points, weighted by colour.
func (sp *space) weightedSum(nd *node) []int32 {
	total := make([]int64, sp.vectors.rank) // of at most 2^29 terms below 2^33
	var mu sync.Mutex
	sp.team.Ranges(len(nd.active), grain, func(lo, hi int) {
		part := make([]int64, len(total))
		for _, i := range nd.active[lo:hi] {
			weight := int64(nd.colours[2*i]>>19) - int64(nd.colours[2*i+1]>>19)
			for c, x := range sp.vectors.at(int(i)) {
				part[c] += weight * int64(x)
			}
		}
		mu.Lock()
		defer mu.Unlock()
		for c, x := range part {
			total[c] += x
		}
	})
	f := make([]int32, len(total))
	for r, row := range sp.residues {
		for c, x := range total {
			f[r] = int32(residue(int64(f[r]) + int64(row[c])*int64(residue(x))))
		}
	}
	return f
}

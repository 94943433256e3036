package isometry

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rooster-math/rooster/intmat"
)

// symmetry is an automorphism modulo 2^64, row by row, which is all that
// [orbits] needs of it.
type symmetry [][]uint64

func symmetryOf(g *intmat.Matrix) symmetry {
	s := make(symmetry, g.Rows())
	mask := new(big.Int).SetUint64(math.MaxUint64)
	var low big.Int
	for r := range s {
		s[r] = make([]uint64, len(s))
		for c := range s {
			s[r][c] = low.And(g.At(r, c), mask).Uint64()
		}
	}
	return s
}

// then returns the symmetry that applies s and then t.
func (s symmetry) then(t symmetry) symmetry {
	n := len(s)
	p, entries := make(symmetry, n), make([]uint64, n*n)
	for r := range p {
		row := entries[r*n:][:n]
		for k, x := range s[r] {
			if x != 0 {
				for c, y := range t[k][:n] {
					row[c] += x * y
				}
			}
		}
		p[r] = row
	}
	return p
}

// priceOfSymmetries estimates the scalar products that [space.symmetriesOf] takes.
// It is negative if no symmetry can come of it.
func (sp *space) priceOfSymmetries(nd *node) (price int) {
	n := sp.vectors.rank
	for ; nd.symmetries == nil; nd = nd.parent {
		if nd.parent == nil {
			return -1
		}
		price += 8*n*n + 16*nd.parent.width
	}
	if len(nd.symmetries) == 0 {
		return -1
	}
	return price + len(nd.symmetries)*n
}

// symmetriesOf returns some automorphisms that fix the points of nd: random
// Schreier generators, made from those of its parent. They need not generate the
// whole stabiliser, since they only spare the search candidates that fail alike.
// Some ancestor must have its own.
func (sp *space) symmetriesOf(nd *node) []symmetry {
	if nd.symmetries != nil {
		return nd.symmetries
	}
	nd.symmetries = []symmetry{}
	above := sp.symmetriesOf(nd.parent)
	if len(above) == 0 {
		return nd.symmetries
	}
	q := nd.fixed[len(nd.fixed)-1]
	o := sp.newOrbits(nd.parent.cell(nd.parent.colours[q]))
	home := int32(slices.Index(o.cell, q))
	weights := make([][]uint64, len(above))
	for k, s := range above {
		weights[k] = o.weightsAfter(s)
	}
	route := o.routes(home, weights)

	// A group of sign changes needs as many generators as the rank.
	random, walk := rand.New(rand.NewPCG(1, uint64(q))), above[0]
	for i := range min(sp.vectors.rank+8, 2*len(above)+2) {
		sp.team.Check()
		walk = walk.then(above[i%len(above)]).then(above[random.IntN(len(above))])
		s := walk
		for at := o.image(home, o.weightsAfter(s)); at != home; at = o.image(at, weights[route[at]]) {
			s = s.then(above[route[at]])
		}
		if !s.isIdentity() {
			nd.symmetries = append(nd.symmetries, s)
		}
	}
	return nd.symmetries
}

func (s symmetry) isIdentity() bool {
	for r, row := range s {
		for c, x := range row {
			if r == c && x != 1 || r != c && x != 0 {
				return false
			}
		}
	}
	return true
}

// routes returns, for each point in the orbit of home, the index of a symmetry that
// takes it nearer to home. The symmetries are given by their weights.
func (o *orbits) routes(home int32, weights [][]uint64) []int32 {
	route := slices.Repeat([]int32{-1}, len(o.cell))
	route[home] = 0
	var lost []int32
	for i := range int32(len(o.cell)) {
		if i != home {
			lost = append(lost, i)
		}
	}
	arrives := make([]bool, len(o.cell))
	for k, idle := 0, 0; idle < len(weights) && len(lost) > 0; k = (k + 1) % len(weights) {
		o.space.team.Check()
		o.space.team.Ranges(len(lost), grain, func(lo, hi int) {
			for _, i := range lost[lo:hi] {
				arrives[i] = route[o.image(i, weights[k])] >= 0
			}
		})
		idle++
		lost = slices.DeleteFunc(lost, func(i int32) bool {
			if arrives[i] {
				route[i], idle = int32(k), 0
			}
			return arrives[i]
		})
	}
	return route
}

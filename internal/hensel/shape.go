package hensel

import (
	"slices"

	"github.com/rooster-math/rooster/internal/polymod"
)

// shape is a binary tree. The leaves come first, and the root last.
type shape []node

type node struct {
	degree   int
	children [2]int
	leaf     bool
}

// newShape joins the two lowest degrees until one is left, as Huffman's code
// does, which minimises the sum of the degrees of the nodes.
func newShape(degrees []int) shape {
	s := make(shape, len(degrees), 2*len(degrees)-1)
	leaves := make([]int, len(degrees))
	for i, d := range degrees {
		s[i], leaves[i] = node{degree: d, leaf: true}, i
	}
	slices.SortStableFunc(leaves, func(i, j int) int { return degrees[i] - degrees[j] })
	for inner := len(s); len(s) < cap(s); {
		var v node
		for side := range v.children {
			if len(leaves) > 0 && (inner == len(s) || s[leaves[0]].degree <= s[inner].degree) {
				v.children[side], leaves = leaves[0], leaves[1:]
			} else {
				v.children[side] = inner
				inner++
			}
			v.degree += s[v.children[side]].degree
		}
		s = append(s, v)
	}
	return s
}

func (s shape) root() int { return len(s) - 1 }

// both visits the children of v, at once if they are large enough to pay.
func (s shape) both(r *polymod.Ring, v int, visit func(side, child int)) {
	const parallelLimbs = 48
	children := s[v].children
	if s[v].degree*r.Width() < parallelLimbs {
		visit(0, children[0])
		visit(1, children[1])
		return
	}
	r.Team().For(2, func(side int) { visit(side, children[side]) })
}

// product multiplies the leaves below v.
func (s shape) product(r *polymod.Ring, leaves []polymod.Poly, v int) polymod.Poly {
	if s[v].leaf {
		return leaves[v]
	}
	var halves [2]polymod.Poly
	s.both(r, v, func(side, child int) { halves[side] = s.product(r, leaves, child) })
	return r.Mul(halves[0], halves[1])
}

package isometry

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/intmat"
)

// point is a vector of a characteristic set: 2i is vector i, and 2i+1 its negative.
type point = int32

// space is a lattice with a characteristic set.
type space struct {
	*job
	gram     *intmat.Matrix
	vectors  *vectors
	residues [][]int32 // of the primitive Gram matrix
	thorough bool      // nodes also get the costly steps

	census census
}

// node is a sequence of fixed points, and a colouring of the points that depends
// on nothing else: an isometry that takes one sequence to another keeps colours.
// The colours are hashes, so a collision can cost time but never change an answer.
// The points of one colour are a cell.
type node struct {
	fixed   []point
	active  []int32  // the vectors that have not been set aside
	colours []uint32 // by point, for those
	// fingerprint hashes how many points have each colour.
	fingerprint uint64

	parent     *node      // without the last fixed point
	width      int        // the size of the cell that the children come from
	symmetries []symmetry // some that fix the points; nil until they are needed
}

func (j *job) newSpace(gram *intmat.Matrix, vs *vectors) *space {
	sp := &space{job: j, gram: gram, vectors: vs, residues: make([][]int32, vs.rank)}
	primitive := j.primitive(gram)
	for r := range sp.residues {
		for _, x := range primitive.Row(r) {
			sp.residues[r] = append(sp.residues[r], int32(bigResidue(x)))
		}
	}
	return sp
}

func (sp *space) newNode(fixed []point) *node {
	last := len(sp.spare) - 1
	if last < 0 || len(sp.spare[last]) != 2*sp.vectors.len() {
		sp.spare = nil
		return &node{fixed: fixed, colours: make([]uint32, 2*sp.vectors.len())}
	}
	colours := sp.spare[last]
	sp.spare = sp.spare[:last]
	return &node{fixed: fixed, colours: colours}
}

// release ends the life of a node's colours.
func (sp *space) release(nd *node) { sp.spare, nd.colours = append(sp.spare, nd.colours), nil }

// root returns the node with no fixed point.
func (sp *space) root() *node {
	nd := sp.newNode(nil)
	nd.active = make([]int32, sp.vectors.len())
	for i, tag := range sp.vectors.tags {
		nd.active[i], nd.colours[2*i], nd.colours[2*i+1] = int32(i), tag, tag
		nd.fingerprint += mix(tag, 0)
	}
	return nd
}

// child returns the node that also fixes p.
func (sp *space) child(parent *node, p point) *node {
	nd := sp.newNode(append(slices.Clip(parent.fixed), p))
	nd.parent, nd.active = parent, parent.active
	nd.fingerprint = sp.refine(nd, parent.colours, sp.functional(p))
	nd.colours[p] = uint32(mix(nd.colours[p], modulus))
	return nd
}

// functional returns f with ⟨v, p⟩ ≡ v·f.
func (sp *space) functional(p point) []int32 {
	f := make([]int32, len(sp.residues))
	for r, row := range sp.residues {
		f[r] = int32(residue(sign(p) * dot(sp.vectors.at(int(p/2)), row)))
	}
	return f
}

func sign(p point) int64 { return int64(1 - 2*(p&1)) }

// cell returns the points of a colour.
func (nd *node) cell(colour uint32) (points []point) {
	for _, i := range nd.active {
		for p := 2 * i; p < 2*i+2; p++ {
			if nd.colours[p] == colour {
				points = append(points, p)
			}
		}
	}
	return points
}

// matrixOf returns the points as rows.
func (sp *space) matrixOf(points []point) *intmat.Matrix {
	return fill(len(points), sp.vectors.rank, func(e *big.Int, r, c int) {
		e.SetInt64(sign(points[r]) * int64(sp.vectors.at(int(points[r] / 2))[c]))
	})
}

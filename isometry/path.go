package isometry

import (
	"math/big"
	"slices"

	"github.com/rooster-math/rooster/intmat"
)

// path fixes one point after another, each from the smallest cell, until points
// alone in their cells span the space. An isometry is then determined by the
// images of the fixed points, which are therefore a base of the stabiliser chain.
type path struct {
	space        *space
	nodes        []*node
	fingerprints []uint64 // of each node before its steps
	steps        [][]step
	cells        []uint32 // cells[i] is the colour in nodes[i] of the point fixed next

	// frame maps the colours of independent points, each alone in its cell of the
	// last node, to their rows in a matrix whose inverse is inverse/denominator.
	frame       map[uint32]int
	inverse     *intmat.Matrix
	denominator *big.Int

	pairs int64 // scalar products that a thorough space would add along the path
}

func (sp *space) pathFrom(start *node) *path {
	p := &path{space: sp, nodes: []*node{start}}
	for nd := start; ; {
		p.fingerprints = append(p.fingerprints, nd.fingerprint)
		steps, colour, size := sp.settle(nd)
		p.steps = append(p.steps, steps)
		if frame := sp.frameOf(nd, size == 0); frame != nil {
			p.frame = make(map[uint32]int)
			for row, q := range frame {
				p.frame[nd.colours[q]] = row
			}
			p.inverse, p.denominator = sp.over(intmat.Identity(len(frame)), sp.matrixOf(frame))
			return p
		}
		if size == 0 {
			panic("isometry: a characteristic set does not span")
		}
		if size <= maxPairwise {
			p.pairs += int64(size * size)
		}
		nd = sp.child(nd, nd.cell(colour)[0])
		p.nodes, p.cells = append(p.nodes, nd), append(p.cells, colour)
	}
}

// frameOf returns a basis of the space among the points that are alone in their
// cells, or nil. The census must be that of nd.
// Unless all are alone, it may give up early. The rank is found
// modulo the prime, which exceeds the exponent of each layer's span.
func (sp *space) frameOf(nd *node, allAlone bool) []point {
	n := sp.vectors.rank
	if len(sp.census.used) < 2*n {
		return nil
	}
	var alone []point
	for _, i := range nd.active {
		if sp.census.count(nd.colours[2*i]) == 1 {
			if alone = append(alone, 2*i); !allAlone && len(alone) == 4*n {
				break
			}
		}
	}
	if len(alone) < n {
		return nil
	}
	var frame []point
	echelon := make([][]int64, n) // by leading column
	for _, p := range alone {
		sp.team.Check()
		v := make([]int64, n)
		for c, x := range sp.vectors.at(int(p / 2)) {
			v[c] = int64(x)
		}
		for c, row := range echelon {
			lead := v[c]
			if lead == 0 {
				continue
			}
			if row == nil {
				echelon[c], frame = v, append(frame, p)
				break
			}
			for k := c; k < n; k++ {
				v[k] = (v[k]*row[c] - row[k]*lead) % modulus
			}
		}
		if len(frame) == n {
			return frame
		}
	}
	return nil
}

// isometryTo returns the isometry that takes the path's fixed points to those of a
// node of the target, or nil if there is none. Both answers are proved: colours
// leave one candidate, and that is checked exactly.
func (p *path) isometryTo(target *space, nd *node) *intmat.Matrix {
	images := slices.Repeat([]point{-1}, len(p.frame))
	for _, i := range nd.active {
		for q := 2 * i; q < 2*i+2; q++ {
			if row, ok := p.frame[nd.colours[q]]; ok {
				images[row] = q
			}
		}
	}
	if slices.Contains(images, -1) {
		return nil
	}
	sp := p.space
	g := divide(sp.mul(p.inverse, target.matrixOf(images)), p.denominator)
	if g == nil || !sp.congruent(g, target.gram).Equal(sp.gram) {
		return nil
	}
	if base := p.nodes[len(p.cells)].fixed; len(base) > 0 && !sp.mul(sp.matrixOf(base), g).Equal(target.matrixOf(nd.fixed)) {
		return nil
	}
	return g
}

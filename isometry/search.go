package isometry

import (
	"math/big"

	"github.com/rooster-math/rooster/intmat"
)

// effort says which of the costly aids a search has. Most lattices need none,
// so a search starts without, and starts again when dead ends have cost about as
// much as an aid would.
type effort struct {
	glue     bool // the characteristic set generates the lattice, if it can
	thorough bool // see [space]
	group    bool // the target's automorphisms prune the search for an isometry
}

// search is one attempt at the backtrack of Plesken and Souvignier. Its budgets
// count nodes, never time, so its course is always the same.
type search struct {
	target *space
	has    effort
	wants  effort // once this differs from has, every result is void

	deadEnds, deadLeaves int
	wasted               int64 // scalar products, in the dead ends
}

func (s *search) abandoned() bool { return s.wants != s.has }

// automorphisms returns generators and the order of the target's group, and leaves
// them as the symmetries of its root.
//
// It climbs a path from its end. The generators so far generate the stabiliser of
// the next base point. Each point of that one's cell is either reached by them or
// searched for exhaustively, so the orbit is exact, and the order is the product
// of the orbits' sizes.
func (s *search) automorphisms(root *node) (generators []*intmat.Matrix, order *big.Int) {
	sp := s.target
	p := sp.pathFrom(root)
	order = big.NewInt(1)
	symmetries := []symmetry{}
	for depth := len(p.cells) - 1; depth >= 0; depth-- {
		nd := p.nodes[depth]
		sp.release(p.nodes[depth+1])
		o := sp.newOrbits(nd.cell(p.cells[depth]))
		o.close(0) // the base point
		nd.width, nd.symmetries = len(o.cell), symmetries
		joined := 0
		// From the far end, since the base point's negative gives a generator of little use.
		for i := int32(len(o.cell) - 1); i > 0 && o.count > 1; i-- {
			if !o.close(i) {
				continue
			}
			sp.report("searching", (float64(len(p.cells)-depth)-float64(i)/float64(len(o.cell)))/float64(len(p.cells)))
			if g := s.try(p, depth, nd, o.cell[i]); g != nil {
				generators, symmetries = append(generators, g), append(symmetries, symmetryOf(g))
				nd.symmetries = symmetries
			}
			if s.abandoned() {
				return nil, nil
			}
			// The older generators fix the base point, so they are not needed before now.
			if joined < len(symmetries) {
				o.join(symmetries[joined:])
				joined = len(symmetries)
			}
		}
		order.Mul(order, big.NewInt(o.size(0)))
	}
	return generators, order
}

// try looks for an isometry that takes the points of p.nodes[depth] to those of nd,
// and the next base point to q.
func (s *search) try(p *path, depth int, nd *node, q point) *intmat.Matrix {
	child := s.target.child(nd, q)
	defer s.target.release(child)
	g := s.extend(p, depth+1, child)
	if g == nil {
		s.wasted += int64(len(nd.active) + s.target.vectors.rank)
		s.deadEnds++
		// Finding the group takes about depth²/2 nodes.
		switch depth := len(p.cells); {
		case p.space != s.target && !s.has.group:
			s.wants.group = s.deadEnds > 16+depth*depth/2
		case s.deadEnds > 256+2*depth*depth && s.wasted > 8*p.pairs:
			s.wants.thorough = true
		}
	}
	return g
}

// extend looks for an isometry that takes the points of p.nodes[depth] to those
// of nd. If it finds none, there is none.
func (s *search) extend(p *path, depth int, nd *node) *intmat.Matrix {
	if nd.fingerprint != p.fingerprints[depth] || !s.target.repeat(nd, p.steps[depth]) {
		return nil
	}
	left := len(p.cells) - depth
	if left == 0 {
		g := p.isometryTo(s.target, nd)
		if g == nil {
			if s.deadLeaves++; s.deadLeaves > 32+4*len(p.frame) {
				s.wants.glue = true
			}
		}
		return g
	}
	cell := nd.cell(p.cells[depth])
	nd.width = len(cell)
	var o *orbits
	before := s.wasted
	for i, q := range cell {
		// Candidates that a symmetry exchanges fail alike.
		if o == nil && i > 0 && s.affords(nd, s.wasted-before) {
			o = s.target.newOrbits(cell)
			o.join(s.target.symmetriesOf(nd))
			for tried := range int32(i) {
				o.close(tried)
			}
		}
		if o != nil && !o.close(int32(i)) {
			continue
		}
		if g := s.try(p, depth, nd, q); g != nil || s.abandoned() {
			return g
		}
	}
	return nil
}

// affords reports whether the symmetries of nd cost no more than has been wasted.
func (s *search) affords(nd *node, wasted int64) bool {
	price := s.target.priceOfSymmetries(nd)
	return price >= 0 && int64(price) <= wasted
}

// attempt calls body with searches in the lattice of a reduced Gram matrix, of
// rising effort, until one is not abandoned. The recipe is a new value whenever
// the characteristic set has changed.
func (j *job) attempt(gram *intmat.Matrix, body func(*search, *recipe) error) error {
	var sp *space
	var r *recipe
	for e, renew := j.effort, true; ; {
		if renew {
			vs, chosen, err := j.characteristic(gram, e.glue)
			if err != nil {
				return err
			}
			sp, r = j.newSpace(gram, vs), chosen
			e.glue = e.glue || r.generates
		}
		sp.thorough = e.thorough
		s := &search{target: sp, has: e, wants: e}
		if err := body(s, r); err != nil || !s.abandoned() {
			return err
		}
		e, renew = s.wants, s.wants.glue != e.glue
	}
}

// group returns generators and the order of the group of a reduced Gram matrix.
func (j *job) group(gram *intmat.Matrix) (generators []*intmat.Matrix, order *big.Int, err error) {
	err = j.attempt(gram, func(s *search, _ *recipe) error {
		generators, order = s.automorphisms(s.target.root())
		return nil
	})
	return generators, order, err
}

// isometry returns t with t·a·tᵗ = b for reduced Gram matrices of one rank, or
// errDiffers.
func (j *job) isometry(a, b *intmat.Matrix) (t *intmat.Matrix, err error) {
	if j.determinant(a).Cmp(j.determinant(b)) != 0 || j.content(a).Cmp(j.content(b)) != 0 {
		return nil, errDiffers
	}
	var source *space
	var followed *recipe
	err = j.attempt(a, func(s *search, r *recipe) error {
		if r != followed {
			vs, err := j.follow(r, b)
			if err != nil {
				return err
			}
			source, followed = j.newSpace(b, vs), r
		}
		source.thorough = s.target.thorough
		from, to := source.root(), s.target.root()
		if from.fingerprint != to.fingerprint {
			return errDiffers
		}
		p := source.pathFrom(from)
		for _, nd := range p.nodes {
			source.release(nd)
		}
		if s.has.group {
			own := s.target.root()
			if s.automorphisms(own); s.abandoned() {
				return nil
			}
			to.symmetries = own.symmetries
		}
		j.report("searching", -1)
		t = s.extend(p, 0, to)
		return nil
	})
	if err == nil && t == nil {
		err = errDiffers
	}
	return t, err
}

package hensel

import "github.com/rooster-math/rooster/internal/polymod"

// solver is a product tree in one ring, with the transforms of its nodes kept
// for passes up and down.
type solver struct {
	shape
	ring    *polymod.Ring
	polys   []polymod.Poly     // of each node
	inner   []inner            // of each node that has children
	moduli  []*polymod.Modulus // of each leaf
	inverse polymod.Poly       // ⌊x^(2n-1)/F⌋, for the root F of degree n
}

type inner struct {
	plan     *polymod.Plan
	children [2]polymod.Operand
}

func newSolver(sh shape, r *polymod.Ring, leaves []polymod.Poly) *solver {
	s := &solver{shape: sh, ring: r}
	s.polys = append(make([]polymod.Poly, 0, len(sh)), leaves...)[:len(sh)]
	s.inner = make([]inner, len(sh))
	s.moduli = make([]*polymod.Modulus, len(leaves))
	s.build(sh.root())
	n := sh[sh.root()].degree
	s.inverse = r.Reverse(r.InvSeries(r.Reverse(s.polys[sh.root()], n+1), n), n)
	return s
}

func (s *solver) build(v int) {
	if s.shape[v].leaf {
		s.moduli[v] = s.ring.NewModulus(s.polys[v])
		return
	}
	in, terms := &s.inner[v], s.shape[v].degree+1
	in.plan = s.ring.NewPlan(terms, 2)
	s.both(s.ring, v, func(side, child int) {
		s.build(child)
		in.children[side] = in.plan.Forward(s.polys[child])
	})
	s.polys[v] = in.plan.Dot(0, terms, in.children[0], in.children[1])
}

func (s *solver) free() {
	for _, in := range s.inner[len(s.moduli):] {
		in.children[0].Free()
		in.children[1].Free()
	}
}

// numerator returns N with N/g = Σ a[i]/f_i, over the leaves f_i of the node g
// numbered v.
func (s *solver) numerator(a []polymod.Poly, v int) polymod.Poly {
	if s.shape[v].leaf {
		return a[v]
	}
	in := &s.inner[v]
	var parts [2]polymod.Operand
	s.both(s.ring, v, func(side, child int) { parts[side] = in.plan.Forward(s.numerator(a, child)) })
	defer parts[0].Free()
	defer parts[1].Free()
	return in.plan.Dot(0, s.shape[v].degree, parts[0], in.children[1], parts[1], in.children[0])
}

// remainders calls visit with e mod f_i for each leaf i, possibly at once. The
// degree of e must be below that of the root.
//
// This is Bernstein's scaled remainder tree. What comes down to a node g of
// degree m is ⌊x^m·(e mod g)/g⌋, the first m terms of the fractional part of
// e/g. Multiplying by one child gives the same for the other, so no node
// divides.
func (s *solver) remainders(e polymod.Poly, visit func(i int, rem polymod.Poly)) {
	n := s.shape[s.root()].degree
	s.descend(s.root(), s.ring.Slice(s.ring.Mul(e, s.inverse), n-1, 2*n-1), visit)
}

func (s *solver) descend(v int, fraction polymod.Poly, visit func(int, polymod.Poly)) {
	m := s.shape[v].degree
	if s.shape[v].leaf {
		visit(v, s.ring.Slice(s.ring.Mul(fraction, s.polys[v]), m, 2*m))
		return
	}
	in := &s.inner[v]
	x := in.plan.Forward(fraction)
	defer x.Free()
	s.both(s.ring, v, func(side, child int) {
		s.descend(child, in.plan.Dot(m-s.shape[child].degree, m, x, in.children[1-side]), visit)
	})
}

package modfactor

import (
	"math"
	"slices"

	"github.com/rooster-math/rooster/internal/polymod"
)

const (
	// reach is the share of the degrees up to the limit that the search covers
	// for a random polynomial, on average, before what is left is irreducible.
	reach = 0.7

	// babyBytes bounds the memory of the baby steps.
	babyBytes = 160 << 20

	// giantsPerGCD balances the cost of a gcd against that of searching too far
	// (BenchmarkFactor).
	giantsPerGCD = 4

	// smallDegree is the degree up to which giant steps never pay, and a gcd
	// costs about as little as a product (BenchmarkFactor).
	smallDegree = 24
)

// chooseStride returns the cheapest number of baby steps for degree n.
func chooseStride(r *polymod.Ring, n int) int {
	if n <= smallDegree {
		return n / 2
	}
	best, least := 2, math.Inf(1)
	search := reach * float64(n) / 2
	most := min(n/2, max(8, babyBytes/r.MultiplierBytes(n)))
	for l := max(2, min(most, int(math.Sqrt(search)))); l <= most; l += 1 + l/4 {
		giants := max(0, int(search/float64(l)+0.5)-1)
		babies, _ := frobeniusCost(r, n, l)
		setup, each := r.ComposeCost(n, giants)
		cost := babies + 2*float64(l)*r.MulModCost(n) + setup + float64(giants)*each
		if cost > least {
			break
		}
		best, least = l, cost
	}
	return best
}

// adjust starts the search, or moves it to the smaller modulus rest if the
// cheaper products will repay the tables that are lost.
func (d *DistinctDegree) adjust() {
	r, n := d.r, d.r.Deg(d.rest)
	switch {
	case d.m == nil:
		d.m, d.stride = r.NewModulus(d.rest), chooseStride(r, n)
		d.xp = powerOfX(r, d.m)
		d.babies = append(make([]polymod.Poly, 0, d.stride+1), r.X(), d.xp)
		return
	case n == d.m.Degree():
		return
	}
	left := reach * float64(d.limit()-d.done)
	giants := int(left)/d.stride + 1
	price := func(n int) (setup, search float64) {
		setup, each := r.ComposeCost(n, giants)
		return setup, 1.2*left*r.MulModCost(n) + float64(giants)*each
	}
	_, stay := price(d.m.Degree())
	setup, move := price(n)
	move += float64(len(d.babies)+len(d.prepared)+4) * r.MulModCost(n)
	if d.leap != nil || d.done < d.stride && d.frobenius != nil && d.frobenius.composer != nil {
		move += setup
	}
	if move >= stay {
		return
	}
	d.release()
	d.m = r.NewModulus(d.rest)
	each(r, n, len(d.babies), len(d.babies), func(i int) { d.babies[i] = d.m.Rem(d.babies[i]) })
	d.giant = d.m.Rem(d.giant)
	if d.done < d.stride {
		d.stride = max(d.done, chooseStride(r, n))
	}
}

// release drops the tables, which are made again on demand.
func (d *DistinctDegree) release() {
	for _, b := range d.prepared {
		b.Free()
	}
	if d.leap != nil {
		d.leap.Free()
	}
	d.frobenius, d.prepared, d.leap = nil, nil, nil
}

// babySteps searches a few times as far as has been searched, so that it finds
// factors of low degree early and takes few gcds.
func (d *DistinctDegree) babySteps() {
	r, first := d.r, d.done+1
	last := max(2, 4*d.done)
	switch {
	case r.Deg(d.rest) <= smallDegree:
		last = first
	case 3*last > 2*d.stride:
		last = d.stride
	}
	var tests []polymod.Poly
	for end := min(last, d.stride, d.limit()); d.done < end; {
		if d.done++; d.done == len(d.babies) {
			d.babies = append(d.babies, d.nextBaby())
		}
		tests = append(tests, r.Sub(d.babies[d.done], d.babies[0]))
		if len(tests[len(tests)-1]) == 0 {
			// The degree of every factor divides this one.
			d.separate(d.rest, first, 1, tests, d.record)
			d.rest = r.One()
			return
		}
	}
	d.extract(first, 1, tests, d.record)
}

func (d *DistinctDegree) nextBaby() polymod.Poly {
	if d.frobenius == nil {
		d.frobenius = newFrobenius(d.r, d.m, d.babies[1], min(d.stride, d.limit())+1-len(d.babies))
	}
	return d.frobenius.apply(d.babies[len(d.babies)-1])
}

// giantSteps takes a few giant steps, and searches their degrees in parallel.
func (d *DistinctDegree) giantSteps() {
	r, m, l, first := d.r, d.m, d.stride, d.done+1
	count := (d.limit() - d.done + l - 1) / l
	if d.leap == nil {
		d.frobenius = nil
		d.leap = m.NewComposer(d.babies[l], int(reach*float64(count))+1)
		d.prepared = make([]polymod.Multiplier, l)
		each(r, m.Degree(), l, l, func(j int) { d.prepared[j] = m.Prepare(d.babies[j]) })
	}
	if d.done == l {
		d.giant = d.babies[l]
	}
	if count > giantsPerGCD+1 {
		count = giantsPerGCD
	}
	giants, tests := make([]polymod.Poly, count), make([]polymod.Poly, count)
	for i := range giants {
		d.giant = d.leap.Compose(d.giant)
		giants[i] = d.giant
	}
	each(r, m.Degree(), count*l, count, func(i int) {
		giant := m.Prepare(giants[i])
		defer giant.Free()
		beyond := max(0, first+(i+1)*l-1-d.limit()) // degrees that need no test
		tests[i] = m.MulByDifferences(r.Sub(giants[i], d.babies[l-1]), giant, d.prepared[beyond:l-1])
	})
	d.done += count * l
	d.extract(first, l, tests, func(g polymod.Poly, low int) {
		tests := make([]polymod.Poly, min(l, r.Deg(g)+1-low))
		for k := range tests {
			tests[k] = r.Sub(giants[(low-first)/l], d.babies[l-1-k])
		}
		d.separate(g, low, 1, tests, d.record)
	})
}

func (d *DistinctDegree) record(g polymod.Poly, degree int) {
	d.parts = append(d.parts, Part{g, degree})
}

// extract removes from rest the factors that divide a test, and separates them.
func (d *DistinctDegree) extract(low, width int, tests []polymod.Poly, found func(polymod.Poly, int)) {
	r := d.r
	if g := r.GCD(d.rest, product(r, d.m, tests)); r.Deg(g) > 0 {
		d.rest = r.Div(d.rest, g)
		d.separate(g, low, width, tests, found)
	}
}

// separate sorts the factors of g, whose degrees are at least low, by the first
// test that they divide. Test i covers the width degrees from low + i·width on,
// and every factor divides one. In order of degree, it hands the product for
// each test to found with the lowest degree that the test covers, except that
// it records a lone factor itself.
func (d *DistinctDegree) separate(g polymod.Poly, low, width int, tests []polymod.Poly, found func(polymod.Poly, int)) {
	r, n := d.r, d.r.Deg(g)
	switch {
	case n == 0:
		return
	case n < 2*low:
		d.record(g, n)
		return
	case len(tests) == 1:
		found(g, low)
		return
	}
	m := r.NewModulus(g)
	tests = slices.Clone(tests)
	each(r, n, len(tests), len(tests), func(i int) { tests[i] = m.Rem(tests[i]) })
	if i := slices.IndexFunc(tests, func(a polymod.Poly) bool { return len(a) == 0 }); i >= 0 {
		if tests = tests[:i+1]; i == 0 || width == 1 && i < low {
			// Every degree divides low+i, and exceeds half of it.
			found(g, low+i)
			return
		}
	}
	half := len(tests) / 2
	h := r.GCD(g, product(r, m, tests[:half]))
	d.separate(h, low, width, tests[:half], found)
	d.separate(r.Div(g, h), low+half*width, width, tests[half:], found)
}

// product multiplies one or more polynomials that are reduced by m.
func product(r *polymod.Ring, m *polymod.Modulus, list []polymod.Poly) polymod.Poly {
	switch len(list) {
	case 1:
		return list[0]
	case 2:
		return m.Mul(list[0], list[1])
	}
	var halves [2]polymod.Poly
	each(r, m.Degree(), 2*len(list)-4, 2, func(i int) { halves[i] = product(r, m, list[i*len(list)/2:(i+1)*len(list)/2]) })
	return m.Mul(halves[0], halves[1])
}

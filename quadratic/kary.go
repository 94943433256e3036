package quadratic

import "math/big"

// patience is how many rounds in a row may fail to reach a new least length. It
// makes the k-ary method end: on n bits there are at most 2n·patience rounds, each
// of linear time, and then at most one call of the lattice method.
const patience = 8

// karyRun is the state of the k-ary method: two elements whose gcd is the one
// sought, but for small primes.
type karyRun struct {
	*karyTable
	x [2]Element
	// The round in progress: x[i] was modulus·high[i] plus a word.
	high    [2]Element
	models  [2]model
	scratch [2]big.Int
}

// kary returns a gcd of x and y, which are not both zero, and whether it needed
// the lattice method to finish.
func (r arithmetic) kary(t *karyTable, x, y Element) (g Element, fallback bool, err error) {
	if x.isZero() || y.isZero() {
		return x.add(y), false, nil
	}
	k := &karyRun{karyTable: t, x: [2]Element{x.clone(), y.clone()}, high: [2]Element{element(0, 0), element(0, 0)}}
	var counts [2][maxSmallPrimes]int
	// A round that leaves a model unclean has divided it, so this loop ends.
	for clean := false; !clean; {
		r.team.Check()
		clean = k.start(&counts)
		k.finish()
	}
	common := element(1, 0)
	for i, s := range t.primes {
		common = r.mul(common, r.power(element(s.element.a, s.element.b), min(counts[0][i], counts[1][i])))
	}

	least := k.x[0].bitLen() + k.x[1].bitLen()
	for idle := 0; idle < patience; idle++ {
		r.team.Check()
		if k.start(&counts) {
			k.steps(&k.models)
		}
		if k.finish(); k.x[0].isZero() || k.x[1].isZero() {
			return r.mul(common, k.x[0].add(k.x[1])), false, nil
		}
		if length := k.x[0].bitLen() + k.x[1].bitLen(); length < least {
			least, idle = length, -1
		}
	}
	// One of the two is clean, so their gcd has no small prime either.
	g, err = r.generator(r.hermite(k.x[0], k.x[1], r.idealNorm(k.x[0], k.x[1], false).value))
	if err != nil {
		return Element{}, true, ErrInternal // every ideal of these rings is principal
	}
	return r.mul(common, g), true, nil
}

// start makes the models for a round and strips them. It reports whether both are clean.
func (k *karyRun) start(counts *[2][maxSmallPrimes]int) (clean bool) {
	modulus, z := k.scratch[0].SetInt64(k.modulus), &k.scratch[1]
	shift := uint(max(0, k.x[0].bitLen()-62, k.x[1].bitLen()-62))
	split := func(x, high *big.Int) (low int64, value float64) {
		high.QuoRem(x, modulus, z)
		low = z.Int64()
		// Shifting a negative number copies it whole, and finish overwrites x anyway.
		sign := x.Sign()
		return low, float64(int64(sign) * z.Rsh(x.Abs(x), shift).Int64())
	}
	clean = true
	for i, x := range k.x {
		m := &k.models[i]
		*m = model{depth: k.depth}
		m.low.a, m.value.a = split(x.A, k.high[i].A)
		m.low.b, m.value.b = split(x.B, k.high[i].B)
		[...]*word[int64]{&m.u, &m.v}[i].a = k.modulus
		clean = k.strip(m, &counts[i]) && clean
	}
	return clean
}

// finish sets the elements to what the models stand for.
func (k *karyRun) finish() {
	parts := [...]*big.Int{k.high[0].A, k.high[0].B, k.high[1].A, k.high[1].B}
	sum := func(z *big.Int, low int64, factors [4]int64) {
		z.SetInt64(low)
		for j, f := range factors {
			z.Add(z, k.scratch[0].Mul(parts[j], k.scratch[1].SetInt64(f)))
		}
	}
	for i, m := range k.models {
		uw, vw := times(k.Ring, m.u, word[int64]{0, 1}), times(k.Ring, m.v, word[int64]{0, 1})
		sum(k.x[i].A, m.low.a, [4]int64{m.u.a, uw.a, m.v.a, vw.a})
		sum(k.x[i].B, m.low.b, [4]int64{m.u.b, uw.b, m.v.b, vw.b})
	}
}

// power returns x^e for e ≥ 0.
func (r arithmetic) power(x Element, e int) Element {
	if e == 0 {
		return element(1, 0)
	}
	z := r.power(x, e/2)
	if z = r.mul(z, z); e%2 == 1 {
		z = r.mul(z, x)
	}
	return z
}

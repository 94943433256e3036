package ntt

import (
	"math/bits"
	"sync"

	"github.com/rooster-math/rooster/internal/par"
)

// Result is a polynomial held as residues. Reading it once recycles its memory.
type Result struct {
	grid
	layout Layout
	size   Size // the residues are size.total times too large
}

// reader converts planes of slots to limbs for one goroutine.
type reader struct {
	r      Result
	table  *table
	scales []scaled
	planes [(2*maxPrimes + 1) * maxWidth]uint64
	limbs  [(maxChunk + 2) * maxWidth]uint64
	first  int // the slot with which limbs starts
}

var readers = sync.Pool{New: func() any { return new(reader) }}

// scale returns the inverse of size.total modulo p.
func (r Result) scale(p *prime) float64 { return p.reduce((1 - p.q) / float64(r.size.total)) }

func (r Result) newReader(t *table) *reader {
	rd, _ := readers.Get().(*reader)
	if len(rd.scales) != len(r.primes) || rd.r.size.total != r.size.total {
		rd.scales = rd.scales[:0]
		for j, inverse := range basisFor(r.primes).inverses {
			p := r.primes[j]
			rd.scales = append(rd.scales, scaled{p.modulus, p.tight(r.scale(p), inverse)})
		}
	}
	rd.r, rd.table, rd.first = r, t, -1
	return rd
}

func (rd *reader) free() {
	rd.r.buffer, rd.table = nil, nil
	readers.Put(rd)
}

// seek returns a slice that holds limb l of the slot at index l·best.width.
func (rd *reader) seek(slot int) []uint64 {
	first := slot &^ (best.width - 1)
	if first != rd.first {
		rd.first = first
		best.split(rd.planes[:], rd.r.data[first:], rd.r.pitch, rd.scales)
		best.gather(rd.limbs[:], rd.planes[:], rd.table.values, rd.table.terms, rd.table.limbs)
	}
	return rd.limbs[slot-first:]
}

// grain returns a number of slots, in whole planes, that repays a thread.
func (r Result) grain() int {
	k := len(r.primes)
	return maxWidth * ceilDiv(8*forkPoints, maxWidth*k*(k+16))
}

// check panics unless r holds the coefficients before hi.
func (r Result) check(hi int) {
	if (hi-1)*r.layout.stride+r.layout.span > r.size.used {
		panic("ntt: a coefficient lies beyond the transform")
	}
}

// Reduce fills z with the coefficients from lo on, modulo m, in as many limbs
// each as m has. The layout must be whole.
func (r Result) Reduce(t *par.Team, z []uint64, lo int, m *Target) {
	defer r.free()
	w := len(m.m)
	n := len(z) / w
	r.check(lo + n)
	if p := r.primes[0]; len(r.primes) == 1 && m.small.q != 0 {
		storeRow(z, r.data[lo:], r.scale(p), &m.small, &p.modulus)
		return
	}
	if n < 2*r.grain() {
		r.reduceRange(z, lo, m)
		return
	}
	t.Ranges(n, r.grain(), func(from, to int) { r.reduceRange(z[from*w:to*w], lo+from, m) })
}

func (r Result) reduceRange(z []uint64, slot int, m *Target) {
	rd := r.newReader(m.tableFor(r.primes))
	defer rd.free()
	w, width := len(m.m), best.width
	for len(z) > 0 {
		limbs := rd.seek(slot)
		if w == 1 && m.m[0] < 1<<63 {
			best.reduceWords(rd.limbs[:width], rd.limbs[width:], m.m[0], m.inv)
			n := copy(z, rd.limbs[slot-rd.first:width])
			z, slot = z[n:], slot+n
			continue
		}
		for l := range w {
			z[l] = limbs[l*width]
		}
		m.reduce(z[:w], limbs[w*width])
		z, slot = z[w:], slot+1
	}
}

// storeRow is storeWords for any length.
func storeRow(z []uint64, x []float64, scale float64, p, m *modulus) {
	n := len(z) &^ (best.lanes - 1)
	best.storeWords(z[:n], x[:n], scale, p, m)
	storeWords(z[n:], x[n:], scale, p, m)
}

// Width returns the number of limbs in which [Result.Exact] gives a coefficient.
func (l Layout) Width() int {
	return (l.span-1)*l.chunk + max(l.chunk, ceilDiv(l.primes*primeBits, 64))
}

// Exact fills z with the coefficients from lo on, in two's complement and in
// [Layout.Width] limbs each.
func (r Result) Exact(t *par.Team, z []uint64, lo int) {
	defer r.free()
	l, w := r.layout, r.layout.Width()
	n := len(z) / w
	r.check(lo + n)
	table := &basisFor(r.primes).exact
	if n == 1 && l.span > 4*r.grain() && t.Threads() > 1 {
		r.exactInHalves(t, z, lo*l.stride, table)
		return
	}
	t.Ranges(n, ceilDiv(r.grain(), l.stride), func(from, to int) {
		rd := r.newReader(table)
		defer rd.free()
		for i := from; i < to; i++ {
			rd.sum(z[i*w:][:w], (lo+i)*l.stride, l.span)
		}
	})
}

// exactInHalves assembles one long coefficient on two threads.
func (r Result) exactInHalves(t *par.Team, z []uint64, first int, table *table) {
	l := r.layout
	half := l.span / 2
	low := make([]uint64, len(z)-(l.span-half)*l.chunk)
	t.For(2, func(i int) {
		rd := r.newReader(table)
		defer rd.free()
		if i == 0 {
			rd.sum(low, first, half)
		} else {
			rd.sum(z[half*l.chunk:], first+half, l.span-half)
		}
	})
	sign := uint64(int64(low[len(low)-1]) >> 63)
	var carry uint64
	for i := copy(z[:half*l.chunk], low); i < len(z) && (i < len(low) || carry != sign&1); i++ {
		x := sign
		if i < len(low) {
			x = low[i]
		}
		z[i], carry = bits.Add64(z[i], x, carry)
	}
}

// sum sets z to the sum of n slots from first on, each a chunk higher than the
// last, in two's complement.
//
// The slots are below 2^(64·limbs−2) in magnitude, so each partial sum fits in
// the window of limbs that ends with its last slot.
func (rd *reader) sum(z []uint64, first, n int) {
	chunk, width, limbs := rd.r.layout.chunk, best.width, rd.table.limbs
	window := max(chunk, limbs)
	overlap := window - chunk
	clear(z[:overlap])
	var sign uint64
	for i := range n {
		x := rd.seek(first + i)
		out := z[i*chunk:][:window]
		var carry uint64
		for l := range overlap {
			out[l], carry = bits.Add64(out[l], x[l*width], carry)
		}
		for l := overlap; l < limbs; l++ {
			out[l], carry = bits.Add64(sign, x[l*width], carry)
		}
		sign = uint64(int64(out[limbs-1]) >> 63)
		for l := limbs; l < window; l++ {
			out[l] = sign
		}
	}
}

package ntt

import "math"

// kernels is the set of vector routines for one instruction set. The portable
// ones define what they compute. Lengths are multiples of a vector, those of
// the first argument rule, and values are loose unless stated otherwise.
type kernels struct {
	lanes int // values in a vector
	width int // values in a plane: one digit of that many numbers

	forward2, inverse2       func(x, y []float64, w float64, m *modulus)
	forward4, inverse4       func(x []float64, quarter int, outer, inner []float64, m *modulus)
	forwardLeaf, inverseLeaf func(x, outer, inner []float64, m *modulus)
	narrow                   *kernels // for a quarter of 4, if that is less than a vector

	mul, mulAdd func(z, x, y []float64, m *modulus)
	add         func(z, x, y []float64, sign float64, m *modulus)
	combine     func(z, x, y []float64, a, b float64, m *modulus)

	loadWords   func(z []float64, x []uint64, m *modulus)
	storeWords  func(z []uint64, x []float64, scale float64, p, m *modulus)
	dot         func(z, planes, c []float64, m *modulus)
	split       func(planes []uint64, x []float64, pitch int, scales []scaled)
	gather      func(z, planes, table []uint64, terms, limbs int)
	reduceWords func(z, top []uint64, m uint64, inv float64)
}

// maxWidth is the greatest width of a plane.
const maxWidth = 32

var portable = portableKernels(16)

func portableKernels(width int) kernels {
	return kernels{
		lanes: 1, width: width,
		forward2: forward2, inverse2: inverse2, forward4: forward4, inverse4: inverse4,
		forwardLeaf: forwardLeaf, inverseLeaf: inverseLeaf,
		mul: mul, mulAdd: mulAdd, add: add, combine: combine,
		loadWords: loadWords, storeWords: storeWords, reduceWords: reduceWords,
		dot:    func(z, planes, c []float64, m *modulus) { dot(z[:width], planes, c, m) },
		split:  func(planes []uint64, x []float64, pitch int, s []scaled) { split(width, planes, x, pitch, s) },
		gather: func(z, planes, table []uint64, terms, limbs int) { gather(width, z, planes, table, terms, limbs) },
	}
}

// forward2 sets (x, y) to (x + w·y, x − w·y).
func forward2(x, y []float64, w float64, m *modulus) {
	for i := range x {
		a, b := m.reduce(x[i]), m.mul(y[i], w)
		x[i], y[i] = a+b, a-b
	}
}

// inverse2 sets (x, y) to (x + y, w·(x − y)).
func inverse2(x, y []float64, w float64, m *modulus) {
	for i := range x {
		x[i], y[i] = m.reduce(x[i]+y[i]), m.mul(x[i]-y[i], w)
	}
}

// forward4 does two levels of the transform on each block of 4·quarter values.
// Block j uses the roots outer[j], inner[2j] and inner[2j+1].
//
// In units of q: the first products are at most 0.69, the sums 1.19 and 2.69,
// the second products 0.76, and so the results 1.95.
func forward4(x []float64, quarter int, outer, inner []float64, m *modulus) {
	for j := 0; len(x) > 0; j, x = j+1, x[4*quarter:] {
		w, u, v := outer[j], inner[2*j], inner[2*j+1]
		x0, x1, x2, x3 := x[:quarter], x[quarter:][:quarter], x[2*quarter:][:quarter], x[3*quarter:][:quarter]
		for i := range x0 {
			a, b, c, d := m.reduce(x0[i]), x1[i], m.mul(x2[i], w), m.mul(x3[i], w)
			a, b, c, d = a+c, m.mul(b+d, u), a-c, m.mul(b-d, v)
			x0[i], x1[i], x2[i], x3[i] = a+b, a-b, c+d, c-d
		}
	}
}

// inverse4 undoes forward4, given the inverse roots, but for a factor of 4.
//
// In units of q: the first products are at most 0.88, so their sum is at most
// 1.76, and the largest operand is 8, whose product is at most 1.25.
func inverse4(x []float64, quarter int, outer, inner []float64, m *modulus) {
	for j := 0; len(x) > 0; j, x = j+1, x[4*quarter:] {
		w, u, v := outer[j], inner[2*j], inner[2*j+1]
		x0, x1, x2, x3 := x[:quarter], x[quarter:][:quarter], x[2*quarter:][:quarter], x[3*quarter:][:quarter]
		for i := range x0 {
			a, b, c, d := x0[i]+x1[i], m.mul(x0[i]-x1[i], u), x2[i]+x3[i], m.mul(x2[i]-x3[i], v)
			x0[i], x1[i], x2[i], x3[i] = m.reduce(a+c), b+d, m.mul(a-c, w), m.mul(b-d, w)
		}
	}
}

// forwardLeaf is forward4 with a quarter of 1, and leaves each group of 4×4
// values transposed.
func forwardLeaf(x, outer, inner []float64, m *modulus) {
	forward4(x, 1, outer, inner, m)
	transposeGroups(x)
}

// inverseLeaf undoes forwardLeaf as inverse4 does forward4.
func inverseLeaf(x, outer, inner []float64, m *modulus) {
	transposeGroups(x)
	inverse4(x, 1, outer, inner, m)
}

func transposeGroups(x []float64) {
	for ; len(x) >= 16; x = x[16:] {
		x[1], x[4], x[2], x[8], x[3], x[12] = x[4], x[1], x[8], x[2], x[12], x[3]
		x[6], x[9], x[7], x[13], x[11], x[14] = x[9], x[6], x[13], x[7], x[14], x[11]
	}
}

// mul sets z to x·y.
func mul(z, x, y []float64, m *modulus) {
	for i := range z {
		z[i] = m.mul(x[i], y[i])
	}
}

// mulAdd adds x·y to z.
func mulAdd(z, x, y []float64, m *modulus) {
	for i := range z {
		z[i] = m.mul(x[i], y[i]) + m.reduce(z[i])
	}
}

// add sets z to the tight form of x + sign·y, for a sign of −1, 0 or 1.
func add(z, x, y []float64, sign float64, m *modulus) {
	for i := range z {
		z[i] = m.reduce(x[i] + sign*y[i])
	}
}

// combine sets z to a·x + b·y, for tight a and b.
func combine(z, x, y []float64, a, b float64, m *modulus) {
	for i := range z {
		z[i] = m.mul(x[i], a) + m.mul(y[i], b)
	}
}

// loadWords sets z to x mod q, of magnitude at most q/2 + 2^32 and a little.
func loadWords(z []float64, x []uint64, m *modulus) {
	for i := range z {
		z[i] = float64(uint32(x[i])) + m.reduce(float64(x[i]>>32)*(1<<32))
	}
}

// storeWords sets z to y mod p, in [0, p), where y ≡ scale·x mod q. Either
// p = q, or |y| < 0.31q, so that no other residue lies in the range of mul.
func storeWords(z []uint64, x []float64, scale float64, p, m *modulus) {
	for i := range z {
		y := m.mul(x[i], scale)
		z[i] = uint64(int64(math.FMA(-math.Floor((y+0.5)*p.inv), p.q, y)))
	}
}

// dot sets z to the tight form of Σ c[j]·(plane j), where all factors are
// below 2^48 in magnitude and c is not empty.
//
// The sum hi stays between 2^101 and 2^102 for 16 terms, so it rounds to
// multiples of 2^49, and lo collects what that loses, exactly.
func dot(z, planes, c []float64, m *modulus) {
	const anchor = 3 << 100
	for i := range z {
		lo := 0.0
		for first := 0; first < len(c); first += 16 {
			hi := float64(anchor)
			for j := first; j < min(first+16, len(c)); j++ {
				x := planes[j*len(z)+i]
				next := math.FMA(x, c[j], hi)
				lo += math.FMA(x, c[j], hi-next)
				hi = next
			}
			lo = m.reduce(lo + m.reduce(hi-anchor))
		}
		z[i] = lo
	}
}

// scaled is a modulus with a tight factor.
type scaled struct {
	modulus
	scale float64
}

// split forms y_j = scale_j·x[j·pitch:] in [0, q_j]. It stores the low 25 bits
// in plane 2j, the high 24 in plane 2j+1, and Σ y_j/q_j, rounded, in the next.
func split(width int, planes []uint64, x []float64, pitch int, scales []scaled) {
	for i := range width {
		sum := 0.0
		for j := range scales {
			m := &scales[j]
			y := m.mul(x[j*pitch+i], m.scale)
			y = math.FMA(-math.Floor(y*m.inv), m.q, y)
			sum = math.FMA(y, m.inv, sum)
			planes[2*j*width+i], planes[(2*j+1)*width+i] = uint64(int64(y))&(1<<25-1), uint64(int64(y))>>25
		}
		planes[2*len(scales)*width+i] = uint64(int64(math.RoundToEven(sum)))
	}
}

// gather sets limbs+1 planes of z to the limbs of Σ (plane j)·c_j, j < terms,
// where limb l of c_j is table[l·terms+j]. In each place the planes must sum to
// less than 2^32 − 1.
func gather(width int, z, planes, table []uint64, terms, limbs int) {
	for i := range width {
		var lo uint64
		for l := range limbs {
			var hi uint64
			for j, c := range table[l*terms:][:terms] {
				lo += planes[j*width+i] * (c & math.MaxUint32)
				hi += planes[j*width+i] * (c >> 32)
			}
			hi += lo >> 32
			z[l*width+i], lo = lo&math.MaxUint32|hi<<32, hi>>32
		}
		z[limbs*width+i] = lo
	}
}

// reduceWords sets z to top·2^64 + z modulo m < 2^63. That number is less than
// 2^32·m, and inv is as in a [Target], so the quotient is at most 1 too small.
func reduceWords(z, top []uint64, m uint64, inv float64) {
	for i, low := range z {
		x := float64(int64(top[i])) + (float64(int64(low>>32))*0x1p-32 + float64(uint32(low))*0x1p-64)
		low -= uint64(int64(x*inv)) * m
		z[i] = min(low, low-m)
	}
}

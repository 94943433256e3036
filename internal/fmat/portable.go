package fmat

import "math"

// These functions define the kernels. The assembly agrees with them bit for
// bit, except that dot adds in another order.

func (s *strip) runPortable() {
	for i := range s.rows {
		a := s.a[i*s.lda:][:max(0, min(s.depth, s.reach+i+1))]
		c := s.c[i*s.ldc:][:s.cols]
		var sums [16]float64
		j := 0
		for ; j+8 <= s.cols; j += 8 {
			var s0, s1, s2, s3, s4, s5, s6, s7 float64
			for k, x := range a {
				b := s.b[k*s.ldb+j:][:8]
				s0, s1, s2, s3 = math.FMA(x, b[0], s0), math.FMA(x, b[1], s1), math.FMA(x, b[2], s2), math.FMA(x, b[3], s3)
				s4, s5, s6, s7 = math.FMA(x, b[4], s4), math.FMA(x, b[5], s5), math.FMA(x, b[6], s6), math.FMA(x, b[7], s7)
			}
			*(*[8]float64)(sums[j:]) = [8]float64{s0, s1, s2, s3, s4, s5, s6, s7}
		}
		for ; j < s.cols; j++ {
			for k, x := range a {
				sums[j] = math.FMA(x, s.b[k*s.ldb+j], sums[j])
			}
		}
		if s.sign == 0 {
			copy(c, sums[:])
		} else {
			addScaledPortable(c, sums[:], s.sign)
		}
	}
}

func dotPortable(x, y []float64) float64 {
	var even, odd float64
	y = y[:len(x)]
	for i := 1; i < len(x); i += 2 {
		even += x[i-1] * y[i-1]
		odd += x[i] * y[i]
	}
	if len(x)%2 == 1 {
		even += x[len(x)-1] * y[len(x)-1]
	}
	return even + odd
}

func addScaledPortable(z, x []float64, f float64) {
	for i, xi := range x[:len(z)] {
		z[i] = math.FMA(f, xi, z[i])
	}
}

func scalePortable(z, x []float64, f float64) {
	for i, xi := range x[:len(z)] {
		z[i] = f * xi
	}
}

func timesPortable(z, x, y []float64) {
	y = y[:len(z)]
	for i, xi := range x[:len(z)] {
		z[i] = xi * y[i]
	}
}

func splitPortable(whole, rest, x []float64, f float64) {
	rest = rest[:len(whole)]
	for i, xi := range x[:len(whole)] {
		product := float64(f * xi)
		whole[i] = math.RoundToEven(product)
		rest[i] = product - whole[i]
	}
}

// maxAbsPortable defines only the upper 32 bits of its result.
func maxAbsPortable(x []float64) float64 {
	var most uint64
	for _, xi := range x {
		most = max(most, math.Float64bits(xi)&^(1<<63))
	}
	return math.Float64frombits(most)
}

package segment

import "math"

// swap describes one exchange of rows k−1 and k.
type swap struct {
	q      float64 // the multiple of row k−1 that is first taken from row k
	mu     float64 // μ[k][k−1] after that
	muNew  float64 // μ[k][k−1] after the exchange
	shrink float64 // the old B[k] over the new B[k−1]
}

// exchangePortable defines the kernel, which agrees with it bit for bit. Row i
// begins at data[start[i]], with width values of the transform and then the
// coefficients μ, which end in a 1 and are padded with zeros.
func exchangePortable(data []float64, start []int, k, width int, s swap) {
	upper, lower := data[start[k-1]:][:width+k+1], data[start[k]:][:width+k+1]
	start[k-1], start[k] = start[k], start[k-1]
	for j, x := range upper {
		lower[j] = math.FMA(-s.q, x, lower[j])
	}
	j := width + k - 1
	lower[j], lower[j+1], upper[j], upper[j+1] = 1, 0, s.muNew, 1
	for _, at := range start[k+1:] {
		pair := data[at+j:][:2]
		x, y := pair[0], pair[1]
		pair[0], pair[1] = math.FMA(s.shrink, y, s.muNew*x), math.FMA(-s.mu, y, x)
	}
}

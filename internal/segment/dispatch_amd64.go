//go:build !purego

package segment

import "github.com/rooster-math/rooster/internal/isa"

// exchange requires that width and the room for μ be multiples of 8.
func exchange(level isa.Level, data []float64, start []int, k, width int, s swap) {
	switch level {
	case isa.AVX2:
		exchangeAVX2(&data[0], &start[0], len(start), k, width, s.q, s.mu, s.muNew, s.shrink)
	case isa.AVX512:
		exchangeAVX512(&data[0], &start[0], len(start), k, width, s.q, s.mu, s.muNew, s.shrink)
	default:
		exchangePortable(data, start, k, width, s)
	}
}

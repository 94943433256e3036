//go:build !amd64 || purego

package segment

import "github.com/rooster-math/rooster/internal/isa"

func exchange(_ isa.Level, data []float64, start []int, k, width int, s swap) {
	exchangePortable(data, start, k, width, s)
}

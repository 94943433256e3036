//go:build !amd64 || purego

package enum

import "github.com/rooster-math/rooster/internal/isa"

func expand(_ isa.Level, in, out *level, centres, count int) int {
	return expandPortable(in, out, centres, count)
}

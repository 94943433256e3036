//go:build !purego

package gf2

import (
	"golang.org/x/sys/cpu"

	"github.com/rooster-math/rooster/internal/isa"
)

// mulBlock is mulPortable at the given level.
func mulBlock(level isa.Level, z, x, y Poly) {
	if level == isa.Portable || !cpu.X86.HasPCLMULQDQ {
		mulPortable(z, x, y)
		return
	}
	_, _ = z[2*len(x)-1], y[len(x)-1]
	mulCarryless(&z[0], &x[0], &y[0], len(x))
}

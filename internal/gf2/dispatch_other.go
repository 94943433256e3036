//go:build !amd64 || purego

package gf2

import "github.com/rooster-math/rooster/internal/isa"

func mulBlock(_ isa.Level, z, x, y Poly) { mulPortable(z, x, y) }

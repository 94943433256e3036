//go:build !amd64 || purego

package ntt

import "github.com/rooster-math/rooster/internal/isa"

func kernelsFor(isa.Level) *kernels { return &portable }

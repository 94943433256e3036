//go:build !amd64 || purego

package fmat

import "github.com/rooster-math/rooster/internal/isa"

func (s *strip) run(isa.Level, []float64) { s.runPortable() }

func dot(_ isa.Level, x, y []float64) float64 { return dotPortable(x, y) }

func addScaled(_ isa.Level, z, x []float64, f float64) { addScaledPortable(z, x, f) }

func scale(_ isa.Level, z, x []float64, f float64) { scalePortable(z, x, f) }

func maxAbs(_ isa.Level, x []float64) float64 { return maxAbsPortable(x) }

func times(_ isa.Level, z, x, y []float64) { timesPortable(z, x, y) }

func split(_ isa.Level, whole, rest, x []float64, f float64) { splitPortable(whole, rest, x, f) }

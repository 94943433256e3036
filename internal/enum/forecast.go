package enum

import "math"

// Everything here rests on the Gaussian heuristic: a body holds about as many
// lattice points as its volume over the lattice's. It guides, and proves nothing.

// logBall returns the natural logarithm of the volume of the unit ball.
func logBall(dimension int) float64 {
	logGamma, _ := math.Lgamma(float64(dimension)/2 + 1)
	return float64(dimension)/2*math.Log(math.Pi) - logGamma
}

// Heuristic returns the radius of a ball as large as the lattice's volume.
func Heuristic(b []float64) float64 {
	sum := 0.0
	for _, x := range b {
		sum += math.Log(x)
	}
	return math.Exp((sum - 2*logBall(len(b))) / float64(len(b)))
}

// sizer predicts the sizes of subtrees.
type sizer struct {
	logB    []float64
	logBody []float64 // by dimension: the volume searched, at radius 1
}

func newSizer(tr *Tree) sizer {
	n := len(tr.B)
	s := sizer{make([]float64, n), make([]float64, n+1)}
	for i, b := range tr.B {
		s.logB[i] = math.Log(b)
	}
	if tr.Prune != nil {
		s.logBody = logBodies(pairBounds(tr.Prune))
		return s
	}
	for k := range s.logBody {
		s.logBody[k] = logBall(k)
	}
	return s
}

// below returns the numbers of nodes and leaves in the first levels, at that radius.
func (s sizer) below(levels int, radius float64) (nodes, leaves float64) {
	logRadius, logRatio := math.Log(max(radius, 0)), 0.0
	for k := 1; k <= levels; k++ {
		logRatio += (logRadius - s.logB[levels-k]) / 2
		leaves = math.Exp(min(logRatio+s.logBody[k], 680))
		nodes += leaves
	}
	return nodes, leaves
}

// Forecast predicts the number of nodes.
func (tr *Tree) Forecast() float64 { return newCarver(tr).total(tr.Radius) }

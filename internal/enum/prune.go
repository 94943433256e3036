package enum

import "math"

// Pruning follows Gama, Nguyen and Regev. Levels share their bounds in pairs,
// from the top: the squared length of a pair is then uniform under Lebesgue
// measure, so the volumes that matter are those of polytopes.

// pairBounds returns the bound of each pair of levels, from the top.
func pairBounds(prune []float64) []float64 {
	bounds := make([]float64, (len(prune)+1)/2)
	for i := range bounds {
		bounds[i] = prune[max(0, len(prune)-2-2*i)]
	}
	return bounds
}

// logPolytopes returns, for each k, the logarithm of the volume of
// {0 ≤ t_1 ≤ … ≤ t_k : t_i ≤ bounds[i−1]}, for bounds that do not fall.
//
// It spreads the points over the intervals between the bounds. That has only
// positive terms, unlike repeated integration, and so stays accurate.
func logPolytopes(bounds []float64) []float64 {
	d := len(bounds)
	scale := min(float64(d), 600) // keeps the weights in range
	// placed[m] is the volume of the ways to put m points below the last bound.
	logs, placed, weights := make([]float64, d+1), make([]float64, d+1), make([]float64, d+1)
	placed[0], weights[0] = 1, 1
	previous := 0.0
	for k, bound := range bounds {
		width, terms := (bound-previous)*scale, 0
		for terms < d-k && weights[terms] > 1e-9 {
			terms++
			weights[terms] = weights[terms-1] * width / float64(terms)
		}
		for m := d; m > k; m-- {
			for r := 1; r <= min(terms, m-k); r++ {
				placed[m] += placed[m-r] * weights[r]
			}
		}
		previous, logs[k+1] = bound, math.Log(placed[k+1])-float64(k+1)*math.Log(scale)
	}
	return logs
}

// logBodies returns the logarithm of the pruned ball's volume in each dimension.
// The odd ones are interpolated.
func logBodies(bounds []float64) []float64 {
	bodies := make([]float64, 2*len(bounds)+1)
	for k, v := range logPolytopes(bounds) {
		if bodies[2*k] = v + float64(k)*math.Log(math.Pi); k > 0 {
			bodies[2*k-1] = (bodies[2*k-2] + bodies[2*k]) / 2
		}
	}
	return bodies
}

// Chance returns the probability that pruning spares a point of the sphere in a
// random direction. Points inside fare better.
func Chance(prune []float64) float64 {
	if len(prune) <= 2 {
		return 1
	}
	bounds := pairBounds(prune)
	logs := logPolytopes(bounds[:len(bounds)-1])
	logChance := func(pairs int) float64 {
		logFactorial, _ := math.Lgamma(float64(pairs))
		return logs[pairs-1] + logFactorial
	}
	// An odd rank lies between two even ones.
	return min(1, math.Exp((logChance(len(prune)/2)+logChance(len(bounds)))/2))
}

// ramp returns bounds that rise linearly with the depth, from start to at most 1.
func ramp(n int, start, slope float64) []float64 {
	prune, pairs := make([]float64, n), (n+1)/2
	for i := range prune {
		pair := (n-1-i)/2 + 1
		if prune[i] = min(1, start+slope*float64(pair)/float64(pairs)); pair == pairs {
			prune[i] = 1
		}
	}
	return prune
}

// Pruning returns bounds for tr whose [Chance] is at least the one given, which
// is below 1. Among the ramps that do that, it takes the one with fewest nodes.
func (tr *Tree) Pruning(chance float64) []float64 {
	var best []float64
	trial, least := *tr, math.Inf(1)
	for _, start := range []float64{0.02, 0.1, 0.2, 0.3, 0.45} {
		low, high := 0.0, 4.0
		for range 9 {
			if mid := (low + high) / 2; Chance(ramp(len(tr.B), start, mid)) < chance {
				low = mid
			} else {
				high = mid
			}
		}
		trial.Prune = ramp(len(tr.B), start, high)
		if nodes := trial.Forecast(); nodes < least {
			best, least = trial.Prune, nodes
		}
	}
	return best
}

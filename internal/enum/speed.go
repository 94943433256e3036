package enum

import "github.com/rooster-math/rooster/internal/par"

// nodesPerSecond is the speed of one thread on the svp-50 benchmark.
const nodesPerSecond = 1e8

// Seconds estimates how long the team takes to visit that many nodes.
func Seconds(t *par.Team, nodes float64) float64 {
	return nodes / nodesPerSecond / float64(t.Threads())
}

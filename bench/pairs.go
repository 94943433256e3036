package main

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// A shared machine's speed drifts from second to second, and so does the distance
// between its cores. Three short runs in a row all meet the same conditions, so a
// target on the speed-up is judged on pairs of runs over a longer time.
const (
	leastPairs = 5
	pairsTime  = 20 * time.Second
)

func withOneThread(c command) command {
	c.args = slices.Concat(c.args, []string{"--threads", "1"})
	return c
}

// timePairs runs c on one thread and on all by turns, and returns each pair's
// speed-up, in rising order.
func (h *harness) timePairs(ctx context.Context, c command, output string) ([]float64, error) {
	var speedUps []float64
	for start := time.Now(); len(speedUps) < leastPairs || time.Since(start) < pairsTime; {
		var seconds [2]float64
		for i, run := range []command{withOneThread(c), c} {
			e, err := h.tools.execute(ctx, run, h.roosterLimit, output)
			if err != nil {
				return nil, err
			}
			var failure string
			if seconds[i], failure = e.seconds(false); failure != "" || e.timedOut {
				return nil, fmt.Errorf("a repeated run did not finish: %s", failure)
			}
		}
		speedUps = append(speedUps, seconds[0]/seconds[1])
	}
	slices.Sort(speedUps)
	return speedUps, nil
}

// pairedSpeedUp returns the median over the pairs.
func (c caseResult) pairedSpeedUp() ratio {
	n := len(c.Pairs)
	if n == 0 || c.void() {
		return ratio{}
	}
	return ratio{value: (c.Pairs[(n-1)/2] + c.Pairs[n/2]) / 2}
}

func pairsCell(c caseResult) string {
	median, n := c.pairedSpeedUp(), len(c.Pairs)
	if !median.known() {
		return blank
	}
	return fmt.Sprintf("%s (%.2f–%.2f in %d)", median, c.Pairs[0], c.Pairs[n-1], n)
}

package main

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// The method: the best of three runs, or one run where it exceeds two seconds.
const (
	tries   = 3
	longRun = 2 * time.Second
)

// outcome is how a contender's attempt ended.
type outcome string

const (
	finished outcome = "finished"
	limited  outcome = "limit"   // it passed the time limit, and counts as that
	stopped  outcome = "stopped" // another peer had already finished sooner
	failed   outcome = "failed"
	left     outcome = "not run" // not installed, or not chosen
)

// timing is one contender's result on one case.
type timing struct {
	Outcome   outcome `json:"outcome"`
	Seconds   float64 `json:"seconds,omitempty"` // a lower bound if limited or stopped
	PeakBytes int64   `json:"peak_bytes,omitempty"`
	Failure   string  `json:"failure,omitempty"`
}

func duration(seconds float64) time.Duration {
	return time.Duration(math.Ceil(seconds * float64(time.Second)))
}

// allowance is how long a contender may run, and what it means if that is not
// enough.
type allowance struct {
	time.Duration
	expiry outcome
}

// peerAllowance shortens the limit to the fastest finished peer's time in a
// race, and lengthens the result to atLeast. A fastest of 0 means none.
func peerAllowance(limit, fastest, atLeast time.Duration) allowance {
	if fastest > 0 && max(fastest, atLeast) < limit {
		return allowance{max(fastest, atLeast), stopped}
	}
	return allowance{max(limit, atLeast), limited}
}

// measure applies the method to a contender. A run that is cut short within
// longRun is repeated like any other, so a race cannot miss a peer's best time.
// The peak memory is the largest of any run.
func measure(a allowance, selfTimed bool, run func(limit time.Duration) (execution, error)) (timing, error) {
	best := timing{Outcome: a.expiry, Seconds: a.Seconds()}
	for range tries {
		e, err := run(a.Duration)
		if err != nil {
			return timing{}, err
		}
		best.PeakBytes = max(best.PeakBytes, e.peakBytes)
		if !e.timedOut {
			seconds, failure := e.seconds(selfTimed)
			if failure != "" {
				return timing{Outcome: failed, Failure: failure}, nil
			}
			if best.Outcome != finished || seconds < best.Seconds {
				best.Outcome, best.Seconds = finished, seconds
			}
		}
		// Calls that time themselves are short, but a virtual machine's first touch of their
		// memory can more than double the first try (small-uniform).
		if e.wall > longRun && (!selfTimed || e.timedOut) {
			break
		}
	}
	// A limit on the whole process says nothing about the calls inside it.
	if selfTimed && best.Outcome != finished {
		return timing{Outcome: failed, Failure: "no result within the time limit"}, nil
	}
	return best, nil
}

// seconds returns the time of a process that ended by itself, or why it has none.
func (e execution) seconds(selfTimed bool) (seconds float64, failure string) {
	switch {
	case e.exit != "":
		return 0, e.exit + ": " + e.lastWords
	case !e.printed:
		return 0, "printed nothing: " + e.lastWords
	case !selfTimed:
		return e.wall.Seconds(), ""
	}
	_, figure, _ := strings.Cut(e.lastWords, "seconds ")
	seconds, err := strconv.ParseFloat(figure, 64)
	if err != nil || seconds <= 0 {
		return 0, "reported no time: " + e.lastWords
	}
	return seconds, ""
}

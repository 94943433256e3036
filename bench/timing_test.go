package main

import (
	"testing"
	"time"
)

func TestMeasure(t *testing.T) {
	ran := func(seconds float64) execution { return execution{wall: duration(seconds), printed: true} }
	cut := func(seconds float64) execution {
		return execution{wall: duration(seconds), timedOut: true, exit: "signal: killed"}
	}
	said := func(words string) execution {
		return execution{wall: 3 * time.Second, printed: true, lastWords: words}
	}
	limit, race := allowance{time.Minute, limited}, allowance{time.Second, stopped}
	for _, c := range []struct {
		name      string
		allowance allowance
		selfTimed bool
		runs      []execution // all of which must be used
		want      timing
	}{
		{"best of three", limit, false, []execution{ran(1.5), ran(0.5), ran(1)}, timing{Outcome: finished, Seconds: 0.5}},
		{"one long run", limit, false, []execution{ran(2.5)}, timing{Outcome: finished, Seconds: 2.5}},
		{"the limit counts", limit, false, []execution{cut(60.1)}, timing{Outcome: limited, Seconds: 60}},
		{"a race gives three tries", race, false, []execution{cut(1), ran(0.75), cut(1)}, timing{Outcome: finished, Seconds: 0.75}},
		{"a lost race", race, false, []execution{cut(1), cut(1), cut(1)}, timing{Outcome: stopped, Seconds: 1}},
		{"a late failure", limit, false, []execution{ran(1), {exit: "exit status 2", lastWords: "oops"}}, timing{Outcome: failed, Failure: "exit status 2: oops"}},
		{"silence", limit, false, []execution{{lastWords: "oops"}}, timing{Outcome: failed, Failure: "printed nothing: oops"}},
		{"its own times", limit, true, []execution{said("seconds 2.5"), said("seconds 0.25"), said("seconds 1")}, timing{Outcome: finished, Seconds: 0.25}},
		{"no time of its own", limit, true, []execution{said("hello")}, timing{Outcome: failed, Failure: "reported no time: hello"}},
		{"no bound on its own time", limit, true, []execution{cut(60)}, timing{Outcome: failed, Failure: "no result within the time limit"}},
	} {
		used := 0
		got, err := measure(c.allowance, c.selfTimed, func(time.Duration) (execution, error) {
			used++
			return c.runs[used-1], nil
		})
		if err != nil || got != c.want || used != len(c.runs) {
			t.Errorf("%s: %#v, %v after %d runs, want %#v", c.name, got, err, used, c.want)
		}
	}
}

func TestPeerAllowance(t *testing.T) {
	for _, c := range []struct {
		fastest, atLeast time.Duration
		want             allowance
	}{
		{0, 0, allowance{100, limited}},
		{5, 0, allowance{5, stopped}},
		{5, 20, allowance{20, stopped}},
		{5, 200, allowance{200, limited}},
		{150, 0, allowance{100, limited}},
	} {
		if got := peerAllowance(100, c.fastest, c.atLeast); got != c.want {
			t.Errorf("fastest %d, at least %d: %#v, want %#v", c.fastest, c.atLeast, got, c.want)
		}
	}
}

package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rooster-math/rooster/internal/isa"
)

// verdict says whether a target holds. A larger one overrides a smaller.
type verdict int

const (
	holds     verdict = iota
	undecided         // not measured, or a lower bound that is too low
	missed
)

func (v verdict) String() string { return [...]string{"holds", "not decided", "**missed**"}[v] }

// target is a goal for a suite. Its judge gets at least one case, none of them
// void, and returns the figure that decides.
type target struct {
	goal  string
	judge func(cases []caseResult, m machine) (verdict, string)
}

// assess judges the cases that have a right answer. No target holds beside a
// void case, and none is decided in Rooster's favour by an unchecked one.
func (t target) assess(cases []caseResult, m machine) (verdict, string) {
	if i := slices.IndexFunc(cases, caseResult.void); i >= 0 {
		return missed, cases[i].Name + " is void"
	}
	v, figure := t.judge(cases, m)
	if v == holds && slices.ContainsFunc(cases, func(c caseResult) bool { return c.Unchecked != "" }) {
		return undecided, figure + ", but not every answer was checked"
	}
	return v, figure
}

func (r ratio) reaches(goal float64) verdict {
	switch {
	case r.value >= goal:
		return holds
	case !r.known() || r.atLeast:
		return undecided
	}
	return missed
}

// confirmed asks only for right answers, which assess sees to.
func confirmed() target {
	return target{"Every answer is confirmed independently", func(cases []caseResult, _ machine) (verdict, string) {
		return holds, fmt.Sprintf("%d answered", len(cases))
	}}
}

func judgeMean(cases []caseResult, of func(caseResult) ratio, goal float64) (verdict, string) {
	mean := geometricMean(cases, of)
	if slices.ContainsFunc(cases, func(c caseResult) bool { return !of(c).known() }) {
		return undecided, mean.String()
	}
	return mean.reaches(goal), mean.String()
}

func meanAtLeast(goal float64) target {
	return target{fmt.Sprintf("Geometric mean at least %g×", goal), func(cases []caseResult, _ machine) (verdict, string) {
		return judgeMean(cases, caseResult.ratio, goal)
	}}
}

func avx2MeanAtLeast(goal float64) target {
	return target{fmt.Sprintf("With AVX2 alone, at least %g×", goal), func(cases []caseResult, m machine) (verdict, string) {
		if m.ISA == isa.AVX2.String() {
			return judgeMean(cases, caseResult.ratio, goal)
		}
		return judgeMean(cases, caseResult.avx2Ratio, goal)
	}}
}

// eachAtLeast holds every case's ratio to a goal, and names the worst.
func eachAtLeast(text string, goal float64, of func(caseResult) ratio) target {
	return target{text, func(cases []caseResult, _ machine) (verdict, string) {
		worst := cases[0]
		for _, c := range cases {
			v, w := of(c).reaches(goal), of(worst).reaches(goal)
			if v > w || v == w && of(c).value < of(worst).value {
				worst = c
			}
		}
		return of(worst).reaches(goal), fmt.Sprintf("%s on %s", of(worst), worst.Name)
	}}
}

func noCaseBelow(goal float64) target {
	return eachAtLeast(fmt.Sprintf("No case below %.2g×", goal), goal, caseResult.ratio)
}

func noSlowerThan(peer string) target {
	return eachAtLeast("No case slower than "+peer, 1, func(c caseResult) ratio { return over(c.Peers[peer], c.Rooster) })
}

// twoThreadsGive is decided only where all cores are two.
func twoThreadsGive(goal float64) target {
	t := eachAtLeast(fmt.Sprintf("Two threads give at least %g× on each case, in the median", goal), goal, caseResult.pairedSpeedUp)
	return target{t.goal, func(cases []caseResult, m machine) (verdict, string) {
		v, figure := t.judge(cases, m)
		if m.Cores != 2 {
			return undecided, fmt.Sprintf("%s, with %d cores", figure, m.Cores)
		}
		return v, figure
	}}
}

// on confines a target to one case.
func (t target) on(name string) target {
	return target{t.goal, func(cases []caseResult, m machine) (verdict, string) {
		if i := slices.IndexFunc(cases, func(c caseResult) bool { return c.Name == name }); i >= 0 {
			return t.judge(cases[i:i+1], m)
		}
		return undecided, name + " was not run"
	}}
}

func memoryWithin(bound string) target {
	return target{"Peak memory under " + bound, func(cases []caseResult, _ machine) (verdict, string) {
		share := func(c caseResult) float64 { return float64(c.Rooster.PeakBytes) / float64(c.MemoryBound) }
		worst := cases[0]
		for _, c := range cases {
			if c.Rooster.PeakBytes == 0 {
				return undecided, "not measured"
			}
			if share(c) > share(worst) {
				worst = c
			}
		}
		figure := fmt.Sprintf("%s of %s MB on %s", megabytes(worst.Rooster.PeakBytes), megabytes(worst.MemoryBound), worst.Name)
		if share(worst) >= 1 {
			return missed, figure
		}
		return holds, figure
	}}
}

// growthAtMost bounds the ratio of each named case's time to the one before.
func growthAtMost(text string, goal float64, names ...string) target {
	return target{text, func(cases []caseResult, _ machine) (verdict, string) {
		times := map[string]timing{}
		for _, c := range cases {
			times[c.Name] = c.Rooster
		}
		v, steps := holds, []string{}
		for i, name := range names[1:] {
			step := over(times[name], times[names[i]])
			if !step.known() {
				v = max(v, undecided)
			} else if step.value > goal {
				v = missed
			}
			steps = append(steps, step.String())
		}
		return v, strings.Join(steps, ", then ")
	}}
}

// finishes reports the time of a case that only has to end.
func finishes(name string) target {
	return target{name + " finishes", func(cases []caseResult, _ machine) (verdict, string) {
		return holds, cases[0].Rooster.String() + " s"
	}}.on(name)
}

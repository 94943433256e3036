package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
)

// results is all that a run measured. Ratios and verdicts are derived from it.
type results struct {
	Machine  machine           `json:"machine"`
	Seed     uint64            `json:"seed"`
	Versions map[string]string `json:"versions"`
	Commands []string          `json:"commands"`
	Cases    []caseResult      `json:"cases"`
}

// caseResult holds the times of one case, all from the same run.
type caseResult struct {
	Suite       string            `json:"suite"`
	Name        string            `json:"name"`
	Rooster     timing            `json:"rooster"`
	OneThread   timing            `json:"one_thread,omitzero"`
	Pairs       []float64         `json:"pairs,omitempty"` // speed-ups, rising
	AVX2        timing            `json:"avx2,omitzero"`
	Peers       map[string]timing `json:"peers"`
	MemoryBound int64             `json:"memory_bound,omitempty"`
	Nodes       *nodeCounts       `json:"nodes,omitempty"`
	CheckedBy   string            `json:"checked_by,omitempty"`
	Unchecked   string            `json:"unchecked,omitempty"` // why a check could not tell
	Void        string            `json:"void,omitempty"`      // why Rooster has no right answer
}

func (c caseResult) void() bool { return c.Void != "" }

// record notes the result of a job's check.
func (c *caseResult) record(by string, err error) {
	if wrong, ok := errors.AsType[*wrongError](err); ok {
		c.Void = "wrong answer: " + wrong.why
	} else if err != nil {
		c.Unchecked = err.Error()
	} else {
		c.CheckedBy = by
	}
}

// fastestPeer returns the time that the ratio rests on. A stopped peer is never
// the fastest, and a failed one does not count.
func (c caseResult) fastestPeer() (best timing, ok bool) {
	for _, name := range peerNames {
		t := c.Peers[name]
		if name != blaster && (t.Outcome == finished || t.Outcome == limited) && (!ok || t.Seconds < best.Seconds) {
			best, ok = t, true
		}
	}
	return best, ok
}

// ratio is a quotient of times. The zero value stands for none.
type ratio struct {
	value   float64
	atLeast bool
}

func (r ratio) known() bool { return r.value > 0 }

// over returns the ratio of a time, or a lower bound on one, to a finished time.
func over(a, b timing) ratio {
	if a.Seconds == 0 || b.Outcome != finished {
		return ratio{}
	}
	return ratio{a.Seconds / b.Seconds, a.Outcome != finished}
}

// ratioOf returns the fastest peer's time over one of Rooster's.
func (c caseResult) ratioOf(rooster timing) ratio {
	peer, ok := c.fastestPeer()
	if !ok || c.void() {
		return ratio{}
	}
	return over(peer, rooster)
}

func (c caseResult) ratio() ratio { return c.ratioOf(c.Rooster) }

func (c caseResult) avx2Ratio() ratio { return c.ratioOf(c.AVX2) }

func (c caseResult) speedUp() ratio {
	if c.void() {
		return ratio{}
	}
	return over(c.OneThread, c.Rooster)
}

// geometricMean averages a ratio over the cases that have it.
func geometricMean(cases []caseResult, of func(caseResult) ratio) ratio {
	var mean ratio
	sum, count := 0.0, 0.0
	for _, c := range cases {
		if r := of(c); r.known() {
			sum, count = sum+math.Log(r.value), count+1
			mean = ratio{math.Exp(sum / count), mean.atLeast || r.atLeast}
		}
	}
	return mean
}

// of returns the results of a suite's cases, in the suite's order.
func (r *results) of(s suite) []caseResult {
	var cases []caseResult
	for _, load := range s.cases {
		for _, c := range slices.Backward(r.Cases) {
			if c.Suite == s.name && c.Name == load.name {
				cases = append(cases, c)
				break
			}
		}
	}
	return cases
}

// save writes the results as JSON. An empty name saves nothing.
func (r *results) save(file string) error {
	if file == "" {
		return nil
	}
	text, err := json.MarshalIndent(r, "", "\t")
	if err != nil {
		return err
	}
	return writeWhole(file, append(text, '\n'))
}

// writeWhole writes a file whole or not at all.
func writeWhole(file string, text []byte) error {
	partial := fmt.Sprintf("%s.%d", file, os.Getpid())
	if err := os.WriteFile(partial, text, 0o644); err != nil {
		return err
	}
	return os.Rename(partial, file)
}

// loadResults joins saved runs of one machine and seed.
func loadResults(files []string) (*results, error) {
	all := &results{Versions: map[string]string{}}
	for i, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		var r results
		if err := json.Unmarshal(text, &r); err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		if len(r.Cases) == 0 {
			return nil, fmt.Errorf("%s holds no results", file)
		}
		if i > 0 && (r.Machine != all.Machine || r.Seed != all.Seed) {
			return nil, fmt.Errorf("%s and %s differ in machine or seed", files[0], file)
		}
		all.Machine, all.Seed = r.Machine, r.Seed
		maps.Copy(all.Versions, r.Versions)
		all.Commands = append(all.Commands, r.Commands...)
		all.Cases = append(all.Cases, r.Cases...)
	}
	return all, nil
}

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/internal/isa"
)

// harness runs cases, one process at a time.
type harness struct {
	settings
	tools    *toolbox
	scratch  string
	progress io.Writer
	versions map[string]string // of the peers that have run
}

func newHarness(ctx context.Context, s settings, progress io.Writer) (*harness, error) {
	scratch, err := os.MkdirTemp("", "rooster-bench-")
	if err != nil {
		return nil, err
	}
	h := &harness{settings: s, scratch: scratch, progress: progress, versions: map[string]string{}}
	h.inputs = cmp.Or(h.inputs, scratch)
	if h.tools, err = newToolbox(ctx, s.prefix, scratch); err == nil {
		h.data = cmp.Or(h.data, filepath.Join(h.tools.module, "..", "shared", "data"))
		err = os.MkdirAll(h.inputs, 0o755)
	}
	if err != nil {
		h.close()
		return nil, err
	}
	return h, nil
}

func (h *harness) close() { _ = os.RemoveAll(h.scratch) }

// runSuites returns the results so far even with an error. A void case is an
// error, once all have run; a missed target is not.
func (h *harness) runSuites(ctx context.Context, suites []suite, filter *regexp.Regexp) (*results, error) {
	r := &results{Machine: describeMachine(), Seed: h.seed, Versions: h.versions, Commands: []string{commandLine(os.Args[1:])}}
	for _, s := range suites {
		for _, load := range s.cases {
			if !filter.MatchString(load.name) {
				continue
			}
			fmt.Fprintf(h.progress, "%s %s:", s.name, load.name)
			c, err := h.runCase(ctx, load)
			if errors.Is(err, errAbsent) {
				fmt.Fprintf(h.progress, " skipped, since %v\n", err)
				continue
			}
			fmt.Fprintln(h.progress)
			if err != nil {
				return r, fmt.Errorf("%s: %w", load.name, err)
			}
			c.Suite = s.name
			r.Cases = append(r.Cases, c)
			if err := r.save(h.save); err != nil {
				return r, err
			}
		}
	}
	if len(r.Cases) == 0 {
		return r, errors.New("no case was run")
	}
	if i := slices.IndexFunc(r.Cases, caseResult.void); i >= 0 {
		return r, fmt.Errorf("%s is void: %s", r.Cases[i].Name, r.Cases[i].Void)
	}
	return r, nil
}

func (h *harness) runCase(ctx context.Context, load workload) (caseResult, error) {
	c := caseResult{Name: load.name, Peers: map[string]timing{}}
	w := &workspace{
		tools: h.tools, stem: filepath.Join(h.inputs, load.name), data: h.data,
		source: gen.New(h.seed), checkLimit: h.roosterLimit,
	}
	j, err := load.prepare(w)
	if err = cmp.Or(err, w.err); err != nil {
		return c, err
	}
	c.MemoryBound = j.memoryBound
	if err := h.runRooster(ctx, w, j, &c); err != nil || c.void() {
		return c, err
	}
	if j.paired {
		if c.Pairs, err = h.timePairs(ctx, j.rooster, w.stem+".pair.out"); err != nil {
			return c, err
		}
	}
	return c, h.runPeers(ctx, w, j, &c)
}

// timeCommand measures a command, leaving its last output in a file.
func (h *harness) timeCommand(ctx context.Context, label string, c command, a allowance, output string) (timing, error) {
	t, err := measure(a, c.selfTimed, func(limit time.Duration) (execution, error) {
		return h.tools.execute(ctx, c, limit, output)
	})
	if err == nil {
		fmt.Fprintf(h.progress, " %s %s;", label, t)
	}
	return t, err
}

// runRooster times Rooster in each of its settings and checks every answer.
func (h *harness) runRooster(ctx context.Context, w *workspace, j *job, c *caseResult) error {
	type setting struct {
		label, suffix string
		command       command
		result        *timing
		mustAgree     bool // with the first, byte for byte
	}
	runs := []setting{{"Rooster", ".out", j.rooster, &c.Rooster, false}}
	if j.threaded {
		runs = append(runs, setting{"one thread", ".one-thread.out", withOneThread(j.rooster), &c.OneThread, true})
	}
	if isa.Best() > isa.AVX2 {
		narrow := j.rooster
		narrow.env = slices.Concat(narrow.env, []string{"GODEBUG=cpu.avx512f=off"})
		runs = append(runs, setting{"AVX2", ".avx2.out", narrow, &c.AVX2, false})
	}
	for i, run := range runs {
		output := w.stem + run.suffix
		t, err := h.timeCommand(ctx, run.label, run.command, allowance{h.roosterLimit, limited}, output)
		if err != nil {
			return err
		}
		if *run.result = t; t.Outcome != finished {
			c.Void = run.label + ": " + cmp.Or(t.Failure, "passed the time limit")
			return nil
		}
		same, err := sameBytes(w.stem+runs[0].suffix, output)
		switch {
		case err != nil:
			return err
		case !same && run.mustAgree:
			c.Void = run.label + ": the output differs"
		case !same || i == 0:
			c.record(j.check(ctx, output))
			c.Nodes = j.nodes
		}
		if c.void() || ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return nil
}

func (h *harness) runPeers(ctx context.Context, w *workspace, j *job, c *caseResult) error {
	for _, e := range j.peers {
		c.Peers[e.peer] = timing{Outcome: left}
		if !slices.Contains(h.peers, e.peer) {
			continue
		}
		var fastest, atLeast time.Duration
		if t, ok := c.fastestPeer(); ok && h.race && t.Outcome == finished && !e.selfTimed && e.peer != blaster {
			fastest = duration(t.Seconds)
		}
		if e.outlasts {
			atLeast = duration(c.Rooster.Seconds)
		}
		t, err := h.timeCommand(ctx, e.peer, e.command, peerAllowance(h.peerLimit, fastest, atLeast), w.stem+"."+e.peer+".out")
		if errors.Is(err, errAbsent) {
			continue
		} else if err != nil {
			return err
		}
		c.Peers[e.peer] = t
		if _, known := h.versions[e.peer]; !known {
			h.versions[e.peer] = h.tools.version(ctx, cmp.Or(e.program, e.tool))
		}
	}
	return nil
}

package lattice_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/internal/resume"
	"github.com/rooster-math/rooster/intmat"
	"github.com/rooster-math/rooster/lattice"
)

// computation prints its result, and a list each vector as it is found.
type computation func(ctx context.Context, print func(string)) error

func single[T any](f func(context.Context) (T, error), show func(T) string) computation {
	return func(ctx context.Context, print func(string)) error {
		v, err := f(ctx)
		if err == nil {
			print(show(v))
		}
		return err
	}
}

func listed[T any](f func(context.Context) iter.Seq2[*T, error]) computation {
	return func(ctx context.Context, print func(string)) error {
		for v, err := range f(ctx) {
			if err != nil {
				return err
			}
			print(fmt.Sprint(*v))
		}
		return nil
	}
}

func showVector(v *lattice.Vector) string     { return fmt.Sprint(v.Norm, *v) }
func showClose(v *lattice.CloseVector) string { return fmt.Sprint(v.Distance, *v) }

func showShells(shells []lattice.Shell) (text string) {
	for _, s := range shells {
		text += fmt.Sprintln(s.Norm, s.Count)
	}
	return text
}

func shortest(b *intmat.Matrix, opts *lattice.SearchOptions) computation {
	return single(func(ctx context.Context) (*lattice.Vector, error) { return lattice.ShortestVector(ctx, b, opts) }, showVector)
}

func closest(b *intmat.Matrix, target []*big.Rat) computation {
	return single(func(ctx context.Context) (*lattice.CloseVector, error) {
		return lattice.ClosestVector(ctx, b, target, nil)
	}, showClose)
}

func shortList(b *intmat.Matrix, bound *big.Int, opts *lattice.SearchOptions) computation {
	return listed(func(ctx context.Context) iter.Seq2[*lattice.Vector, error] {
		return lattice.ShortVectors(ctx, b, bound, opts)
	})
}

func closeList(b *intmat.Matrix, target []*big.Rat, bound *big.Rat) computation {
	return listed(func(ctx context.Context) iter.Seq2[*lattice.CloseVector, error] {
		return lattice.CloseVectors(ctx, b, target, bound, nil)
	})
}

func closeCount(b *intmat.Matrix, target []*big.Rat, bound *big.Rat) computation {
	return single(func(ctx context.Context) ([]lattice.Shell, error) {
		return lattice.CountCloseVectors(ctx, b, target, bound, nil)
	}, showShells)
}

// under runs c for a run, which may be nil.
func (c computation) under(t rapid.TB, run *resume.Run, lines *[]string) {
	t.Helper()
	err := c(resume.With(background, run), func(line string) { *lines = append(*lines, line) })
	if err != nil && !errors.Is(err, resume.ErrPlanned) {
		t.Fatal(err)
	}
}

// throughFile returns a state as another process would have it.
func throughFile(t rapid.TB, s *resume.State) *resume.State {
	header := resume.Header{Format: resume.Checkpoint, Version: resume.Version}
	text, err := (&resume.File{Header: header, State: *s}).Encode()
	if err != nil {
		t.Error(err)
	}
	f, err := resume.Decode(text, header)
	if err != nil {
		t.Error(err)
		return s
	}
	return &f.State
}

// expectResumes goes on from some of the states that c could be killed in, and from
// the last. It returns all of them.
func expectResumes(t rapid.TB, c computation, some int, isList bool) (states []*resume.State) {
	t.Helper()
	var want, lines []string
	var printed []int
	c.under(t, nil, &want)
	run := &resume.Run{State: new(resume.State)}
	run.Mark = func() { states, printed = append(states, throughFile(t, run.State)), append(printed, len(lines)) }
	if c.under(t, run, &lines); !slices.Equal(lines, want) {
		t.Fatalf("saving changes the result from %.500q to %.500q", want, lines)
	}
	if !isList {
		lines = nil
	}
	run.Mark()
	for i := len(states) - 1; i >= 0; i -= 1 + len(states)/some {
		got := slices.Clone(want[:printed[i]])
		if c.under(t, &resume.Run{State: throughFile(t, states[i])}, &got); !slices.Equal(got, want) {
			t.Fatalf("from state %d of %d: got %.500q, want %.500q", i, len(states), got, want)
		}
	}
	return states
}

// inShards returns what each shard prints, and its last state.
func inShards(t rapid.TB, c computation, count int) (parts [][]string, runs []*resume.Run) {
	t.Helper()
	plan := &resume.Run{State: new(resume.State), Plan: true}
	c.under(t, plan, nil)
	parts = make([][]string, count)
	for i := range parts {
		part := throughFile(t, plan.State).Part(resume.Shard{Index: i + 1, Count: count})
		runs = append(runs, &resume.Run{State: throughFile(t, &part)})
		c.under(t, runs[i], &parts[i])
	}
	return parts, runs
}

func expectListInShards(t rapid.TB, c computation, count int) {
	t.Helper()
	var got, want []string
	c.under(t, nil, &want)
	parts, runs := inShards(t, c, count)
	for span := 0; span/count < len(runs[span%count].Walk.Runs); span++ {
		part, length := &parts[span%count], runs[span%count].Walk.Runs[span/count]
		got, *part = append(got, (*part)[:length]...), (*part)[length:]
	}
	if !slices.Equal(got, want) || len(slices.Concat(parts...)) > 0 {
		t.Fatalf("%d shards list %d vectors %.500q, want %d: %.500q", count, len(got), got, len(want), want)
	}
}

func expectLeastInShards(t rapid.TB, c computation, count int) (runs []*resume.Run) {
	t.Helper()
	var want []string
	c.under(t, nil, &want)
	parts, runs := inShards(t, c, count)
	if all := slices.Concat(parts...); !slices.Contains(all, want[0]) {
		t.Fatalf("no shard has %q, but %q", want, all)
	}
	return runs
}

func TestSmallSearchesResumeAndSplit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, count := searchLattices().Draw(t, "b"), rapid.IntRange(1, 5).Draw(t, "shards")
		if v, err := lattice.ShortestVector(background, b, nil); err == nil {
			list := shortList(b, new(big.Int).Mul(v.Norm, big.NewInt(5)), nil)
			expectResumes(t, list, 2, true)
			expectListInShards(t, list, count)
			expectResumes(t, shortest(gramOf(b), asGram), 2, false)
			expectLeastInShards(t, shortest(b, nil), count)
		}
		target := rats(make([]int64, b.Cols())...)
		for i := range b.Rows() {
			target = less(target, big.NewRat(rapid.Int64Range(-9, 9).Draw(t, "top"), 2), ratsOf(b.Row(i)))
		}
		v, err := lattice.ClosestVector(background, b, target, nil)
		if err != nil {
			t.Fatal(err)
		}
		bound := new(big.Rat).Add(v.Distance, big.NewRat(rapid.Int64Range(0, 6).Draw(t, "beyond"), 1))
		expectResumes(t, closest(b, target), 3, false)
		expectResumes(t, closeCount(b, target, bound), 3, false)
		expectResumes(t, closeList(b, target, bound), 3, true)
		expectListInShards(t, closeList(b, target, bound), count)
		expectLeastInShards(t, closest(b, target), count)
	})
}

// The target is a deep hole of two long axes above Z^8, so there are four regions of
// many points each.
func TestSteepSearchesResumeAndSplit(t *testing.T) {
	b, target := intmat.Identity(10), rats(make([]int64, 10)...)
	b.At(8, 8).Set(pow2(30))
	b.At(9, 9).Set(pow2(70))
	target[0], target[8], target[9] = big.NewRat(1, 2), new(big.Rat).SetInt(pow2(29)), new(big.Rat).SetInt(pow2(69))
	bound := new(big.Rat).Add(dot(target, target), big.NewRat(3, 1))
	states := expectResumes(t, closeList(b, target, bound), 8, true)
	if breaks := states[len(states)-1].Walk.Breaks; !slices.Equal(breaks, []int{9, 8}) {
		t.Errorf("the breaks are %v", breaks)
	}
	expectResumes(t, closeCount(b, target, bound), 8, false)
	expectListInShards(t, closeList(b, target, bound), 7)
	expectLeastInShards(t, closest(b, target), 7)
	parts, _ := inShards(t, closeList(b, target, bound), 4)
	for _, part := range parts {
		if all := len(slices.Concat(parts...)); 2*len(part) > all {
			t.Errorf("one of four shards has %d of %d vectors", len(part), all)
		}
	}
}

// The Gaussian heuristic foresees hardly any of these vectors.
func TestStructuredListsResumeAndSplit(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a second")
	}
	list := shortList(intmat.Identity(26), big.NewInt(3), nil)
	var lines []string
	list.under(t, nil, &lines)
	if slices.Sort(lines); len(slices.Compact(lines)) != 26+2*325+4*2600 {
		t.Errorf("Z^26 has %d pairs up to norm 3", len(lines))
	}
	expectResumes(t, list, 2, true)
	expectListInShards(t, list, 3)
}

func TestLargeSearchesResumeAndSplit(t *testing.T) {
	if testing.Short() {
		t.Skip("takes two seconds")
	}
	b, target := randomLattice(44), rats(make([]int64, 44)...)
	target[43].SetInt(gen.New(1).Bits(430))
	for _, c := range []computation{shortest(b, nil), closest(b, target)} {
		var stages strings.Builder
		for _, s := range expectResumes(t, c, 5, false) {
			fmt.Fprintln(&stages, s.Stage != nil, s.Walk != nil && s.Walk.Scout.Pass > 0, s.Walk != nil && s.Walk.From != nil)
		}
		for _, want := range []string{"true false false", "false true false", "false false true"} {
			if !strings.Contains(stages.String(), want) {
				t.Errorf("no state is touring, scouting, searching = %s", want)
			}
		}
		var nodes []int64
		for _, run := range expectLeastInShards(t, c, 8) {
			nodes = append(nodes, run.Nodes)
		}
		if slices.Max(nodes) > 2*slices.Min(nodes) {
			t.Errorf("the shards are uneven: %v", nodes)
		}
	}
}

func TestPrunedSearchesResumeAndSplit(t *testing.T) {
	if testing.Short() {
		t.Skip("takes two seconds")
	}
	b := randomLattice(48)
	pruned := single(func(ctx context.Context) (*lattice.Vector, error) {
		v, _, err := lattice.ProbablyShortestVector(ctx, b, 1, nil)
		return v, err
	}, showVector)
	states := expectResumes(t, pruned, 3, false)
	// The answer is the same almost whatever the trials do, but their last basis is not.
	middle, last := &resume.Run{State: states[len(states)*2/3], Mark: func() {}}, states[len(states)-1]
	if pruned.under(t, middle, new([]string)); last.Trials.Done != 17 || fmt.Sprint(middle.Basis) != fmt.Sprint(last.Basis) {
		t.Errorf("%d trials, which end on another basis if they are resumed", last.Trials.Done)
	}
	runs := expectLeastInShards(t, pruned, 5)
	miss := 1.0
	for _, run := range runs {
		for range run.Trials.Done - 1 { // the first was the plan's
			miss *= 1 - run.Trials.Chance
		}
	}
	if miss > 0.01 || fmt.Sprint(runs[0].Basis) == fmt.Sprint(runs[1].Basis) {
		t.Errorf("the shards miss with the chance %g, or share their trials", miss)
	}
}

func TestBKZResumes(t *testing.T) {
	blocks := func(b *intmat.Matrix, size int, opts *lattice.BlockOptions) computation {
		return single(func(ctx context.Context) (*lattice.Result, error) { return lattice.BKZ(ctx, b, size, opts) }, func(r *lattice.Result) string { return fmt.Sprint(*r) })
	}
	rapid.Check(t, func(t *rapid.T) {
		b, opts := searchLattices().Draw(t, "b"), &lattice.BlockOptions{Gram: rapid.Bool().Draw(t, "gram"), Transform: rapid.Bool().Draw(t, "transform")}
		if opts.Gram {
			b = gramOf(b)
		}
		expectResumes(t, blocks(b, 3, opts), 3, false)
	})
	b := randomLattice(36)
	expectResumes(t, blocks(gramOf(stack(b, b)), 24, &lattice.BlockOptions{Gram: true, Transform: true}), 4, false)
}

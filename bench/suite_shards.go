package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
)

// nodeCounts is the work of one search, whole and in shards.
type nodeCounts struct {
	Whole  int64   `json:"whole"` // its preparation included
	Plan   int64   `json:"plan"`
	Shards []int64 `json:"shards"`
}

func (c *nodeCounts) inShards() (sum int64) {
	for _, nodes := range c.Shards {
		sum += nodes
	}
	return sum
}

func (c *nodeCounts) overhead() float64 { return float64(c.Plan+c.inShards()) / float64(c.Whole) }

func (c *nodeCounts) imbalance() float64 {
	return float64(slices.Max(c.Shards)) * float64(len(c.Shards)) / float64(c.inShards())
}

func shardSuites() []suite {
	return []suite{{
		name: "shards", title: "Shards",
		note: "The time is that of the unsharded search. The targets compare the node counts that --nodes reports.",
		targets: []target{
			countsAtMost("The plan and all shards take at most 1.3× the nodes of the unsharded run", 1.3, (*nodeCounts).overhead),
			countsAtMost("The largest shard takes at most 2× the mean", 2, (*nodeCounts).imbalance),
		},
		cases: []workload{shardCase(50, 64), shardCase(60, 256)},
	}}
}

func countsAtMost(text string, goal float64, of func(*nodeCounts) float64) target {
	return target{text, func(cases []caseResult, _ machine) (verdict, string) {
		v, figures := holds, []string{}
		for _, c := range cases {
			if c.Nodes == nil {
				return undecided, c.Name + " was not counted"
			} else if !(of(c.Nodes) <= goal) {
				v = missed
			}
			figures = append(figures, fmt.Sprintf("%.3f× on %s", of(c.Nodes), c.Name))
		}
		return v, strings.Join(figures, ", ")
	}}
}

func shardCase(n, shards int) workload {
	return workload{fmt.Sprint("shards-", n), func(w *workspace) (*job, error) {
		input, _ := randomLattice(w, n)
		rooster, err := w.tools.path(context.Background(), roosterTool)
		log, search := w.stem+".nodes", []string{"svp", input, "--json", "--nodes"}
		j := &job{rooster: command{tool: tool{name: "sh"}, args: slices.Concat([]string{"-c", `exec "$@" 2>"$0"`, log, rooster}, search)}}
		j.check = func(ctx context.Context, output string) (string, error) {
			want, err := os.ReadFile(output)
			if err != nil {
				return "", err
			}
			whole, err := os.ReadFile(log)
			if err != nil {
				return "", err
			}
			counts := &nodeCounts{Whole: nodesIn(string(whole))}
			got, err := runInShards(ctx, w, search, shards, counts)
			if err != nil {
				return "", err
			} else if !bytes.Equal(got, want) {
				return "", &wrongError{"the merged shards give another answer"}
			}
			j.nodes = counts
			return fmt.Sprint("its ", shards, " shards"), nil
		}
		return j, err
	}}
}

// runInShards plans a search, runs its shards in turn, and returns their merged answer.
func runInShards(ctx context.Context, w *workspace, search []string, shards int, counts *nodeCounts) ([]byte, error) {
	plan, merge := w.stem+".plan", []string{"merge", "--json"}
	_ = os.Remove(plan) // an earlier run's, if there was one
	count := func(flags ...string) (int64, error) {
		_, e, err := w.consult(ctx, command{tool: roosterTool, args: slices.Concat(search, []string{"--plan", plan}, flags)})
		return nodesIn(e.lastWords), err
	}
	var err error
	counts.Shards = make([]int64, shards)
	counts.Plan, err = count()
	for i := 0; i < shards && err == nil; i++ {
		merge = append(merge, fmt.Sprintf("%s.%d.json", w.stem, i+1))
		counts.Shards[i], err = count("--shard", fmt.Sprintf("%d/%d", i+1, shards), "-o", merge[len(merge)-1])
	}
	if err != nil {
		return nil, err
	} else if counts.Whole == 0 || counts.Plan == 0 || counts.inShards() == 0 {
		return nil, fmt.Errorf("%s reported no nodes", roosterTool.name)
	}
	text, _, err := w.consult(ctx, command{tool: roosterTool, args: merge})
	return text, err
}

// nodesIn returns the count with which --nodes ends standard error, or 0.
func nodesIn(stderr string) (nodes int64) {
	_, _ = fmt.Sscanf(stderr[max(0, strings.LastIndex(stderr, "rooster:")):], "rooster: %d nodes", &nodes)
	return nodes
}

package main

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

const blank = "–"

// threeDigits formats a positive number to three significant digits, or whole.
func threeDigits(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(rounded)+1e-9))), 64)
}

func megabytes(bytes int64) string {
	if bytes == 0 {
		return blank
	}
	return fmt.Sprintf("%.0f", float64(bytes)/megabyte)
}

const megabyte = 1_000_000

func (t timing) String() string {
	switch t.Outcome {
	case finished:
		return threeDigits(t.Seconds)
	case limited, stopped:
		return "> " + threeDigits(t.Seconds)
	case failed:
		return "failed"
	}
	return blank
}

func (r ratio) String() string {
	switch {
	case !r.known():
		return blank
	case r.atLeast:
		return "at least " + threeDigits(r.value) + "×"
	}
	return threeDigits(r.value) + "×"
}

// literal keeps a program's message from being read as Markdown.
func literal(message string) string {
	return "`" + strings.ReplaceAll(message, "`", "'") + "`"
}

func writeReport(w io.Writer, r *results) {
	m := r.Machine
	fmt.Fprintf(w, "Measured on %d cores of %s (%s kernels), %s, %s, with seed %d.\n", m.Cores, m.CPU, m.ISA, m.Platform, m.Go, r.Seed)
	var peers []string
	for _, name := range peerNames {
		if version, ran := r.Versions[name]; ran {
			peers = append(peers, strings.TrimSpace(name+" "+version))
		}
	}
	if len(peers) > 0 {
		fmt.Fprintf(w, "Peers: %s.\n", strings.Join(peers, ", "))
	}
	fmt.Fprintln(w, `Times are in seconds, and "> t" is a peer stopped after t. The ratio is the fastest peer's time over Rooster's.`)
	fmt.Fprintf(w, "\n    %s\n", strings.Join(r.Commands, "\n    "))
	for _, s := range allSuites() {
		if cases := r.of(s); len(cases) > 0 {
			fmt.Fprintf(w, "\n### %s\n", s.title)
			if s.note != "" {
				fmt.Fprintf(w, "\n%s\n", s.note)
			}
			writeTimes(w, cases)
			writeTargets(w, s, cases, m)
			writeRemarks(w, s, cases)
		}
	}
}

// column is left out of a table in which all its cells are blank.
type column struct {
	head string
	cell func(caseResult) string
	foot ratio
}

func ratioColumn(head string, cases []caseResult, of func(caseResult) ratio) column {
	return column{head, func(c caseResult) string { return of(c).String() }, geometricMean(cases, of)}
}

func peerColumn(name string) column {
	return column{head: name, cell: func(c caseResult) string {
		t := c.Peers[name]
		if best, ok := c.fastestPeer(); ok && t == best && t.Outcome == finished {
			return "**" + t.String() + "**"
		}
		return t.String()
	}}
}

func checkCell(c caseResult) string {
	switch {
	case c.void():
		return "**void**"
	case c.Unchecked != "":
		return "**unchecked**"
	}
	return c.CheckedBy
}

func writeTimes(w io.Writer, cases []caseResult) {
	columns := []column{{head: "Rooster", cell: func(c caseResult) string { return c.Rooster.String() }}}
	for _, name := range peerNames {
		if name != blaster {
			columns = append(columns, peerColumn(name))
		}
	}
	columns = append(columns,
		ratioColumn("Ratio", cases, caseResult.ratio),
		ratioColumn("AVX2 alone", cases, caseResult.avx2Ratio),
		peerColumn(blaster),
		column{head: "One thread", cell: func(c caseResult) string { return c.OneThread.String() }},
		ratioColumn("Speed-up", cases, caseResult.speedUp),
		column{head: "Median of pairs", cell: pairsCell},
		column{head: "Peak MB", cell: func(c caseResult) string {
			if c.MemoryBound == 0 {
				return blank
			}
			return megabytes(c.Rooster.PeakBytes) + " of " + megabytes(c.MemoryBound)
		}},
		column{head: "Checked by", cell: checkCell},
	)
	columns = slices.DeleteFunc(columns, func(col column) bool {
		return !slices.ContainsFunc(cases, func(c caseResult) bool { return col.cell(c) != blank })
	})
	row := func(first string, cell func(column) string) {
		for _, col := range columns {
			first += " | " + cell(col)
		}
		fmt.Fprintf(w, "| %s |\n", first)
	}
	fmt.Fprintln(w)
	row("Case", func(col column) string { return col.head })
	row("---", func(column) string { return "---:" })
	for _, c := range cases {
		row(c.Name, func(col column) string { return col.cell(c) })
	}
	if len(cases) > 1 && geometricMean(cases, caseResult.ratio).known() {
		row("Geometric mean", func(col column) string { return strings.TrimPrefix(col.foot.String(), blank) })
	}
}

func writeTargets(w io.Writer, s suite, cases []caseResult, m machine) {
	fmt.Fprint(w, "\n| Target | Measured | Verdict |\n| --- | --- | --- |\n")
	for _, t := range append([]target{confirmed()}, s.targets...) {
		v, figure := t.assess(cases, m)
		fmt.Fprintf(w, "| %s | %s | %s |\n", t.goal, figure, v)
	}
}

// writeRemarks lists failures, and what the verdicts leave out.
func writeRemarks(w io.Writer, s suite, cases []caseResult) {
	var remarks []string
	if len(cases) < len(s.cases) {
		remarks = append(remarks, fmt.Sprintf("The verdicts cover only %d of the %d cases.", len(cases), len(s.cases)))
	}
	absent := map[string]bool{}
	for _, c := range cases {
		if c.void() {
			remarks = append(remarks, fmt.Sprintf("%s is void: %s", c.Name, literal(c.Void)))
		} else if c.Unchecked != "" {
			remarks = append(remarks, fmt.Sprintf("%s is unchecked: %s", c.Name, literal(c.Unchecked)))
		}
		for _, name := range peerNames {
			switch t := c.Peers[name]; {
			case t.Outcome == failed:
				remarks = append(remarks, fmt.Sprintf("%s failed on %s: %s", name, c.Name, literal(t.Failure)))
			case t.Outcome == left && name != blaster:
				absent[name] = true
			}
		}
	}
	if len(absent) > 0 {
		remarks = append(remarks, fmt.Sprintf("The verdicts leave out peers that were not run: %s.", strings.Join(slices.Sorted(maps.Keys(absent)), ", ")))
	}
	if len(remarks) > 0 {
		fmt.Fprintf(w, "\n- %s\n", strings.Join(remarks, "\n- "))
	}
}

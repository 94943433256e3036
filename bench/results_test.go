package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func took(seconds float64) timing { return timing{Outcome: finished, Seconds: seconds} }

// against is a case that Rooster did in one second.
func against(name string, peers map[string]timing) caseResult {
	return caseResult{Suite: "lll", Name: name, Rooster: took(1), Peers: peers, CheckedBy: flint}
}

func TestRatio(t *testing.T) {
	limit, broken := timing{Outcome: limited, Seconds: 9}, timing{Outcome: failed}
	for want, peers := range map[string]map[string]timing{
		"2.00×":          {flint: took(2), fplll: took(5), pari: limit},
		"3.00×":          {flatter: {Outcome: stopped, Seconds: 3}, flint: took(3)},
		"4.00×":          {flint: took(4), fplll: broken, blaster: took(0.1)},
		"at least 9.00×": {flint: limit, fplll: broken, pari: took(20)},
		blank:            {flint: broken, pari: {Outcome: left}},
	} {
		if got := against("", peers).ratio().String(); got != want {
			t.Errorf("%v: ratio %s, want %s", peers, got, want)
		}
	}
}

func TestTargets(t *testing.T) {
	a, b := against("a", map[string]timing{flint: took(2), fplll: took(2)}), against("b", map[string]timing{flint: took(8)})
	a.Pairs, b.Pairs, a.AVX2, b.AVX2 = []float64{1.1, 1.9, 2}, []float64{1.2, 1.3, 1.5, 2}, took(2), took(4)
	a.Rooster.PeakBytes, a.MemoryBound, b.Rooster.PeakBytes, b.MemoryBound = 60e6, 55e6, 70e6, 99e6
	bounded := against("c", map[string]timing{flint: {Outcome: limited, Seconds: 2}})
	void, unchecked, slow := b, b, b
	void.Void, unchecked.Unchecked, slow.Rooster = "wrong", "no FLINT", took(30)
	two, wide := machine{Cores: 2, ISA: "avx2"}, machine{Cores: 8, ISA: "avx512"}
	for i, c := range []struct {
		target  target
		cases   []caseResult
		machine machine
		want    verdict
		figure  string
	}{
		{meanAtLeast(3), []caseResult{a, b}, two, holds, "4.00×"},
		{meanAtLeast(5), []caseResult{a, b}, two, missed, "4.00×"},
		{meanAtLeast(3), []caseResult{bounded, b}, two, holds, "at least 4.00×"},
		{meanAtLeast(5), []caseResult{bounded, b}, two, undecided, "at least 4.00×"},
		{meanAtLeast(3), []caseResult{against("d", nil), b}, two, undecided, "8.00×"},
		{meanAtLeast(1), []caseResult{a, void}, two, missed, "b is void"},
		{confirmed(), []caseResult{a, unchecked}, two, undecided, "2 answered, but not every answer was checked"},
		{noCaseBelow(1), []caseResult{b, a}, two, holds, "2.00× on a"},
		{noCaseBelow(3), []caseResult{bounded, a}, two, missed, "2.00× on a"},
		{noCaseBelow(3).on("b"), []caseResult{a, b}, two, holds, "8.00× on b"},
		{noSlowerThan(fplll), []caseResult{a, b}, two, undecided, "– on b"},
		{avx2MeanAtLeast(2), []caseResult{a, b}, two, holds, "4.00×"},
		{avx2MeanAtLeast(2), []caseResult{a, b}, wide, missed, "1.41×"},
		{twoThreadsGive(1.5), []caseResult{a, b}, two, missed, "1.40× on b"},
		{twoThreadsGive(1.5), []caseResult{a}, wide, undecided, "1.90× on a, with 8 cores"},
		{memoryWithin(""), []caseResult{b, a}, two, missed, "60 of 55 MB on a"},
		{memoryWithin(""), []caseResult{b}, two, holds, "70 of 99 MB on b"},
		{growthAtMost("", 25, "a", "b"), []caseResult{a, slow}, two, missed, "30.0×"},
		{growthAtMost("", 35, "a", "b", "c"), []caseResult{a, slow}, two, undecided, "30.0×, then –"},
		{finishes("b"), []caseResult{a}, two, undecided, "b was not run"},
	} {
		if got, figure := c.target.assess(c.cases, c.machine); got != c.want || figure != c.figure {
			t.Errorf("%d, %s: %v at %q, want %v at %q", i, c.target.goal, got, figure, c.want, c.figure)
		}
	}
}

func sampleResults() *results {
	return &results{Machine: machine{CPU: "test", Cores: 2}, Versions: map[string]string{flint: "3.5.0"}, Cases: []caseResult{
		against("gm-120", map[string]timing{flint: took(8), fplll: {Outcome: stopped, Seconds: 8}, flatter: {Outcome: left}}),
		against("knap-60x600", map[string]timing{flint: took(0.5), fplll: {Outcome: failed, Failure: "a `crash`"}}),
	}}
}

func TestReport(t *testing.T) {
	var out strings.Builder
	writeReport(&out, sampleResults())
	for _, want := range []string{
		"Peers: FLINT 3.5.0.",
		`| Case | Rooster | FLINT | fplll | Ratio | Checked by |
| --- | ---: | ---: | ---: | ---: | ---: |
| knap-60x600 | 1.00 | **0.500** | failed | 0.500× | FLINT |
| gm-120 | 1.00 | **8.00** | > 8.00 | 8.00× | FLINT |
| Geometric mean |  |  |  | 2.00× |  |`,
		"| No case below 1× | 0.500× on knap-60x600 | **missed** |",
		"only 2 of the 10 cases",
		"fplll failed on knap-60x600: `a 'crash'`",
		"not run: flatter.",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the report lacks %q:\n%s", want, &out)
		}
	}
}

func TestThreeDigits(t *testing.T) {
	for x, want := range map[float64]string{0.00012345: "0.000123", 0.001: "0.00100", 0.9999: "1.00", 12.34: "12.3", 1234.4: "1234"} {
		if got := threeDigits(x); got != want {
			t.Errorf("%g prints as %s, want %s", x, got, want)
		}
	}
}

func TestLaterResultsReplaceEarlierOnes(t *testing.T) {
	files := []string{filepath.Join(t.TempDir(), "old"), filepath.Join(t.TempDir(), "new")}
	save := func(r *results, file string) {
		if err := r.save(file); err != nil {
			t.Fatal(err)
		}
	}
	later := sampleResults()
	later.Cases = []caseResult{against("gm-120", map[string]timing{flint: took(18)})}
	save(sampleResults(), files[0])
	save(later, files[1])
	r, err := loadResults(files)
	if err != nil {
		t.Fatal(err)
	}
	if mean := geometricMean(r.of(allSuites()[0]), caseResult.ratio); math.Abs(mean.value-3) > 1e-9 {
		t.Errorf("mean %v, want 3", mean)
	}
	later.Machine.Cores++
	save(later, files[1])
	if _, err := loadResults(files); err == nil {
		t.Error("the results of two machines were joined")
	}
}

func TestChart(t *testing.T) {
	file := filepath.Join(t.TempDir(), "chart.svg")
	if err := drawChart(file, &results{}, allSuites()); err == nil {
		t.Error("no error for a chart of nothing")
	}
	if err := drawChart(file, sampleResults(), allSuites()); err != nil {
		t.Fatal(err)
	}
	svg, err := os.ReadFile(file)
	for _, want := range []string{">gm-120<", ">8.00×<", ">0.500×<", "geometric mean 2.00×"} {
		if !strings.Contains(string(svg), want) {
			t.Errorf("the chart lacks %q (%v)", want, err)
		}
	}
}

func TestCommandLineOmitsLocalFiles(t *testing.T) {
	got := commandLine([]string{"lll", "--json", "/x", "--prefix=/y", "--case", "a|b", "--race"})
	if want := "go run ./bench lll --case 'a|b' --race"; got != want {
		t.Errorf("%s, want %s", got, want)
	}
}

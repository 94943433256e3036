package cli

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/spf13/pflag"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/testenv"
)

// answerOf runs a command without starting a process, and returns what it prints.
func answerOf(t *testing.T, args ...string) (string, int) {
	t.Helper()
	all := commands()
	c := all[slices.IndexFunc(all, func(c *command) bool { return strings.HasPrefix(c.use+" ", args[0]+" ") })]
	var opts options
	flags := pflag.NewFlagSet(args[0], pflag.ContinueOnError)
	opts.declare(flags)
	flags.BoolVar(&opts.batch, "batch", false, "")
	if c.flags != nil {
		c.flags(flags)
	}
	err := flags.Parse(slices.Concat(args[1:], []string{"--quiet", "--threads=1"}))
	if err == nil {
		err = opts.check()
	}
	j := &job{options: opts, ctx: t.Context(), args: flags.Args(), console: newConsole(false), salvaging: new(atomic.Bool)}
	if err == nil && c.prepare != nil {
		err = c.prepare(j)
	}
	var out strings.Builder
	status := 0
	if err == nil && opts.batch {
		status, err = runBatch(c, j, &out)
	} else if err == nil {
		status, err = answerTo(&out, c, j)
	}
	if err != nil {
		t.Fatalf("%q: %v", args, err)
	}
	return out.String(), status
}

// Each command answers a line of a batch as it answers that input alone.
func TestEveryCommandTakesABatch(t *testing.T) {
	const lattice, polynomial = "[[19 7][30 12]]", "x^4 - 1"
	withoutLines := []string{"gen", "version", "merge", "cluster", "fplll", "flatter"}
	samples := map[string][]string{ // the input, then other arguments
		"lll": {lattice}, "check": {lattice}, "profile": {lattice}, "bkz": {lattice}, "hkz": {lattice}, "svp": {lattice},
		"cvp": {lattice + " [4 1/2]"}, "short": {lattice, "--bound", "20"}, "aut": {lattice}, "isom": {lattice, "[[3 3][2 -4]]"},
		"kernel": {"[[2][3]]"}, "hnf": {lattice}, "snf": {lattice},
		"factor": {polynomial}, "hensel": {polynomial, "--mod", "5", "--power", "2"}, "resultant": {polynomial, "x+2"},
		"relation": {"1.4142135623730950, 2.8284271247461901"}, "minpoly": {"1.4142135623730950"},
		"approx": {"1.41421356237, 1.73205080757", "--epsilon", "0.1"}, "cfrac": {"(1+sqrt(5))/2"},
		"simplify": {"1/a", "--where", "a^3-a-1"}, "equal": {"a^3 = a+1", "--where", "a^3-a-1"}, "gcd": {"13, 5+i", "--ring", "-1"},
	}
	for _, cmd := range newRoot(new(int)).Commands() {
		name, sample := cmd.Name(), samples[cmd.Name()]
		if slices.Contains(withoutLines, name) {
			continue
		}
		if cmd.Flags().Lookup("batch") == nil || sample == nil {
			t.Errorf("%s needs --batch, and a sample here", name)
			continue
		}
		alone, _ := answerOf(t, slices.Concat([]string{name, "--json"}, sample)...)
		lines := "\ufeff# a comment\r\n%1 = " + sample[0] + ";\r\n\r\n)?(\n" + sample[0][:3] + "\\\n" + sample[0][3:]
		got, status := answerOf(t, slices.Concat([]string{name, "--batch", lines}, sample[1:])...)
		failure, ok := strings.CutPrefix(strings.TrimSuffix(got, alone), alone+`{"error":`)
		if !ok || status != exitBadInput || !strings.Contains(failure, "line 4, column 1") || !strings.HasSuffix(failure, `"line":4}`+"\n") || strings.Count(got, "\n") != 3 {
			t.Errorf("%s --batch ended with status %d and printed\n%swhere one answer is\n%s", name, status, got, alone)
		}
	}
}

// printed is a matrix or vector as one format prints it.
type printed struct {
	text       string
	rows, cols int
	entries    []string
}

// printedTables returns every matrix and vector that the commands print in a format
// for inputs of each shape, having checked that it reads back as --json gives it.
func printedTables(t *testing.T, style format.Style) (all []printed) {
	const big = "-123456789012345678901234567890"
	calls := []string{
		"gen knapsack 1 70: basis", "gen A 1: gram", "gen qary 3 1 9 --columns: basis", "isom [[1,2]] [[2,1]]: transform",
		"cvp [[3,1]] --target [7,1/2]: vector", "svp [[" + big + "]]: vector", "svp [[3,1],[0,2]]: vector",
		"short [[1,0],[0,2]] --bound 1: vectors", "short [[2]] --bound 16: vectors", "short [[1,0],[0,2]] --bound 4 --columns: vectors",
		"short [[3,0],[0,2]] --bound 4 --columns: vectors", "short [[3,0],[0,2]] --bound 1 --columns: vectors",
		"aut [[1,0],[0,2]]: order generators", "relation 1.4142135623730950 2.8284271247461901: relation",
	}
	for _, input := range []string{"[]", "[[0,0]]", "[[" + big + "]]", "[[1," + big + ",3]]", "[[6],[10],[15]]", "[[19,7],[30,12],[49,19]]"} {
		for _, call := range []string{
			"lll %s --transform: basis transform kernel", "lll %s --columns --transform: basis transform kernel", "bkz %s: basis", "hkz %s: basis",
			"hnf %s --transform: basis transform kernel", "kernel %s: basis", "kernel %s --columns: basis", "snf %s --transform: invariants left right",
		} {
			calls = append(calls, fmt.Sprintf(call, input))
		}
	}
	for _, call := range calls {
		line, keys, _ := strings.Cut(call, ": ")
		object, _ := answerOf(t, strings.Fields(line+" --json")...)
		text, _ := answerOf(t, strings.Fields(line+" --format "+style.String())...)
		parts := strings.Split(strings.TrimSuffix(text, "\n"), "\n\n")
		for i, value := range valuesOf(t, object, strings.Fields(keys)) {
			want, err := format.ParseMatrix(t.Context(), value, nil)
			if err != nil {
				t.Fatal(err)
			}
			table := printed{rows: want.Matrix.Rows(), cols: want.Matrix.Cols(), entries: integersIn(want.Matrix.String())}
			if i == len(parts) && len(table.entries) == 0 {
				break // an empty kernel is not printed
			}
			table.text = parts[i]
			got, err := format.ParseMatrix(t.Context(), []byte(table.text), nil)
			if err != nil || !got.Matrix.Equal(want.Matrix) && len(table.entries)+len(integersIn(got.Matrix.String())) > 0 {
				t.Errorf("%s --format %v: %q read back as %v (%v), want %s", line, style, table.text, got, err, value)
			}
			all = append(all, table)
		}
	}
	return all
}

// valuesOf returns the members of a JSON object, with each generator on its own.
func valuesOf(t *testing.T, object string, keys []string) (values []json.RawMessage) {
	var members map[string]json.RawMessage
	if err := json.Unmarshal([]byte(object), &members); err != nil {
		t.Fatal(err)
	}
	for _, key := range keys {
		list := []json.RawMessage{members[key]}
		if key == "generators" {
			if err := json.Unmarshal(members[key], &list); err != nil {
				t.Fatal(err)
			}
		}
		values = append(values, list...)
	}
	return values
}

func integersIn(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("[] ", r) })
}

func TestEveryFormatReadsBack(t *testing.T) {
	for _, style := range outputStyles {
		if style != format.LaTeX && (!testing.Short() || style == format.CSV) {
			printedTables(t, style)
		}
	}
}

// checkPeerReads has a program evaluate each printed table, and print its sizes
// and entries, or 0 if it has none. Several vectors are first joined in a list.
func checkPeerReads(t *testing.T, style format.Style, preamble string, program ...string) {
	cmd := exec.Command(testenv.Program(t, program[0]), program[1:]...)
	script, want := preamble+"\n", ""
	for _, table := range printedTables(t, style) {
		if text := table.text; strings.Contains(text, "]\n[") {
			table.text = "[" + strings.ReplaceAll(text, "\n", ",") + "]"
		}
		script += "show(" + table.text + ")\n"
		if len(table.entries) == 0 {
			want += "0\n"
		} else {
			want += fmt.Sprintf("[%d, %d, %s]\n", table.rows, table.cols, strings.Join(table.entries, ", "))
		}
	}
	cmd.Stdin = strings.NewReader(script)
	if got, err := cmd.CombinedOutput(); err != nil || strings.ReplaceAll(string(got), "\r", "") != want {
		t.Errorf("%s printed (%v)\n%s\nwant\n%s", program[0], err, got, want)
	}
}

func TestPARIReadsEveryAnswer(t *testing.T) {
	checkPeerReads(t, format.PARI, `flat(M) = if(#M && #M~, concat(matsize(M), concat(vector(#M~, i, M[i,]))), 0);
show(x) = print(flat(if(type(x) == "t_VEC" && #x && type(x[1]) == "t_VEC", Mat(x~), Mat(x))));`, "gp", "-q", "-f")
}

func TestPythonReadsEveryAnswer(t *testing.T) {
	checkPeerReads(t, format.Python, `def show(x):
    x = [x] if isinstance(x, int) else x
    rows = x if x and isinstance(x[0], list) else [x]
    print([len(rows), len(rows[0]), *sum(rows, [])] if rows[0] else 0)
`, "python3", "-")
}

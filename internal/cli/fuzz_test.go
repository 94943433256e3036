package cli

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/spf13/pflag"
	"golang.org/x/text/encoding/unicode"

	"github.com/rooster-math/rooster/internal/pasted"
)

func batchLinesOf(t *testing.T, in io.Reader, skip int) (lines []string) {
	for r := newLineReader(in, skip, 16); ; {
		round, err := r.next()
		for _, line := range round {
			lines = append(lines, fmt.Sprintf("%d:%s", line.number, line.text))
		}
		if errors.Is(err, io.EOF) {
			return lines
		} else if err != nil {
			t.Fatal(err)
		}
	}
}

// The lines of a batch depend neither on how the text arrives nor on its encoding,
// and are those of a plain split.
func FuzzBatchLines(f *testing.F) {
	for _, seed := range []string{"a\n\n# b\r\n#N/A\rc", "1\\\n2\n// 3\\\n4\\", "\ufeff;;\n(* a *)\n/* b */ c", "\xff\xfea\x00\r\x00\n\x00", "\xfe"} {
		f.Add(seed, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, skipped uint8) {
		skip := int(skipped % 4)
		got := batchLinesOf(t, strings.NewReader(text), skip)
		same := func(name string, want []string) {
			if !slices.Equal(got, want) {
				t.Fatalf("got %q, but %s %q", got, name, want)
			}
		}
		same("byte by byte", batchLinesOf(t, iotest.OneByteReader(strings.NewReader(text)), skip))
		if strings.HasPrefix(text, "\xff\xfe") || strings.HasPrefix(text, "\xfe\xff") {
			return
		}
		if utf8.ValidString(text) {
			wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
			same("in UTF-16", batchLinesOf(t, strings.NewReader(wide), skip))
		}
		var want []string
		lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
		for i := skip; i < len(lines); i++ {
			first := i
			for i+1 < len(lines) && pasted.Continues([]byte(lines[i])) {
				i++
			}
			if line := strings.Join(lines[first:i+1], "\n"); !pasted.HoldsNothing([]byte(line)) {
				want = append(want, fmt.Sprintf("%d:%s", first+1, line))
			}
		}
		same("by splitting", want)
	})
}

var exactSpelling = regexp.MustCompile(`^([-+]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]{1,4}))?(?:/([-+]?[0-9]+))?$`)

// checkExact compares parseExact with the value of the digits.
func checkExact(t *testing.T, text string) {
	got, err := parseExact(text)
	parts := exactSpelling.FindStringSubmatch(text)
	if parts == nil {
		if err == nil && !strings.ContainsAny(text, "eE") {
			t.Fatalf("%q read as %v", text, got)
		}
		return
	}
	integer := func(digits, otherwise string) *big.Int {
		if digits == "" {
			digits = otherwise
		}
		x, _ := new(big.Int).SetString(digits, 10)
		return x
	}
	top, bottom, ten := integer(parts[1]+"0"+parts[2]+parts[3], ""), integer(parts[5], "1"), big.NewInt(10)
	if wantErr := parts[2]+parts[3] == "" || bottom.Sign() == 0; wantErr || err != nil {
		if !wantErr || err == nil {
			t.Fatalf("%q: got %v (%v)", text, got, err)
		}
		return
	}
	shift := integer(parts[4], "0").Int64() - int64(len(parts[3]))
	top.Mul(top, new(big.Int).Exp(ten, big.NewInt(max(shift, 0)), nil))
	bottom.Mul(bottom, new(big.Int).Exp(ten, big.NewInt(max(-shift, 0)), nil))
	if want := new(big.Rat).SetFrac(top, bottom); got.Cmp(want) != 0 {
		t.Fatalf("%q read as %v, want %v", text, got, want)
	}
}

// No flag of any command panics on a value, and what it takes it takes again as it
// shows it. Sorting a command line into flags and inputs loses and reorders nothing.
func FuzzFlags(f *testing.F) {
	for _, seed := range []string{
		"0.51", "010/020", "-1e-3", "1h2m", "18446744073709551616", "pari", "2/7", "a.svg", "lll -2.5 --delta=3/4 -o -x -- -q", "--threads 2 cvp --target",
	} {
		f.Add(seed)
	}
	root := newRoot(new(int))
	var flags []*pflag.Flag
	collect := func(flag *pflag.Flag) { flags = append(flags, flag) }
	root.PersistentFlags().VisitAll(collect)
	for _, cmd := range root.Commands() {
		cmd.Flags().VisitAll(collect)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkExact(t, text)
		if d, err := parseTimeout(text); err == nil {
			if again, err := parseTimeout(d.String()); d < 0 || err != nil || again != d {
				t.Fatalf("%q is the time %v, which reads as %v (%v)", text, d, again, err)
			}
		}
		for _, flag := range flags {
			if _, repeatable := flag.Value.(pflag.SliceValue); repeatable {
				continue // it would keep every text
			}
			if err := flag.Value.Set(text); err != nil && err.Error() == "" {
				t.Fatalf("--%s refuses %q without a reason", flag.Name, text)
			} else if shown := flag.Value.String(); err == nil && flag.Value.Set(shown) != nil {
				t.Fatalf("--%s takes %q, but not %q", flag.Name, text, shown)
			}
		}
		args := strings.Fields(text)
		marked := markInputs(root, slices.Clone(args))
		if !slices.Contains(marked, "--") {
			return // cobra reports a mistake
		}
		words := func(args []string) []string {
			return slices.DeleteFunc(slices.Sorted(slices.Values(args)), func(arg string) bool { return arg == "--" })
		}
		if !slices.Equal(words(marked), words(args)) && lookup(args[len(args)-1], root.PersistentFlags()) == nil && !strings.HasPrefix(args[len(args)-1], "--") {
			t.Fatalf("%q became %q", args, marked)
		}
		if again := markInputs(root, slices.Clone(marked)); len(marked) > 0 && marked[0] == "lll" && !slices.Equal(again, marked) {
			t.Fatalf("%q became %q, and then %q", args, marked, again)
		}
	})
}

// A drop-in takes each argument as a flag, a flag's value or a file, or refuses with a reason.
func FuzzDropInArguments(f *testing.F) {
	for _, seed := range []string{"-a bkz -b 20 -of buk in.txt", "-d 0.75 -e .51 -bkzmaxtime 1e3 -v", "-rhf 1.02 -q in out", "-alpha nan -x", "-logcond"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		args := strings.Fields(text)
		for _, d := range dropIns() {
			r := d.start()
			flags, taken := r.flags(), 0
			files, err := parseDropIn(flags, args)
			if err == nil {
				for i := 0; i < len(args); i++ {
					if flag, ok := flags[args[i]]; ok && flag.set != nil {
						i, taken = i+1, taken+2
					} else if ok {
						taken++
					}
				}
				if taken+len(files) != len(args) {
					t.Fatalf("%s: of %q, flags took %d and the files are %q", d.name, args, taken, files)
				}
				_, err = r.settle(files, new(options))
			}
			if err != nil && err.Error() == "" {
				t.Fatalf("%s refuses %q without a reason", d.name, args)
			}
		}
	})
}

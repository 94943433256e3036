package format_test

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rooster-math/rooster/format"
)

// checkPlace requires of an error a line of text, and a column on that line.
func checkPlace(t *testing.T, text string, err error) {
	syntax, ok := errors.AsType[*format.SyntaxError](err)
	if !ok || syntax.Line < 1 || syntax.Column < 1 || syntax.Cause == "" || strings.ContainsAny(syntax.Cause, "\n\r\x1b") {
		t.Fatalf("the error %q has no place, or no cause on one line", err)
	}
	if !isPlainText(text) {
		return
	}
	if lines := strings.Split(text, "\n"); syntax.Line > len(lines) || syntax.Column > utf8.RuneCountInString(lines[syntax.Line-1])+1 {
		t.Fatalf("the error %q lies outside the text", err)
	}
}

// isPlainText reports whether text is UTF-8 with only line feeds between its lines.
func isPlainText(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsAny(text, "\r\ufeff\u0085\u2028\u2029")
}

// checkWrappings requires that read gives the same for text however it is encoded,
// and below a comment. It gives "" for a refusal.
func checkWrappings(t *testing.T, text string, read func(string) string) {
	if !isPlainText(text) {
		return
	}
	want := read(text)
	for i, wrap := range append(encodings[1:], around("\n \n", ""), around("", " \n\n")) {
		if got := read(wrap(text)); got != want {
			t.Fatalf("read as %q, but in wrapping %d as %q", want, i, got)
		}
	}
}

var (
	onlyIntegers  = regexp.MustCompile(`^[-+0-9\s,;:|~"'()\[\]{}<>]*$`)
	signedInteger = regexp.MustCompile(`-?[0-9]+`)
)

// checkNothingLost requires that a text of integers and punctuation gives just those integers.
func checkNothingLost(t *testing.T, text string, entries []string) {
	if !onlyIntegers.MatchString(text) {
		return
	}
	want := signedInteger.FindAllString(text, -1)
	for i, digits := range want {
		x, _ := new(big.Int).SetString(digits, 10)
		want[i] = x.String()
	}
	if slices.Sort(want); !slices.Equal(slices.Sorted(slices.Values(entries)), want) {
		t.Fatalf("read the entries %v", entries)
	}
}

// passedOver reports whether the reader says that it took some text for no entries.
func passedOver(notes []string) bool {
	return slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, "skipped") || strings.Contains(note, "FLINT") })
}

func fuzzOptions(settings uint8) *format.ReadOptions {
	from := [...]format.Style{format.Default, format.Default, format.Default, format.Default, format.PARI, format.CSV, format.Table, format.FLINT}
	return &format.ReadOptions{From: from[settings%8], Transpose: settings&8 != 0, Target: settings&16 != 0, SkipColumns: int(settings) / 224, Threads: 1}
}

func FuzzParseMatrix(f *testing.F) {
	for i, seed := range slices.Concat(matrixForms, alignedForms, []string{
		"[[1 2]] [1/2 .5]", "1 1  −1\\\n2", "\xff\xfe1\x00", "# empty 0x3 matrix", "array([], shape=(0, 2^2))", "t\n,a\n0,1.0e0;", `""`,
		"A 0\n0,", "0 0  \n",
	}) {
		f.Add(seed, uint8(8*(i%4)))
	}
	f.Add(">", uint8(6))
	f.Fuzz(func(t *testing.T, text string, settings uint8) {
		opts := fuzzOptions(settings)
		in, err := format.ParseMatrix(t.Context(), []byte(text), opts)
		if err != nil {
			checkPlace(t, text, err)
		} else if m := in.Matrix; m.Rows() > 50 || m.Cols() > 50 || slices.ContainsFunc(in.Target, isLong) || len(in.Target) > 50 {
			return
		}
		checkWrappings(t, text, func(text string) string {
			in, err := format.ParseMatrix(t.Context(), []byte(text), opts)
			if err != nil {
				return ""
			}
			return fmt.Sprint(in.Matrix.Cols(), in.Matrix, in.Gram, ratsText(in.Target))
		})
		if err != nil {
			return
		}
		checkReadsBack(t.Context(), t, in.Matrix, opts.Transpose)
		if opts.From != format.FLINT && opts.SkipColumns == 0 && !passedOver(in.Notes) {
			checkNothingLost(t, text, signedInteger.FindAllString(in.Matrix.String()+ratsText(in.Target), -1))
		}
	})
}

func isLong(x *big.Rat) bool { return x.Num().BitLen()+x.Denom().BitLen() > 4000 }

var plainDecimal = regexp.MustCompile(`^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?$`)

func FuzzParseVector(f *testing.F) {
	for _, seed := range slices.Concat(vectorForms, []string{
		"[.25 -1/3]", "-12.5e-3", "{1.5*^-3, 1.25`9.}", "[1.5 E-3, 0.E-38]~", "[Fraction(22, 7), mpf('1.5')]", "1.500;2", "# empty 1x0 matrix",
	}) {
		f.Add(seed, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, settings uint8) {
		opts := fuzzOptions(settings)
		in, err := format.ParseVector(t.Context(), []byte(text), opts)
		if want, _ := new(big.Rat).SetString(plainDecimal.FindString(text)); want != nil && opts.From == format.Default && opts.SkipColumns == 0 {
			if err != nil || ratsText(in.Vector) != ratsText([]*big.Rat{want}) {
				t.Fatalf("read as %v (%v), want %v", in, err, want)
			}
		}
		if err != nil {
			checkPlace(t, text, err)
		} else if len(in.Vector) > 200 || slices.ContainsFunc(in.Vector, isLong) {
			return
		}
		checkWrappings(t, text, func(text string) string {
			in, err := format.ParseVector(t.Context(), []byte(text), opts)
			if err != nil {
				return ""
			}
			return ratsText(in.Vector)
		})
		if err != nil {
			return
		}
		written, numerators := ratsText(in.Vector), make([]*big.Int, len(in.Vector))
		for i, x := range in.Vector {
			if numerators[i] = x.Num(); new(big.Rat).SetFrac(x.Num(), x.Denom()).String() != x.String() {
				t.Fatalf("%v is not in lowest terms", x)
			}
		}
		if got := vectorText(t, written); got != written {
			t.Fatalf("%s read back as %s", written, got)
		}
		for _, style := range readableStyles {
			if line := format.AppendVector(nil, numerators, style); vectorText(t, string(line)) != fmt.Sprint(numerators) {
				t.Fatalf("%s does not read back", line)
			}
		}
		if opts.From != format.FLINT && opts.SkipColumns == 0 && !passedOver(in.Notes) {
			checkNothingLost(t, text, signedInteger.FindAllString(written, -1))
		}
	})
}

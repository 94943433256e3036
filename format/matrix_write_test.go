package format_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/gen"
	"github.com/rooster-math/rooster/internal/testenv"
	"github.com/rooster-math/rooster/intmat"
)

var readableStyles = []format.Style{
	format.FPLLL, format.PARI, format.Python, format.Sage, format.Mathematica, format.Magma,
	format.CSV, format.JSON, format.Table, format.FLINT,
}

func writeMatrix(t testing.TB, m *intmat.Matrix, opts *format.WriteOptions) string {
	t.Helper()
	var text strings.Builder
	if err := format.WriteMatrix(t.Context(), &text, m, opts); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestWriteMatrix(t *testing.T) {
	m := parseMatrix(t, "[[1 -2][3 4]]", nil).Matrix
	for style, want := range map[format.Style]string{
		format.Default:     "[[1 -2 ]\n[3 4 ]\n]",
		format.PARI:        "[1, -2; 3, 4]",
		format.Python:      "[[1, -2],\n [3, 4]]",
		format.Sage:        "matrix(ZZ, 2, 2, [\n[1, -2],\n[3, 4]])",
		format.Mathematica: "{{1, -2},\n {3, 4}}",
		format.Magma:       "Matrix(Integers(), 2, 2, [\n1, -2,\n3, 4])",
		format.CSV:         "1,-2\n3,4",
		format.LaTeX:       "\\begin{pmatrix}\n1 & -2 \\\\\n3 & 4\n\\end{pmatrix}",
		format.JSON:        `[["1","-2"],["3","4"]]`,
		format.Table:       "1 -2\n3 4",
		format.FLINT:       "2 2  1 -2 3 4",
	} {
		if got := writeMatrix(t, m, &format.WriteOptions{Style: style}); got != want {
			t.Errorf("%v: got %q, want %q", style, got, want)
		}
	}
}

func TestMatrixReadsBack(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		m := intmat.New(rapid.IntRange(0, 4).Draw(rt, "rows"), rapid.IntRange(0, 4).Draw(rt, "cols"))
		for i := range m.Rows() {
			for _, x := range m.Row(i) {
				x.SetString(rapid.StringMatching(`-?([0-9]{1,2}|[0-9]{8,11}|[0-9]{17,21}|9{35,38}|0{19}[0-9]{2}|[0-9]{98,102})`).Draw(rt, "entry"), 10)
			}
		}
		checkReadsBack(t.Context(), rt, m, rapid.Bool().Draw(rt, "transpose"))
	})
}

// checkReadsBack writes m in every style and reads it again.
func checkReadsBack(ctx context.Context, t rapid.TB, m *intmat.Matrix, transpose bool) {
	t.Helper()
	rows := m.Rows()
	if transpose {
		rows = m.Cols()
	}
	for _, style := range readableStyles {
		var text bytes.Buffer
		if err := format.WriteMatrix(ctx, &text, m, &format.WriteOptions{Style: style, Transpose: transpose, Threads: 1}); err != nil {
			t.Fatal(err)
		}
		froms, want := []format.Style{style, format.Default}, m
		if style == format.Table || style == format.FLINT && m.Rows()*m.Cols() == 0 {
			froms = froms[:1] // ambiguous unless named
		}
		if rows == 0 && slices.Contains([]format.Style{format.FPLLL, format.Python, format.Mathematica, format.JSON}, style) {
			want = intmat.New(0, 0)
		}
		for _, from := range froms {
			in, err := format.ParseMatrix(ctx, text.Bytes(), &format.ReadOptions{From: from, Transpose: transpose, Threads: 1})
			if err != nil || !in.Matrix.Equal(want) {
				t.Fatalf("%v: %q read back as %v (%v)", style, &text, in, err)
			}
		}
	}
}

// The matrix spans many pieces and several rounds of the parallel paths.
func TestLargeMatrixOnAnyThreads(t *testing.T) {
	source := gen.New(1)
	m := source.Uniform(260, 40)
	for i := range m.Rows() {
		m.At(i, i).Neg(source.Bits(40 * i))
	}
	m.At(5, 7).Set(source.Bits(200000))
	want := strings.ReplaceAll(m.String(), "] [", "]\n[")
	want = strings.TrimSuffix(strings.ReplaceAll(want, "]", " ]"), " ]") + "\n]"
	for _, threads := range []int{1, 0} {
		if writeMatrix(t, m, &format.WriteOptions{Threads: threads}) != want {
			t.Errorf("%d threads wrote a different text", threads)
		}
		if !parseMatrix(t, want, &format.ReadOptions{Threads: threads, Transpose: true}).Matrix.Equal(m.Transpose()) {
			t.Errorf("%d threads read a different matrix", threads)
		}
	}
}

func TestPARIReadsMatrices(t *testing.T) {
	gp := testenv.Program(t, "gp")
	var script, want strings.Builder
	for _, size := range [][2]int{{0, 0}, {1, 1}, {1, 3}, {3, 1}, {2, 3}, {0, 2}} {
		m := intmat.New(size[0], size[1])
		for i := range m.Rows() {
			for j, x := range m.Row(i) {
				x.Lsh(big.NewInt(int64(2*i-3*j-1)), 70)
			}
		}
		fmt.Fprintf(&script, "M = %s; print(type(M), M == matrix(%d, %d, i, j, (2*i-3*j)*2^70))\n",
			writeMatrix(t, m, &format.WriteOptions{Style: format.PARI}), size[0], size[1])
		want.WriteString("t_MAT1\n")
	}
	cmd := exec.Command(gp, "-q", "-f")
	cmd.Stdin = strings.NewReader(script.String())
	if got, err := cmd.CombinedOutput(); err != nil || string(got) != want.String() {
		t.Errorf("gp printed %q (%v) for\n%s", got, err, &script)
	}
}

func TestLayoutMatchesFPLLL(t *testing.T) {
	text := writeMatrix(t, parseMatrix(t, "[[1 0 0][0 -2 0]]", nil).Matrix, nil) + "\n"
	cmd := exec.Command(testenv.Program(t, "fplll"))
	cmd.Stdin = strings.NewReader(text)
	if got, err := cmd.Output(); err != nil || string(got) != text {
		t.Errorf("fplll printed %q (%v) for the reduced basis %q", got, err, text)
	}
}

type failingWriter struct{}

func (failingWriter) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteMatrixErrors(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	m := intmat.Identity(2)
	for want, got := range map[error]error{
		io.ErrShortWrite: format.WriteMatrix(t.Context(), failingWriter{}, m, nil),
		context.Canceled: format.WriteMatrix(cancelled, io.Discard, m, nil),
		format.ErrStyle:  format.WriteMatrix(t.Context(), io.Discard, m, &format.WriteOptions{Style: -1}),
	} {
		if !errors.Is(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func BenchmarkMatrixText(b *testing.B) {
	for _, c := range []struct{ n, bits int }{{1500, 10}, {400, 200}, {30, 40000}} {
		m := gen.New(1).Uniform(c.n, c.bits)
		text := []byte(writeMatrix(b, m, nil))
		run := func(name string, f func() error) {
			b.Run(fmt.Sprintf("%s/%dx%d", name, c.n, c.bits), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if err := f(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		run("read", func() error { _, err := format.ParseMatrix(b.Context(), text, nil); return err })
		run("write", func() error { return format.WriteMatrix(b.Context(), io.Discard, m, nil) })
	}
}

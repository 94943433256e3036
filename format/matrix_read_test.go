package format_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/testenv"
)

func parseMatrix(t testing.TB, text string, opts *format.ReadOptions) *format.MatrixInput {
	t.Helper()
	in, err := format.ParseMatrix(t.Context(), []byte(text), opts)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return in
}

func TestMatrixShapesAndSettings(t *testing.T) {
	for _, c := range []struct {
		text string
		opts format.ReadOptions
		want string
	}{
		{text: "[]", want: "0×0 []"},
		{text: "[;]", want: "0×0 []"},
		{text: "[[],[]]", want: "2×0 [[] []]"},
		{text: "matrix(0,3)", want: "0×3 []"},
		{text: "matrix(ZZ, 1, 2)", want: "1×2 [[0 0]]"},
		{text: "array([], shape=(0, 3), dtype=int64)", want: "0×3 []"},
		{text: "# empty 2x0 matrix\n", want: "2×0 [[] []]"},
		{text: "matrix(2^1, 1)", want: "2×1 [[0] [0]]"},
		{text: "Mat([1,2]~)", want: "2×1 [[1] [2]]"},
		{text: "<1,2>", want: "2×1 [[1] [2]]"},
		{text: "<<1,2>>", want: "2×1 [[1] [2]]"},
		{text: "<<1>,<2>>", want: "2×1 [[1] [2]]"},
		{text: "<1|2>", want: "1×2 [[1 2]]"},
		{text: "<<1|2>>", want: "1×2 [[1 2]]"},
		{text: "<<1>|<2>>", want: "1×2 [[1 2]]"},
		{text: "[0.E-38, 10e-1, .1e1, 1.0 E1, 9007199254740991.]", want: "1×5 [[0 1 1 10 9007199254740991]]"},
		{text: "1 2 # C:\\dir\\\n3 4", want: "2×2 [[1 2] [3 4]]"},
		{text: "1\xa02\n“3” ‑4", want: "2×2 [[1 2] [3 -4]]"},
		{text: "Mat(5)", want: "1×1 [[5]]"},
		{text: "Mat([1,2])", want: "1×2 [[1 2]]"},
		{text: "[1,2]~", want: "2×1 [[1] [2]]"},
		{text: "-5", want: "1×1 [[-5]]"},
		{text: "1 2\n3 4", want: "2×2 [[1 2] [3 4]]"},
		{text: "1 7 0\n0 1 0\n0 0 1", want: "3×3 [[1 7 0] [0 1 0] [0 0 1]]"},
		{text: "010 -0", want: "1×2 [[10 0]]"},
		{text: "1,234\n5,678", want: "2×2 [[1 234] [5 678]]"},
		{text: "0,1\n2,3", want: "2×2 [[0 1] [2 3]]"},
		{"", format.ReadOptions{From: format.CSV}, "0×0 []"},
		{"0,1\n2,3", format.ReadOptions{SkipRows: 1}, "1×2 [[2 3]]"},
		{"id,a\nu,5\n,6", format.ReadOptions{SkipColumns: 1}, "2×1 [[5] [6]]"},
		{"0  7  5\n1  8  6", format.ReadOptions{SkipColumns: 2}, "2×1 [[5] [6]]"},
		{"[[5]]", format.ReadOptions{From: format.FLINT}, "1×1 [[5]]"},
		{"1.000\t2", format.ReadOptions{From: format.Table}, "1×2 [[1 2]]"},
		{"[[1 2 3]]", format.ReadOptions{Transpose: true}, "3×1 [[1] [2] [3]]"},
		{"[1 2\n3 4]", format.ReadOptions{From: format.FPLLL}, "1×4 [[1 2 3 4]]"},
		{"1 2\n5 6", format.ReadOptions{From: format.FLINT}, "1×2 [[5 6]]"},
		{"1 2  5 6", format.ReadOptions{From: format.Table}, "1×4 [[1 2 5 6]]"},
		{"1 2\t\t3", format.ReadOptions{From: format.Table}, "1×3 [[1 2 3]]"},
	} {
		m := parseMatrix(t, c.text, &c.opts).Matrix
		if got := fmt.Sprintf("%d×%d %v", m.Rows(), m.Cols(), m); got != c.want {
			t.Errorf("%q read as %s, want %s", c.text, got, c.want)
		}
	}
}

func TestMatrixErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "line 1, column 1: the input is empty",
		"[[1 2 3][4 5]]":                      "line 1, column 9: row 2 has 2 entries where 3 were expected",
		"1,2\n\n3\n":                          "line 3, column 1: row 2 has 1 entry where 2 were expected",
		"[1,2;\n3]":                           "line 2, column 1: row 2 has 1 entry",
		"[[1 2]\n[3 4]\n":                     "line 1, column 1: unclosed bracket",
		"[[1 2]\n[3 4":                        "line 2, column 1: unclosed bracket",
		"[[1 2\n[3 4]]":                       "line 2, column 1: unclosed bracket: expected ] for the [ at line 1, column 2",
		"[[1 2)]":                             "line 1, column 6: unclosed bracket",
		"[[[1]]]":                             "line 1, column 3: ",
		"[[1 2]]\n[5 6]":                      "line 2, column 1: leftover text",
		"[1 2]\n[3 4]]":                       "line 2, column 6: leftover text",
		"[1 2\n3 4]":                          "one row or several",
		"1,2,x\n3,4,5":                        `line 1, column 5: expected an integer, found "x"`,
		"x,1,2\n3,4,5":                        `line 1, column 1: expected an integer, found "x"`,
		"x 1\n3 4":                            `line 1, column 1: expected an integer, found "x"`,
		"NaN,NaN\n3,4":                        `line 1, column 1: expected an integer`,
		"1,2\n#N/A,4\n5,6":                    `line 2, column 1: expected an integer, found "#N/A"`,
		"1,2\nTotal,4":                        `line 2, column 1: expected an integer`,
		"1,,2\n3,,4":                          "line 1, column 3: entry 2 of row 1 is empty",
		"1\t\t2\n3\t4\t":                      "line 1, column 3: entry 2 of row 1 is empty",
		"1\t2\n\t3\t4":                        "line 2, column 1: entry 1 of row 2 is empty",
		"[1,,2]":                              `column 4: expected an integer, found ","`,
		",1,2\n3,4,5":                         "line 1, column 1: entry 1 of row 1 is empty",
		"a,b,c\n,1,2\n3,4,5":                  "line 2, column 1: entry 1 of row 1 is empty",
		"\t1\t2\n3\t4\t5":                     "line 1, column 1: entry 1 of row 1 is empty",
		"a,b,c\n1,2,\n3,4,":                   "line 2, column 5: entry 3 of row 1 is empty",
		",a,b\n,3,4":                          "line 2, column 1: the header's empty first cell",
		"[[1 - 2]]":                           "column 5: a sign must touch its digits",
		"1 - 2":                               "column 3: a sign must touch its digits",
		"[[1-2]]":                             `found "1-2"`,
		"[[2^10]]":                            `"2^10" is an expression`,
		"[[1/2]]":                             `"1/2" is a fraction`,
		"[[0x10]]":                            `found "0x10"`,
		"[[1.5]]":                             `"1.5" is not an integer`,
		"[[1e-3]]":                            "is not an integer",
		"1.23E+15,1":                          "probably rounded",
		"9007199254740992.0":                  "probably rounded",
		"1.000;2":                             "thousands or decimals",
		"1,5;2,5":                             "thousands or decimals",
		"1,5;\n2,5;\n":                        "thousands or decimals",
		"[[1,234 5,678]]":                     "thousands or decimals",
		`"1,234","5"`:                         "thousands or decimals",
		"1 234\t5":                            "--from table",
		"2 2 1 2 3 4":                         "pass --from flint or --from table",
		"2 2\n1 2\n3 4":                       "pass --from flint or --from table",
		"2 2  1 2 3":                          "found 3 entries where a 2×2 matrix has 4",
		"[[1 2 ... 4]]":                       "entries were left out",
		"[[1 2]\n ...\n [3 4]]":               "line 2, column 2: entries were left out",
		"matrix(ZZ,2,2,[1,2,3])":              "found 3 entries where a 2×2 matrix has 4",
		"matrix(ZZ,2,1,[[1]])":                "1 row where 2 were declared",
		"matrix(GF(7),[[1]])":                 `found "GF"`,
		`{"rank":2}`:                          `no key "basis" or "gram"`,
		`{"basis":[],"gram":[]}`:              "a second matrix",
		"[[1 2)]\n":                           "expected ] for the [ at column 2",
		"<<1,2>,<3,4>>":                       "neither rows nor columns",
		"<<1|2>|<3|4>>":                       "neither rows nor columns",
		"<1|2;3|4>":                           "neither rows nor columns",
		"<<1,2|3>>":                           "both commas and bars",
		"<<1,2>|<3>>":                         "column 8: column 2 has 1 entry where 2 were expected",
		"⎢1 2⎥\n⎣3 4⎦":                        "the top of the matrix is missing",
		"⎡1 2⎤\n⎢3 4⎥":                        "line 2, column 6: expected the next line",
		"⎡1 2 ↪\n⎣3 4 ↪":                      "line 1, column 6: expected the closing ⎤",
		"⎡1 … 2⎤\n⎣3 … 4⎦":                    "entries were left out",
		"{{1, 2}, <<8>>, {3, 4}}":             "entries were left out",
		"[1 2]\n[+++]":                        "entries were left out",
		"[1 2]\n...\n[3 4]":                   "entries were left out",
		"a b\n...\n1 2":                       "entries were left out",
		"[ 30 x 30 Matrix ]":                  "entries were left out",
		"A = [1 2]\nB = [3 4]":                "line 2, column 1: leftover text",
		"[[1 2][ ][3 4]]":                     "row 2 has 0 entries",
		"[[1,2],,[3,4]]":                      "column 8: unclosed bracket",
		"Matrix(2, [1,2,3,4,5,6])":            "found 6 entries where a 2×2 matrix has 4",
		"Matrix([[1,2],[3,4]], scan=columns)": "may change the entries",
		"Matrix([[1,2],[3,4]], shape=[symmetric])": "may change the entries",
		"１,２\n3,4":                           "line 1, column 1: expected an integer",
		"—1,—2\n3,4":                         "line 1, column 1: expected an integer",
		"####,####\n3,4":                     "line 1, column 1: expected an integer",
		"mpz(x),mpz(y)\n3,4":                 "line 1, column 1: expected an integer",
		"a,b\n1,\n3,":                        "entry 2 of row 1 is empty",
		"12.000\t5":                          "pass --from table if it marks decimals",
		"/* open\n1 2":                       "line 1, column 1: expected an integer",
		"# empty 0x1 matrix\n\ntransform\n1": "line 3, column 1: leftover text",
		"Table 1\n3 4":                       "pass --skip-rows if this line is a heading",
		"v: 1\n2\n3":                         "line 1, column 1: expected an integer",
		"1.234.567;2":                        "without marks for thousands",
		"basis.txt":                          `line 1, column 1: expected a matrix, found "basis.txt"`,
		"1\x00 \x002\x00":                    "column 2: a zero byte",
		"\ufeff[[−1\u00a0−2 é]]":             "line 1, column 9: ",
		"[[12\\\n34 x]]":                     "line 2, column 4: ",
		"[[1 \x1b[2J]]":                      `found "\x1b"`,

		"30 x 30 dense matrix over Integer Ring": "entries were left out",
	} {
		in, err := format.ParseMatrix(t.Context(), []byte(text), nil)
		if err == nil {
			t.Errorf("%q read as %v", text, in.Matrix)
		} else if !errors.Is(err, format.ErrSyntax) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %q, want %q", text, err, want)
		}
	}
}

func TestNoOtherBytePassesForADigit(t *testing.T) {
	for c := range 256 {
		for at := 1; at <= 9; at++ {
			digits := []byte("11111111111")
			digits[at] = byte(c)
			in, err := format.ParseMatrix(t.Context(), fmt.Appendf(nil, "[[%s]]", digits), nil)
			if one := err == nil && in.Matrix.Cols() == 1; one != ('0' <= c && c <= '9') {
				t.Errorf("%q: read as one entry: %v", digits, one)
			}
		}
	}
}

func TestMatrixNotes(t *testing.T) {
	for text, want := range map[string]string{
		"[[1 2]]":           "",
		"# one\n1,2":        "",
		"[1,2;3,4;5,6]":     "PARI syntax: the rows are taken as the vectors; pass --columns for PARI's convention",
		"Title\n\na,b\n1,2": "skipped lines 1 to 3 as headings",
		"%1 =\n[1 2]":       "PARI syntax: the rows are taken as the vectors; pass --columns for PARI's convention",
		"[1 2]\n\n[3 4]":    "PARI syntax: the rows are taken as the vectors; pass --columns for PARI's convention",
		"[1 2]\n[3 4]":      "",
		"0,1,2\n5,6,7":      "the first row is read as entries, though it counts the columns; pass --skip-rows if it is a header",
		"id,a\n1,5\n2,6":    "skipped line 1 as a heading\nthe first column is read as entries, though it counts the rows; pass --skip-columns 1 if it labels them",
		",0\n0,5":           "skipped line 1 as a heading, and the first column as labels",
		"1 2  3 4":          "read as FLINT's format, with the sizes 1×2 first; pass --from table if they are entries",
	} {
		if got := strings.Join(parseMatrix(t, text, nil).Notes, "\n"); got != want {
			t.Errorf("%q: notes %q, want %q", text, got, want)
		}
	}
}

func TestMatrixLines(t *testing.T) {
	const text = "# c\r\n[[1 −2\\\r\n0]\r\n\r\n[3 4]]"
	in, transposed := parseMatrix(t, text, nil), parseMatrix(t, text, &format.ReadOptions{Transpose: true})
	got := [...]int{in.Line(0, 1), in.Line(1, 0), transposed.Line(0, 1), transposed.Line(1, 0), in.Line(2, 0)}
	if want := [...]int{2, 5, 5, 2, 0}; got != want {
		t.Errorf("lines %v, want %v", got, want)
	}
}

// Small entries share one allocation, so growing one must leave the next alone.
func TestParsedEntriesAreIndependent(t *testing.T) {
	m := parseMatrix(t, "[[1 2 3]]", nil).Matrix
	m.At(0, 0).Lsh(m.At(0, 0), 64).Add(m.At(0, 0), big.NewInt(7))
	if got, want := m.String(), "[[18446744073709551623 2 3]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSmallEntriesCostNoAllocation(t *testing.T) {
	for _, row := range []string{"[" + strings.Repeat("-12345 ", 200) + "]\n", strings.Repeat("-12345,", 200) + "\n"} {
		text := []byte(strings.Repeat(row, 200))
		allocations := testing.AllocsPerRun(2, func() {
			if _, err := format.ParseMatrix(t.Context(), text, nil); err != nil {
				t.Fatal(err)
			}
		})
		if allocations > 100 {
			t.Errorf("%v allocations for 40000 entries", allocations)
		}
	}
}

func TestParseMatrixStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := format.ParseMatrix(ctx, []byte("[[1]]"), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestParseFPLLLTestLattices(t *testing.T) {
	for name, want := range map[string][2]int{"dim55_in": {55, 55}, "example_in": {10, 11}, "stalling_93_53.txt": {93, 93}} {
		text, err := os.ReadFile(testenv.Data(t, "lattices/"+name))
		if err != nil {
			t.Fatal(err)
		}
		m := parseMatrix(t, string(text), nil).Matrix
		words := strings.NewReplacer("[", " ", "]", " ").Replace
		if got := [2]int{m.Rows(), m.Cols()}; got != want ||
			fmt.Sprint(strings.Fields(words(m.String()))) != fmt.Sprint(strings.Fields(words(string(text)))) {
			t.Errorf("%s: read a different matrix, of size %v", name, got)
		}
	}
}
